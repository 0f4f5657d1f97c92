import type TS from "typescript";
import { binary, literal } from "../ir/build";
import type * as IR from "../ir/nodes";
import { ts, unwrap } from "../typescript";
import { liftAccess } from "./accesses";
import { liftForeignCall } from "./foreign";
import { liftFunction, liftReceiver } from "./functions";
import { liftJsx } from "./jsx";
import { MAX_NESTING, type Lifter } from "./lifter";
import { liftBinary } from "./operators";
import { liftTarget } from "./patterns";
import { liftClass, liftOpaque } from "./verbatim";

/* @inline never */
export function liftExpression(lifter: Lifter, written: TS.Expression): IR.Expression {
  const node = unwrap(written);
  if (lifter.nesting > MAX_NESTING) return liftOpaque(lifter, node);
  lifter.nesting++;
  const lifted = liftForeignCall(lifter, node) ?? liftByKind(lifter, node);
  lifter.nesting--;
  lifted.origin ??= node;
  return lifted;
}

/** Lifts the value of `target = value`, where an anonymous function or class takes the target's name. */
export function liftNamed(lifter: Lifter, value: TS.Expression, target: TS.Node | string | undefined): IR.Expression {
  const lifted = liftExpression(lifter, value);
  if ((lifted.kind === "Function" || lifted.kind === "Verbatim") && lifted.name === "") {
    lifted.name = typeof target !== "object" ? target : ts.isIdentifier(target) ? target.text : "";
  }
  return lifted;
}

function liftByKind(lifter: Lifter, node: TS.Expression): IR.Expression {
  const { SyntaxKind } = ts;
  const operandOf = (): IR.Expression => liftExpression(lifter, (node as TS.TypeOfExpression).expression);
  switch (node.kind) {
    case SyntaxKind.Identifier:
      return liftName(lifter, node as TS.Identifier);
    case SyntaxKind.NumericLiteral:
      return literal(Number((node as TS.NumericLiteral).text));
    case SyntaxKind.BigIntLiteral:
      return literal(BigInt((node as TS.BigIntLiteral).text.slice(0, -1)));
    case SyntaxKind.StringLiteral:
    case SyntaxKind.NoSubstitutionTemplateLiteral:
      return literal((node as TS.StringLiteral).text);
    case SyntaxKind.TrueKeyword:
    case SyntaxKind.FalseKeyword:
      return literal(node.kind === SyntaxKind.TrueKeyword);
    case SyntaxKind.NullKeyword:
      return literal(null);
    case SyntaxKind.RegularExpressionLiteral:
      return { kind: "RegExp", text: (node as TS.RegularExpressionLiteral).text };
    case SyntaxKind.PrivateIdentifier:
      return liftKey(lifter, node as TS.PrivateIdentifier);
    case SyntaxKind.ThisKeyword:
      return liftReceiver(lifter);
    case SyntaxKind.SuperKeyword:
      return { kind: "Meta", word: "super" };
    case SyntaxKind.ImportKeyword:
      return { kind: "Meta", word: "import" };
    case SyntaxKind.MetaProperty: {
      const { text } = (node as TS.MetaProperty).name;
      if (text !== "target" && text !== "meta") return liftOpaque(lifter, node);
      return { kind: "Meta", word: text === "target" ? "new.target" : "import.meta" };
    }
    case SyntaxKind.TemplateExpression:
      return liftTemplate(lifter, node as TS.TemplateExpression);
    case SyntaxKind.TaggedTemplateExpression: {
      const { tag: written, template } = node as TS.TaggedTemplateExpression;
      const tag = liftExpression(lifter, written);
      lifter.module.fixedCalls.set(node, tag);
      return { ...liftTemplate(lifter, template), tag, hasReceiver: passesReceiver(tag) };
    }
    case SyntaxKind.ArrayLiteralExpression: {
      const { elements } = node as TS.ArrayLiteralExpression;
      return {
        kind: "Array",
        elements: elements.map((element) =>
          ts.isOmittedExpression(element) ? { kind: "Hole" } : liftArgument(lifter, element),
        ),
      };
    }
    case SyntaxKind.ObjectLiteralExpression:
      return {
        kind: "Object",
        properties: (node as TS.ObjectLiteralExpression).properties.map((part) => liftProperty(lifter, part)),
      };
    case SyntaxKind.ArrowFunction:
    case SyntaxKind.FunctionExpression:
      return liftFunction(lifter, node as TS.ArrowFunction | TS.FunctionExpression);
    case SyntaxKind.ClassExpression:
      return liftClass(lifter, node as TS.ClassExpression);
    case SyntaxKind.PropertyAccessExpression:
    case SyntaxKind.ElementAccessExpression:
    case SyntaxKind.CallExpression:
      return liftAccess(lifter, node as TS.AccessExpression | TS.CallExpression);
    case SyntaxKind.NewExpression: {
      const callee = operandOf();
      return {
        kind: "New",
        callee,
        args: (node as TS.NewExpression).arguments?.map((arg) => liftArgument(lifter, arg)) ?? [],
        marker: lifter.markerOn(node),
      };
    }
    case SyntaxKind.PrefixUnaryExpression:
    case SyntaxKind.PostfixUnaryExpression:
      return liftUnary(lifter, node as TS.PrefixUnaryExpression | TS.PostfixUnaryExpression);
    case SyntaxKind.TypeOfExpression: {
      const operand = operandOf();
      return {
        kind: "Unary",
        operator: "typeof",
        operand,
        isProbe: operand.kind === "Identifier" && operand.variable.kind === "global",
      };
    }
    case SyntaxKind.VoidExpression: {
      const operand = operandOf();
      return operand.kind === "Literal" ? literal(undefined) : { kind: "Unary", operator: "void", operand };
    }
    case SyntaxKind.DeleteExpression:
      return liftDelete(lifter, node as TS.DeleteExpression);
    case SyntaxKind.AwaitExpression:
      return { kind: "Suspend", operator: "await", operand: operandOf() };
    case SyntaxKind.YieldExpression: {
      const { asteriskToken, expression } = node as TS.YieldExpression;
      return { kind: "Suspend", operator: asteriskToken ? "yield*" : "yield", operand: expression && operandOf() };
    }
    case SyntaxKind.BinaryExpression:
      return liftBinary(lifter, node as TS.BinaryExpression);
    case SyntaxKind.ConditionalExpression: {
      const { condition, whenTrue, whenFalse } = node as TS.ConditionalExpression;
      const [test, then, otherwise] = [condition, whenTrue, whenFalse].map((part) => liftExpression(lifter, part));
      return { kind: "Conditional", test, then, otherwise };
    }
    case SyntaxKind.JsxElement:
    case SyntaxKind.JsxSelfClosingElement:
    case SyntaxKind.JsxFragment:
      return liftJsx(lifter, node);
    default:
      return liftOpaque(lifter, node);
  }
}

