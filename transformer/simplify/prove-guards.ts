// A method was expanded on a guess at its receiver's class. This proves the guess, or leaves the guard, which loses the wager.
// It also drops the check for a missing receiver where there is certainly an object.
import { meetsGuard } from "../analysis/escape";
import { findObjectGroups, mayHaveEscaped, shapeOfCreation } from "../analysis/object-groups";
import { isNullishLiteral } from "../analysis/presence";
import { OBJECTS } from "../analysis/types";
import { evaluate, requirePresent } from "../ir/build";
import type * as IR from "../ir/nodes";
import { isPlainCheck } from "./drop-receiver-checks";
import { rewriteStatements, type Pass } from "./pass";

export const proveGuards: Pass = (facts) => {
  if (!facts.survey.hasChecks) return false;
  const { surroundings } = facts;
  const proved = new Map<IR.Node, IR.Statement[]>();
  let hasGuards = false;
  for (const { reads } of facts.survey.usages.values()) {
    for (const { node, parent } of reads) {
      hasGuards ||= parent.kind === "Guard";
      const isMet =
        parent.kind === "Guard"
          ? meetsGuard(shapeOfCreation(node, facts), parent)
          : isPlainCheck(parent) && !(facts.types.of(node) & ~OBJECTS);
      if (isMet) proved.set(parent, []);
    }
  }
  for (const group of hasGuards ? findObjectGroups(facts) : []) {
    for (const mention of group.mentions) {
      const { use, holder } = mention;
      if (use.kind !== "check" || use.check.kind !== "Guard" || use.node !== mention.reference.node) continue;
      // After `patch(v)`, v may have a property of its own in the method's place.
      if (group.escapes.includes(mention) || mayHaveEscaped(group, mention, facts)) continue;
      if (!holder.others.every(isNullishLiteral)) continue;
      const isPresent = holder.others.length === 0 || surroundings.promises.isPresent(use.node);
      proved.set(use.check, isPresent ? [] : [evaluate(requirePresent(use.check.object))]);
    }
  }
  return (
    proved.size > 0 &&
    rewriteStatements(facts, (statement) => (statement.kind === "Expression" ? proved.get(statement.value) : undefined))
  );
};
