// From a profile to plans that are worth trying.
import type { Options } from "../../../options";
import type { Plan, Promises } from "../../../plan-file";
import type { Neighbourhood, Seen } from "../../../session";
import { ranked, type Heat } from "../profile/heat";
import type { Build } from "./builds";

/** A function with less than this share of the time is never worth its size. */
const LEAST_SHARE = 0.002;
/** The garbage collector's time is put down to the functions that allocate. */
const COLLECTOR = "the garbage collector";
/** A method with a smaller part of the calls of the most called function is not worth its size. */
const SELDOM = 1 / 2_000;
const MOST_GROWTH = 1.25;
const SMALL_GROWTH = 4_000;
/** Not all of a build's growth is in its hot functions, and another try takes a whole build. */
const MARGIN = 0.85;

/** Up to this much over the limit, leaving out the callees that are not used may be enough. */
const NEARLY_FITS = 1.3;

/** With time for fewer builds, the checks and the race need it all. */
const BUILDS_TO_SPARE = 7;

/** Where plans are made into builds. */
export interface Workshop {
  /** The options, but for the plan. */
  settings: Options;
  /** The build writes declarations, and so does not see the whole program. */
  publishes: boolean;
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

/** A worker that is ended by force counts nothing, and then the profile has to do. */
export function calledOften({ withHelpers: calls }: Heat, hot: Hot, profile: Heat): Seen {
  const most = Math.max(0, ...calls.values());
  const often = [...calls].flatMap(([{ entry }, share]) => (share >= most * SELDOM ? [entry] : []));
  const isCounted = [...calls.keys()].some(({ entry }) => hot.has(entry));
  return isCounted ? { ran: new Set([...hot.keys(), ...often]), isComplete: true } : profile;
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
export function isWithin({ hot, promises }: Plan, wider: Plan): boolean {
  const has = (all: string[] = [], some: string[] = []): boolean => some.every((entry) => all.includes(entry));
  return (
    has(wider.hot, hot) &&
    has(wider.promises.frozen, promises.frozen) &&
    has(wider.promises.packages, promises.packages) &&
    (!promises.wholeProgram || !!wider.promises.wholeProgram) &&
    (!promises.trust || promises.trust === wider.promises.trust)
  );
}

export interface Draft {
  hot: Hot;
  promises: Promises;
  jit: boolean;
  /** Those of a wider plan. Without them it takes a build to find out. */
  callees?: string[];
  secondsLeft?(): number;
}

/**
 * Leaves functions out until the program grows by no more than a quarter, or than a few pages if it is tiny. If there
 * is time, it is built again without the entries that changed nothing. What is checked and raced is the plan that is written.
 */
export async function buildWithinSize(
  workshop: Workshop,
  plain: Build,
  { hot, promises, jit, callees, secondsLeft = () => Infinity }: Draft,
): Promise<Build> {
  const allowed = Math.max(plain.size * (MOST_GROWTH - 1), SMALL_GROWTH);
  const entries = [...hot.keys()];
  let plan: Plan = { jit, hot: entries, callees: callees ?? workshop.survey(entries).callees, promises };
  for (let isLeaned = false; ; isLeaned = true) {
    const before = secondsLeft();
    const build = await workshop.build(plan);
    const isShort = secondsLeft() < BUILDS_TO_SPARE * (before - secondsLeft());
    const growth = build.size - plain.size;
    if (growth === 0 && build.lean.hot.length === 0 && build.errors.length === 0) return plain;
    const fits = growth <= allowed || build.lean.hot.length === 0;
    // Any hot function at all gives the declared fields of the whole project their first values.
    const isOnlyElsewhere = build.lean.hot.length === 0 && growth > 0 && growth <= allowed;
    const lean = isOnlyElsewhere ? { ...build.lean, hot: plan.hot.slice(0, 1) } : build.lean;
    // A function that is offered for copying keeps its module's scratch objects real, so only those in use may stay.
    if (build.errors.length > 0 || (fits && (isLeaned || isShort || sizeOf(lean) >= sizeOf(plan)))) return build;
    const mayFit = !isShort && growth <= allowed * NEARLY_FITS && lean.callees.length < plan.callees.length;
    const kept = fits || mayFit ? undefined : bestValue(only(hot, lean.hot), build.growth, (MARGIN * allowed) / growth);
    plan = kept ? { ...lean, hot: [...kept.keys()] } : lean;
  }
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