const GLOBAL_CONSTANTS = new Map<string, IR.Primitive>([
  ["undefined", undefined],
  ["NaN", NaN],
  ["Infinity", Infinity],
]);

function liftName(lifter: Lifter, name: TS.Identifier): IR.Expression {
  const node = lifter.use(name);
  if (node.variable.kind !== "global") return node;
  if (GLOBAL_CONSTANTS.has(name.text)) return literal(GLOBAL_CONSTANTS.get(name.text));
  if (name.text !== "arguments") return node;
  // Even in strict code: a class's base and computed keys see the `arguments` of a sloppy function around it.
  if (!lifter.receiverOwner?.isStrict) lifter.exposeParameters(name);
  return { kind: "Meta", word: "arguments" };
}

export function passesReceiver(callee: IR.Expression): boolean {
  const inner = callee.kind === "Chain" ? callee.expression : callee;
  if (inner.kind !== "Member") return false;
  // A getter's body in its place would lose the receiver of `shape.draw()`.
  inner.isDecided = true;
  return true;
}

export function liftArgument(lifter: Lifter, node: TS.Expression): IR.Expression | IR.Spread {
  if (!ts.isSpreadElement(node)) return liftExpression(lifter, node);
  return { kind: "Spread", value: liftExpression(lifter, node.expression), origin: node };
}

export function liftKey(lifter: Lifter, name: TS.PropertyName): IR.Expression {
  if (ts.isComputedPropertyName(name)) return liftExpression(lifter, name.expression);
  if (ts.isPrivateIdentifier(name)) {
    return { kind: "PrivateName", name: name.text, owner: lifter.ownerOfPrivateName(name.text), origin: name };
  }
  return ts.isIdentifier(name) ? literal(name.text) : liftExpression(lifter, name);
}

function liftProperty(lifter: Lifter, node: TS.ObjectLiteralElementLike): IR.Property | IR.Spread {
  if (ts.isSpreadAssignment(node))
    return { kind: "Spread", value: liftExpression(lifter, node.expression), origin: node };
  const key = liftKey(lifter, node.name);
  const made = { kind: "Property", key, origin: node } as const;
  if (ts.isShorthandPropertyAssignment(node))
    return { ...made, form: "value", value: liftExpression(lifter, node.name) };
  if (!ts.isPropertyAssignment(node)) return { ...made, form: "method", value: liftFunction(lifter, node) };
  const name = key.kind === "Literal" ? String(key.value) : undefined;
  const isPrototype = name === "__proto__" && !ts.isComputedPropertyName(node.name);
  return {
    ...made,
    form: isPrototype ? "prototype" : "value",
    value: liftNamed(lifter, node.initializer, isPrototype ? "" : name),
  };
}

function liftTemplate(lifter: Lifter, node: TS.TemplateLiteral): IR.Template {
  const spans = ts.isTemplateExpression(node) ? node.templateSpans : [];
  const parts = [ts.isTemplateExpression(node) ? node.head : node, ...spans.map((span) => span.literal)];
  const values = spans.map((span) => liftExpression(lifter, span.expression));
  lifter.rules.noteText(values);
  return {
    kind: "Template",
    strings: parts.map((part) => ({ cooked: part.text, raw: part.rawText ?? part.text })),
    values,
  };
}

function liftUnary(lifter: Lifter, node: TS.PrefixUnaryExpression | TS.PostfixUnaryExpression): IR.Expression {
  const operator = ts.tokenToString(node.operator) as IR.Update["operator"] | "+" | "-" | "~" | "!";
  if (operator === "++" || operator === "--") {
    const target = liftTarget(lifter, node.operand) as IR.Update["target"];
    return { kind: "Update", operator, isPrefix: ts.isPrefixUnaryExpression(node), target };
  }
  const operand = liftExpression(lifter, node.operand);
  if (
    operator === "-" &&
    operand.kind === "Literal" &&
    (typeof operand.value === "number" || typeof operand.value === "bigint")
  ) {
    return literal(-operand.value);
  }
  return { kind: "Unary", operator, operand };
}

function liftDelete(lifter: Lifter, node: TS.DeleteExpression): IR.Expression {
  if (ts.isIdentifier(unwrap(node.expression))) return liftOpaque(lifter, node);
  const operand = liftExpression(lifter, node.expression);
  // `delete f()` removes nothing, even when f's body is `box.size`.
  return passesReceiver(operand) ? { kind: "Unary", operator: "delete", operand } : binary(operand, ",", literal(true));
}
