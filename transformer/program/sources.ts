// The lowest view of a program. Each layer above adds one service, and names only the view below it:
// Sources < WithGraph < WithPackages < WithResolver < Project.
import path from "node:path";
import type TS from "typescript";
import type { Markers } from "../ir/policy";
import type { Module } from "../ir/variables";
import type { Settings } from "../options";

export interface Sources {
  readonly program: TS.Program;
  readonly settings: Settings;
  readonly options: TS.CompilerOptions;
  /** The folder of the tsconfig, or else the current one. */
  readonly directory: string;
  readonly checker: TS.TypeChecker;
  readonly target: TS.ScriptTarget;
  /** Whether a bundler or a runner compiles what we give back. */
  readonly isHosted: boolean;
  /** Whether the build makes a library, whose users read its declarations. */
  readonly publishes: boolean;
  /** The files with a marker or a published body. While there are none, nothing else is looked at. */
  readonly markedFiles: Set<TS.SourceFile>;
  /** Whether the host runs some file of the project in a form that this build does not see. */
  readonly hasWithheldFiles: boolean;
  /** Whether this build compiles the file. */
  isOwn(file: TS.SourceFile): boolean;
  emitsEsm(file: TS.SourceFile): boolean;
  markersOf(file: TS.SourceFile): Markers;
  moduleOf(file: TS.SourceFile): Module;
}

export function directoryOf(program: TS.Program): string {
  const { configFilePath } = program.getCompilerOptions();
  return typeof configFilePath === "string" ? path.dirname(configFilePath) : program.getCurrentDirectory();
}

export function publishes({ declaration, composite }: TS.CompilerOptions): boolean {
  return !!(declaration || composite);
}
