// Joins `let x;` with its first assignment, and returns a result directly where the caller only returns it.
import { declaredName, definitionIn } from "../analysis/definitions";
import type { Facts } from "../analysis/facts";
import type * as IR from "../ir/nodes";
import { mapLists } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { rewriteStatements, type Pass } from "./pass";

export const tidyDeclarations: Pass = (facts) => {
  let hasChanged = false;
  facts.mapLists((list) => {
    const waiting = new Map<Variable, number>();
    const removed = new Set<number>();
    list.forEach((statement, index) => {
      const declared = declaredName(statement)?.variable;
      if (declared?.isIntroduced && statement.kind === "Declare") {
        if (!statement.value) waiting.set(declared, index);
        else declareAsConstant(statement, declared, facts);
        return;
      }
      const variable = firstAssigned(statement, facts) ?? forwardedResult(statement, list[index - 1], facts);
      const declaredAt = variable && waiting.get(variable);
      if (!variable || declaredAt === undefined) return;
      removed.add(declaredAt);
      waiting.delete(variable);
      if (statement.kind === "Return") {
        returnInPlace(list[index - 1], variable);
        removed.add(index);
      } else {
        const { target, value } = definitionIn(statement) as IR.Assign;
        list[index] = {
          kind: "Declare",
          keyword: "let",
          target,
          value,
          origin: statement.origin,
          anchor: statement.anchor,
        };
      }
    });
    hasChanged ||= removed.size > 0;
    return removed.size > 0 ? list.filter((_, index) => !removed.has(index)) : list;
  });
  return hasChanged;
};

function declareAsConstant(statement: IR.Declare, variable: Variable, facts: Facts): void {
  const usage = facts.local(variable);
  if (!usage || usage.writes.length > 0) return;
  statement.keyword = "const";
  // Nothing can read the name of a function that is only called.
  const isOnlyCalled = usage.reads.every(({ node, parent }) => parent.kind === "Call" && parent.callee === node);
  if (isOnlyCalled && statement.value?.kind === "Function") statement.value.name = undefined;
}

/** The variable that `statement` assigns to, if nothing mentions it earlier. */
function firstAssigned(statement: IR.Statement, facts: Facts): Variable | undefined {
  const target = statement.kind === "Expression" ? definitionIn(statement)?.target : undefined;
  const usage = target?.kind === "Identifier" ? facts.local(target.variable) : undefined;
  if (!usage || usage.isCaptured || usage.writes[0]?.node !== target) return undefined;
  return (usage.reads[0]?.at ?? Infinity) > usage.writes[0].at ? usage.writes[0].node.variable : undefined;
}

function forwardedResult(
  statement: IR.Statement,
  previous: IR.Statement | undefined,
  facts: Facts,
): Variable | undefined {
  if (statement.kind !== "Return" || statement.value?.kind !== "Identifier" || !previous) return undefined;
  const { variable } = statement.value;
  // An async generator awaits what it returns, and inside the callee's `try` a rejection would be caught.
  if (facts.root.kind !== "Function" || (facts.root.isAsync && facts.root.isGenerator)) return undefined;
  const usage = facts.local(variable);
  if (!variable.isResult || usage?.reads.length !== 1) return undefined;
  let assignments = 0;
  mapLists(previous, (list, owner) => {
    if (owner.kind !== "Inlined") assignments += list.filter((inner) => assigns(inner, variable)).length;
    return list;
  });
  return assignments > 0 && assignments === usage.writes.length ? variable : undefined;
}

function assigns(statement: IR.Statement, variable: Variable): boolean {
  const target = definitionIn(statement)?.target;
  return target?.kind === "Identifier" && target.variable === variable;
}

function returnInPlace(statement: IR.Statement, result: Variable): void {
  rewriteStatements(statement, (inner) =>
    assigns(inner, result) ? [{ kind: "Return", value: definitionIn(inner)?.value }] : undefined,
  );
}
