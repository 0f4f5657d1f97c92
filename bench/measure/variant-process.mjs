import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import os from "node:os";
import { createInterface } from "node:readline";
import { describeFailure } from "../failure.mjs";

/** @import { Answer, Engine } from "../types/harness.js" */

/** Far above any honest sample: a miscompiled loop may never end. */
const TIMEOUT_MS = 60_000;

/** Variables such as NODE_OPTIONS would change what is measured, or slow the start of thousands of processes. */
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(NODE|BUN)_/.test(name)));

/** @param {{ failure?: string }} outcome */
export const isSound = ({ failure }) => failure === undefined;

/** An engine that runs one variant and prints a line for each sample. Signals pause it, because Hermes reads no input. */
export class VariantProcess {
  #child;
  #answers;
  #ended;

  /**
   * @param {Engine} engine
   * @param {string[]} args
   */
  constructor(engine, args) {
    this.#child = spawn(engine.command, args, { env, stdio: ["ignore", "pipe", "pipe"] });
    let stderr = "";
    this.#child.stderr.on("data", (text) => (stderr += text));
    this.#answers = createInterface({ input: this.#child.stdout });
    this.#ended = once(this.#child, "close").then(
      ([status, signal]) => describeFailure(stderr) || `ended with ${signal ?? status}`,
      (/** @type {Error} */ error) => error.message,
    );
  }

  /**
   * Runs until the next answer. Gives `{ failure }` if the process ends or hangs first.
   * @returns {Promise<Answer>}
   */
  async next() {
    /** @type {NodeJS.Timeout | undefined} */
    let timer;
    const answer = await Promise.race([
      once(this.#answers, "line").then(([line]) => JSON.parse(line)),
      this.#ended.then((failure) => ({ failure })),
      new Promise((resolve) => (timer = setTimeout(resolve, TIMEOUT_MS, { failure: `silent for ${TIMEOUT_MS} ms` }))),
    ]);
    clearTimeout(timer);
    return answer;
  }

  pause() {
    this.#child.kill("SIGSTOP");
  }

  /** Cores differ in speed from moment to moment. Where `taskset` exists, all main threads share one; others stay free. */
  pinMainThread() {
    spawnSync("taskset", ["--pid", "--cpu-list", String(os.availableParallelism() - 1), String(this.#child.pid)]);
  }

  /** One whole sample from a paused process, which is then paused again. */
  async takeTurn() {
    const resumed = performance.now();
    this.#child.kill("SIGCONT");
    const first = await this.next();
    // A sample that was under way includes the pause. Only one that fits in the time since cannot have been.
    const isWhole = first.span !== undefined && first.span * 1000 < performance.now() - resumed;
    const sample = isWhole || !isSound(first) ? first : await this.next();
    this.pause();
    return sample;
  }

  async stop() {
    this.#child.kill("SIGKILL");
    await this.#ended;
  }
}
