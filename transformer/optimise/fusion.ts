// Weighs each stage of a chain, and puts the stages whose order no program can tell into one loop.
import { isReduction, type ArrayMethod } from "../analysis/array-methods";
import type { Changes } from "../analysis/changes";
import {
  ANYTHING,
  commute,
  effectsAt,
  effectsOf,
  isHarmless,
  NOTHING,
  THROWS,
  type Effects,
} from "../analysis/effects";
import { Facts } from "../analysis/facts";
import { halvesReadBy, type Half } from "../analysis/pairs";
import { fieldsOf, outcomesOf } from "../analysis/records";
import { ELEMENTS } from "../analysis/surroundings";
import { TYPE } from "../analysis/types";
import { loopOver, type Source, type Stage } from "../inline/array-loops";
import { ANY_ITEM, asItIs, pairOf, type Item, type Listing } from "../inline/listings";
import { sinkOf, type Consumer, type Sink } from "../inline/sinks";
import type { Site } from "../inline/site";
import { summaryOf } from "../inline/summary";
import { binary, bind, declare, evaluate, inlined, literal, logical, reference, resultOf, when } from "../ir/build";
import { snapshot } from "../ir/copy";
import type * as IR from "../ir/nodes";
import { find, sizeOf } from "../ir/traverse";
import { temporary } from "../ir/variables";
import { because } from "../reasons";
import { Simplifier } from "../simplify/simplify";
import type { Context } from "./context";
import type { Visit } from "./paster";
import { LARGEST_WRITTEN_OUT, MOST_WRITTEN_OUT, type PlainArray } from "./plain-arrays";

/** What a chain needs of the expander that found it. */
export interface ChainContext extends Context {
  visit: Visit;
  /** The loops that were made last, so that other code can go on where they end. */
  latest?: Chain;
  /** The operand of the last call that could take its items as they come. */
  consumed?: IR.Expression;
}

export interface Chain {
  loops: IR.Inlined;
  /** The first stage's array, or the operand of its listing. */
  receiver: IR.Expression;
  stages: WeighedStage[];
}

/** The call of a method. `Array.from(source, callback)` counts as a `map`. */
export interface Step {
  call: IR.Call & { callee: IR.Member };
  method: ArrayMethod;
  receiver: IR.Expression;
  /** The callback, and what follows it. */
  args: IR.Call["args"];
  isTyped: boolean;
  /** Its receiver is a real array or collection, by promise or by proof. */
  isTrusted: boolean;
  plain?: PlainArray;
  /** It is `Array.from`, whose callback is not given the array. With no `plain`, it runs between the steps of an iterator. */
  isFrom?: boolean;
}

export interface WeighedStage extends Stage {
  step: Step;
  effects: Effects;
  /** Its callback can see the array that the stage before it makes. */
  seesList: boolean;
  /** What it takes, and what it passes on. */
  takes: Item;
  gives: Item;
  /** Present if it takes pairs, and does nothing with them but read these. */
  halves?: readonly Half[];
}

