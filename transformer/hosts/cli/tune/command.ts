// Runs the user's commands: the one that is timed, and the one that builds.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { formatPlan, TRIAL_VARIABLE, type Plan, type Trial } from "../../../plan-file";
import { readReceipt, type Receipt } from "../../../session";
import { UserError } from "../user-error";
import type { Guard } from "./guard";
import { endLeftovers, endTree, OWN_GROUP, spawn } from "./processes";

export interface Run {
  seconds: number;
  /** A digest of what it printed. */
  output: string;
  /** Set if it failed: how it ended, and the last of what it said. */
  failure?: string;
  /** It was ended for taking longer than its limit. */
  isHung?: boolean;
  /** Set if some part of it compiled the project with the plan. */
  receipt?: Receipt;
}

export interface Surroundings {
  /** The folder of the tsconfig. */
  project: string;
  scratch: string;
  deadline: number;
  interrupt: AbortSignal;
  guard: Guard;
}

export interface RunOptions {
  nodeOptions?: string[];
  env?: NodeJS.ProcessEnv;
  /** In seconds. */
  limit?: number;
}

export class OutOfTime extends Error {}

const SHOWN_BYTES = 2_000;
const LONGEST_TIMER = 2 ** 31 - 1;

export class Command {
  /** `line` is a program with its arguments, or a text for the shell. */
  constructor(
    private readonly line: string[] | string,
    private readonly surroundings: Surroundings,
  ) {}

  /** Throws `OutOfTime` at the deadline. */
  async run(plan: Plan & Trial, { nodeOptions = [], env, limit = Infinity }: RunOptions = {}): Promise<Run> {
    const { project, scratch, deadline, interrupt } = this.surroundings;
    interrupt.throwIfAborted();
    if (Date.now() >= deadline) throw new OutOfTime();
    // The plan lasts for one run, so no host's cache can take a module that was built from it for current.
    const folder = fs.mkdtempSync(path.join(scratch, "run-"));
    const [planFile, stdout, stderr] = ["plan.json", "stdout", "stderr"].map((name) => path.join(folder, name));
    fs.writeFileSync(planFile, formatPlan({ ...plan, project }));
    // Files, since a daemon that inherits a pipe keeps it open.
    const descriptors = [stdout, stderr].map((name) => fs.openSync(name, "w"));
    try {
      const options = [process.env.NODE_OPTIONS ?? "", ...nodeOptions].join(" ").trim();
      const variables = { ...process.env, ...env, [TRIAL_VARIABLE]: planFile, NODE_OPTIONS: options };
      const left = (deadline - Date.now()) / 1000;
      const { seconds, ending, isLate } = await this.execute(variables, descriptors, Math.min(limit, left));
      interrupt.throwIfAborted();
      if (isLate && left <= limit) throw new OutOfTime();
      const how = isLate ? `no end after ${limit.toFixed(0)} s` : ending;
      return {
        seconds,
        output: await hashOfFile(stdout),
        failure: how && `${how}:\n${tailOf(stdout)}${tailOf(stderr)}`.trimEnd(),
        isHung: isLate,
        receipt: readReceipt(planFile),
      };
    } finally {
      descriptors.forEach((each) => fs.closeSync(each));
      fs.rmSync(folder, { recursive: true, force: true });
    }
  }

  private async execute(
    env: NodeJS.ProcessEnv,
    descriptors: number[],
    limit: number,
  ): Promise<{ seconds: number; ending?: string; isLate: boolean }> {
    const { interrupt, guard } = this.surroundings;
    const shell = typeof this.line === "string";
    const [program, ...args] = [this.line].flat();
    const start = performance.now();
    const child = spawn(program, args, { env, shell, stdio: ["ignore", ...descriptors], ...OWN_GROUP });
    const { pid } = child;
    guard.watch(pid);
    let isLate = false;
    const end = (): void => void (pid && endTree(pid));
    const timer = setTimeout(() => ((isLate = true), end()), Math.min(limit * 1000, LONGEST_TIMER));
    interrupt.addEventListener("abort", end);
    try {
      const ending = await new Promise<string | undefined>((resolve, reject) => {
        child.on("error", (error) => reject(new UserError(`Cannot run '${program}': ${error.message}.`)));
        child.on("exit", (status, signal) => resolve(status === 0 ? undefined : (signal ?? `status ${status}`)));
      });
      return { seconds: (performance.now() - start) / 1000, ending, isLate };
    } finally {
      clearTimeout(timer);
      interrupt.removeEventListener("abort", end);
      // They would slow the next run down, or serve it this build.
      if (pid) endLeftovers(pid);
      guard.watch(undefined);
    }
  }
}

async function hashOfFile(fileName: string): Promise<string> {
  const hash = createHash("sha256");
  for await (const chunk of fs.createReadStream(fileName)) hash.update(chunk as Buffer);
  return hash.digest("hex");
}

function tailOf(fileName: string): string {
  const descriptor = fs.openSync(fileName, "r");
  const buffer = Buffer.alloc(SHOWN_BYTES);
  const start = Math.max(fs.fstatSync(descriptor).size - SHOWN_BYTES, 0);
  const length = fs.readSync(descriptor, buffer, 0, SHOWN_BYTES, start);
  fs.closeSync(descriptor);
  return buffer.toString("utf8", 0, length);
}
