// Whether a call is wanted at its site: gathers what the markers, the cost model and the lost wagers have to say.
import { registersOf } from "../analysis/registers";
import type TS from "typescript";
import { summaryOfCallee, type Callee } from "../inline/callee";
import { LARGEST_WRAPPED, type Verdict } from "../inline/cost";
import { decide, type Wish } from "../inline/decide";
import { argumentsOf, calledBy, isAskedFor, markerOn, type Invocation } from "../inline/invocation";
import { leftAsCall, leftAsWritten } from "../inline/later-tools";
import { MAX_OPTIONAL_SIZE } from "../inline/limits";
import { isPlannedLevel, obstacleTo } from "../inline/obstacles";
import { autoAt, type Site } from "../inline/site";
import type * as IR from "../ir/nodes";
import { isDeclaredInlinable } from "../ir/policy";
import { find, sizeOf, walk } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import type { Settings } from "../options";
import { because, type Reason } from "../reasons";
import { isAnnotatedPure, isAssignment, ts } from "../typescript";
import type { Context } from "./context";

/** A callback that is called in several places is copied a second time only up to this size. */
const LARGEST_REPEATED_CALLBACK = 120;

/** A call that a plan leaves out is pasted for the sake of an object only up to this size. */
const LARGEST_SELDOM = 80;

const CONSTRUCTING: Wish = { strength: "wanted", reason: because("objectVanishes", "its constructor calls it") };
const THROUGH_SUPER: Wish = {
  strength: "required",
  reason: because("markedAlways", "'super' means nothing elsewhere"),
};

/** Undefined for a call that is not considered at all. */
export function wishFor(node: Invocation, callee: Callee | undefined, site: Site, context: Context): Wish | undefined {
  const { wagers } = context;
  const called = calledBy(node);
  const inline = markerOn(node) ?? callee?.policy.inline;
  if (called.kind === "Member" && called.searchFrom) return THROUGH_SUPER;
  if (context.self) return inline === "never" ? undefined : CONSTRUCTING;
  const wish =
    callee?.isCallback && !inline ? wishForCallback(callee, site, context) : wishForCall(node, callee, site, context);
  if (wish?.strength === "required") context.spending?.noteAsked(site);
  if (!wish || wish.strength === "required") return wish;
  const isSettled = wish.strength === "keep" || isAskedFor(node, callee);
  // A callback goes with the expansion that was given it.
  const isPartOfExpansion = callee?.isCallback && (!!callee.variable || site.lineage.frames.length > 0);
  const ofLaterTools =
    !isSettled && ((isPartOfExpansion ? undefined : leftAsWritten(site)) ?? (callee && leftAsCall(callee, node)));
  const trail = wagers.trailTo(site.lineage.trail, node);
  const ban =
    ofLaterTools || wagers.banOn(trail) || (callee && refusalOfBudget(wish, node, callee, trail, site, context));
  return ban ? { strength: "keep", reason: ban } : wish;
}

function refusalOfBudget(
  { strength, price }: Wish,
  node: Invocation,
  callee: Callee,
  trail: string,
  site: Site,
  { spending }: Context,
): Reason | undefined {
  // A call that cannot be expanded costs nothing, and the report gives its obstacle.
  if (!spending || strength === "keep" || obstacleTo(callee, markerOn(node), site, node)) return undefined;
  if (price) return spending.refusalOf(price(), node, trail, site);
  return callee.isCallback ? undefined : void spending.noteAsked(site);
}

export function isWanted(wish: Wish | undefined): boolean {
  return !!wish && wish.strength !== "keep";
}

function wishForCallback(callee: Callee, site: Site, { costs, world, decisions }: Context): Wish | undefined {
  const { body } = callee;
  const isCheap = costs.expandedSize(callee) <= LARGEST_REPEATED_CALLBACK && world.settings.optimize !== "size";
  if (!isCheap && body?.parameters.length !== 0 && decisions.calledBack.has(body)) return undefined;
  // Pasting it into each specialised copy would multiply the copies that it holds itself.
  const isCopy = (inner: IR.Node): boolean => inner.kind === "Function" && !!inner.isSpecialised;
  const multiplies =
    !isCheap && site.lineage.frames.some(({ policy }) => policy.specialize) && body && find(body, isCopy, true);
  return multiplies ? undefined : { strength: "wanted", reason: because("worthIt", "it is a callback") };
}

