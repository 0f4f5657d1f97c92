// The arrays and typed arrays that a function makes for itself, and how long they are.
import { literal } from "../ir/build";
import type * as IR from "../ir/nodes";
import { isTargetOf, usesAsReference } from "../ir/timing";
import { pathTo, staticKey } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { hidesArrayFromCallback, isMethodName } from "./array-methods";
import { builtinName } from "./builtins";
import { declaredName, definitionOf } from "./definitions";
import type { Facts } from "./facts";
import { constantOf } from "./tables";
import { TYPE } from "./types";
import { reach, type Reference } from "./usage";

export interface ArrayCreation {
  /** `"Array"`, or the name of a typed array of numbers. */
  type: string;
  length: number;
  /** One for each element. Without them, each starts as `filler`. */
  values?: IR.Expression[];
  filler: IR.Literal;
}

export function isTypedArrayName(name: string | undefined): name is string {
  return !!name && /^(Int|Uint|Float)\d+(Clamped)?Array$/.test(name);
}

/** Understands `[a, b]`, `new T(4)`, `new T(4).fill(1)`, `new T([a, b])`, `T.of(a, b)` and `T.from([a, b])`. */
export function arrayCreationOf(
  node: IR.Node,
  evaluate: (node: IR.Node) => IR.Literal | undefined,
): ArrayCreation | undefined {
  const listing = (type: string, items: IR.ArrayLiteral["elements"]): ArrayCreation | undefined =>
    items.some(({ kind }) => kind === "Spread" || kind === "Hole")
      ? undefined
      : { type, length: items.length, values: items as IR.Expression[], filler: literal(undefined) };
  if (node.kind === "Array") return listing("Array", node.elements);
  if (node.kind !== "New" && node.kind !== "Call") return undefined;
  const { callee, args } = node;
  const only = args.length === 1 ? args[0] : undefined;
  if (node.kind === "New") {
    const type = builtinName(callee);
    if (!only || (type !== "Array" && !isTypedArrayName(type))) return undefined;
    if (only.kind === "Array") return type === "Array" ? undefined : listing(type, only.elements);
    const length = evaluate(only)?.value;
    const isLength = typeof length === "number" && length === length >>> 0;
    return isLength ? { type, length: length >>> 0, filler: literal(type === "Array" ? undefined : 0) } : undefined;
  }
  if (callee.kind !== "Member" || !node.hasReceiver) return undefined;
  const [type, method] = [builtinName(callee.object), staticKey(callee.key)];
  if (isTypedArrayName(type) && method === "of") return listing(type, args);
  if (isTypedArrayName(type) && method === "from" && only?.kind === "Array") return listing(type, only.elements);
  const filled = method === "fill" && callee.object.kind === "New" && arrayCreationOf(callee.object, evaluate);
  const filler = filled && !filled.values && only && evaluate(only);
  return filler && typeof filler.value === "number" ? { ...filled, filler } : undefined;
}

export function localCreationOf(node: IR.Node, facts: Facts): ArrayCreation | undefined {
  const creation = arrayCreationOf(node, (part) => constantOf(part, facts));
  return creation && !facts.survey.replacedBuiltins.has(creation.type) ? creation : undefined;
}

/** The array that a local constant holds, with every read of it under any name. */
export function localArrayOf(
  node: IR.Node,
  facts: Facts,
): (ArrayCreation & { reads: Reference[]; declaredAt: number }) | undefined {
  let [name, value] = [node, definitionOf(node, facts)];
  while (value.kind === "Identifier" && value !== name && !value.isEarly)
    [name, value] = [value, definitionOf(value, facts)];
  const creation = name.kind === "Identifier" && !name.isEarly && localCreationOf(value, facts);
  const usage = creation && facts.local((name as IR.Identifier).variable);
  if (!usage || (name as IR.Identifier).variable.isPinned) return undefined;

  const reads: Reference[] = [];
  const waiting = [...usage.reads];
  for (const read of waiting) {
    const alias = read.parent.kind === "Declare" && declaredName(read.parent)?.variable;
    const aliasUsage = alias && !alias.isPinned && facts.local(alias);
    if (aliasUsage && aliasUsage.writes.length === 0) waiting.push(...aliasUsage.reads);
    else reads.push(read);
  }
  return { ...creation, reads, declaredAt: usage.declaredAt };
}

