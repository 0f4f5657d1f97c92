// Parsing and compiling TypeScript's own 9 MB of JavaScript is a quarter of a small build, so V8's bytecode is kept.
import { isAscii } from "node:buffer";
import fs from "node:fs";
import Module, { createRequire } from "node:module";
import path from "node:path";
import vm from "node:vm";
import { crc32 } from "node:zlib";

const OPENING = Buffer.from("(function (exports, require, module, __filename, __dirname) {");
const CLOSING = Buffer.from("\n})");

/** `require(fileName)` for one large CommonJS file. A cache that is missing, stale or damaged only costs time. */
export function requireWithCodeCache(fileName: string): unknown {
  const load = createRequire(fileName);
  const cacheFile = cacheFileOf(fileName);
  // Node 22 has a cache of its own, which tsc uses too.
  const { enableCompileCache } = Module as { enableCompileCache?(): void };
  enableCompileCache?.();
  if (enableCompileCache || !cacheFile || load.cache[fileName] || process.env.NODE_DISABLE_COMPILE_CACHE)
    return load(fileName);

  const identity = identityOf(fileName);
  const cachedData = readCache(cacheFile, identity);
  const script = new vm.Script(wrappedSource(fileName), { filename: fileName, cachedData });
  const loaded = Object.assign(new Module(fileName), { filename: fileName, loaded: true });
  script.runInThisContext()(loaded.exports, load, loaded, fileName, path.dirname(fileName));
  load.cache[fileName] = loaded;
  // By then it holds every function that the build ran.
  if (!cachedData || script.cachedDataRejected)
    process.once("exit", (code) => code === 0 && writeCache(cacheFile, identity, script.createCachedData()));
  return loaded.exports;
}

/** Beside the package, where whoever could change the cache could as well change the code. */
function cacheFileOf(fileName: string): string | undefined {
  const [, packages, inside] = /^(.*[\\/]node_modules)[\\/](.*)$/.exec(fileName) ?? [];
  return packages && path.join(packages, ".cache/ts-inlinable", `${inside.replace(/[\\/]/g, "-")}.bin`);
}

/** Read straight into place, since every copy of so large a text shows in the build's time. */
function wrappedSource(fileName: string): string {
  const { size } = fs.statSync(fileName);
  const bytes = Buffer.allocUnsafe(OPENING.length + size + CLOSING.length);
  const descriptor = fs.openSync(fileName, "r");
  const count = fs.readSync(descriptor, bytes, OPENING.copy(bytes), size, 0);
  fs.closeSync(descriptor);
  CLOSING.copy(bytes, OPENING.length + count);
  return bytes.toString(isAscii(bytes) ? "latin1" : "utf8", 0, OPENING.length + count + CLOSING.length);
}

/** V8 itself checks only the length of the source. */
function identityOf(fileName: string): string {
  const { size, ino, mtimeMs, ctimeMs } = fs.statSync(fileName);
  return [process.version, process.arch, size, ino, mtimeMs, ctimeMs].join(" ");
}

/** V8 crashes on damaged bytecode, which two builds that write at once could leave. */
function headerOf(identity: string, bytecode: Buffer): string {
  return `${identity} ${crc32(bytecode)}\n`;
}

function readCache(cacheFile: string, identity: string): Buffer | undefined {
  try {
    const stored = fs.readFileSync(cacheFile);
    const start = stored.indexOf("\n") + 1;
    const bytecode = stored.subarray(start);
    return stored.toString("latin1", 0, start) === headerOf(identity, bytecode) ? bytecode : undefined;
  } catch {
    return undefined;
  }
}

function writeCache(cacheFile: string, identity: string, bytecode: Buffer): void {
  try {
    fs.mkdirSync(path.dirname(cacheFile), { recursive: true });
    fs.writeFileSync(cacheFile, Buffer.concat([Buffer.from(headerOf(identity, bytecode)), bytecode]));
  } catch {
    // node_modules may be read-only.
  }
}
