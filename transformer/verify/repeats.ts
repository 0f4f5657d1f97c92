// Finds the field checks that an earlier one makes needless. Reading a descriptor costs many times what the access does.
import { effectsOf, forgetDisturbed, ownEffectsOf, type Effects } from "../analysis/effects";
import type { Facts } from "../analysis/facts";
import { flowForward, type Known } from "../analysis/flow";
import type * as IR from "../ir/nodes";
import { staticKey } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { cached } from "../memo";

/** Those of `checked` whose field was checked on every path to them, with no unknown code in between. */
export function findRepeats(checked: Set<IR.Node>, facts: Facts): Set<IR.Node> {
  const repeats = new Set<IR.Node>();
  const numbers = new Map<Variable, number>();
  // In `p.x; p = other; p.x` and in `p.x; redefine(p); p.x` the second may be a getter.
  const forget = (effects: Effects, known: Known<string, Variable>): void =>
    forgetDisturbed(known, effects, (holder, written) => holder === written);
  flowForward<string, Variable>(facts, {
    step(node, _parent, known) {
      if (known.size > 0 && node.kind !== "Jump") forget(ownEffectsOf(node, facts), known);
      if (node.kind !== "Member" || !checked.has(node) || node.isOptional || node.object.kind !== "Identifier") return;
      const { variable } = node.object;
      const place = `${cached(numbers, variable, () => numbers.size)} ${staticKey(node.key)}`;
      if (known.has(place)) repeats.add(node);
      else if (variable.kind !== "global") known.set(place, variable);
    },
    forget: (node, known) => forget(effectsOf(node, facts), known),
  });
  return repeats;
}
