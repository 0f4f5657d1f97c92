// Finds the loop that a comment stands before.
import type TS from "typescript";
import { ts } from "../typescript";
import type { Comment } from "./comments";
import { trailsStatement } from "./targets";

export function loopAfter(comment: Comment, file: TS.SourceFile): TS.IterationStatement | undefined {
  if (trailsStatement(comment, file.text)) return undefined;
  const startsHere = (node: TS.Node): boolean => node.getStart(file) === comment.next;
  let node = ts.findAncestor(comment.holder, (outer) => (startsHere(outer) ? ts.isStatement(outer) : "quit"));
  while (node && ts.isLabeledStatement(node)) node = node.statement;
  return node && ts.isIterationStatement(node, false) ? node : undefined;
}
