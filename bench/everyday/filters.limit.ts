function smooth(from: Int32Array, to: Int32Array): void {
  for (let i = 0; i + 5 <= from.length; i++)
    to[i] = ((0 + from[i] * 1 + from[i + 1] * 4 + from[i + 2] * 6 + from[i + 3] * 4 + from[i + 4] * 1) >> 4) + 1;
}
function sharpen(from: Int32Array, to: Int32Array): void {
  for (let i = 0; i + 5 <= from.length; i++)
    to[i] = Math.min(
      255,
      Math.max(1, (0 + from[i] * -1 + from[i + 1] * -2 + from[i + 2] * 10 + from[i + 3] * -2 + from[i + 4] * -1) >> 2),
    );
}
function slope(from: Int32Array, to: Int32Array, round: number): void {
  for (let i = 0; i + 3 <= from.length; i++)
    to[i] = Math.abs(0 + from[i] * -1 + from[i + 1] * 0 + from[i + 2] * 1) + (round & 3);
}

export function run(n: number): number {
  const signal = Int32Array.from({ length: 256 }, (_, i) => 1 + ((i * i * 7) % 251));
  const first = new Int32Array(256);
  const second = new Int32Array(256);
  let checksum = 0;
  for (let round = 0; round < n; round++) {
    smooth(signal, first);
    sharpen(first, second);
    slope(second, first, round);
    checksum = (checksum + first[round & 127]) | 0;
  }
  return checksum;
}
