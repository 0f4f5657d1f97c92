// The declaration files through which clients enter one build of a library.
import fs from "node:fs";
import path from "node:path";

export interface EntryPoint {
  /** As in an exports map: "." or "./extra". */
  subpath: string;
  /** Absent when every client gets this file. */
  condition?: "import" | "require";
  file: string;
}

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
  const entries = exports ? mappedEntries(root, exports) : named ? mainEntry(root, named) : folderEntries(root);
  if (entries.length > 0) return entries;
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

function mappedEntries(root: string, exports: unknown): EntryPoint[] {
  const isBySubpath = Object.keys(exports as object).some((key) => key.startsWith("."));
  const targets = Object.entries(isBySubpath ? (exports as object) : { ".": exports });
  const names = declarationsUnder(root);
  // Node takes an exact key first, and then the pattern with the longest prefix.
  const rank = (key: string): number => (key.includes("*") ? key.indexOf("*") : Number.MAX_SAFE_INTEGER);
  const ranked = targets.map(([key]) => key).sort((first, second) => rank(second) - rank(first));
  const keyFor = (subpath: string): string | undefined => ranked.find((key) => starIn(key, subpath) !== undefined);

  return targets.flatMap(([key, target]) =>
    (["import", "require"] as const).flatMap((condition) => {
      const chosen = chooseTarget(target, condition);
      return (chosen ? names : []).flatMap((name) => {
        // In "./*": "./dist/*" the star takes the extension too.
        const script = name.replace(/\.d\.([cm]?)ts$/, ".$1js");
        const star = starIn(chosen as string, script) ?? starIn(chosen as string, name);
        const subpath = key.replace("*", () => star ?? "");
        return star !== undefined && keyFor(subpath) === key
          ? [{ subpath, condition, file: path.join(root, name) }]
          : [];
      });
    }),
  );
}

function chooseTarget(target: unknown, condition: string): string | undefined {
  if (typeof target === "string") return target;
  if (typeof target !== "object" || target === null) return undefined;
  const applies = (key: string): boolean =>
    Array.isArray(target) || ["types", "node", "default", condition].includes(key);
  return Object.entries(target)
    .map(([key, inner]) => (applies(key) ? chooseTarget(inner, condition) : undefined))
    .find((chosen) => chosen);
}

/** What the pattern's star stands for in `text`: "" if it has none, and undefined if it does not match. */
function starIn(pattern: string, text: string): string | undefined {
  const [first, ...rest] = pattern.split("*").map((part) => part.replace(/\W/g, "\\$&"));
  const match = new RegExp(`^${first}${rest.length > 0 ? `(.+)${rest.join("\\1")}` : ""}$`).exec(text);
  return match ? (match[1] ?? "") : undefined;
}

function declarationName(target: string): string {
  return target.replace(/\.([cm]?)js$/, ".d.$1ts");
}

function declarationsUnder(root: string, folder = "."): string[] {
  return fs.readdirSync(path.join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    const name = `${folder}/${entry.name}`;
    if (!entry.isDirectory()) return DECLARATION_EXTENSION.test(name) ? [name] : [];
    return entry.name === "node_modules" || entry.name === ".git" ? [] : declarationsUnder(root, name);
  });
}
