// Compares two builds of a library, and says what each change does to clients that were built against the old one.
import { isDeepStrictEqual } from "node:util";
import type TS from "typescript";
import { useTypeScript } from "../../typescript";
import { entryPointsOf } from "./entry-points";
import type { EntryPoint } from "./exports-map";
import type { FrozenClass } from "./format";
import { loadDeclarations, readInterface, type Interface, type Item } from "./read-interface";

/** Clients notice nothing, keep the old behaviour until they rebuild, or break. */
export type Effect = "none" | "rebuild" | "break";

export interface Change {
  /** The entry point, as in an exports map: "." or "./extra". */
  entry: string;
  /** The export, such as "clamp" or "Vector.prototype.dot". Empty when the change is to the entry point itself. */
  name: string;
  effect: Effect;
  description: string;
}

export interface BuildDiff {
  /** The gravest first. */
  changes: Change[];
  isBreaking: boolean;
}

type Verdict = [effect: Effect, description: string];

const HEADINGS = new Map<Effect, string>([
  ["break", "Clients break"],
  ["rebuild", "Clients keep the old behaviour until they rebuild"],
  ["none", "Nothing happens to clients"],
]);

/** Each path is a package folder, a build folder or an entry .d.ts. Only declarations are read. */
export function diffBuilds(oldPath: string, newPath: string, compiler: typeof TS): BuildDiff {
  useTypeScript(compiler);
  const [oldEntries, newEntries] = [entryPointsOf(oldPath), entryPointsOf(newPath)];
  const [oldProgram, newProgram] = [oldEntries, newEntries].map((entries) =>
    loadDeclarations(entries.flatMap(({ file }) => file ?? [])),
  );
  // The two module formats of one library mostly change in the same way.
  const found = new Map<string, Change>();
  const note = (entry: string, name: string, [effect, description]: Verdict): void =>
    void found.set(JSON.stringify([entry, name, description]), { entry, name, effect, description });

  const successorsOf = (entry: EntryPoint): EntryPoint[] => newEntries.filter((other) => succeeds(entry, other));
  const lost = oldEntries.filter((entry) => successorsOf(entry).length === 0);
  for (const { subpath, condition } of lost) {
    const isPartlyKept = newEntries.some((entry) => entry.subpath === subpath && !entry.isTypesOnly);
    if (condition === "browser" && lost.some((entry) => entry.subpath === subpath && entry.condition === "import"))
      continue;
    note(subpath, "", [
      "break",
      `the entry point was removed${isPartlyKept && condition ? ` for '${condition}'` : ""}`,
    ]);
  }
  for (const entry of oldEntries) {
    for (const { file } of successorsOf(entry)) {
      if (!entry.file || !file) continue;
      const verdicts = compareInterfaces(readInterface(oldProgram, entry.file), readInterface(newProgram, file));
      for (const [name, verdict] of verdicts) note(entry.subpath, name, verdict);
    }
  }
  for (const { subpath } of newEntries)
    if (!oldEntries.some((old) => old.subpath === subpath)) note(subpath, "", ["none", "the entry point was added"]);

  const changes = [...HEADINGS.keys()].flatMap((effect) =>
    [...found.values()].filter((change) => change.effect === effect),
  );
  return { changes, isBreaking: changes.some(({ effect }) => effect === "break") };
}

/** Whether the clients of the old entry get the new one, and find there both what they ran and what they checked. */
function succeeds(old: EntryPoint, next: EntryPoint): boolean {
  const isForSameClients = !old.condition || !next.condition || old.condition === next.condition;
  const isAsWhole = (old.isTypesOnly || !next.isTypesOnly) && (!old.file || !!next.file);
  return old.subpath === next.subpath && isForSameClients && isAsWhole;
}

function* compareInterfaces(before: Interface, after: Interface): Generator<[name: string, verdict: Verdict]> {
  // A class that came or went takes its members with it.
  const isOutermost = (key: string, other: Interface): boolean => {
    const owner = /^(.*?)(?:\.prototype)?\.(?:\[.*\]|[^.]*)$/.exec(key)?.[1];
    return owner === undefined || other.has(owner);
  };
  for (const [key, old] of before) {
    if (old.isSpare) continue;
    const successor = after.get(key);
    const verdict = successor ? changeOf(old, successor) : isOutermost(key, after) ? removalOf(old) : undefined;
    if (verdict) yield [old.name, verdict];
    for (const other of successor ? changesOfClassParts(old, successor) : []) yield [old.name, other];
  }
  for (const [key, item] of after)
    if (!before.has(key) && !item.isSpare && isOutermost(key, before)) yield [item.name, additionOf(item)];
}

