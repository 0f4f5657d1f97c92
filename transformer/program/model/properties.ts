// Reading and writing while a module loads. What cannot be told is left to the operations of later code.
//
// A package has loaded before the project's code runs, so only its last values matter. The project's own code may run
// between any two writes, and its modules in any order. So there a value is believed only while no other code can
// have seen its place, and a property that is written twice varies.
import { literal } from "../../ir/build";
import { isPrivateKey } from "../../ir/classes";
import { arityOf } from "../../ir/traverse";
import { OPEN } from "./flow";
import type { Heap, Values } from "./heap";
import { findProperty, isInSight, peekProperty } from "./look-up";
import type { Machine } from "./machine";
import {
  ANY_KEY,
  finalValueOf,
  isOwn,
  isThing,
  mayBeAbsent,
  UNDEFINED,
  unknown,
  type Cell,
  type Property,
  type Thing,
  type Unknown,
  type Value,
} from "./values";

/** The value of an operation that was left to later code. */
export function undecided(heap: Heap, flow: Values, inTheEnd?: Unknown["inTheEnd"]): Unknown {
  heap.drain();
  return { kind: "unknown", flow, inTheEnd };
}

/** Hands values to code that we do not follow. */
export function giveAway({ heap }: Machine, values: Value[]): Value {
  for (const value of values) heap.expose(value, OPEN);
  heap.drain();
  return unknown();
}

/** Whether the module that is loading can tell what properties the object has at this moment. */
export function isCurrent(heap: Heap, thing: Thing): boolean {
  if (!heap.isLoadingOwn || thing.isFrozen) return isInSight(thing);
  return thing.home === heap.current && !thing.isSeen;
}

export function readCell(heap: Heap, cell: Cell): Value {
  heap.crossings.noteRead(cell);
  cell.isSeen ||= heap.isInFunction;
  const { value, varies, isConstant } = cell;
  if (!value || varies) return undecided(heap, heap.flowIn(cell));
  const isUnseen = cell.home === heap.current && !cell.flow && !cell.exposure;
  if (cell.isSetOnce && !isOwn(cell) && isThing(value)) return value;
  // A package's constant keeps its source, so that it can be told from the project's own.
  if (!heap.isLoadingOwn || isUnseen || (isConstant && (value.kind !== "Literal" || isOwn(cell)))) return value;
  return undecided(heap, heap.flowIn(cell), (onRead) => finalValueOf(cell, onRead));
}

export function findWhileLoading({ heap }: Machine, owner: Value, key: string): Property | Value | undefined {
  return findProperty(owner, key, (thing) => {
    const isKnown = isCurrent(heap, thing);
    heap.crossings.noteRead(thing, key);
    if (thing.properties.has(key)) return isKnown;
    // After `steps.reduce` or `go.apply` all else about the thing is still known.
    const isMethod = thing.isArray ? key in Array.prototype : !!thing.code && !thing.code.class && key === "apply";
    if (heap.isLoadingOwn && !isMethod) thing.isSeen = true;
    else if (heap.isInFunction || heap.isLoadingOwn) (thing.missed ??= new Set()).add(key);
    return isKnown;
  });
}

/** What `require` gives is taken to be as fixed as an import, until the whole program shows otherwise. */
function believedExport({ believed }: Heap, owner: Value, key: string): Value | undefined {
  if (!believed || !isThing(owner) || !owner.isExports || !isInSight(owner)) return undefined;
  const { cell, accessors } = owner.properties.get(key) ?? {};
  if (!cell?.value || cell.varies || accessors) return undefined;
  believed.push({ owner, cell });
  return cell.value;
}

export function getProperty(machine: Machine, owner: Value, key: string | undefined): Value {
  const { heap, operations } = machine;
  if (key === undefined) return undecided(heap, operations.readComputed(heap.flowOf(owner), heap.anything));
  const exported = believedExport(heap, owner, key);
  if (exported) return exported;
  const isPlainFunction = isThing(owner) && !owner.code?.class && !owner.properties.has(key) && isCurrent(heap, owner);
  const arity = key === "length" && isPlainFunction && owner.code?.body ? arityOf(owner.code.body) : undefined;
  if (arity !== undefined) return literal(arity);
  if (key === "prototype" && isThing(owner)) owner.hasUnreadPrototype = false;
  const found = findWhileLoading(machine, owner, key);
  if (found && "kind" in found) return found;
  if (found?.accessors) return found.accessors.get ? machine.call(found.accessors.get, owner, []) : UNDEFINED;
  if (found && !mayBeAbsent(found)) return readCell(heap, found.cell);
  return heap.isLoadingOwn ? copyOf(machine, owner, key) : undecided(heap, operations.read(heap.flowOf(owner), key));
}

