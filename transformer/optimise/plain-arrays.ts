// The arrays that are plain, have no holes, and stay so while they are walked. That takes no type and no promise.
//
//   ["x", "y"].forEach(f)            a literal
//   AXES.map(f)                      a constant table, or a local constant that is only read
//   Object.keys(stock).map(f)        what a built-in or a spread has just made
//   [a, b].map(f).sort().filter(g)   what a method makes of another
import { hidesArrayFromCallback, methodOf } from "../analysis/array-methods";
import { arrayCreationOf } from "../analysis/local-arrays";
import { halvesReadBy } from "../analysis/pairs";
import { keyedCollectionOf, moduleCollectionOf, staysPrivate } from "../analysis/private-collections";
import { fieldsOf } from "../analysis/records";
import type { Entry } from "../analysis/surroundings";
import { TYPE } from "../analysis/types";
import {
  argumentsOf,
  asItIs,
  filledWith,
  inColumns,
  inRecord,
  inView,
  itemOf,
  listingOfLength,
  makesEmptyArray,
  pairOf,
  rearrangedBy,
  type Check,
  type Copy,
  type Listing,
} from "../inline/listings";
import { call, callBuiltin, member } from "../ir/build";
import type * as IR from "../ir/nodes";
import { mayStop } from "../ir/timing";
import { parentsIn, staticKey } from "../ir/traverse";
import { viewOf } from "../simplify/index-loops";
import type { Context } from "./context";

/** A loop over up to this many elements is written out, if its turns come to no more than this many nodes. */
export const [MOST_WRITTEN_OUT, LARGEST_WRITTEN_OUT] = [8, 400];

export interface PlainArray {
  length?: number;
  /** For a local constant, its elements if they are all constants too. */
  constants?: IR.Literal[];
  /** For one that has just been made, and not by a literal. */
  listing?: Listing;
}

/** For the call of a method that takes a callback. */
export function plainReceiverOf(node: IR.Node, context: Context): PlainArray | undefined {
  if (node.kind !== "Call" || node.callee.kind !== "Member" || !methodOf(node)) return undefined;
  const plain = plainArrayOf(node.callee.object, context);
  return plain && hidesArrayFromCallback(node, (callback) => bodyOf(callback, context)) ? plain : undefined;
}

export function plainArrayOf(node: IR.Expression, context: Context): PlainArray | undefined {
  const { locals, surroundings } = context;
  if (node.kind === "Identifier") {
    if (node.isEarly) return undefined;
    const table = surroundings.tableOf(node);
    if (locals.collections.get(node.variable) === "Array") return {};
    const values = locals.fixedArrays.get(node.variable);
    const constants = values?.every((value) => value.kind === "Literal") ? values : undefined;
    return table?.isPlainArray ? { length: table.length } : values && { length: values.length, constants };
  }
  const length = node.kind === "Array" ? arrayCreationOf(node, () => undefined)?.length : undefined;
  if (length !== undefined) return { length };
  const listing = listingOf(node, context) ?? (node.kind === "Call" ? listingOfMethod(node, context) : undefined);
  return listing && { listing };
}

const scopes = new WeakMap<IR.Node, ReturnType<typeof parentsIn>>();

/** Notes a local constant that holds a new collection, and that `scope` only reads, before its value is expanded. */
export function noteCollection({ target, value }: IR.Declare, scope: IR.Node, context: Context): void {
  // Other cases of a `switch` see the constant too.
  if (target.kind !== "Identifier" || !value || target.variable.module || scope.kind === "Case") return;
  const kind =
    keyedCollectionOf(value) ?? (value.kind !== "Identifier" && plainArrayOf(value, context)?.listing && "Array");
  if (!kind) return;
  // What a scope does with a constant stays true as its calls are expanded, so one walk serves all that it declared then.
  const earlier = scopes.get(scope);
  const parents = earlier?.has(target) ? earlier : parentsIn(scope);
  scopes.set(scope, parents);
  if (staysPrivate(target.variable, kind, parents)) context.locals.collections.set(target.variable, kind);
}

/** The Map or the Set that `node` is by proof, or else by promise, with the check of that promise. */
export function collectionOf(
  node: IR.Expression,
  { locals, world }: Context,
): { kind?: string; isProved: boolean; check: Check } {
  const isName = node.kind === "Identifier" && !node.isEarly;
  const kind = isName
    ? (locals.collections.get(node.variable) ?? moduleCollectionOf(node.variable))
    : keyedCollectionOf(node);
  if (kind) return { kind, isProved: true, check: (value) => value };
  return {
    kind: world.promises.collectionOf?.(node),
    isProved: false,
    check: (value) => world.checks?.checkIterable(value, node) ?? value,
  };
}

