// An array that is made only to be walked, and what a loop can count through in its place.
//
//   Object.entries(stock)      Object.keys(stock), and each key's value, with no pairs
//   [...prices]                a Map's keys beside its values
//   [...list.entries()]        list itself
//   Array.from({ length })     nothing at all
//
// Each is still a snapshot, so a callback may change the collection as it could before.
import { builtinName } from "../analysis/builtins";
import type { Changes } from "../analysis/changes";
import { BOTH_HALVES, type Half } from "../analysis/pairs";
import { fieldsOf } from "../analysis/records";
import { ELEMENTS } from "../analysis/surroundings";
import { ANY, TYPE, type Types } from "../analysis/types";
import {
  assign,
  binary,
  bind,
  call,
  callBuiltin,
  declare,
  element,
  evaluate,
  increment,
  inlined,
  literal,
  logical,
  reference,
  store,
  when,
} from "../ir/build";
import type * as IR from "../ir/nodes";
import { mayStop } from "../ir/timing";
import { staticKey } from "../ir/traverse";
import { globalVariable, temporary, type Variable } from "../ir/variables";
import type { Cursor } from "../simplify/index-loops";
import type { World } from "./world";

/** What is known of each item of an array. */
export interface Item {
  /** Only these may decide a value. */
  types: Types;
  promisedTypes: Types;
  /** Present if each is an array of two that no other code has seen. */
  key?: Item;
}

export const itemOf = (types: Types): Item => ({ types, promisedTypes: types });
export const pairOf = (key: Item): Item => ({ ...itemOf(TYPE.object), key });
export const ANY_ITEM = itemOf(ANY);

export interface Needs {
  /** Undefined if the loop needs each pair whole. */
  halves: readonly Half[] | undefined;
  /** What the code that the loop runs may change. */
  changes(): Changes;
  /** It starts by making an array of the same length. */
  copiesLength?: boolean;
}

export interface Listing {
  /** The only part of it that is still evaluated. */
  operand: IR.Expression;
  item: Item;
  /** A loop over it saves neither an array nor an iterator. */
  savesNothing?: boolean;
  /** Appends what runs ahead of the loop. `operand` is the one above, with its calls expanded. */
  open(operand: IR.Expression, statements: IR.Statement[], needs: Needs): Cursor;
}

function leavesArraysAlone({ runsAnyCode, writes }: Changes): boolean {
  return !runsAnyCode && !writes.has(ELEMENTS) && !writes.has("length");
}

/** Any field that is stored may be a record's. */
function leavesRecordsAlone({ runsAnyCode, writes }: Changes): boolean {
  return !runsAnyCode && ![...writes].some((place) => typeof place === "string");
}

/** With more keys an object is often a hash table, for which `Object.values` takes four times as long as reading each. */
const MOST_KEYS_OF_A_SHAPE = 16;
const LONGEST_ARRAY = 2 ** 32 - 1;

/** The arguments of a call of the built-in, if it spreads none. */
export function argumentsOf(node: IR.Node, name: string): IR.Expression[] | undefined {
  if (node.kind !== "Call" || !node.hasReceiver || builtinName(node.callee) !== name) return undefined;
  const isPlain = !mayStop(node) && node.marker !== "never" && node.args.every(({ kind }) => kind !== "Spread");
  return isPlain ? (node.args as IR.Expression[]) : undefined;
}

/** `Array(n)`, which has holes. */
export function makesEmptyArray(node: IR.Node): boolean {
  return (node.kind === "New" || (node.kind === "Call" && !node.isOptional)) && builtinName(node.callee) === "Array";
}

/** The array is made as before. */
export function asItIs(operand: IR.Expression, item = ANY_ITEM): Listing {
  return {
    operand,
    item,
    savesNothing: !item.key,
    open(value, statements, { halves }) {
      // It is no longer the start of a chain.
      if (value.kind === "Call" && builtinName(value.callee)) value.keepsShape = false;
      return cursorOver(bind(statements, "list", value), item.key && halves);
    },
  };
}

function read(list: Variable, key: IR.Expression): IR.Member {
  return { ...element(reference(list), key), isOnArray: true };
}

/** With `halves`, each item is a pair, and is given as a literal, which can vanish. */
function cursorOver(list: Variable, halves?: readonly Half[]): Cursor {
  return {
    length: read(list, literal("length")),
    itemAt(index) {
      if (!halves) return read(list, reference(index));
      const statements: IR.Statement[] = [];
      const pair = bind(statements, "pair", read(list, reference(index)));
      const elements = BOTH_HALVES.map((half, place) =>
        halves.includes(half) ? read(pair, literal(place)) : literal(undefined),
      );
      return inlined(statements, { kind: "Array", elements });
    },
  };
}

/** Where a promise is relied on under `verify`, this wraps the value in its check. */
export type Check = (value: IR.Expression) => IR.Expression;

/** For `Object.entries` of an object that has no getter. */
export function inRecord(operand: IR.Expression, check: Check): Listing {
  const item = pairOf(itemOf(TYPE.string));
  return {
    operand,
    item,
    open(value, statements, { halves, changes }) {
      if (!halves) return cursorOver(bind(statements, "entries", callBuiltin("Object", "entries", [check(value)])));
      const holder = bind(statements, "holder", check(value));
      const record = (): IR.Expression => reference(holder, operand.origin);
      const keys = bind(statements, "keys", callBuiltin("Object", "keys", [record()]));
      const length = bind(statements, "length", read(keys, literal("length")));
      const lookUp = (index: Variable): IR.Expression => element(record(), read(keys, reference(index)));
      let valueAt = halves.includes("values") ? lookUp : () => literal(undefined);
      if (halves.includes("values") && !leavesRecordsAlone(changes())) {
        const isSmall = binary(reference(length), "<=", literal(MOST_KEYS_OF_A_SHAPE));
        const values = temporary("values", { isMutable: true, isAlwaysAssigned: true });
        const [atOnce, oneByOne] = [callBuiltin("Object", "values", [record()]), listOfEach(length, lookUp)];
        statements.push(declare(values), when(isSmall, [store(values, atOnce)], [store(values, oneByOne)]));
        valueAt = (index) => read(values, reference(index));
      }
      return {
        length: reference(length),
        itemAt: (index) => ({ kind: "Array", elements: [read(keys, reference(index)), valueAt(index)] }),
      };
    },
  };
}

