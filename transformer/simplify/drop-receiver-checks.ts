// An inlined method leaves `body.move;` behind, to throw for a missing receiver. After `body.x` it cannot be missing.
import { flowForward } from "../analysis/flow";
import type * as IR from "../ir/nodes";
import { isTargetOf } from "../ir/timing";
import type { Variable } from "../ir/variables";
import { rewriteStatements, type Pass } from "./pass";

function isPlainCheck(node: IR.Node): boolean {
  if (node.kind !== "Member" || !node.isCheck || node.guard || node.verify || node.wager) return false;
  // `other.#help` also throws for an object of another class.
  return node.key.kind !== "PrivateName";
}

export const dropReceiverChecks: Pass = (facts) => {
  if (!facts.survey.hasChecks) return false;
  const checked = new Set<Variable>();
  for (const [variable, { reads }] of facts.survey.usages)
    if (reads.length > 1 && reads.some(({ parent }) => isPlainCheck(parent))) checked.add(variable);
  const needless = new Set<IR.Node>();
  flowForward<Variable, true>(facts, {
    step(node, parent, present) {
      // After `body.x; body = next;` it may be missing again.
      if (node.kind !== "Member" || node.object.kind !== "Identifier" || !facts.isStable(node.object)) return;
      const { variable } = node.object;
      if (isPlainCheck(node) && present.has(variable)) needless.add(parent);
      // In `body.x = body.mass()` the store has not happened yet.
      if (!node.isOptional && !isTargetOf(parent, node) && checked.has(variable)) present.set(variable, true);
    },
    // A constant that was present stays so.
    forget() {},
  });
  const isNeedless = (statement: IR.Statement): boolean => statement.kind === "Expression" && needless.has(statement);
  return needless.size > 0 && rewriteStatements(facts, (statement) => (isNeedless(statement) ? [] : undefined));
};
