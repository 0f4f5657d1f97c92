import { assert, Double } from "ts-inlinable/runtime";

/** The entry of `column` farthest from zero, skipping NaNs. */
export function pivot(column: number[]): number {
  assert(() => column.length > 0, "A column needs an entry");
  let best = NaN;
  for (const entry of column) {
    best = /* @inline always */ Double.maximumMagnitude(entry, best);
  }
  return best;
}
