// The built-ins with which compilers and bundlers put classes and exports together.
import { literal } from "../../ir/build";
import { isPrivateKey } from "../../ir/classes";
import { makeArray } from "./definitions";
import type { Heap } from "./heap";
import { peekProperty } from "./look-up";
import type { Machine } from "./machine";
import { getProperty, giveAway, setProperty } from "./properties";
import {
  isInSight,
  isThing,
  keyFrom,
  mayBeAbsent,
  truthOf,
  UNDEFINED,
  type Property,
  type Thing,
  type Value,
} from "./values";

/** Undefined, with nothing changed, if its arguments are not known well enough. */
type Model = (machine: Machine, args: Value[], receiver: Value) => Value | undefined;

export const REFLECTION: Record<string, Model | undefined> = {
  "Function.prototype.call": (machine, [receiver = UNDEFINED, ...args], callee) => machine.call(callee, receiver, args),

  "Object.create": ({ heap }, [prototype, descriptors]) =>
    !descriptors && (isThing(prototype) || (prototype?.kind === "Literal" && prototype.value === null))
      ? heap.thing({ prototype })
      : undefined,

  // Another module's object may be changed before the one that freezes it loads.
  "Object.freeze": ({ heap }, [owner]) =>
    isThing(owner) && isInSight(owner) && owner.home === heap.current
      ? Object.assign(owner, { isSealed: true })
      : undefined,

  "Object.keys": (machine, [owner]) => listKeys(machine, owner, true),
  "Object.getOwnPropertyNames": (machine, [owner]) => listKeys(machine, owner, false),

  "Object.prototype.hasOwnProperty": ({ heap }, [name], owner) => {
    const found = ownProperty(heap, owner, name);
    return found === undefined ? undefined : literal(!!found);
  },

  "Object.getOwnPropertyDescriptor": ({ heap }, [owner, name]) => {
    const found = ownProperty(heap, owner, name);
    if (!found) return found === null ? UNDEFINED : undefined;
    const { accessors, cell, isEnumerable, isWritable } = found;
    const parts = accessors
      ? { get: accessors.get ?? UNDEFINED, set: accessors.set ?? UNDEFINED }
      : { value: heap.read(cell), writable: literal(isWritable && !(owner as Thing).isSealed) };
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
        keys.map((key) => [key, peekProperty(descriptors, key)]),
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

  "Map.prototype.has": (_machine, [key], map) => withEntries(map, key, (entries, name) => literal(entries.has(name))),
  "Map.prototype.get": (_machine, [key], map) =>
    withEntries(map, key, (entries, name) => entries.get(name) ?? UNDEFINED),
  "Map.prototype.set": (_machine, [key, value = UNDEFINED], map) =>
    withEntries(map, key, (entries, name) => entries.set(name, value) && map),

  "Array.prototype.forEach": (machine, [callback, receiver = UNDEFINED], list) => {
    const keys = isThing(list) && list.isArray && callback ? machine.heap.keysOf(list, true) : undefined;
    for (const key of keys?.filter((each) => /^\d+$/.test(each)) ?? []) {
      // The callback may have shortened the list.
      if (!machine.heap.keysOf(list, true)) return giveAway(machine, [callback, receiver, list]);
      machine.call(callback, receiver, [getProperty(machine, list, key), literal(Number(key)), list]);
    }
    return keys && UNDEFINED;
  },
};

function withEntries(
  map: Value,
  key: Value | undefined,
  use: (entries: Map<Thing | string, Value>, name: Thing | string) => Value,
): Value | undefined {
  const name = key?.kind === "builtin" ? key.name : isThing(key) ? key : undefined;
  return isThing(map) && map.entries && !map.exposure && name ? use(map.entries, name) : undefined;
}

function listKeys(machine: Machine, owner: Value | undefined, onlyEnumerable: boolean): Value | undefined {
  const keys = owner && machine.heap.keysOf(owner, onlyEnumerable);
  return (
    keys &&
    makeArray(
      machine,
      keys.map((key) => literal(key)),
    )
  );
}

/** Copying takes symbols too. */
function copiedKeys({ heap }: Machine, source: Value | undefined): string[] | undefined {
  const keys = source && heap.keysOf(source, true);
  const isSymbol = ([key, { isEnumerable }]: [string, Property]): boolean => isEnumerable && isPrivateKey(key);
  return keys && [...keys, ...[...(source as Thing).properties].filter(isSymbol).map(([key]) => key)];
}

/** Null if there is none. */
function ownProperty(heap: Heap, owner: Value | undefined, name: Value | undefined): Property | null | undefined {
  const key = keyFrom(name);
  if (!isThing(owner) || !isInSight(owner) || key === undefined || owner.code) return undefined;
  heap.crossings.noteRead(owner, key);
  const found = owner.properties.get(key);
  return found && mayBeAbsent(found) ? undefined : (found ?? null);
}

function defineAll(
  { heap }: Machine,
  owner: Value | undefined,
  entries: [string | undefined, Value | undefined][],
): Value | undefined {
  if (!isThing(owner) || owner.isSealed || owner.isArray) return undefined;
  const described = entries.map(([key, descriptor]) =>
    key === undefined ? undefined : describe(descriptor, owner.properties.get(key)),
  );
  if (described.includes(undefined)) return undefined;
  entries.forEach(([key], index) => heap.define(owner, key as string, ...(described[index] as Description)));
  return owner;
}

type Description = [Value | undefined, Partial<Property>];

function describe(descriptor: Value | undefined, earlier: Property | undefined): Description | undefined {
  if (!isThing(descriptor) || !isInSight(descriptor) || isThing(descriptor.prototype)) return undefined;
  const given = new Map([...descriptor.properties.keys()].map((key) => [key, peekProperty(descriptor, key)]));
  const flag = (key: string, before: boolean | undefined): boolean | undefined =>
    given.has(key) ? truthOf(given.get(key) ?? { kind: "unknown" }) : (before ?? false);
  const [isEnumerable, isWritable] = [flag("enumerable", earlier?.isEnumerable), flag("writable", earlier?.isWritable)];
  if ([...given.values(), isEnumerable, isWritable].includes(undefined)) return undefined;
  const halves = (["get", "set"] as const).filter((half) => given.has(half));
  if (halves.length === 0 && (given.has("value") || given.has("writable") || !earlier?.accessors))
    return [given.get("value") ?? earlier?.cell.value ?? UNDEFINED, { isEnumerable, isWritable }];
  const accessors = { ...earlier?.accessors };
  for (const half of halves) accessors[half] = given.get(half)?.kind === "Literal" ? undefined : given.get(half);
  return [undefined, { accessors, isEnumerable }];
}
