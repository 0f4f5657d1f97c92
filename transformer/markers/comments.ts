// Finds the comments that hold given offsets. tsc does not parse JSDoc, and a string may look like a comment.
import type TS from "typescript";
import { childrenOf, ts, walkSyntax } from "../typescript";

export interface Comment {
  start: number;
  end: number;
  /** The innermost node whose text, leading trivia included, holds the comment. */
  holder: TS.Node;
  /** Where the next token starts. */
  next: number;
}

export function commentsAt(file: TS.SourceFile, offsets: number[]): Comment[] {
  const comments: Comment[] = [];
  const scanner = ts.createScanner(ts.ScriptTarget.Latest, false, file.languageVariant);
  const holdsOffset = (start: number, end: number): boolean => (offsets[firstAtOrAfter(offsets, start)] ?? end) < end;

  // Between a node's children there are only keywords, punctuation and trivia, which scan without context.
  const scanGap = (holder: TS.Node, start: number, end: number): void => {
    if (!holdsOffset(start, end)) return;
    scanner.setText(file.text, start, end - start);
    let waiting: Comment[] = [];
    for (let token = scanner.scan(); token !== ts.SyntaxKind.EndOfFileToken; token = scanner.scan()) {
      const [tokenStart, tokenEnd] = [scanner.getTokenStart(), scanner.getTokenEnd()];
      if (token > ts.SyntaxKind.LastTriviaToken) {
        for (const comment of waiting) comment.next = tokenStart;
        waiting = [];
      } else if (token !== ts.SyntaxKind.ShebangTrivia && holdsOffset(tokenStart, tokenEnd)) {
        const comment = { start: tokenStart, end: tokenEnd, holder, next: end };
        waiting.push(comment);
        comments.push(comment);
      }
    }
  };

  walkSyntax(file, (node) => {
    if (!holdsOffset(node.pos, node.end) || ts.isJsxText(node)) return false;
    if (node.kind <= ts.SyntaxKind.LastToken) return scanGap(node, node.pos, node.getStart(file));
    let start = node.pos;
    for (const child of childrenOf(node)) {
      scanGap(node, start, child.pos);
      start = child.end;
    }
    scanGap(node, start, node.end);
  });
  return comments.sort((first, second) => first.start - second.start);
}

function firstAtOrAfter(sorted: number[], value: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
