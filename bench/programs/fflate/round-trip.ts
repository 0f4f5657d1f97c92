// Compresses n KiB of text with gzip, and expands it again.
import { gunzipSync, gzipSync } from "fflate";

/** Words of which a few are common and most are rare, as in prose. */
function text(length: number): Uint8Array {
  let state = 1;
  const random = (): number => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  const word = (): number[] => Array.from({ length: 2 + random() * 8 }, () => 97 + Math.floor(random() ** 2 * 26));
  const words = Array.from({ length: 800 }, word);
  const bytes: number[] = [];
  while (bytes.length < length) bytes.push(...words[Math.floor(random() ** 3 * words.length)], 32);
  return Uint8Array.from(bytes);
}

const texts = new Map<number, Uint8Array>();

export function run(n: number): number {
  const original = texts.get(n) ?? text(n * 1024);
  texts.set(n, original);
  const packed = gzipSync(original, { mtime: 0 });
  let checksum = packed.length;
  for (const bytes of [packed, gunzipSync(packed)])
    for (let i = 0; i < bytes.length; i += 61) checksum = (Math.imul(checksum, 31) + bytes[i]) | 0;
  return checksum;
}
