// Finds the module's constant objects that nothing can change, such as `const ORIGIN = { x: 0, y: 0 }`.
import type * as IR from "../ir/nodes";
import { isTargetOf, usesAsReference } from "../ir/timing";
import { staticKey, walk } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { cached } from "../memo";
import { fieldsOf } from "./records";

export type RecordLiteral = IR.ObjectLiteral | IR.ArrayLiteral;

/** `root` is the module after expansion, where passing an object to a helper has become copying it to a variable. */
export function findFrozenRecords(root: IR.Node, constants: Variable[]): Map<Variable, RecordLiteral> {
  const frozen = new Map<Variable, RecordLiteral>();
  const candidates = constants.filter(({ initializer }) => initializer && fieldsOf(initializer));
  if (candidates.length === 0) return frozen;
  const parents = new Map<IR.Node, IR.Node>();
  const uses = new Map<Variable, IR.Identifier[]>();
  walk(root, (node, parent) => {
    if (!parent || node.kind === "Literal") return;
    parents.set(node, parent);
    // `(at ??= other).x = 1` reads at, too.
    const isRead = !isTargetOf(parent, node) || (parent.kind === "Assign" && parent.operator !== "=");
    if (node.kind === "Identifier" && isRead && parent.kind !== "Function")
      cached(uses, node.variable, () => []).push(node);
  });

  for (const candidate of candidates) {
    const fields = fieldsOf(candidate.initializer as IR.Node);
    const holders = new Set([candidate]);
    const isOnlyRead = (node: IR.Node): boolean => {
      const parent = parents.get(node) as IR.Node;
      const outer = parents.get(parent) as IR.Node;
      if (parent.kind === "Member")
        return (
          parent.object === node &&
          !!fields?.has(staticKey(parent.key) ?? "") &&
          !isTargetOf(outer, parent) &&
          !usesAsReference(outer, parent)
        );
      if (parent.kind === "Conditional") return isOnlyRead(parent);
      if (parent.kind === "Result") return isOnlyRead(outer);
      if (
        parent.kind !== "Declare" &&
        !(parent.kind === "Assign" && parent.operator === "=" && outer.kind === "Expression")
      )
        return false;
      if (parent.target.kind !== "Identifier") return parent.target.kind !== "Member";
      holders.add(parent.target.variable);
      return true;
    };
    let isFrozen = true;
    for (const holder of holders) {
      isFrozen &&=
        !holder.isPinned && (holder === candidate || !holder.module) && (uses.get(holder) ?? []).every(isOnlyRead);
    }
    if (isFrozen) frozen.set(candidate, candidate.initializer as RecordLiteral);
  }
  return frozen;
}

/** What `ORIGIN.x` was initialised with. */
export function frozenField(node: IR.Node, frozen: Map<Variable, RecordLiteral>): IR.Expression | undefined {
  if (node.kind !== "Member" || node.object.kind !== "Identifier" || node.object.isEarly) return undefined;
  const record = frozen.get(node.object.variable);
  return record && fieldsOf(record)?.get(staticKey(node.key) ?? "");
}
