// Written out by hand.
const grid: number[][] = Array.from({ length: 16 }, (_, y) =>
  Array.from({ length: 16 }, (_, x) => (x * 7 + y * 13 + x * y) % 3),
);
const text = "let total = price * (1 + rate);\n\treturn total - discount;";

export function run(n: number): number {
  const order = [3, 1, 4, 1, 5, 9, 2, 6];
  let sum = 0;
  for (let i = 0; i < n; i++) {
    const y = 1 + (i % 14);
    const row: number[] = new Array(14);
    for (let x = 0; x < 14; x++) {
      let count = 0;
      let cell = grid[y + 1][x + 1];
      if (cell === 0 || cell === 2) count++;
      cell = grid[y][x + 2];
      if (cell === 0 || cell === 2) count++;
      cell = grid[y - 1][x + 1];
      if (cell === 0 || cell === 2) count++;
      cell = grid[y][x];
      if (cell === 0 || cell === 2) count++;
      row[x] = count;
    }
    let most = -Infinity;
    for (let x = 0; x < 14; x++) most = Math.max(most, row[x] * x);
    sum += most;
    for (let index = 0; index < 14; index++) {
      if (row[index] <= 2) continue;
      const held = order[index & 7];
      order[index & 7] = order[i & 7];
      order[i & 7] = held;
    }
    for (let at = i & 31; at < (i & 31) + 8; at++) {
      const letter = text[at];
      if (letter === " " || letter === "\t" || letter === "\n") sum++;
    }
    sum = (sum + order[0] * 3 + order[1]) | 0;
  }
  return sum;
}
