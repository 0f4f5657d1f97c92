// One helper wraps its result to 32 bits with `| 0` or `>>> 0`, and the next wraps its argument. The last wrap decides.
import { BITWISE, TYPE } from "../analysis/types";
import type * as IR from "../ir/nodes";
import { rewriteNodes } from "../ir/traverse";
import type { Pass } from "./pass";

type Wrap = IR.Binary & { operator: "|" | ">>>" };

export const mergeWraps: Pass = (facts, { optimize }) =>
  optimize === "speed" &&
  rewriteNodes(facts.root, (node) => {
    if (!isCopiedWrap(node)) return undefined;
    const outer = isCopiedWrap(node.left) ? Object.assign(node, { left: node.left.left }) : undefined;
    // `(a ^ b) | 0` is `a ^ b` unless they are bigints, and `(a << 13) | 0` always is.
    const inner = node.operator === "|" ? node.left : undefined;
    const isSigned = inner?.kind === "Binary" && BITWISE.has(inner.operator) && inner.operator !== ">>>";
    return isSigned && facts.types.of(inner) === TYPE.number ? inner : outer;
  });

function isCopiedWrap(node: IR.Node): node is Wrap {
  if (node.kind !== "Binary" || node.twin || (node.operator !== "|" && node.operator !== ">>>")) return false;
  return node.right.kind === "Literal" && node.right.value === 0;
}
