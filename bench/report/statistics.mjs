/** @import { Entry } from "../types/harness.js" */

/**
 * @param {number[]} values
 * @param {number} fraction
 */
function quantile(values, fraction) {
  const sorted = values.toSorted((a, b) => a - b);
  const place = (sorted.length - 1) * fraction;
  const [below, above] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
  return below + (above - below) * (place % 1);
}

/** @param {number[]} values */
export const median = (values) => quantile(values, 0.5);

/** @param {number[]} values */
export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

/**
 * The bounds of the middle half, which is the spread that both benchmarks report.
 * @param {number[]} values
 */
export const middleHalf = (values) => ({ low: quantile(values, 0.25), high: quantile(values, 0.75) });

/**
 * Where the true median lies, 19 times in 20, whatever the distribution. Under six values, it is their whole range.
 * @param {number[]} values
 */
export function medianInterval(values) {
  const reach = Math.min(0.5, (0.98 * Math.sqrt(values.length)) / (values.length - 1));
  return { low: quantile(values, 0.5 - reach), high: quantile(values, 0.5 + reach) };
}

/**
 * The speed of `entry` over that of `baseline` in each of its rounds, from samples of the same turn.
 * @param {Entry} baseline
 * @param {Entry} entry
 */
export function speedsByRound(baseline, entry) {
  return entry.rounds.map((turns, round) =>
    median(turns.map((seconds, turn) => baseline.rounds[round][turn] / seconds)),
  );
}
