// Gives a variable to each record literal that is taken apart on the spot, so that scalar replacement finds it.
import { bind, inlined, reference } from "../ir/build";
import type * as IR from "../ir/nodes";
import { isTargetOf, usesAsReference } from "../ir/timing";
import { mapChildren, staticKey } from "../ir/traverse";
import { definitionIn, rewriteStatements, type Pass } from "./pass";
import { canRead, holdsRecordLiteral, outcomesOf, partsOf, shapeOf, type Shape } from "../analysis/records";

export const nameRecords: Pass = ({ root, survey }) => {
  if (!survey.hasLiterals) return false;
  let hasChanged = false;
  const visit = (node: IR.Node, parent: IR.Node): IR.Node => {
    // A parameter's default has no room for a variable.
    mapChildren(node, (child, key) => (child.kind === "Function" || key === "parameters" ? child : visit(child, node)));
    if (
      node.kind !== "Member" ||
      node.isOptional ||
      isTargetOf(parent, node) ||
      usesAsReference(parent, node) ||
      parent.kind === "Chain"
    )
      return node;
    if (!everyShape(node.object, (shape) => canRead(shape, staticKey(node.key)))) return node;
    hasChanged = true;
    const statements: IR.Statement[] = [];
    node.object = reference(bind(statements, "record", node.object));
    return inlined(statements, node);
  };
  visit(root, root);

  const hasSplit = rewriteStatements(root, (statement) => {
    const definition = definitionIn(statement);
    if (!definition || !everyShape(definition.value, (shape) => !!partsOf(definition.target, shape))) return undefined;
    const statements: IR.Statement[] = [];
    definition.value = reference(bind(statements, "record", definition.value));
    return [...statements, statement];
  });
  return hasChanged || hasSplit;
};

function everyShape(node: IR.Expression, test: (shape: Shape) => boolean): boolean {
  if (node.kind === "Identifier" || !holdsRecordLiteral(node)) return false;
  return outcomesOf(node)
    .map(shapeOf)
    .every((shape) => !shape || test(shape));
}
