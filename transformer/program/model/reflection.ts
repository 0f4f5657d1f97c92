// The built-ins with which compilers and bundlers put classes and exports together.
import { literal } from "../../ir/build";
import { makeArray } from "./definitions";
import type { Heap } from "./heap";
import type { Machine } from "./machine";
import {
  copiedKeys,
  elementsOf,
  getProperty,
  giveAway,
  isCurrent,
  keysOf,
  mayDefine,
  readCell,
  setProperty,
} from "./properties";
import {
  isThing,
  keyFrom,
  mayBeAbsent,
  OTHER_SYMBOL,
  truthOf,
  UNDEFINED,
  type Accessors,
  type Property,
  type Thing,
  type Value,
} from "./values";

/** Undefined, with nothing changed, if its arguments are not known well enough. */
type Model = (machine: Machine, args: Value[], receiver: Value) => Value | undefined;

export const REFLECTION: Record<string, Model | undefined> = {
  "Function.prototype.call": (machine, [receiver = UNDEFINED, ...args], callee) => machine.call(callee, receiver, args),
  "Function.prototype.apply": (machine, [receiver = UNDEFINED, list], callee) => {
    const args = elementsOf(machine, list);
    return args && machine.call(callee, receiver, args);
  },
  "Array.isArray": (_machine, [value]) =>
    isThing(value) || value?.kind === "Literal" ? literal(isThing(value) && !!value.isArray) : undefined,

  "Object.create": ({ heap }, [prototype, descriptors]) =>
    !descriptors && (isThing(prototype) || (prototype?.kind === "Literal" && prototype.value === null))
      ? heap.loaded(heap.thing({ prototype }))
      : undefined,

  "Object.freeze": ({ heap }, [owner]) => {
    // Another module's object may be changed before the one that freezes it loads.
    if (!isThing(owner) || !isCurrent(heap, owner) || owner.home !== heap.current || owner.isTypedArray)
      return undefined;
    // An heir cannot be assigned these keys either.
    for (const property of owner.properties.values()) property.isWritable = false;
    return Object.assign(owner, { isFrozen: true });
  },
  "Object.keys": (machine, [owner]) => listKeys(machine, owner, true),
  "Object.getOwnPropertyNames": (machine, [owner]) => listKeys(machine, owner, false),

  "Object.prototype.hasOwnProperty": ({ heap }, [name], owner) => {
    const found = ownProperty(heap, owner, name);
    return found === undefined ? undefined : literal(!!found);
  },

  "Object.getOwnPropertyDescriptor": (machine, [owner, name]) => {
    const { heap } = machine;
    const found = ownProperty(heap, owner, name);
    if (!found) return found === null ? UNDEFINED : undefined;
    const { accessors, cell, isEnumerable, isWritable } = found;
    const parts = accessors
      ? { get: accessors.get ?? UNDEFINED, set: accessors.set ?? UNDEFINED }
      : { value: readCell(heap, cell), writable: literal(isWritable) };
    const made = heap.thing();
    for (const [key, value] of Object.entries({ ...parts, enumerable: literal(isEnumerable), configurable: undefined }))
      heap.define(made, key, value);
    return made;
  },

  "Object.defineProperty": (machine, [owner, name, descriptor]) =>
    defineAll(machine, owner, [[keyFrom(name), descriptor]]),

  "Object.defineProperties": (machine, [owner, descriptors]) => {
    const keys = copiedKeys(machine, descriptors);
    return (
      keys &&
      defineAll(
        machine,
        owner,
        keys.map((key) => [key, dataIn(machine.heap, descriptors as Thing, key)]),
      )
    );
  },

  "Object.assign": (machine, [owner, ...sources]) => {
    const keys = sources.map((source) => copiedKeys(machine, source));
    if (!isThing(owner) || keys.includes(undefined)) return undefined;
    sources.forEach((source, index) => {
      for (const key of keys[index] ?? []) setProperty(machine, owner, key, getProperty(machine, source, key));
    });
    return owner;
  },

  "Map.prototype.has": (machine, [key], map) =>
    withEntries(machine, map, key, (entries, name) => literal(entries.has(name))),
  "Map.prototype.get": (machine, [key], map) =>
    withEntries(machine, map, key, (entries, name) => entries.get(name) ?? UNDEFINED),
  "Map.prototype.set": (machine, [key, value = UNDEFINED], map) =>
    withEntries(machine, map, key, (entries, name) => entries.set(name, value) && map),

  "Array.prototype.reduce": reducing(false),
  "Array.prototype.reduceRight": reducing(true),
  "Array.prototype.forEach": (machine, [callback, receiver = UNDEFINED], list) => {
    const keys = isThing(list) && list.isArray && callback ? keysOf(machine.heap, list, true) : undefined;
    for (const key of keys?.filter((each) => /^\d+$/.test(each)) ?? []) {
      // The callback may have shortened the list.
      if (!keysOf(machine.heap, list, true)) return giveAway(machine, [callback, receiver, list]);
      machine.call(callback, receiver, [getProperty(machine, list, key), literal(Number(key)), list]);
    }
    return keys && UNDEFINED;
  },
};

