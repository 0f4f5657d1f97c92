// For `program.emit` and for loaders that take custom transformers.
import type TS from "typescript";
import type { Options } from "../options";
import { Session } from "../session";

/** It is itself the `before` transformer. Pass `afterDeclarations` too when you build a library. */
export type Transformer = TS.TransformerFactory<TS.SourceFile> & Pick<Session, "afterDeclarations">;

export function createTransformer(program: TS.Program, options: Options, compiler: typeof TS): Transformer {
  const session = new Session(program, options, compiler);
  let isFirstFile = true;
  const before: TS.TransformerFactory<TS.SourceFile> = (context) => (input) => {
    const output = session.before(context)(input);
    const shared = isFirstFile ? [...session.optionDiagnostics(), ...session.writeReport()] : [];
    isFirstFile = false;
    const file = compiler.getOriginalNode(input) as TS.SourceFile;
    // The emitter passes these on in the result of `emit`, but only those that have a file.
    const { addDiagnostic } = context as unknown as { addDiagnostic(diagnostic: TS.Diagnostic): void };
    for (const diagnostic of [...shared, ...session.diagnosticsOf(file)])
      addDiagnostic(diagnostic.file ? diagnostic : { ...diagnostic, file, start: 0, length: 0 });
    return output;
  };
  return Object.assign(before, { afterDeclarations: session.afterDeclarations });
}
