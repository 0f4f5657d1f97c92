import fc from "fast-check";

/** The same `count` values from `min` to `max` on every run. */
export function seededIntegers(min: bigint, max: bigint, count: number, seed: number): bigint[] {
  return fc.sample(fc.noBias(fc.bigInt({ min, max })), { seed, numRuns: count });
}

/** The integers from `first` to `last`. */
export function range(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

export function product<A, B>(left: A[], right: B[]): [A, B][] {
  return left.flatMap((a) => right.map((b): [A, B] => [a, b]));
}
