// A variable that is given the same value on every path is only another name for it. So is the result of a method that
// ends in `return this` on several paths, and the field of a record that only one branch makes.
//
//   const size = isEmpty ? (out.x = 0, out) : (out.x = 1, out);      isEmpty ? out.x = 0 : out.x = 1; const size = out;
import { sourcesOfVariables } from "../analysis/definitions";
import type { Facts } from "../analysis/facts";
import { NULLISH, OBJECTS, TYPE } from "../analysis/types";
import type { Usage } from "../analysis/usage";
import { evaluate, inlined, literal, reference } from "../ir/build";
import type * as IR from "../ir/nodes";
import { minifiedSize } from "../ir/size";
import { pathTo, rewriteNodes } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { LONGEST_REPEATED } from "./forward-values";
import type { Pass } from "./pass";

const ABSENT = NULLISH | TYPE.boolean;

export const mergeOutcomes: Pass = (facts) => {
  const isAssignedByUs = ([{ isIntroduced }, { writes }]: [Variable, Usage]): boolean =>
    isIntroduced && writes.length > 0;
  if (!facts.survey.hasLiterals && ![...facts.survey.usages].some(isAssignedByUs)) return false;
  const replacements = new Map<IR.Node, () => IR.Expression>();
  // The facts do not know of the new uses, so a chain of merges waits for the next round.
  const [merged, kept] = [new Set<Variable>(), new Set<Variable>()];
  for (const [variable, sources] of sourcesOfVariables(facts)) {
    const usage = facts.local(variable) as Usage;
    const { declaration, reads, writes } = usage;
    const only = onlyValueOf(variable, sources, facts);
    if (!only || usage.isCaptured || declaration?.kind !== "Declare" || reads.length === 0) continue;
    if (kept.has(variable)) continue;
    if (only.kind === "Identifier") {
      if (merged.has(only.variable) || !outlives(only.variable, usage, facts)) continue;
      kept.add(only.variable);
    }
    merged.add(variable);
    const same = (): IR.Expression =>
      only.kind === "Literal" ? literal(only.value) : reference(only.variable, only.origin);
    const { value } = declaration;
    if (value) declaration.value = inlined([evaluate(value)], variable.isIntroduced ? literal(undefined) : same());
    for (const { node } of reads) replacements.set(node, same);
    for (const { parent } of writes) replacements.set(parent, () => (parent as IR.Assign).value);
  }
  return merged.size > 0 && rewriteNodes(facts.root, (node) => replacements.get(node)?.());
};

function onlyValueOf(
  variable: Variable,
  sources: IR.Expression[],
  facts: Facts,
): IR.Identifier | IR.Literal | undefined {
  const [first] = sources;
  const isOurs = variable.isIntroduced && facts.isMutable(variable);
  if (first?.kind === "Literal") {
    const isSame = (other: IR.Node): boolean => other.kind === "Literal" && Object.is(other.value, first.value);
    return isOurs && minifiedSize(first) <= LONGEST_REPEATED && sources.every(isSame) ? first : undefined;
  }
  if (first?.kind !== "Identifier" || (sources.length === 1 && !isOurs)) return undefined;
  // In `if (hit) best = hit`, best is known to be present where hit is not.
  const types = facts.types.of(first);
  if (isOurs && types & ABSENT && !(types & ~(ABSENT | OBJECTS))) return undefined;
  const isSame = (other: IR.Node): boolean =>
    other.kind === "Identifier" && other.variable === first.variable && facts.isStable(other);
  return sources.every(isSame) ? first : undefined;
}

/** In `let result; { const made = {}; result = made; } use(result)` made is gone by the time of the use. */
function outlives(source: Variable, { declaration, declaredAt, reads }: Usage, facts: Facts): boolean {
  const usage = facts.local(source);
  if (!usage || source.kind === "var") return false;
  const home = facts.parentOf(usage.declaration as IR.Node);
  if (usage.declaredAt < declaredAt) return pathTo(declaration as IR.Node, facts).includes(home);
  // A later one must be its neighbour. In `let last; for (const item of list) last = item` each turn has its own.
  const isInHeader = home.kind === "Loop" && home.init.includes(declaration as IR.Declare);
  const isNeighbour =
    usage.declaration?.kind === "Declare" && home === facts.parentOf(declaration as IR.Node) && !isInHeader;
  return isNeighbour && usage.declaredAt < reads[0].at;
}
