// One helper wraps its result to 32 bits with `| 0` or `>>> 0`, and the next wraps its argument. The last wrap decides.
import type { Facts } from "../analysis/facts";
import type { Usage } from "../analysis/usage";
import type * as IR from "../ir/nodes";
import { mapChildren } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { cached } from "../memo";
import { definitionIn, type Pass } from "./pass";

type Wrap = IR.Binary & { operator: "|" | ">>>" };

export const mergeWraps: Pass = (facts, { optimize }) => {
  if (optimize !== "speed") return false;
  const needless = moveWrapsToWrites(facts);
  let hasChanged = needless.size > 0;
  const visit = (node: IR.Node): IR.Node => {
    mapChildren(node, visit);
    if (!isCopiedWrap(node)) return node;
    if (isCopiedWrap(node.left)) [node.left, hasChanged] = [node.left.left, true];
    return needless.has(node) ? node.left : node;
  };
  visit(facts.root);
  return hasChanged;
};

/** Stores each local that is only read through one kind of wrap in that form, and gives the wraps that can then go. */
function moveWrapsToWrites(facts: Facts): Set<IR.Node> {
  const needless = new Set<IR.Node>();
  for (const [variable, writes] of wrappedStores(facts)) {
    const usage = facts.local(variable);
    // Every value counts: the `undefined` of `let x;`, and what `x++` or `log((x = a | 0))` stores.
    if (!usage || writes.length !== usage.writes.length + 1 || isCarried(usage)) continue;
    // In `const b = a >>> 0; use(b | 0)`, b's wrap may have gone already, as a read of a.
    if (writes.some((write) => needless.has(write))) continue;
    const reads = usage.reads.map(({ parent }) => parent);
    if (!reads.every(isCopiedWrap) || new Set(reads.map(({ operator }) => operator)).size !== 1) continue;
    for (const write of writes) write.operator = reads[0].operator;
    for (const read of reads) needless.add(read);
  }
  return needless;
}

/** The wraps that whole statements store in each variable. */
function wrappedStores(facts: Facts): Map<Variable, Wrap[]> {
  const stores = new Map<Variable, Wrap[]>();
  facts.mapLists((list) => {
    for (const statement of list) {
      const { target, value } = definitionIn(statement) ?? {};
      if (target?.kind === "Identifier" && value && isCopiedWrap(value))
        cached(stores, target.variable, () => []).push(value);
    }
    return list;
  });
  return stores;
}

/** A value that lives from one turn of a loop to the next, or in a closure, is cheapest as the author stored it. */
function isCarried({ writes, declaredAt, isCaptured }: Usage): boolean {
  return isCaptured || writes.some(({ loop }) => loop && loop.start > declaredAt);
}

function isCopiedWrap(node: IR.Node): node is Wrap {
  if (node.kind !== "Binary" || node.twin || (node.operator !== "|" && node.operator !== ">>>")) return false;
  return node.right.kind === "Literal" && node.right.value === 0;
}
