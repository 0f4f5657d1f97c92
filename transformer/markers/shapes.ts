// Questions about the syntax around a marker.
import type TS from "typescript";
import { isAssignment, isWrapper, ts } from "../typescript";

/** The name in `object.name` or `object["name"]`. */
export function keyOf(node: TS.Node): string | undefined {
  if (ts.isPropertyAccessExpression(node)) return node.name.text;
  const key = ts.isElementAccessExpression(node) ? node.argumentExpression : undefined;
  return key && (ts.isStringLiteralLike(key) || ts.isNumericLiteral(key)) ? key.text : undefined;
}

export function isWritten(access: TS.Node): boolean {
  const node = outermost(access);
  const { parent } = node;
  if (ts.isBinaryExpression(parent)) return parent.left === node && isAssignment(parent);
  if (ts.isForInStatement(parent) || ts.isForOfStatement(parent)) return parent.initializer === node;
  if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent))
    return parent.operator === ts.SyntaxKind.PlusPlusToken || parent.operator === ts.SyntaxKind.MinusMinusToken;
  // A literal that is assigned to is a pattern.
  if (ts.isArrayLiteralExpression(parent)) return isWritten(parent);
  const isPart = ts.isPropertyAssignment(parent) || ts.isSpreadAssignment(parent) || ts.isSpreadElement(parent);
  if (isPart) return !ts.isCallLikeExpression(parent.parent) && isWritten(parent.parent);
  return ts.isDeleteExpression(parent);
}

/** The expression with the parentheses and type syntax around it. */
export function outermost(node: TS.Node): TS.Node {
  while (isWrapper(node.parent)) node = node.parent;
  return node;
}

/** `*[Symbol.iterator]() {}` on a class's instances. */
export function isIteratorGenerator(node: TS.Node): node is TS.MethodDeclaration {
  if (!ts.isMethodDeclaration(node) || !node.asteriskToken || !ts.isClassLike(node.parent)) return false;
  const isOfInstance = !(ts.getCombinedModifierFlags(node) & (ts.ModifierFlags.Static | ts.ModifierFlags.Async));
  return isOfInstance && node.name.getText() === "[Symbol.iterator]";
}

export function isAccess(node: TS.Node): node is TS.AccessExpression {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

export function isPlainAssignment(node: TS.Node): node is TS.BinaryExpression {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken;
}
