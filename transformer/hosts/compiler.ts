// Which TypeScript does the work. The core needs the JavaScript compiler's API, which TypeScript 7 does not have.
import { createRequire } from "node:module";
import path from "node:path";
import type TS from "typescript";
import { showPlugNPlay } from "./plug-n-play";

export type Compiler = typeof TS;

const requireHere = createRequire(__filename);

export function isSupported(version: string): boolean {
  return /^(5\.9|6\.0)\./.test(version);
}

export function unsupportedMessage(version: string): string {
  return (
    `ts-inlinable cannot run inside TypeScript ${version}; it needs 5.9 or 6.0. ` +
    `The ts-inlinable command and its Vite, Rollup, esbuild and webpack plugins bring a compiler of their own: use one of those.`
  );
}

/** The `typescript` installed beside us, for callers that do not say which compiler made their program. */
export function installedCompiler(): Compiler {
  const version = installedVersion(__dirname);
  // With none installed, the caller's program came from a copy that only the caller knows.
  if (!version)
    throw new Error("ts-inlinable cannot find 'typescript'. Install it, or pass the one that made the program.");
  if (!isSupported(version)) throw new Error(unsupportedMessage(version));
  return requireHere("typescript") as Compiler;
}

/** The project's own `typescript` if the core can run on it, and otherwise the one that we ship. */
export function compilerFor(directory: string): Compiler {
  if (isSupported(installedVersion(directory) ?? "")) return requireFrom(directory)("typescript") as Compiler;
  const shipped = requireHere("typescript-6.0") as Compiler;
  showPlugNPlay(shipped.sys, directory);
  return shipped;
}

/** The version of the `typescript` that code in `directory` would load. */
export function installedVersion(directory: string): string | undefined {
  try {
    return (requireFrom(directory)("typescript/package.json") as { version: string }).version;
  } catch {
    return undefined;
  }
}

function requireFrom(directory: string): NodeJS.Require {
  return createRequire(path.resolve(directory, "package.json"));
}
