// One helper wraps its result to 32 bits with `| 0` or `>>> 0`, and the next wraps its argument. The last wrap decides.
import { BITWISE, TYPE } from "../analysis/types";
import type * as IR from "../ir/nodes";
import { mapChildren } from "../ir/traverse";
import type { Pass } from "./pass";

type Wrap = IR.Binary & { operator: "|" | ">>>" };

export const mergeWraps: Pass = (facts, { optimize }) => {
  if (optimize !== "speed") return false;
  let hasChanged = false;
  const visit = (node: IR.Node): IR.Node => {
    mapChildren(node, visit);
    if (isCopiedWrap(node) && isCopiedWrap(node.left)) [node.left, hasChanged] = [node.left.left, true];
    // `(a ^ b) | 0` is `a ^ b` unless they are bigints, and `(a << 13) | 0` always is.
    const inner = isCopiedWrap(node) && node.operator === "|" ? node.left : undefined;
    const isSigned = inner?.kind === "Binary" && BITWISE.has(inner.operator) && inner.operator !== ">>>";
    if (!isSigned || facts.types.of(inner) !== TYPE.number) return node;
    hasChanged = true;
    return inner;
  };
  visit(facts.root);
  return hasChanged;
};

function isCopiedWrap(node: IR.Node): node is Wrap {
  if (node.kind !== "Binary" || node.twin || (node.operator !== "|" && node.operator !== ">>>")) return false;
  return node.right.kind === "Literal" && node.right.value === 0;
}
