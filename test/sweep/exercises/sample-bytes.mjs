/** Bytes that look random and are the same in every run. */
export function sampleBytes(length, seed = 1) {
  let state = seed;
  return Uint8Array.from({ length }, () => (state = Math.imul(state, 1664525) + 1013904223) >>> 24);
}
