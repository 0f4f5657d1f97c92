// `ts-inlinable tune`: profile a command, try optimising its hot code, and write what proved faster as the plan.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { EMPTY_PLAN, formatPlan, PLAN_FILE, readPlan, type Plan } from "../../../plan-file";
import type { Compiler } from "../../compiler";
import { readConfig } from "../../tsconfig";
import { build } from "../build";
import { compilerOf, optionsFrom, requireConfig, type ProjectFlags } from "../flags";
import { readProjects } from "../inspect";
import { heatOf, type Heat } from "../profile/heat";
import { readCpuProfile, type Frame } from "../profile/read";
import { counted, Reporter } from "../reporter";
import { UserError } from "../user-error";
import { Builds, type Build } from "./builds";
import { buildWithinSize, hotFunctions, leanBuild } from "./candidates";
import { Command, OutOfTime, type Run } from "./command";
import { Trials } from "./search";
import { describeCosts, describePromises, describeSize } from "./summary";

export interface TuneFlags extends ProjectFlags {
  /** In seconds. */
  budget: number;
  profile?: string;
  jitless?: boolean;
  promises: boolean;
}

interface Tuning {
  builds: Builds;
  plain: Build;
  earlier: Plan | undefined;
  jit: boolean;
  heatOf(frames: Frame[], folders?: string[]): Heat;
}

/** The plan to write, if any, and what to say after that. */
interface Result {
  plan?: Plan;
  lines: string[];
}

const NO_HEAT = "No function of the project shows in the profile.";

export async function tune(words: string[], flags: TuneFlags): Promise<number> {
  const started = Date.now();
  if (words.length > 0 === (flags.profile !== undefined))
    throw new UserError("Give either a command, as in 'ts-inlinable tune -- node dist/main.js', or --profile FILE.");
  const ts = compilerOf(flags);
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "ts-inlinable-tune-"));
  const interrupt = new AbortController();
  const stop = (): void => interrupt.abort();
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, stop);
  let builds: Builds | undefined;
  try {
    const configPath = requireConfig(ts, flags);
    builds = openBuilds(ts, configPath, flags, scratch);
    const { session } = builds;
    const { directory } = session.project;
    const planPath = path.resolve(directory, builds.settings.plan || PLAN_FILE);
    const plain = builds.build(EMPTY_PLAN);
    new Reporter(ts, {}).reportAll(plain.errors);
    if (plain.errors.length > 0) return 1;

    const earlier = readPlan(planPath, directory)?.plan;
    const tuning: Tuning = {
      builds,
      plain,
      earlier: earlier?.hot.length ? earlier : undefined,
      jit: !flags.jitless,
      heatOf: (frames, folders) => heatOf(frames, ts, [session], folders),
    };
    const settings = {
      jitless: !!flags.jitless,
      deadline: started + flags.budget * 1000,
      scratch,
      interrupt: interrupt.signal,
    };
    const { plan, lines } =
      flags.profile === undefined
        ? await tuneByCommand(tuning, new Command(words, settings), flags, started)
        : tuneByProfile(tuning, flags.profile, flags);
    // A signal that came during a build is delivered only now.
    await new Promise((resolve) => setTimeout(resolve));
    interrupt.signal.throwIfAborted();
    if (plan) writePlan(planPath, plan);
    console.log(["", ...lines, plan ? `Wrote ${path.relative("", planPath)}.` : "The plan is as it was."].join("\n"));
    builds.restore();
    const isEmitted = builds.isEmitted && flags.profile === undefined;
    builds = undefined;
    if (isEmitted) build(["--noCheck"], flags);
    return 0;
  } catch (error) {
    if (!interrupt.signal.aborted) throw error;
    console.error("Interrupted. The plan is as it was.");
    return 130;
  } finally {
    builds?.restore();
    fs.rmSync(scratch, { recursive: true, force: true });
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.off(signal, stop);
  }
}

function openBuilds(ts: Compiler, configPath: string, flags: TuneFlags, scratch: string): Builds {
  const config = readConfig(ts, configPath);
  if (config.fileNames.length === 0 && config.projectReferences?.length) {
    const first = readProjects(ts, configPath)[0]?.options.configFilePath;
    throw new UserError(
      `This tsconfig only references others. Name one, as in --project ${path.relative("", String(first))}.`,
    );
  }
  const builds = new Builds(ts, config, optionsFrom(flags), scratch);
  const { plan, optimize = "speed" } = builds.settings;
  if (plan === false) throw new UserError("The option 'plan' is false, so no build would read what 'tune' writes.");
  if (optimize !== "speed")
    throw new UserError(`A plan applies only when 'optimize' is "speed", and it is "${optimize}".`);
  return builds;
}

