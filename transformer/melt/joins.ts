// Paths that wait at one place become one, where they differ only in what a variable of the residual code can hold.

import { temporary } from "../ir/variables";
import { comparePairs, type Pair } from "./compare";
import { commonDominator } from "./graph";
import { RETRY, type Machine } from "./machine";
import type { Path } from "./path";
import { expressionOf, OBJECT_PROTOTYPE } from "./residual";
import { areIdentical, type Value } from "./values";

/** Up to this many paths stay apart for the sake of a constant, such as a tag. */
const MOST_KEPT_APART = 4;
const MOST_PATHS = 16;

type Likeness = "same" | "but for data" | "but for tags";

/** With `isAtEnd`, all that is left for them is to move values into variables. */
export function joinPaths(machine: Machine, paths: Path[], isAtEnd: boolean): Path[] {
  paths = joinAlike(machine, paths, "same");
  if (!isAtEnd) paths = joinAlike(machine, paths, "but for data");
  if (paths.length > MOST_KEPT_APART && !isAtEnd) paths = joinAlike(machine, paths, "but for tags");
  if (paths.length > MOST_KEPT_APART && !isAtEnd) makeRealEarly(paths);
  if (paths.length > MOST_PATHS && !isAtEnd) machine.stop("there are too many cases to keep apart");
  return paths;
}

function differencesOf(first: Path, second: Path): Pair[] {
  const pairs: Pair[] = [];
  comparePairs(first.frames, second.frames, (pair) => pairs.push(pair));
  return pairs;
}

function isData({ kind }: Value): boolean {
  return kind === "Literal" || kind === "dynamic";
}

/** `{ matched: true }` and `{ matched: false }` will soon part again. */
function isTag({ first, second, holder, route }: Pair, { frames }: Path): boolean {
  if (first.kind !== "Literal" || second.kind !== "Literal") return false;
  // The author's own variables and operands are data, as they were written.
  if (!holder && frames[parseInt(route)].code.isAtSite) return false;
  const types = [typeof first.value, typeof second.value];
  return types.includes("boolean") || holder?.form === "cursor" || (types.includes("string") && !!holder);
}

function areAlike(first: Path, second: Path, likeness: Likeness): boolean {
  if (first.loops.at(-1) !== second.loops.at(-1)) return false;
  if (
    first.frames.some(
      ({ outer, constructs }, depth) =>
        outer !== second.frames[depth].outer || constructs !== second.frames[depth].constructs,
    )
  )
    return false;
  return differencesOf(first, second).every(
    (pair) =>
      likeness !== "same" &&
      isData(pair.first) &&
      isData(pair.second) &&
      (!isTag(pair, first) || (likeness === "but for tags" && pair.holder?.form !== "cursor")),
  );
}

function joinAlike(machine: Machine, paths: Path[], likeness: Likeness): Path[] {
  if (paths.length < 2) return paths;
  const groups: Path[][] = [];
  for (const path of paths) {
    const group = groups.find((members) =>
      (likeness === "same" ? members.slice(0, 1) : members).every((other) => areAlike(other, path, likeness)),
    );
    if (group) group.push(path);
    else groups.push([path]);
  }
  return groups.map((group) => (group.length > 1 ? join(machine, group, likeness) : group[0]));
}

function join(machine: Machine, paths: Path[], likeness: Likeness): Path {
  const [first, ...others] = paths;
  const slots = new Map<string, { pair: Pair; values: Value[] }>();
  for (const [index, other] of likeness === "same" ? [] : others.entries()) {
    for (const pair of differencesOf(first, other)) {
      if (!slots.has(pair.route)) slots.set(pair.route, { pair, values: paths.map(() => pair.first) });
      (slots.get(pair.route)?.values as Value[])[index + 1] = pair.second;
    }
  }
  const parent = paths.map(({ block }) => block).reduce(commonDominator);
  const made: { values: Value[]; joined: Value }[] = [];
  for (const { pair, values } of slots.values()) {
    let { joined } = made.find((each) => each.values.every((value, index) => areIdentical(value, values[index]))) ?? {};
    if (!joined) {
      const variable = temporary("value", { isMutable: true, isAlwaysAssigned: true, isNameless: true });
      parent.variables.push(variable);
      paths.forEach(({ block }, index) => machine.move(block, variable, expressionOf(machine, values[index])));
      const types = paths.reduce((all, { facts }, index) => all | facts.typesOf(values[index]), 0);
      const isArray =
        values.every((value, index) => value.kind === "dynamic" && paths[index].facts.isArray(value)) || undefined;
      joined = machine.dynamic({ variable, types, isArray, depth: first.loops.length });
      made.push({ values, joined });
    }
    pair.replace(joined);
  }
  for (const { facts } of others) first.facts.meet(facts);
  first.block = machine.graph.join(
    paths.map(({ block }) => block),
    parent,
  );
  return first;
}

/** An object that gains a key under each of n tests has 2 ** n shapes. */
function makeRealEarly([first, ...others]: Path[]): void {
  const isPlain = (value: Value): boolean =>
    value.kind === "virtual" &&
    (value.form === "array" || (value.form === "object" && value.prototype === OBJECT_PROTOTYPE));
  for (const { first: one, second } of others.flatMap((other) => differencesOf(first, other))) {
    const made = [one, second].filter((value) => value.kind === "virtual");
    if (
      made.length === 0 ||
      !made.every((value) => isPlain(value) && value.birth === made[0].birth) ||
      made[0].birth.isReal
    )
      continue;
    made[0].birth.isReal = true;
    throw RETRY;
  }
}
