// Runs the command on one build after another, and decides which of its runs can be believed.
import fs from "node:fs";
import path from "node:path";
import type { Plan } from "../../../plan-file";
import type { Counted } from "../profile/counts";
import { framesOfHeap, readCpuProfile, type Frame } from "../profile/read";
import { UserError } from "../user-error";
import type { Build } from "./builds";
import type { Command, Run, RunOptions } from "./command";
import { changedIn } from "./output";
import { TrialFailure, type Stage, type Staged } from "./stage";

/** How often a run is tried before its build is given up. */
const TRIES = 3;
/** A run has hung when it takes this many times as long as the plain build's slowest, and some seconds more. */
const HUNG = { times: 5, seconds: 5 };

const NO_WEBASSEMBLY = "Under --jitless Node has no WebAssembly, which 'fetch', type stripping and some packages need.";
const IGNORES_BUILD =
  "it ended as usual when that build did nothing but throw. Have it run the built JavaScript, and fail when that throws. tsx, ts-node and Node's type stripping run the source, and read no plan.";
const HAS_NO_BUILD =
  "the tsconfig emits nothing, and the command never gave the project to ts-inlinable. Name what builds it with --build, or run it with 'node --import ts-inlinable/register'.";

/** A run that is not timed may use the JIT. */
type Options = RunOptions & { isUntimed?: boolean };

export class Runner {
  /** How many runs went wrong, and passed when they were repeated. */
  repeats = 0;
  /** The first runs of the plain build, which show what is usual. */
  private readonly usual: Run[] = [];
  /** How many runs of each build went wrong. */
  private readonly mishaps = new Map<Build, number>();

  constructor(
    private readonly command: Command,
    readonly stage: Stage,
    readonly plain: Build,
    private readonly settings: { jitless: boolean; scratch: string },
  ) {}

  /** How long a run of the plain build takes. */
  get seconds(): number {
    return Math.min(...this.usual.map(({ seconds }) => seconds));
  }

  /** The digest of the plain build's output, if that is the same each time. */
  get expected(): string | undefined {
    const [first, ...others] = this.usual.map(({ output }) => output);
    return others.every((output) => output === first) ? first : undefined;
  }

  /** One of the first runs of the plain build. */
  async observe(profiler?: "cpu" | "heap"): Promise<Frame[]> {
    const { run, files } = profiler
      ? await this.record(this.plain, profiler, undefined)
      : { run: await this.soundRun(this.plain, {}, undefined), files: [] };
    this.usual.push(run);
    return files.flatMap((name) =>
      profiler === "cpu" ? readCpuProfile(name) : framesOfHeap(JSON.parse(fs.readFileSync(name, "utf8")).head),
    );
  }

  /** How often each function and each call of the plain build runs. */
  async countCalls(): Promise<Counted[]> {
    const { files } = await this.record(this.plain, "calls", this.expected);
    return files.flatMap((name) => JSON.parse(fs.readFileSync(name, "utf8")) as Counted[]);
  }

  async time(build: Build): Promise<number> {
    return (await this.soundRun(build, {}, this.expected)).seconds;
  }

  async profile(build: Build): Promise<Frame[]> {
    return (await this.record(build, "cpu", this.expected)).files.flatMap((name) => readCpuProfile(name));
  }

  /** Refuses a command that ends as usual when all that the plan changes is replaced by a `throw`. */
  async requireToRun(build: Build): Promise<void> {
    const { stage } = this;
    const [plain, staged] = [stage.prepare(this.plain), stage.prepare(build)];
    const decoy = stage.decoyOf(staged, plain);
    // A flaky command may fail for reasons of its own.
    for (let left = this.repeats > 0 ? TRIES : 1; left > 0; left--) {
      const run = await this.runOnce(decoy, { limit: this.limit });
      if (this.mishapIn(run, this.expected)) continue;
      const hasBuild = run.receipt || changedIn(decoy.files, staged.files).length > 0;
      throw new UserError(`The command does not run the build on trial: ${hasBuild ? IGNORES_BUILD : HAS_NO_BUILD}`);
    }
  }

  /** What went wrong with the plan's promises checked. It is not timed, so it may use the JIT. */
  async breachIn(plan: Plan, limit: () => number): Promise<{ text: string; isHung?: boolean } | undefined> {
    const staged = await this.stage.prepareVerifying(plan);
    for (let tries = 1; ; tries++) {
      this.stage.output.install(staged.files);
      const run = await this.command.run(staged.plan, { limit: limit() });
      // The program may have caught the check's error, and then only its output tells.
      const text = this.mishapIn(run, this.expected);
      if (!text) return undefined;
      const mayBeFlaky = this.repeats > 0 && !run.isHung && !text.includes("broken promise");
      if (!mayBeFlaky || tries === TRIES) return { text, isHung: run.isHung };
    }
  }

  private get limit(): number {
    const slowest = Math.max(...this.usual.map(({ seconds }) => seconds));
    return this.usual.length > 0 ? slowest * HUNG.times + HUNG.seconds : Infinity;
  }

  private runOnce({ plan, files }: Staged, { nodeOptions = [], isUntimed, ...options }: Options): Promise<Run> {
    this.stage.output.install(files);
    const engine = this.settings.jitless && !isUntimed ? ["--jitless"] : [];
    return this.command.run(plan, { ...options, nodeOptions: [...engine, ...nodeOptions] });
  }

  private mishapIn({ failure, output }: Run, expected: string | undefined): string | undefined {
    if (failure) return `failed, with ${failure}`;
    return expected !== undefined && output !== expected ? "printed something else" : undefined;
  }

  /** A run that goes wrong is repeated, since the command may be flaky. */
  private async soundRun(build: Build, options: Options, expected: string | undefined): Promise<Run> {
    const staged = this.stage.prepare(build);
    for (let tries = 1; ; tries++) {
      const run = await this.runOnce(staged, { ...options, limit: this.limit });
      if (!this.mishapIn(run, expected)) return ((this.repeats += tries - 1), run);
      const count = (this.mishaps.get(build) ?? 0) + 1;
      this.mishaps.set(build, count);
      // What goes wrong now and then, but never on the plain build, is the fault of the plan.
      const isOwnFault = count > 1 && !this.mishaps.has(this.plain);
      if (isOwnFault || tries === TRIES) throw new TrialFailure(this.describeFailure(build, run));
    }
  }

  private describeFailure(build: Build, { failure }: Run): string {
    const which = build === this.plain ? "the plain build" : "a build on trial";
    if (!failure)
      return `The command's output on ${which} differs from what the plain build printed at first. If it prints no time and no stack trace, please report this.`;
    const hint = this.settings.jitless && build === this.plain ? `\n${NO_WEBASSEMBLY}` : "";
    return `The command failed on ${which}, with ${failure}${hint}`;
  }

  /** With what the recorder saved in each of its Node processes and threads. */
  private async record(
    build: Build,
    profiler: "cpu" | "heap" | "calls",
    expected: string | undefined,
  ): Promise<{ run: Run; files: string[] }> {
    const folder = fs.mkdtempSync(path.join(this.settings.scratch, profiler));
    const options = {
      nodeOptions: [`--require ${JSON.stringify(path.join(__dirname, "recorder.js"))}`],
      env: { TS_INLINABLE_PROFILES: folder, TS_INLINABLE_PROFILER: profiler },
      isUntimed: profiler === "calls",
    };
    const run = await this.soundRun(build, options, expected);
    const names = fs.readdirSync(folder).filter((name) => name.endsWith(".json"));
    return { run, files: names.map((name) => path.join(folder, name)) };
  }
}
