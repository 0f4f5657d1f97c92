// From a profile to plans that are worth trying.
import type { Options } from "../../../options";
import type { Plan, Promises } from "../../../plan-file";
import type { Neighbourhood } from "../../../session";
import { ranked, type Heat } from "../profile/heat";
import type { Build } from "./builds";
import type { Pastes } from "./pastes";

/** A function with less than this share of the time is never worth its size. */
const LEAST_SHARE = 0.002;
/** The garbage collector's time is put down to the functions that allocate. */
const COLLECTOR = "the garbage collector";
const MOST_GROWTH = 1.25;
const SMALL_GROWTH = 4_000;
/** Not all of a build's growth is in its hot functions, and another try takes a whole build. */
const MARGIN = 0.9;
/** If calls were left out and less of the room than this is used, choosing again is worth a build. */
const WELL_USED = 0.65;
/** Until a build has shown it. */
const CHARACTERS_PER_NODE = 4;
/** If the calls have been chosen so many more times and do not fit, whole functions are left out. */
const MOST_CHOICES = 3;

/** Up to this much over the limit, leaving out the callees that are not used may be enough. */
const NEARLY_FITS = 1.3;

/** With time for fewer builds, the checks and the race need it all. */
const BUILDS_TO_SPARE = 7;
/** The same for a build that only shortens the list of hot functions. */
const BUILDS_TO_TIDY = 25;
/** Calls that may save this many times as much as those of the last build. */
const WORTH_A_BUILD = 1.05;

/** Where plans are made into builds. */
export interface Workshop {
  /** The options, but for the plan. */
  settings: Options;
  /** The build writes declarations, and so does not see the whole program. */
  publishes: boolean;
  /** Absent if the calls could not be counted. */
  pastes?: Pastes;
  survey(hot: string[]): Neighbourhood;
  build(plan: Plan): Build | Promise<Build>;
}

/** Functions with their shares of the time, hottest first. */
export type Hot = Map<string, number>;

/** An entry of an earlier plan may not show in this profile. */
export function only(hot: Hot, entries: string[]): Hot {
  return new Map(ranked(new Map(entries.map((entry) => [entry, hot.get(entry) ?? 0]))));
}

/** `inPackages` says that the host loads packages through us, so that their own functions can be optimised. */
export function hotFunctions(inPackages: boolean, time: Heat, allocation?: Heat): Hot {
  const scores = new Map<string, number>();
  const weigh = (heat: Heat | undefined, weight: number): void => {
    for (const [{ entry, packageName }, share] of heat?.withHelpers ?? [])
      if (inPackages || !packageName) scores.set(entry, (scores.get(entry) ?? 0) + share * weight);
  };
  weigh(time, 1);
  weigh(allocation, time.elsewhere.get(COLLECTOR) ?? 0);
  return new Map(ranked(scores).filter(([, score]) => score >= LEAST_SHARE));
}

/** With the functions that make frequent calls, which a profile misses where the engine has inlined them. */
export function withCallers(hot: Hot, { callers }: Pastes, allowed: Set<string>): Hot {
  const added = callers.filter(([entry, share]) => allowed.has(entry) && share >= LEAST_SHARE / 2);
  return new Map(ranked(new Map([...added, ...hot])));
}

export function hasPromises({ trust, wholeProgram, frozen, packages }: Promises): boolean {
  return !!trust || !!wholeProgram || !!frozen?.length || !!packages?.length;
}

/** All that might help these functions, and that the options leave open. */
export function proposePromises(workshop: Workshop, hot: Hot): Promises {
  const { classes, packages } = workshop.survey([...hot.keys()]);
  const { trust, wholeProgram, frozen = [], packages: listed = [] } = workshop.settings;
  return {
    trust: trust === undefined ? "types" : undefined,
    wholeProgram: (wholeProgram === undefined && !workshop.publishes) || undefined,
    frozen: classes.filter((entry) => !frozen.includes(entry)),
    packages: packages.filter((name) => !listed.includes(name)),
  };
}

/** Whether `plan` promises nothing, and optimises nothing, that `wider` does not. */
export function isWithin({ hot, calls, testsMethods, promises }: Plan, wider: Plan): boolean {
  const has = (all: string[] = [], some: string[] = []): boolean => some.every((entry) => all.includes(entry));
  return (
    has(wider.hot, hot) &&
    (!wider.calls || (!!calls && has(wider.calls, calls))) &&
    (!testsMethods || !!wider.testsMethods) &&
    has(wider.promises.frozen, promises.frozen) &&
    has(wider.promises.packages, promises.packages) &&
    (!promises.wholeProgram || !!wider.promises.wholeProgram) &&
    (!promises.trust || promises.trust === wider.promises.trust)
  );
}

function roomIn(plain: Build): number {
  return Math.max(plain.size * (MOST_GROWTH - 1), SMALL_GROWTH);
}

export function leavesRoom(size: number, plain: Build): boolean {
  return size - plain.size < roomIn(plain) * WELL_USED;
}

