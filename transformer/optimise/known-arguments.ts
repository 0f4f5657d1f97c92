// Which arguments of a call are constants, tables or known functions, and so could be built into a copy of the callee.
import { computeConstant } from "../analysis/constants";
import type { Entry, Surroundings } from "../analysis/surroundings";
import { isTable } from "../analysis/tables";
import { summaryOf } from "../inline/summary";
import type { World } from "../inline/world";
import { literal } from "../ir/build";
import type * as IR from "../ir/nodes";
import { find, rootObjectOf, staticKey, walk } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { asksToUnroll } from "../simplify/unroll-loops";
import type { Locals } from "./locals";
import { writable } from "./surroundings";

export type KnownValue =
  | { kind: "constant"; value: IR.Literal }
  /** A constant table, or a literal of constants, for the sake of a loop to unroll. `path` tells it from any other. */
  | { kind: "table"; value: IR.Expression; path: unknown[] }
  /** A function of some module's top level, which `value` names from anywhere in the file. */
  | { kind: "named"; value: IR.Expression; body: IR.FunctionNode }
  /** A function that exists only where the call stands. */
  | { kind: "local"; value: IR.Expression; body: IR.FunctionNode };

export type KnownArgument = KnownValue & { index: number; parameter: Variable };

export interface Knowledge {
  world: World;
  locals: Locals;
  surroundings: Surroundings;
}

const DEEPEST_CONSTANT = 20;

/** In a recursion nothing is computed, or `power(x, n - 1)` would ask for a copy at every level. */
export function knownArguments(
  { args }: IR.Call,
  body: IR.FunctionNode,
  knowledge: Knowledge,
  isRecursive: boolean,
): KnownArgument[] {
  const known: KnownArgument[] = [];
  const varying = varyingParameters(body, knowledge.world);
  for (const [index, pattern] of body.parameters.entries()) {
    const argument = args.at(index) ?? literal(undefined);
    if (argument.kind === "Spread") break;
    const parameter = nameOf(pattern);
    if (!parameter || !canBeBound(parameter, body)) continue;
    let value = valueOf(argument, knowledge, !isRecursive) ?? tableGivenBy(argument, knowledge);
    if (value?.kind === "table" && !reachesLoopToUnroll(body, knowledge.world)) continue;
    if (value?.kind === "constant" && value.value.value === undefined) {
      const fallback = pattern.kind === "Default" && writable(knowledge.world.evaluate(pattern.value), knowledge.world);
      if (fallback) value = { kind: "constant", value: fallback };
      else if (pattern.kind === "Default" || index >= args.length) continue;
    }
    if (value && ("body" in value || !varying.has(parameter))) known.push({ ...value, index, parameter });
  }
  return known;
}

export function isSameValue(first: KnownValue, second: KnownValue): boolean {
  const [one, other] = [first, second].map((each) =>
    each.kind === "table" ? each.path : [each.kind === "constant" ? each.value.value : each.body],
  );
  return one.length === other.length && one.every((part, index) => Object.is(part, other[index]));
}

function nameOf(pattern: IR.Pattern): Variable | undefined {
  const target = pattern.kind === "Default" ? pattern.target : pattern;
  return target.kind === "Identifier" ? target.variable : undefined;
}

function canBeBound(parameter: Variable, { parameters, body }: IR.FunctionNode): boolean {
  const mentions = (root: IR.Node): boolean =>
    !!find(root, (node) => node.kind === "Identifier" && node.variable === parameter, true);
  // In `(size, end = size - 1)` the default cannot see a constant of the body.
  const isInDefault = parameters.some((other) => nameOf(other) !== parameter && mentions(other));
  return !parameter.isMutable && !parameter.isPinned && !parameter.isFixed && !isInDefault && body.some(mentions);
}

/** The parameters that the function's calls of itself give a computed value, such as the bounds of a quicksort. */
function varyingParameters(body: IR.FunctionNode, world: World): Set<Variable | undefined> {
  const names = body.parameters.map(nameOf);
  const calls: IR.Call[] = [];
  walk(body, (node) => {
    if (node.kind === "Call" && world.calleeOf(node.callee, false)?.body === body) calls.push(node);
  });
  const varying = new Set<Variable | undefined>();
  const isSteady = (argument: IR.Node | undefined): boolean =>
    !argument ||
    !!world.evaluate(argument) ||
    (argument.kind === "Identifier" && names.includes(argument.variable) && !varying.has(argument.variable));
  for (let size = -1; size < varying.size;) {
    size = varying.size;
    names.forEach((name, index) => calls.every(({ args }) => isSteady(args[index])) || varying.add(name));
  }
  return varying;
}

function reachesLoopToUnroll(start: IR.FunctionNode, world: World): boolean {
  const bodies = new Set([start]);
  for (const body of bodies) {
    if (find(body, asksToUnroll, true)) return true;
    for (const { callee } of summaryOf(body, false).calls) bodies.add(world.calleeOf(callee, false)?.body ?? start);
  }
  return false;
}

function tableGivenBy(argument: IR.Expression, { world, locals }: Knowledge): KnownValue | undefined {
  // The copy makes the array anew for each call. Under a name, the caller would see what the copy does to it.
  if (argument.kind === "Array") {
    const elements = argument.elements.flatMap((element) => writable(world.evaluate(element), world) ?? []);
    if (elements.length < argument.elements.length) return undefined;
    return {
      kind: "table",
      value: { kind: "Array", elements },
      path: ["literal", ...elements.map(({ value }) => value)],
    };
  }
  const follow = (node: IR.Node): { entry: Entry | undefined; path: unknown[] } | undefined => {
    if (node.kind !== "Identifier" && node.kind !== "Member") return undefined;
    const table = world.tableOf(node);
    if (table || node.kind === "Identifier") return { entry: table, path: [table] };
    const [outer, key] = [follow(node.object), staticKey(node.key)];
    return isTable(outer?.entry) && key ? { entry: outer.entry.at(key), path: [...outer.path, key] } : undefined;
  };
  const value = locals.sourceOf(argument);
  const found = follow(value);
  return isTable(found?.entry) ? { kind: "table", value, path: found.path } : undefined;
}

function valueOf(argument: IR.Expression, knowledge: Knowledge, mayCompute: boolean): KnownValue | undefined {
  const { world, locals, surroundings } = knowledge;
  const evaluate = (node: IR.Node, depth: number): IR.Literal | undefined => {
    const source = locals.sourceOf(node as IR.Expression);
    if (source.kind === "Literal") return source;
    if (source.kind === "Identifier" || source.kind === "Member") return surroundings.constantOf(source);
    if (!mayCompute) return world.evaluate(source);
    return depth < DEEPEST_CONSTANT ? computeConstant(source, (part) => evaluate(part, depth + 1)) : undefined;
  };
  const constant = writable(evaluate(argument, 0), world);
  if (constant) return { kind: "constant", value: constant };

  const source = locals.sourceOf(argument);
  if (source.kind === "Function") return { kind: "local", value: argument, body: source };
  if (source.kind !== "Identifier" && source.kind !== "Member") return undefined;
  const root = rootObjectOf(source);
  const isTopLevel = root.kind === "Identifier" && (!!root.variable.module || root.variable.kind === "import");
  const callee = isTopLevel && world.isStable(source) ? world.calleeOf(source, false) : undefined;
  return callee?.body && !callee.obstacle && !callee.receiver
    ? { kind: "named", value: source, body: callee.body }
    : undefined;
}
