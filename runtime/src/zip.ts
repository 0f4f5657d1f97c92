/**
 * Lazily yields one tuple per position, until the shortest iterable ends. Nothing is read after that, and the other
 * iterators are closed, as they are when the consumer stops early or an iterator throws.
 * @example [...zip([1, 2, 3], "ab")] // [[1, "a"], [2, "b"]]
 */
export function* zip<Row extends unknown[]>(
  ...iterables: { [Position in keyof Row]: Iterable<Row[Position]> }
): Generator<Row, void, undefined> {
  if (iterables.length === 0) return;
  const iterators: Iterator<unknown>[] = [];
  // The iterator being read. If it ends or throws it has closed itself.
  let position = -1;
  let isFailing = false;
  try {
    for (const iterable of iterables) iterators.push(iterable[Symbol.iterator]());
    for (;;) {
      const row: unknown[] = [];
      for (position = 0; position < iterators.length; position++) {
        const step = iterators[position].next();
        if (step.done) return;
        row.push(step.value);
      }
      yield row as Row;
    }
  } catch (error) {
    isFailing = true;
    throw error;
  } finally {
    const others = iterators.filter((_, index) => index !== position);
    closeAll(others, isFailing);
  }
}

/** Closes every iterator, last first. As in `for...of`, an error from closing never hides an earlier one. */
function closeAll(iterators: Iterator<unknown>[], isFailing: boolean): void {
  const errors: unknown[] = [];
  for (const iterator of iterators.reverse()) {
    try {
      iterator.return?.();
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length > 0 && !isFailing) throw errors[0];
}
