// The two ways to a plan: from a profile alone, or by racing builds with a command.
import type { Plan } from "../../../plan-file";
import type { ListedFunction, Seen } from "../../../session";
import type { Counted, Counts } from "../profile/counts";
import type { Heat } from "../profile/heat";
import type { Frame } from "../profile/read";
import { counted } from "../reporter";
import { UserError } from "../user-error";
import type { Build, Builds } from "./builds";
import { buildWithinSize, hotFunctions, withCallers, type Hot, type Workshop } from "./candidates";
import { OutOfTime } from "./command";
import { openPackages } from "./packages";
import { Pastes } from "./pastes";
import { Races } from "./race";
import type { Runner } from "./runner";
import { Trials } from "./search";
import { TrialFailure } from "./stage";
import { describeCosts, describePromises, describeSize, describeUnbundled } from "./summary";

export interface Tuning {
  builds: Builds;
  earlier: Plan | undefined;
  jit: boolean;
  mayPromise: boolean;
  /** The user's own. Its heat was taken while the output folder still had the maps of the build that ran. */
  profile: { frames: Frame[]; heat: Heat } | undefined;
  heatOf(frames: Frame[]): Heat;
  countsOf(counted: Counted[]): Map<ListedFunction, Counts>;
}

/** The build whose plan is to be written, if any, and what to say after that. */
export interface Result {
  best?: Build;
  lines: string[];
}

const NO_HEAT = "No function of the project shows in the profile.";
const NO_MAPS = "Put the source maps of the code that ran beside the profile, or in the project.";
const NO_WORK =
  "The command should run what this tsconfig builds, for a second or so, and a bundle needs its source map. If the work is done outside Node, as in a browser, add --profile FILE.";
const FRESH_ROUNDS = 5;

/** `opened` are the packages that the session reads. */
function workshopOf(builds: Builds, seen: Seen, build: Workshop["build"], opened: string[] = []): Workshop {
  const survey: Workshop["survey"] = (hot) => {
    const found = builds.session.surveyAround(hot, seen);
    return { ...found, packages: [...new Set([...found.packages, ...opened])] };
  };
  return { settings: builds.settings, publishes: builds.session.project.publishes, survey, build };
}

export async function tuneByProfile(
  { builds, earlier, jit, mayPromise }: Tuning,
  plain: Build,
  heat: Heat,
): Promise<Result> {
  const hot = hotFunctions(false, heat);
  if (hot.size === 0) throw new UserError(`${NO_HEAT} ${NO_MAPS}`);
  // With nothing to run, no new promise can be checked.
  const kept = (mayPromise && earlier?.promises) || {};
  const workshop = workshopOf(builds, heat, (plan) => builds.build(plan));
  const best = await buildWithinSize(workshop, plain, { hot, promises: kept, jit });
  const costs = describeCosts(heat, "The biggest costs in the profile:");
  if (best.errors.length > 0 || best.plan.hot.length === 0)
    return { lines: ["Nothing in the hot functions can be optimised.", ...costs] };
  const promises = describePromises(best.plan.promises, false);
  return {
    best,
    lines: ["Nothing was run, so measure the gain yourself.", describeSize(best, plain), ...promises, ...costs],
  };
}

/** Runs the plain build three times, which shows whether its output varies. Two runs are profiled, and a fourth counts calls. */
async function observe(
  tuning: Tuning,
  runner: Runner,
): Promise<{ heat: Heat; hot: Hot; opened: string[]; seen: Seen; pastes?: Pastes }> {
  const { builds, profile, heatOf, mayPromise } = tuning;
  const { stage, plain } = runner;
  await runner.observe();
  const recorded = await runner.observe(profile ? undefined : "cpu");
  if (!profile && recorded.length === 0)
    throw new UserError("The command runs no Node process. Profile it yourself, and add --profile FILE.");
  const allocations = await runner.observe(profile ? undefined : "heap");
  const calls = profile ? [] : await runner.countCalls();
  let heat = profile?.heat ?? heatOf(recorded);
  const opened = await openPackages(heat, builds, stage, mayPromise);
  if (stage.builder) stage.show(profile ? undefined : plain);
  if (opened.length > 0 && (stage.builder || !profile)) heat = heatOf(profile?.frames ?? recorded);
  const hot = hotFunctions(!!stage.builder, heat, profile ? undefined : heatOf(allocations));
  const counts = tuning.countsOf(calls);
  const ran = [...counts.keys()];
  // A worker that is ended by force counts nothing, and then the profile has to do.
  if (ran.some(({ entry }) => hot.has(entry))) {
    const pastes = new Pastes(counts, heat);
    const mayBeHot = ran.flatMap(({ entry, packageName }) => (stage.builder || !packageName ? entry : []));
    const seen = { ran: new Set([...hot.keys(), ...pastes.frequent]), isComplete: true };
    return { heat, hot: withCallers(hot, pastes, new Set(mayBeHot)), opened, seen, pastes };
  }
  if (hot.size > 0) return { heat, hot, opened, seen: heat };
  const unbundled = describeUnbundled(heat, stage.builder ? [] : opened);
  throw new UserError([NO_HEAT, ...(unbundled.length > 0 ? unbundled : [profile ? NO_MAPS : NO_WORK])].join(" "));
}