/** `steps.reduce((first, next) => (x) => next(first(x)))` */
function reducing(goesBackwards: boolean): Model {
  return (machine, [callback, ...start], list) => {
    const keys = isThing(list) && list.isArray ? keysOf(machine.heap, list, true) : undefined;
    const body = isThing(callback) ? callback.code?.body : undefined;
    if (!keys?.every((key) => /^\d+$/.test(key)) || !body || keys.length + start.length === 0) return undefined;
    if (goesBackwards) keys.reverse();
    let result = start[0] ?? getProperty(machine, list, keys.shift());
    for (const key of keys) {
      if (!keysOf(machine.heap, list, true)) return giveAway(machine, [callback, result, list]);
      result = machine.call(callback, UNDEFINED, [result, getProperty(machine, list, key), literal(Number(key)), list]);
    }
    return result;
  };
}

function withEntries(
  { heap }: Machine,
  map: Value,
  key: Value | undefined,
  use: (entries: Map<Thing | string, Value>, name: Thing | string) => Value,
): Value | undefined {
  const name = key?.kind === "builtin" ? key.name : isThing(key) ? key : undefined;
  return isThing(map) && map.entries && !map.isSeen && map.home === heap.current && name
    ? use(map.entries, name)
    : undefined;
}

function listKeys(machine: Machine, owner: Value | undefined, onlyEnumerable: boolean): Value | undefined {
  const keys = owner && keysOf(machine.heap, owner, onlyEnumerable);
  return (
    keys &&
    makeArray(
      machine,
      keys.map((key) => literal(key)),
    )
  );
}

/** Null if there is none. */
function ownProperty(heap: Heap, owner: Value | undefined, name: Value | undefined): Property | null | undefined {
  const key = keyFrom(name);
  if (!isThing(owner) || !isCurrent(heap, owner) || key === undefined || owner.code) return undefined;
  heap.crossings.noteRead(owner, key);
  const found = owner.properties.get(key);
  return found && mayBeAbsent(found) ? undefined : (found ?? null);
}

function defineAll(
  { heap }: Machine,
  owner: Value | undefined,
  entries: [string | undefined, Value | undefined][],
): Value | undefined {
  if (!isThing(owner) || owner.isFrozen || owner.isArray || owner.isTypedArray) return undefined;
  const isFollowed = ([key]: (typeof entries)[0]): boolean =>
    !!key && key !== OTHER_SYMBOL && mayDefine(heap, owner, key);
  if (!entries.every(isFollowed)) return undefined;
  const described = entries.map(([key, descriptor]) =>
    key === undefined ? undefined : describe(heap, descriptor, owner.properties.get(key)),
  );
  if (described.includes(undefined)) return undefined;
  entries.forEach(([key], index) => heap.define(owner, key as string, ...(described[index] as Description)));
  return owner;
}

type Description = [Value | undefined, Partial<Property>];

function dataIn(heap: Heap, owner: Thing, key: string): Value | undefined {
  const property = owner.properties.get(key);
  return !property || property.accessors || mayBeAbsent(property) ? undefined : readCell(heap, property.cell);
}

function describe(heap: Heap, descriptor: Value | undefined, earlier: Property | undefined): Description | undefined {
  if (!isThing(descriptor) || !isCurrent(heap, descriptor) || descriptor.prototype.kind !== "builtin") return undefined;
  const given = new Map([...descriptor.properties.keys()].map((key) => [key, dataIn(heap, descriptor, key)]));
  const flag = (key: string, before: boolean | undefined): boolean | undefined =>
    given.has(key) ? truthOf(given.get(key) ?? { kind: "unknown" }) : (before ?? false);
  const [isEnumerable, isWritable] = [flag("enumerable", earlier?.isEnumerable), flag("writable", earlier?.isWritable)];
  if ([...given.values(), isEnumerable, isWritable].includes(undefined)) return undefined;
  const halves = (["get", "set"] as const).filter((half) => given.has(half));
  if (halves.length === 0 && (given.has("value") || given.has("writable") || !earlier?.accessors))
    return [given.get("value") ?? earlier?.cell.value ?? UNDEFINED, { isEnumerable, isWritable }];
  const accessors: Accessors = { kind: "accessors", ...earlier?.accessors };
  for (const half of halves) accessors[half] = given.get(half)?.kind === "Literal" ? undefined : given.get(half);
  return [undefined, { accessors, isEnumerable }];
}
