// Where each way out of a labelled block decides the `if` after it, the arms move to those places.
//
//   search: {                                                for (...) if (hit) return;
//     for (...) if (hit) { found = true; break search; }     add(item);
//     found = false;
//   }
//   if (found) return; else add(item);
import { definitionIn } from "../analysis/definitions";
import type { Facts } from "../analysis/facts";
import { freshCopy } from "../ir/copy";
import type * as IR from "../ir/nodes";
import { append, exits, find, forEachChild, mapOwnLists, sizeOf, variablesDeclaredIn, walk } from "../ir/traverse";
import type { Pass } from "./pass";
import { isCopyable, MOST_GROWTH, outcomeOf } from "./thread-branches";
import { unnest } from "./tidy-control";
import { asksToUnroll } from "./unroll-loops";

interface Exit {
  list: IR.Statement[];
  /** The `break`'s place in the list, or its length where the block just ends. */
  at: number;
  /** An arm put here would run before an iterator is closed, or under a `catch`, or be copied for each turn. */
  isEnclosed: boolean;
}

export const threadExits: Pass = (facts, { optimize }) => {
  let hasChanged = false;
  facts.mapLists((list) => {
    const kept = list.filter((statement, index) => {
      const block = index > 0 && list[index - 1];
      if (statement.kind !== "If" || !block || block.kind !== "Block" || !block.label || block.twin) return true;
      return !thread(block, statement, facts, MOST_GROWTH[optimize]);
    });
    hasChanged ||= kept.length < list.length;
    return kept.length < list.length ? kept : list;
  });
  return hasChanged;
};

function thread(block: IR.Block, second: IR.If, facts: Facts, mostGrowth: number): boolean {
  // A `using` in the block ends before the `if` runs, and a name that must keep its spelling could hide an arm's.
  if (facts.survey.hasDisposal || [...variablesDeclaredIn(block)].some(({ isPinned, isFixed }) => isPinned || isFixed))
    return false;
  // Their jumps are not listed.
  if (find(second, ({ kind }) => kind === "Opaque" || kind === "Verbatim")) return false;
  const ways = exitsOf(block);
  const arms: IR.Statement[][] = [];
  for (const { list, at, isEnclosed } of ways) {
    const outcome = at > 0 ? outcomeAfter(list[at - 1], second.test, facts) : undefined;
    const arm = outcome ? second.then : second.otherwise;
    // A `finally` on the way out may also assign to the flag.
    if (outcome === undefined || (isEnclosed && (arm.length > 0 || facts.survey.hasTry))) return false;
    arms.push(arm);
  }
  const isAwkward = (arm: IR.Statement[]): boolean =>
    arms.filter((other) => other === arm).length !== 1 && !arm.every(isCopyable);
  const growth = arms.flat().reduce((size, part) => size + sizeOf(part), 0) - sizeOf(second);
  if (growth > mostGrowth || isAwkward(second.then) || isAwkward(second.otherwise)) return false;

  // A `return` that became an assignment no longer leads straight to the use of its value.
  walk(block, (node) => void (node.kind === "Identifier" && (node.variable.isResult = false)));
  // The author's `continue;` needs a label inside the block's own loop.
  walk(second, (node) => void (node.kind === "Jump" && (node.twin = undefined)));
  const copies = arms.map((arm, index) =>
    arms.indexOf(arm) === index ? arm : freshCopy<IR.Block>({ kind: "Block", body: arm }).body,
  );
  for (const [index, { list, at }] of [...ways.entries()].reverse()) {
    const rest = list.splice(at);
    append(list, unnest(copies[index]));
    append(list, rest);
  }
  return true;
}

/** Within one list they are in order. */
function exitsOf(block: IR.Block): Exit[] {
  const ways: Exit[] = [];
  const visit = (node: IR.Node, isEnclosed: boolean): void => {
    if (node.kind === "Function") return;
    isEnclosed ||= !["Block", "If", "Loop", "Switch", "Case"].includes(node.kind) || asksToUnroll(node);
    mapOwnLists(node, (list) => {
      list.forEach(
        (inner, at) => inner.kind === "Jump" && inner.label === block.label && ways.push({ list, at, isEnclosed }),
      );
      return list;
    });
    forEachChild(node, (child) => visit(child, isEnclosed));
  };
  visit(block, false);
  if (!exits(block.body)) ways.push({ list: block.body, at: block.body.length, isEnclosed: false });
  return ways;
}

function outcomeAfter(statement: IR.Statement, test: IR.Expression, facts: Facts): boolean | undefined {
  const { target, value } = definitionIn(statement) ?? {};
  if (target?.kind !== "Identifier" || value?.kind !== "Literal") return undefined;
  const isOwn = facts.local(target.variable)?.isCaptured === false;
  return isOwn ? outcomeOf(test, new Map([[target.variable, value]])) : undefined;
}
