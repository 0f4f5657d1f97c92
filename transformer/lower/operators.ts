import type TS from "typescript";
import type * as IR from "../ir/nodes";
import { isJsx } from "../ir/traverse";
import { needsParentheses } from "../ir/precedence";
import { ts } from "../typescript";
import { isNegative } from "./literals";
import type { Lowerer } from "./lowerer";

const tokenTables = new WeakMap<object, Map<string | undefined, TS.SyntaxKind>>();

export function tokenOf(text: string): TS.SyntaxKind {
  let table = tokenTables.get(ts);
  if (!table) {
    tokenTables.set(ts, (table = new Map()));
    for (let kind = ts.SyntaxKind.FirstPunctuation; kind <= ts.SyntaxKind.LastKeyword; kind++)
      table.set(ts.tokenToString(kind), kind);
  }
  return table.get(text) as TS.SyntaxKind;
}

/** `(0, value)`: the value alone, with no receiver and nothing for `typeof` to forgive. */
export function detached(value: TS.Expression): TS.Expression {
  return ts.factory.createParenthesizedExpression(ts.factory.createComma(ts.factory.createNumericLiteral(0), value));
}

const BITWISE = new Set(["&", "|", "^", "<<", ">>", ">>>"]);

/** For older targets TypeScript stores the left of `??` and `?.` in a variable, which would name a function. */
export const TEMPORARY = "_a";

type Operation = IR.Binary | IR.Logical | IR.Conditional;

function lowerOperand(lowerer: Lowerer, inner: IR.Expression, outer: Operation): TS.Expression {
  const isTested = outer.kind === "Logical" && outer.operator === "??" && outer.left === inner;
  const lowered = lowerer.expression(inner, isTested ? TEMPORARY : "");
  return isGrouped(inner, outer) ? ts.factory.createParenthesizedExpression(lowered) : lowered;
}

export function lowerBinary(lowerer: Lowerer, node: IR.Binary | IR.Logical): TS.Expression {
  const left = lowerOperand(lowerer, node.left, node);
  const right = lowerOperand(lowerer, node.right, node);
  return ts.factory.createBinaryExpression(left, tokenOf(node.operator) as TS.BinaryOperator, right);
}

export function lowerConditional(lowerer: Lowerer, node: IR.Conditional): TS.Expression {
  const test = lowerOperand(lowerer, node.test, node);
  const then = lowerOperand(lowerer, node.then, node);
  const otherwise = lowerOperand(lowerer, node.otherwise, node);
  return ts.factory.createConditionalExpression(test, undefined, then, undefined, otherwise);
}

/** TypeScript's factory would leave out the parentheses of `a * (b * c)`, so they are all decided here. */
function isGrouped(inner: IR.Expression, outer: Operation): boolean {
  if (needsParentheses(inner, outer)) return true;
  if (outer.kind === "Conditional") return false;
  // TypeScript prints `<a /> < b`, and cannot read it.
  if (outer.kind === "Binary" && isJsx(inner)) return true;
  if (outer.operator === "**" && outer.left === inner)
    return inner.kind === "Unary" || (inner.kind === "Literal" && (isNegative(inner) || inner.value === undefined));
  if (
    (inner.kind !== "Binary" && inner.kind !== "Logical") ||
    inner.operator === outer.operator ||
    outer.operator === ","
  )
    return false;
  // Few readers know these by heart, and `a ?? b || c` is not allowed at all.
  return (
    BITWISE.has(outer.operator) ||
    (BITWISE.has(inner.operator) && outer.kind === "Binary") ||
    (inner.kind === "Logical" && outer.kind === "Logical")
  );
}

export function lowerUnary(lowerer: Lowerer, { operator, operand, isProbe }: IR.Unary): TS.Expression {
  const { factory } = ts;
  const lowered = lowerer.expression(operand);
  if (operator === "void") return factory.createVoidExpression(lowered);
  if (operator === "delete") return factory.createDeleteExpression(lowered);
  if (operator !== "typeof")
    return factory.createPrefixUnaryExpression(tokenOf(operator) as TS.PrefixUnaryOperator, lowered);
  // kindOf(missing) throws, and so must its expansion.
  const mustThrow = !isProbe && operand.kind === "Identifier" && operand.variable.kind === "global";
  return factory.createTypeOfExpression(mustThrow ? detached(lowered) : lowered);
}
