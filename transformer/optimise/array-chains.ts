// Finds the chains of array methods that are to become loops, with what feeds them and what takes their result.
import { isReduction, methodOf } from "../analysis/array-methods";
import { checkedLoop } from "../inline/array-loops";
import { ANY_ITEM, argumentsOf, listingOfLength } from "../inline/listings";
import { PRICE_OF_LOOP } from "../inline/prices";
import { Refusal } from "../inline/refusal";
import { consumedBy, type Consumer } from "../inline/sinks";
import { autoAt, rewritesUnmarked, type Site } from "../inline/site";
import { summaryOf } from "../inline/summary";
import { inlined, resultOf } from "../ir/build";
import { freshCopy } from "../ir/copy";
import type * as IR from "../ir/nodes";
import { mayStop } from "../ir/timing";
import { rewriteNodes, sizeOf } from "../ir/traverse";
import { because, type Reason } from "../reasons";
import { viewOf } from "../simplify/index-loops";
import { endedBy, loopsOver, stageOf, type Chain, type ChainContext, type Step, type WeighedStage } from "./fusion";
import { countsOnJit, ignoresHeat, obstacleToNaming } from "./idiom-costs";
import { collectionOf, plainArrayOf, plainReceiverOf } from "./plain-arrays";
import { targetOfInvocation } from "./targets";
import type { Wager } from "./wagers";

const LARGEST_REPEATED_CALLBACK = { wanted: 200, required: 2_000 };

const CHECKS_COST_MORE = because(
  "notWorthIt",
  "a loop that has to look for holes is slower than the method where there is no JIT",
  undefined,
  `Set 'trust' to "types", or mark the call /* @inline */.`,
);

type MethodCall = Step["call"];

