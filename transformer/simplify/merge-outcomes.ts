// A method that ends in `return this` on several paths gives one object, so its result is only another name for that.
//
//   const size = isEmpty ? (out.x = 0, out) : (out.x = 1, out);      isEmpty ? out.x = 0 : out.x = 1; const size = out;
import { sourcesOfVariables } from "../analysis/definitions";
import type { Facts } from "../analysis/facts";
import type { Usage } from "../analysis/usage";
import { evaluate, inlined, reference } from "../ir/build";
import type * as IR from "../ir/nodes";
import { pathTo, replaceChild } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import type { Pass } from "./pass";

export const mergeOutcomes: Pass = (facts) => {
  if (!facts.survey.hasLiterals) return false;
  for (const [variable, [first, ...others]] of sourcesOfVariables(facts)) {
    if (first?.kind !== "Identifier" || others.length === 0) continue;
    const isSame = (other: IR.Node): boolean =>
      other.kind === "Identifier" && other.variable === first.variable && facts.isStable(other);
    const usage = facts.local(variable) as Usage;
    const { declaration } = usage;
    if (![first, ...others].every(isSame) || usage.isCaptured || declaration?.kind !== "Declare") continue;
    if (usage.reads.length === 0 || !outlives(first.variable, usage, facts)) continue;
    const same = (): IR.Identifier => reference(first.variable, first.origin);
    if (declaration.value) declaration.value = inlined([evaluate(declaration.value)], same());
    for (const { node, parent } of usage.reads) replaceChild(parent, node, same());
    for (const { parent } of usage.writes) replaceChild(facts.parentOf(parent), parent, (parent as IR.Assign).value);
    // The facts do not know of the new uses.
    return true;
  }
  return false;
};

/** In `let result; { const made = {}; result = made; } use(result)` made is gone by the time of the use. */
function outlives(source: Variable, { declaration, declaredAt }: Usage, facts: Facts): boolean {
  const usage = facts.local(source);
  if (!usage || usage.declaredAt > declaredAt || source.kind === "var") return false;
  return pathTo(declaration as IR.Node, facts).includes(facts.parentOf(usage.declaration as IR.Node));
}
