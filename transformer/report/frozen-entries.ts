// An entry of the `frozen` option that names no class is an error, or a slip of the pen would just make the code slower.
import path from "node:path";
import { prototypeOf } from "../program/model/model";
import type { Project } from "../program/project";
import { fileOfFrozenEntry, findFrozenEntry } from "../program/promises/frozen";
import type { Problem } from "../reasons";
import { ts } from "../typescript";
import { placeOfOption } from "./option-places";

export function frozenEntryProblems(project: Project): Problem[] {
  return (project.settings.frozen ?? []).flatMap((entry) => {
    const complaint = !project.settings.planned?.frozen.includes(entry) && complaintAbout(entry, project);
    if (!complaint) return [];
    const message = `The ts-inlinable option 'frozen' lists ${JSON.stringify(entry)}, but ${complaint}.`;
    return [{ name: "badOption", message, place: placeOfOption(project.options, "frozen", entry) }];
  });
}

function complaintAbout(entry: string, project: Project): string | undefined {
  const specifier = entry.slice(0, entry.lastIndexOf("#"));
  // A listed package's JavaScript has its classes, whatever its types say.
  const isListed = project.installed.lists(specifier);
  if (isListed && prototypeOf(project.installed.analysis?.frozen.get(entry))) return undefined;
  if (fileOfFrozenEntry(entry, project)) {
    const found = findFrozenEntry(entry, project);
    return typeof found === "string" ? found : undefined;
  }
  // Projects that share their options need not all use the class.
  if (isListed && project.installed.importOf(specifier))
    return `'${specifier}' has no types, and no class of that name was found in its JavaScript`;
  if (isListed || exists(specifier, project)) return undefined;
  return `'${specifier}' is neither a file, from the tsconfig's folder, nor a package with types`;
}

function exists(specifier: string, { directory, options }: Project): boolean {
  const from = path.join(directory, "index.ts");
  return (
    ts.sys.fileExists(path.resolve(directory, specifier)) ||
    ([ts.ModuleKind.ESNext, ts.ModuleKind.CommonJS] as const).some(
      (mode) => ts.resolveModuleName(specifier, from, options, ts.sys, undefined, undefined, mode).resolvedModule,
    )
  );
}
