// An inlined method leaves `body.move;` behind, to throw for a missing receiver. After `body.x` it cannot be missing.
import type { Facts } from "../analysis/facts";
import { flowForward } from "../analysis/flow";
import type { Usage } from "../analysis/usage";
import type * as IR from "../ir/nodes";
import { isTargetOf } from "../ir/timing";
import { isLookUp } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { cached } from "../memo";
import { rewriteStatements, type Pass } from "./pass";

/** `other.#help` also throws for an object of another class. */
export function isPlainCheck(node: IR.Node): boolean {
  return node.kind === "ReceiverCheck" && !node.verify && !node.home && node.key.kind !== "PrivateName";
}

/** An object that had `add`, which only a Vec has, also has a Vec's `scale`. */
function findRepeatedMemberChecks(facts: Facts): Set<IR.Node> {
  const repeated = new Set<IR.Node>();
  const isMemberCheck = (node: IR.Node): node is IR.ReceiverCheck => node.kind === "ReceiverCheck" && !!node.home;
  const isCheckedTwice = ({ reads }: Usage): boolean => reads.filter(({ parent }) => isMemberCheck(parent)).length > 1;
  if (![...facts.survey.usages.values()].some(isCheckedTwice)) return repeated;
  flowForward<Variable, object | undefined>(facts, {
    step(node, parent, homes) {
      if (!isMemberCheck(node) || node.object.kind !== "Identifier" || !facts.isStable(node.object)) return;
      if (homes.get(node.object.variable) === node.home) repeated.add(parent);
      else homes.set(node.object.variable, node.home);
    },
    forget() {},
  });
  return repeated;
}

export const dropReceiverChecks: Pass = (facts) => {
  if (!facts.survey.hasChecks) return false;
  const needless = findRepeatedMemberChecks(facts);
  const lastChecks = new Map<Variable, IR.Node | undefined>();
  const lastCheckOf = (variable: Variable): IR.Node | undefined =>
    facts.survey.usages.get(variable)?.reads.findLast(({ parent }) => isPlainCheck(parent))?.parent;
  flowForward<Variable, true>(facts, {
    step(node, parent, present) {
      // After `body.x; body = next;` it may be missing again.
      if (!isLookUp(node) || node.object.kind !== "Identifier" || !facts.isStable(node.object)) return;
      const { variable } = node.object;
      if (isPlainCheck(node) && present.has(variable)) needless.add(parent);
      // Each branch copies what is known, so only what a later check can use is kept.
      const lastCheck = cached(lastChecks, variable, () => lastCheckOf(variable));
      if (!lastCheck || lastCheck === node) present.delete(variable);
      // In `body.x = body.mass()` the store has not happened yet.
      else if (!(node as IR.Member).isOptional && !isTargetOf(parent, node)) present.set(variable, true);
    },
    // A constant that was present stays so.
    forget() {},
  });
  const isNeedless = (statement: IR.Statement): boolean => statement.kind === "Expression" && needless.has(statement);
  return needless.size > 0 && rewriteStatements(facts, (statement) => (isNeedless(statement) ? [] : undefined));
};
