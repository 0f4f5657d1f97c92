import type TS from "typescript";
import type * as IR from "../ir/nodes";
import { append, childrenByKey, find } from "../ir/traverse";
import { isErased, ts } from "../typescript";
import { lowerControl } from "./control";
import { nameGivenBy } from "./expressions";
import { lowerLabel } from "./foreign";
import { lowerFunctionDeclaration } from "./functions";
import type { Lowerer } from "./lowerer";
import { lowerBindingName } from "./patterns";
import { lowerClassDeclaration } from "./verbatim";

export function lowerBlock(lowerer: Lowerer, list: IR.Statement[]): TS.Block {
  return ts.factory.createBlock(lowerStatements(lowerer, list), true);
}

export function lowerStatements(lowerer: Lowerer, list: IR.Statement[]): TS.Statement[] {
  const emitted: TS.Statement[] = [];
  for (let start = 0; start < list.length;) {
    const { anchor } = list[start];
    let end = start + 1;
    while (anchor && list[end]?.anchor === anchor) end++;
    const statements = lowerRun(lowerer, list.slice(start, end));
    if (anchor) lendComments(anchor, statements);
    if (anchor) for (const statement of statements) lowerer.options.onStatement?.(anchor, statement);
    append(emitted, statements);
    start = end;
  }
  return emitted;
}

/** The comments before a statement go before all that came out of it. */
function lendComments(anchor: TS.Node, statements: TS.Statement[]): void {
  const [first, last] = [statements[0], statements[statements.length - 1]];
  if (!first || statements.some(({ pos }) => pos === anchor.pos)) return;
  if (first.pos < 0) ts.setCommentRange(first, { pos: anchor.pos, end: first === last ? anchor.end : -1 });
  if (last.pos < 0 && last !== first) ts.setCommentRange(last, { pos: -1, end: anchor.end });
}

/** Lowers the statements that came out of one. Declarators that were written together stay together. */
function lowerRun(lowerer: Lowerer, run: IR.Statement[]): TS.Statement[] {
  const emitted: TS.Statement[] = [];
  for (let index = 0; index < run.length; index++) {
    const node = run[index];
    if (node.kind !== "Declare") {
      const statement = lowerStatement(lowerer, node);
      if (statement) emitted.push(statement);
      continue;
    }
    const declarators = [node];
    for (
      let next = run[index + 1];
      node.twin &&
      next?.kind === "Declare" &&
      next.twin &&
      next.keyword === node.keyword &&
      next.isExported === node.isExported;
      next = run[++index + 1]
    )
      declarators.push(next);
    emitted.push(lowerVariableStatement(lowerer, declarators));
  }
  return emitted;
}

function lowerVariableStatement(lowerer: Lowerer, declarators: IR.Declare[]): TS.Statement {
  const [{ origin, isExported, twin }] = declarators;
  const list = twin && origin && ts.isVariableDeclarationList(origin.parent) ? origin.parent : undefined;
  const isWhole = list?.declarations.length === declarators.length && ts.isVariableStatement(list.parent);
  if (isWhole && declarators.every((declarator) => lowerer.intact.has(declarator))) return list.parent as TS.Statement;
  const modifiers = isExported ? [ts.factory.createModifier(ts.SyntaxKind.ExportKeyword)] : undefined;
  const statement = ts.factory.createVariableStatement(modifiers, lowerDeclarators(lowerer, declarators));
  return lowerer.mapped(statement, { origin: isWhole ? list.parent : (origin ?? declarators[0].anchor) });
}

export function flagsOf(keyword: IR.Keyword): TS.NodeFlags {
  const { Const, Let, None, Using, AwaitUsing } = ts.NodeFlags;
  return { const: Const, let: Let, var: None, using: Using, "await using": AwaitUsing }[keyword];
}

export function lowerDeclarators(
  lowerer: Lowerer,
  declarators: IR.Declare[],
  isInLoopHeader = false,
): TS.VariableDeclarationList {
  const declarations = declarators.map((node) => {
    const { target, value } = node;
    const initializer = value && lowerer.expression(value, nameGivenBy(lowerer, target));
    const guarded = isInLoopHeader && initializer ? guardIn(value, initializer) : initializer;
    return lowerer.replacing(
      ts.factory.createVariableDeclaration(lowerBindingName(lowerer, target), undefined, undefined, guarded),
      node,
    );
  });
  return ts.factory.createVariableDeclarationList(declarations, flagsOf(declarators[0].keyword));
}

