// A data field that was just read or written is not read again, unless something in between may have changed it.
import { ANYTHING, commute, effectsOf, forgetDisturbed, ownEffectsOf, type Effects } from "../analysis/effects";
import type { Facts } from "../analysis/facts";
import { flowForward, type Known } from "../analysis/flow";
import { ELEMENTS, NO_PROMISES } from "../analysis/surroundings";
import { inlined, reference, store } from "../ir/build";
import { fieldKey, spellingOf } from "../ir/classes";
import type * as IR from "../ir/nodes";
import { isLogicalAssignment, forbidsLifting, isTargetOf, timingOf, usesAsReference } from "../ir/timing";
import { find, isStatementList, keyOfChild, mapChildren, walk } from "../ir/traverse";
import { temporary, type Variable } from "../ir/variables";
import { cached } from "../memo";
import { isIdentifierName } from "../typescript";
import { Declarations } from "./declarations";
import type { Pass } from "./pass";

interface Load {
  /** The read, or the assignment, whose value the field holds. */
  first: IR.Member | IR.Assign;
  effects: Effects;
}

const MOST_KNOWN = 64;

export const reuseLoads: Pass = (facts, { optimize }) => {
  const { promises } = facts.surroundings;
  if (optimize !== "speed" || promises === NO_PROMISES || facts.root.kind !== "Function") return false;
  const { isStrict } = facts.root;
  const numbers = new Map<Variable, number>();
  const reused = new Map<IR.Node, Load>();

  /** Equal for two expressions that read the same place by way of the same variables. */
  const pathOf = (node: IR.Node): string | undefined => {
    if (node.kind === "Literal") return `${typeof node.value} ${String(node.value).length} ${String(node.value)}`;
    if (node.kind === "Identifier")
      return node.isEarly || node.variable.kind === "global"
        ? undefined
        : String(cached(numbers, node.variable, () => numbers.size));
    if (node.kind !== "Member" || node.isOptional || !promises.dataAccess(node)) return undefined;
    const object = pathOf(node.object);
    const key = object && (node.key.kind === "PrivateName" ? JSON.stringify(fieldKey(node.key)) : pathOf(node.key));
    return key && `${object}[${key}]`;
  };
  const forget = (effects: Effects, known: Known<string, Load>): void =>
    forgetDisturbed(known, effects, (load, written) => load.effects.reads.has(written));

  flowForward<string, Load>(facts, {
    step(node, parent, known) {
      const path =
        node.kind === "Member" && !isTargetOf(parent, node) && !usesAsReference(parent, node)
          ? pathOf(node)
          : undefined;
      const load = path === undefined ? undefined : known.get(path);
      if (load) {
        // This `a.b.c` will not run, so a later `a.b` cannot have the value of the one inside it.
        for (const [inner, { first }] of known) if (find(node, (part) => part === first)) known.delete(inner);
        return void reused.set(node, load);
      }
      if (known.size > 0 && node.kind !== "Jump") forget(ownEffectsOf(node, facts), known);
      if (known.size >= MOST_KNOWN) return;
      if (path !== undefined && runsOnceInItsStatement(node, facts))
        known.set(path, { first: node as IR.Member, effects: effectsOf(node, facts) });
      // A typed array rounds what it is given, and sloppy code ignores a store to a frozen object.
      if (node.kind !== "Assign" || node.target.kind !== "Member" || !isStrict || parent.kind !== "Expression") return;
      const [{ field, mayBeWatched } = {}, stored] = [promises.dataAccess(node.target), pathOf(node.target)];
      // After `state.count = 0`, the read of `state.count` is still what subscribes to it.
      if (mayBeWatched && node.operator === "=") return;
      if (stored === undefined || field === ELEMENTS || field === "length" || isLogicalAssignment(node)) return;
      // In `list.next.next = other`, or `p.x = (p = q).y`, the same words may name another place afterwards.
      // So they may in `a.b.c += x`, if the `valueOf` of x assigns to `a.b`.
      const place = effectsOf(node.target.object, facts);
      const between = [effectsOf(node.value, facts), ownEffectsOf(node, facts)];
      const isSamePlace = !place.reads.has(field as string) && between.every((each) => commute(place, each, facts));
      if (isSamePlace && runsOnceInItsStatement(node, facts))
        known.set(stored, { first: node, effects: effectsOf(node.target, facts) });
    },
    forget: (node, known) =>
      forget(
        effectsOf(node, facts, ({ level }) => level === ANYTHING),
        known,
      ),
  });
  return reused.size > 0 && rewrite(reused, facts);
};

function runsOnceInItsStatement(node: IR.Node, facts: Facts): boolean {
  for (;;) {
    const parent = facts.parentOf(node);
    const place = keyOfChild(parent, node);
    if (isStatementList(parent, place)) return parent.kind !== "Inlined";
    if (parent === facts.root || timingOf(parent, place) !== "once" || forbidsLifting(parent, place)) return false;
    node = parent;
  }
}

function rewrite(reused: Map<IR.Node, Load>, facts: Facts): boolean {
  const repeats = new Map<Load["first"], IR.Node[]>();
  // From the top, so that the `a.b` in a repeated `a.b.c` needs no variable.
  walk(facts.root, (node) => {
    const load = reused.get(node);
    if (load) cached(repeats, load.first, () => []).push(node);
    return !load;
  });
  const replacements = new Map<IR.Node, () => IR.Node>();
  const declarations = new Declarations(facts);
  for (const [first, later] of repeats) {
    const { key } = (first.kind === "Assign" ? first.target : first) as IR.Member;
    const name = spellingOf(fieldKey(key) ?? "");
    const saved = temporary(isIdentifierName(name) ? name : "item", {
      isMutable: true,
      isAlwaysAssigned: true,
      isNameless: true,
    });
    declarations.add(saved, [first, ...later]);
    const save = (value: IR.Expression): IR.Expression =>
      inlined([store(saved, value)], reference(saved, value.origin));
    for (const node of later) replacements.set(node, () => reference(saved, node.origin));
    replacements.set(first, () =>
      first.kind === "Assign" && first.operator === "="
        ? Object.assign(first, { value: save(first.value) })
        : save(first),
    );
  }
  const visit = (node: IR.Node): IR.Node => {
    if (!reused.has(node)) mapChildren(node, visit);
    return replacements.get(node)?.() ?? node;
  };
  visit(facts.root);
  return declarations.insert();
}
