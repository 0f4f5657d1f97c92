import type TS from "typescript";
import { installedCompiler } from "./hosts/compiler";
import { createTransformer, type AddDiagnostic, type Transformer } from "./hosts/factory";
import { attachSession } from "./hosts/program";
import { noteBuildEnd } from "./hosts/summary";
import { attachDuringEmit, type PatchedProgram } from "./hosts/ts-patch";
import type { Options } from "./options";
import { loadDiff, type BuildDiff, type Change, type Effect, type ReportedCall } from "./session";

export type { BuildDiff, Change, Effect, Options, ReportedCall, Transformer };

export interface Attachment {
  /** What became of each call that was considered. */
  calls(): ReportedCall[];
}

/** Changes `program` so that its `emit` inlines and publishes, and its diagnostics include ours. */
export function attach(
  program: TS.Program,
  options: Options = {},
  compiler: typeof TS = installedCompiler(),
): Attachment {
  const session = attachSession(program, options, compiler);
  return { calls: () => session.calls() };
}

/** Compares two builds of a library. Each path is a package folder, a build folder or an entry .d.ts. */
export function diffBuilds(oldPath: string, newPath: string, compiler: typeof TS = installedCompiler()): BuildDiff {
  return loadDiff().diffBuilds(oldPath, newPath, compiler);
}

/** The text that `ts-inlinable diff` prints. */
export function formatDiff(diff: BuildDiff): string {
  return loadDiff().formatDiff(diff);
}

interface Extras {
  ts?: typeof TS;
  /** Receives each error. */
  addDiagnostic?: AddDiagnostic;
}

/** The transformer for `program.emit` and for loaders, and the ts-patch plugin. */
export default function inlinable(program: TS.Program, options?: Options, extras?: Extras): Transformer;
/** The ts-patch plugin under `"transformProgram": true`. */
export default function inlinable(
  program: TS.Program,
  host: TS.CompilerHost | undefined,
  options: Options,
  extras: Extras,
): TS.Program;
export default function inlinable(
  program: TS.Program,
  ...args: unknown[]
): TS.TransformerFactory<TS.SourceFile> | TS.Program {
  if (typeof program?.getTypeChecker !== "function") {
    throw new TypeError(
      "ts-inlinable needs a ts.Program to resolve calls. Turn off transpileOnly, or use one of its bundler plugins.",
    );
  }
  const [options = {}, extras = {}] = (args.length > 2 ? args.slice(1) : args) as [Options?, Extras?];
  const compiler = extras.ts ?? installedCompiler();
  // ts-patch tells a plugin nothing of a build's end, and the summary waits for the exit anyway.
  if (args.length > 2 || "originalEmit" in program) noteBuildEnd({ showsGains: !program.getCompilerOptions().watch });
  if (args.length > 2) {
    attachSession(program, options, compiler);
    return program;
  }
  if (!extras.addDiagnostic || !("originalEmit" in program))
    return createTransformer(program, options, compiler, extras.addDiagnostic);
  attachDuringEmit(program as PatchedProgram, options, compiler);
  return () => (file) => file;
}
