// Removes an assignment to one of our variables when every path assigns again, or ends, before it reads.
import { declaredName } from "../analysis/definitions";
import { declare, evaluate } from "../ir/build";
import type * as IR from "../ir/nodes";
import { rewriteStatements, type Pass } from "./pass";

export const dropDeadStores: Pass = (facts) => {
  const dead = new Set<IR.Node>();
  for (const [variable, usage] of facts.survey.usages) {
    const { declaration, declared, writes } = usage;
    if (!variable.isIntroduced || writes.length === 0 || !facts.local(variable)) continue;
    for (const write of writes) if (!facts.graph.isRead(usage, write)) dead.add(write.parent);
    if (declaration?.kind !== "Declare" || !declaredName(declaration) || facts.graph.isRead(usage, declared)) continue;
    if (declaration.value) dead.add(declaration);
    else variable.isAlwaysAssigned = true;
  }
  if (dead.size === 0) return false;
  return rewriteStatements(facts, (statement) => {
    if (statement.kind === "Expression") {
      const { value } = statement;
      // `sum += part` may run a `valueOf`.
      return dead.has(value) && value.kind === "Assign" && value.operator === "=" ? [evaluate(value.value)] : undefined;
    }
    // In a copied closure, `var sum = sum + 1` declares its variable for the whole function.
    const variable = dead.has(statement) ? declaredName(statement)?.variable : undefined;
    if (!variable) return undefined;
    variable.isAlwaysAssigned = true;
    return [evaluate((statement as IR.Declare).value as IR.Expression), declare(variable)];
  });
};