/** It throws `OutOfTime` only if no trial has begun. */
export async function tuneByCommand(
  tuning: Tuning,
  runner: Runner,
  { started, deadline }: { started: number; deadline: number },
): Promise<Result> {
  const { builds, earlier, jit, mayPromise, profile } = tuning;
  const { stage, plain } = runner;
  const say = (text: string): void =>
    console.log(`[${String(Math.round((Date.now() - started) / 1000)).padStart(3)} s] ${text}`);
  say(`${profile ? "running" : "profiling"} the plain build`);
  const { heat, hot, opened, seen, pastes } = await observe(tuning, runner);
  const varies = runner.expected === undefined ? "; its output varies, so it is not compared" : "";
  say(`${counted(hot.size, "hot function")}; a run takes ${runner.seconds.toFixed(2)} s${varies}`);

  const races = new Races();
  const secondsLeft = (): number => (deadline - Date.now()) / 1000;
  const workshop = { ...workshopOf(builds, seen, (plan) => stage.build(plan), opened), pastes };
  const trials = new Trials({ workshop, runner, races, plain, jit, secondsLeft, say });
  await trials.run(hot, mayPromise, earlier);
  const { best, isCutShort } = trials;
  const flakiness = (): string[] =>
    runner.repeats > 0 ? [`The command is flaky: ${counted(runner.repeats, "run")} went wrong, and passed later.`] : [];
  const unbundled = describeUnbundled(heat, stage.builder ? [] : opened);
  const nothing = (why: string): Result => ({
    lines: [why, ...flakiness(), ...describeCosts(heat, "The biggest costs:"), ...unbundled],
  });
  if (best === plain)
    return nothing(
      isCutShort
        ? "The budget ran out before anything proved faster. Raise --budget, or use a command that ends sooner."
        : "Nothing made the command faster by more than the noise.",
    );

  let [gain, left] = [trials.gain, heat];
  try {
    if (!profile) left = tuning.heatOf(await runner.profile(best));
    // The best of several trials flatters itself, so the figure comes from fresh runs if there is time for them.
    const [ofPlain, ofBest] = [plain, best].map((build) => () => runner.time(build));
    if (secondsLeft() > FRESH_ROUNDS * runner.seconds) {
      const fresh = await races.measure(ofPlain, ofBest, FRESH_ROUNDS);
      // A few unlucky rounds must not undo the races that were won.
      gain = fresh > 1 ? fresh : await races.measure(ofPlain, ofBest, 3 * FRESH_ROUNDS);
    }
  } catch (error) {
    if (error instanceof TrialFailure) say(error.message);
    else if (!(error instanceof OutOfTime)) throw error;
  }
  if (gain <= 1) return nothing("What seemed faster was not when it was measured again.");
  return {
    best,
    lines: [
      `The command runs ${gain.toFixed(2)} times as fast, start-up included.`,
      ...(isCutShort ? ["The budget ended the search. A larger one may find a plan with fewer promises."] : []),
      ...flakiness(),
      describeSize(best, plain),
      ...describePromises(best.plan.promises, true),
      ...describeCosts(left, left === heat ? "The biggest costs before tuning:" : "The biggest remaining costs:"),
      ...unbundled,
    ],
  };
}
