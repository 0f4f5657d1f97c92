// JSX is compiled after us, so its slots are listed in the order in which the compiled call evaluates them.
import type TS from "typescript";
import type * as IR from "../ir/nodes";
import type { Module } from "../ir/variables";
import { ts, unwrap, walkSyntax } from "../typescript";
import { liftNamed } from "./expressions";
import type { Lifter } from "./lifter";

/** Parts of the compiler that its typings leave out. Both supported versions have them. */
interface Internals {
  getJSXImplicitImportBase(options: TS.CompilerOptions, file: TS.SourceFile): string | undefined;
}
interface CheckerInternals {
  getJsxNamespace(place: TS.Node): string;
}

export function liftJsx(lifter: Lifter, root: TS.Node): IR.Verbatim {
  const { module } = lifter;
  const lifted: IR.Verbatim = { kind: "Verbatim", form: "jsx", origin: root, slots: [], mentions: [] };
  const add = (origin: TS.Expression, role: IR.Slot["role"]): false => {
    const value = liftNamed(lifter, origin, nameGivenInJsx(origin, module));
    lifted.slots.push({ kind: "Slot", origin, role, value, isChild: ts.isJsxExpression(origin.parent) });
    return false;
  };
  walkSyntax(root, (node) => {
    if (node !== root && (ts.isJsxElement(node) || ts.isJsxSelfClosingElement(node) || ts.isJsxFragment(node)))
      return add(node, "value");
    if (ts.isJsxExpression(node) && node.expression)
      return add(node.expression, node.dotDotDotToken ? "spread" : "value");
    if (ts.isJsxSpreadAttribute(node)) return add(node.expression, "spread");
    if (ts.isJsxOpeningLikeElement(node) && isComponent(node.tagName)) {
      add(node.tagName, "tag");
      // A tag must stay a chain of names, so no getter in it is expanded.
      let { value } = lifted.slots[lifted.slots.length - 1];
      for (; value.kind === "Member"; value = value.object) value.isDecided = true;
      // `<tag />` would be an HTML element, so no other variable may take the place of `Tag`.
      if (value.kind === "Identifier") value.variable.isFixed = true;
    }
    return !ts.isTypeNode(node);
  });
  if (!isAutomatic(module)) lifted.mentions = mentionFactories(lifter, root);
  placeKey(lifted, module);
  lifted.hasUnknownOrder ||= lifted.slots.some(
    (slot) => spreadsAccessor(slot) || (mustStayLiteral(slot.origin, module) && !plainKeysOf(slot.origin)),
  );
  return lifted;
}

/** Whether TypeScript takes the spread of this for plain attributes. */
export function isDissolved(spread: TS.Node): spread is TS.ObjectLiteralExpression {
  return ts.isObjectLiteralExpression(spread) && !spread.properties.some(ts.isSpreadAssignment);
}

/** `<li {...{ a }} key="k" />` calls `jsx`, but with the literal saved in a variable it would call `createElement`. */
function mustStayLiteral(spread: TS.Node, module: Module): spread is TS.ObjectLiteralExpression {
  const { parent } = spread;
  if (!ts.isJsxSpreadAttribute(parent) || !isDissolved(spread)) return false;
  const isLaterKey = (attribute: TS.JsxAttributeLike): boolean => isKey(attribute) && attribute.pos > parent.pos;
  return (isAutomatic(module) || isCompiledByOthers(module)) && parent.parent.properties.some(isLaterKey);
}

/** Undefined unless a literal with the same keys could be written from a saved one. */
export function plainKeysOf({ properties }: TS.ObjectLiteralExpression): string[] | undefined {
  const keys = properties.map(({ name }) =>
    name && (ts.isIdentifier(name) || ts.isStringLiteral(name)) && name.text !== "__proto__" ? name.text : undefined,
  );
  return keys.every((key) => key !== undefined) ? [...new Set(keys)] : undefined;
}

function isCompiledByOthers({ options: { jsx } }: Module): boolean {
  return jsx === ts.JsxEmit.Preserve || jsx === ts.JsxEmit.ReactNative;
}

