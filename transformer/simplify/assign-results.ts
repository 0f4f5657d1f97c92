// `let result; if (a) result = b; else result = c; total = result;` assigns to total in the first place.
import { definitionIn } from "../analysis/definitions";
import type { Reference } from "../analysis/usage";
import type * as IR from "../ir/nodes";
import { pathTo } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { rewriteStatements, type Pass } from "./pass";

export const assignResultsInPlace: Pass = (facts) => {
  const merged = new Set<IR.Node | undefined>();
  const receiving = new Set<Variable>();
  // A `finally` between a return and its caller must still see the old total.
  if (facts.mayCatch || facts.survey.hasDisposal) return false;
  facts.mapLists((list) => {
    let declarations: Set<IR.Node | undefined> | undefined;
    for (let index = 0; index < list.length; index++) {
      const statement = list[index];
      const { target, value } = statement.kind === "Expression" ? (definitionIn(statement) ?? {}) : {};
      if (target?.kind !== "Identifier" || value?.kind !== "Identifier" || !value.variable.isResult) continue;
      const [result, total] = [facts.local(value.variable), facts.local(target.variable)];
      if (result?.reads.length !== 1 || total?.isCaptured !== false || receiving.has(value.variable)) continue;
      if (!(declarations ??= new Set(list)).has(result.declaration)) continue;
      // Only what the expansion itself runs may stand between its returns and this.
      const previous = list[index - 1];
      const isInPrevious = ({ node }: Reference): boolean => pathTo(node, facts).includes(previous);
      if (
        total.declaredAt > result.declaredAt ||
        (result.declaration as IR.Declare).value ||
        !result.writes.every(isInPrevious)
      )
        continue;
      for (const { node } of result.writes) node.variable = target.variable;
      receiving.add(target.variable);
      merged.add(statement).add(result.declaration);
    }
    return list;
  });
  return merged.size > 0 && rewriteStatements(facts, (statement) => (merged.has(statement) ? [] : undefined));
};
