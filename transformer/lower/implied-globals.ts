// For older targets TypeScript rewrites syntax after us, with globals that the code never names: `a ** b` becomes
// `Math.pow(a, b)`. Copied into a file that has its own `Math`, that would call the wrong one.
import type TS from "typescript";
import { assign, call, member, reference } from "../ir/build";
import type * as IR from "../ir/nodes";
import { mapChildren } from "../ir/traverse";
import { globalVariable, type Module } from "../ir/variables";
import { ts } from "../typescript";

const NONE: string[] = [];

/** The globals in the code that takes the place of `node`. */
export function globalsInPlaceOf(node: IR.Node, { target }: Module): string[] {
  const { ES2015, ES2016, ES2018 } = ts.ScriptTarget;
  if (target >= ES2018) return NONE;
  if (isPower(node)) return target < ES2016 ? ["Math"] : NONE;
  // TypeScript takes `{ x: ({ ...rest } = from) }` for a literal with a spread.
  if (hasObjectSpread(node) || hasObjectRest(node)) return target >= ES2015 ? ["Object"] : NONE;
  const isAccessor = node.kind === "Function" && (node.form === "get" || node.form === "set");
  return isAccessor && target < ES2015 ? ["Object"] : NONE;
}

/** The globals in the helpers, such as `__rest`, that TypeScript puts at the top of the file for the sake of `node`. */
export function globalsInHelpersFor(node: IR.Node, { target, options }: Module): string[] {
  const { ES2015, ES2017, ES2018, ESNext } = ts.ScriptTarget;
  if (options.importHelpers) return NONE;
  const before = (edition: TS.ScriptTarget, names: string): string[] => (target < edition ? names.split(" ") : NONE);
  if ("keyword" in node && node.keyword?.endsWith("using"))
    return before(ESNext, "Error Object Promise SuppressedError Symbol TypeError");
  if (hasObjectSpread(node)) return before(ES2015, "Object");
  switch (node.kind) {
    case "Function":
      if (node.isAsync && node.isGenerator) return before(ES2018, `AsyncIterator Promise ${ITERATION}`);
      if (!node.isAsync && !node.isGenerator) return NONE;
      return [...(node.isAsync ? before(ES2017, "Promise") : NONE), ...before(ES2015, ITERATION)];
    case "ObjectPattern":
      return hasObjectRest(node) ? before(ES2018, "Object") : NONE;
    case "Verbatim":
      return node.slots.some(({ role }) => node.form === "class" && role === "value")
        ? before(ES2015, "Array Object String TypeError")
        : NONE;
    case "Template":
      return node.tag ? before(ES2015, "Object") : NONE;
    default:
      if (node.kind === "ForEach" && node.form === "await of") return before(ES2018, `Promise ${ITERATION}`);
      return iterates(node) ? before(ES2015, options.downlevelIteration ? `Array ${ITERATION}` : "Array") : NONE;
  }
}

const ITERATION = "Iterator Object Symbol TypeError";

export function iterates(node: IR.Node): boolean {
  if (node.kind === "Array") return node.elements.some(isSpread);
  if (node.kind === "Call" || node.kind === "New") return node.args.some(isSpread);
  return node.kind === "ArrayPattern" || (node.kind === "ForEach" && node.form === "of");
}

function isSpread({ kind }: IR.Node): boolean {
  return kind === "Spread";
}

function isPower(node: IR.Node): boolean {
  return (node.kind === "Binary" || node.kind === "Assign") && node.operator.startsWith("**");
}

function hasObjectRest(node: IR.Node): boolean {
  return node.kind === "ObjectPattern" && node.properties.at(-1)?.kind === "Rest";
}

function hasObjectSpread(node: IR.Node): boolean {
  if (node.kind === "Verbatim") return node.slots.some(({ role, isChild }) => role === "spread" && !isChild);
  return node.kind === "Object" && node.properties.some(isSpread);
}

/** Whether we can write the call that TypeScript would, with a name for the global that nothing hides. */
export function canSpellOut(node: IR.Node): boolean {
  return node.kind === "Binary" || node.kind === "Object" || (node.kind === "Assign" && node.target.kind !== "Member");
}

/** Whether the file declares `name` in a way that renaming cannot undo. A script's top level is the global itself. */
export function isPinnedAtTop(name: string, module: Module): boolean {
  return !module.isScript && !!module.topLevel.get(name)?.isPinned;
}

export function isPinnedAnywhere(name: string, module: Module): boolean {
  return isPinnedAtTop(name, module) || !!module.pinnedLocals.get(name);
}

/** A name of an inner scope that hides the global is renamed or routed around, but one of the top level cannot be. */
export function reachGlobal(name: string, module: Module): IR.Expression {
  return isPinnedAtTop(name, module)
    ? member(reference(globalVariable("globalThis")), name)
    : reference(globalVariable(name));
}

/** Writes out each copied `**` and object spread whose global the file may hide. */
export function spellOutHiddenGlobals(root: IR.Node, module: Module): void {
  if (!isPinnedAnywhere("Math", module) && !isPinnedAnywhere("Object", module)) return;
  const invoke = (name: string, method: string, args: IR.Expression[]): IR.Call =>
    call(member(reachGlobal(name, module), method), args, true);
  const visit = (node: IR.Node): IR.Node => {
    mapChildren(node, visit);
    if (
      node.twin ||
      !canSpellOut(node) ||
      !globalsInPlaceOf(node, module).some((name) => isPinnedAnywhere(name, module))
    )
      return node;
    if (node.kind === "Binary") return invoke("Math", "pow", [node.left, node.right]);
    if (node.kind === "Assign")
      return assign(node.target, invoke("Math", "pow", [{ ...(node.target as IR.Identifier) }, node.value]));
    return partsOf(node as IR.ObjectLiteral).reduce((whole, part) => invoke("Object", "assign", [whole, part]));
  };
  visit(root);
}

/** `{ a, ...b, c }` as `{ a }`, `b` and `{ c }`. The first is always a new object. */
function partsOf({ properties }: IR.ObjectLiteral): IR.Expression[] {
  let run: IR.ObjectLiteral | undefined = { kind: "Object", properties: [] };
  const parts: IR.Expression[] = [run];
  for (const property of properties) {
    if (property.kind === "Spread") {
      parts.push(property.value);
      run = undefined;
      continue;
    }
    if (!run) parts.push((run = { kind: "Object", properties: [] }));
    run.properties.push(property);
  }
  return parts;
}
