// Makes a ts.Program do the whole job: expansion, published bodies, diagnostics, the report and incremental builds.
import type TS from "typescript";
import type { Options } from "../options";
import { Session } from "../session";
import { ts } from "../typescript";
import { stampVersions } from "./fingerprints";
import { noteCompiled } from "./summary";

/** `program.emit` as the compiler itself calls it. */
export type Emit = (
  file?: TS.SourceFile,
  writeFile?: TS.WriteFileCallback,
  token?: TS.CancellationToken,
  emitOnly?: boolean | number,
  transformers?: TS.CustomTransformers,
  isForSignature?: boolean,
  ...rest: unknown[]
) => TS.EmitResult;

type DiagnosticsOf = (
  file?: TS.SourceFile,
  token?: TS.CancellationToken,
  ...rest: unknown[]
) => readonly TS.Diagnostic[];

export function withTransformers(session: Session, others: TS.CustomTransformers | undefined): TS.CustomTransformers {
  // An incremental build counts only the files that it emits again.
  const count: TS.TransformerFactory<TS.SourceFile> = () => (file) => {
    noteCompiled(session, ts.getOriginalNode(file) as TS.SourceFile);
    return file;
  };
  return {
    before: [session.before, count, ...(others?.before ?? [])],
    after: others?.after,
    afterDeclarations: [...(others?.afterDeclarations ?? []), session.afterDeclarations],
  };
}

export function attachSession(program: TS.Program, options: Options, compiler: typeof TS): Session {
  const session = new Session(program, options, compiler);
  stampVersions(session);

  // A builder asks for each file's diagnostics through the second of these, and caches them by the file's version.
  const patched = program as unknown as Record<
    "getSemanticDiagnostics" | "getBindAndCheckDiagnostics" | "getOptionsDiagnostics",
    DiagnosticsOf
  > & { emit: Emit };
  const reported = new Set<TS.Diagnostic>();
  for (const name of ["getSemanticDiagnostics", "getBindAndCheckDiagnostics"] as const) {
    const original = patched[name];
    patched[name] = (file, ...rest) => {
      const [theirs, ours] = [original(file, ...rest), session.diagnosticsOf(file)];
      for (const diagnostic of ours) reported.add(diagnostic);
      return [...theirs, ...ours];
    };
  }

  // The report is asked for here because an incremental build with nothing to emit asks for nothing else.
  let reportErrors: TS.Diagnostic[] | undefined;
  const globalDiagnostics = (): TS.Diagnostic[] => [
    ...session.optionDiagnostics(),
    ...(reportErrors ??= session.writeReport()),
  ];
  const { getOptionsDiagnostics, emit } = patched;
  patched.getOptionsDiagnostics = (...args) => {
    for (const diagnostic of globalDiagnostics()) reported.add(diagnostic);
    return [...getOptionsDiagnostics(...args), ...globalDiagnostics()];
  };

  patched.emit = (file, writeFile, token, emitOnly, transformers, isForSignature, ...rest) => {
    const result = emit(
      file,
      writeFile,
      token,
      emitOnly,
      withTransformers(session, transformers),
      isForSignature,
      ...rest,
    );
    if (isForSignature) return result;
    // A host that only emits must hear of errors too. A builder has them from an earlier run.
    const ours = [...globalDiagnostics(), ...session.diagnosticsOf(file)].filter(
      (diagnostic) => !reported.has(diagnostic),
    );
    return ours.length > 0
      ? { ...result, diagnostics: ts.sortAndDeduplicateDiagnostics([...result.diagnostics, ...ours]) }
      : result;
  };
  return session;
}
