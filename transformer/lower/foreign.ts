// The operands of syntax that a later tool recognises, each lifted as a function of its own.
import type TS from "typescript";
import type * as IR from "../ir/nodes";
import { find } from "../ir/traverse";
import { ts } from "../typescript";
import type { Lowerer } from "./lowerer";
import { lowerBlock } from "./statements";

function calledAtOnce(body: TS.Block): TS.Expression {
  const { factory } = ts;
  const arrow = factory.createArrowFunction(undefined, undefined, [], undefined, undefined, body);
  return factory.createCallExpression(arrow, undefined, []);
}

export function lowerThunk(lowerer: Lowerer, { origin, value }: IR.Slot): TS.Expression {
  const { factory } = ts;
  const { body } = value as IR.FunctionNode;
  const [only] = body;
  if (body.length !== 1 || only.kind !== "Return" || !only.value) return calledAtOnce(lowerBlock(lowerer, body));
  const lowered = lowerer.expression(only.value);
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
