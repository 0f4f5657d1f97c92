// Decides what a comment stands before.
import type TS from "typescript";
import { isWrapper, ts, unwrap } from "../typescript";
import type { Comment } from "./comments";
import { isAccess, isPlainAssignment, outermost } from "./shapes";

export interface Target {
  kind: "call" | "declaration" | "type";
  nodes: TS.Node[];
}

export function targetOf(comment: Comment, file: TS.SourceFile): Target | undefined {
  if (trailsStatement(comment, file.text)) return undefined;
  const { holder, next } = comment;

  // In `list /* marker */ .first()` the chain goes on from the dot.
  const access = ts.isPropertyAccessExpression(holder) ? holder : holder.parent;
  if (access && ts.isPropertyAccessExpression(access) && access.expression.end <= next) return callTarget(access);

  // The comment may follow modifiers, as in `export /* marker */ function`.
  const declaration = declarationAround(holder, next, file);
  if (declaration) return declarationTarget(declaration);
  if (holder.getStart(file) !== next) return undefined;

  let start = holder;
  while (isWrapper(start) || ts.isAwaitExpression(start)) start = leftmost(start.expression);
  const wrapped = declarationAround(start, start.getStart(file), file);
  if (wrapped) return declarationTarget(wrapped);
  const target = callTarget(start);
  const assigned = assignedValue(target?.nodes[0] ?? start);
  if (assigned) return declarationTarget(assigned);
  return target ?? (ts.isNewExpression(start) ? { kind: "call", nodes: [start] } : undefined);
}

/** The function or class in `target = function () {}`. */
function assignedValue(target: TS.Node): TS.Node | undefined {
  const { parent } = outermost(target);
  const value = isPlainAssignment(parent) && unwrap(parent.left) === target ? unwrap(parent.right) : undefined;
  return value && (ts.isFunctionLike(value) || ts.isClassLike(value)) ? value : undefined;
}

/** `f(); // @inline always` must not reach the next line's call. */
export function trailsStatement(comment: Comment, text: string): boolean {
  let start = comment.start;
  while (text[start - 1] === " " || text[start - 1] === "\t") start--;
  return (text[start - 1] === ";" || text[start - 1] === "}") && /[\r\n]/.test(text.slice(comment.end, comment.next));
}

function leftmost(node: TS.Expression): TS.Expression {
  for (;;) {
    if (ts.isTaggedTemplateExpression(node)) node = node.tag;
    else if (ts.isCallExpression(node) || isAccess(node)) node = node.expression;
    else return node;
  }
}

/** The first call of the chain that starts at `start`; with no call, the property read, which may be a getter. */
function callTarget(start: TS.Node): Target | undefined {
  let access = isAccess(start) ? start : undefined;
  for (let node = start; node.parent; node = node.parent) {
    const { parent } = node;
    if (
      (ts.isCallExpression(parent) && parent.expression === node) ||
      (ts.isTaggedTemplateExpression(parent) && parent.tag === node)
    ) {
      return { kind: "call", nodes: [parent] };
    }
    if (isAccess(parent) && parent.expression === node) access = parent;
    else if (!isWrapper(parent)) break;
  }
  return access && { kind: "call", nodes: [access] };
}

/** The declaration whose head, up to its name, holds the token at `next`. */
function declarationAround(holder: TS.Node, next: number, file: TS.SourceFile): TS.Node | undefined {
  for (let node = holder; node.parent; node = node.parent) {
    if (isDeclaration(node)) {
      const list = ts.isVariableStatement(node) ? node.declarationList.declarations : undefined;
      const name = (node as TS.NamedDeclaration).name;
      const headEnd = list?.pos ?? name?.getStart(file) ?? namelessHeadEnd(node, file);
      return next === node.getStart(file) || (headEnd !== undefined && next <= headEnd) ? node : undefined;
    }
    const isHead = ts.isModifierLike(node) || ts.isVariableDeclarationList(node) || node.getStart(file) === next;
    if (!isHead || ts.isStatement(node)) return undefined;
  }
  return undefined;
}

function namelessHeadEnd(node: TS.Node, file: TS.SourceFile): number | undefined {
  if (ts.isFunctionLike(node)) return node.parameters.pos - 1;
  const isKeyword = (child: TS.Node): boolean => child.kind === ts.SyntaxKind.ClassKeyword;
  return ts.isClassLike(node) ? node.getChildren(file).find(isKeyword)?.getStart(file) : undefined;
}

function isDeclaration(node: TS.Node): boolean {
  return (
    ts.isFunctionLike(node) ||
    ts.isVariableStatement(node) ||
    ts.isVariableDeclaration(node) ||
    ts.isClassLike(node) ||
    ts.isClassStaticBlockDeclaration(node) ||
    ts.isShorthandPropertyAssignment(node) ||
    (ts.isParameter(node) && !!functionOf(node) && !ts.isParameterPropertyDeclaration(node, node.parent)) ||
    ts.isPropertyDeclaration(node) ||
    ts.isPropertyAssignment(node) ||
    ts.isEnumDeclaration(node) ||
    ts.isModuleDeclaration(node) ||
    ts.isImportDeclaration(node) ||
    ts.isImportEqualsDeclaration(node) ||
    ts.isExportAssignment(node) ||
    isType(node)
  );
}

function isType(node: TS.Node): boolean {
  if (ts.isAccessor(node)) return !ts.isClassLike(node.parent) && !ts.isObjectLiteralExpression(node.parent);
  return (
    ts.isTypeAliasDeclaration(node) || ts.isInterfaceDeclaration(node) || ts.isTypeElement(node) || ts.isTypeNode(node)
  );
}

function declarationTarget(node: TS.Node): Target {
  if (isType(node)) return { kind: "type", nodes: [node] };
  const named = (ts.isPropertyAssignment(node) && functionOf(node)) || node;
  const nodes = ts.isVariableStatement(node) ? [...node.declarationList.declarations] : [policyHolder(named)];
  return { kind: "declaration", nodes };
}

/** The node under which a function's policy is stored: its implementation, or the declaration it is the value of. */
export function policyHolder(node: TS.Node): TS.Node {
  if (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) {
    const { parent } = outermost(node);
    const holds = ts.isVariableDeclaration(parent) || ts.isExportAssignment(parent) || ts.isPropertyDeclaration(parent);
    return holds ? parent : node;
  }
  if (
    (ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node) || ts.isConstructorDeclaration(node)) &&
    !node.body
  ) {
    const { statements, members } = node.parent as { statements?: readonly TS.Node[]; members?: readonly TS.Node[] };
    const siblings = statements ?? members ?? [];
    for (const sibling of siblings.slice(siblings.indexOf(node))) {
      const overload = sibling as typeof node;
      if (sibling.kind !== node.kind || overload.name?.getText() !== node.name?.getText()) break;
      if (overload.body) return overload;
    }
  }
  return node;
}

/** The function that a declaration gives a name to. */
export function functionOf(node: TS.Node): TS.SignatureDeclaration | undefined {
  const value = valueOf(node);
  return ts.isFunctionLike(value) ? value : undefined;
}

/** The class that a declaration gives a name to. */
export function classOf(node: TS.Node): TS.ClassLikeDeclaration | undefined {
  const value = valueOf(node);
  return ts.isClassLike(value) ? value : undefined;
}

function valueOf(node: TS.Node): TS.Node {
  const value = ts.isExportAssignment(node) ? node.expression : (node as Partial<TS.VariableDeclaration>).initializer;
  return value ? unwrap(value) : node;
}
