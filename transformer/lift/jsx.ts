// JSX that TypeScript compiles has its slots in the order in which the compiled call evaluates them. Another compiler
// may evaluate one later or many times, so there each operand is a function of its own, and nothing crosses the braces.
import type TS from "typescript";
import type * as IR from "../ir/nodes";
import type { Module } from "../ir/variables";
import { ASSIGNING_ATTRIBUTE, DIRECTIVE_NAMESPACE, JSX } from "../later-tools/table";
import { isAccess } from "../markers/shapes";
import { cached } from "../memo";
import { ts, unwrap, walkSyntax } from "../typescript";
import { liftNamed } from "./expressions";
import { leavesItsPlace, liftApart, partsOfShape } from "./foreign";
import type { Lifter } from "./lifter";
import { pinNames } from "./verbatim";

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
  // With an `await` in it, it cannot be compiled to run later.
  const { owner } = lifter.scope;
  const isLazy = module.leavesJsx && !((!owner || owner.isAsync || owner.isGenerator) && leavesItsPlace(root));
  const add = (origin: TS.Expression, role: IR.Slot["role"]): false => {
    if (isLazy && role !== "tag" && !isElement(origin)) return addOperands(lifter, origin, lifted);
    const value = liftNamed(lifter, origin, nameGivenInJsx(origin, module));
    lifted.slots.push({ kind: "Slot", origin, role, value, isChild: ts.isJsxExpression(origin.parent) });
    return false;
  };
  walkSyntax(root, (node) => {
    if (node !== root && isElement(node)) return add(node, "value");
    if (isLazy && ts.isJsxAttribute(node)) lifted.mentions.push(...impliedBy(lifter, node));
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
    } else if (module.leavesJsx && ts.isJsxOpeningLikeElement(node) && ts.isIdentifier(node.tagName)) {
      // For CommonJS, TypeScript turns `<link />` into `<router_1.link />` if an import has that name.
      if (lifter.lookUp(node.tagName.text)?.kind === "import") lifted.mentions.push(...pinNames(lifter, node.tagName));
    }
    return !ts.isTypeNode(node);
  });
  lifter.rules.noteRendering(owner, !module.leavesJsx);
  if (!isAutomatic(module)) lifted.mentions.push(...mentionFactories(lifter, root));
  if (isLazy) return { ...lifted, isLeftToOthers: true };
  placeKey(lifted, module);
  lifted.hasUnknownOrder ||= lifted.slots.some(
    (slot) => spreadsAccessor(slot) || (mustStayLiteral(slot.origin, module) && !plainKeysOf(slot.origin)),
  );
  return lifted;
}

function isElement(node: TS.Node): node is TS.JsxElement | TS.JsxSelfClosingElement | TS.JsxFragment {
  return ts.isJsxElement(node) || ts.isJsxSelfClosingElement(node) || ts.isJsxFragment(node);
}

/** The operators stay as they are: Solid makes `<Page />` in `isOpen() && <Page />` again only if the test changes. */
function addOperands(lifter: Lifter, written: TS.Expression, element: IR.Verbatim): false {
  for (const pending = [written]; pending.length > 0;) {
    const node = unwrap(pending.pop() as TS.Expression);
    const parts = ts.isConditionalExpression(node)
      ? [node.condition, node.whenTrue, node.whenFalse]
      : ts.isBinaryExpression(node) && BRANCHING.has(ts.tokenToString(node.operatorToken.kind))
        ? [node.left, node.right]
        : partsOfShape(node);
    if (parts) pending.push(...parts.toReversed());
    else {
      const slot = liftApart(lifter, node);
      lifter.rules.give(slot.value as IR.FunctionNode, JSX);
      element.slots.push(slot);
    }
  }
  return false;
}

const BRANCHING = new Set<string | undefined>(["&&", "||", "??"]);

/** The variables that an attribute may assign to or call, which nothing in TypeScript shows. */
function impliedBy(lifter: Lifter, { name, initializer }: TS.JsxAttribute): IR.Identifier[] {
  if (ts.isJsxNamespacedName(name) && name.namespace.text === DIRECTIVE_NAMESPACE) {
    const kind = lifter.lookUp(name.name.text)?.kind;
    return kind && kind !== "import" ? pinNames(lifter, name.name) : [];
  }
  const value =
    initializer && ts.isJsxExpression(initializer) && initializer.expression && unwrap(initializer.expression);
  if (!value || !ASSIGNING_ATTRIBUTE.test(name.getText())) return [];
  // Vue also takes `v-model={[text, ["trim"]]}`.
  const target = ts.isArrayLiteralExpression(value) ? value.elements[0] && unwrap(value.elements[0]) : value;
  return target && (ts.isIdentifier(target) || isAccess(target))
    ? pinNames(lifter, target, ts.isIdentifier(target))
    : [];
}

/** Whether TypeScript takes the spread of this for plain attributes. */
export function isDissolved(spread: TS.Node): spread is TS.ObjectLiteralExpression {
  return ts.isObjectLiteralExpression(spread) && !spread.properties.some(ts.isSpreadAssignment);
}

/**
 * `<li {...{ a }} key="k" />` calls `jsx`, but with the literal saved in a variable it would call `createElement`. And for
 * an older target it would then call `Object.assign`, which a `function Object() {}` in the file may hide.
 */
function mustStayLiteral(spread: TS.Node, module: Module): spread is TS.ObjectLiteralExpression {
  const { parent } = spread;
  if (!ts.isJsxSpreadAttribute(parent) || !isDissolved(spread)) return false;
  if (module.target < ts.ScriptTarget.ES2018 && declaresObject(module.file)) return true;
  const isLaterKey = (attribute: TS.JsxAttributeLike): boolean => isKey(attribute) && attribute.pos > parent.pos;
  return (isAutomatic(module) || module.leavesJsx) && parent.parent.properties.some(isLaterKey);
}

const objectDeclarers = new WeakMap<TS.SourceFile, boolean>();

function declaresObject(file: TS.SourceFile): boolean {
  return cached(objectDeclarers, file, () => {
    let declares = false;
    walkSyntax(file, (node) => {
      const isName =
        ts.isIdentifier(node) && node.text === "Object" && (node.parent as TS.NamedDeclaration).name === node;
      declares ||= isName && !ts.isPropertyAccessExpression(node.parent);
    });
    return declares;
  });
}

/** Undefined unless a literal with the same keys could be written from a saved one. */
export function plainKeysOf({ properties }: TS.ObjectLiteralExpression): string[] | undefined {
  const keys = properties.map(({ name }) =>
    name && (ts.isIdentifier(name) || ts.isStringLiteral(name)) && name.text !== "__proto__" ? name.text : undefined,
  );
  return keys.every((key) => key !== undefined) ? [...new Set(keys)] : undefined;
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
  else if (isAutomatic(module) || module.leavesJsx) element.hasUnknownOrder = !isConstant(value);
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
