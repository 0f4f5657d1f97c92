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
  const { classes, packages } = builds.session.surveyAround(hot);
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

/** Leaves out the coolest functions until the program grows by no more than a quarter, or than a few pages if it is tiny. */
export function buildWithinSize(builds: Builds, plain: Build, hot: string[], promises: Promises, jit: boolean): Build {
  const allowed = Math.max(plain.size * (MOST_GROWTH - 1), SMALL_GROWTH);
  for (;;) {
    const build = builds.build({ jit, hot, callees: builds.session.surveyAround(hot).callees, promises });
    const growth = build.size - plain.size;
    if (growth <= allowed || build.lean.hot.length === 0) return build;
    const share = Math.min(0.8, allowed / growth);
    hot = build.lean.hot.slice(0, Math.floor(build.lean.hot.length * share));
  }
}

/** The same build, from the plan that is worth keeping. */
export function leanBuild(builds: Builds, build: Build): Build {
  const lean = builds.build(build.lean);
  return lean.errors.length === 0 ? lean : build;
}
