// Ends the special treatment of `readnone` calls, so that the other passes can reach into them.
import type * as IR from "../ir/nodes";
import { mapChildren } from "../ir/traverse";
import type { Pass } from "./pass";

export const unwrapPureCalls: Pass = ({ root }) => {
  let hasChanged = false;
  const visit = (node: IR.Node): IR.Node => {
    mapChildren(node, (child) => (child.kind === "Function" ? child : visit(child)));
    hasChanged ||= node.kind === "Pure";
    return node.kind === "Pure" ? node.value : node;
  };
  visit(root);
  return hasChanged;
};
