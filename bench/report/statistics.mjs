function quantile(values, fraction) {
  const sorted = values.toSorted((a, b) => a - b);
  const place = (sorted.length - 1) * fraction;
  const [below, above] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
  return below + (above - below) * (place % 1);
}

export const median = (values) => quantile(values, 0.5);

/** The bounds of the middle half, which is the spread that both benchmarks report. */
export const middleHalf = (values) => ({ low: quantile(values, 0.25), high: quantile(values, 0.75) });

/** Where the true median lies, 19 times in 20, whatever the distribution. Under six values, it is their whole range. */
export function medianInterval(values) {
  const reach = Math.min(0.5, (0.98 * Math.sqrt(values.length)) / (values.length - 1));
  return { low: quantile(values, 0.5 - reach), high: quantile(values, 0.5 + reach) };
}

/** The speed of `entry` over that of `baseline` in each of its rounds, from samples of the same turn. */
export function speedsByRound(baseline, entry) {
  return entry.rounds.map((turns, round) =>
    median(turns.map((seconds, turn) => baseline.rounds[round][turn] / seconds)),
  );
}
