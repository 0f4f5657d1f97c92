// A loop is unrolled while what is known decides its turns. Otherwise the residual code runs it, and each value that a
// turn changes is carried in a variable. Which values those are is learnt by trying again until no more turn up.
import { TYPE, type Types } from "../analysis/types";
import { declare, literal, reference } from "../ir/build";
import type * as IR from "../ir/nodes";
import { temporary, type Variable } from "../ir/variables";
import { arrayOf } from "./builtins";
import { comparePairs, type Pair } from "./compare";
import { RETRY, type Machine } from "./machine";
import { copyFrames, copyPath, type Frame, type OpenLoop } from "./path";
import type { Place } from "./places";
import { elementsOf, iteratedBy, ownKeysOf, ownProperty, prototypeOf, valueOfKey } from "./properties";
import { expressionOf, materialise, OBJECT_PROTOTYPE } from "./residual";
import { areIdentical, current, isVirtual, nameAfter, seal, type Dynamic, type Value, type Virtual } from "./values";

const MOST_TURNS = 64;

function loopPlaceOf({ frame }: Machine): Place {
  return frame.place.parent as Place;
}

function openLoopOf(machine: Machine): OpenLoop | undefined {
  const loop = machine.path.loops.at(-1);
  return loop?.place === loopPlaceOf(machine) ? loop : undefined;
}

/** What a `for...of` or a `for...in` goes through: a cursor, or else a value of the residual code. */
export function startIterating(machine: Machine, { form }: IR.ForEach, source: Value): Value {
  if (form === "of" && source.kind === "virtual" && source.form === "cursor") return source;
  const above = form === "in" ? prototypeOf(machine, source) : undefined;
  const keys = above === OBJECT_PROTOTYPE || above?.kind === "Literal" ? ownKeysOf(machine, source, true) : undefined;
  const list = keys
    ? arrayOf(machine, keys.filter((key) => typeof key === "string").map(valueOfKey))
    : form === "of" && iteratedBy(machine, source) && source;
  if (list) return machine.virtual("cursor", [list, literal(0), ...(keys ? [source] : [])], { yields: "values" });
  return source.kind === "virtual" ? materialise(machine, source) : source;
}

function advance(machine: Machine, cursor: Virtual): Value | undefined {
  const [list, position, listed] = cursor.items.map(current);
  const items = elementsOf(machine, list);
  if (!items || position.kind !== "Literal" || cursor.isSealed)
    machine.stop("an array is needed whole while a loop goes through it");
  const index = position.value as number;
  // `for (const key in object) drop(object)` passes over a key that has been deleted.
  if (listed?.kind === "dynamic" && index < items.length)
    machine.stop("an object is needed whole while a loop goes through its keys");
  const key = listed?.kind === "virtual" ? items[index] : undefined;
  if (key?.kind === "Literal" && !ownProperty(machine, listed, key.value as string))
    machine.stop("a key is deleted while a loop goes through the keys");
  // One that has ended stays so, even if its array grows.
  cursor.items[1] = literal(index < items.length ? index + 1 : Infinity);
  machine.hasGained = true;
  if (index >= items.length) return undefined;
  return cursor.yields === "values"
    ? items[index]
    : cursor.yields === "keys"
      ? position
      : arrayOf(machine, [position, items[index]]);
}

/** The start of a turn. Gives the element, or undefined if there is no further turn. */
export function startTurn(machine: Machine, node: IR.Loop | IR.ForEach, source: Value | undefined): Value | undefined {
  if (source?.kind === "virtual") return advance(machine, source);
  if (!source && !loopPlaceOf(machine).variants) return literal(undefined);
  machine.awaitTurn();
  const { path, graph } = machine;
  const place = loopPlaceOf(machine);
  const variants = (place.variants ??= new Set());
  const carried = new Map<Dynamic, Dynamic>();
  const pairsAt = (routes: Set<string>): Pair[] =>
    pairsIn(
      path.frames,
      (_value, route) => routes.has(route),
      (route) => !routes.has(route),
    );
  for (const { first } of pairsAt(place.sealed ?? new Set())) seal(first);
  for (const { first } of pairsAt(new Set([...variants, ...(place.changed ?? [])])))
    if (first.kind === "virtual") materialise(machine, first);
  for (const { first, replace, route } of pairsAt(variants)) {
    const [depth, register] = route.split("/").map(Number);
    const name = nameAfter(path.frames[depth].code.nameOf(register));
    const variable = temporary(name, { isMutable: true, isNameless: true });
    machine.move(path.block, variable, expressionOf(machine, first), declare);
    const types = place.mixed?.has(route) || machine.facts.typesOf(first) !== TYPE.number ? undefined : TYPE.number;
    const carrier = machine.dynamic({ variable, types });
    carried.set(
      carrier,
      machine.dynamic({ variable: temporary(name, { isNameless: true }), types, depth: path.loops.length + 1 }),
    );
    replace(carrier);
  }

  const [label, item, before]: [IR.Label, Variable, typeof path.block] = [
    { names: ["loop"], isIntroduced: true },
    temporary("item"),
    path.block,
  ];
  const statement: IR.Loop | IR.ForEach =
    source && node.kind === "ForEach"
      ? {
          kind: "ForEach",
          form: node.form,
          label,
          keyword: "const",
          target: reference(item),
          source: expressionOf(machine, source),
          body: [],
        }
      : { kind: "Loop", label, init: [], body: [] };
  const [body, after] = [graph.add(before, before), source && graph.add(before)];
  before.exit = { kind: "loop", statement, body, after };
  if (after) {
    const done = copyPath(path, after);
    (done.frames.at(-1) as Frame).next = machine.instruction.target as number;
    machine.ready.push(done);
  }
  path.loops = [...path.loops, { place, before, label, frames: copyFrames(path.frames), carried }];
  path.block = body;
  for (const [carrier, start] of carried)
    machine.move(body, start.variable as Variable, expressionOf(machine, carrier), declare);
  for (const { first, replace } of pairsIn(path.frames, (value) => carried.has(value as Dynamic)))
    replace(carried.get(first as Dynamic) as Dynamic);
  machine.size += 10;
  if (statement.kind === "ForEach" && statement.form === "in")
    return machine.dynamic({ variable: item, types: TYPE.string });
  const { elements, promised } = source?.kind === "dynamic" ? source : ({} as Partial<Dynamic>);
  return machine.dynamic({ variable: item, types: elements, promised: promised && { types: promised.elements } });
}

