import { UInt32 } from "ts-inlinable/runtime";

/* @inline always */
function scramble(word: number): number {
  const spread = UInt32.wrappingMultiply(word, 0xcc9e2d51);
  return UInt32.wrappingMultiply(UInt32.rotateLeft(spread, 15), 0x1b873593);
}

/* @inline always */
function xor(a: number, b: number): number {
  return UInt32.truncating(a ^ b);
}

/** The 32-bit MurmurHash3 of `bytes`, with seed 0. */
export function murmur3(bytes: Uint8Array): number {
  let hash = 0;
  let word = 0;
  for (let index = 0; index < bytes.length; index++) {
    word += UInt32.maskingShiftLeft(bytes[index], 8 * index);
    if (index % 4 < 3) continue;
    hash = UInt32.rotateLeft(xor(hash, scramble(word)), 13);
    hash = UInt32.wrappingAdd(UInt32.wrappingMultiply(hash, 5), 0xe6546b64);
    word = 0;
  }
  hash = xor(hash, scramble(word) ^ bytes.length);
  hash = UInt32.wrappingMultiply(xor(hash, hash >>> 16), 0x85ebca6b);
  hash = UInt32.wrappingMultiply(xor(hash, hash >>> 13), 0xc2b2ae35);
  return xor(hash, hash >>> 16);
}
