import { Double } from "ts-inlinable/runtime";

/** Bounds that enclose the exact sum of `terms`, however each addition rounds. */
export function sumBounds(terms: number[]): [lower: number, upper: number] {
  let lower = 0;
  let upper = 0;
  for (const term of terms) {
    lower = /* @inline always */ Double.nextDown(lower + term);
    upper = /* @inline always */ Double.nextUp(upper + term);
  }
  return [lower, upper];
}