/** The loops for a call of an array method and for the calls that lead up to it, if they are wanted and possible. */
export function expandArrayChain(
  node: IR.Call,
  parent: IR.Node,
  site: Site,
  context: ChainContext,
): IR.Expression | undefined {
  const { world, decisions, spending, wagers } = context;
  const auto = autoAt(site, world.settings);
  const last =
    node.marker !== "never" && (node.marker || rewritesUnmarked(site, world.settings)) && stepOf(node, site, context);
  if (!last) return void (context.consumed = consumedBy(node, parent));
  node.lineage ??= site.lineage;
  const isRequired = node.marker === "always";
  const { isTrusted } = last;
  const wager: Wager = {
    key: wagers.trailTo(site.lineage.trail, node),
    unit: site.unit,
    outer: site.lineage.innermost as Wager | undefined,
  };
  let obstacle =
    (isRequired ? undefined : (reluctance(last, parent, site, context) ?? wagers.banOn(wager.key))) ??
    obstacleToLoop(last, site, context);
  if (!isTrusted && auto !== "all" && !countsOnJit(node, site, world.settings)) obstacle ??= CHECKS_COST_MORE;
  if (!node.marker && !site.isPlanned) obstacle ??= spending?.refusalOf(PRICE_OF_LOOP, node, wager.key, site);
  if (!obstacle && !isTrusted) {
    node.args[0] = context.visit(node.args[0], node, site) as IR.Expression;
    obstacle = obstacleToFallback(node.args[0], isRequired);
  }
  if (obstacle) {
    // With no checks in it, the loop might have found room.
    if (world.checks && isTrusted && !last.plain && !last.isFrom && obstacle === wagers.banOn(wager.key)) {
      last.call.callee.object = world.checks.checkArray(last.receiver, last.call.callee);
      decisions.noteChange(site);
    }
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
  return checkedLoop(receiver, stageOf(step, ANY_ITEM, { ...site, loopDepth: site.loopDepth + 1 }, context), [
    fallback,
  ]);
}

function trustedLoops(last: Step, site: Site, context: ChainContext): IR.Inlined {
  const steps = [last];
  for (let inner; !steps[0].isFrom && (inner = stepOf(steps[0].receiver, site, context)); steps.unshift(inner)) {
    if (!inner.isTrusted || inner.call.marker === "never" || obstacleToLoop(inner, site, context)) break;
    inner.call.lineage ??= site.lineage;
  }
  const [{ call, plain, isFrom, receiver: written }] = steps;
  const { checks } = context.world;
  const before = context.latest;
  const receiver = context.visit(plain?.listing?.operand ?? written, call.callee, site) as IR.Expression;
  // In `visible(state).map(f)`, the pasted body may end in a `filter`.
  const earlier = checks || plain || isFrom ? undefined : chainEnding(receiver, before, context);
  const stages: WeighedStage[] = [...(earlier?.stages ?? [])];
  for (const step of steps) {
    const item = stages.at(-1)?.gives ?? plain?.listing?.item ?? ANY_ITEM;
    stages.push(stageOf(step, item, { ...site, loopDepth: site.loopDepth + 1 }, context));
  }
  if (earlier) return inlined([], goingOn(receiver, earlier, stages, context));
  if (!checks || plain) return loopsOver(receiver, stages, context);
  if (!isFrom) return loopsOver(checks.checkArray(receiver, call.callee), stages, context);
  const holder = inlined([], receiver);
  const { source } = viewOf(receiver);
  rewriteNodes(holder, (part) =>
    part === source ? collectionOf(viewOf(written).source, context).check(source) : undefined,
  );
  return loopsOver(resultOf(holder).value, stages, context);
}

/** The chain whose array `value` gives, if it was made since `before`. Older loops may have been simplified. */
function chainEnding(value: IR.Expression, before: Chain | undefined, { latest }: ChainContext): Chain | undefined {
  if (!latest || latest === before || latest.stages.some(({ atHole }) => atHole)) return undefined;
  while (value !== latest.loops && value.kind === "Inlined") value = resultOf(value).value;
  return value === latest.loops ? latest : undefined;
}

/** `value`, with the loops for `stages` in the place of those of the chain that it ends in. */
function goingOn(value: IR.Expression, chain: Chain, stages: WeighedStage[], context: ChainContext): IR.Inlined {
  const holder = inlined([], value);
  let result = resultOf(holder);
  while (result.value !== chain.loops) result = resultOf(result.value as IR.Inlined);
  result.value = Object.assign(loopsOver(chain.receiver, stages, context), { wager: chain.loops.wager });
  return resultOf(holder).value as IR.Inlined;
}

/** For `Object.fromEntries(chain)` and its kin, once their operands are expanded. `before` was the latest chain until then. */
export function finishChain(
  node: IR.Node,
  parent: IR.Node,
  before: Chain | undefined,
  site: Site,
  context: ChainContext,
): IR.Expression | undefined {
  const operand = consumedBy(node, parent);
  const chain = operand && chainEnding(operand, before, context);
  if (!chain || !rewritesUnmarked(site, context.world.settings) || site.room !== "statements") return undefined;
  // `max` may be another file's name for `Math.max`.
  if (obstacleToNaming(["Math", "Map", "Object"], site, context.world)) return undefined;
  const consumer = node as Consumer;
  const stages = endedBy(consumer, chain, context);
  if (!stages) return undefined;
  if (consumer.kind === "Call") {
    consumer.lineage ??= site.lineage;
    context.decisions.record(consumer, undefined, because("loopedMethod", "it takes each item as it comes"), "inlined");
  }
  const loops = goingOn(operand, chain, stages, context);
  // Each of these gave the array, whose type is not the result's.
  for (let part: IR.Expression = loops; part.kind === "Inlined"; part = resultOf(part).value) part.origin = node.origin;
  return loops;
}

function stepOf(node: IR.Node, site: Site, context: ChainContext): Step | undefined {
  const method = methodOf(node);
  const call = node as MethodCall;
  if (node.kind !== "Call" || call.isDecided) return undefined;
  if (!method) return stepOfFrom(call, context);
  const { world } = context;
  const receiver = call.callee.object;
  const plain = plainReceiverOf(call, context);
  const kind = plain ? "array" : (world.arrayKindOf(receiver) ?? guessedKindOf(call, site, context));
  if (!kind || (kind === "typed" && method === "flatMap")) return undefined;
  const isTrusted = !!plain || world.promises.isArray(receiver);
  return { call, method, receiver, args: call.args, isTyped: kind === "typed", isTrusted, plain };
}

function stepOfFrom(call: MethodCall, context: ChainContext): Step | undefined {
  const [receiver, ...args] = argumentsOf(call, "Array.from") ?? [];
  if (args.length === 0) return undefined;
  const { world } = context;
  const listing = listingOfLength(receiver, world);
  const plain = listing ? { listing } : plainArrayOf(receiver, context);
  // Anything else may be only like an array, which `for...of` refuses.
  const { source } = viewOf(receiver);
  const isIterable =
    world.promises.isArray(source) || ["Map", "Set"].includes(collectionOf(source, context).kind ?? "");
  if (!plain && !(isIterable && world.hasIterators)) return undefined;
  return { call, method: "map", receiver, args, isTyped: false, isTrusted: true, plain, isFrom: true };
}

/** Whether it has more than one part, and so makes an array that is only walked. */
function isChain({ call, receiver, plain, isFrom }: Step, parent: IR.Node, consumed: IR.Node | undefined): boolean {
  const isConsumed = call === consumed || !!consumedBy(parent, parent);
  return isConsumed || !!isFrom || (!!plain?.listing && !plain.listing.savesNothing) || !!methodOf(receiver);
}

/** JavaScript has no types to go by. A method that no class is known to supply, given a function, is probably an array's. */
function guessedKindOf(node: MethodCall, site: Site, context: ChainContext): "array" | undefined {
  const { callee, args, origin } = node;
  if (!origin || !countsOnJit(node, site, context.world.settings) || callee.object.kind === "Meta") return undefined;
  if (!/\.[cm]?jsx?$/.test(origin.getSourceFile().fileName) || !args[0] || args[0].kind === "Spread") return undefined;
  if (args[0].kind !== "Function" && !context.locals.calleeOf(args[0], false)?.body) return undefined;
  return targetOfInvocation(node, site, context)?.body ? undefined : "array";
}

function reluctance(step: Step, parent: IR.Node, site: Site, { world, consumed }: ChainContext): Reason | undefined {
  const { optimize } = world.settings;
  if (optimize !== "speed") return because("notOptimizing", `'optimize' is "${optimize}"`);
  if (ignoresHeat(site, world)) return undefined;
  if (site.isCold) return because("coldPath", "the call is on a cold path");
  const isHot = step.call.marker || site.isPlanned || site.loopDepth > 0;
  return isHot || (!site.runsOnce && !site.isInHugeFile && isChain(step, parent, consumed))
    ? undefined
    : because("notWorthIt", "it does not run in a loop");
}

function obstacleToLoop(
  { call: node, method, args, plain, isTyped, isTrusted }: Step,
  site: Site,
  { world, locals }: ChainContext,
): Reason | undefined {
  const [callback, ...rest] = args;
  if (!site.mayGuess || site.room !== "statements" || site.dynamicScope || mayStop(node))
    return because("unsupportedPosition", "there is no room for a loop in this position");
  if (!callback || rest.length > Number(isReduction({ method })) || args.some(({ kind }) => kind === "Spread"))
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
  const names = ["Array", "Function", "Symbol", "TypeError", ...(plain?.listing ? ["Math"] : [])];
  return uncopyable || obstacleToNaming(names, site, world);
}

/** The loop and the call that it falls back on each have the callback, so callbacks in callbacks would double at each level. */
function obstacleToFallback(callback: IR.Node, isRequired: boolean): Reason | undefined {
  const limit = LARGEST_REPEATED_CALLBACK[isRequired ? "required" : "wanted"];
  if (sizeOf(callback) <= limit) return undefined;
  const text = `its callback would be needed twice, for the loop and for the call, and has over ${limit} nodes`;
  return because("tooLarge", text, callback.origin, `Set 'trust' to "types", or remove the marker.`);
}
