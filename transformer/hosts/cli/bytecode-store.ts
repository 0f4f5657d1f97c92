// The file that keeps V8's bytecode between runs. One that is missing, stale or damaged only costs time.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import v8 from "node:v8";
import { crc32 } from "node:zlib";

/** Each module's bytecode, under its `identityOf`. */
export type Bytecodes = Map<string, Buffer>;

const CHECKSUM_BYTES = 4;

/** Among the packages that the module loads, where whoever could change the store could as well change the code. */
export function storeFor(fileName: string): string | undefined {
  const enclosing = /^.*[\\/]node_modules(?=[\\/])/.exec(fileName)?.[0];
  // A linked package is in no such folder, but has one.
  const packages = enclosing ?? createRequire(fileName).resolve.paths("any")?.find(fs.existsSync);
  if (!packages) return undefined;
  const name = path.relative(enclosing ?? path.dirname(packages), fileName).replace(/[\\/]/g, "-");
  return path.join(packages, ".cache/ts-inlinable", `${name}.bin`);
}

/** V8 itself checks only the length of the source. */
export function identityOf(fileName: string, { size, ino, mtimeMs, ctimeMs }: fs.Stats): string {
  return [process.version, process.arch, fileName, size, ino, mtimeMs, ctimeMs].join(" ");
}

export function readStore(store: string): Bytecodes {
  try {
    const stored = fs.readFileSync(store);
    const content = stored.subarray(CHECKSUM_BYTES);
    // V8 crashes on damaged bytecode, which two builds that write at once could leave.
    if (stored.readUInt32LE() === crc32(content)) return v8.deserialize(content) as Bytecodes;
  } catch {
    // As good as empty.
  }
  return new Map();
}

export function writeStore(store: string, bytecodes: Bytecodes): void {
  const content = v8.serialize(bytecodes);
  const checksum = Buffer.alloc(CHECKSUM_BYTES);
  checksum.writeUInt32LE(crc32(content));
  try {
    fs.mkdirSync(path.dirname(store), { recursive: true });
    fs.writeFileSync(store, Buffer.concat([checksum, content]));
  } catch {
    // node_modules may be read-only.
  }
}
