import type TS from "typescript";
import type { Compiler } from "../compiler";

/**
 * Bundlers go by the file's name and parse our JavaScript as TypeScript again,
 * where the two comparisons in `f(a < b, c > (d | 0))` are one generic call of `a`.
 */
export function parenthesizeLessThan(ts: Compiler): TS.TransformerFactory<TS.SourceFile> {
  const opensAngle = (node: TS.Node): node is TS.BinaryExpression =>
    ts.isBinaryExpression(node) &&
    (node.operatorToken.kind === ts.SyntaxKind.LessThanToken ||
      node.operatorToken.kind === ts.SyntaxKind.LessThanLessThanToken);

  return (context) => {
    const visit = <Node extends TS.Node>(parent: Node): Node => {
      const isDelimited = ts.isStatement(parent) || ts.isParenthesizedExpression(parent);
      const visitChild = (child: TS.Node): TS.Node =>
        opensAngle(child) && !isDelimited ? context.factory.createParenthesizedExpression(visit(child)) : visit(child);
      return ts.visitEachChild(parent, visitChild, context);
    };
    return visit;
  };
}
