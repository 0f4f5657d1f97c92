// The process in which one build is timed once.
import { pathToFileURL } from "node:url";
import { inspect } from "node:util";
import type { Job, Measurement, Reply } from "./measure";
import { median } from "./verdict";

type Subject = (...args: unknown[]) => unknown;

const BATCH_MILLISECONDS = 10;
const WARM_UP_MILLISECONDS = 150;
const MEASURE_MILLISECONDS = 150;

/** Results land here so that the engine cannot drop the work. */
export const sink: { last?: unknown } = {};

async function time({ module, name, args }: Job): Promise<Measurement> {
  const loaded = (await import(pathToFileURL(module).href)) as Record<string, unknown>;
  const subject = ((module.endsWith(".cjs") ? loaded.default : loaded) as Record<string, Subject>)[name];
  const first = subject(...args);
  const result = snapshot(await first);

  const runBatch = async (size: number): Promise<number> => {
    const start = performance.now();
    if (first instanceof Promise) for (let turn = 0; turn < size; turn++) sink.last = await subject(...args);
    else repeat(subject, args, size);
    return performance.now() - start;
  };

  let size = 1;
  for (const end = performance.now() + WARM_UP_MILLISECONDS; performance.now() < end;) {
    if ((await runBatch(size)) < BATCH_MILLISECONDS) size *= 2;
  }
  const samples: number[] = [];
  for (const end = performance.now() + MEASURE_MILLISECONDS; samples.length < 3 || performance.now() < end;) {
    samples.push(((await runBatch(size)) * 1e6) / size);
  }
  return { result, nanoseconds: median(samples) };
}

function repeat(subject: Subject, args: unknown[], count: number): void {
  for (let turn = 0; turn < count; turn++) sink.last = subject(...args);
}

/** Later calls may reuse the object that the first one returned. */
function snapshot(value: unknown): unknown {
  try {
    return structuredClone(value);
  } catch {
    // It holds functions or symbols, which cannot leave the process.
    return inspect(value, { depth: null, maxArrayLength: null, maxStringLength: null });
  }
}

process.once("message", async (job: Job) => {
  const reply: Reply = await time(job).catch((error: unknown) => ({ failure: String(error) }));
  // The user's code may have left timers running.
  process.send?.(reply, () => process.exit());
});