function pairsIn(
  frames: Frame[],
  isWanted: (value: Value, route: string) => boolean,
  opens?: (route: string) => boolean,
): Pair[] {
  const pairs: Pair[] = [];
  comparePairs(
    frames,
    frames,
    (pair) => pairs.push(pair),
    (value, _same, route) => isWanted(value, route),
    opens,
  );
  return pairs;
}

/** The loop's test is not known. */
export function leaveToResidualCode(machine: Machine): void {
  if (openLoopOf(machine)) return;
  loopPlaceOf(machine).variants = new Set();
  throw RETRY;
}

/** Says whether the path goes on, with a further turn that is unrolled. */
export function endTurn(machine: Machine, node: IR.Node, head: number): boolean {
  const { frame, path } = machine;
  const loop = openLoopOf(machine);
  if (!loop) {
    if (frame.place.index >= MOST_TURNS && node.kind === "Loop") leaveToResidualCode(machine);
    machine.hasGained = true;
    frame.place = loopPlaceOf(machine).child(frame.place.index + 1);
    return true;
  }
  machine.awaitTurn();
  frame.next = head;
  const { place, carried } = loop;
  const changes = (): Pair[] => {
    const pairs: Pair[] = [];
    const isWanted = (first: Value, second: Value): boolean =>
      carried.has(first as Dynamic) || !areIdentical(first, second);
    comparePairs(copyFrames(loop.frames), path.frames, (pair) => pairs.push(pair), isWanted);
    return pairs;
  };
  for (const { first, second } of changes())
    if (carried.has(first as Dynamic) && second.kind === "virtual") materialise(machine, second);
  const pairs = changes();
  // What one turn seals, the next turn and the code after the loop must leave alone.
  const sealed = pairs.filter(
    ({ first, second, route }) =>
      isVirtual(first) && isVirtual(second) && second.isSealed && !first.isSealed && !place.sealed?.has(route),
  );
  for (const { route } of sealed) (place.sealed ??= new Set()).add(route);
  if (sealed.length > 0) throw RETRY;
  const isOfOtherType = ({ first, second }: Pair): boolean =>
    !!(machine.facts.typesOf(second) & ~((first as Dynamic).types as Types));
  const [unforeseen, mixed] = [
    pairs.filter(({ first }) => !carried.has(first as Dynamic)),
    pairs.filter((pair) => carried.has(pair.first as Dynamic) && isOfOtherType(pair)),
  ];
  for (const { first, route } of unforeseen)
    (first.kind === "virtual" && !place.changed?.has(route) ? (place.changed ??= new Set()) : place.variants)?.add(
      route,
    );
  for (const { route } of mixed) (place.mixed ??= new Set()).add(route);
  if (unforeseen.length + mixed.length > 0) throw RETRY;
  for (const { first, second } of pairs)
    if (carried.get(first as Dynamic) !== second)
      machine.move(path.block, (first as Dynamic).variable as Variable, expressionOf(machine, second));
  path.block.exit = { kind: "continue", label: loop.label };
  return false;
}

/** What was computed inside a residual loop leaves it in a variable. */
export function leaveLoop(machine: Machine): void {
  const { frame, path } = machine;
  const loop = openLoopOf(machine);
  if (loop) {
    machine.awaitTurn();
    const depth = path.loops.length - 1;
    const outside = new Map<Value, Value>([...loop.carried].map(([carrier, start]) => [start, carrier]));
    for (const { first, replace } of pairsIn(path.frames, (value) => value.kind === "dynamic" && value.depth > depth)) {
      const known = machine.facts.resolve(first);
      if (known.kind === "dynamic" && !outside.has(first)) {
        const variable = temporary("value", { isMutable: true, isAlwaysAssigned: true, isNameless: true });
        loop.before.variables.push(variable);
        machine.move(path.block, variable, expressionOf(machine, first));
        outside.set(
          first,
          machine.dynamic({ variable, depth, types: machine.facts.typesOf(first), isArray: known.isArray }),
        );
      }
      replace(outside.get(first) ?? known);
    }
    path.block = machine.graph.join([path.block], loop.before);
    path.block.endsLoop = machine.instruction.node.kind === "Loop";
    path.loops = path.loops.slice(0, -1);
  }
  frame.place = loopPlaceOf(machine).parent as Place;
}
