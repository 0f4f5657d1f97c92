// Metro compiles our text, so each position in its result is one in our text. These lead them back to the author's.
// A result is also in Metro's cache, so it is copied and never changed.
import {
  decodedMappings,
  encodedMappings,
  presortedDecodedMap,
  TraceMap,
  traceSegment,
  type SourceMapSegment,
} from "@jridgewell/trace-mapping";
import { functionMapBack, type FunctionMap } from "./function-map";

/** What Metro's transformer made of a file. */
export interface ModuleData {
  map?: unknown;
  functionMap?: FunctionMap | null;
  /** When Expo shakes the tree, it prints the code and its map from this later. */
  ast?: unknown;
}

/** Lines start at 1 and columns at 0, as they do all over Metro and Babel. */
type Trace = (line: number, column: number) => [line: number, column: number] | undefined;

/** Metro 0.84: a generated line and column, then perhaps the source's and a name. */
type Tuple = [number, number, number?, number?, string?];

/** Expo 56: the five numbers of each tuple, one after another, with -1 for those that it lacks. */
interface PackedMap {
  __version: 1;
  __packed: number[];
}

/** Metro 0.88 and Expo 59: the fields of an ordinary source map with one source. */
interface EncodedMap {
  mappings: string;
  names: string[];
}

/** Undefined if the map has a form that we do not know. */
export function dataBack(data: ModuleData, ours: TraceMap): ModuleData | undefined {
  const trace: Trace = (line, column) => {
    const segment = traceSegment(ours, line - 1, column);
    return segment && segment.length !== 1 ? [segment[2] + 1, segment[3]] : undefined;
  };
  const back = { ...data };
  if (data.functionMap) back.functionMap = functionMapBack(data.functionMap, ours);
  if (data.ast) back.ast = treeBack(data.ast, trace, new Map());
  if (!data.map) return back;
  back.map = mapBack(data.map, trace);
  return back.map ? back : undefined;
}

function mapBack(map: Tuple[] | Partial<PackedMap & EncodedMap>, trace: Trace): object | undefined {
  if (Array.isArray(map)) return map.map((tuple) => tupleBack(tuple, trace));
  if (map.__version === 1 && map.__packed) return { ...map, __packed: packedBack(map.__packed, trace) };
  if (typeof map.mappings === "string") return { ...map, mappings: encodedBack(map.mappings, trace) };
  return undefined;
}

function tupleBack([line, column, sourceLine, sourceColumn = 0, ...name]: Tuple, trace: Trace): Tuple {
  const place = sourceLine === undefined ? undefined : trace(sourceLine, sourceColumn);
  return place ? [line, column, ...place, ...name] : [line, column];
}

function packedBack(packed: number[], trace: Trace): number[] {
  const back = [...packed];
  for (let at = 0; at < back.length; at += 5) {
    const place = back[at + 2] < 0 ? undefined : trace(back[at + 2], back[at + 3]);
    if (place) [back[at + 2], back[at + 3]] = place;
    else back.fill(-1, at + 2, at + 5);
  }
  return back;
}

function encodedBack(mappings: string, trace: Trace): string {
  const segmentBack = (segment: SourceMapSegment): SourceMapSegment => {
    const place = segment.length === 1 ? undefined : trace(segment[2] + 1, segment[3]);
    return place ? ([segment[0], 0, place[0] - 1, place[1], ...segment.slice(4)] as SourceMapSegment) : [segment[0]];
  };
  const header = { version: 3 as const, sources: [""], names: [] };
  const lines = decodedMappings(new TraceMap({ ...header, mappings })).map((line) => line.map(segmentBack));
  return encodedMappings(presortedDecodedMap({ ...header, mappings: lines }));
}

/** Babel's nodes share comments and positions, and the copy shares them likewise. */
function treeBack(value: unknown, trace: Trace, copies: Map<object, object>): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (copies.has(value)) return copies.get(value);
  const copy = (Array.isArray(value) ? [...value] : { ...value }) as Record<string, unknown>;
  copies.set(value, copy);
  const { line, column } = copy;
  // Expo tells an import from a `require` by its position, so every node keeps one.
  if (typeof line === "number" && typeof column === "number") [copy.line, copy.column] = trace(line, column) ?? [1, 0];
  else for (const key of Object.keys(copy)) copy[key] = treeBack(copy[key], trace, copies);
  return copy;
}
