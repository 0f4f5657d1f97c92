import { sampleBytes } from "./sample-bytes.mjs";

/** Runs the calls that drivers.mjs wrote. Their arguments need not suit them, so errors are compared too. */
export async function exercise({ load, attempt }) {
  const bytes = sampleBytes(4096);
  let drawn = 0;
  Math.random = () => bytes[drawn++ % bytes.length] / 256;
  const { calls, numbers } = await load("driver.js");
  for (const [label, call] of calls) for (const each of numbers) await attempt(`${label} ${each}`, () => call(...each));
}
