// Sums n generated samples of both signs twice, rounding one sum down and the other up at every step.
import { Double } from "ts-inlinable/runtime";

export function run(n: number): number {
  let seed = 1;
  let lower = 0;
  let upper = 0;
  for (let i = 0; i < n; i++) {
    seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
    lower = Double.nextDown(lower + seed * 1e-9);
    upper = Double.nextUp(upper + seed * 1e-9);
  }
  return upper - lower;
}