export function stageOf(step: Step, offered: Item, site: Site, context: ChainContext): WeighedStage {
  const { call: node, method } = step;
  const [callback, initial] = step.args.map((argument) => context.visit(argument, node, site) as IR.Expression);
  const before: IR.Statement[] = [];
  const called = bind(before, "callback", callback);
  Object.assign(called, { initializer: callback, isCallback: callback.kind === "Function" });
  const [item, index, list] = ["item", "index", "list"].map((name) => temporary(name, { isNameless: true }));
  const total = temporary("total", { isMutable: true, isNameless: true });

  const body = context.locals.calleeOf(reference(called), false)?.body as IR.FunctionNode;
  // A plain array may never be made, and its callback has no way to look at it, not even an async one.
  const given = [...(isReduction(step) ? [total] : []), item, index, ...(step.isFrom || step.plain ? [] : [list])];
  const takesAll = body.parameters.some(({ kind }) => kind === "Rest") || !!summaryOf(body, false).frameObstacle;
  const args = takesAll ? given : given.slice(0, body.parameters.length);
  const seesList = args.includes(list);
  // Through the array it may put anything in the place of a later item.
  const takes = seesList ? ANY_ITEM : offered;
  const keepsItem = method === "find" || (isReduction(step) && !initial);
  const halves = takes.key && !keepsItem ? halvesReadBy(body, given.indexOf(item)) : undefined;
  const invocation: IR.Call = {
    kind: "Call",
    callee: reference(called),
    args: args.map((variable) => reference(variable)),
    origin: callback.origin,
  };
  // It is no call of the source, so it has no entry in the report.
  const lineage = {
    ...site.lineage,
    frames: [...site.lineage.frames, { name: method, policy: {} }],
    budget: undefined,
  };
  const result = context.visit(invocation, invocation, { ...site, lineage }) as IR.Expression;

  // The first value counts as used, so that what it reads is not dropped: an earlier stage may write that.
  const used: IR.ArrayLiteral = { kind: "Array", elements: initial ? [initial, result] : [result] };
  const trial = snapshot(inlined(takes === ANY_ITEM ? [] : [declare(item, standInFor(takes))], used));
  const simplifier = new Simplifier(
    trial,
    { ...context.surroundings, shapeOfInstance: () => undefined },
    context.world.settings,
  );
  simplifier.simplify();
  const { facts } = simplifier;
  // Under `verify` a sink must convert each item as it comes here too, to check its type.
  const promises = context.world.checks?.checked;
  const believed = promises ? new Facts(trial, { ...context.surroundings, promises }) : facts;
  // In `filter((pair) => keep(pair))` the pair is no longer ours alone.
  const passed = takes.key && !halves ? ANY_ITEM : takes;
  const made = (resultOf(trial).value as IR.ArrayLiteral).elements.at(-1) as IR.Expression;
  // A pasted callback goes at once, or the one around this chain would copy both it and its body.
  const isCalled = find(inlined([], result), (inner) => inner.kind === "Identifier" && inner.variable === called, true);
  return {
    method,
    before: isCalled || callback.kind !== "Function" ? before : [],
    result,
    item,
    index,
    list,
    total,
    initial,
    step,
    effects: effectsOf(trial, facts),
    seesList,
    takes,
    gives: step.isTyped
      ? ANY_ITEM
      : method === "filter"
        ? passed
        : method === "map"
          ? itemIn(made, believed)
          : ANY_ITEM,
    halves,
  };
}

/** An expression with no effect, of which the passes know what is known of the item and no more. */
function standInFor({ types, key }: Item): IR.Expression {
  const unknown = reference(temporary("unknown"));
  if (key) return { kind: "Array", elements: [standInFor(key), unknown] };
  const text = binary({ kind: "Unary", operator: "typeof", operand: unknown }, "+", literal(""));
  return types === TYPE.string
    ? text
    : types === TYPE.number
      ? { kind: "Unary", operator: "+", operand: text }
      : unknown;
}

function itemIn(value: IR.Expression, facts: Facts): Item {
  const ofAll = (values: IR.Expression[]): Item => ({
    types: values.reduce((all, each) => all | facts.types.of(each), 0),
    promisedTypes: values.reduce((all, each) => all | facts.promisedTypes.of(each), 0),
  });
  const keys = outcomesOf(value).map((outcome) => {
    const fields = outcome.kind === "Array" ? fieldsOf(outcome) : undefined;
    return fields?.size === 2 ? fields.get("0") : undefined;
  });
  return keys.every((key) => !!key) ? pairOf(ofAll(keys)) : ofAll([value]);
}

