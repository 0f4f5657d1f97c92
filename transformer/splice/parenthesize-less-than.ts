import type TS from "typescript";
import { ts } from "../typescript";

function opensAngle(node: TS.Node): boolean {
  return (
    ts.isBinaryExpression(node) &&
    (node.operatorToken.kind === ts.SyntaxKind.LessThanToken ||
      node.operatorToken.kind === ts.SyntaxKind.LessThanLessThanToken)
  );
}

/** The output is parsed as TypeScript again, where the two comparisons in `f(a < b, c > (d | 0))` are one generic call. */
export function parenthesizeLessThan<Node extends TS.Node>(parent: Node): Node {
  // What the author wrote between brackets or as a statement was read rightly before, and has no new neighbours.
  const isClosed = !ts.isBinaryExpression(parent) && !ts.isConditionalExpression(parent) && !ts.isArrowFunction(parent);
  if (ts.isParseTreeNode(parent) && isClosed && !ts.isYieldExpression(parent)) return parent;
  const isDelimited = ts.isStatement(parent) || ts.isParenthesizedExpression(parent);
  const visitChild = (child: TS.Node): TS.Node => {
    const visited = parenthesizeLessThan(child) as TS.Expression;
    return opensAngle(child) && !isDelimited ? ts.factory.createParenthesizedExpression(visited) : visited;
  };
  return ts.visitEachChild(parent, visitChild, undefined);
}
