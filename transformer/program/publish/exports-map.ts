// Reads the `exports` of a package.json as Node does, and finds each entry's declarations as TypeScript does.
import path from "node:path";

/** The conditions that each kind of client matches, besides "default". */
const CLIENTS = {
  import: ["node", "node-addons", "module-sync", "import"],
  require: ["node", "node-addons", "module-sync", "require"],
  browser: ["browser", "module", "import"],
};

export interface EntryPoint {
  /** As in an exports map: "." or "./extra". */
  subpath: string;
  /** Absent when every client gets this file. */
  condition?: keyof typeof CLIENTS;
  /** Its declarations. A style sheet has none. */
  file?: string;
  /** It can be checked against, but not loaded. */
  isTypesOnly?: boolean;
}

/** `declarations` are the package's declaration files, each as "./dist/name.d.ts". */
export function mappedEntries(root: string, exports: unknown, declarations: string[]): EntryPoint[] {
  const isBySubpath = Object.keys(exports as object).some((key) => key.startsWith("."));
  const map = new Map(Object.entries(isBySubpath ? (exports as object) : { ".": exports }));
  const keys = [...map.keys()].filter((key) => key.split("*").length <= 2 && !key.endsWith("/")).sort(byPrecedence);
  const declared = new Set(declarations);

  const entriesAt = (subpath: string): EntryPoint[] => {
    const key = keys.find((candidate) => starIn(candidate, subpath) !== undefined) as string;
    const fill = (target: string): string =>
      key.includes("*") ? target.replaceAll("*", () => starIn(key, subpath) as string) : target;
    const entries = Object.entries(CLIENTS).flatMap(([condition, conditions]): EntryPoint[] => {
      const isTypesOnly = !targetsOf(map.get(key), conditions)[0];
      const name = targetsOf(map.get(key), [...conditions, "types"])
        .map((target) => target && declarationName(fill(target)))
        .find((target) => target === null || declared.has(target));
      // A pattern matches any subpath, but only those with a file are entries.
      if (!name && (isTypesOnly || key.includes("*"))) return [];
      return [
        {
          subpath,
          condition: condition as EntryPoint["condition"],
          file: name ? path.join(root, name) : undefined,
          isTypesOnly,
        },
      ];
    });
    // In { types, import } there is no entry for `require`, although TypeScript finds types for it.
    return entries.every(({ isTypesOnly }) => isTypesOnly)
      ? entries
      : entries.filter(({ isTypesOnly }) => !isTypesOnly);
  };
  return [...new Set(keys.flatMap((key) => subpathsOf(key, map.get(key), declarations)))].flatMap(entriesAt);
}

/** An exact key first, then the pattern with the longest prefix, then the longest. */
function byPrecedence(first: string, second: string): number {
  const prefix = (key: string): number => (key.includes("*") ? key.indexOf("*") : Number.MAX_SAFE_INTEGER);
  return prefix(second) - prefix(first) || second.length - first.length;
}

/** The subpaths that lead through this key to some declaration file, under any condition. */
function subpathsOf(key: string, value: unknown, declarations: string[]): string[] {
  if (!key.includes("*")) return [key];
  if (typeof value === "object" && value !== null)
    return Object.values(value).flatMap((inner) => subpathsOf(key, inner, declarations));
  if (typeof value !== "string") return [];
  if (!value.includes("*")) return [key];
  return declarations.flatMap((name) => {
    // In "./*": "./dist/*" the star takes the extension too.
    const star = starIn(value, name.replace(/\.d\.([cm]?)ts$/, ".$1js")) ?? starIn(value, name);
    return star === undefined ? [] : [key.replace("*", () => star)];
  });
}

/** The targets whose conditions hold, in order. Node takes the first, and a null among them ends any search. */
function targetsOf(value: unknown, conditions: string[]): (string | null)[] {
  if (typeof value === "string") return [value.startsWith("./") ? value : null];
  if (typeof value !== "object" || value === null) return [null];
  if (Array.isArray(value)) {
    // A list passes over what is null or invalid, and is null if it holds nothing else.
    const found = value.flatMap((inner) => targetsOf(inner, conditions).slice(0, 1));
    const valid = found.filter((target) => target !== null);
    return valid.length > 0 ? valid : found.length > 0 || value.length === 0 ? [null] : [];
  }
  return Object.entries(value).flatMap(([key, inner]) =>
    key === "default" || conditions.includes(key.replace(/^types@.*/, "types")) ? targetsOf(inner, conditions) : [],
  );
}

/** What the pattern's star stands for in `text`: "" if it has none, and undefined if it does not match. */
function starIn(pattern: string, text: string): string | undefined {
  const [first, ...rest] = pattern.split("*").map((part) => part.replace(/\W/g, "\\$&"));
  const match = new RegExp(`^${first}${rest.length > 0 ? `(.+)${rest.join("\\1")}` : ""}$`).exec(text);
  return match ? (match[1] ?? "") : undefined;
}

export function declarationName(target: string): string {
  return target.replace(/\.([cm]?)js$/, ".d.$1ts");
}
