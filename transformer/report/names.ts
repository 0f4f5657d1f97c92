// What remarks call a function or a callee.
import type TS from "typescript";
import { isPlainAssignment, keyOf, outermost } from "../markers/shapes";
import { ts, unwrap } from "../typescript";
import { unminified } from "./minified-names";

/** Such as `step`, `Vec.add` or `new Vec`. */
export function nameOfFunction(node: TS.Node): string {
  const name = ts.getNameOfDeclaration(node as TS.Declaration) ?? nameOfHolder(node);
  const { parent } = ts.isPropertyDeclaration(node.parent) ? node.parent : node;
  const className = ts.isClassLike(parent) ? ts.getNameOfDeclaration(parent) : undefined;
  const owner = className && unminified(className.getText(), className);
  if (ts.isConstructorDeclaration(node)) return `new ${owner ?? "(anonymous)"}`;
  return [owner, name ? unminified(name.getText(), name) : "(anonymous)"].filter((part) => part).join(".");
}

function nameOfHolder(node: TS.Node): TS.Node | undefined {
  const { parent } = outermost(node);
  return isPlainAssignment(parent) ? parent.left : ts.isPropertyDeclaration(parent) ? parent.name : undefined;
}

/** The function or the class field whose code holds the node. */
export function functionAround({ parent }: TS.Node): TS.Node | undefined {
  return ts.findAncestor(parent, (node) => ts.isFunctionLike(node) || ts.isPropertyDeclaration(node));
}

export type CallSyntax = TS.CallExpression | TS.NewExpression | TS.TaggedTemplateExpression;

export function isCallSyntax(node: TS.Node): node is CallSyntax {
  return ts.isCallExpression(node) || ts.isNewExpression(node) || ts.isTaggedTemplateExpression(node);
}

export function calledIn(call: CallSyntax): TS.Expression {
  return unwrap(ts.isTaggedTemplateExpression(call) ? call.tag : call.expression);
}

/** The callee as the call spells it: its last name. */
export function nameOfCallee(call: CallSyntax): string {
  const called = calledIn(call);
  if (called.kind === ts.SyntaxKind.SuperKeyword) return "super";
  return unminified(ts.isIdentifier(called) ? called.text : (keyOf(called) ?? "(expression)"), called);
}
