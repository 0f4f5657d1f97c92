// The two ways to a plan: from a profile alone, or by racing builds with a command.
import type { Plan } from "../../../plan-file";
import type { Heat } from "../profile/heat";
import type { Frame } from "../profile/read";
import { counted } from "../reporter";
import { UserError } from "../user-error";
import type { Build, Builds } from "./builds";
import { buildWithinSize, hotFunctions, type Hot } from "./candidates";
import { OutOfTime } from "./command";
import { Races } from "./race";
import type { Runner } from "./runner";
import { Trials } from "./search";
import { TrialFailure } from "./stage";
import { describeCosts, describePromises, describeSize } from "./summary";

export interface Tuning {
  builds: Builds;
  plain: Build;
  earlier: Plan | undefined;
  jit: boolean;
  mayPromise: boolean;
  /** From the user's own profile. */
  heat: Heat | undefined;
  heatOf(frames: Frame[]): Heat;
}

/** The build whose plan is to be written, if any, and what to say after that. */
export interface Result {
  best?: Build;
  lines: string[];
}

const NO_HEAT = "No function of the project shows in the profile.";
const FRESH_ROUNDS = 5;

function hotInProfile(heat: Heat): Hot {
  const hot = hotFunctions(heat);
  if (hot.size > 0) return hot;
  throw new UserError(`${NO_HEAT} Put the source maps of the code that ran beside the profile, or in the project.`);
}

export function tuneByProfile({ builds, plain, earlier, jit, mayPromise, ...tuning }: Tuning): Result {
  const heat = tuning.heat as Heat;
  // With nothing to run, no new promise can be checked.
  const kept = (mayPromise && earlier?.promises) || {};
  const best = buildWithinSize(builds, plain, { hot: hotInProfile(heat), promises: kept, jit });
  const costs = describeCosts(heat, "The biggest costs in the profile:");
  if (best.errors.length > 0 || best.plan.hot.length === 0)
    return { lines: ["Nothing in the hot functions can be optimised.", ...costs] };
  const promises = describePromises(best.plan.promises, false);
  return {
    best,
    lines: ["Nothing was run, so measure the gain yourself.", describeSize(best, plain), ...promises, ...costs],
  };
}

/** Runs the plain build three times, which shows whether its output varies. Two of the runs can be profiled. */
async function observe({ heat, heatOf }: Tuning, runner: Runner): Promise<{ heat: Heat; hot: Hot }> {
  const given = heat && { heat, hot: hotInProfile(heat) };
  await runner.observe();
  const frames = await runner.observe(given ? undefined : "cpu");
  if (!given && frames.length === 0)
    throw new UserError("The command runs no Node process. Profile it yourself, and add --profile FILE.");
  const allocations = await runner.observe(given ? undefined : "heap");
  if (given) return given;
  const time = heatOf(frames);
  const hot = hotFunctions(time, heatOf(allocations));
  if (hot.size > 0) return { heat: time, hot };
  throw new UserError(
    `${NO_HEAT} The command should run what this tsconfig builds, for a second or so, and a bundle needs its source map. If the work is done outside Node, as in a browser, add --profile FILE.`,
  );
}

export async function tuneByCommand(
  tuning: Tuning,
  runner: Runner,
  { started, deadline }: { started: number; deadline: number },
): Promise<Result> {
  const { builds, plain, earlier, jit, mayPromise } = tuning;
  const say = (text: string): void =>
    console.log(`[${String(Math.round((Date.now() - started) / 1000)).padStart(3)} s] ${text}`);
  say(`${tuning.heat ? "running" : "profiling"} the plain build`);
  const { heat, hot } = await observe(tuning, runner).catch((error: unknown) => {
    if (!(error instanceof OutOfTime)) throw error;
    throw new UserError(
      `The budget of ${(deadline - started) / 1000} s ran out before any trial. Raise --budget, or use a command that ends sooner.`,
    );
  });
  const varies = runner.expected === undefined ? "; its output varies, so it is not compared" : "";
  say(`${counted(hot.size, "hot function")}; a run takes ${runner.seconds.toFixed(2)} s${varies}`);

  const races = new Races();
  const secondsLeft = (): number => (deadline - Date.now()) / 1000;
  const trials = new Trials({ builds, runner, races, plain, jit, secondsLeft, say });
  await trials.run(hot, mayPromise, earlier);
  const { best, isCutShort } = trials;
  const flakiness = (): string[] =>
    runner.repeats > 0 ? [`The command is flaky: ${counted(runner.repeats, "run")} went wrong, and passed later.`] : [];
  const nothing = (why: string): Result => ({
    lines: [why, ...flakiness(), ...describeCosts(heat, "The biggest costs:")],
  });
  if (best === plain)
    return nothing(
      isCutShort
        ? "The budget ran out before anything proved faster. Raise --budget, or use a command that ends sooner."
        : "Nothing made the command faster by more than the noise.",
    );

  let [gain, left] = [trials.gain, heat];
  try {
    if (!tuning.heat) left = tuning.heatOf(await runner.profile(best));
    // The best of several trials flatters itself, so the figure comes from fresh runs if there is time for them.
    const [ofPlain, ofBest] = [plain, best].map((build) => () => runner.time(build));
    if (secondsLeft() > FRESH_ROUNDS * runner.seconds) gain = await races.measure(ofPlain, ofBest, FRESH_ROUNDS);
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
    ],
  };
}