/** `for (let has = key in table; ; )` would be read as a for-in loop. */
export function guardIn(node: IR.Expression, lowered: TS.Expression): TS.Expression {
  return find(node, (inner) => inner.kind === "Binary" && inner.operator === "in", true)
    ? ts.factory.createParenthesizedExpression(lowered)
    : lowered;
}

function lowerStatement(lowerer: Lowerer, node: Exclude<IR.Statement, IR.Declare>): TS.Statement | undefined {
  if (node.kind === "Opaque") return node.twin ? node.origin : copyOpaque(node.origin);
  if (lowerer.intact.has(node) && node.origin && !isBareString(node)) return node.origin as TS.Statement;
  const statement = build(lowerer, node);
  return statement.pos >= 0
    ? statement
    : lowerer.mapped(lowerer.replacing(statement, node), { origin: node.origin ?? node.anchor });
}

/** At the start of a function it would be a directive: `function f() { ; "use strict"; }` is sloppy. */
function isBareString(node: IR.Statement): boolean {
  return node.kind === "Expression" && node.value.kind === "Literal" && typeof node.value.value === "string";
}

function copyOpaque(origin: TS.Statement): TS.Statement | undefined {
  if (ts.isDebuggerStatement(origin)) return ts.factory.createDebuggerStatement();
  const isDirective = !isErased(origin) && ts.isExpressionStatement(origin) && ts.isStringLiteral(origin.expression);
  // A directive with an escape in it means nothing, and would be copied without the escape.
  return isDirective && !origin.expression.getText().includes("\\")
    ? ts.factory.createExpressionStatement(ts.factory.createStringLiteral(origin.expression.text))
    : undefined;
}

function build(lowerer: Lowerer, node: Exclude<IR.Statement, IR.Declare | IR.Opaque>): TS.Statement {
  const { factory } = ts;
  switch (node.kind) {
    case "Expression": {
      if (node.value.kind === "Verbatim" && node.value.form === "label") return lowerLabel(lowerer, node.value);
      const lowered = lowerer.expression(node.value);
      const value =
        ts.isParenthesizedExpression(lowered) && node.value.kind === "Assign" ? lowered.expression : lowered;
      return factory.createExpressionStatement(
        startsWithClass(node.value) || isBareString(node) ? factory.createParenthesizedExpression(value) : value,
      );
    }
    case "Return":
      return factory.createReturnStatement(node.value && lowerer.expression(node.value));
    case "Throw":
      return factory.createThrowStatement(lowerer.expression(node.value));
    case "FunctionDeclaration":
      return lowerFunctionDeclaration(lowerer, node);
    case "ClassDeclaration":
      return lowerClassDeclaration(lowerer, node);
    case "Export":
      return factory.updateExportAssignment(
        node.origin,
        node.origin.modifiers,
        lowerer.expression(node.value, node.origin.isExportEquals ? "" : "default"),
      );
    case "Namespace": {
      const { modifiers, name, body } = node.origin;
      const statements = lowerStatements(lowerer, node.body);
      const inner =
        body && ts.isModuleBlock(body)
          ? factory.updateModuleBlock(body, statements)
          : (statements[0] as TS.NamespaceDeclaration);
      return factory.updateModuleDeclaration(node.origin, modifiers, name, inner);
    }
    case "Result":
      throw new Error("An expansion's result was left as a statement.");
    default:
      return lowerControl(lowerer, node);
  }
}

/** At the start of a statement `class` begins a declaration. The factory guards against `{` and `function` only. */
function startsWithClass(node: IR.Node): boolean {
  if (node.kind === "Verbatim") return node.form === "class";
  const { left, test, object, callee, expression, tag, target } = childrenByKey(node) as Record<
    string,
    IR.Node | undefined
  >;
  const first = node.kind === "New" ? undefined : (left ?? test ?? object ?? callee ?? expression ?? tag ?? target);
  return !!first && startsWithClass(first);
}
