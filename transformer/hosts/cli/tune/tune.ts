// `ts-inlinable tune`: profile a command, try optimising its hot code, and write what proved faster as the plan.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type TS from "typescript";
import { EMPTY_PLAN, formatPlan, PLAN_FILE, readPlan, type Plan } from "../../../plan-file";
import type { Compiler } from "../../compiler";
import { readConfig } from "../../tsconfig";
import { build } from "../build";
import { compilerOf, optionsFrom, requireConfig, type ProjectFlags } from "../flags";
import { readProjects } from "../inspect";
import { countsOf } from "../profile/counts";
import { heatOf, type Heat } from "../profile/heat";
import { readCpuProfile, type Frame } from "../profile/read";
import { Reporter } from "../reporter";
import { UserError } from "../user-error";
import { Builds } from "./builds";
import { Command, OutOfTime } from "./command";
import { Guard } from "./guard";
import { tuneByCommand, tuneByProfile, type Result, type Tuning } from "./methods";
import { Output, restoreOutput } from "./output";
import { placesOf } from "./places";
import { Runner } from "./runner";
import { Stage } from "./stage";

export interface TuneFlags extends ProjectFlags {
  /** In seconds. */
  budget: number;
  build?: string;
  out?: string;
  profile?: string;
  jitless?: boolean;
  promises: boolean;
}

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"];

export async function tune(words: string[], flags: TuneFlags): Promise<number> {
  const started = Date.now();
  checkUsage(words, flags);
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "ts-inlinable-tune-"));
  const guard = new Guard(scratch);
  const interrupt = new AbortController();
  const stop = (): void => interrupt.abort();
  for (const signal of SIGNALS) process.on(signal, stop);
  try {
    return await tuneIn({ scratch, guard, interrupt: interrupt.signal, started }, words, flags);
  } catch (error) {
    if (!interrupt.signal.aborted) throw error;
    console.error("Interrupted. The plan is as it was.");
    return 130;
  } finally {
    guard.dismiss();
    for (const signal of SIGNALS) process.off(signal, stop);
    cleanUp(scratch);
  }
}

function checkUsage(words: string[], { build, out, profile }: TuneFlags): void {
  if (words.length === 0 && profile === undefined)
    throw new UserError("Give a command, as in 'ts-inlinable tune -- node dist/main.js', or --profile FILE, or both.");
  if (build?.trim() === "") throw new UserError("--build needs a command, such as 'vite build'.");
  if (words.length === 0 && build !== undefined)
    throw new UserError("--build makes builds for a command to run. Give that command after --.");
  if (out !== undefined && build === undefined)
    throw new UserError("--out says where the command of --build writes, and there is no --build.");
}

/** A failure here must not hide the one that ended the run, nor delete the only copy of the output. */
function cleanUp(scratch: string): void {
  try {
    restoreOutput(scratch);
    fs.rmSync(scratch, { recursive: true, force: true });
  } catch (error) {
    console.error(`Cannot clean up: ${(error as Error).message}. The earlier output is in '${scratch}'.`);
  }
}

async function tuneIn(
  { started, ...shared }: { scratch: string; guard: Guard; interrupt: AbortSignal; started: number },
  words: string[],
  flags: TuneFlags,
): Promise<number> {
  const { scratch, interrupt } = shared;
  const ts = compilerOf(flags);
  const config = readOwnConfig(ts, requireConfig(ts, flags));
  const places = words.length > 0 ? placesOf(ts, config, flags) : undefined;
  const frames = flags.profile === undefined ? undefined : readCpuProfile(flags.profile);
  const builds = openBuilds(ts, config, flags, scratch);
  const { directory } = builds.session.project;
  const planPath = path.resolve(directory, builds.settings.plan || PLAN_FILE);
  const plain = builds.build(EMPTY_PLAN);
  new Reporter(ts, {}).reportAll(plain.errors);
  if (plain.errors.length > 0) return 1;

  const earlier = readPlan(planPath, directory)?.plan;
  const folders = flags.profile === undefined ? [] : [path.dirname(path.resolve(flags.profile))];
  const heatIn = (recorded: Frame[]): Heat => heatOf(recorded, ts, [builds.session], folders);
  const tuning: Tuning = {
    builds,
    earlier: earlier?.hot.length ? earlier : undefined,
    jit: !flags.jitless,
    mayPromise: flags.promises,
    profile: frames && { frames, heat: heatIn(frames) },
    heatOf: heatIn,
    countsOf: (counted) => countsOf(counted, ts, builds.session),
  };
  const conclude = async ({ best, lines }: Result): Promise<void> => {
    // A signal that came during a build is delivered only now.
    await new Promise((resolve) => setTimeout(resolve));
    interrupt.throwIfAborted();
    if (best) writePlan(planPath, best.plan);
    console.log(["", ...lines, best ? `Wrote ${path.relative("", planPath)}.` : "The plan is as it was."].join("\n"));
  };
  if (!places) return (await conclude(await tuneByProfile(tuning, plain, tuning.profile?.heat as Heat)), 0);

  const deadline = started + flags.budget * 1000;
  const surroundings = { ...shared, project: directory, deadline };
  const builder =
    flags.build === undefined
      ? undefined
      : { command: new Command(flags.build, surroundings), folder: places.folder as string };
  const stage = new Stage(builds, new Output(scratch, places), builder);
  const search = async (): Promise<Result> => {
    const shipped = builder ? await stage.build(EMPTY_PLAN) : plain;
    const runner = new Runner(new Command(words, surroundings), stage, shipped, { jitless: !!flags.jitless, scratch });
    return tuneByCommand(tuning, runner, { started, deadline });
  };
  const result = await search().catch((error: unknown) => {
    if (!(error instanceof OutOfTime)) throw error;
    throw new UserError(
      `The budget of ${flags.budget} s ran out before any trial. Raise --budget, or use a command that ends sooner.`,
    );
  });
  await conclude(result);
  if (builder && result.best) stage.output.settle(stage.prepare(result.best).files);
  restoreOutput(scratch);
  // The builds on trial have source maps and no declarations, whatever the tsconfig says.
  const plan = fs.existsSync(planPath) && flags.plan;
  if (!builder && builds.isEmitted) build(["--noCheck"], { ...flags, plan, build: undefined });
  return 0;
}

function readOwnConfig(ts: Compiler, configPath: string): TS.ParsedCommandLine {
  const config = readConfig(ts, configPath);
  if (config.fileNames.length > 0 || !config.projectReferences?.length) return config;
  const first = readProjects(ts, configPath)[0]?.options.configFilePath;
  throw new UserError(
    `This tsconfig only references others. Name one, as in --project ${path.relative("", String(first))}.`,
  );
}

function openBuilds(ts: Compiler, config: TS.ParsedCommandLine, flags: TuneFlags, scratch: string): Builds {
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
