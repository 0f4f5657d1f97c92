// A file's JavaScript, with the line of the source that each of its lines is owed to.
import path from "node:path";
import { eachMapping, TraceMap } from "@jridgewell/trace-mapping";
import type TS from "typescript";
import type { Session } from "../../../session";
import type { Compiler } from "../../compiler";
import { emitInMemory } from "../../emit-in-memory";

export interface MappedOutput {
  file: TS.SourceFile;
  /** For each line, a line of the source, from 1. Inlined code has the line of the statement that it replaced. */
  sourceLines: number[];
}

export function outputOf(ts: Compiler, session: Session, source: TS.SourceFile): MappedOutput {
  const { code, map } = emitInMemory(session.program, source, { before: [session.before] });
  const text = map ? code.replace(/\/\/# sourceMappingURL=.*$/, "") : code;
  const file = ts.createSourceFile("output.jsx", text, ts.ScriptTarget.Latest);
  const mapped = file.getLineStarts().map((): number[] => []);
  if (map) {
    const traced = new TraceMap(map);
    // TypeScript lists the emitted file first, and another file may have the same base name.
    const own = traced.sources.findIndex((name) => path.basename(name ?? "") === path.basename(source.fileName));
    eachMapping(traced, ({ generatedLine, originalLine, source: name }) => {
      if (originalLine && name === traced.resolvedSources[own]) mapped[generatedLine - 1]?.push(originalLine);
    });
  }
  return { file, sourceLines: inOrder(mapped) };
}

/**
 * A body that was inlined from elsewhere in the file maps to where it was written, and the source would jump there and
 * back. So only the longest run of lines that never goes backwards counts, and the lines between belong to the next.
 */
function inOrder(mapped: number[][]): number[] {
  interface Link {
    output: number;
    source: number;
    before?: Link;
  }
  const ends: Link[] = [];
  const extend = (output: number, source: number): void => {
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (ends[middle].source < source) low = middle + 1;
      else high = middle;
    }
    if (ends[low]?.source !== source) ends[low] = { output, source, before: ends[low - 1] };
  };
  mapped.forEach((sources, output) => {
    for (const source of [...new Set(sources)].sort((first, second) => second - first)) extend(output, source);
  });

  const anchors: Link[] = [];
  for (let link = ends.at(-1); link; link = link.before) anchors.push(link);
  let current = 1;
  return mapped.map((sources, output) => {
    const next = anchors.at(-1);
    if (next?.output === output) current = (anchors.pop() as Link).source;
    return next && next.output > output && sources.length > 0 && !sources.includes(current) ? next.source : current;
  });
}