/** The length of the local array that `node` names, if nothing can change it until `loop`, which holds `node`, has ended. */
export function lengthDuring(loop: IR.Node, node: IR.Node, facts: Facts): number | undefined {
  const array = localArrayOf(node, facts);
  const here = array?.reads.find((read) => read.node === node);
  if (!array || !here) return undefined;
  const isLater = (read: Reference): boolean =>
    !read.isNested && read.at > reach(here, array.declaredAt) && !pathTo(read.node, facts).includes(loop);
  return array.reads.every((read) => keepsLength(read, array, facts) || isLater(read)) ? array.length : undefined;
}

/** The local constants that hold a plain array which never changes, and the reads by which a method walks it. */
export function walkedArraysOf(facts: Facts): Map<Variable, { values: IR.Expression[]; reads: Reference[] }> {
  const arrays: ReturnType<typeof walkedArraysOf> = new Map();
  for (const [variable, { declaration, reads }] of facts.survey.usages) {
    if (declaration?.kind !== "Declare" || !["Array", "Identifier"].includes(declaration.value?.kind ?? "")) continue;
    const walks = reads.filter(({ parent }) => parent.kind === "Member" && isMethodName(staticKey(parent.key)));
    const array = walks.length > 0 && !facts.isMutable(variable) ? localArrayOf(walks[0].node, facts) : undefined;
    if (array?.type !== "Array" || !array.values) continue;
    const onlyReads = (read: Reference): boolean =>
      keepsLength(read, array, facts) && !isTargetOf(facts.parentOf(read.parent), read.parent);
    if (array.reads.every(onlyReads)) arrays.set(variable, { values: array.values, reads: walks });
  }
  return arrays;
}

function keepsLength({ node, parent }: Reference, { type, length }: ArrayCreation, facts: Facts): boolean {
  if (parent.kind === "ForEach" || parent.kind === "Spread") return true;
  if (parent.kind === "Declare") return parent.target.kind === "ArrayPattern";
  if (parent.kind !== "Member" || parent.object !== node) return false;
  const user = facts.parentOf(parent);
  if (type === "Array" && usesAsReference(user, parent))
    return hidesArrayFromCallback(user, (callback) => definitionOf(callback, facts));
  // `list.push(1)`, and `(list?.push)(1)`.
  if (usesAsReference(user, parent) || user.kind === "Chain") return false;
  const isWrite = isTargetOf(user, parent);
  // Whoever has a typed array's `buffer` can detach it.
  if (type !== "Array")
    return facts.types.of(parent.key) === TYPE.number || (!isWrite && staticKey(parent.key) === "length");
  if (!isWrite) return true;
  const index = constantOf(parent.key, facts)?.value;
  return typeof index === "number" ? index < length : isBelow(parent.key, node, length, facts);
}

/** Whether `key` is the counter in the body of `for (let i = 0; i < list.length; i++)`, or of a loop that ends sooner. */
function isBelow(key: IR.Node, list: IR.Identifier, length: number, facts: Facts): boolean {
  const usage = key.kind === "Identifier" ? facts.local(key.variable) : undefined;
  const loop = usage?.declaration && facts.parentOf(usage.declaration);
  if (!usage || usage.isCaptured || loop?.kind !== "Loop" || facts.types.of(key) !== TYPE.number) return false;
  const { test, update, body } = loop;
  if (test?.kind !== "Binary" || test.operator !== "<" || usage.writes.some(({ parent }) => parent !== update))
    return false;
  const isName = (node: IR.Node, { variable }: IR.Identifier): boolean =>
    node.kind === "Identifier" && node.variable === variable;
  const { left, right } = test;
  const isOwnLength = right.kind === "Member" && isName(right.object, list) && staticKey(right.key) === "length";
  const bound = isOwnLength ? length : constantOf(right, facts)?.value;
  return (
    isName(left, key as IR.Identifier) &&
    typeof bound === "number" &&
    bound <= length &&
    pathTo(key, facts).some((node) => body.includes(node as IR.Statement))
  );
}
