// Turns published text into the core's tree. It is parsed and checked, and never run.
import { Script } from "node:vm";
import type TS from "typescript";
import type * as IR from "../../ir/nodes";
import type { Variable } from "../../ir/variables";
import { liftModule } from "../../lift/module";
import { readMarkers } from "../../markers/read";
import { ts, walkSyntax } from "../../typescript";

export interface Parsed {
  file: TS.SourceFile;
  expression: IR.Expression;
}

const OPENING = "export default (";

/** One JavaScript expression, or what is wrong with the text. `given` are its free names that are no globals. */
export function parsePublished(text: string, given: Variable[]): Parsed | string {
  try {
    const file = ts.createSourceFile("published.js", `${OPENING}${text}\n);`, ts.ScriptTarget.Latest, true);
    const [error] = (file as TS.SourceFile & { parseDiagnostics: TS.Diagnostic[] }).parseDiagnostics;
    if (error) return ts.flattenDiagnosticMessageText(error.messageText, " ");
    const [statement, another] = file.statements;
    if (another || !ts.isParenthesizedExpression((statement as TS.ExportAssignment).expression))
      return "It is not one expression";
    checkEarlyErrors(file);
    const markers = readMarkers(file);
    if (markers.problems.length > 0) return markers.problems[0].message;
    const { root } = liftModule(file, markers, { isAlwaysStrict: true, importsBack: () => false, given }, false);
    return { file, expression: (root.body[0] as IR.Export).value };
  } catch (error) {
    // The engine's verdict, or a stack overflow on text nested without end.
    if (error instanceof SyntaxError || error instanceof RangeError) return error.message;
    throw error;
  }
}

/** TypeScript's parser lets `function () { break; }` and type annotations pass. Constructing a Script only compiles. */
function checkEarlyErrors(file: TS.SourceFile): void {
  let code = file.text;
  walkSyntax(file, (node) => {
    // The client's compiler can rewrite `using` for an engine that lacks it.
    if (ts.isVariableDeclarationList(node) && node.flags & ts.NodeFlags.Using) {
      const [start, end] = [node.getStart(file), node.declarations.pos];
      code = code.slice(0, start) + "const".padEnd(end - start) + code.slice(end);
    }
  });

  new Script(`"use strict"; (${code.slice(OPENING.length)}`);
}
