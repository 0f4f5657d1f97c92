// What a piece of code may change, as the code after it sees that, or the next turn of a loop.
import type * as IR from "../ir/nodes";
import { find, forEachChild } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { ANYTHING, ownEffectsOf, type Effects } from "./effects";
import type { Facts } from "./facts";

export interface Changes {
  /** It may change any field, and any variable that other code can reach. */
  runsAnyCode: boolean;
  /** The variables and fields that it assigns to. */
  writes: ReadonlySet<Variable | string>;
}

/** Whether an expression with these effects may have another value afterwards. */
export function isChangedBy({ reads, readsShared }: Effects, { runsAnyCode, writes }: Changes): boolean {
  if (runsAnyCode && readsShared) return true;
  const [few, many] = writes.size < reads.size ? [writes, reads] : [reads, writes];
  if (few.size > 0) for (const place of few) if (many.has(place)) return true;
  return false;
}

const NO_CHANGES: Changes = { runsAnyCode: false, writes: new Set() };

/** Most nodes, which need not be asked. */
function isQuiet(node: IR.Node): boolean {
  if (node.kind === "Identifier") return !node.isEarly && node.variable.kind !== "global";
  return node.kind === "Expression" || node.kind === "If" || node.kind === "Logical" || node.kind === "Conditional";
}

/** Of `node`'s own operation, once its operands are ready. */
export function ownChangesOf(node: IR.Node, facts: Facts): Changes {
  if (isQuiet(node)) return NO_CHANGES;
  const { level, writes } = ownEffectsOf(node, facts);
  const onlyLeaves = node.kind === "Jump" || node.kind === "Return" || node.kind === "Throw";
  return { runsAnyCode: level === ANYTHING && !onlyLeaves, writes };
}

/**
 * A branch that ends in `return` or `throw` does not count, and for the next turn nor does one that leaves the loop.
 * Only a pure call outlasts unknown code, so in a function without one the search ends there.
 */
export function changesIn(root: IR.Node, facts: Facts, seenBy: "later code" | "next turn"): Changes {
  const changes = { runsAnyCode: false, writes: new Set<Variable | string>() };
  const labels = new Set<IR.Label>();
  const goesElsewhere = (node: IR.Node | undefined): boolean => {
    if (node?.kind !== "Jump") return node?.kind === "Return" || node?.kind === "Throw";
    if (seenBy === "later code") return false;
    return node.label === (root as IR.Loop).label ? node.keyword === "break" : !labels.has(node.label);
  };
  // `try { p.x = 1; throw error; } catch {}` comes back, and so may `p.x = 1; if (again) continue; return;`.
  const neverComesBack = (list: IR.Statement[]): boolean =>
    !facts.mayCatch &&
    goesElsewhere(list.at(-1)) &&
    !list.some((statement) => find(statement, (node) => node.kind === "Jump" && !goesElsewhere(node)));

  const visit = (node: IR.Node): void => {
    if (node.kind === "Literal" || node.kind === "Function") return;
    if (changes.runsAnyCode && !facts.survey.hasRepeatableCalls) return;
    if (node.kind === "Pure") return node.inputs.forEach(visit);
    if ("label" in node && node.label && node.kind !== "Jump") labels.add(node.label);
    const own = ownChangesOf(node, facts);
    changes.runsAnyCode ||= own.runsAnyCode;
    if (own.writes.size > 0) for (const place of own.writes) changes.writes.add(place);
    if (node.kind !== "If") return forEachChild(node, visit);
    visit(node.test);
    for (const list of [node.then, node.otherwise]) if (!neverComesBack(list)) list.forEach(visit);
  };
  visit(root);
  return changes;
}
