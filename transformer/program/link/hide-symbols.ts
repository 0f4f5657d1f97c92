// Takes the `export` off each function that is emitted into its clients only.
import type * as IR from "../../ir/nodes";
import { declaredBy, mapOwnLists, walk } from "../../ir/traverse";
import type { Module, Variable } from "../../ir/variables";
import { isClientOnly } from "../../ir/policy";

/** Returns those functions, which stay in the file only if it uses them itself. */
export function hideSymbols(root: IR.Block, module: Module): Variable[] {
  const hidden = [...module.variables.values()].filter((variable) => isClientOnly(variable.policy));
  if (hidden.length === 0) return hidden;
  const isHiddenDefault = (statement: IR.Statement): boolean => {
    if (statement.kind !== "Export") return false;
    return hidden.includes(
      statement.value.kind === "Identifier"
        ? statement.value.variable
        : (module.variables.get(statement.origin) as Variable),
    );
  };
  walk(root, (node) => {
    if (node.kind === "Opaque") node.mentions = node.mentions.filter(({ variable }) => !hidden.includes(variable));
    if (
      (node.kind === "Declare" || node.kind === "FunctionDeclaration") &&
      declaredBy(node).some((variable) => hidden.includes(variable))
    )
      node.isExported = false;
    if (node === root) mapOwnLists(node, (list) => list.filter((statement) => !isHiddenDefault(statement)));
    return node === root || node.kind === "Namespace";
  });
  return hidden;
}
