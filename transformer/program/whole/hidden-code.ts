// The code that runs with no call in sight: getters and setters, and `Symbol.toPrimitive`.
// It is found in the program's syntax, since any of it may belong to an object that the model does not track.
import type TS from "typescript";
import { SVELTE_RUNE } from "../../later-tools/table";
import { isAccess } from "../../markers/shapes";
import { cached } from "../../memo";
import { isCallee, ts, unwrap, walkSyntax } from "../../typescript";

export interface Hidden {
  /** A function, or else whatever stands where one was expected. */
  code: TS.Node;
  form: "get" | "set" | "method";
}

export interface HiddenCode {
  /** By key, as it is written. A well-known symbol is `Symbol.name`. */
  byKey: Map<string, Hidden[]>;
  /** The accessors whose keys are computed. */
  unnamed: Hidden[];
  /** The first syntax that may lead to other such code than that. */
  unknownAt?: TS.Node;
}

export const TO_PRIMITIVE = "Symbol.toPrimitive";

/** How many arguments come ahead of the descriptors. */
const DEFINING = new Map([
  ["defineProperty", 2],
  ["defineProperties", 1],
  ["create", 1],
]);
const UNFOLLOWED = new Set([
  ...["defineProperty", "defineProperties", "__defineGetter__", "__defineSetter__", "toPrimitive"],
  // A store to an element's `dataset` calls `attributeChangedCallback`.
  "customElements",
  // A `toString` may call `map`, which constructs the species of its array.
  "species",
  // `while (flags[0] === 0) {}` waits for another thread.
  ...["SharedArrayBuffer", "Atomics"],
]);

function spelled(name: TS.Node): string | undefined {
  if (ts.isComputedPropertyName(name)) return valueOf(name.expression);
  return ts.isMemberName(name) ? name.text : valueOf(name as TS.Expression);
}

function valueOf(written: TS.Expression): string | undefined {
  const key = unwrap(written);
  if (ts.isStringLiteralLike(key) || ts.isNumericLiteral(key)) return key.text;
  const isSymbol = ts.isPropertyAccessExpression(key) && key.expression.getText() === "Symbol";
  return isSymbol ? `Symbol.${key.name.text}` : undefined;
}

export function hiddenCodeIn(files: TS.SourceFile[]): HiddenCode {
  const found: HiddenCode = { byKey: new Map(), unnamed: [] };
  const giveUp = (place: TS.Node): void => void (found.unknownAt ??= place);
  const add = (key: string | undefined, code: TS.Node, form: Hidden["form"]): void =>
    void (key === undefined ? found.unnamed : cached(found.byKey, key, () => [])).push({ code, form });
  /** `maker.create(a, b)`, which defines properties only if `maker` is `Object` under another name. */
  let createdAt: TS.Node | undefined;
  let isObjectHandedOn = false;

  const forEachProperty = (written: TS.Expression, visit: (key: string, value: TS.Node) => void): void => {
    const literal = unwrap(written);
    if (!ts.isObjectLiteralExpression(literal)) return giveUp(literal);
    for (const part of literal.properties) {
      const key = part.name && spelled(part.name);
      if (key === undefined || key === "__proto__") giveUp(part);
      else visit(key, ts.isPropertyAssignment(part) ? unwrap(part.initializer) : part);
    }
  };
  const describe = (key: string | undefined, descriptor: TS.Node): void =>
    forEachProperty(descriptor as TS.Expression, (part, value) => {
      if (part === "get" || part === "set") add(key, value, part);
    });

  /** `name` stands for one of the functions that take descriptors. */
  const noteDefiner = (name: TS.Identifier, place: number): void => {
    const named = ts.isPropertyAccessExpression(name.parent) && name.parent.name === name ? name.parent : name;
    const { parent } = named;
    if (name.text === "create" && !/\b(Object|constructor)\s*\??\.\s*create$/.test(named.getText()))
      return void (createdAt ??= name);
    if (!ts.isCallExpression(parent) || parent.expression !== named) return giveUp(name);
    const descriptors = parent.arguments.at(place);
    if (parent.arguments.some(ts.isSpreadElement)) giveUp(parent);
    else if (descriptors && place === 2) describe(valueOf(parent.arguments[1]), descriptors);
    else if (descriptors) forEachProperty(descriptors, describe);
  };

  const visit = (node: TS.Node): void => {
    if (ts.isIdentifier(node)) {
      const place = DEFINING.get(node.text);
      if (place !== undefined) noteDefiner(node, place);
      else if (node.text === "Object" && ts.isElementAccessExpression(node.parent)) giveUp(node);
      else if (node.text === "Object") isObjectHandedOn ||= !isOnlyLookedAt(node);
      else if (node.text === "toPrimitive" && ts.isComputedPropertyName(node.parent.parent))
        add(TO_PRIMITIVE, node.parent.parent.parent, "method");
      else if (SVELTE_RUNE.test(node.text) || UNFOLLOWED.has(node.text)) giveUp(node);
    } else if (ts.isStringLiteralLike(node)) {
      if (UNFOLLOWED.has(node.text) || (node.text === "create" && isAccess(node.parent))) giveUp(node);
    } else if (ts.isDecorator(node) || ts.isJsxOpeningLikeElement(node) || ts.isJsxFragment(node)) giveUp(node);
    else if (ts.isAccessor(node)) add(spelled(node.name), node, ts.isGetAccessor(node) ? "get" : "set");
    else if (ts.isAutoAccessorPropertyDeclaration(node)) add(spelled(node.name), node, "get");
    else if (ts.isHeritageClause(node) && /\bArray\b/.test(node.getText())) giveUp(node);
  };
  for (const file of files) walkSyntax(file, visit);
  if (createdAt && isObjectHandedOn) giveUp(createdAt);
  return found;
}

/** Whether no other name gets its value. */
function isOnlyLookedAt(node: TS.Node): boolean {
  const { parent } = node;
  if (ts.isBinaryExpression(parent)) return /^([=!]==?|instanceof)$/.test(parent.operatorToken.getText());
  const isBase = (isAccess(parent) || ts.isNewExpression(parent)) && parent.expression === node;
  return isBase || isCallee(node) || ts.isTypeOfExpression(parent) || ts.isTypeReferenceNode(parent);
}
