// The expressions from which the checker infers a declaration's type, or narrows a variable's.
import type TS from "typescript";
import { isAccess, isPlainAssignment, keyOf } from "../../markers/shapes";
import { cached } from "../../memo";
import { isAssignment, ts, unwrap, walkSyntax } from "../../typescript";

/** A place that gives a name a value, or compares it or one of its properties with one. */
export interface Meeting {
  name: TS.Identifier;
  /** Absent for what a pattern or a loop assigns. */
  value: TS.Expression | undefined;
  isWrite: boolean;
}

/** None if the type is written out. What is assigned to a variable later is among its meetings. */
export function sourcesOfType(declaration: TS.Node): TS.Node[] {
  const { type, initializer, body } = declaration as { type?: TS.Node; initializer?: TS.Node; body?: TS.Node };
  const { parent } = declaration;
  if (type || !parent || ts.isPropertyAssignment(declaration)) return [];
  if (body && ts.isFunctionLike(declaration)) return ts.isBlock(body) ? resultsIn(body) : [body];
  if (ts.isExportAssignment(declaration)) return [declaration.expression];
  if (ts.isVariableDeclaration(declaration) && ts.isForOfStatement(parent.parent)) return [parent.parent.expression];
  if (ts.isPropertyDeclaration(declaration) && !initializer) return storesTo(declaration);
  return [...(initializer ? [initializer] : []), ...(ts.isParameter(declaration) ? contextOf(parent) : [])];
}

function resultsIn(body: TS.Block): TS.Node[] {
  const results: TS.Node[] = [];
  walkSyntax(body, (node) => {
    if ((ts.isReturnStatement(node) || ts.isYieldExpression(node)) && node.expression) results.push(node.expression);
    return !ts.isFunctionLike(node);
  });
  return results;
}

/** A field with no type has that of what its constructor stores in it. */
function storesTo({ name, parent }: TS.PropertyDeclaration): TS.Node[] {
  const stored: TS.Node[] = [];
  for (const member of parent.members.filter(ts.isConstructorDeclaration))
    walkSyntax(member, (node) => {
      if (isPlainAssignment(node) && keyOf(node.left) === (name as TS.Identifier).text) stored.push(node.right);
    });
  return stored;
}

/** In `apply(this.shape, (shape) => ...)` the rest of the call gives the callback's parameters their types. */
function contextOf(callback: TS.Node): TS.Node[] {
  let user = callback.parent;
  const isCall = (node: TS.Node): node is TS.CallExpression => ts.isCallExpression(node) || ts.isNewExpression(node);
  while (!isCall(user) && (ts.isExpression(user) || ts.isPropertyAssignment(user))) user = user.parent;
  return isCall(user) ? [user.expression, ...(user.arguments ?? [])].filter((part) => part !== callback) : [];
}

/** The function, namespace or file whose code runs in order with `node`. */
export function ownerOf(node: TS.Node): TS.Node {
  const isOwner = (outer: TS.Node): boolean =>
    ts.isFunctionLike(outer) || ts.isClassElement(outer) || ts.isModuleBlock(outer);
  return ts.findAncestor(node.parent, isOwner) ?? node.getSourceFile();
}

const meetings = new WeakMap<TS.Node, Map<string, Meeting[]>>();

/** Those in the code of the variable's owner, closures included. */
export function meetingsOf(variable: TS.Symbol, declaration: TS.Node, checker: TS.TypeChecker): Meeting[] {
  const owner = ownerOf(declaration);
  const named = cached(meetings, owner, () => meetingsIn(owner)).get(variable.name) ?? [];
  return named.filter(({ name }) => variableAt(name, checker)?.valueDeclaration === declaration);
}

export function variableAt(name: TS.Node, checker: TS.TypeChecker): TS.Symbol | undefined {
  return ts.isShorthandPropertyAssignment(name.parent) && name.parent.name === name
    ? checker.getShorthandAssignmentValueSymbol(name.parent)
    : checker.getSymbolAtLocation(name);
}

function meetingsIn(owner: TS.Node): Map<string, Meeting[]> {
  const found = new Map<string, Meeting[]>();
  const note = (name: TS.Node, value: TS.Expression | undefined, isWrite: boolean): void =>
    void (ts.isIdentifier(name) && cached(found, name.text, () => []).push({ name, value, isWrite }));
  const noteWrite = (target: TS.Node, value?: TS.Expression): void =>
    walkSyntax(target, (part) => (note(part, part === target ? value : undefined, true), !isAccess(part)));
  const noteTest = (tested: TS.Expression, value: TS.Expression): void => {
    const root = unwrap(tested);
    if (isAccess(root)) noteTest(root.expression, value);
    else note(root, value, false);
  };
  walkSyntax(owner, (node) => {
    if (ts.isCaseClause(node)) noteTest(node.parent.parent.expression, node.expression);
    else if (ts.isForOfStatement(node) || ts.isForInStatement(node)) {
      if (ts.isExpression(node.initializer)) noteWrite(node.initializer);
    } else if (ts.isBinaryExpression(node)) {
      if (isAssignment(node)) noteWrite(unwrap(node.left), node.right);
      else if (/^([=!]==?|instanceof)$/.test(ts.tokenToString(node.operatorToken.kind) ?? "")) {
        noteTest(node.left, node.right);
        noteTest(node.right, node.left);
      }
    }
  });
  return found;
}