function removalOf({ hasSymbol, isHidden }: Item): Verdict {
  if (!hasSymbol) return ["rebuild", "removed; built clients have their own copy, but must stop using it to rebuild"];
  if (!isHidden) return ["break", "removed from the public interface"];
  return ["break", "no longer usable from inline code (removed, renamed or moved), and copied bodies may refer to it"];
}

function additionOf({ hasSymbol, isHidden }: Item): Verdict {
  if (!hasSymbol) return ["none", "added, with no symbol in the library"];
  return ["none", `${isHidden ? "now usable from inline code" : "added"}; clients that use it need this version`];
}

function* changesOfClassParts(old: Item, next: Item): Generator<Verdict> {
  const layout = changeOfFrozen(old.frozen, next.frozen);
  if (layout) yield layout;
  const asSetter = ({ name, setter = {} }: Item): Item => ({ name, isHidden: false, hasSymbol: true, record: setter });
  const setter = changeOf(asSetter(old), asSetter(next));
  if (setter) yield [setter[0], `as a setter, ${setter[1]}`];
}

function changeOfFrozen(before: FrozenClass | undefined, after: FrozenClass | undefined): Verdict | undefined {
  if (!before) return after && ["none", "now frozen; clients that override its members must stop to rebuild"];
  if (!after) return ["break", "no longer frozen, and built clients rely on its layout"];
  if (!isDeepStrictEqual(before.layout, after.layout))
    return ["break", `its layout changed from (${before.layout.join(", ")}) to (${after.layout.join(", ")})`];
  const [old, next] = [before.construction, after.construction];
  if (!old) return next && ["none", "its constructor is now published"];
  if (!next) return ["rebuild", "its constructor is no longer published"];
  if (!isDeepStrictEqual(old.base, next.base)) return ["break", "its base class changed, and its layout with it"];
  return isDeepStrictEqual(old, next)
    ? undefined
    : ["rebuild", "its constructor changed; objects that were kept get the new one at once"];
}

function changeOf(old: Item, next: Item): Verdict | undefined {
  const [before, after] = [old.record, next.record];
  if (old.hasSymbol && !next.hasSymbol)
    return ["break", "now emitted into clients only, so the library has no symbol for those that import it"];
  if (!old.isHidden && next.isHidden) return ["break", "removed from the public interface"];
  if (before.value !== undefined && before.value !== after.value) {
    const change =
      after.value === undefined ? "is no longer published" : `changed from ${before.value} to ${after.value}`;
    return ["rebuild", `its value ${change}`];
  }
  if (before.body !== undefined && after.body === undefined) return ["rebuild", "its body is no longer published"];
  if (before.body !== undefined && (before.body !== after.body || !isDeepStrictEqual(before.links, after.links)))
    return ["rebuild", `its body changed${old.hasSymbol ? "; calls that were kept get the new one at once" : ""}`];
  if (before.effects && !after.effects) return ["rebuild", "no longer pure; its calls may have been merged or dropped"];
  if (before.semantics !== after.semantics) return ["rebuild", "its '@semantics' changed"];
  if (!old.hasSymbol && next.hasSymbol) return ["none", "now has a symbol; clients that rebuild need this version"];
  if (before.body !== after.body) return ["none", "its body is now published"];
  if (before.value !== after.value) return ["none", "its value is now published"];
  if (before.inline !== after.inline) return ["none", "its '@inline' marker changed"];
  return before.effects === after.effects ? undefined : ["none", "now promised to be pure"];
}

/** The text that `ts-inlinable diff` prints. It has no final newline. */
export function formatDiff({ changes }: BuildDiff): string {
  if (changes.length === 0) return "No change to the exports or the published bodies.";
  const line = ({ entry, name, description }: Change): string =>
    `  ${!name ? `"${entry}"` : entry === "." ? name : `${name} (in "${entry}")`}: ${description}`;
  return [...HEADINGS]
    .map(([effect, heading]) => [`${heading}:`, ...changes.filter((change) => change.effect === effect).map(line)])
    .filter((section) => section.length > 1)
    .map((section) => section.join("\n"))
    .join("\n\n");
}
