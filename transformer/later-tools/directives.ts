// The strings that open a file or a function, and the boundaries that they draw between modules.
import type TS from "typescript";
import { because, type Reason } from "../reasons";
import { ts } from "../typescript";
import { isBoundary } from "./table";

function directiveLiteralsOf(holder: TS.Node): TS.StringLiteral[] {
  const block = ts.isSourceFile(holder) ? holder : (holder as TS.FunctionLikeDeclaration).body;
  const directives: TS.StringLiteral[] = [];
  for (const statement of (block as Partial<TS.Block> | undefined)?.statements ?? []) {
    if (!ts.isExpressionStatement(statement) || !ts.isStringLiteral(statement.expression)) break;
    directives.push(statement.expression);
  }
  return directives;
}

export function directivesOf(holder: TS.Node): string[] {
  return directiveLiteralsOf(holder).map(({ text }) => text);
}

/** What a statement says, if it is one of the directives that open a file or a function. */
export function directiveIn(statement: TS.Node): string | undefined {
  const { parent: list } = statement;
  const holder = ts.isSourceFile(list) ? list : list.parent;
  return directiveLiteralsOf(holder).find(({ parent }) => parent === statement)?.text;
}

/** To the engine, `"use\x20strict"` is no such directive. */
export function declaresStrict(holder: TS.Node): boolean {
  return directiveLiteralsOf(holder).some((each) => each.getText().slice(1, -1) === "use strict");
}

export function boundaryOf(file: TS.SourceFile): string | undefined {
  return directivesOf(file).find(isBoundary);
}

/** To a server component the exports of a "use client" module are references, and not what the module defined. */
export function boundaryBetween(user: TS.SourceFile, home: TS.SourceFile): Reason | undefined {
  const boundary = boundaryOf(home);
  if (boundary === undefined || boundary === boundaryOf(user)) return undefined;
  return because(
    "laterTool",
    `it comes from a module that says ${JSON.stringify(boundary)}, and this one does not`,
    home.statements[0],
    "Move it to a module with no directive, or mark the call /* @inline never */.",
  );
}
