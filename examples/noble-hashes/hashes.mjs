import { createHash } from "node:crypto";
import path from "node:path";
import { pathToFileURL } from "node:url";

/**
 * One export for each compression function of @noble/hashes: its module, and its name in node:crypto if it has one.
 * @type {Record<string, { file: string, reference?: string }>}
 */
export const HASHES = {
  blake2s: { file: "blake2.js", reference: "blake2s256" },
  blake2b: { file: "blake2.js", reference: "blake2b512" },
  sha256: { file: "sha2.js", reference: "sha256" },
  sha512: { file: "sha2.js", reference: "sha512" },
  sha3_256: { file: "sha3.js", reference: "sha3-256" },
  sha1: { file: "legacy.js", reference: "sha1" },
  md5: { file: "legacy.js", reference: "md5" },
  ripemd160: { file: "legacy.js", reference: "ripemd160" },
  blake3: { file: "blake3.js" },
  blake256: { file: "blake1.js" },
  blake512: { file: "blake1.js" },
};

export const CHECKED_HASHES = Object.keys(HASHES).filter((name) => HASHES[name].reference);

/** Each side of where the padding spills over, and of the block sizes 64, 128 and 136; then many blocks. */
export const MESSAGE_LENGTHS = [0, 1, 55, 56, 63, 64, 65, 111, 112, 127, 128, 129, 135, 136, 137, 1000, 65_537];

/** @param {number} length */
export function messageOf(length) {
  return Uint8Array.from({ length }, (_, index) => Math.imul(index + length, 0x9e3779b1) >>> 24);
}

/**
 * @param {string} output
 * @param {string} name
 * @returns {Promise<(message: Uint8Array) => Uint8Array>}
 */
export async function loadHash(output, name) {
  const module = await import(pathToFileURL(path.join(output, HASHES[name].file)).href);
  return module[name];
}

/**
 * The message lengths at which the build in `output` disagrees with node:crypto.
 * @param {string} output
 * @param {string} name
 */
export async function findWrongDigests(output, name) {
  const hash = await loadHash(output, name);
  return MESSAGE_LENGTHS.filter((length) => {
    const message = messageOf(length);
    return !createHash(HASHES[name].reference ?? name)
      .update(message)
      .digest()
      .equals(hash(message));
  });
}
