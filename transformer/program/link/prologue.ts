// The statements that open a module and run nothing of its own: directives, types, imports and export lists.
import type TS from "typescript";
import type * as IR from "../../ir/nodes";
import { isErased } from "../../typescript";
import { ts } from "../../typescript";

export function runFirst(root: IR.Block, statements: IR.Statement[]): void {
  const start = root.body.findIndex(({ anchor }) => !anchor || !runsNothing(anchor as TS.Statement));
  root.body = root.body.toSpliced(start < 0 ? root.body.length : start, 0, ...statements);
}

export function isInPrologue(statement: TS.Statement): boolean {
  const first = statement.getSourceFile().statements.find((each) => !runsNothing(each));
  return !first || statement.pos < first.pos;
}

function runsNothing(node: TS.Statement): boolean {
  const isDirective = ts.isExpressionStatement(node) && ts.isStringLiteral(node.expression);
  return isDirective || ts.isImportDeclaration(node) || ts.isExportDeclaration(node) || isErased(node);
}
