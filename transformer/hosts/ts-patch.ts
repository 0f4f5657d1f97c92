// The plugin entry without "transformProgram". ts-patch calls it at the start of every emit, and takes only a `before` transformer.
import type TS from "typescript";
import type { Options } from "../options";
import { Session } from "../session";
import { JAVASCRIPT_ONLY } from "./emit-in-memory";
import { fingerprints } from "./fingerprints";
import { withTransformers, type Emit } from "./program";
import { followPatches, isWatching, stalenessOf } from "./staleness";

export type PatchedProgram = TS.Program & {
  /** ts-patch keeps the compiler's own emit here, and looks it up only after calling us. */
  originalEmit: Emit;
  emitBuildInfo(...args: unknown[]): TS.EmitResult;
};

const attached = new WeakSet<TS.Program>();

export function attachDuringEmit(program: PatchedProgram, options: Options, compiler: typeof TS): void {
  if (attached.has(program)) return;
  attached.add(program);
  const session = new Session(program, options, compiler);
  const { originalEmit, emitBuildInfo } = program;
  const compilerOptions = program.getCompilerOptions();
  let prints: Map<TS.SourceFile, string> | undefined;
  let reportErrors: TS.Diagnostic[] | undefined;
  let staleness: TS.Diagnostic[] | undefined;
  let allErrors: TS.Diagnostic[] | undefined;
  let hasFailed = false;
  const staleAfter = followPatches(session);

  const diagnosticsOf = (file: TS.SourceFile | undefined): TS.Diagnostic[] => [
    ...session.optionDiagnostics(),
    ...(reportErrors ??= session.writeReport()),
    ...session.diagnosticsOf(file),
    ...(!file || session.mayChange(file) ? (staleness ??= stalenessOf(session)) : []),
  ];

  const errorsThatStop = (file: TS.SourceFile | undefined): TS.Diagnostic[] => {
    if (!compilerOptions.noEmitOnError || compilerOptions.noEmit) return [];
    // A watcher takes a skipped file for done, and would not come back to it once another file is put right.
    return isWatching(compilerOptions) ? diagnosticsOf(file) : (allErrors ??= diagnosticsOf(undefined));
  };

  program.originalEmit = (file, writeFile, token, emitOnly, transformers, isForSignature, ...rest) => {
    if (isForSignature && file && writeFile) {
      // A builder re-emits a file's importers when this text changes. It is hashed, never written.
      const print = (prints ??= fingerprints(session)).get(file);
      const withPrint: TS.WriteFileCallback = (name, text, ...others) =>
        writeFile(name, `${print}\n${text}`, ...others);
      return originalEmit(file, withPrint, token, emitOnly, transformers, isForSignature, ...rest);
    }
    const stopping = errorsThatStop(file);
    const all = withTransformers(session, transformers);
    const result =
      stopping.length > 0
        ? { emitSkipped: true, diagnostics: [] }
        : originalEmit(file, writeFile, token, emitOnly, all, isForSignature, ...rest);
    for (const other of file && !result.emitSkipped && !emitOnly ? staleAfter(file) : [])
      originalEmit(other, writeFile, token, JAVASCRIPT_ONLY, all);
    const ours = stopping.length > 0 ? stopping : diagnosticsOf(file);
    hasFailed ||= ours.length > 0;
    return { ...result, diagnostics: [...result.diagnostics, ...ours] };
  };

  // The saved state would take skipped files for done, and repeat an error in the options after it was put right.
  program.emitBuildInfo = (...args) => {
    const result = emitBuildInfo(...args);
    const stateFile = hasFailed && compiler.getTsBuildInfoEmitOutputFilePath(compilerOptions);
    if (stateFile) compiler.sys.deleteFile?.(stateFile);
    return result;
  };
}
