// Tells a reader, in the editor's hover, that a function has no symbol. It cannot be a type error: editors and
// `tsc --noEmit` run without the transformer even for clients that build with it.
import type TS from "typescript";
import { ts } from "../../typescript";

const NOTE = "@remarks Needs a build with ts-inlinable: the library's JavaScript does not export this function.";

/** Only the last documentation comment is shown, so the note joins the author's. */
export function withClientOnlyNote<Statement extends TS.Node>(statement: Statement): Statement {
  const source = ts.getParseTreeNode(statement);
  const text = source?.getSourceFile().text ?? "";
  const comments = (source && ts.getLeadingCommentRanges(text, source.pos)) ?? [];
  const own = comments.map(({ pos, end }) => text.slice(pos, end)).findLast((comment) => comment.startsWith("/**"));
  const lines = (own ?? "")
    .slice("/**".length, -"*/".length)
    .trim()
    .split(/\r?\n/)
    .map((line) => line.replace(/^\s*\* ?/, ""));
  const comment = [...(own ? lines : []), NOTE].map((line) => `\n * ${line}`.trimEnd()).join("");
  // The statement may be a node of the source tree, which must not be changed.
  const copy = (ts.factory as unknown as { cloneNode(node: Statement): Statement }).cloneNode(statement);
  ts.setEmitFlags(copy, ts.EmitFlags.NoLeadingComments);
  return ts.addSyntheticLeadingComment(copy, ts.SyntaxKind.MultiLineCommentTrivia, `*${comment}\n `, true);
}
