// Where `&&`, `||` or `??` gives a variable its record, it becomes a conditional, whose arms can be taken apart.
//
//   const span = low < high && { low, high };       const span = low < high ? { low, high } : false;
//   const hit = near ?? far;                        const hit = near === null || near === undefined ? far : near;
import { sourcesOf } from "../analysis/definitions";
import type { Facts } from "../analysis/facts";
import type { ObjectGroup } from "../analysis/object-groups";
import { onlyFalsyValueOf } from "../analysis/types";
import { bind, conditional, inlined, isNullish, reference, resultOf } from "../ir/build";
import type * as IR from "../ir/nodes";

export function spellOutChoices({ holders, creations }: ObjectGroup, facts: Facts): boolean {
  let hasChanged = false;
  const isRecord = (source: IR.Node): boolean =>
    creations.has(source) || (source.kind === "Identifier" && holders.has(source.variable));
  const visit = (node: IR.Expression): IR.Expression => {
    if (node.kind === "Conditional") [node.then, node.otherwise] = [visit(node.then), visit(node.otherwise)];
    if (node.kind === "Inlined") resultOf(node).value = visit(resultOf(node).value);
    if (node.kind !== "Logical" || !sourcesOf(node, facts).some(isRecord)) return node;
    hasChanged = true;
    return asConditional(node, facts);
  };
  for (const { usage } of new Set(holders.values())) {
    for (const definition of [usage.declaration, ...usage.writes.map(({ parent }) => parent)])
      if ((definition?.kind === "Declare" || definition?.kind === "Assign") && definition.value)
        definition.value = visit(definition.value);
  }
  return hasChanged;
}

function asConditional({ left, operator, right, origin }: IR.Logical, facts: Facts): IR.Expression {
  const falsy = operator === "&&" && onlyFalsyValueOf(facts.types.of(left));
  if (falsy) return { ...conditional(left, right, falsy), origin };
  const statements: IR.Statement[] = [];
  const first = bind(statements, "value", left);
  const test = operator === "??" ? isNullish(first) : reference(first);
  const [then, otherwise] = operator === "||" ? [reference(first), right] : [right, reference(first)];
  return inlined(statements, { ...conditional(test, then, otherwise), origin });
}
