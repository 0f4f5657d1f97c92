// Sums n generated samples with Neumaier's compensation, and keeps a running bound on the plain sum's error.
import { Double, precondition } from "ts-inlinable/runtime";

export function run(n: number): number {
  let seed = 1;
  let sum = 0;
  let compensation = 0;
  let bound = 0;
  for (let i = 0; i < n; i++) {
    seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
    const sample = seed * 1e-9;
    precondition(Number.isFinite(sample), () => `Sample ${i} is not finite.`);
    const larger = Double.maximumMagnitude(sum, sample);
    const smaller = Double.minimumMagnitude(sum, sample);
    sum += sample;
    compensation += larger - sum + smaller;
    bound += Double.ulp(sum) / 2;
  }
  // The small terms are scaled up so that they show in the result.
  return sum + (compensation + bound) * 1e12;
}
