// Gathers one file's errors.
import type TS from "typescript";
import type { Module } from "../ir/variables";
import { isStackOverflow } from "../json";
import type { Decision } from "../optimise/decisions";
import type { Linker } from "../program/link/linker";
import type { Project } from "../program/project";
import { because, placeOf, problemAt, type Problem, type Reason } from "../reasons";
import { ts } from "../typescript";
import { keptMembers } from "./kept-members";
import { overridingProblems } from "./overriding";

export function problemsOf(
  project: Project,
  module: Module,
  decisions: Decision[],
  failures: Linker["failures"],
): Problem[] {
  const refusal = (node: TS.Node, lead: string, reason: Reason, declaration?: TS.Node): Problem => {
    const cause = reason.cause ?? declaration;
    // An assignment cannot be marked.
    const isSetter = !!declaration && ts.isSetAccessor(declaration) && reason.wayOut?.startsWith("Mark the call");
    const wayOut = isSetter ? "Remove the setter's marker." : reason.wayOut;
    const problem = problemAt(node, reason.name, `${lead}: ${reason.text}. ${wayOut}`);
    const message =
      reason.cause && reason.cause !== declaration
        ? (CAUSES[reason.name] ?? "The cause is here.")
        : "It is declared here.";
    return { ...problem, related: cause && { place: placeOf(project.packages.visiblePlaceOf(cause)), message } };
  };
  const unreached = because(
    "unsupportedPosition",
    "it is a tagged template, or stands in an enum, a parameter's decorator or very deeply nested code",
  );
  // A package has no markers, and so nothing in it can be an error.
  if (project.installed.fileOf(module.file)) return [];
  return [
    ...module.markers.problems,
    ...project.links.planOf(module).problems,
    ...overridingProblems(project, module.file),
    ...decisions
      .filter(({ isError }) => isError)
      .map(({ node, callee, reason, declaration }) => refusal(node, `Cannot inline '${callee}'`, reason, declaration)),
    ...keptMembers(project, module.file, new Set(decisions.map(({ node }) => node))).map(({ call, name, reason }) =>
      refusal(call, `Cannot inline '${name}'`, reason, reason.cause),
    ),
    ...requiredFixedCalls(project, module).map((call) => refusal(call, "Cannot inline this call", unreached)),
    ...failures.map(({ use, reason }) => {
      const node = use.origin as TS.Node;
      return refusal(node, `'${node.getText()}' exists only as a copy in each client, and cannot be copied`, {
        ...reason,
        wayOut: reason.wayOut?.replace(/,? (or mark|Mark) the call.*/, "."),
      });
    }),
  ];
}

function requiredFixedCalls(project: Project, { fixedCalls, markers }: Module): TS.Node[] {
  return [...fixedCalls].flatMap(([call, called]) => {
    const inline = markers.calls.get(call) ?? (called && project.resolver.calleeOf(called, false)?.policy.inline);
    return inline === "always" ? [call] : [];
  });
}

const CAUSES: Partial<Record<Reason["name"], string>> = {
  recursive: "The recursive call is here.",
  reassigned: "It is assigned here.",
  overridden: "It is replaced here.",
  unreachableName: "It is used here.",
};

/** The file is then emitted with nothing inlined. */
export function faultIn(file: TS.SourceFile, call: TS.Node | undefined, error: unknown): Problem {
  const isOwnCall = call?.getSourceFile() === file;
  const place = isOwnCall ? placeOf(call) : { file, start: 0, length: 0 };
  if (isStackOverflow(error)) {
    return {
      name: "tooDeep",
      place,
      message:
        "This code is nested too deeply for ts-inlinable. Split it up, or mark some of its calls /* @inline never */.",
    };
  }
  const detail =
    error instanceof Error ? (process.env.TS_INLINABLE_DEBUG ? error.stack : error.message) : String(error);
  const message = `ts-inlinable failed ${isOwnCall ? "at this call" : "in this file"}: ${detail} Nothing in the file was inlined. Please report this.`;
  return { name: "internalFault", place, message };
}
