// Reading a tsconfig and the ones that it references.
import path from "node:path";
import type TS from "typescript";
import type { Compiler } from "./compiler";

/** A file that cannot be read gives an empty project with that error. */
export function readConfig(ts: Compiler, fileName: string, overrides: TS.CompilerOptions = {}): TS.ParsedCommandLine {
  const errors: TS.Diagnostic[] = [];
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: (error: TS.Diagnostic) => void errors.push(error) };
  return ts.getParsedCommandLineOfConfigFile(fileName, overrides, host) ?? { options: {}, fileNames: [], errors };
}

/** The project, then all that it references however indirectly. */
export function withReferences(ts: Compiler, root: TS.ParsedCommandLine): TS.ParsedCommandLine[] {
  const configs = new Map([[root.options.configFilePath, root]]);
  for (const { projectReferences = [] } of configs.values()) {
    for (const fileName of projectReferences.map((reference) => ts.resolveProjectReferencePath(reference))) {
      if (!configs.has(fileName)) configs.set(fileName, readConfig(ts, fileName));
    }
  }
  return [...configs.values()];
}

/** The tsconfig that `project` names, as a file or as its folder. */
export function configPathOf(ts: Compiler, project: string): string {
  const absolute = path.resolve(project);
  return withSlashes(ts.sys.directoryExists(absolute) ? path.join(absolute, "tsconfig.json") : absolute);
}

/** A path as TypeScript spells it. */
export function withSlashes(fileName: string): string {
  return fileName.replaceAll(path.sep, "/");
}
