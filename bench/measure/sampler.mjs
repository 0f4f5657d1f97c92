// Runs inside the engine under test, in a process that holds one variant.
import Benchmark from "benchmark";
import lodash from "lodash";

/** @import { Answer, Hrtime, Request, Run } from "../types/harness.js" */

const SAMPLE_MS = 1;

/** Long enough to hold a whole program's share of garbage collection. */
const WHOLE_PROGRAM_SAMPLE_MS = 25;

/** The time that the parent has to pause a whole program between samples, so that none need be thrown away. */
const REST_MS = 3;

// The benchmark package fills in templates for every sample. Lodash's own are slow, and use `with`, which Hermes lacks.
lodash.template = (text) => (values) => text.replace(/\$\{(\w+)\}/g, (_, /** @type {string} */ name) => values[name]);

/**
 * The power of two at which a warm `run` first takes half a sample. Longer runs would stay in on-stack-replaced code.
 * @param {Run} run
 * @param {Request} request
 * @param {Hrtime} hrtime
 */
function calibrate(run, { warmUpMs }, hrtime) {
  /** @param {number} size */
  const milliseconds = (size) => {
    const start = hrtime();
    run(size);
    const [seconds, nanoseconds] = hrtime(start);
    return seconds * 1e3 + nanoseconds / 1e6;
  };
  let size = 1;
  const deadline = Date.now() + warmUpMs / 2;
  while (Date.now() < deadline) if (milliseconds(size) < SAMPLE_MS / 2) size *= 2;
  return { size, checksum: String(run(size)) };
}

/**
 * Reports every sample after the warm-up. The parent ends the process when it has enough.
 * @param {Run} run
 * @param {number} size
 * @param {Request} request
 * @param {Hrtime} hrtime
 * @param {(answer: Answer) => void} report
 */
function sample(run, size, { warmUpMs, sampleMs = SAMPLE_MS }, hrtime, report) {
  // Short runs reach a last-block branch before the JIT does. If not, V8 can leave a large function half optimised.
  for (let shorter = 1; shorter < size; shorter *= 2) run(shorter);
  // A call outside the benchmark package, which on Hermes would bury an exception under one of its own.
  const checksums = new Set([run(size)]);
  const Timed = Benchmark.runInContext({ _: lodash, process: { hrtime } });
  const warmAt = Date.now() + warmUpMs;
  const benchmark = new Timed(() => checksums.add(run(size)), {
    minTime: sampleMs / 1000,
    maxTime: Infinity,
    onCycle() {
      const { cycle, period } = this.times;
      // A shorter cycle is the package's search for a count of calls.
      if (cycle >= this.minTime && Date.now() >= warmAt)
        report({ seconds: period, checksum: [...checksums].join(" or ") });
    },
  }).run();
  throw benchmark.error ?? new Error("The benchmark package stopped sampling.");
}

/**
 * Like `sample`, for runs that are long enough to be timed one by one.
 * @param {Run} run
 * @param {number} size
 * @param {Request} request
 * @param {Hrtime} hrtime
 * @param {(answer: Answer) => void} report
 */
function sampleWholeProgram(run, size, { warmUpMs }, hrtime, report) {
  /** @type {Set<number>} */
  const checksums = new Set();
  for (let duration = warmUpMs; ; duration = WHOLE_PROGRAM_SAMPLE_MS) {
    const start = hrtime();
    const deadline = Date.now() + duration;
    let runs = 0;
    for (; runs === 0 || Date.now() < deadline; runs++) checksums.add(run(size));
    const [seconds, nanoseconds] = hrtime(start);
    const span = seconds + nanoseconds / 1e9;
    report({ seconds: span / runs, span, checksum: [...checksums].join(" or ") });
    const rested = Date.now() + REST_MS;
    while (Date.now() < rested);
  }
}

/**
 * A request with no size asks for one.
 * @param {Request} request
 * @param {Hrtime} hrtime
 * @param {(line: string) => void} print
 */
export function answer(request, hrtime, print) {
  /** @param {Answer} result */
  const report = (result) => print(JSON.stringify(result));
  const sampler = request.isWholeProgram ? sampleWholeProgram : sample;
  if (request.size) sampler(globalThis.workload, request.size, request, hrtime, report);
  else report(calibrate(globalThis.workload, request, hrtime));
}
