// The plugin entry without "transformProgram". ts-patch calls it at the start of every emit, and takes only a `before` transformer.
import type TS from "typescript";
import { cached } from "../memo";
import type { Options } from "../options";
import { toDiagnostic } from "../report/diagnostics";
import { Session } from "../session";
import { fingerprints, isBuiltIncrementally } from "./fingerprints";
import { withTransformers, type Emit } from "./program";

/** ts-patch keeps the compiler's own emit here, and looks it up only after calling us. */
export type PatchedProgram = TS.Program & { originalEmit: Emit };

const attached = new WeakSet<TS.Program>();

export function attachDuringEmit(program: PatchedProgram, options: Options, compiler: typeof TS): void {
  if (attached.has(program)) return;
  attached.add(program);
  const session = new Session(program, options, compiler);
  const { originalEmit } = program;
  const { noEmit, noEmitOnError } = program.getCompilerOptions();
  const staleness = new Map<TS.SourceFile, TS.Diagnostic[]>();
  let prints: Map<TS.SourceFile, string> | undefined;
  let reportErrors: TS.Diagnostic[] | undefined;

  const diagnosticsOf = (file: TS.SourceFile | undefined): TS.Diagnostic[] => [
    ...session.optionDiagnostics(),
    ...(reportErrors ??= session.writeReport()),
    ...session.diagnosticsOf(file),
    ...(file ? cached(staleness, file, () => stalenessOf(session, file)) : []),
  ];

  program.originalEmit = (file, writeFile, token, emitOnly, transformers, isForSignature, ...rest) => {
    if (isForSignature && file && writeFile) {
      // A builder re-emits a file's importers when this text changes. It is hashed, never written.
      const print = (prints ??= fingerprints(session)).get(file);
      const withPrint: TS.WriteFileCallback = (name, text, ...others) =>
        writeFile(name, `${print}\n${text}`, ...others);
      return originalEmit(file, withPrint, token, emitOnly, transformers, isForSignature, ...rest);
    }
    if (noEmitOnError && !noEmit && diagnosticsOf(undefined).length > 0)
      return { emitSkipped: true, diagnostics: diagnosticsOf(file) };
    const result = originalEmit(
      file,
      writeFile,
      token,
      emitOnly,
      withTransformers(session, transformers),
      isForSignature,
      ...rest,
    );
    return { ...result, diagnostics: [...result.diagnostics, ...diagnosticsOf(file)] };
  };
}

/** In these builds TypeScript would not call us again when a copied body changes. */
function stalenessOf(session: Session, file: TS.SourceFile): TS.Diagnostic[] {
  const { project } = session;
  const { incremental, composite, watch, isolatedModules, tscBuild } = project.options;
  const remembers =
    incremental || composite || watch || (tscBuild && process.argv.some((flag) => /^(-w|--watch)$/i.test(flag)));
  if (!remembers || !isBuiltIncrementally(file)) return [];
  const source = session.sourcesOf(file).find((other) => isolatedModules || !project.isOwn(other));
  if (!source) return [];
  const message =
    `This file holds code copied from '${source.fileName}', and this incremental build would not notice that code changing. ` +
    `Add "transformProgram": true to the ts-inlinable entry in tsconfig.json.`;
  return [toDiagnostic({ name: "needsProgramTransform", message, place: { file, start: 0, length: 0 } })];
}
