// From a profile to plans that are worth trying.
import type { Plan, Promises } from "../../../plan-file";
import { ranked, type Heat } from "../profile/heat";
import type { Build, Builds } from "./builds";

/** A function with less than this share of the time is never worth its size. */
const LEAST_SHARE = 0.002;
/** The garbage collector's time is put down to the functions that allocate. */
const COLLECTOR = "the garbage collector";
const MOST_GROWTH = 1.25;
const SMALL_GROWTH = 4_000;
/** Not all of a build's growth is in its hot functions, and another try takes a whole build. */
const MARGIN = 0.85;

/** Functions with their shares of the time, hottest first. */
export type Hot = Map<string, number>;

/** An entry of an earlier plan may not show in this profile. */
export function only(hot: Hot, entries: string[]): Hot {
  return new Map(ranked(new Map(entries.map((entry) => [entry, hot.get(entry) ?? 0]))));
}

export function hotFunctions(time: Heat, allocation?: Heat): Hot {
  const scores = new Map<string, number>();
  const weigh = (heat: Heat | undefined, weight: number): void => {
    for (const [{ entry }, share] of heat?.withHelpers ?? [])
      scores.set(entry, (scores.get(entry) ?? 0) + share * weight);
  };
  weigh(time, 1);
  weigh(allocation, time.elsewhere.get(COLLECTOR) ?? 0);
  return new Map(ranked(scores).filter(([, score]) => score >= LEAST_SHARE));
}

export function hasPromises({ trust, frozen, packages }: Promises): boolean {
  return !!trust || !!frozen?.length || !!packages?.length;
}

/** All that might help these functions, and that the options leave open. */
export function proposePromises(builds: Builds, hot: Hot): Promises {
  const { classes, packages } = builds.session.surveyAround([...hot.keys()]);
  const { trust, frozen = [], packages: listed = [] } = builds.settings;
  return {
    trust: trust === undefined ? "types" : undefined,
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
    (!promises.trust || promises.trust === wider.promises.trust)
  );
}

export interface Draft {
  hot: Hot;
  promises: Promises;
  jit: boolean;
  /** Those of a wider plan. Without them it takes a build to find out. */
  callees?: string[];
}

/**
 * Leaves functions out until the program grows by no more than a quarter, or than a few pages if it is tiny. Its plan
 * has no entry that changes nothing, so what is checked and raced is the very plan that is written.
 */
export function buildWithinSize(builds: Builds, plain: Build, { hot, promises, jit, callees }: Draft): Build {
  const allowed = Math.max(plain.size * (MOST_GROWTH - 1), SMALL_GROWTH);
  const entries = [...hot.keys()];
  let plan: Plan = { jit, hot: entries, callees: callees ?? builds.session.surveyAround(entries).callees, promises };
  for (;;) {
    const build = builds.build(plan);
    const { lean } = build;
    const growth = build.size - plain.size;
    const fits = growth <= allowed || lean.hot.length === 0;
    // A function that is offered for copying keeps its module's scratch objects real, so only those in use may stay.
    if (build.errors.length > 0 || (fits && sizeOf(lean) >= sizeOf(plan))) return build;
    const kept = fits ? undefined : bestValue(only(hot, lean.hot), build.growth, (MARGIN * allowed) / growth);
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
