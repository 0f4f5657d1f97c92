// Prints a tree that we built. The author's own code inside it keeps its exact text, types and all.
import type TS from "typescript";
import { ts } from "../typescript";
import type { Mark, MarkedText } from "./text";

/** Parts of the compiler that its typings leave out. Both supported versions have them. */
interface Writer extends Record<(typeof WRITES)[number], (text: string) => void> {
  getText(): string;
  getTextPos(): number;
  increaseIndent(): void;
}
interface Internals {
  createTextWriter(newLine: string): Writer;
}
interface PrinterInternals {
  writeNode(hint: TS.EmitHint, node: TS.Node, file: TS.SourceFile, writer: Writer): void;
}

/** The ways in which the printer may write an identifier. */
const WRITES = ["write", "writeParameter", "writeProperty"] as const;
const LEADING_TRIVIA = /(?:\s+|\/\*[^]*?\*\/|\/\/.*)*/y;

/** `textOf` gives the finished text of the nodes that need no printing. */
export function print(
  root: TS.Node,
  file: TS.SourceFile,
  depth: number,
  textOf: (node: TS.Node) => MarkedText | undefined,
): MarkedText {
  const writer = (ts as unknown as Internals).createTextWriter("\n");
  const marks: Mark[] = [];
  let waiting: MarkedText | undefined;
  for (const name of WRITES) {
    const write = writer[name];
    writer[name] = (text) => {
      write(text);
      if (text !== waiting?.text) return;
      const start = writer.getTextPos() - text.length;
      for (const mark of waiting.marks) marks.push({ ...mark, at: start + mark.at });
      waiting = undefined;
    };
  }

  const substituteNode = (_hint: TS.EmitHint, node: TS.Node): TS.Node => {
    waiting = textOf(node);
    if (waiting) {
      // The printer writes an identifier's text as it is, and takes the comments from its range.
      const holder = ts.setTextRange(ts.factory.createIdentifier(waiting.text), ts.getCommentRange(node));
      return node === root ? withoutComments(holder) : holder;
    }
    const { pos, source = file } = ts.getSourceMapRange(node);
    const position = pos < 0 ? undefined : pastTrivia(source.text, pos);
    if (position !== undefined) marks.push({ at: writer.getTextPos(), file: source as TS.SourceFile, position });
    return node;
  };
  const printer = ts.createPrinter({ newLine: ts.NewLineKind.LineFeed }, { substituteNode });
  for (let level = 0; level < depth; level++) writer.increaseIndent();
  const printed = ts.isParseTreeNode(root) ? root : withoutComments(root);
  (printer as unknown as PrinterInternals).writeNode(ts.EmitHint.Unspecified, printed, file, writer);

  const written = writer.getText();
  const text = written.trimStart();
  for (const mark of marks) mark.at = pastTrivia(written, mark.at) - (written.length - text.length);
  return { text, marks };
}

/** The comments around the replaced range stay in the file. */
function withoutComments<Node extends TS.Node>(node: Node): Node {
  return ts.setEmitFlags(node, ts.EmitFlags.NoComments);
}

function pastTrivia(text: string, position: number): number {
  LEADING_TRIVIA.lastIndex = position;
  return position + (LEADING_TRIVIA.exec(text)?.[0].length ?? 0);
}
