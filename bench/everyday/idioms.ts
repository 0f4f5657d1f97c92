// No library and no helper worth inlining: the small idioms of grid and text code, each of which makes an object or an iterator.
enum Cell {
  Floor,
  Wall,
  Water,
}

const SIZE = 16;
const grid: Cell[][] = Array.from({ length: SIZE }, (_, y) =>
  Array.from({ length: SIZE }, (_, x) => (x * 7 + y * 13 + x * y) % 3),
);
const text = "let total = price * (1 + rate);\n\treturn total - discount;";

function openNeighbours(x: number, y: number): number {
  let count = 0;
  for (const [dx, dy] of [
    [0, 1],
    [1, 0],
    [0, -1],
    [-1, 0],
  ])
    if ([Cell.Floor, Cell.Water].includes(grid[y + dy][x + dx])) count++;
  return count;
}

export function run(n: number): number {
  const order = [3, 1, 4, 1, 5, 9, 2, 6];
  let sum = 0;
  for (let i = 0; i < n; i++) {
    const y = 1 + (i % (SIZE - 2));
    const row = Array.from({ length: SIZE - 2 }, (_, x) => openNeighbours(x + 1, y));
    sum += Math.max(...row.map((count, x) => count * x));
    for (const [index, count] of row.entries())
      if (count > 2) [order[index & 7], order[i & 7]] = [order[i & 7], order[index & 7]];
    for (let at = i & 31; at < (i & 31) + 8; at++) if ([" ", "\t", "\n"].includes(text[at])) sum++;
    const [first, second] = order;
    sum = (sum + first * 3 + second) | 0;
  }
  return sum;
}
