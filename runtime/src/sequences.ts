/**
 * Swift's `from..<to`: counts up by one, and stops before `to`. It is empty if `to` is not above `from`.
 * @example [...range(2, 5)] // [2, 3, 4]
 */
/* @inlinable */
export function* range(from: number, to: number): Generator<number, void, undefined> {
  for (let value = from; value < to; value++) yield value;
}

/**
 * Swift's `stride(from:to:by:)`: steps up or down, and stops before `to`. Each value is `from + count * by`, so rounding
 * errors do not add up. A step of zero or NaN throws a `RangeError` when the first value is asked for.
 * @example [...stride(6, 0, -2)] // [6, 4, 2]
 */
/* @inlinable */
export function* stride(from: number, to: number, by: number): Generator<number, void, undefined> {
  if (!(by > 0 || by < 0)) throw new RangeError("Stride size must not be zero or NaN");
  for (let count = 1, value = from; by > 0 ? value < to : value > to; value = from + count++ * by) yield value;
}

/**
 * Swift's `enumerated()`: each item with its count from zero.
 * @example [...enumerated("ab")] // [[0, "a"], [1, "b"]]
 */
/* @inlinable */
export function* enumerated<Item>(items: Iterable<Item>): Generator<[number, Item], void, undefined> {
  let offset = 0;
  for (const item of items) yield [offset++, item];
}
