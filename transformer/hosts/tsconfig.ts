// Reading a tsconfig and the ones that it references.
import path from "node:path";
import type TS from "typescript";
import { isStackOverflow } from "../json";
import type { Compiler } from "./compiler";

/** A file that cannot be read gives an empty project with that error. */
export function readConfig(ts: Compiler, fileName: string, overrides: TS.CompilerOptions = {}): TS.ParsedCommandLine {
  const errors: TS.Diagnostic[] = [];
  // It may be one that this one extends.
  let current = fileName;
  const host = {
    ...ts.sys,
    readFile: (name: string) => ts.sys.readFile((current = name)),
    onUnRecoverableConfigFileDiagnostic: (error: TS.Diagnostic) => void errors.push(error),
  };
  try {
    return ts.getParsedCommandLineOfConfigFile(fileName, overrides, host) ?? { options: {}, fileNames: [], errors };
  } catch (error) {
    if (!isStackOverflow(error)) throw error;
    throw new Error(`Cannot read '${path.relative("", current)}': it is nested too deeply.`, { cause: error });
  }
}

export function requestFor(ts: Compiler, config: TS.ParsedCommandLine): TS.CreateProgramOptions {
  const { fileNames: rootNames, options, projectReferences } = config;
  const configFileParsingDiagnostics = ts.getConfigFileParsingDiagnostics(config);
  return { rootNames, options, projectReferences, configFileParsingDiagnostics };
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
