import { GenMapping, maybeAddSegment, setSourceContent, toEncodedMap } from "@jridgewell/gen-mapping";
import { decodedMappings, TraceMap, traceSegment, type SourceMapInput } from "@jridgewell/trace-mapping";
import type TS from "typescript";
import { mapAddressIn, readMapAt, withoutMapComment } from "../../map-comments";
import { cached } from "../../memo";
import type { MarkedText } from "../../session";
import { withSlashes } from "../tsconfig";
import { componentOf } from "./components";
import { isInPackage } from "./host";

export interface SourceMap {
  version: 3;
  sources: string[];
  sourcesContent: string[];
  names: string[];
  mappings: string;
}

export interface Source {
  fileName: string;
  text: string;
}

/** Gives the line and column, both from 0, of a position in the text. */
function locator(text: string): (position: number) => [line: number, column: number] {
  const starts = [0, ...[...text.matchAll(/\n/g)].map(({ index }) => index + 1)];
  return (position) => {
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= position) low = middle;
      else high = middle - 1;
    }
    return [low, position - starts[low]];
  };
}

/** Without `withCallees` the map has one source, and a copied line leads to the code around its call. */
export function toSourceMap({ text, marks }: MarkedText, own: Source, withCallees: boolean): SourceMap {
  const map = new GenMapping();
  const [locate, locateOwn] = [locator(text), locator(own.text)];
  const locators = new Map<TS.SourceFile, typeof locate>();
  setSourceContent(map, own.fileName, own.text);
  let lastOwn = 0;
  // Of several marks at one place the last is the innermost.
  for (const { at, file, position } of new Map(marks.map((mark) => [mark.at, mark])).values()) {
    const isOwn = componentOf(file.fileName) === own.fileName;
    if (isOwn) lastOwn = position;
    if (isOwn || !withCallees) {
      maybeAddSegment(map, ...locate(at), own.fileName, ...locateOwn(lastOwn));
      continue;
    }
    const locateInCallee = cached(locators, file, () => {
      setSourceContent(map, file.fileName, file.text);
      return locator(file.text);
    });
    maybeAddSegment(map, ...locate(at), file.fileName, ...locateInCallee(position));
  }
  return encoded(map);
}

function encoded(map: GenMapping): SourceMap {
  const { sources, sourcesContent, mappings } = toEncodedMap(map);
  return { version: 3, sources: sources as string[], sourcesContent: sourcesContent as string[], names: [], mappings };
}

export function withInlineMap(code: string, map: object): string {
  const base64 = Buffer.from(JSON.stringify(map)).toString("base64");
  return `${code}\n//# sourceMappingURL=data:application/json;charset=utf-8;base64,${base64}`;
}

/** Follows `later` on through `earlier` wherever it leads to `fileName`, or to any file if none is named. */
export function composed(later: object | string, earlier: object | string, fileName?: string): SourceMap {
  const [outer, inner] = [later, earlier].map((each) => new TraceMap(each as SourceMapInput));
  const map = new GenMapping();
  decodedMappings(outer).forEach((segments, line) => {
    for (const segment of segments) {
      if (segment.length === 1) continue;
      const goesOn = fileName === undefined || outer.sources[segment[1]] === fileName;
      const [owner, traced] = goesOn ? [inner, traceSegment(inner, segment[2], segment[3])] : [outer, segment];
      if (!traced || traced.length === 1) continue;
      const source = owner.resolvedSources[traced[1]];
      setSourceContent(map, source, owner.sourcesContent?.[traced[1]] ?? null);
      maybeAddSegment(map, line, segment[0], source, traced[2], traced[3]);
    }
  });
  return encoded(map);
}

/** `input` is the text that the output was made from. It may end in a map of its own, and so may a package's file. */
export function withInlineMapOver(
  output: { code: string; map(withCallees: boolean): SourceMap },
  fileName: string,
  input: string,
): string {
  let map = output.map(true);
  const { sources, sourcesContent } = map;
  for (const [index, source] of sources.entries()) {
    const isOwn = source === withSlashes(fileName);
    const earlier = (isOwn || isInPackage(source)) && mapOf(source, isOwn ? input : sourcesContent[index]);
    if (earlier) map = composed(map, earlier, source);
  }
  return withInlineMap(withoutMapComment(output.code), map);
}

/** Each caller of a package asks for its map. */
const mapsOfFiles = new Map<string, { code: string; map: TraceMap | undefined }>();

/** The host would pass over a map that is missing or damaged, too. */
function mapOf(fileName: string, code: string): TraceMap | undefined {
  const address = mapAddressIn(code);
  if (!address) return undefined;
  const known = mapsOfFiles.get(fileName);
  if (known?.code === code) return known.map;
  let map: TraceMap | undefined;
  try {
    const { text, place = isInPackage(fileName) ? fileName : undefined } = readMapAt(address, fileName);
    // What a plugin's map names is the host's to resolve.
    decodedMappings((map = new TraceMap(text, place && withSlashes(place))));
  } catch {
    map = undefined;
  }
  if (isInPackage(fileName)) mapsOfFiles.set(fileName, { code, map });
  return map;
}
