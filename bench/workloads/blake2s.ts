// Chains the BLAKE2s compression function over n generated 64-byte blocks.

interface Lanes {
  a: number;
  b: number;
  c: number;
  d: number;
}

const IV = new Int32Array([
  0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a, 0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19,
]);

// The order in which each of the ten rounds reads the message words.
// prettier-ignore
const SIGMA = new Uint8Array([
  0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15,
  14, 10, 4, 8, 9, 15, 13, 6, 1, 12, 0, 2, 11, 7, 5, 3,
  11, 8, 12, 0, 5, 2, 15, 13, 10, 14, 3, 6, 7, 1, 9, 4,
  7, 9, 3, 1, 13, 12, 11, 14, 2, 6, 5, 10, 4, 0, 15, 8,
  9, 0, 5, 7, 2, 4, 10, 15, 14, 1, 11, 12, 6, 8, 3, 13,
  2, 12, 6, 10, 0, 11, 8, 3, 4, 13, 7, 5, 15, 14, 1, 9,
  12, 5, 1, 15, 14, 13, 4, 10, 0, 7, 6, 3, 9, 2, 8, 11,
  13, 11, 7, 14, 12, 1, 3, 9, 5, 0, 15, 4, 8, 6, 2, 10,
  6, 15, 14, 9, 11, 3, 0, 8, 12, 2, 13, 7, 1, 4, 10, 5,
  10, 2, 8, 4, 7, 6, 1, 5, 15, 11, 9, 14, 3, 12, 13, 0,
]);

/* @inline always */
function rotr(word: number, count: number): number {
  return (word >>> count) | (word << (32 - count));
}

/* @inline always */
function mix(a: number, b: number, c: number, d: number, x: number, y: number): Lanes {
  a = (a + b + x) | 0;
  d = rotr(d ^ a, 16);
  c = (c + d) | 0;
  b = rotr(b ^ c, 12);
  a = (a + b + y) | 0;
  d = rotr(d ^ a, 8);
  c = (c + d) | 0;
  b = rotr(b ^ c, 7);
  return { a, b, c, d };
}

function compress(h: Int32Array, m: Int32Array, byteCount: number, isLast: boolean): void {
  let v0 = h[0],
    v1 = h[1],
    v2 = h[2],
    v3 = h[3];
  let v4 = h[4],
    v5 = h[5],
    v6 = h[6],
    v7 = h[7];
  let v8 = IV[0],
    v9 = IV[1],
    v10 = IV[2],
    v11 = IV[3];
  let v12 = IV[4] ^ byteCount,
    v13 = IV[5],
    v14 = isLast ? ~IV[6] : IV[6],
    v15 = IV[7];

  for (let s = 0; s < 160; s += 16) {
    // Columns.
    ({ a: v0, b: v4, c: v8, d: v12 } = mix(v0, v4, v8, v12, m[SIGMA[s]], m[SIGMA[s + 1]]));
    ({ a: v1, b: v5, c: v9, d: v13 } = mix(v1, v5, v9, v13, m[SIGMA[s + 2]], m[SIGMA[s + 3]]));
    ({ a: v2, b: v6, c: v10, d: v14 } = mix(v2, v6, v10, v14, m[SIGMA[s + 4]], m[SIGMA[s + 5]]));
    ({ a: v3, b: v7, c: v11, d: v15 } = mix(v3, v7, v11, v15, m[SIGMA[s + 6]], m[SIGMA[s + 7]]));
    // Diagonals.
    ({ a: v0, b: v5, c: v10, d: v15 } = mix(v0, v5, v10, v15, m[SIGMA[s + 8]], m[SIGMA[s + 9]]));
    ({ a: v1, b: v6, c: v11, d: v12 } = mix(v1, v6, v11, v12, m[SIGMA[s + 10]], m[SIGMA[s + 11]]));
    ({ a: v2, b: v7, c: v8, d: v13 } = mix(v2, v7, v8, v13, m[SIGMA[s + 12]], m[SIGMA[s + 13]]));
    ({ a: v3, b: v4, c: v9, d: v14 } = mix(v3, v4, v9, v14, m[SIGMA[s + 14]], m[SIGMA[s + 15]]));
  }

  h[0] ^= v0 ^ v8;
  h[1] ^= v1 ^ v9;
  h[2] ^= v2 ^ v10;
  h[3] ^= v3 ^ v11;
  h[4] ^= v4 ^ v12;
  h[5] ^= v5 ^ v13;
  h[6] ^= v6 ^ v14;
  h[7] ^= v7 ^ v15;
}

export function run(n: number): number {
  const state = new Int32Array(IV);
  state[0] ^= 0x01010020; // No key, a 32-byte digest.
  const block = new Int32Array(16);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < 16; j++) block[j] = Math.imul(i * 16 + j, 0x2c1b3c6d);
    compress(state, block, (i + 1) * 64, i === n - 1);
  }

  let checksum = 0;
  for (let k = 0; k < 8; k++) checksum ^= state[k];
  return checksum;
}
