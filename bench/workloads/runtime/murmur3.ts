// Mixes n generated words as MurmurHash3 does, and counts the bits set in each state.
import { Int32 } from "ts-inlinable/runtime";

export function run(n: number): number {
  let state = 0;
  let bits = 0;
  for (let i = 0; i < n; i++) {
    let word = Int32.wrappingMultiply(i, 0xcc9e2d51 | 0);
    word = Int32.wrappingMultiply(Int32.rotateLeft(word, 15), 0x1b873593);
    state = Int32.rotateLeft(state ^ word, 13);
    state = Int32.wrappingAdd(Int32.wrappingMultiply(state, 5), 0xe6546b64 | 0);
    bits = Int32.wrappingAdd(bits, Int32.nonzeroBitCount(state));
  }
  return state ^ bits;
}
