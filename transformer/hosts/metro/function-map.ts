// Beside a file's source map, Metro keeps the name of the function at each position of its source. A crash report
// takes the names of a minified stack from there.
import { decodedMappings, type TraceMap } from "@jridgewell/trace-mapping";
import { decode, encode } from "vlq";

export interface FunctionMap {
  names: string[];
  mappings: string;
}

/** The line starts at 0. */
interface Position {
  line: number;
  column: number;
}

/** From here on, the function is the one with this index in `names`. */
interface Entry extends Position {
  name: number;
}

function compare(a: Position, b: Position): number {
  return a.line - b.line || a.column - b.column;
}

/** An entry is three differences from the one before: column, name and line. A `;` resets the column. */
function entriesOf(mappings: string): Entry[] {
  let [line, name] = [0, 0];
  return mappings.split(";").flatMap((group) => {
    let column = 0;
    return (group.match(/[^,]+/g) ?? []).map((text) => {
      const [columns, names, lines = 0] = decode(text);
      return { line: (line += lines), column: (column += columns), name: (name += names) };
    });
  });
}

function mappingsOf(entries: Entry[]): string {
  const texts = entries.map(({ line, column, name }, index) => {
    const last = entries[index - 1] ?? { line: 0, column: 0, name: 0 };
    if (index > 0 && line === last.line) return `,${encode([column - last.column, name - last.name])}`;
    return `${index > 0 ? ";" : ""}${encode([column, name - last.name, line - last.line])}`;
  });
  return texts.join("");
}

/** Each token of our text, as an entry at the place that it came from. `order` is its index in our text. */
function tokensOf(entries: Entry[], ours: TraceMap): (Entry & { order: number })[] {
  let [current, order] = [0, 0];
  return decodedMappings(ours).flatMap((segments, line) =>
    segments.flatMap((segment) => {
      while (current + 1 < entries.length && compare(entries[current + 1], { line, column: segment[0] }) <= 0)
        current++;
      const { name } = entries[current];
      return segment.length === 1 ? [] : { line: segment[2], column: segment[3], name, order: order++ };
    }),
  );
}

/** Gives each of the author's tokens the name that it has in our text. */
export function functionMapBack(map: FunctionMap, ours: TraceMap): FunctionMap {
  const entries = entriesOf(map.mappings);
  if (entries.length === 0) return map;
  const tokens = tokensOf(entries, ours).sort(compare);
  const back: Entry[] = [];
  let lastOrder = -1;
  for (let start = 0, end = 0; start < tokens.length; start = end) {
    while (end < tokens.length && compare(tokens[start], tokens[end]) === 0) end++;
    // A function that is inlined within its file is there several times. Its definition follows on from its head.
    const token = tokens.slice(start, end).find(({ order }) => order > lastOrder) ?? tokens[start];
    lastOrder = token.order;
    if (token.name !== back.at(-1)?.name) back.push(token);
  }
  return { ...map, mappings: mappingsOf(back) };
}
