// A file's JavaScript, with the line of the source that each of its lines is owed to.
import { decodedMappings, TraceMap } from "@jridgewell/trace-mapping";
import type TS from "typescript";
import { withoutMapComment } from "../../../map-comments";
import type { Compiler } from "../../compiler";
import { emitInMemory } from "../../emit-in-memory";
import { positionOf, type Explanation } from "./rows";

export interface MappedOutput {
  file: TS.SourceFile;
  /** For each line, a line of the source, from 1. Inlined code has the first line of the statement that it replaced. */
  sourceLines: (number | undefined)[];
  /** That first line, for each later line of a statement on which a call was inlined. */
  statementLines: Map<number, number>;
}

export function outputOf(ts: Compiler, { session, file: source, calls }: Explanation): MappedOutput {
  const { code, map } = emitInMemory(session.program, source, { before: [session.beforeMappedByStatement] });
  const text = map ? withoutMapComment(code) : code;
  const file = ts.createSourceFile("output.jsx", text, ts.ScriptTarget.Latest);
  const segments = map ? decodedMappings(new TraceMap(map)) : [];

  const lineAt = (position: number): number | undefined => {
    const { line, character } = file.getLineAndCharacterOfPosition(position);
    const original = segments[line]?.find(([column]) => column === character)?.[2];
    return original === undefined ? undefined : original + 1;
  };
  // A copy has no mapping of its own, though an argument in it has. It belongs to the nearest statement that has one.
  const sourceLines = file.getLineStarts().map((start, line) => {
    const first = start + (/^[ \t]*/.exec(text.slice(start, file.getLineStarts()[line + 1])) as string[])[0].length;
    const own = /^[})\]]/.test(text[first]) ? undefined : lineAt(first);
    return (
      own ??
      statementsAround(ts, file, first).reduce<number | undefined>(
        (outer, inner) => lineAt(inner.getStart(file)) ?? outer,
        undefined,
      )
    );
  });

  const statementLines = new Map<number, number>();
  for (const call of calls.filter(({ outcome }) => outcome === "inlined")) {
    const statement = statementsAround(ts, source, positionOf(call, source)).at(-1);
    const line = statement && source.getLineAndCharacterOfPosition(statement.getStart(source)).line + 1;
    if (line && line !== call.line) statementLines.set(call.line, line);
  }
  return { file, sourceLines, statementLines };
}

/** The outermost first, with the members of classes. */
function statementsAround(ts: Compiler, file: TS.SourceFile, position: number): TS.Node[] {
  const found: TS.Node[] = [];
  const childOf = (node: TS.Node): TS.Node | undefined =>
    ts.forEachChild(node, (child) => (position < child.end ? child : undefined));
  for (let node = childOf(file); node && node.getStart(file) <= position; node = childOf(node))
    if ((ts.isStatement(node) && node.kind !== ts.SyntaxKind.Block) || ts.isClassElement(node)) found.push(node);
  return found;
}
