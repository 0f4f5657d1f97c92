// Makes n ChaCha20 blocks as the specification writes them: a state array, a table of indexes, and loops.

const QUARTERS = [
  [0, 4, 8, 12],
  [1, 5, 9, 13],
  [2, 6, 10, 14],
  [3, 7, 11, 15],
  [0, 5, 10, 15],
  [1, 6, 11, 12],
  [2, 7, 8, 13],
  [3, 4, 9, 14],
] as const;

const rotate = (word: number, count: number): number => (word << count) | (word >>> (32 - count));

function mix(state: Int32Array, to: number, from: number, into: number, count: number): void {
  state[to] += state[from];
  state[into] = rotate(state[into] ^ state[to], count);
}

function block(input: Int32Array, output: Int32Array): void {
  const state = new Int32Array(16);
  /* @unroll */
  for (let i = 0; i < 16; i++) state[i] = input[i];
  for (let round = 0; round < 10; round++) {
    /* @unroll */
    for (const [a, b, c, d] of QUARTERS) {
      mix(state, a, b, d, 16);
      mix(state, c, d, b, 12);
      mix(state, a, b, d, 8);
      mix(state, c, d, b, 7);
    }
  }
  /* @unroll */
  for (let i = 0; i < 16; i++) output[i] = state[i] + input[i];
}

export function run(n: number): number {
  const input = Int32Array.from({ length: 16 }, (_, i) => Math.imul(i + 1, 0x9e3779b9));
  const output = new Int32Array(16);
  let checksum = 0;
  for (let counter = 0; counter < n; counter++) {
    input[12] = counter;
    block(input, output);
    checksum ^= output[counter & 15];
  }
  return checksum;
}
