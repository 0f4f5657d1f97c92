// For `program.emit` and for loaders that take custom transformers.
import type TS from "typescript";
import type { Options } from "../options";
import { Session } from "../session";

/** It is itself the `before` transformer. Pass `afterDeclarations` too when you build a library. */
export type Transformer = TS.TransformerFactory<TS.SourceFile> & Pick<Session, "afterDeclarations">;

export type AddDiagnostic = (diagnostic: TS.Diagnostic) => void;

/** Errors that no caller has asked for yet, as text. */
const unheard = new Map<TS.Diagnostic, string>();

function printUnheard(): void {
  if (unheard.size === 0) return;
  process.stderr.write([...unheard.values()].join(""));
  process.exitCode ||= 1;
}

/** TypeScript ignores what a transformer reports, so errors go to `addDiagnostic`, or wait among the program's own. */
export function createTransformer(
  program: TS.Program,
  options: Options,
  compiler: typeof TS,
  addDiagnostic?: AddDiagnostic,
): Transformer {
  const session = new Session(program, options, compiler);
  const heard = new Set<TS.Diagnostic>();
  let shared: TS.Diagnostic[] | undefined;
  const diagnosticsOf = (file: TS.SourceFile | undefined): TS.Diagnostic[] => [
    ...(shared ??= [...session.optionDiagnostics(), ...session.writeReport()]),
    ...session.diagnosticsOf(file),
  ];
  const hear = (diagnostic: TS.Diagnostic): TS.Diagnostic => {
    heard.add(diagnostic);
    unheard.delete(diagnostic);
    return diagnostic;
  };
  if (!addDiagnostic) {
    const { getSemanticDiagnostics } = program;
    program.getSemanticDiagnostics = (file, ...rest) => [
      ...getSemanticDiagnostics(file, ...rest),
      ...diagnosticsOf(file).map(hear),
    ];
    process.off("exit", printUnheard).once("exit", printUnheard);
  }

  const before: TS.TransformerFactory<TS.SourceFile> = (context) => {
    const transform = session.before(context);
    return (input) => reportOn(input, transform(input));
  };
  const reportOn = (input: TS.SourceFile, output: TS.SourceFile): TS.SourceFile => {
    for (const diagnostic of diagnosticsOf(compiler.getOriginalNode(input) as TS.SourceFile).filter(
      (each) => !heard.has(each),
    )) {
      if (addDiagnostic) addDiagnostic(hear(diagnostic));
      else unheard.set(diagnostic, compiler.formatDiagnostic(diagnostic, compiler.createCompilerHost({})));
    }
    return output;
  };
  return Object.assign(before, { afterDeclarations: session.afterDeclarations });
}
