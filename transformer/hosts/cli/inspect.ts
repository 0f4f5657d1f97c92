// Opens a project for the commands that look at it and build nothing.
import path from "node:path";
import type TS from "typescript";
import { Session } from "../../session";
import type { Compiler } from "../compiler";
import { IN_MEMORY } from "../emit-in-memory";
import { createPlainProgram, optionsFor } from "../plugin-entry";
import { readConfig, requestFor, withReferences } from "../tsconfig";
import { optionsFrom, requireConfig, type ProjectFlags } from "./flags";
import { UserError } from "./user-error";

/** The tsconfig's project, or, if it only references others, those. */
export function readProjects(ts: Compiler, configPath: string): TS.ParsedCommandLine[] {
  const root = readConfig(ts, configPath);
  if (root.fileNames.length > 0) return [root];
  return withReferences(ts, root).filter((config) => config.fileNames.length > 0 || !config.projectReferences?.length);
}

export function openSessions(ts: Compiler, flags: ProjectFlags, overrides?: TS.CompilerOptions): Session[] {
  return readProjects(ts, requireConfig(ts, flags)).map((config) => {
    const session = openSession(ts, config, flags, overrides);
    requireBuiltReferences(ts, session.project.program);
    return session;
  });
}

export function openSession(
  ts: Compiler,
  config: TS.ParsedCommandLine,
  flags: ProjectFlags,
  overrides?: TS.CompilerOptions,
): Session {
  Object.assign(config.options, IN_MEMORY, overrides);
  const program = createPlainProgram(ts, requestFor(ts, config));
  return new Session(program, optionsFor(config.options, optionsFrom(flags)), ts);
}

/** Without their declarations, every call into a referenced project would look like a call of an unknown function. */
function requireBuiltReferences(ts: Compiler, program: TS.Program): void {
  const unbuilt = program.getResolvedProjectReferences()?.find((reference) => {
    if (!reference) return false;
    const { commandLine } = reference;
    const outputs = commandLine.fileNames.flatMap((fileName) => ts.getOutputFileNames(commandLine, fileName, false));
    return outputs.some((output) => /\.d\.[cm]?ts$/.test(output) && !ts.sys.fileExists(output));
  });
  if (!unbuilt) return;
  const name = path.relative("", unbuilt.sourceFile.fileName);
  throw new UserError(`The referenced project '${name}' is not built. Run 'ts-inlinable build --build' first.`);
}

/** Our errors, and those of TypeScript's that keep us from reading the code. Type errors are for tsc. */
export function errorsOf(session: Session, files: TS.SourceFile[] = session.files): TS.Diagnostic[] {
  const { program } = session.project;
  return [
    ...program.getConfigFileParsingDiagnostics(),
    ...session.optionDiagnostics(),
    ...files.flatMap((file) => [...program.getSyntacticDiagnostics(file), ...session.diagnosticsOf(file)]),
  ];
}
