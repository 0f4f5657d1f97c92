// Blurs a grid n times, walking it with generators that feed one another.

const SIZE = 24;

function* range(from: number, to: number): Generator<number> {
  for (let i = from; i < to; i++) yield i;
}

function* cells(size: number): Generator<[number, number]> {
  for (const y of range(0, size)) for (const x of range(0, size)) yield [x, y];
}

function* neighbours(x: number, y: number): Generator<number> {
  if (x > 0) yield y * SIZE + x - 1;
  if (x < SIZE - 1) yield y * SIZE + x + 1;
  if (y > 0) yield (y - 1) * SIZE + x;
  if (y < SIZE - 1) yield (y + 1) * SIZE + x;
}

function* map<T, U>(source: Iterable<T>, change: (item: T) => U): Generator<U> {
  for (const item of source) yield change(item);
}

function* filter<T>(source: Iterable<T>, keep: (item: T) => boolean): Generator<T> {
  for (const item of source) if (keep(item)) yield item;
}

function sum(source: Iterable<number>): number {
  let total = 0;
  for (const item of source) total += item;
  return total;
}

export function run(n: number): number {
  const grid = new Int32Array(SIZE * SIZE);
  let checksum = 0;
  for (const turn of range(0, n)) {
    grid[(turn * 37) % grid.length] += 9000;
    for (const [x, y] of cells(SIZE)) grid[y * SIZE + x] = sum(map(neighbours(x, y), (index) => grid[index])) >> 2;
    checksum += sum(
      filter(
        map(range(0, grid.length), (index) => grid[index]),
        (level) => (level & 1) === 1,
      ),
    );
  }
  return checksum;
}
