// How much one file gained, in two numbers that cost one walk of its finished code.
import type TS from "typescript";
import { walk } from "../ir/traverse";
import { ts, walkSyntax } from "../typescript";
import type { FinishedFile } from "./finished";

export interface Gains {
  calls: number;
  /** Literals and `new` expressions. One that came through two calls or more counts once, however often it was pasted. */
  objects: number;
}

/** `copied` has the declarations that the file holds copies of, at any depth. */
export function gainsIn({ decisions, functions, optimised }: FinishedFile, copied: Iterable<TS.Node>): Gains {
  const inlined = [...decisions.values()].filter(({ isInlined }) => isInlined);
  const removed = new Map<TS.Node | undefined, number>();
  const add = (creation: TS.Node | undefined, count: number): void =>
    void removed.set(creation, (removed.get(creation) ?? 0) + count);

  const called = inlined.flatMap(({ declaration }) => declaration ?? []);
  const direct = new Set(called);
  const pasted = [...called, ...[...copied].filter((declaration) => !direct.has(declaration))];
  for (const holder of [...functions.keys(), ...pasted])
    for (const creation of creationsWrittenIn(holder)) add(creation, 1);
  if (optimised)
    walk(optimised.root, ({ kind, origin }) => {
      if (kind === "Object" || kind === "Array" || kind === "New") add(origin, -1);
    });

  // A pass may have built an object again, with no syntax to tell which.
  const rebuilt = removed.get(undefined) ?? 0;
  const objects = [...removed.values()].reduce((sum, count) => sum + Math.max(count, 0), rebuilt);
  return { calls: inlined.length, objects: Math.max(objects, 0) };
}

/** Less those in the closures that it makes, and what it only throws or assigns to, as in `[a, b] = pair`. */
function creationsWrittenIn(declaration: TS.Node): TS.Node[] {
  const creations: TS.Node[] = [];
  const visit = (node: TS.Node): boolean => {
    const isLiteral = ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node);
    if (isLiteral && isAssignedTo(node)) return false;
    if (isLiteral || ts.isNewExpression(node)) creations.push(node);
    return !ts.isFunctionLike(node) && !ts.isClassLike(node) && !ts.isThrowStatement(node) && !ts.isDecorator(node);
  };
  walkSyntax(declaration, (node) => {
    const { body } = node as TS.FunctionLikeDeclaration;
    if (ts.isFunctionLike(node) && body) walkSyntax(body, visit);
    return !ts.isFunctionLike(node) && !ts.isClassLike(node);
  });
  return creations;
}

function isAssignedTo(node: TS.Node): boolean {
  const { parent } = node;
  if (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) return parent.initializer === node;
  return (
    ts.isBinaryExpression(parent) && parent.left === node && parent.operatorToken.kind === ts.SyntaxKind.EqualsToken
  );
}
