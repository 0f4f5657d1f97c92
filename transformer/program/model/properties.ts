// Reading and writing properties while a package loads.
import { findProperty } from "./look-up";
import type { Machine } from "./machine";
import { GLOBAL_OBJECT, isThing, UNDEFINED, unknown, type Property, type Value } from "./values";

/** Hands values to code that we do not follow. */
export function giveAway({ heap }: Machine, values: Value[]): Value {
  for (const value of values) heap.open(value);
  heap.settle();
  return unknown();
}

export function findWhileLoading({ heap }: Machine, owner: Value, key: string): Property | Value | undefined {
  return findProperty(owner, key, (tracked) => heap.crossings.noteRead(tracked, key));
}

export function getProperty(machine: Machine, owner: Value, key: string | undefined): Value {
  if (key === undefined) return giveAway(machine, [owner]);
  if (!isThing(owner)) machine.heap.useGlobal(key);
  const found = findWhileLoading(machine, owner, key);
  if (!found) return giveAway(machine, []);
  if ("kind" in found) return found;
  if (!found.accessors) return machine.heap.read(found.cell);
  return found.accessors.get ? machine.call(found.accessors.get, owner, []) : UNDEFINED;
}

export function setProperty(machine: Machine, owner: Value, key: string | undefined, value: Value): void {
  const { heap } = machine;
  if (owner === GLOBAL_OBJECT && key !== undefined) return heap.useGlobal(key, value);
  if (!isThing(owner) || key === undefined) return void giveAway(machine, [owner, value]);
  const found = findProperty(owner, key);
  const property = found && "cell" in found ? found : undefined;
  if (property?.accessors) return void (property.accessors.set && machine.call(property.accessors.set, owner, [value]));
  if (owner.isSealed || property?.isWritable === false) return;
  const own = owner.properties.get(key);
  // A new element changes `length`, and a new `length` the elements.
  if (owner.isArray && (!own || key === "length")) giveAway(machine, [owner]);
  heap.define(owner, key, value, { isEnumerable: own?.isEnumerable ?? true });
  // What it inherits from code that we have not seen may be a setter, and a function's `length` is read-only.
  const isOfFunction = owner.code && (owner.prototype.kind === "unknown" || key === "length" || key === "name");
  if (!found && (isThing(owner.prototype) || isOfFunction)) heap.unsettleProperty(owner, key);
}
