// What stands at a position of a source file.
import type TS from "typescript";
import type { Compiler } from "../../compiler";

/** Outermost first. */
function nodesAround(ts: Compiler, file: TS.SourceFile, position: number): TS.Node[] {
  const nodes: TS.Node[] = [file];
  for (const node of nodes) {
    const inner = ts.forEachChild(node, (child) => (position < child.end ? child : undefined));
    if (inner && inner.getStart(file) <= position) nodes.push(inner);
  }
  return nodes;
}

/** Whether a function or a class starts there: the position is no further in than its first statement or member. */
export function isInHead(ts: Compiler, file: TS.SourceFile, position: number): boolean {
  return nodesAround(ts, file, position).some((node) => {
    const body = ts.isFunctionLike(node) ? (node as TS.FunctionLikeDeclaration).body : undefined;
    const first = ts.isClassLike(node) ? node.members[0] : body && ts.isBlock(body) ? body.statements[0] : body;
    return (!!body || ts.isClassLike(node)) && position <= (first?.getStart(file) ?? node.end);
  });
}

/** From 0. */
export function lineOfStatementAt(ts: Compiler, file: TS.SourceFile, position: number): number {
  const statement = nodesAround(ts, file, position).findLast((node) => ts.isStatement(node) && !ts.isBlock(node));
  return file.getLineAndCharacterOfPosition(statement?.getStart(file) ?? position).line;
}

export function hasLoopAtTopLevel(ts: Compiler, file: TS.SourceFile): boolean {
  const hasLoop = (node: TS.Node): boolean =>
    ts.isIterationStatement(node, false) || (ts.isStatement(node) && !!ts.forEachChild(node, hasLoop));
  return file.statements.some((statement) => !ts.isFunctionDeclaration(statement) && hasLoop(statement));
}
