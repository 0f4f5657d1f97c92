// Runs inside the engine under test, in a process that holds one variant.
import Benchmark from "benchmark";
import lodash from "lodash";

const SAMPLE_MS = 1;

// The benchmark package fills in templates for every sample. Lodash's own are slow, and use `with`, which Hermes lacks.
lodash.template = (text) => (values) => text.replace(/\$\{(\w+)\}/g, (_, name) => values[name]);

/** The power of two at which a warm `run` first takes half a sample. Longer runs would stay in on-stack-replaced code. */
function calibrate(run, { samplingMs }, hrtime) {
  const milliseconds = (size) => {
    const start = hrtime();
    run(size);
    const [seconds, nanoseconds] = hrtime(start);
    return seconds * 1e3 + nanoseconds / 1e6;
  };
  let size = 1;
  const deadline = Date.now() + samplingMs / 2;
  while (Date.now() < deadline) if (milliseconds(size) < SAMPLE_MS / 2) size *= 2;
  return { size };
}

/** Warm-up and other processes only ever add time, so the shortest of many short samples is the truest. */
function sample(run, { size, samplingMs, sampleMs = SAMPLE_MS }, hrtime) {
  // A first call outside the benchmark package, which on Hermes would bury an exception under one of its own.
  const checksums = new Set([run(size)]);
  const Timed = Benchmark.runInContext({ _: lodash, process: { hrtime } });
  const benchmark = new Timed(() => checksums.add(run(size)), {
    minTime: sampleMs / 1000,
    maxTime: samplingMs / 1000,
    minSamples: 3,
  }).run();
  if (benchmark.error) throw benchmark.error;
  return { seconds: Math.min(...benchmark.stats.sample), checksum: [...checksums].join(" or ") };
}

/** A request with no size asks for one. */
export function answer(request, hrtime) {
  return JSON.stringify((request.size ? sample : calibrate)(globalThis.workload, request, hrtime));
}
