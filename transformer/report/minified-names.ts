// The names that a minified package had in its source, from the source map that it ships.
import { createRequire } from "node:module";
import type { TraceMap } from "@jridgewell/trace-mapping";
import type TS from "typescript";
import { mapAddressIn, readMapAt } from "../map-comments";
import { cached } from "../memo";
import { ts } from "../typescript";

/** Every build loads this file, and few read a map. */
function loadTracing(): typeof import("@jridgewell/trace-mapping") {
  return createRequire(__filename)("@jridgewell/trace-mapping");
}

const maps = new WeakMap<TS.SourceFile, TraceMap | undefined>();

function mapOf(file: TS.SourceFile): TraceMap | undefined {
  return cached(maps, file, () => {
    const address = mapAddressIn(file.text);
    if (!address) return undefined;
    try {
      const { AnyMap, decodedMappings } = loadTracing();
      const map = new AnyMap(readMapAt(address, file.fileName).text);
      decodedMappings(map);
      return map;
    } catch {
      // A damaged map only costs the names.
      return undefined;
    }
  });
}

/** `name`, or what it was before a minifier shortened it. `syntax` is a mention of it, or ends in one. */
export function unminified(name: string, syntax: TS.Node | undefined): string {
  const mention = (syntax as TS.NamedDeclaration | undefined)?.name ?? syntax;
  if (!mention || !ts.isIdentifier(mention) || mention.text !== name) return name;
  const file = mention.getSourceFile();
  const map = /\.[cm]?js$/.test(file.fileName) && mapOf(file);
  if (!map) return name;
  const { line, character } = file.getLineAndCharacterOfPosition(mention.getStart(file));
  const segment = loadTracing().traceSegment(map, line, character);
  // An earlier segment's name belongs to another token.
  const original: unknown = segment?.length === 5 && segment[0] === character && map.names[segment[4]];
  return typeof original === "string" ? original : name;
}
