// Runs the user's command.
import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { TRIAL_VARIABLE } from "../../../plan-file";
import { framesOfHeap, readCpuProfile, type Frame } from "../profile/read";
import { UserError } from "../user-error";

export interface Run {
  seconds: number;
  /** A digest of what it printed. */
  output: string;
  /** Set if it failed: how it ended, and the last of what it said. */
  failure?: string;
}

export class OutOfTime extends Error {}

const SHOWN_CHARACTERS = 2_000;

export class Command {
  constructor(
    private readonly words: string[],
    private readonly settings: { jitless: boolean; deadline: number; scratch: string; interrupt: AbortSignal },
  ) {}

  /** Throws `OutOfTime` at the deadline. */
  async run(planFile: string, given: RunOptions = {}): Promise<Run> {
    const { nodeOptions = [], env = {}, mayUseJit = false, deadline = this.settings.deadline } = given;
    const { jitless, interrupt } = this.settings;
    interrupt.throwIfAborted();
    const options = [process.env.NODE_OPTIONS ?? "", ...(jitless && !mayUseJit ? ["--jitless"] : []), ...nodeOptions];
    const [program, ...args] = this.words;
    const isWindows = process.platform === "win32";
    const start = performance.now();
    // In a group of its own, so that what `npm run` starts can be ended with it.
    const child = spawn(program, args, {
      env: { ...process.env, ...env, [TRIAL_VARIABLE]: planFile, NODE_OPTIONS: options.join(" ").trim() },
      stdio: ["ignore", "pipe", "pipe"],
      detached: !isWindows,
      shell: isWindows,
    });
    let isLate = false;
    const end = (): void => {
      try {
        if (child.pid) process.kill(isWindows ? child.pid : -child.pid, "SIGKILL");
      } catch {
        // It has just ended by itself.
      }
    };
    const timer = setTimeout(() => ((isLate = true), end()), Math.min(deadline - Date.now(), 2 ** 31 - 1));
    interrupt.addEventListener("abort", end);

    const hash = createHash("sha256");
    let said = "";
    child.stdout.on("data", (chunk: Buffer) => hash.update(chunk));
    for (const stream of [child.stdout, child.stderr])
      stream.on("data", (chunk: Buffer) => (said = (said + chunk.toString()).slice(-SHOWN_CHARACTERS)));
    const ending = await new Promise<string | undefined>((resolve, reject) => {
      child.on("error", (error) => reject(new UserError(`Cannot run '${program}': ${error.message}.`)));
      child.on("close", (status, signal) => resolve(status === 0 ? undefined : (signal ?? `status ${status}`)));
    }).finally(() => {
      clearTimeout(timer);
      interrupt.removeEventListener("abort", end);
    });
    interrupt.throwIfAborted();
    if (isLate) throw new OutOfTime();
    const seconds = (performance.now() - start) / 1000;
    return { seconds, output: hash.digest("hex"), failure: ending && `${ending}:\n${said.trimEnd()}` };
  }

  /** The frames of all its Node processes. */
  async profile(planFile: string, profiler: "cpu" | "heap"): Promise<Run & { frames: Frame[] }> {
    const folder = fs.mkdtempSync(path.join(this.settings.scratch, profiler));
    const run = await this.run(planFile, {
      nodeOptions: [`--require ${JSON.stringify(path.join(__dirname, "recorder.js"))}`],
      env: { TS_INLINABLE_PROFILES: folder, TS_INLINABLE_PROFILER: profiler },
    });
    const read = (name: string): Frame[] =>
      profiler === "cpu" ? readCpuProfile(name) : framesOfHeap(JSON.parse(fs.readFileSync(name, "utf8")).head);
    return { ...run, frames: fs.readdirSync(folder).flatMap((name) => read(path.join(folder, name))) };
  }
}

interface RunOptions {
  nodeOptions?: string[];
  env?: NodeJS.ProcessEnv;
  /** For a run that is not timed. */
  mayUseJit?: boolean;
  /** In the place of the budget's end. */
  deadline?: number;
}
