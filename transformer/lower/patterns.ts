import type TS from "typescript";
import type * as IR from "../ir/nodes";
import { ts } from "../typescript";
import { nameGivenBy } from "./expressions";
import { lowerPropertyName } from "./literals";
import type { Lowerer } from "./lowerer";

export interface BindingParts {
  dots?: TS.DotDotDotToken;
  name: TS.BindingName;
  initializer?: TS.Expression;
}

export function lowerBinding(lowerer: Lowerer, node: IR.Pattern): BindingParts {
  if (node.kind === "Rest")
    return { dots: ts.factory.createToken(ts.SyntaxKind.DotDotDotToken), name: lowerBindingName(lowerer, node.target) };
  if (node.kind !== "Default") return { name: lowerBindingName(lowerer, node) };
  return {
    name: lowerBindingName(lowerer, node.target),
    initializer: lowerer.expression(node.value, nameGivenBy(lowerer, node.target)),
  };
}

export function lowerBindingName(lowerer: Lowerer, node: IR.Pattern): TS.BindingName {
  const { factory } = ts;
  const element = (part: IR.Pattern, key?: IR.Expression): TS.BindingElement => {
    const { dots, name, initializer } = lowerBinding(lowerer, part);
    const isShorthand = key?.kind === "Literal" && ts.isIdentifier(name) && name.text === key.value;
    return factory.createBindingElement(
      dots,
      key && !isShorthand ? lowerPropertyName(lowerer, key) : undefined,
      name,
      initializer,
    );
  };
  switch (node.kind) {
    case "Identifier":
      return lowerer.mapped(lowerer.identifier(node.variable, node.origin), node);
    case "ArrayPattern":
      return factory.createArrayBindingPattern(
        factory.createNodeArray(
          node.elements.map((part) => (part.kind === "Hole" ? factory.createOmittedExpression() : element(part))),
          // `[head, ,]` takes two values, and `[head, ]` one.
          node.elements.at(-1)?.kind === "Hole",
        ),
      );
    case "ObjectPattern":
      return factory.createObjectBindingPattern(
        node.properties.map((part) => (part.kind === "Rest" ? element(part) : element(part.target, part.key))),
      );
    default:
      throw new Error(`A ${node.kind} cannot be declared.`);
  }
}

/** The left side of an assignment. */
export function lowerTarget(lowerer: Lowerer, node: IR.Pattern | IR.Hole): TS.Expression {
  const { factory } = ts;
  switch (node.kind) {
    case "Hole":
      return factory.createOmittedExpression();
    case "Rest":
      return factory.createSpreadElement(lowerTarget(lowerer, node.target));
    case "Default":
      return factory.createAssignment(
        lowerTarget(lowerer, node.target),
        lowerer.expression(node.value, nameGivenBy(lowerer, node.target)),
      );
    case "ArrayPattern":
      return factory.createArrayLiteralExpression(node.elements.map((part) => lowerTarget(lowerer, part)));
    case "ObjectPattern":
      return factory.createObjectLiteralExpression(node.properties.map((part) => lowerTargetProperty(lowerer, part)));
    default:
      return lowerer.expression(node);
  }
}

function lowerTargetProperty(lowerer: Lowerer, node: IR.PatternProperty | IR.Rest): TS.ObjectLiteralElementLike {
  const { factory } = ts;
  const target = lowerTarget(lowerer, node.target);
  if (node.kind === "Rest") return factory.createSpreadAssignment(target);
  const key = lowerPropertyName(lowerer, node.key);
  // After `export { x }`, CommonJS output turns `{ x: x = 1 }` into `{ x: exports.x = x = 1 }`, which leaves `x` as it was.
  if (
    !lowerer.es5 &&
    ts.isBinaryExpression(target) &&
    ts.isIdentifier(target.left) &&
    ts.isIdentifier(key) &&
    key.text === target.left.text
  )
    return factory.createShorthandPropertyAssignment(target.left, target.right);
  return factory.createPropertyAssignment(key, target);
}
