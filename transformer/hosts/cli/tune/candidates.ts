// From a profile to plans that are worth trying.
import { EMPTY_PLAN, type Plan, type Promises } from "../../../plan-file";
import { ranked, type Heat } from "../profile/heat";
import type { Build, Builds } from "./builds";

/** A function with less than this share of the time is never worth its size. */
const LEAST_SHARE = 0.002;
/** The garbage collector's time is put down to the functions that allocate. */
const COLLECTOR = "the garbage collector";
const MOST_GROWTH = 1.25;
const SMALL_GROWTH = 4_000;

/** The functions that matter, hottest first. */
export function hotFunctions(time: Heat, allocation?: Heat): string[] {
  const scores = new Map<string, number>();
  const weigh = (heat: Heat | undefined, weight: number): void => {
    for (const [{ entry }, share] of heat?.withHelpers ?? [])
      scores.set(entry, (scores.get(entry) ?? 0) + share * weight);
  };
  weigh(time, 1);
  weigh(allocation, time.elsewhere.get(COLLECTOR) ?? 0);
  return ranked(scores).flatMap(([entry, score]) => (score >= LEAST_SHARE ? [entry] : []));
}

export function hasPromises({ trust, frozen, packages }: Promises): boolean {
  return !!trust || !!frozen?.length || !!packages?.length;
}

/** All that might help these functions, and that the options do not already settle. */
export function proposePromises(builds: Builds, hot: string[]): Promises {
  const { classes, packages } = builds.sessionFor(EMPTY_PLAN).session.surveyAround(hot);
  const { trust, frozen = [], packages: listed = [] } = builds.settings;
  return {
    trust: trust === undefined ? "types" : undefined,
    frozen: classes.filter((entry) => !frozen.includes(entry)),
    packages: packages.filter((name) => !listed.includes(name)),
  };
}

/** The plan for these functions, less each entry that turns out to change nothing. */
export function planFor(builds: Builds, hot: string[], promises: Promises, jit: boolean): Plan {
  const { callees } = builds.sessionFor(EMPTY_PLAN).session.surveyAround(hot);
  const used = builds.sessionFor({ jit, hot, callees, promises }).session.usedOfPlan();
  const kept = (entries: string[] | undefined, useful: Set<string>): string[] =>
    (entries ?? []).filter((entry) => useful.has(entry));
  const [frozen, packages] = [
    kept(promises.frozen, used.classes).sort(),
    kept(promises.packages, used.packages).sort(),
  ];
  return {
    jit,
    hot: kept(hot, used.changed),
    callees: [...used.callees].sort(),
    promises: {
      trust: promises.trust,
      frozen: frozen.length > 0 ? frozen : undefined,
      packages: packages.length > 0 ? packages : undefined,
    },
  };
}

/** Leaves out the coolest functions until the program grows by no more than a quarter, or than a few pages if it is tiny. */
export function buildWithinSize(builds: Builds, plain: Build, hot: string[], promises: Promises, jit: boolean): Build {
  const allowed = Math.max(plain.size * (MOST_GROWTH - 1), SMALL_GROWTH);
  for (;;) {
    const build = builds.build(planFor(builds, hot, promises, jit));
    const growth = build.size - plain.size;
    if (growth <= allowed || build.plan.hot.length === 0) return build;
    const share = Math.min(0.8, allowed / growth);
    hot = build.plan.hot.slice(0, Math.floor(build.plan.hot.length * share));
  }
}
