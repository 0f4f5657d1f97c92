// The entry point on Hermes, which takes no arguments: the program and the request are compiled in ahead of it.
import { answer } from "./sampler.mjs";

const origin = Date.now();

// The most ever seen: a rate taken during a busy spell would make intervals look shorter than they are.
let turnsPerMs = 1;

/**
 * process.hrtime from a clock of whole milliseconds. Each call spins until the next tick. So an interval starts on a
 * tick, and the turns between its end and the next tick give the fraction.
 * @type {import("../types/harness.js").Hrtime}
 */
function hrtime(start) {
  const now = Date.now();
  let turns = 0;
  while (Date.now() === now) turns++;
  const tick = Date.now() - origin;
  turnsPerMs = Math.max(turnsPerMs, turns);
  return [0, start ? (tick - turns / turnsPerMs) * 1e6 - start[1] : tick * 1e6];
}

for (let tick = 0; tick < 10; tick++) hrtime();
answer(globalThis.request, hrtime, globalThis.print);