/** TypeScript dissolves `{...{ get x() {} }}` into the props, so the getter runs later, or never. */
function spreadsAccessor({ role, origin }: IR.Slot): boolean {
  return role === "spread" && ts.isObjectLiteralExpression(origin) && origin.properties.some(ts.isAccessor);
}

function isComponent(tag: TS.JsxTagNameExpression): tag is Exclude<TS.JsxTagNameExpression, TS.JsxNamespacedName> {
  return !ts.isJsxNamespacedName(tag) && !(ts.isIdentifier(tag) && /^[a-z]|-/.test(tag.text));
}

/** Whether the compiler imports a runtime by itself, as opposed to calling a factory that is in scope. */
function isAutomatic({ options, file }: Module): boolean {
  return !!(ts as unknown as Internals).getJSXImplicitImportBase(options, file);
}

/** `<b />` becomes `h("b")`, so it uses whatever `h` means there. */
function mentionFactories(lifter: Lifter, element: TS.Node): IR.Identifier[] {
  const checker = lifter.host.checker as unknown as CheckerInternals | undefined;
  if (!checker) return [];
  const places = ts.isJsxFragment(element) ? [element, element.openingFragment] : [element];
  return [...new Set(places.map((place) => checker.getJsxNamespace(place)))].map((name) => {
    const mention = lifter.useName(name, element);
    Object.assign(mention.variable, { isPinned: true, isFixed: true, isCaptured: true });
    return mention;
  });
}

function attributeHolding({ parent }: TS.Node): TS.JsxAttribute | undefined {
  const holder = ts.isJsxExpression(parent) ? parent.parent : parent;
  return ts.isJsxAttribute(holder) ? holder : undefined;
}

function isKey(attribute: TS.JsxAttributeLike | undefined): attribute is TS.JsxAttribute {
  return attribute?.name?.getText() === "key";
}

function spreadsBefore(key: TS.JsxAttribute): TS.JsxSpreadAttribute[] {
  return key.parent.properties.filter(ts.isJsxSpreadAttribute).filter(({ pos }) => pos < key.pos);
}

/** The automatic runtime takes `key` last, as in `jsx("li", { id, children }, key)`, unless a spread comes before it. */
function placeKey(element: IR.Verbatim, module: Module): void {
  const { slots } = element;
  const index = slots.findIndex(({ origin }) => isKey(attributeHolding(origin)));
  if (index < 0 || index === slots.length - 1) return;
  const { origin, value } = slots[index];
  const spreads = spreadsBefore(attributeHolding(origin) as TS.JsxAttribute);
  if (spreads.some(({ expression }) => !ts.isObjectLiteralExpression(unwrap(expression)))) return;

  // A spread of a literal counts or not by its spelling, and another compiler's runtime is not known.
  if (isAutomatic(module) && spreads.length === 0) slots.push(...slots.splice(index, 1));
  else if (isAutomatic(module) || isCompiledByOthers(module)) element.hasUnknownOrder = !isConstant(value);
}

function isConstant(node: IR.Expression): boolean {
  return node.kind === "Literal" || (node.kind === "Identifier" && node.variable.kind === "const");
}

/** The name that an anonymous function takes from standing at `value`, once that is a property of the props. */
export function nameGivenInJsx(value: TS.Node, module: Module): string {
  const attribute = attributeHolding(value);
  const element = attribute ? undefined : value.parent.parent;
  const attributes = attribute?.parent ?? (element && ts.isJsxElement(element) && element.openingElement.attributes);
  const key = attributes ? attributes.properties.find(isKey) : undefined;
  const callsRuntime = isAutomatic(module) && !(key && spreadsBefore(key).length > 0);
  if (attribute) return attribute === key && callsRuntime ? "" : attribute.name.getText();
  if (!callsRuntime || !element || !ts.isJsxExpression(value.parent)) return "";
  const { children } = element as TS.JsxElement | TS.JsxFragment;
  const isBlank = (child: TS.JsxChild): boolean =>
    ts.isJsxText(child) ? child.containsOnlyTriviaWhiteSpaces : ts.isJsxExpression(child) && !child.expression;
  return children.filter((child) => !isBlank(child)).length === 1 ? "children" : "";
}
