import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import os from "node:os";
import { createInterface } from "node:readline";

/** Far above any honest sample: a miscompiled loop may never end. */
const TIMEOUT_MS = 60_000;

/** Variables such as NODE_OPTIONS would change what is measured, or slow the start of thousands of processes. */
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(NODE|BUN)_/.test(name)));

export const isSound = ({ failure }) => failure === undefined;

/** An engine that runs one variant and prints a line for each sample. Signals pause it, because Hermes reads no input. */
export class VariantProcess {
  #child;
  #answers;
  #ended;

  constructor(engine, args) {
    this.#child = spawn(engine.command, args, { env, stdio: ["ignore", "pipe", "pipe"] });
    let stderr = "";
    this.#child.stderr.on("data", (text) => (stderr += text));
    this.#answers = createInterface({ input: this.#child.stdout });
    this.#ended = once(this.#child, "close").then(
      ([status, signal]) =>
        stderr.match(/^(?:Uncaught )?\w*error\b.*/im)?.[0] ?? (stderr.trim() || `ended with ${signal ?? status}`),
      (error) => error.message,
    );
  }

  /** Runs until the next answer. Gives `{ failure }` if the process ends or hangs first. */
  async next() {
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
    this.#child.kill("SIGCONT");
    // The sample that was under way includes the pause.
    const interrupted = await this.next();
    const sample = isSound(interrupted) ? await this.next() : interrupted;
    this.pause();
    return sample;
  }

  async stop() {
    this.#child.kill("SIGKILL");
    await this.#ended;
  }
}
