// What no longer applies of the plan. The code may have moved on since `tune` ran, and that never fails a build.
import type { PlanFile } from "../plan-file";
import { findBreach, findFrozenEntry } from "../program/promises/frozen";
import { functionsIn } from "../program/plan/planned";
import type { Project } from "../program/project";
import { placeOf, type Problem } from "../reasons";
import { ts } from "../typescript";
import { locate } from "./location";
import { complaintAboutPackage } from "./package-entries";

export function planRemarks(project: Project, source: PlanFile | undefined): Problem[] {
  if (!source) return [];
  const file = ts.createSourceFile(source.fileName, source.text, ts.ScriptTarget.JSON);
  const remark = (message: string, at = ""): Problem => {
    const start = source.text.indexOf(at);
    return {
      name: "stalePlan",
      message,
      place: { file, start: Math.max(start, 0), length: start < 0 ? 0 : at.length },
    };
  };
  const stale = (entry: string, why: string | false | undefined): Problem[] => {
    const quoted = JSON.stringify(entry);
    return why ? [remark(`The plan's ${quoted} no longer applies: ${why.replace(/\.$/, "")}.`, quoted)] : [];
  };
  const { planned } = project.settings;
  const whyNotFrozen = (entry: string): string | undefined => {
    const owner = findFrozenEntry(entry, project);
    const rival = typeof owner === "string" ? undefined : findBreach(project, owner);
    const place = rival && locate(placeOf(rival), project.directory);
    return typeof owner === "string" ? owner : place && `${place.file}:${place.line} replaces a member of that class`;
  };
  const functions = new Map([...functionsIn(project, "hot"), ...functionsIn(project, "callees")]);
  const packages = planned ? (source.plan.promises.packages ?? []) : [];
  return [
    ...source.faults.map(({ message, at }) => remark(message, at)),
    ...[...functions].flatMap(([entry, found]) => stale(entry, found.length === 0 && "there is no such function")),
    ...(planned?.frozen ?? []).flatMap((entry) => stale(entry, whyNotFrozen(entry))),
    ...(planned && source.plan.promises.wholeProgram
      ? stale("wholeProgram", project.publishes && "this build writes declarations")
      : []),
    ...packages.flatMap((name) =>
      stale(
        name,
        project.publishes
          ? "this build writes declarations"
          : complaintAboutPackage(name, project)?.replace(/^which/, "it"),
      ),
    ),
  ];
}