/** For a call of a built-in, or a spread. */
function listingOf(node: IR.Expression, context: Context): Listing | undefined {
  if (node.kind === "Array") {
    const [only, another] = node.elements;
    if (node.elements.some(({ kind }) => kind === "Hole")) return undefined;
    const spread: Copy = (value) => ({ kind: "Array", elements: [{ kind: "Spread", value }] });
    return (only.kind === "Spread" && !another && listingOfCopy(only.value, spread, context)) || asItIs(node);
  }
  const name = itemOf(TYPE.string);
  if (argumentsOf(node, "Object.keys")) return asItIs(node, name);
  if (argumentsOf(node, "Object.values")) return asItIs(node);
  const listed = argumentsOf(node, "Object.entries");
  if (listed) {
    // A getter could delete a later key.
    const record = listed.length === 1 ? collectionOf(listed[0], context) : undefined;
    return record?.kind !== "record" ? asItIs(node, pairOf(name)) : inRecord(listed[0], record.check);
  }
  const copied = argumentsOf(node, "Array.from");
  if (copied?.length !== 1) return copied && asItIs(node);
  const from: Copy = (value) => callBuiltin("Array", "from", [value]);
  return listingOfLength(copied[0], context.world) ?? listingOfCopy(copied[0], from, context) ?? asItIs(node);
}

function listingOfCopy(iterable: IR.Expression, copy: Copy, context: Context): Listing | undefined {
  const { promises, arrayKindOf } = context.world;
  const { source, method } = viewOf(iterable);
  if (makesEmptyArray(source) || plainArrayOf(source, context)) return inView(source, method);
  const { kind, check } = collectionOf(source, context);
  if (kind === "Map" && (method ?? "entries") === "entries")
    return inColumns(source, check, (map, view) => copy(call(member(map, view), [], true)));
  return promises.isArray(source) && arrayKindOf(source) === "array"
    ? inView(source, method, { copy, check })
    : undefined;
}

function listingOfMethod(node: IR.Call, context: Context): Listing | undefined {
  const { callee, args } = node;
  if (callee.kind !== "Member" || !node.hasReceiver || mayStop(node)) return undefined;
  const key = staticKey(callee.key) ?? "";
  if (["map", "filter", "flatMap"].includes(key)) return plainReceiverOf(node, context) && asItIs(node);
  if (key === "fill") {
    if (!makesEmptyArray(callee.object) || args.length !== 1 || args[0].kind === "Spread") return undefined;
    return args[0].kind === "Literal" && node.marker !== "never"
      ? filledWith(callee.object, args[0].value)
      : asItIs(node);
  }
  const list = rearrangedBy(node);
  // `sort` gives back the very array, which other code may know by its name.
  const plain =
    list && (list.kind !== "Identifier" || (key !== "sort" && key !== "reverse"))
      ? plainArrayOf(list, context)
      : undefined;
  if (!plain) return undefined;
  const keepsPairs = !/sort/i.test(key) || args.length === 0 || [0, 1].every((place) => halvesReadBy(args[0], place));
  return asItIs(node, keepsPairs ? plain.listing?.item : undefined);
}

function bodyOf(callback: IR.Expression, { locals }: Context): IR.Node | undefined {
  const callee = locals.calleeOf(callback, false);
  return callee?.obstacle ? undefined : callee?.body;
}

/** The entries of a module's constant array, if it is short. */
export function shortTableOf(node: IR.Expression, { surroundings }: Context): (Entry | undefined)[] | undefined {
  const table = node.kind === "Identifier" ? surroundings.tableOf(node) : undefined;
  const length = table?.isPlainArray ? (table.length as number) : Infinity;
  return length <= MOST_WRITTEN_OUT ? Array.from({ length }, (_, index) => table?.at(String(index))) : undefined;
}

export function shortLiteralOf(node: IR.Expression): IR.Expression[] | undefined {
  const fields = node.kind === "Array" ? fieldsOf(node) : undefined;
  return fields && fields.size <= MOST_WRITTEN_OUT ? [...fields.values()] : undefined;
}