/** The value of `owner[key]`, known if that property turns out never to change. */
export function copyOf({ heap, operations }: Machine, owner: Value, key: string): Unknown {
  let isAsked = false;
  return undecided(heap, operations.read(heap.flowOf(owner), key), (onRead) => {
    // A getter may lead back here.
    if (isAsked) return undefined;
    isAsked = true;
    const holder = owner.kind === "unknown" ? owner.inTheEnd?.(onRead) : owner;
    const value = holder && peekProperty(holder, key, onRead);
    isAsked = false;
    return value;
  });
}

/** Whether giving the object this property now leaves it with one value for all the code that we optimise. */
export function mayDefine(heap: Heap, owner: Thing, key: string): boolean {
  const earlier = owner.properties.get(key);
  const isLate = heap.isLoadingOwn && ((earlier && !owner.isModule) || owner.missed?.has(key));
  return isCurrent(heap, owner) && !earlier?.cell.varies && !isLate;
}

/** `null`, or a function whose static members are inherited. Any other new base gains an heir that the model does not show. */
export function hasNoMethods(base: Value | undefined): boolean {
  return base?.kind === "Literal" || (isThing(base) && !!base.code && !base.code.class);
}

/**
 * `Circle.prototype = Object.create(Shape.prototype)`, in the project's own code. It counts as the first write only if no code
 * has had the function's own prototype: after `const early = new Circle()`, `early.area()` is not the new one's.
 */
function replacesUnreadPrototype(heap: Heap, owner: Thing, key: string, value: Value): boolean {
  const isFresh = isThing(value) && isCurrent(heap, value) && !value.code && !value.isArray && !value.constructors;
  return key === "prototype" && heap.isLoadingOwn && !!owner.hasUnreadPrototype && isCurrent(heap, owner) && isFresh;
}

export function setProperty(machine: Machine, owner: Value, key: string | undefined, value: Value): void {
  const { heap, operations } = machine;
  if (isThing(owner) && key !== undefined && key !== "__proto__" && !owner.isFrozen && !owner.isTypedArray) {
    const found = findProperty(owner, key, (thing) => isCurrent(heap, thing));
    const property = found && "cell" in found && !found.cell.varies ? found : undefined;
    if (property?.accessors)
      return void (property.accessors.set && machine.call(property.accessors.set, owner, [value]));
    if (property?.isWritable === false) return;
    const own = owner.properties.get(key);
    // What it inherits from code that we have not seen may be a setter, and a function's `length` is read-only.
    const isOfFunction = owner.code && (owner.prototype.kind === "unknown" || key === "length" || key === "name");
    const isInDoubt = found ? "cell" in found && !property : isThing(owner.prototype) || isOfFunction;
    // A new element changes `length`, and a new `length` the elements.
    if (!isInDoubt && replacesUnreadPrototype(heap, owner, key, value)) {
      Object.assign(owner, { hasUnreadPrototype: false, hasNewPrototype: true });
      return heap.define(owner, key, value, { isEnumerable: false });
    }
    if (!isInDoubt && !(owner.isArray && (!own || key === "length")) && mayDefine(heap, owner, key))
      return heap.define(owner, key, value, { isEnumerable: own?.isEnumerable ?? true });
  }
  if (key !== undefined && !(key === "__proto__" && isThing(owner) && hasNoMethods(value)))
    heap.keys.noteStore(key, { place: heap.place, target: undefined });
  operations.write(heap.flowOf(owner), key ?? ANY_KEY, heap.flowOf(value));
  heap.drain();
}

/** The keys in the engine's order, if they are all known. */
export function keysOf(heap: Heap, owner: Value, onlyEnumerable: boolean): string[] | undefined {
  if (!isThing(owner) || !isCurrent(heap, owner) || owner.prototype.kind === "unknown") return undefined;
  if (owner.code || owner.shows || owner.isTypedArray) return undefined;
  heap.crossings.noteRead(owner);
  const entries = [...owner.properties].filter(([key]) => !isPrivateKey(key));
  if (entries.some(([, property]) => mayBeAbsent(property))) return undefined;
  return Object.keys(Object.fromEntries(entries.filter(([, { isEnumerable }]) => isEnumerable || !onlyEnumerable)));
}

/** Copying takes symbols too. */
export function copiedKeys({ heap }: Machine, source: Value | undefined): string[] | undefined {
  const keys = source && keysOf(heap, source, true);
  const isSymbol = ([key, { isEnumerable }]: [string, Property]): boolean => isEnumerable && isPrivateKey(key);
  return keys && [...keys, ...[...(source as Thing).properties].filter(isSymbol).map(([key]) => key)];
}

/** The elements of an array that has nothing else. */
export function elementsOf(machine: Machine, list: Value | undefined): Value[] | undefined {
  const keys = isThing(list) && list.isArray ? copiedKeys(machine, list) : undefined;
  const isPlain =
    keys?.every((key, index) => key === String(index)) && (list as Thing).properties.size === keys.length + 1;
  return isPlain ? keys?.map((key) => getProperty(machine, list as Thing, key)) : undefined;
}
