import type TS from "typescript";
import { element, requireMethod } from "../ir/build";
import type * as IR from "../ir/nodes";
import { isJsx } from "../ir/traverse";
import { isChainStep, mayStop } from "../ir/timing";
import { isNamespaceProperty } from "../ir/variables";
import { isAnnotatedPure, isCallee, ts } from "../typescript";
import { lowerFunction, lowerMethod } from "./functions";
import { dottedName, lowerLiteral, lowerPropertyName, lowerTemplate } from "./literals";
import type { Lowerer } from "./lowerer";
import { detached, lowerBinary, lowerConditional, lowerUnary, TEMPORARY, tokenOf } from "./operators";
import { lowerTarget } from "./patterns";
import { lowerVerbatim } from "./verbatim";

export function lowerExpression(lowerer: Lowerer, node: IR.Expression, givenName: string | undefined): TS.Expression {
  // What is left of `f?.()` once f is expanded may be a function, which this place would name.
  if (node.kind === "Chain" && !isChainStep(node.expression))
    return lowerExpression(lowerer, node.expression, givenName);
  const lowered = canReuse(lowerer, node)
    ? (node.origin as TS.Expression)
    : lowerer.mapped(withAnnotation(build(lowerer, node), node), node);
  // V8 rejects `f([0], [a] = list)`.
  if (node.kind === "Assign" && node.target.kind.endsWith("Pattern"))
    return ts.factory.createParenthesizedExpression(lowered);
  const name = node.kind === "Function" || node.kind === "Verbatim" ? node.name : undefined;
  if (name === undefined || name === givenName) return lowered;
  // `(0, () => {})` would stay nameless too, but Rollup drops the zero.
  if (name === "")
    return ts.factory.createElementAccessExpression(ts.factory.createArrayLiteralExpression([lowered]), 0);
  // `{ local: () => {} }.local` has the name that `const local = () => {}` gave.
  const { factory } = ts;
  const key = factory.createStringLiteral(name);
  const holder = factory.createObjectLiteralExpression([
    factory.createPropertyAssignment(name === "__proto__" ? factory.createComputedPropertyName(key) : key, lowered),
  ]);
  return factory.createElementAccessExpression(holder, factory.createStringLiteral(name));
}

/** Without its annotation a bundler would keep the call, and all that it mentions. */
function withAnnotation(built: TS.Expression, node: IR.Expression): TS.Expression {
  if ((node.kind !== "Call" && node.kind !== "New") || !isAnnotatedPure(node.origin)) return built;
  return ts.addSyntheticLeadingComment(built, ts.SyntaxKind.MultiLineCommentTrivia, " @__PURE__ ", false);
}

function canReuse(lowerer: Lowerer, node: IR.Expression): boolean {
  const { origin } = node;
  if (!origin || !lowerer.intact.has(node) || (isChainStep(node) && ts.isOptionalChain(origin))) return false;
  if (node.kind === "Verbatim" && node.form === "opaque") return true;
  if (node.kind === "Verbatim" && node.form === "label") return false;
  // A comment on its own line would move with the expression, and `return // note` ends the statement.
  const trivia = lowerer.module.file.text.slice(origin.pos, origin.getStart(lowerer.module.file));
  if (trivia.includes("/") && /[\r\n\u2028\u2029]/.test(trivia)) return false;
  // A comment on the same line belongs to the token before it, which is not reused.
  return !trivia.includes("__PURE__");
}