/** The stages of a chain and one more, which does what `node` would do with the chain's array, if that gains. */
export function endedBy(node: Consumer, { stages }: Chain, context: ChainContext): WeighedStage[] | undefined {
  const last = stages[stages.length - 1];
  const [item, index, list] = ["item", "index", "list"].map((name) => temporary(name, { isNameless: true }));
  const sink = last.step.isTyped ? undefined : sinkOf(node, last.method, last.gives, item);
  if (!sink || (last.method !== "map" && last.method !== "filter")) return undefined;
  const { checks } = context.world;
  if (checks && sink.believed) sink.turn.unshift(when(breachOf(sink.believed), [evaluate(checks.failureOfType(node))]));
  const stage: WeighedStage = {
    ...{ item, index, list, total: sink.total, initial: sink.initial, atHole: sink.atHole, halves: sink.halves },
    method: "forEach",
    before: [],
    result: inlined(sink.turn, literal(undefined)),
    step: { ...last.step, plain: undefined, isFrom: false },
    effects: effectsAt(sink.level),
    seesList: false,
    takes: last.gives,
    gives: ANY_ITEM,
  };
  const runs = runsOf([...stages, stage], context);
  const run = runs[runs.length - 1];
  // After `list.map(shrink).map(toPair)` a hole must fail only when every callback has run.
  const isFit = run.length === 1 ? sink.gainsAlone : gapsIn(run, runs) !== "holes";
  return isFit ? [...stages, stage] : undefined;
}

function breachOf({ value, kinds }: NonNullable<Sink["believed"]>): IR.Expression {
  const isOfKind = kinds
    .map((kind): IR.Expression => binary({ kind: "Unary", operator: "typeof", operand: value() }, "===", literal(kind)))
    .reduce((left, right) => logical(left, "||", right));
  return logical(binary(value(), "!==", literal(null)), "&&", isOfKind);
}

function runsOf(
  stages: WeighedStage[],
  context: Context,
  note?: (stage: WeighedStage, text: string) => void,
): WeighedStage[][] {
  const facts = new Facts(inlined([], literal(undefined)), context.surroundings);
  const runs: WeighedStage[][] = [];
  for (const stage of stages) {
    const run = runs.at(-1);
    const obstacle = run && obstacleToFusing(run, stage, facts);
    if (run && !obstacle) run.push(stage);
    else runs.push([stage]);
    if (!run) note?.(stage, "it became a loop");
    else if (obstacle) note?.(stage, `it became a loop of its own; not fused: ${obstacle}`);
    else note?.(stage, "it was fused into the loop of the stage before it");
  }
  return runs;
}

const runsAnyCode = (run: WeighedStage[]): boolean => run.some(({ effects }) => effects.level === ANYTHING);

function gapsIn(run: WeighedStage[], runs: WeighedStage[][]): Source["gaps"] {
  const [{ step, atHole }] = run;
  if (step.plain || step.isTyped || step.isFrom || atHole) return "none";
  const earlier = runs.slice(0, runs.indexOf(run));
  // A `map` leaves holes where the array before it shrank.
  if (earlier.some(runsAnyCode) && earlier.at(-1)?.at(-1)?.method === "map") return "holes";
  return runsAnyCode(run) ? "shrinks" : "none";
}