function wishForCall(node: Invocation, callee: Callee | undefined, site: Site, context: Context): Wish | undefined {
  const { costs, locals, world } = context;
  const { optimize, planned } = world.settings;
  const { caller, lineage } = site;
  const [called, marker] = [calledBy(node), markerOn(node)];
  const callerHasLoop = (): boolean =>
    (caller.hasLoop ??= !!find(caller.node, ({ kind }) => kind === "Loop" || kind === "ForEach"));
  // In a loop its fields may be variables until the end, and in a copy the `return` is gone.
  const isReturned = (value: IR.Expression | undefined): boolean =>
    value?.kind === "Identifier" &&
    lineage.frames.length === 0 &&
    !callerHasLoop() &&
    returnsAtEnd(caller.node, value.variable);
  const listed = site.isPlanned && node.kind === "Call" ? world.listedCall(node) : undefined;
  const weigh = (isHinted: boolean): Verdict =>
    costs.weigh(callee as Callee, {
      isHinted,
      isHintedByClass: !marker && !!callee?.isHintedByClass,
      isInFunction: caller.node.kind === "Function",
      runsOnce: site.runsOnce,
      callerHasLoop,
      callerRegisters: () => (caller.registers ??= registersOf(caller.node)),
      isDroppable: isAnnotatedPure(node.origin),
      isTakenApart: isTakenApart(node.origin),
      callerSize: (caller.size ??= sizeOf(caller.node)),
      isInWrapper: caller.size > LARGEST_WRAPPED && (caller.isWrapper ??= wrapsProgram(caller.node)),
      isInHugeFile: !!site.isInHugeFile,
      loopDepth: site.loopDepth,
      planned: site.isPlanned ? planned : undefined,
      isHotItself: !!site.isPlanned && (!!listed || world.isPlanned(callee?.body?.origin)) && !!callee?.declaration,
      isPlannedLevel: isPlannedLevel(callee as Callee, site),
      budget: lineage.budget,
      receiver: called.kind === "Member" ? called.object : undefined,
      called,
      args: argumentsOf(node),
      isReturned,
      mayBeRecord: (argument) => locals.mayBeRecord(argument) && !isReturned(argument),
    });
  // A call that is kept would make its receiver exist.
  const isOnRecord = (): boolean => called.kind === "Member" && locals.mayBeRecord(called.object);
  const isLeftOut =
    listed === false && !!planned?.isAlone && !marker && !!callee && savesOnlyItself(node, callee, context);
  // A plan that counted the calls lists a package for its hot code alone.
  const isBesidePlan = !site.isPlanned && !!callee?.isInstalled && !marker && listsAllPackages(world.settings);
  const isCold =
    site.isCold ||
    isBesidePlan ||
    ((isLeftOut || (!!site.isPlanned && !!callee && world.isSeldomCalled(callee))) && !isOnRecord());
  const wish = decide({ marker, callee, isCold, weigh }, { optimize, auto: autoAt(site, world.settings) });
  const isUnasked = wish?.reason.name === "everyCall" && !marker && !callee?.policy.inline;
  const recursion =
    isUnasked && callee && lineage.frames.length > 0 && costs.recursionThrough(callee, MAX_OPTIONAL_SIZE);
  return recursion ? { strength: "keep", reason: recursion } : wish;
}

function listsAllPackages({ planned, packages = [] }: Settings): boolean {
  return !!planned?.calls && planned.isAlone && packages.every((name) => planned.packages.includes(name));
}

/** However seldom a call runs, pasting it may let an object vanish from a hot loop, or show what a hot call runs. */
function savesOnlyItself(node: Invocation, callee: Callee, { locals, costs }: Context): boolean {
  const { body, policy, isHintedByClass, guess, comparedWith } = callee;
  if (isDeclaredInlinable(policy) || (policy.inline && !isHintedByClass)) return false;
  if (comparedWith) return true;
  const args = argumentsOf(node).filter((value) => value.kind !== "Spread");
  if (!body || guess || body.isGenerator) return false;
  if (args.some((value) => value.kind === "Identifier" && value.variable.isCallback)) return false;
  if (body.body.some((each) => each.kind === "Return" && each.value?.kind === "Function")) return false;
  const hasRecord = summaryOfCallee(callee).returnsRecord || args.some((value) => locals.mayBeRecord(value));
  return !hasRecord || costs.expandedSize(callee) > LARGEST_SELDOM;
}

function isTakenApart(call: TS.Node | undefined): boolean {
  const parent = call?.parent;
  if (parent && ts.isForOfStatement(parent)) return true;
  if (parent && ts.isVariableDeclaration(parent)) return !ts.isIdentifier(parent.name);
  const target = parent && ts.isBinaryExpression(parent) && isAssignment(parent) && parent.left;
  return !!target && (ts.isObjectLiteralExpression(target) || ts.isArrayLiteralExpression(target));
}

function returnsAtEnd(caller: IR.Node, variable: Variable): boolean {
  const last = caller.kind === "Function" ? caller.body.at(-1) : undefined;
  return last?.kind === "Return" && last.value?.kind === "Identifier" && last.value.variable === variable;
}

/** Whether it is a function that holds a whole program's worth of others, as a bundle's does. */
function wrapsProgram(caller: IR.Node): boolean {
  let wrapped = 0;
  walk(caller, (node) => {
    if (node === caller || node.kind !== "Function") return;
    wrapped += sizeOf(node);
    return false;
  });
  return caller.kind === "Function" && wrapped > LARGEST_WRAPPED;
}
