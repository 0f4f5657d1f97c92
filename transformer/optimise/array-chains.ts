// Turns a chain of array methods into loops, and fuses the stages whose order no program can tell.
import { isReduction, methodOf, type ArrayMethod } from "../analysis/array-methods";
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
import { fieldsOf, outcomesOf } from "../analysis/records";
import { ELEMENTS } from "../analysis/surroundings";
import { checkedLoop, loopOver, type Stage } from "../inline/array-loops";
import { PRICE_OF_LOOP } from "../inline/prices";
import { Refusal } from "../inline/refusal";
import { autoAt, rewritesUnmarked, type Site } from "../inline/site";
import { summaryOf } from "../inline/summary";
import { bind, inlined, literal, reference, resultOf } from "../ir/build";
import { freshCopy, snapshot } from "../ir/copy";
import type * as IR from "../ir/nodes";
import { mayStop } from "../ir/timing";
import { find, sizeOf } from "../ir/traverse";
import { globalVariable, temporary } from "../ir/variables";
import type { Settings } from "../options";
import { because, type Reason } from "../reasons";
import { Simplifier } from "../simplify/simplify";
import type { Context } from "./context";
import type { Visit } from "./paster";
import { plainReceiverOf, type PlainArray } from "./plain-arrays";
import { targetOfInvocation } from "./targets";
import type { Wager } from "./wagers";

/** What a chain needs of the expander that found it. */
export interface ChainContext extends Context {
  visit: Visit;
  /** The loops that were made last, and what of, so that a caller's chain can go on where a pasted body's ends. */
  latest?: { loops: IR.Inlined; receiver: IR.Expression; stages: WeighedStage[] };
}

const LARGEST_REPEATED_CALLBACK = { wanted: 200, required: 2_000 };
/** The loop over a literal of up to this many elements is written out, if its turns come to no more than this many nodes. */
const [MOST_WRITTEN_OUT, LARGEST_WRITTEN_OUT] = [8, 400];

const CHECKS_COST_MORE = because(
  "notWorthIt",
  "a loop that has to look for holes is slower than the method where there is no JIT",
  undefined,
  `Set 'trust' to "types", or mark the call /* @inline */.`,
);

type MethodCall = IR.Call & { callee: IR.Member };

interface Step {
  call: MethodCall;
  method: ArrayMethod;
  isTyped: boolean;
  /** Its receiver is a real array, by promise or by proof. */
  isTrusted: boolean;
  plain?: PlainArray;
}

interface WeighedStage extends Stage {
  step: Step;
  effects: Effects;
  /** Its callback can see the array that the stage before it makes. */
  seesList: boolean;
}

/** The loops for a call of an array method and for the calls that lead up to it, if they are wanted and possible. */
export function expandArrayChain(node: IR.Call, site: Site, context: ChainContext): IR.Expression | undefined {
  const { world, decisions, spending, wagers } = context;
  const auto = autoAt(site, world.settings);
  const last =
    node.marker !== "never" && (node.marker || rewritesUnmarked(site, world.settings)) && stepOf(node, site, context);
  if (!last) return undefined;
  node.lineage ??= site.lineage;
  const isRequired = node.marker === "always";
  const { isTrusted } = last;
  const wager: Wager = {
    key: wagers.trailTo(site.lineage.trail, node),
    unit: site.unit,
    outer: site.lineage.innermost as Wager | undefined,
  };
  let obstacle =
    (isRequired ? undefined : (reluctance(node, site, world.settings) ?? wagers.banOn(wager.key))) ??
    obstacleToLoop(last, site, context);
  if (!isTrusted && auto !== "all" && !isCheckWanted(node, site, world.settings)) obstacle ??= CHECKS_COST_MORE;
  if (!node.marker && !site.isPlanned) obstacle ??= spending?.refusalOf(PRICE_OF_LOOP, node, wager.key, site);
  if (!obstacle && !isTrusted) {
    node.args[0] = context.visit(node.args[0], node, site) as IR.Expression;
    obstacle = obstacleToFallback(node.args[0], isRequired);
  }
  if (obstacle) {
    // Simplifying may yet show what the callback is, or that the receiver is a literal.
    node.isDecided = obstacle.name !== "unknownCallee" && obstacle !== CHECKS_COST_MORE;
    if (isRequired && site.depth > 0) throw new Refusal(obstacle).within(last.method, node.origin);
    return void decisions.record(node, undefined, obstacle, isRequired ? "error" : "kept");
  }
  const loops = isTrusted ? trustedLoops(last, site, context) : loopBehindCheck(last, site, context);
  return Object.assign(loops, { wager: isRequired ? site.lineage.optional : wager });
}

function loopBehindCheck(step: Step, site: Site, context: ChainContext): IR.Inlined {
  const { call: node } = step;
  const receiver = context.visit(node.callee.object, node.callee, site) as IR.Expression;
  const fallback = freshCopy(node.args[0] as IR.Expression);
  const reason = because("loopedMethod", "it became a loop, behind a check that the receiver is a plain array");
  context.decisions.record(node, undefined, reason, "inlined");
  return checkedLoop(receiver, stageOf(step, { ...site, loopDepth: site.loopDepth + 1 }, context), [fallback]);
}

