// Removes variables that nothing reads, and computations that nothing needs.
import { declaredName, definitionIn } from "../analysis/definitions";
import { canDrop, isDroppable, ownEffectsOf } from "../analysis/effects";
import type { Facts } from "../analysis/facts";
import { TYPE } from "../analysis/types";
import { evaluate, negate, resultOf, when } from "../ir/build";
import type * as IR from "../ir/nodes";
import { forEachChild, walk } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { cached } from "../memo";
import { isObject } from "./fold";
import { rewriteStatements, type Pass } from "./pass";

export const dropDeadCode: Pass = (facts) => {
  const dead = findDeadVariables(facts);
  return rewriteStatements(facts, (statement) => {
    if (isUnreadCount(statement, facts)) return [];
    const definition = definitionIn(statement);
    const target = declaredName(statement) ?? definition?.target;
    if (target?.kind === "Identifier" && dead.has(target.variable))
      return definition ? discard(definition.value, facts) : [];
    if (statement.kind === "Expression" && definition && isMetCheck(definition, facts)) return [];
    if (statement.kind !== "Expression" || (definition && !isSelfAssignment(definition, facts))) return undefined;
    const parts = definition ? [] : discard(statement.value, facts);
    return parts.length === 1 && parts[0].kind === "Expression" && parts[0].value === statement.value
      ? undefined
      : parts;
  });
};

/** `count++` where nothing else reads count. */
function isUnreadCount(statement: IR.Statement, facts: Facts): boolean {
  const target =
    statement.kind === "Expression" && statement.value.kind === "Update" ? statement.value.target : undefined;
  const usage =
    target?.kind === "Identifier" && target.variable.isIntroduced ? facts.local(target.variable) : undefined;
  return usage?.reads.length === 1 && facts.types.of(target as IR.Node) === TYPE.number;
}

/** `({} = value)` where there is certainly a value. */
function isMetCheck({ target, value }: { target: IR.Pattern; value: IR.Expression }, facts: Facts): boolean {
  return target.kind === "ObjectPattern" && target.properties.length === 0 && isObject(value, facts);
}

function isSelfAssignment({ target, value }: { target: IR.Pattern; value: IR.Expression }, facts: Facts): boolean {
  return (
    target.kind === "Identifier" &&
    value.kind === "Identifier" &&
    target.variable === value.variable &&
    !!facts.local(value.variable)
  );
}

/** Introduced variables, and those that only hold a `readnone` call or a copied closure, that are read only to compute other dead ones. */
function findDeadVariables(facts: Facts): Set<Variable> {
  const values = new Map<Variable, (IR.Expression | undefined)[]>();
  facts.mapLists((list) => {
    for (const statement of list) {
      const definition = definitionIn(statement);
      const target = declaredName(statement) ?? definition?.target;
      const isOurs =
        definition?.value.kind === "Pure" || (definition?.value.kind === "Function" && !definition.value.twin);
      if (target?.kind !== "Identifier" || !(target.variable.isIntroduced || isOurs)) continue;
      cached(values, target.variable, () => []).push(definition?.value);
    }
    return list;
  });

  const reads = new Map<Variable, number>();
  for (const [variable, assigned] of values) {
    const usage = facts.local(variable);
    const isRemovable = usage?.declaration?.kind === "Declare" && assigned.length === usage.writes.length + 1;
    if (isRemovable) reads.set(variable, usage.reads.length);
  }

  const dead = new Set([...reads.keys()].filter((variable) => reads.get(variable) === 0));
  const released = new Set<IR.Node>();
  for (const variable of dead) {
    for (const value of values.get(variable) ?? []) {
      if (!value || !canDrop(value, facts)) continue;
      walk(value, (node) => {
        const count = node.kind === "Identifier" && reads.get(node.variable);
        // A block's own variables go with it, and their declarations are not reads.
        if (!count || released.has(node)) return node.kind !== "Inlined" && node.kind !== "Function";
        released.add(node);
        reads.set(node.variable, count - 1);
        if (count === 1) dead.add(node.variable);
      });
    }
  }
  return dead;
}

/** The statements that remain of an expression whose value is not wanted. */
function discard(node: IR.Expression, facts: Facts): IR.Statement[] {
  if ((node.kind === "Call" || node.kind === "Assign") && !isDroppable(ownEffectsOf(node, facts)))
    return [evaluate(node)];
  if (canDrop(node, facts)) return [];
  const isOwn = node.twin !== undefined;
  switch (node.kind) {
    case "Inlined":
      return [...node.body.slice(0, -1), ...discard(resultOf(node).value, facts)];
    case "Conditional":
      return isOwn ? [evaluate(node)] : [when(node.test, discard(node.then, facts), discard(node.otherwise, facts))];
    case "Logical":
      if (canDrop(node.right, facts)) return discard(node.left, facts);
      if (isOwn || node.operator === "??") return [evaluate(node)];
      return [when(node.operator === "&&" ? node.left : negate(node.left), discard(node.right, facts))];
    case "Binary":
    case "Unary":
    case "Array":
    case "Object": {
      const operands = operandsIfInert(node, facts);
      return operands ? operands.flatMap((operand) => discard(operand, facts)) : [evaluate(node)];
    }
    default:
      return [evaluate(node)];
  }
}

/** The operands of an operation that does nothing of its own. */
function operandsIfInert(node: IR.Node, facts: Facts): IR.Expression[] | undefined {
  // `typeof missing` does not throw, but `missing` does.
  if (!isDroppable(ownEffectsOf(node, facts)) || (node.kind === "Unary" && node.isProbe)) return undefined;
  const operands: IR.Expression[] = [];
  let isInert = true;
  forEachChild(node, (child) => {
    const inner =
      child.kind === "Property" || child.kind === "Spread" ? operandsIfInert(child, facts) : [child as IR.Expression];
    if (inner) operands.push(...inner);
    else isInert = false;
  });
  return isInert ? operands : undefined;
}
