function quantile(values, fraction) {
  const sorted = values.toSorted((a, b) => a - b);
  const place = (sorted.length - 1) * fraction;
  const [below, above] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
  return below + (above - below) * (place % 1);
}

export const median = (values) => quantile(values, 0.5);

/** The bounds of the middle half, which is the spread that both benchmarks report. */
export const middleHalf = (values) => ({ low: quantile(values, 0.25), high: quantile(values, 0.75) });