function build(lowerer: Lowerer, node: IR.Expression): TS.Expression {
  const { factory } = ts;
  const lower = (inner: IR.Expression): TS.Expression => lowerer.expression(inner);
  switch (node.kind) {
    case "Literal":
      return lowerLiteral(lowerer, node);
    case "RegExp":
      return factory.createRegularExpressionLiteral(node.text);
    case "Identifier":
      return node.variable.name === "this" ? factory.createThis() : lowerer.identifier(node.variable, node.origin);
    case "PrivateName":
      return factory.createPrivateIdentifier(node.name);
    case "Meta": {
      const word = lowerer.replacing(lowerMeta(node), node);
      if (node.word === "arguments") lowerer.es5?.onArguments(word);
      return word;
    }
    case "Template":
      if (!node.tag) return lowerTemplate(lowerer, node);
      return factory.createTaggedTemplateExpression(
        lowerCallee(lowerer, node.tag, node.hasReceiver),
        undefined,
        lowerTemplate(lowerer, node),
      );
    case "Array":
      return factory.createArrayLiteralExpression(lowerElements(lowerer, node.elements));
    case "Object":
      return factory.createObjectLiteralExpression(
        node.properties.map((part) => lowerer.mapped(lowerProperty(lowerer, part), part)),
        node.properties.some((part) => part.kind === "Property" && part.form === "method"),
      );
    case "Function":
      return lowerFunction(lowerer, node);
    case "Unary":
      return lowerUnary(lowerer, node);
    case "Suspend": {
      const operand = node.operand && lower(node.operand);
      if (node.operator === "await") return factory.createAwaitExpression(operand as TS.Expression);
      return node.operator === "yield"
        ? factory.createYieldExpression(undefined, operand)
        : factory.createYieldExpression(factory.createToken(ts.SyntaxKind.AsteriskToken), operand as TS.Expression);
    }
    case "Update": {
      const operator = tokenOf(node.operator) as TS.PostfixUnaryOperator;
      return node.isPrefix
        ? factory.createPrefixUnaryExpression(operator, lower(node.target))
        : factory.createPostfixUnaryExpression(lower(node.target), operator);
    }
    case "Binary":
    case "Logical":
      return lowerBinary(lowerer, node);
    case "Conditional":
      return lowerConditional(lowerer, node);
    case "Assign": {
      const value = lowerer.expression(
        node.value,
        ["=", "||=", "&&=", "??="].includes(node.operator) ? nameGivenBy(lowerer, node.target) : "",
      );
      return factory.createBinaryExpression(
        lowerTarget(lowerer, node.target),
        tokenOf(node.operator) as TS.BinaryOperator,
        value,
      );
    }
    case "Member":
      return lowerMember(lowerer, node);
    case "ReceiverCheck":
    case "Guard":
      return node.kind === "ReceiverCheck" && node.home
        ? lower(requireMethod(node))
        : lowerMember(lowerer, element(node.object, node.key));
    case "Call":
      return lowerCall(lowerer, node);
    case "New":
      return factory.createNewExpression(lowerBase(lowerer, node.callee), undefined, lowerElements(lowerer, node.args));
    case "Chain":
      return lower(node.expression);
    case "Verbatim":
      return lowerVerbatim(lowerer, node) as TS.Expression;
    case "Inlined":
    case "Pure":
      throw new Error("An expansion was left where statements cannot go.");
  }
}

/** The name that assigning to `target` gives an anonymous function. */
export function nameGivenBy(lowerer: Lowerer, target: IR.Pattern): string {
  return target.kind === "Identifier" ? lowerer.names.of(target.variable) : target.kind === "Member" ? "" : TEMPORARY;
}

function lowerMeta({ word }: IR.Meta): TS.Expression {
  const { factory, SyntaxKind } = ts;
  if (word === "arguments") return factory.createIdentifier(word);
  if (word === "new.target")
    return factory.createMetaProperty(SyntaxKind.NewKeyword, factory.createIdentifier("target"));
  if (word === "import.meta")
    return factory.createMetaProperty(SyntaxKind.ImportKeyword, factory.createIdentifier("meta"));
  return factory.createToken(tokenOf(word) as TS.SyntaxKind.SuperKeyword);
}

function lowerElements(lowerer: Lowerer, elements: IR.ArrayLiteral["elements"]): TS.Expression[] {
  return elements.map((element) => {
    if (element.kind === "Hole") return ts.factory.createOmittedExpression();
    return element.kind === "Spread"
      ? ts.factory.createSpreadElement(lowerer.expression(element.value))
      : lowerer.expression(element);
  });
}

