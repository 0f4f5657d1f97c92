// The declaration files through which clients enter one build of a library.
import fs from "node:fs";
import path from "node:path";
import { declarationName, mappedEntries, type EntryPoint } from "./exports-map";

interface Manifest {
  exports?: unknown;
  types?: unknown;
  typings?: unknown;
  main?: unknown;
}

const DECLARATION_EXTENSION = /\.d\.[cm]?ts$/;

/** `location` is a package folder, a build folder or a declaration file. */
export function entryPointsOf(location: string): EntryPoint[] {
  const root = path.resolve(location);
  if (!fs.existsSync(root)) throw new Error(`'${location}' does not exist.`);
  if (!fs.statSync(root).isDirectory()) {
    if (DECLARATION_EXTENSION.test(root)) return [{ subpath: ".", file: root }];
    throw new Error(`'${location}' is neither a folder nor a .d.ts file.`);
  }
  const { exports, types, typings, main } = manifestIn(root);
  const named = types ?? typings ?? main;
  const entries = exports
    ? mappedEntries(root, exports, declarationsUnder(root))
    : named
      ? mainEntry(root, named)
      : folderEntries(root);
  if (entries.some(({ file }) => file)) return entries;
  // A map may shut every client out of a complete build.
  if (exports && entries.length === 0 && declarationsUnder(root).length > 0) return entries;
  const missing =
    exports || named ? "The entry points in its package.json have no .d.ts files" : "It has no .d.ts files";
  throw new Error(`'${location}' is not a built library. ${missing}: build it with "declaration": true.`);
}

function manifestIn(root: string): Manifest {
  const file = path.join(root, "package.json");
  if (!fs.existsSync(file)) return {};
  try {
    return JSON.parse(fs.readFileSync(file, "utf8").replace(/^\uFEFF/, "")) ?? {};
  } catch (error) {
    throw new Error(`Cannot read '${file}': ${(error as Error).message}`, { cause: error });
  }
}

function mainEntry(root: string, target: unknown): EntryPoint[] {
  if (typeof target !== "string") return [];
  const file = [declarationName(target), `${target}.d.ts`, `${target}/index.d.ts`]
    .map((name) => path.join(root, name))
    .find((name) => DECLARATION_EXTENSION.test(name) && fs.existsSync(name));
  return file ? [{ subpath: ".", file }] : [];
}

/** With no index, nothing says which files are private, so each counts. */
function folderEntries(root: string): EntryPoint[] {
  const names = declarationsUnder(root);
  const index = names.find((name) => name.replace(DECLARATION_EXTENSION, "") === "./index");
  if (index) return [{ subpath: ".", file: path.join(root, index) }];
  return names.map((name) => ({ subpath: name.replace(/\.d\.([cm]?)ts$/, ".$1js"), file: path.join(root, name) }));
}

function declarationsUnder(root: string, folder = "."): string[] {
  return fs.readdirSync(path.join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    const name = `${folder}/${entry.name}`;
    if (!entry.isDirectory()) return DECLARATION_EXTENSION.test(name) ? [name] : [];
    return entry.name === "node_modules" || entry.name === ".git" ? [] : declarationsUnder(root, name);
  });
}
