// Writes `sum = (sum + (test ? a : b)) | 0` in a loop as `sum = test ? (sum + a) | 0 : (sum + b) | 0`.
// In the first form V8 keeps extra values alive across the branch; docs/performance.md has the measurement.
import { commute, effectsOf, NOTHING, type Level } from "../analysis/effects";
import type { Facts } from "../analysis/facts";
import { conditional } from "../ir/build";
import { freshCopy } from "../ir/copy";
import type * as IR from "../ir/nodes";
import { find } from "../ir/traverse";
import type { Pass } from "./pass";

/** How many operations may be repeated in both arms. */
const MOST_REPEATED = 2;

export const distributeAccumulation: Pass = (facts, { optimize }) => {
  let hasChanged = false;
  for (const [variable, { writes }] of optimize === "speed" ? facts.survey.usages : []) {
    for (const { parent, loop, isNested } of writes) {
      if (!loop || isNested || parent.kind !== "Assign" || parent.operator !== "=") continue;
      const choice = choiceIn(parent.value, facts, MOST_REPEATED);
      if (!choice || choice === parent.value) continue;
      const [then, otherwise] = [choice.then, choice.otherwise].map((arm) => withArm(parent.value, choice, arm));
      const accumulates = find(then, (node) => node.kind === "Identifier" && node.variable === variable);
      // The other operands used to be read before the test.
      const operands = { ...effectsOf(then, facts), level: NOTHING as Level };
      if (!accumulates || !commute(operands, effectsOf(choice.test, facts), facts)) continue;
      parent.value = conditional(choice.test, then, otherwise);
      hasChanged = true;
    }
  }
  return hasChanged;
};

/** A copied `test ? a : b` under operations whose other operands are plain. */
function choiceIn(node: IR.Expression, facts: Facts, depth: number): IR.Conditional | undefined {
  if (node.kind === "Conditional") {
    return !node.twin && [node.then, node.otherwise].every((arm) => arm.kind === "Identifier" && facts.isPlainRead(arm))
      ? node
      : undefined;
  }
  if (node.kind !== "Binary" || depth === 0) return undefined;
  const inner = facts.isPlainRead(node.left) ? node.right : facts.isPlainRead(node.right) ? node.left : undefined;
  return inner && choiceIn(inner, facts, depth - 1);
}

function withArm(node: IR.Expression, choice: IR.Conditional, arm: IR.Expression): IR.Expression {
  if (node.kind !== "Binary") return freshCopy(node === choice ? arm : node);
  return { ...node, twin: undefined, left: withArm(node.left, choice, arm), right: withArm(node.right, choice, arm) };
}
