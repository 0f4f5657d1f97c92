// Turns source text into lines of HTML with highlighted syntax.
import type TS from "typescript";
import type { Compiler } from "../../compiler";

export function escape(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** As TypeScript counts lines. */
const LINE_BREAK = /\r\n|[\r\n\u2028\u2029]/;

interface Token {
  start: number;
  end: number;
  /** A class of the style sheet. */
  style: string;
}

/** One string for each line. It takes the parsed file, since a scanner alone cannot tell a division from a pattern. */
export function highlight(ts: Compiler, file: TS.SourceFile): string[] {
  const lines = [""];
  let done = 0;
  const writeTo = (end: number, style?: string): void => {
    file.text
      .slice(done, end)
      .split(LINE_BREAK)
      .forEach((part, index) => {
        if (index > 0) lines.push("");
        lines[lines.length - 1] += style && part ? `<i class=${style}>${escape(part)}</i>` : escape(part);
      });
    done = end;
  };
  for (const { start, end, style } of tokensOf(ts, file)) {
    writeTo(start);
    writeTo(end, style);
  }
  writeTo(file.text.length);
  return lines.at(-1) === "" ? lines.slice(0, -1) : lines;
}

function tokensOf(ts: Compiler, file: TS.SourceFile): Token[] {
  const { SyntaxKind } = ts;
  const styleOf = (kind: TS.SyntaxKind): string | undefined => {
    if (kind === SyntaxKind.SingleLineCommentTrivia || kind === SyntaxKind.MultiLineCommentTrivia) return "comment";
    if (kind === SyntaxKind.NumericLiteral || kind === SyntaxKind.BigIntLiteral) return "number";
    if (kind >= SyntaxKind.FirstLiteralToken && kind <= SyntaxKind.LastTemplateToken) return "string";
    return kind >= SyntaxKind.FirstKeyword && kind <= SyntaxKind.LastKeyword ? "keyword" : undefined;
  };
  const tokens: Token[] = [];
  const scanner = ts.createScanner(ts.ScriptTarget.Latest, false, file.languageVariant);
  let done = 0;
  // Between the tree's leaves there are only keywords, punctuation and trivia, which scan without context.
  const scanTo = (end: number): void => {
    scanner.setText(file.text, done, end - done);
    for (let kind = scanner.scan(); kind !== SyntaxKind.EndOfFileToken; kind = scanner.scan()) {
      const style = styleOf(kind);
      if (style) tokens.push({ start: scanner.getTokenStart(), end: scanner.getTokenEnd(), style });
    }
  };

  // A long chain of operators is too deep for recursion.
  const pending: TS.Node[] = [file];
  for (let node = pending.pop(); node; node = pending.pop()) {
    const children: TS.Node[] = [];
    ts.forEachChild(node, (child) => void children.push(child));
    for (const child of children.reverse()) pending.push(child);
    const isText = ts.isJsxText(node);
    const start = node.kind > SyntaxKind.LastToken ? -1 : isText ? node.pos : node.getStart(file);
    if (start < done) continue;
    scanTo(start);
    const style = isText ? undefined : styleOf(node.kind);
    if (style) tokens.push({ start, end: node.end, style });
    done = node.end;
  }
  return tokens;
}
