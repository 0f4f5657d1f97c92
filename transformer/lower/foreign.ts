// The operands of syntax that a later tool recognises, each lifted as a function of its own.
import type TS from "typescript";
import type * as IR from "../ir/nodes";
import { find } from "../ir/traverse";
import { JSX } from "../later-tools/table";
import { ts } from "../typescript";
import type { Lowerer } from "./lowerer";
import { lowerBlock } from "./statements";

function calledAtOnce(body: TS.Block): TS.Expression {
  const { factory } = ts;
  const arrow = factory.createArrowFunction(undefined, undefined, [], undefined, undefined, body);
  return factory.createCallExpression(arrow, undefined, []);
}

/**
 * Whether a JSX compiler does with this what it did with the call that it replaces. Solid would assign to the `node`
 * of `ref={node}`, take `onClick={[a, b]}` apart, and read `value={count + 1}` only once.
 */
function readsLikeCall(result: IR.Expression): boolean {
  if (result.kind === "Call" || result.kind === "Literal") return true;
  const isComputed = (node: IR.Node): boolean => ["Binary", "Unary", "Template"].includes(node.kind);
  const isFixed = (node: IR.Node): boolean =>
    node.kind === "Identifier"
      ? !node.variable.isMutable
      : isComputed(node) || ["Literal", "Conditional"].includes(node.kind);
  const isReadAgain = isComputed(result) && !!find(result, ({ kind }) => kind === "Call" || kind === "Member");
  return isReadAgain || (result.kind !== "Identifier" && !find(result, (node) => !isFixed(node)));
}

export function lowerThunk(lowerer: Lowerer, { origin, value }: IR.Slot): TS.Expression {
  const { factory } = ts;
  const { body, rule } = value as IR.FunctionNode;
  const [only] = body;
  const result = body.length === 1 && only.kind === "Return" ? only.value : undefined;
  if (!result || (rule === JSX && result.origin !== origin && !readsLikeCall(result)))
    return calledAtOnce(lowerBlock(lowerer, body));
  const lowered = lowerer.expression(result);
  if (lowered === origin) return lowered;
  const { parent } = origin;
  const isSpecifier =
    ts.isCallExpression(parent) &&
    /^(import|require)$/.test(parent.expression.getText()) &&
    parent.arguments[0] === origin;
  // A bundler would now look for the module that `import(url)` left to the engine.
  const operand =
    isSpecifier && (ts.isStringLiteralLike(lowered) || ts.isTemplateExpression(lowered))
      ? factory.createElementAccessExpression(factory.createArrayLiteralExpression([lowered]), 0)
      : ts.isParseTreeNode(lowered)
        ? factory.createParenthesizedExpression(lowered)
        : lowered;
  // Comments such as webpackIgnore stand before it.
  return ts.setCommentRange(operand, origin);
}

export function lowerLabel(lowerer: Lowerer, { origin, slots: [{ value }] }: IR.Verbatim): TS.Statement {
  const { factory } = ts;
  const { body } = value as IR.FunctionNode;
  const block = lowerBlock(lowerer, body);
  // An expansion may have brought these, and they would now be the enclosing function's.
  const needsFunction = body.some((statement) =>
    find(statement, (node) => node.kind === "Return" || ("keyword" in node && node.keyword === "var"), true),
  );
  const statement = needsFunction ? factory.createExpressionStatement(calledAtOnce(block)) : block;
  return factory.createLabeledStatement((origin as TS.LabeledStatement).label.text, statement);
}

/** For one that has been moved into an expression. */
export function lowerLabelAsExpression(lowerer: Lowerer, node: IR.Verbatim): TS.Expression {
  return calledAtOnce(ts.factory.createBlock([lowerLabel(lowerer, node)], true));
}
