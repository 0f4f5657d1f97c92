// What takes a chain's array only to make one value of it, and can take the items as they come instead.
//
//   Object.fromEntries(list.map(toPair))      object[key] = value
//   new Map(list.map(toPair))                 map.set(key, value)
//   Math.max(...list.map(sizeOf))             most = Math.max(most, size)
//   list.filter(isOpen).length                count++
import type { ArrayMethod } from "../analysis/array-methods";
import { builtinName } from "../analysis/builtins";
import { ANYTHING, conversionLevel, NOTHING, type Level } from "../analysis/effects";
import { BOTH_HALVES, type Half } from "../analysis/pairs";
import { keyedCollectionOf } from "../analysis/private-collections";
import { OBJECTS, TYPE } from "../analysis/types";
import {
  assign,
  binary,
  bind,
  call,
  callBuiltin,
  element,
  evaluate,
  increment,
  literal,
  logical,
  member,
  negate,
  property,
  reference,
  store,
  when,
} from "../ir/build";
import type * as IR from "../ir/nodes";
import { isTargetOf, mayStop, usesAsReference } from "../ir/timing";
import { staticKey } from "../ir/traverse";
import { globalVariable, temporary, type Variable } from "../ir/variables";
import { argumentsOf, type Item } from "./listings";

export interface Sink {
  total: Variable;
  initial: IR.Expression;
  /** What it does with each item. */
  turn: IR.Statement[];
  /** What it does with a hole, which a `map` leaves where its array shrank. */
  atHole: IR.Statement[];
  level: Level;
  halves?: readonly Half[];
  /** Even a loop of its own is faster than the built-in. */
  gainsAlone?: boolean;
  /** The item or its key, if only a promise says that it is none of `kinds`, whose conversion would run code or throw. */
  believed?: { value(): IR.Expression; kinds: string[] };
}

export type Consumer = IR.Call | IR.Member | IR.New;

/** The array that `node` takes, if it has the shape of one of these. */
export function consumedBy(node: IR.Node, parent: IR.Node): IR.Expression | undefined {
  if (node.kind === "Member") {
    const isRead = staticKey(node.key) === "length" && !isTargetOf(parent, node) && !usesAsReference(parent, node);
    return isRead && !mayStop(node) ? node.object : undefined;
  }
  if (node.kind === "New") {
    const [pairs, another] = keyedCollectionOf(node) === "Map" && node.marker !== "never" ? node.args : [];
    return pairs?.kind === "Spread" || another ? undefined : pairs;
  }
  if (node.kind !== "Call") return undefined;
  const [pairs, another] = argumentsOf(node, "Object.fromEntries") ?? [];
  if (pairs) return another ? undefined : pairs;
  if (!extremeOf(node) || mayStop(node) || node.marker === "never") return undefined;
  const [list, ...others] = node.args.filter((given) => given.kind !== "Literal" || typeof given.value !== "number");
  return list?.kind === "Spread" && others.length === 0 ? list.value : undefined;
}

export function extremeOf({ callee }: IR.Call): "max" | "min" | undefined {
  const name = builtinName(callee);
  return name === "Math.max" ? "max" : name === "Math.min" ? "min" : undefined;
}

/** For such a node, after a stage that calls `method` and gives `known`. `item` holds each in turn. */
export function sinkOf(node: Consumer, method: ArrayMethod, known: Item, item: Variable): Sink | undefined {
  if (node.kind === "Member") return method === "filter" ? counter() : undefined;
  if (node.kind === "New") return known.key && mapOfPairs(item);
  const extreme = extremeOf(node);
  if (!extreme) return known.key && objectOfPairs(item, known.key);
  // `Math.max` converts its arguments only after every callback has run.
  if (conversionLevel(known.promisedTypes, TYPE.symbol | TYPE.bigint) !== NOTHING) return undefined;
  const isProved = conversionLevel(known.types, TYPE.symbol | TYPE.bigint) === NOTHING;
  const believed = { value: () => reference(item), kinds: ["object", "function", "symbol", "bigint"] };
  return { ...extremeOfItems(node, item, known.types === TYPE.number), believed: isProved ? undefined : believed };
}

