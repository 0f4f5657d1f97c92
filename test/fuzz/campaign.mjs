import { fork } from "node:child_process";
import { fileURLToPath } from "node:url";
import { CallTally } from "./call-tally.mjs";

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const WORKER_FLAGS = [
  "--experimental-vm-modules",
  "--no-warnings",
  // V8's cache of compiled code would hold on to the ES modules of programs that are done with.
  "--no-compilation-cache",
  // Every core has a worker, so V8's helper threads are not free: they compile less, and collect less often.
  "--no-turbo-inlining",
  parseInt(process.versions.v8) < 12 ? "--interrupt-budget=600000" : "--invocation-count-for-turbofan=30000",
  "--no-flush-bytecode",
  "--single-threaded-gc",
  "--max-semi-space-size=64",
  "--initial-old-space-size=512",
];
// In seconds, and well above the time allowed for shrinking.
const TASK_TIME_LIMIT = 150;

/** A child process that is replaced when a task hangs or kills it, so that the task is reported like any failure. */
class Worker {
  #child;

  constructor(transformer) {
    this.transformer = transformer;
  }

  check(task) {
    const child = (this.#child ??= fork(pathOf("worker.mjs"), [this.transformer], { execArgv: WORKER_FLAGS }));
    return new Promise((resolve) => {
      // Ticks are counted, so that a computer's sleep is not taken for a hang.
      let seconds = 0;
      const timer = setInterval(() => ++seconds > TASK_TIME_LIMIT && child.kill("SIGKILL"), 1000);
      const finish = (result) => {
        clearInterval(timer);
        child.off("message", finish).off("exit", onExit);
        resolve(result);
      };
      const onExit = (code, signal) => {
        this.#child = undefined;
        finish({ calls: [], failure: { kind: "hang or exit", detail: `The worker ended with ${signal ?? code}.` } });
      };
      child.on("message", finish).on("exit", onExit).send(task);
    });
  }

  stop() {
    // It then ends by itself, and removes its scratch folder.
    this.#child?.disconnect();
  }
}

/**
 * Checks the programs of `runs` consecutive seeds, or else the `saved` one, until `maxFailures` have failed.
 * `modeOf(seed)` may name the one `optimize` mode to build in, `family` the one family of programs, and `without` the
 * features to leave out. `checksIr(seed)` says whether the transformer checks its IR after each pass.
 */
export async function runCampaign({
  seed = 0,
  runs = 1,
  saved,
  family,
  without,
  modeOf = () => undefined,
  checksIr = () => true,
  jobs = 1,
  maxFailures = 1,
  shrink = true,
  transformer = pathOf("../../dist/index.js"),
  onResult = () => {},
}) {
  const summary = { checked: 0, threw: 0, skipped: new Map(), failures: [], tally: new CallTally() };
  let started = 0;
  const work = async () => {
    const worker = new Worker(transformer);
    while (started < runs && summary.failures.length < maxFailures) {
      const next = seed + started++;
      const task = { seed: next, optimize: modeOf(next), checksIr: checksIr(next), saved, family, without, shrink };
      const result = { seed: task.seed, ...(await worker.check(task)) };
      summary.checked++;
      summary.tally.add(result.calls);
      if (result.threw) summary.threw++;
      if (result.skipped) summary.skipped.set(result.skipped, (summary.skipped.get(result.skipped) ?? 0) + 1);
      if (result.failure) summary.failures.push(result);
      onResult(result, summary);
    }
    worker.stop();
  };
  await Promise.all(Array.from({ length: jobs }, work));
  return summary;
}
