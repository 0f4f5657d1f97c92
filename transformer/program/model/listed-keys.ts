// Tells `checks[key](value)` for a key of `checks` itself from a call under any key, which may run a built-in method:
//
//   Object.keys(checks).every((key) => checks[key](value[key]));
//   for (const key of Object.keys(checks)) checks[key](value[key]);
//   for (const key in checks) checks[key](value[key]);
import type TS from "typescript";
import type * as IR from "../../ir/nodes";
import type { Variable } from "../../ir/variables";
import { cached } from "../../memo";
import { ts } from "../../typescript";

export function hasListedKey({ object, key }: IR.Member): boolean {
  if (object.kind !== "Identifier" || key.kind !== "Identifier" || !object.origin) return false;
  if (!isUnchanging(object.variable) || !isUnchanging(key.variable)) return false;
  const listed = objectListedFor(key.variable.declaration);
  if (!listed || !ts.isIdentifier(listed) || listed.text !== object.variable.name) return false;
  // The name means the same in both places if it is declared outside the loop or the call.
  const walk = ts.findAncestor(listed, (node) => isInside(object.origin, node));
  return !!walk && !isInside(object.variable.declaration, walk) && !shadowsObject(walk);
}

function isUnchanging({ assignment, kind, declaration }: Variable): boolean {
  return !assignment && !!declaration && (kind === "const" || kind === "parameter");
}

function isInside(node: TS.Node | undefined, around: TS.Node): boolean {
  return !!ts.findAncestor(node, (each) => each === around);
}

function objectListedFor(declaration: TS.Node | undefined): TS.Node | undefined {
  if (!declaration || !(ts.isParameter(declaration) || ts.isVariableDeclaration(declaration))) return undefined;
  const { parent } = declaration;
  const around = parent.parent;
  if (ts.isVariableDeclarationList(parent) && ts.isForInStatement(around)) return around.expression;
  if (ts.isVariableDeclarationList(parent)) return ts.isForOfStatement(around) ? keysOf(around.expression) : undefined;
  const isFirst =
    ts.isArrowFunction(parent) && parent.parameters[0] === declaration && !parent.parameters[0].dotDotDotToken;
  if (!isFirst || parent.parameters.length > 2 || !ts.isCallExpression(around) || around.arguments[0] !== parent)
    return undefined;
  const method = around.expression;
  const walks =
    ts.isPropertyAccessExpression(method) && /^(every|some|forEach|map|filter|find)$/.test(method.name.text);
  return walks ? keysOf(method.expression) : undefined;
}

function keysOf(list: TS.Node): TS.Node | undefined {
  if (!ts.isCallExpression(list) || !ts.isPropertyAccessExpression(list.expression)) return undefined;
  const { expression, name } = list.expression;
  return ts.isIdentifier(expression) && expression.text === "Object" && name.text === "keys"
    ? list.arguments[0]
    : undefined;
}

const shadowing = new WeakMap<TS.SourceFile, boolean>();

/** Whether the file has an `Object` of its own. */
function shadowsObject(place: TS.Node): boolean {
  const declares = (node: TS.Node): boolean =>
    ts.isIdentifier(node)
      ? node.text === "Object" &&
        (node.parent as TS.NamedDeclaration).name === node &&
        !ts.isPropertyAccessExpression(node.parent)
      : !!ts.forEachChild(node, declares);
  const file = place.getSourceFile();
  return cached(shadowing, file, () => declares(file));
}