function lowerProperty(lowerer: Lowerer, node: IR.Property | IR.Spread): TS.ObjectLiteralElementLike {
  const { factory } = ts;
  if (node.kind === "Spread") {
    // For older targets `{ ...{ get x() {} } }` becomes `Object.assign({ get x() {} })`, which copies nothing.
    const spread = lowerer.expression(node.value);
    return factory.createSpreadAssignment(
      node.value.kind === "Object" ? factory.createParenthesizedExpression(spread) : spread,
    );
  }
  const { key, value, form } = node;
  const name = lowerPropertyName(lowerer, key);
  if (form === "method") return lowerMethod(lowerer, value as IR.FunctionNode, name, []) as TS.MethodDeclaration;
  if (form === "prototype") return factory.createPropertyAssignment(name, lowerer.expression(value));
  const text = key.kind === "Literal" ? String(key.value) : undefined;
  // For ES5 TypeScript may rename a block's `y` to `y_1`, and would rename the key of our `{ y }` with it.
  if (value.kind === "Identifier" && !lowerer.es5 && text !== "this" && lowerer.names.of(value.variable) === text) {
    return factory.createShorthandPropertyAssignment(lowerer.identifier(value.variable, value.origin));
  }
  // Written plainly, `__proto__: value` would set the prototype.
  const safeName = text === "__proto__" ? factory.createComputedPropertyName(factory.createStringLiteral(text)) : name;
  return factory.createPropertyAssignment(safeName, lowerExpression(lowerer, value, text));
}

/** A chain that has ended must not run on into what follows: `(a?.b).c` throws where `a?.b.c` does not. */
function lowerBase(lowerer: Lowerer, base: IR.Expression, isOptional = false): TS.Expression {
  const lowered = lowerer.expression(base, isOptional ? TEMPORARY : "");
  // TypeScript prints `<a />.type`, and cannot read it.
  return base.kind === "Chain" || isJsx(base) ? ts.factory.createParenthesizedExpression(lowered) : lowered;
}

function lowerMember(lowerer: Lowerer, node: IR.Member): TS.Expression {
  const { factory } = ts;
  const [object, name] = [lowerBase(lowerer, node.object, node.isOptional), dottedName(node.key)];
  if (!mayStop(node))
    return name
      ? factory.createPropertyAccessExpression(object, name)
      : factory.createElementAccessExpression(object, lowerer.expression(node.key));
  const dot = node.isOptional ? factory.createToken(ts.SyntaxKind.QuestionDotToken) : undefined;
  return name
    ? factory.createPropertyAccessChain(object, dot, name)
    : factory.createElementAccessChain(object, dot, lowerer.expression(node.key));
}

/** In invoke(f) { f(); }, `invoke(owner.method)` must not call the method on its owner, nor `invoke(eval)` be direct. */
function lowerCallee(lowerer: Lowerer, callee: IR.Expression, hasReceiver: boolean | undefined): TS.Expression {
  const lowered = lowerBase(lowerer, callee);
  let inner = callee;
  while (inner.kind === "Chain") inner = inner.expression;
  // TypeScript writes a namespace's exported variable as `Layout.name`.
  const isSpecialName =
    inner.kind === "Identifier" && (inner.variable.name === "eval" || isNamespaceProperty(inner.variable));
  const wouldChange = isSpecialName
    ? !isCallee(inner.origin)
    : inner.kind === "Member" || ts.isElementAccessExpression(lowered);
  return wouldChange && !hasReceiver ? detached(lowered) : lowered;
}

function lowerCall(lowerer: Lowerer, node: IR.Call): TS.Expression {
  const { factory } = ts;
  const [callee, args] = [lowerCallee(lowerer, node.callee, node.hasReceiver), lowerElements(lowerer, node.args)];
  const dot = node.isOptional ? factory.createToken(ts.SyntaxKind.QuestionDotToken) : undefined;
  const call = mayStop(node)
    ? factory.createCallChain(callee, dot, undefined, args)
    : factory.createCallExpression(callee, undefined, args);
  const comment = node.isNeverInlined
    ? "@__NOINLINE__"
    : node.isDroppable
      ? " @__PURE__ "
      : lowerer.options.keepsMarkers && node.marker
        ? ` @inline ${node.marker} `
        : undefined;
  return comment ? ts.addSyntheticLeadingComment(call, ts.SyntaxKind.MultiLineCommentTrivia, comment, false) : call;
}
