import type TS from "typescript";
import { literal } from "../ir/build";
import type * as IR from "../ir/nodes";
import { ts, unwrap } from "../typescript";
import { liftExpression, liftKey, liftNamed } from "./expressions";
import type { Lifter } from "./lifter";

type Binding = TS.ParameterDeclaration | TS.BindingElement;

/** A parameter or an element of a declared pattern, with its default or its dots. */
export function liftBinding(lifter: Lifter, node: Binding, isVar = false): IR.Pattern {
  const value = node.initializer && liftNamed(lifter, node.initializer, node.name);
  const target = liftBindingName(lifter, node.name, isVar);
  if (node.dotDotDotToken) return { kind: "Rest", target };
  return value ? { kind: "Default", target, value } : target;
}

export function liftBindingName(lifter: Lifter, name: TS.BindingName, isVar = false): IR.Pattern {
  if (ts.isIdentifier(name)) return lifter.define(name, isVar);
  if (ts.isArrayBindingPattern(name)) {
    const elements = name.elements.map((element): IR.Pattern | IR.Hole =>
      ts.isOmittedExpression(element) ? { kind: "Hole" } : liftBinding(lifter, element, isVar),
    );
    return { kind: "ArrayPattern", elements, origin: name };
  }
  const properties = name.elements.map((element): IR.PatternProperty | IR.Rest => {
    if (element.dotDotDotToken) return liftBinding(lifter, element, isVar) as IR.Rest;
    const key = liftKey(lifter, element.propertyName ?? (element.name as TS.Identifier));
    return { kind: "PatternProperty", key, target: liftBinding(lifter, element, isVar) };
  });
  return { kind: "ObjectPattern", properties, origin: name };
}

/** The left side of an assignment. */
export function liftTarget(lifter: Lifter, written: TS.Expression): IR.Pattern {
  const node = unwrap(written);
  if (ts.isIdentifier(node)) return lifter.write(node);
  if (ts.isSpreadElement(node)) return { kind: "Rest", target: liftTarget(lifter, node.expression) };
  if (ts.isBinaryExpression(node)) {
    const value = liftNamed(lifter, node.right, node.left);
    return { kind: "Default", value, target: liftTarget(lifter, node.left) };
  }
  if (ts.isArrayLiteralExpression(node)) {
    const elements = node.elements.map((element): IR.Pattern | IR.Hole =>
      ts.isOmittedExpression(element) ? { kind: "Hole" } : liftTarget(lifter, element),
    );
    return { kind: "ArrayPattern", elements, origin: node };
  }
  if (ts.isObjectLiteralExpression(node)) {
    return {
      kind: "ObjectPattern",
      properties: node.properties.map((part) => liftTargetProperty(lifter, part)),
      origin: node,
    };
  }
  const target = liftExpression(lifter, node) as IR.Member;
  target.isDecided = true;
  return target;
}

function liftTargetProperty(lifter: Lifter, node: TS.ObjectLiteralElementLike): IR.PatternProperty | IR.Rest {
  if (ts.isSpreadAssignment(node)) return { kind: "Rest", target: liftTarget(lifter, node.expression) };
  if (!ts.isShorthandPropertyAssignment(node)) {
    const key = liftKey(lifter, node.name);
    return { kind: "PatternProperty", key, target: liftTarget(lifter, (node as TS.PropertyAssignment).initializer) };
  }
  const value = node.objectAssignmentInitializer && liftNamed(lifter, node.objectAssignmentInitializer, node.name);
  const target = lifter.write(node.name);
  return {
    kind: "PatternProperty",
    key: literal(node.name.text),
    target: value ? { kind: "Default", target, value } : target,
  };
}
