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

/** In the place of a line number, for code that was written elsewhere. */
const INLINED = 0;

export function outputOf(ts: Compiler, session: Session, source: TS.SourceFile): MappedOutput {
  const { code, map } = emitInMemory(session.program, source, { before: [session.before] });
  const text = map ? code.replace(/\/\/# sourceMappingURL=.*$/, "") : code;
  const file = ts.createSourceFile("output.jsx", text, ts.ScriptTarget.Latest);
  const mapped = file.getLineStarts().map((): number[] => []);
  const traced = new TraceMap(map ?? { version: 3, sources: [], names: [], mappings: "" });
  // TypeScript lists the emitted file first, and another file may have the same base name.
  const own = traced.sources.findIndex((name) => path.basename(name ?? "") === path.basename(source.fileName));
  let [index, owner]: [number, TS.Statement?] = [-1];
  eachMapping(traced, ({ generatedLine, generatedColumn, originalLine, originalColumn, source: name }) => {
    const at = file.getLineStarts()[generatedLine - 1] + generatedColumn;
    while (at >= file.statements[index + 1]?.getStart(file)) [index, owner] = [index + 1, undefined];
    const isOwn = originalLine !== null && name === traced.resolvedSources[own];
    const position = isOwn ? source.getLineStarts()[originalLine - 1] + originalColumn : -1;
    // A statement of the output comes from the one where it starts. What it holds of another was inlined.
    if (isOwn) owner ??= source.statements.find(({ end }) => position < end);
    const isInPlace =
      isOwn && (!owner || (position >= owner.pos && position <= owner.end) || at > file.statements[index]?.end);
    mapped[generatedLine - 1]?.push(isInPlace ? originalLine : INLINED);
  });
  return { file, sourceLines: inOrder(mapped) };
}

/**
 * A method that was inlined from the same class maps to where it was written, and the source would jump there and
 * back. So only the longest run of lines that never goes backwards counts.
 */
function inOrder(mapped: number[][]): number[] {
  interface Step {
    output: number;
    source: number;
    before?: Step;
  }
  const ends: Step[] = [];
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
    for (const source of [...new Set(sources)].sort((first, second) => second - first))
      if (source !== INLINED) extend(output, source);
  });

  const anchors: Step[] = [];
  for (let step = ends.at(-1); step; step = step.before) anchors.push(step);
  anchors.reverse();
  const lines = mapped.map(() => 1);
  anchors.forEach(({ output, source }, index) => {
    // Copied code that follows the last mention of one line prepares the next.
    const earlier = anchors[index - 1];
    let start = output;
    for (let above = output - 1; earlier && above > earlier.output && !mapped[above].includes(earlier.source); above--)
      if (mapped[above].length > 0) start = above;
    lines.fill(source, start, anchors[index + 1]?.output);
  });
  return lines;
}