export interface Draft {
  hot: Hot;
  promises: Promises;
  jit: boolean;
  /** A plan to take the callees and the calls from. Without one it takes a build to find out. */
  wider?: Plan;
  secondsLeft?(): number;
}

/**
 * Leaves calls and functions out until the program grows by no more than a quarter, or than a few pages if it is tiny. If there
 * is time, it is built again without the entries that changed nothing. What is checked and raced is the plan that is written.
 */
export async function buildWithinSize(
  workshop: Workshop,
  plain: Build,
  { hot, promises, jit, wider, secondsLeft = () => Infinity }: Draft,
): Promise<Build> {
  const allowed = roomIn(plain);
  const entries = [...hot.keys()];
  const choice = wider ? undefined : workshop.pastes?.choose(entries, allowed / CHARACTERS_PER_NODE);
  const first = choice?.hot ?? entries;
  const callees = wider?.callees ?? workshop.survey(first).callees;
  let plan: Plan = { ...wider, jit, hot: first, callees, calls: (choice ?? wider)?.calls, promises };
  for (let turn = 0, isLeaned = false; ; turn++) {
    const before = secondsLeft();
    const build = await workshop.build(plan);
    const hasTimeFor = (builds: number): boolean =>
      secondsLeft() >= builds * (before - secondsLeft()) || before === Infinity;
    const isShort = !hasTimeFor(BUILDS_TO_SPARE);
    const growth = build.size - plain.size;
    if (build.errors.length > 0) return build;
    if (growth === 0 && build.lean.hot.length === 0) return plain;
    const fits = growth <= allowed || build.lean.hot.length === 0;
    const mayGrow =
      !!choice?.isCut && turn < (isShort ? 1 : 2) && growth < allowed * (turn > 0 || isShort ? WELL_USED : MARGIN);
    const isChosenAgain = !isLeaned && turn < MOST_CHOICES && (!fits || mayGrow);
    const next =
      isChosenAgain && chooseAgain(workshop, build, entries, { growth, allowed, isFirst: turn === 0 && !wider });
    if (next) {
      plan = next;
      continue;
    }
    // Any hot function at all gives the declared fields of the whole project their first values.
    const isOnlyElsewhere = build.lean.hot.length === 0 && growth > 0 && growth <= allowed;
    const lean = isOnlyElsewhere ? { ...build.lean, hot: plan.hot.slice(0, 1) } : build.lean;
    // A function that is offered for copying keeps its module's scratch objects real, so only those in use may stay.
    const isOnlyTidier = sizeOf({ ...lean, hot: plan.hot }) >= sizeOf(plan);
    const isDone =
      isLeaned || sizeOf(lean) >= sizeOf(plan) || !hasTimeFor(isOnlyTidier ? BUILDS_TO_TIDY : BUILDS_TO_SPARE);
    if (fits && isDone) return build;
    const mayFit = !isShort && growth <= allowed * NEARLY_FITS && lean.callees.length < plan.callees.length;
    const kept = fits || mayFit ? undefined : bestValue(only(hot, lean.hot), build.growth, (MARGIN * allowed) / growth);
    [plan, isLeaned] = [kept ? { ...lean, hot: [...kept.keys()] } : lean, true];
  }
}

/** Other calls, by what the build has shown of their sizes. Undefined if it fits, and they would gain hardly more. */
function chooseAgain(
  { pastes, survey }: Workshop,
  build: Build,
  entries: string[],
  { growth, allowed, isFirst }: { growth: number; allowed: number; isFirst: boolean },
): Plan | undefined {
  const { plan, lean } = build;
  if (!pastes || !plan.calls) return undefined;
  const measured = growth / Math.max(pastes.learnFrom(build), 1);
  // The first build's size includes the links of callees that are not used.
  const perNode = Math.max(isFirst ? Math.min(measured, CHARACTERS_PER_NODE) : measured, 1);
  const { hot, calls, targets } = pastes.choose(entries, (MARGIN * allowed) / perNode);
  if (growth <= allowed && pastes.valueOf({ calls }) < pastes.valueOf(plan) * WORTH_A_BUILD) return undefined;
  const tried = pastes.targetsOf(plan);
  const isWanted = (entry: string): boolean =>
    lean.callees.includes(entry) || (targets.includes(entry) && !tried.has(entry));
  return { ...plan, hot, calls, callees: survey(hot).callees.filter(isWanted) };
}

function sizeOf({ hot, callees, promises: { frozen = [], packages = [] } }: Plan): number {
  return hot.length + callees.length + frozen.length + packages.length;
}

/** Drops those that have the least time for their growth, at least one, until `part` of the growth is left. */
function bestValue(hot: Hot, growth: Map<string, number>, part: number): Hot {
  const costOf = (entry: string): number => Math.max(growth.get(entry) ?? 0, 1);
  const valueOf = (entry: string): number => (hot.get(entry) as number) / costOf(entry);
  const kept = [...hot.keys()].sort((first, second) => valueOf(second) - valueOf(first));
  const total = kept.reduce((sum, entry) => sum + costOf(entry), 0);
  for (let left = total; left > total * part;) left -= costOf(kept.pop() as string);
  return only(hot, kept);
}
