// Walks two states at one place side by side, and lists where they differ.
import type { Key } from "../inline/loaded";
import { liveIn, type Frame } from "./path";
import { areIdentical, current, type Value, type Virtual } from "./values";

export interface Pair {
  first: Value;
  second: Value;
  /** How the state leads to it. It is the same in every attempt. */
  route: string;
  /** What holds it in the first state, unless that is a register. */
  holder?: Virtual;
  /** Replaces it in the first state. */
  replace(value: Value): void;
}

/** `visit` gets each pair that is not two virtual objects of one shape, or with `opens` false, those too. */
export function comparePairs(
  firsts: Frame[],
  seconds: Frame[],
  visit: (pair: Pair) => void,
  isWanted: (first: Value, second: Value, route: string) => boolean = (first, second) => !areIdentical(first, second),
  opens: (route: string) => boolean = () => true,
): void {
  const partners = new Map<Virtual, Virtual>();
  const taken = new Set<Virtual>();
  const compare = (one: Value, other: Value, route: string, replace: Pair["replace"], holder?: Virtual): void => {
    const [first, second] = [current(one), current(other)];
    if (first.kind === "virtual" && second.kind === "virtual" && opens(route)) {
      if (partners.get(first) === second) return;
      // One object in two places is not like two objects.
      if (!partners.has(first) && !taken.has(second) && haveOneShape(first, second)) return open(first, second, route);
    }
    if (isWanted(first, second, route)) visit({ first, second, route, holder, replace });
  };
  const open = (first: Virtual, second: Virtual, route: string): void => {
    partners.set(first, second);
    taken.add(second);
    const { items, fields, prototype } = first;
    items.forEach((item, index) =>
      compare(item, second.items[index], `${route}.${index}`, (value) => (items[index] = value), first),
    );
    let index = 0;
    for (const [key, field] of fields ?? [])
      compare(
        field,
        second.fields?.get(key) as Value,
        `${route}:${index++}`,
        (value) => fields?.set(key, value),
        first,
      );
    if (prototype?.kind === "virtual" || prototype?.kind === "dynamic")
      compare(prototype, second.prototype as Value, `${route}^`, (value) => (first.prototype = value), first);
  };
  firsts.forEach(({ registers }, depth) => {
    for (const register of liveIn(firsts, depth)) {
      const [first, second] = [registers[register], seconds[depth].registers[register]];
      // One that has no value on either path is not read: only an exception could follow, and that stops the attempt.
      if (first && second) compare(first, second, `${depth}/${register}`, (value) => (registers[register] = value));
      else registers[register] = undefined;
    }
  });
}

function haveOneShape(first: Virtual, second: Virtual): boolean {
  const keysOf = ({ fields }: Virtual): Key[] => (fields ? [...fields.keys()] : []);
  const [own, theirs] = [keysOf(first), keysOf(second)];
  const [above, theirAbove] = [first.prototype, second.prototype];
  return (
    first.form === second.form &&
    first.template === second.template &&
    first.outer === second.outer &&
    first.yields === second.yields &&
    first.isSealed === second.isSealed &&
    first.isFrozen === second.isFrozen &&
    first.items.length === second.items.length &&
    own.length === theirs.length &&
    own.every((key, index) => key === theirs[index]) &&
    (above === theirAbove ||
      (!!above &&
        !!theirAbove &&
        (areIdentical(above, theirAbove) || (above.kind === "virtual" && theirAbove.kind === "virtual"))))
  );
}