function listOfEach(length: Variable, itemAt: Cursor["itemAt"]): IR.Inlined {
  const statements: IR.Statement[] = [];
  const list = bind(statements, "values", { kind: "Array", elements: [], isRebuilt: true });
  const index = temporary("index", { isMutable: true });
  statements.push({
    kind: "Loop",
    label: { names: ["values"], isIntroduced: true },
    init: [declare(index, literal(0))],
    test: binary(reference(index), "<", reference(length)),
    update: increment(index),
    body: [evaluate({ ...assign(element(reference(list), reference(index)), itemAt(index)), isDecided: true })],
  });
  return inlined(statements, reference(list));
}

/** For the pairs of a Map. `listOf` makes the array of one half, or of whole pairs. */
export function inColumns(
  operand: IR.Expression,
  check: Check,
  listOf: (holder: IR.Expression, view: Half | "entries") => IR.Expression,
): Listing {
  return {
    operand,
    item: pairOf(ANY_ITEM),
    open(value, statements, { halves }) {
      const holder = bind(statements, "holder", check(value));
      const column = (view: Half | "entries"): Variable =>
        bind(statements, view, listOf(reference(holder, operand.origin), view));
      if (!halves) return cursorOver(column("entries"));
      const [keys, values] = BOTH_HALVES.map((half) =>
        halves.includes(half) || (half === "keys" && halves.length === 0) ? column(half) : undefined,
      );
      return {
        length: read((keys ?? values) as Variable, literal("length")),
        itemAt: (index) => ({
          kind: "Array",
          elements: [keys, values].map((list) => (list ? read(list, reference(index)) : literal(undefined))),
        }),
      };
    },
  };
}

/** Copies an iterable as the source did, since an older target may compile only one of the two ways rightly. */
export type Copy = (iterable: IR.Expression) => IR.Expression;

/** For an array's `keys()`, `values()` or `entries()`. With no `shared`, no other code can change the array. */
export function inView(operand: IR.Expression, view = "values", shared?: { copy: Copy; check: Check }): Listing {
  const index = itemOf(TYPE.number);
  return {
    operand,
    item: view === "entries" ? pairOf(index) : view === "keys" ? index : ANY_ITEM,
    open(value, statements, { changes }) {
      if (shared)
        value =
          view === "keys" || leavesArraysAlone(changes()) ? shared.check(value) : shared.copy(shared.check(value));
      const list = bind(statements, "list", value);
      const itemAt = (at: Variable): IR.Expression => ({
        ...read(list, reference(at)),
        isOnArray: !makesEmptyArray(operand),
      });
      return {
        // In `[...list.keys()].reduce(add, list.pop())` the indexes are taken first.
        length: reference(bind(statements, "length", read(list, literal("length")))),
        itemAt: (at) =>
          view === "entries"
            ? { kind: "Array", elements: [reference(at), itemAt(at)] }
            : view === "keys"
              ? reference(at)
              : itemAt(at),
      };
    },
  };
}

/** For `Array(n).fill(constant)`. */
export function filledWith(operand: IR.Expression, constant: IR.Primitive): Listing {
  return {
    operand,
    item: ANY_ITEM,
    open: (value, statements) => ({
      length: reference(bind(statements, "length", read(bind(statements, "list", value), literal("length")))),
      itemAt: () => literal(constant),
    }),
  };
}

/** For the `{ length }` that `Array.from` is given. */
export function listingOfLength(node: IR.Expression, world: World): Listing | undefined {
  const fields = node.kind === "Object" ? fieldsOf(node) : undefined;
  const operand = fields?.size === 1 ? fields.get("length") : undefined;
  if (!operand || operand.kind === "Function" || operand.kind === "Verbatim") return undefined;
  return {
    operand,
    item: itemOf(TYPE.undefined),
    open(value, statements, { copiesLength }) {
      const itemAt = (): IR.Expression => literal(undefined);
      const constant = world.evaluate(value)?.value;
      if (typeof constant === "number" && constant === constant >>> 0)
        return { length: literal(constant >>> 0), itemAt };
      const whole = callBuiltin("Math", "max", [callBuiltin("Math", "trunc", [value]), literal(0)]);
      const length = bind(statements, "length", logical(whole, "||", literal(0)));
      // `{ length: Infinity }` throws before any callback runs.
      const failure = evaluate(call(reference(globalVariable("Array")), [reference(length)]));
      if (!copiesLength) statements.push(when(binary(reference(length), ">", literal(LONGEST_ARRAY)), [failure]));
      return { length: reference(length), itemAt };
    },
  };
}

/** The array in `list.sort(compare)`, and in the other calls that give some of its items back in a plain array. */
export function rearrangedBy(node: IR.Node): IR.Expression | undefined {
  if (node.kind !== "Call" || !node.hasReceiver || node.callee.kind !== "Member" || mayStop(node)) return undefined;
  const isRearranged = ["slice", "sort", "reverse", "toSorted", "toReversed"].includes(
    staticKey(node.callee.key) ?? "",
  );
  return isRearranged ? node.callee.object : undefined;
}