function trustedLoops(last: Step, site: Site, context: ChainContext): IR.Inlined {
  const steps = [last];
  for (let inner; (inner = stepOf(steps[0].call.callee.object, site, context)); steps.unshift(inner)) {
    if (!inner.isTrusted || inner.call.marker === "never" || obstacleToLoop(inner, site, context)) break;
    inner.call.lineage ??= site.lineage;
  }
  const { callee } = steps[0].call;
  const before = context.latest;
  const receiver = context.visit(callee.object, callee, site) as IR.Expression;
  // Older loops may have been simplified since.
  const earlier = context.latest === before ? undefined : context.latest;
  const stages = steps.map((step) => stageOf(step, { ...site, loopDepth: site.loopDepth + 1 }, context));
  const { checks } = context.world;
  if (checks && !steps[0].plain) return loopsOver(checks.checkArray(receiver, callee), stages, context);

  // In `visible(state).map(f)`, the pasted body may end in a `filter`.
  for (let pasted = receiver; earlier && pasted.kind === "Inlined"; pasted = resultOf(pasted).value) {
    if (resultOf(pasted).value !== earlier.loops) continue;
    resultOf(pasted).value = loopsOver(earlier.receiver, [...earlier.stages, ...stages], context);
    return inlined([], receiver);
  }
  return loopsOver(receiver, stages, context);
}

function stepOf(node: IR.Node, site: Site, context: ChainContext): Step | undefined {
  const method = methodOf(node);
  const call = node as MethodCall;
  if (!method || call.isDecided) return undefined;
  const { world } = context;
  const plain = plainReceiverOf(call, context);
  const kind = plain ? "array" : (world.arrayKindOf(call.callee.object) ?? guessedKindOf(call, site, context));
  if (!kind || (kind === "typed" && method === "flatMap")) return undefined;
  const isTrusted = !!plain || world.promises.isArray(call.callee.object);
  return { call, method, isTyped: kind === "typed", isTrusted, plain };
}

/** JavaScript has no types to go by. A method that no class is known to supply, given a function, is probably an array's. */
function guessedKindOf(node: MethodCall, site: Site, context: ChainContext): "array" | undefined {
  const { callee, args, origin } = node;
  if (!origin || !isCheckWanted(node, site, context.world.settings) || callee.object.kind === "Meta") return undefined;
  if (!/\.[cm]?jsx?$/.test(origin.getSourceFile().fileName) || !args[0] || args[0].kind === "Spread") return undefined;
  if (args[0].kind !== "Function" && !context.locals.calleeOf(args[0], false)?.body) return undefined;
  return targetOfInvocation(node, site, context)?.body ? undefined : "array";
}

/** Under a JIT the check costs next to nothing. */
function isCheckWanted({ marker }: IR.Call, { isPlanned }: Site, { planned }: Settings): boolean {
  return !!marker || (!!isPlanned && !!planned?.jit);
}

function reluctance(node: IR.Call, site: Site, settings: Settings): Reason | undefined {
  const { optimize } = settings;
  if (optimize !== "speed") return because("notOptimizing", `'optimize' is "${optimize}"`);
  if (autoAt(site, settings) === "all") return undefined;
  if (site.isCold) return because("coldPath", "the call is on a cold path");
  const isHot = node.marker || site.isPlanned || site.loopDepth > 0;
  return isHot ? undefined : because("notWorthIt", "it does not run in a loop");
}

function obstacleToLoop(
  { call: node, method, isTyped, isTrusted }: Step,
  site: Site,
  { world, locals }: ChainContext,
): Reason | undefined {
  const [callback, ...rest] = node.args;
  if (!site.mayGuess || site.room !== "statements" || site.dynamicScope || mayStop(node))
    return because("unsupportedPosition", "there is no room for a loop in this position");
  if (!callback || rest.length > Number(isReduction({ method })) || node.args.some(({ kind }) => kind === "Spread"))
    return because("unsupportedSyntax", "it is not given just a callback, and for 'reduce' a first value");
  // Anything but a function is an error, even for an empty array.
  const known = callback.kind === "Function" ? undefined : locals.calleeOf(callback as IR.Expression, false);
  if (callback.kind !== "Function" && (!known?.body || known.obstacle || known.isEarly || known.receiver))
    return because("unknownCallee", "its callback is not known until the program runs");
  if (!isTrusted && isTyped)
    return because(
      "unknownCallee",
      "nothing shows that the receiver is a typed array",
      undefined,
      `Set 'trust' to "types", or remove the marker.`,
    );
  const uncopyable =
    !isTrusted &&
    callback.kind === "Function" &&
    (summaryOf(callback, false).copyObstacle ?? summaryOf(callback, false).frameObstacle);
  const names: IR.ArrayLiteral = {
    kind: "Array",
    elements: ["Array", "Function", "Symbol", "TypeError"].map((name) => reference(globalVariable(name))),
  };
  return uncopyable || world.obstacleIn(names, site);
}

