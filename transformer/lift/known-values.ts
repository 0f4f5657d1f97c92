// Declarations other than `const name = value` whose name still holds one known value wherever it is used.
import type TS from "typescript";
import { member, reference } from "../ir/build";
import type * as IR from "../ir/nodes";
import { staticKey } from "../ir/traverse";
import { ts, walkSyntax } from "../typescript";

function isMath(node: IR.Node | undefined): node is IR.Identifier {
  return node?.kind === "Identifier" && node.variable.kind === "global" && node.variable.name === "Math";
}

/** The value in `var cos = Math.cos`. */
export function isMemberOfMath(node: IR.Node): boolean {
  return node.kind === "Member" && isMath(node.object);
}

/** Gives each name in `const { cos, sin } = Math` the value that it would have in a declaration of its own. */
export function noteMembersOfMath(target: IR.Pattern, value: IR.Expression | undefined): void {
  if (target.kind !== "ObjectPattern" || !isMath(value)) return;
  for (const property of target.properties) {
    const key = property.kind === "PatternProperty" ? staticKey(property.key) : undefined;
    if (key !== undefined && property.target.kind === "Identifier")
      property.target.variable.initializer = member(reference(value.variable), key);
  }
}

/**
 * Whether a `var` in an inner block of a function is only ever called, later in that block. Any other use may find it
 * undefined, as in `if (c) { var f = () => 1; } f();`, or holding the function of another turn of a loop.
 */
export function isOnlyCalledInItsBlock(declaration: TS.VariableDeclaration): boolean {
  const { name, end } = declaration;
  const block = declaration.parent.parent.parent;
  const endsSearch = (node: TS.Node): boolean =>
    ts.isFunctionLike(node) || ts.isClassLike(node) || ts.isIterationStatement(node, false);
  const owner = ts.findAncestor(block, endsSearch);
  if (!ts.isIdentifier(name) || !ts.isBlock(block) || !ts.isFunctionLike(owner)) return false;

  const isLaterCall = (use: TS.Node): boolean =>
    ts.isCallExpression(use.parent) &&
    use.parent.expression === use &&
    use.pos >= end &&
    use.end <= block.end &&
    ts.findAncestor(use, (node) => ts.isFunctionLike(node) || ts.isClassLike(node)) === owner;
  let isSo = true;
  walkSyntax(owner, (node) => {
    if (ts.isIdentifier(node) && node.text === name.text && node !== name) isSo &&= isLaterCall(node);
    return isSo;
  });
  return isSo;
}
