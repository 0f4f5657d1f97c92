import type TS from "typescript";
import { installedCompiler } from "./hosts/compiler";
import { createTransformer, type Transformer } from "./hosts/factory";
import { attachSession } from "./hosts/program";
import { attachDuringEmit, type PatchedProgram } from "./hosts/ts-patch";
import type { Options } from "./options";
import type { ReportedCall } from "./report/report";

export type { Options, ReportedCall, Transformer };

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

interface Extras {
  ts?: typeof TS;
  /** Only ts-patch gives this. */
  addDiagnostic?: unknown;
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
  if (args.length > 2) {
    attachSession(program, options, compiler);
    return program;
  }
  if (!extras.addDiagnostic || !("originalEmit" in program)) return createTransformer(program, options, compiler);
  attachDuringEmit(program as PatchedProgram, options, compiler);
  return () => (file) => file;
}