/** The loop and the call that it falls back on each have the callback, so callbacks in callbacks would double at each level. */
function obstacleToFallback(callback: IR.Node, isRequired: boolean): Reason | undefined {
  const limit = LARGEST_REPEATED_CALLBACK[isRequired ? "required" : "wanted"];
  if (sizeOf(callback) <= limit) return undefined;
  const text = `its callback would be needed twice, for the loop and for the call, and has over ${limit} nodes`;
  return because("tooLarge", text, callback.origin, `Set 'trust' to "types", or remove the marker.`);
}

function stageOf(step: Step, site: Site, context: ChainContext): WeighedStage {
  const { call: node, method } = step;
  const [callback, initial] = node.args.map((argument) => context.visit(argument, node, site) as IR.Expression);
  const before: IR.Statement[] = [];
  const called = bind(before, "callback", callback);
  Object.assign(called, { initializer: callback, isCallback: callback.kind === "Function" });
  const [item, index, list] = ["item", "index", "list"].map((name) => temporary(name, { isNameless: true }));
  const total = temporary("total", { isMutable: true, isNameless: true });

  const body = context.locals.calleeOf(reference(called), false)?.body as IR.FunctionNode;
  const given = isReduction(step) ? [total, item, index, list] : [item, index, list];
  const takesAll = body.parameters.some(({ kind }) => kind === "Rest") || !!summaryOf(body, false).frameObstacle;
  const args = takesAll ? given : given.slice(0, body.parameters.length);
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
  const trial = inlined([], {
    kind: "Array",
    elements: [...(initial ? [initial] : []), result].map((part) => snapshot(part)),
  });
  const simplifier = new Simplifier(
    trial,
    { ...context.surroundings, shapeOfInstance: () => undefined },
    context.world.settings,
  );
  simplifier.simplify();
  const effects = effectsOf(trial, simplifier.facts);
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
    effects,
    seesList: args.includes(list),
  };
}

function loopsOver(receiver: IR.Expression, stages: WeighedStage[], context: ChainContext): IR.Inlined {
  const { surroundings, decisions, world } = context;
  const facts = new Facts(inlined([], literal(undefined)), surroundings);
  const runs: WeighedStage[][] = [];
  for (const stage of stages) {
    const run = runs.at(-1);
    const obstacle = run && obstacleToFusing(run, stage, facts);
    if (run && !obstacle) run.push(stage);
    else runs.push([stage]);
    const text = !run
      ? "it became a loop"
      : obstacle
        ? `it became a loop of its own; not fused: ${obstacle}`
        : "it was fused into the loop of the stage before it";
    decisions.record(stage.step.call, undefined, because("loopedMethod", text), "inlined");
  }
  let count = world.settings.optimize === "speed" ? shortLengthOf(receiver, stages[0].step) : undefined;
  const loops = runs.reduce((value: IR.Expression, run) => {
    const { isTyped, plain } = run[0].step;
    const size = run.reduce((sum, { result }) => sum + sizeOf(result), 0);
    // In `[1, 2].map((n, i, all) => all.pop())` the callback shortens it.
    if (isTyped || run.some(({ seesList }) => seesList) || (count ?? 0) * size > LARGEST_WRITTEN_OUT) count = undefined;
    const mayShrink = !isTyped && run.some(({ effects }) => effects.level === ANYTHING);
    // A `map` leaves holes where the array before it shrank.
    const hasHoles =
      !isTyped &&
      runs.slice(0, runs.indexOf(run)).some((earlier) => earlier.some(({ effects }) => effects.level === ANYTHING)) &&
      runs[runs.indexOf(run) - 1].at(-1)?.method === "map";
    const mayBeMissing =
      value === receiver && !plain && !surroundings.promises.isPresent(run[0].step.call.callee.object);
    const gaps = count || plain ? "none" : hasHoles ? "holes" : mayShrink ? "shrinks" : "none";
    // A closure's own passes cannot see into a constant of the function around it.
    if (count && value === receiver && plain?.constants)
      value = { kind: "Array", elements: plain.constants.map((constant) => literal(constant.value)) };
    const loop = loopOver({ value, isTyped, gaps, isTrusted: true, mayBeMissing, count }, run);
    if (run.some(({ method }) => method !== "map")) count = undefined;
    return { ...loop, origin: run[run.length - 1].step.call.origin };
  }, receiver) as IR.Inlined;
  context.latest = { loops, receiver, stages };
  return loops;
}

/** For a short array that no other code has seen. */
function shortLengthOf(receiver: IR.Expression, { plain }: Step): number | undefined {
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

  const reading: Effects = { ...effectsAt(NOTHING), reads: new Set([ELEMENTS, "length"]), readsShared: true };
  const stopsEarly = ["some", "every", "find", "findIndex"].includes(stage.method);
  // One that may run any code may also shorten the array.
  const noisy = run.find(({ effects }) => effects.level === ANYTHING || (stopsEarly && !isHarmless(effects)));
  if (noisy || !commute(reading, stage.effects, facts)) return whatItMayDo(noisy ?? stage);
  const clash = run.find(({ effects }) => !commute(effects, stage.effects, facts));
  return clash && whatItMayDo(isHarmless(clash.effects) ? stage : clash);
}
