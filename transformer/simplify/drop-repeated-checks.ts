// An unused `sum | 0` must stay while sum may be a bigint, for it would throw. After one such operation it cannot.
import type { Facts } from "../analysis/facts";
import { OBJECTS, TYPE } from "../analysis/types";
import type * as IR from "../ir/nodes";
import { timingOf } from "../ir/timing";
import { forEachChild } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import type { Pass } from "./pass";

const NUMERIC = new Set(["-", "*", "/", "%", "**", "&", "|", "^", "<<", ">>", ">>>"]);

export const dropRepeatedChecks: Pass = (facts) => {
  let hasChanged = false;
  facts.mapLists((list) => {
    if (!list.some(isBareOperation)) return list;
    const proved = new Set<Variable>();
    const kept = list.filter((statement) => {
      if (isBareOperation(statement) && cannotThrow(statement.value, proved, facts)) return false;
      prove(statement, proved, facts);
      return true;
    });
    hasChanged ||= kept.length < list.length;
    return kept;
  });
  return hasChanged;
};

function isBareOperation(statement: IR.Statement): statement is IR.ExpressionStatement {
  return statement.kind === "Expression" && statement.value.kind === "Binary" && !statement.value.twin;
}

/** Adds the constant primitives that `node` certainly combines with a number. */
function prove(node: IR.Node, proved: Set<Variable>, facts: Facts): void {
  forEachChild(node, (child, key) => timingOf(node, key) === "once" && prove(child, proved, facts));
  if (node.kind !== "Binary" || !NUMERIC.has(node.operator)) return;
  for (const [operand, other] of [
    [node.left, node.right],
    [node.right, node.left],
  ]) {
    const isPrimitive =
      operand.kind === "Identifier" && facts.isStable(operand) && !(facts.types.of(operand) & OBJECTS);
    if (isPrimitive && facts.types.of(other) === TYPE.number) proved.add(operand.variable);
  }
}

function cannotThrow(node: IR.Expression, proved: Set<Variable>, facts: Facts): boolean {
  if (node.kind === "Identifier" && proved.has(node.variable)) return true;
  if (node.kind !== "Binary") return facts.isPlainRead(node) && facts.types.of(node) === TYPE.number;
  return (
    (NUMERIC.has(node.operator) || node.operator === "+") &&
    cannotThrow(node.left, proved, facts) &&
    cannotThrow(node.right, proved, facts)
  );
}
