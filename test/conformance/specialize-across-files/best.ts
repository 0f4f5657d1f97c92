let count = 0;
export const comparisons = () => count;

/* @specialize */
export function best<T>(items: T[], from: number, beats: (a: T, b: T) => boolean): T {
  if (from === items.length - 1) return items[from];
  const rival = best(items, from + 1, beats);
  count++;
  return beats(rival, items[from]) ? rival : items[from];
}
