/**
 * Lazily yields one tuple per position, until the shortest iterable ends. Nothing is read after that, and the other
 * iterators are closed, as they are when the consumer stops early or an iterator throws.
 * @example [...zip([1, 2, 3], "ab")] // [[1, "a"], [2, "b"]]
 */
/* @inlinable */
export function zip<Row extends unknown[]>(
  ...iterables: { [Position in keyof Row]: Iterable<Row[Position]> }
): Generator<Row, void, undefined> {
  // Once inlined, the count is a constant and only one of these is left.
  const rows =
    iterables.length === 2
      ? zipTwo(iterables[0], iterables[1])
      : iterables.length === 3
        ? zipThree(iterables[0], iterables[1], iterables[2])
        : iterables.length === 4
          ? zipFour(iterables[0], iterables[1], iterables[2], iterables[3])
          : zipIterators(...iterables);
  return rows as Generator<Row, void, undefined>;
}

type Rows = Generator<unknown[], void, undefined>;

/** Whether reading it by index gives what its iterator would. */
/* @usableFromInline */
function isList(items: Iterable<unknown>): items is unknown[] {
  if (Array.isArray(items)) return items[Symbol.iterator] === Array.prototype[Symbol.iterator];
  return ArrayBuffer.isView(items) && items[Symbol.iterator] === Int8Array.prototype[Symbol.iterator];
}

/* @inlinable @usableFromInline */
function* zipTwo(a: Iterable<unknown>, b: Iterable<unknown>): Rows {
  if (isList(a) && isList(b)) for (let i = 0; i < a.length && i < b.length; i++) yield [a[i], b[i]];
  else for (const row of zipIterators(a, b)) yield row;
}

/* @inlinable @usableFromInline */
function* zipThree(a: Iterable<unknown>, b: Iterable<unknown>, c: Iterable<unknown>): Rows {
  if (isList(a) && isList(b) && isList(c))
    for (let i = 0; i < a.length && i < b.length && i < c.length; i++) yield [a[i], b[i], c[i]];
  else for (const row of zipIterators(a, b, c)) yield row;
}

/* @inlinable @usableFromInline */
function* zipFour(a: Iterable<unknown>, b: Iterable<unknown>, c: Iterable<unknown>, d: Iterable<unknown>): Rows {
  if (isList(a) && isList(b) && isList(c) && isList(d))
    for (let i = 0; i < a.length && i < b.length && i < c.length && i < d.length; i++) yield [a[i], b[i], c[i], d[i]];
  else for (const row of zipIterators(a, b, c, d)) yield row;
}

/* @usableFromInline */
function* zipIterators(...iterables: Iterable<unknown>[]): Rows {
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
      yield row;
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
