// From timings to a sentence.

export interface Round {
  /** Nanoseconds for one call. */
  called: number;
  inlined: number;
  hasResult: boolean;
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2;
}

function formatTime(nanoseconds: number): string {
  const units = ["ns", "µs", "ms", "s"];
  const power = Math.min(Math.max(Math.floor(Math.log10(nanoseconds) / 3), 0), units.length - 1);
  return `${Number((nanoseconds / 1000 ** power).toPrecision(3))} ${units[power]}`;
}

/** A sign test: the difference counts only if the same build won every round. By chance, 7 rounds do that 1 time in 64. */
function verdictOn(rounds: Round[]): string {
  const speedups = rounds.map(({ called, inlined }) => called / inlined);
  const spread = (ratios: number[]): string =>
    `${Math.min(...ratios).toFixed(2)}x to ${Math.max(...ratios).toFixed(2)}x`;
  const claim = (ratios: number[], direction: string): string =>
    `Inlined is ${median(ratios).toFixed(2)}x ${direction} (${spread(ratios)} over ${rounds.length} rounds).`;
  if (speedups.every((ratio) => ratio > 1)) return claim(speedups, "faster");
  const slowdowns = speedups.map((ratio) => 1 / ratio);
  if (slowdowns.every((ratio) => ratio > 1)) return claim(slowdowns, "slower");
  return `The difference is noise: inlined ran at ${spread(speedups)} the speed over ${rounds.length} rounds.`;
}

export function describeRounds(rounds: Round[]): string {
  return [
    `  called   ${formatTime(median(rounds.map(({ called }) => called)))}`,
    `  inlined  ${formatTime(median(rounds.map(({ inlined }) => inlined)))}`,
    rounds[0].hasResult ? "The results agree." : "The function returns nothing, so there are no results to compare.",
    verdictOn(rounds),
  ].join("\n");
}
