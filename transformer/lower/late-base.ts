// Writes a class with no `extends`, and a static block that ties it to its base before any of its own code runs.
import type TS from "typescript";
import { literal } from "../ir/build";
import type * as IR from "../ir/nodes";
import { baseClassOf, ts } from "../typescript";
import { lowerPropertyName } from "./literals";
import type { Lowerer } from "./lowerer";

export function tiedLate(
  lowerer: Lowerer,
  node: TS.ClassLikeDeclaration,
  inherited: Map<string, IR.Expression | undefined>,
): TS.ClassLikeDeclaration {
  const { factory } = ts;
  const base = baseClassOf(node) as TS.Expression;
  const prototypeOf = (owner: TS.Expression): TS.Expression =>
    factory.createPropertyAccessExpression(owner, "prototype");
  const tie = (object: TS.Expression, prototype: TS.Expression): TS.Statement => {
    const callee = factory.createPropertyAccessExpression(factory.createIdentifier("Object"), "setPrototypeOf");
    return factory.createExpressionStatement(factory.createCallExpression(callee, undefined, [object, prototype]));
  };
  const ties = [tie(factory.createThis(), base), tie(prototypeOf(factory.createThis()), prototypeOf(base))];
  const block = factory.createClassStaticBlockDeclaration(factory.createBlock(ties, true));
  const fields = [...inherited].map(([key, value]) => {
    const name = lowerPropertyName(lowerer, literal(key));
    return factory.createPropertyDeclaration(undefined, name, undefined, undefined, value && lowerer.expression(value));
  });
  const members = [block, ...fields, ...node.members.map(withoutOverride)];
  const clauses = node.heritageClauses?.filter(({ token }) => token !== ts.SyntaxKind.ExtendsKeyword);
  const { modifiers, name, typeParameters } = node;
  // It is no update of the old node: it has as many parts, and they would be paired.
  const made = ts.isClassDeclaration(node)
    ? factory.createClassDeclaration(modifiers, name, typeParameters, clauses, members)
    : factory.createClassExpression(modifiers, name, typeParameters, clauses, members);
  return ts.setOriginalNode(ts.setSourceMapRange(ts.setCommentRange(made, node), node), node);
}

/** Some parsers reject the word in a class with no base. */
function withoutOverride(member: TS.ClassElement): TS.ClassElement {
  const isOverride = ({ kind }: TS.Node): boolean => kind === ts.SyntaxKind.OverrideKeyword;
  const visit = (child: TS.Node): TS.Node | undefined => {
    if (isOverride(child)) return undefined;
    return ts.isParameter(child) ? ts.visitEachChild(child, visit, undefined) : child;
  };
  return ts.visitEachChild(member, visit, undefined);
}