export function loopsOver(receiver: IR.Expression, stages: WeighedStage[], context: ChainContext): IR.Inlined {
  const { surroundings, decisions, world } = context;
  const runs = runsOf(stages, context, ({ step, atHole }, text) => {
    if (!atHole) decisions.record(step.call, undefined, because("loopedMethod", text), "inlined");
  });
  let count = world.settings.optimize === "speed" ? shortLengthOf(receiver, stages[0].step) : undefined;
  const loops = runs.reduce((value: IR.Expression, run, place) => {
    const { isTyped, isFrom, plain, receiver: written } = run[0].step;
    const size = run.reduce((sum, { result }) => sum + sizeOf(result), 0);
    // In `[1, 2].map((n, i, all) => all.pop())` the callback shortens it.
    if (isTyped || run.some(({ seesList }) => seesList) || (count ?? 0) * size > LARGEST_WRITTEN_OUT) count = undefined;
    const gaps = count ? "none" : gapsIn(run, runs);
    const mayBeMissing = place === 0 && !plain && !isFrom && !surroundings.promises.isPresent(written);
    // A closure's own passes cannot see into a constant of the function around it.
    if (count && place === 0 && plain?.constants)
      value = { kind: "Array", elements: plain.constants.map((constant) => literal(constant.value)) };
    const listing =
      place === 0
        ? plain?.listing
        : run[0].halves && !count && gaps === "none"
          ? asItIs(value, run[0].takes)
          : undefined;
    const open = listing && opening(listing, value, run);
    const isIterated = isFrom && !plain;
    const loop = loopOver({ value, isTyped, gaps, isTrusted: true, mayBeMissing, count, open, isIterated }, run);
    if (run.some(({ method }) => method !== "map")) count = undefined;
    return { ...loop, origin: run[run.length - 1].step.call.origin };
  }, receiver) as IR.Inlined;
  context.latest = { loops, receiver, stages };
  return loops;
}

function opening(listing: Listing, operand: IR.Expression, run: WeighedStage[]): Source["open"] {
  // A pair gets as far as the first stage that is no `filter`. With none, it ends up in the result.
  const end = run.findIndex(({ method }) => method !== "filter");
  const readers = end < 0 ? run : run.slice(0, end + 1);
  const read = readers.every(({ halves }) => halves) ? readers.flatMap(({ halves }) => halves ?? []) : undefined;
  const halves = read && end < 0 ? (["keys", "values"] as const) : read;
  const changes = (): Changes => ({
    runsAnyCode: runsAnyCode(run),
    writes: new Set(run.flatMap(({ effects }) => [...effects.writes])),
  });
  const copiesLength = run.length === 1 && run[0].method === "map";
  return (statements) => listing.open(operand, statements, { halves, changes, copiesLength });
}

/** For a short array that no other code has seen. */
function shortLengthOf(receiver: IR.Expression, { plain, isFrom }: Step): number | undefined {
  if (plain?.listing || isFrom) return undefined;
  const [made, ...others] = outcomesOf(receiver);
  const length = plain?.length ?? (made.kind === "Array" && others.length === 0 ? fieldsOf(made)?.size : undefined);
  return length && length <= MOST_WRITTEN_OUT ? length : undefined;
}

function obstacleToFusing(run: WeighedStage[], stage: WeighedStage, facts: Facts): string | undefined {
  const previous = run[run.length - 1];
  const whatItMayDo = ({ method, effects }: WeighedStage): string =>
    `the callback of '${method}' may ${effects.level === THROWS && effects.writes.size === 0 ? "throw" : "have effects"}`;
  if (previous.method !== "map" && previous.method !== "filter")
    return `'${previous.method}' does not pass on one item at a time`;
  if (stage.step.isTyped && (previous.method === "map" || stage.method === "map"))
    return "a typed array converts what 'map' gives it";
  if (stage.method === "reduceRight") return "'reduceRight' starts from the end";
  if (stage.seesList) return `the callback of '${stage.method}' takes the whole array`;

  const stopsEarly = ["some", "every", "find", "findIndex"].includes(stage.method);
  const noisy = run.find(({ effects }) => stopsEarly && !isHarmless(effects));
  if (noisy) return whatItMayDo(noisy);
  // The later callback must not change what the loop has yet to read, which it cannot reach in a plain array.
  const reading: Effects = { ...effectsAt(NOTHING), reads: new Set([ELEMENTS, "length"]), readsShared: true };
  if (!run[0].step.plain && !commute(reading, stage.effects, facts)) return whatItMayDo(stage);
  const clash = run.find(({ effects }) => !commute(effects, stage.effects, facts));
  return clash && whatItMayDo(isHarmless(clash.effects) ? stage : clash);
}