/** For a call of `Math.max` or `Math.min` that `consumedBy` accepts. */
export function extremeOfItems(node: IR.Call, item: Variable, isNumber: boolean): Sink {
  const extreme = extremeOf(node) as "max" | "min";
  const total = temporary(extreme === "max" ? "most" : "least", { isMutable: true, isNameless: true });
  const others = node.args.flatMap((given) => (given.kind === "Literal" ? [given.value as number] : []));
  const turn: IR.Statement[] = [];
  const value = isNumber ? item : bind(turn, "value", { kind: "Unary", operator: "+", operand: reference(item) });
  // Most items need no call. The built-in still decides about NaN and the two zeros.
  const isBeaten = binary(reference(value), extreme === "max" ? "<" : ">", reference(total));
  turn.push(when(negate(isBeaten), [store(total, callBuiltin("Math", extreme, [reference(total), reference(value)]))]));
  return {
    total,
    initial: literal(Math[extreme](...others)),
    turn,
    atHole: [store(total, literal(NaN))],
    level: NOTHING,
  };
}

function counter(): Sink {
  const total = temporary("count", { isMutable: true, isNameless: true });
  return { total, initial: literal(0), turn: [evaluate(increment(total))], atHole: [], level: NOTHING, halves: [] };
}

function bindHalves(statements: IR.Statement[], pair: Variable): Variable[] {
  return ["key", "value"].map((name, place) => bind(statements, name, element(reference(pair), literal(place))));
}

/** What a built-in that takes pairs throws for. */
const listWithNoPair = (): IR.ArrayLiteral => ({ kind: "Array", elements: [literal(undefined)], isRebuilt: true });

function mapOfPairs(pair: Variable): Sink {
  const total = temporary("map", { isNameless: true });
  const make = (...args: IR.Expression[]): IR.New => ({
    kind: "New",
    callee: reference(globalVariable("Map")),
    args,
    isDecided: true,
  });
  const turn: IR.Statement[] = [];
  const halves = bindHalves(turn, pair).map((half) => reference(half));
  turn.push(evaluate(call(member(reference(total), "set"), halves, true)));
  return {
    total,
    initial: make(),
    turn,
    atHole: [evaluate(make(listWithNoPair()))],
    level: NOTHING,
    halves: BOTH_HALVES,
  };
}

export function objectOfPairs(pair: Variable, known: Item): Sink {
  const total = temporary("object", { isNameless: true });
  const turn: IR.Statement[] = [];
  const [key, value] = bindHalves(turn, pair);
  // A store to `__proto__` would set the prototype. Even under `trust` that may not happen for the key `["__proto__"]`.
  let isSpecial: IR.Expression = binary(reference(key), "===", literal("__proto__"));
  for (const type of known.types & OBJECTS ? ["object", "function"] : []) {
    const kind: IR.Unary = { kind: "Unary", operator: "typeof", operand: reference(key) };
    isSpecial = logical(isSpecial, "||", binary(kind, "===", literal(type)));
  }
  const traits = ["writable", "enumerable", "configurable"].map((trait) => property(trait, literal(true)));
  const descriptor: IR.ObjectLiteral = {
    kind: "Object",
    properties: [property("value", reference(value)), ...traits],
    isRebuilt: true,
  };
  turn.push(
    when(
      isSpecial,
      [evaluate(callBuiltin("Object", "defineProperty", [reference(total), reference(key), descriptor]))],
      [evaluate({ ...assign(element(reference(total), reference(key)), reference(value)), isDecided: true })],
    ),
  );
  return {
    total,
    initial: { kind: "Object", properties: [] },
    turn,
    atHole: [evaluate(callBuiltin("Object", "fromEntries", [listWithNoPair()]))],
    level: known.promisedTypes & OBJECTS ? ANYTHING : NOTHING,
    halves: BOTH_HALVES,
    gainsAlone: true,
    believed:
      known.types & OBJECTS && !(known.promisedTypes & OBJECTS)
        ? { value: () => element(reference(pair), literal(0)), kinds: ["object", "function"] }
        : undefined,
  };
}
