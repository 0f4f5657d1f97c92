// Loading and compiling TypeScript's 9 MB of JavaScript, and our own modules, is a third of a small build.
import { isAscii } from "node:buffer";
import fs from "node:fs";
import Module, { createRequire } from "node:module";
import path from "node:path";
import { setFlagsFromString } from "node:v8";
import vm from "node:vm";
import { identityOf, readStore, storeFor, writeStore } from "./bytecode-store";

const OPENING = Buffer.from("(function (exports, require, module, __filename, __dirname) {");
const CLOSING = Buffer.from("\n})");

interface CacheOptions {
  /** Keep every function, and not only those that the first run calls: that build may have had nothing to inline. */
  isEager?: boolean;
}

/** `require(entry)`, keeping the bytecode of it and of what it requires by relative path. None may use `import()`. */
export function requireWithCodeCache(entry: string, { isEager = false }: CacheOptions = {}): unknown {
  const requireEntry = createRequire(entry);
  const store = storeFor(entry);
  // Node 22 has a cache of its own, which tsc uses too.
  const { enableCompileCache } = Module as { enableCompileCache?(): void };
  enableCompileCache?.();
  if (enableCompileCache || !store || requireEntry.cache[entry] || process.env.NODE_DISABLE_COMPILE_CACHE)
    return requireEntry(entry);

  const stored = readStore(store);
  const scripts = new Map<string, vm.Script>();
  let isStale = false;

  const load = (fileName: string, stats: fs.Stats): unknown => {
    const identity = identityOf(fileName, stats);
    const cachedData = stored.get(identity);
    const script = compile(fileName, stats.size, cachedData, isEager);
    scripts.set(identity, script);
    isStale ||= !cachedData || !!script.cachedDataRejected;

    const directory = path.dirname(fileName);
    const requireAsUsual = createRequire(fileName);
    const requireCached = (specifier: string): unknown => {
      if (!specifier.startsWith(".")) return requireAsUsual(specifier);
      const target = path.join(directory, specifier.endsWith(".js") ? specifier : `${specifier}.js`);
      const known = requireAsUsual.cache[target];
      if (known) return known.exports;
      const targetStats = fs.statSync(target, { throwIfNoEntry: false });
      return targetStats ? load(target, targetStats) : requireAsUsual(specifier);
    };
    // Registered before it runs, so that an import cycle finds it.
    const loaded = (requireAsUsual.cache[fileName] = Object.assign(new Module(fileName), { filename: fileName }));
    script.runInThisContext()(
      loaded.exports,
      Object.assign(requireCached, requireAsUsual),
      loaded,
      fileName,
      directory,
    );
    loaded.loaded = true;
    return loaded.exports;
  };

  // By then each script holds every function that the build ran.
  process.once("exit", (code) => {
    if (code === 0 && isStale)
      writeStore(store, new Map([...scripts].map(([identity, script]) => [identity, script.createCachedData()])));
  });
  return load(entry, fs.statSync(entry));
}

function compile(fileName: string, size: number, cachedData: Buffer | undefined, isEager: boolean): vm.Script {
  const create = (): vm.Script => new vm.Script(wrappedSource(fileName, size), { filename: fileName, cachedData });
  if (cachedData || !isEager) return create();
  setFlagsFromString("--no-lazy");
  try {
    return create();
  } finally {
    setFlagsFromString("--lazy");
  }
}

/** Read straight into place, since every copy of so large a text shows in the build's time. */
function wrappedSource(fileName: string, size: number): string {
  const bytes = Buffer.allocUnsafe(OPENING.length + size + CLOSING.length);
  const descriptor = fs.openSync(fileName, "r");
  const count = fs.readSync(descriptor, bytes, OPENING.copy(bytes), size, 0);
  fs.closeSync(descriptor);
  CLOSING.copy(bytes, OPENING.length + count);
  return bytes.toString(isAscii(bytes) ? "latin1" : "utf8", 0, OPENING.length + count + CLOSING.length);
}