function writePlan(fileName: string, plan: Plan): void {
  const draft = `${fileName}.${process.pid}`;
  try {
    fs.mkdirSync(path.dirname(fileName), { recursive: true });
    fs.writeFileSync(draft, formatPlan({ ...plan, hot: plan.hot.toSorted() }));
    fs.renameSync(draft, fileName);
  } catch (error) {
    fs.rmSync(draft, { force: true });
    throw new UserError(`Cannot write the plan: ${(error as Error).message}`);
  }
}

function tuneByProfile({ builds, plain, earlier, jit, heatOf }: Tuning, fileName: string, flags: TuneFlags): Result {
  const heat = heatOf(readCpuProfile(fileName), [path.dirname(path.resolve(fileName))]);
  const hot = hotFunctions(heat);
  if (hot.size === 0)
    throw new UserError(`${NO_HEAT} Put the source maps of the code that ran beside the profile, or in the project.`);
  // With nothing to run, no new promise can be checked.
  const kept = (flags.promises && earlier?.promises) || {};
  const built = leanBuild(builds, buildWithinSize(builds, plain, { hot, promises: kept, jit }));
  const costs = describeCosts(heat, "The biggest costs in the profile:");
  if (built.errors.length > 0 || built.plan.hot.length === 0)
    return { lines: ["Nothing in the hot functions can be optimised.", ...costs] };
  const promises = describePromises(built.plan.promises, false);
  return {
    plan: built.plan,
    lines: ["Nothing was run, so measure the gain yourself.", describeSize(built, plain), ...promises, ...costs],
  };
}

async function tuneByCommand(tuning: Tuning, command: Command, flags: TuneFlags, started: number): Promise<Result> {
  const { builds, plain, earlier, jit, heatOf } = tuning;
  const say = (text: string): void =>
    console.log(`[${String(Math.round((Date.now() - started) / 1000)).padStart(3)} s] ${text}`);
  const buildTime = Date.now() - started;
  builds.install(plain);
  const runs: Run[] = [];
  const must = async <Done extends Run>(running: Promise<Done>): Promise<Done> => {
    const run = await running.catch((error: unknown) => {
      if (!(error instanceof OutOfTime)) throw error;
      throw new UserError(
        `The budget of ${flags.budget} s ran out before any trial. Raise --budget, or use a command that ends sooner.`,
      );
    });
    if (run.failure) throw new UserError(`The command failed on the plain build, with ${run.failure}`);
    runs.push(run);
    return run;
  };
  say("profiling the plain build");
  const { seconds } = await must(command.run(plain.planFile));
  const { frames } = await must(command.profile(plain.planFile, "cpu"));
  const allocations = await must(command.profile(plain.planFile, "heap"));
  if (frames.length === 0)
    throw new UserError("The command runs no Node process. Profile it yourself, and use --profile FILE.");
  const heat = heatOf(frames);
  const hot = hotFunctions(heat, heatOf(allocations.frames));
  if (hot.size === 0)
    throw new UserError(`${NO_HEAT} The command should run what this tsconfig builds, for a second or so.`);
  const isRepeatable = runs.every(({ output }) => output === runs[0].output);
  say(
    `${counted(hot.size, "hot function")}; a run takes ${seconds.toFixed(2)} s${isRepeatable ? "" : "; its output varies, so it is not compared"}`,
  );

  // The last race, the last profile and the last build.
  const reserve = Math.min(seconds * 14_000 + buildTime * 3, flags.budget * 400);
  const lastStart = started + flags.budget * 1000 - reserve;
  const trials = new Trials({
    builds,
    command,
    plain,
    jit,
    say,
    lastStart,
    expected: isRepeatable ? runs[0].output : undefined,
  });
  await trials.run(hot, flags.promises, earlier);
  const nothing = (why: string): Result => ({ lines: [why, ...describeCosts(heat, "The biggest costs:")] });
  if (trials.best === plain)
    return nothing(
      Date.now() < lastStart
        ? "Nothing made the command faster by more than the noise."
        : "The budget ran out before anything proved faster.",
    );

  const best = leanBuild(builds, trials.best);
  let [gain, left] = [trials.gain, heat];
  try {
    // The best of several trials flatters itself, so the figure comes from fresh runs.
    const last = await trials.compare(plain, best);
    if (last.ratio <= 1) return nothing("What seemed faster was not when it was measured again.");
    gain = last.ratio;
    builds.install(best);
    left = heatOf((await command.profile(best.planFile, "cpu")).frames);
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
  }
  return {
    plan: best.plan,
    lines: [
      `The command runs ${gain.toFixed(2)} times as fast, start-up included.`,
      describeSize(best, plain),
      ...describePromises(best.plan.promises, true),
      ...describeCosts(left, left === heat ? "The biggest costs before tuning:" : "The biggest remaining costs:"),
    ],
  };
}
