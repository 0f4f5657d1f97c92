import { isBuiltin } from "node:module";
import path from "node:path";
import { parseJson } from "../../json";
import { ts } from "../../typescript";

export interface PackageInfo {
  name?: string;
  version?: unknown;
  license?: unknown;
  directory?: string;
  isFreeOfSideEffects: boolean;
}

/** What the package that holds `fileName` says of itself. A package.json with no name, as in dist/esm, is looked past. */
export function packageOf(fileName: string): PackageInfo {
  let sideEffects: unknown;
  for (let directory = path.dirname(path.resolve(fileName)); ; directory = path.dirname(directory)) {
    const manifest = readManifest(path.join(directory, "package.json"));
    const { name, version, license } = manifest;
    sideEffects ??= manifest.sideEffects;
    const isFreeOfSideEffects = deniesSideEffects(sideEffects);
    if (typeof name === "string") return { name, version, license, directory, isFreeOfSideEffects };
    if (path.dirname(directory) === directory || path.basename(directory) === "node_modules")
      return { isFreeOfSideEffects };
  }
}

/** Where Node looks for a bare specifier from `start`. Two folders with the same answer load the same module. */
export function installedAt(specifier: string, start: string): string {
  if (isBuiltin(specifier)) return specifier;
  const name = /^(?:@[^/]*\/)?[^/]*/.exec(specifier)?.[0] as string;
  const scope = ts.findConfigFile(start.replaceAll("\\", "/"), ts.sys.fileExists, "package.json") ?? "";
  if (name.startsWith("#") || readManifest(scope).name === name) return scope;
  for (let directory = start; ; directory = path.dirname(directory)) {
    const folder = path.join(directory, "node_modules", name);
    if (ts.sys.directoryExists(folder)) return ts.sys.realpath?.(folder) ?? folder;
    // With no node_modules, as under Yarn's Plug'n'Play, the importing package decides.
    if (path.dirname(directory) === directory) return packageOf(path.join(start, "index")).directory ?? "";
  }
}

/** Whether the package in this folder may give `require` other code than `import`. */
export function servesTwoFormats(folder: string): boolean {
  return /"(import|require)":/.test(JSON.stringify(readManifest(path.join(folder, "package.json")).exports) ?? "");
}

/** Whether Node takes the JavaScript that a declaration file describes for an ES module. */
export function isEsm(fileName: string): boolean {
  if (/\.[cm]ts$/.test(fileName)) return fileName.endsWith(".mts");
  const manifest = ts.findConfigFile(path.dirname(fileName), ts.sys.fileExists, "package.json");
  return !!manifest && readManifest(manifest).type === "module";
}

function readManifest(
  fileName: string,
): Partial<Record<"name" | "version" | "license" | "sideEffects" | "type" | "exports", unknown>> {
  try {
    return parseJson(ts.sys.readFile(fileName) ?? "{}") ?? {};
  } catch {
    // Module resolution reports a broken package.json where it matters.
    return {};
  }
}

/** An empty list of the files that have effects says the same as `false`. */
export function deniesSideEffects(sideEffects: unknown): boolean {
  return sideEffects === false || (Array.isArray(sideEffects) && sideEffects.length === 0);
}
