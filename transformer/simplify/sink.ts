// Moves the value of a temporary that is read once to where it is read, which turns statements back into expressions.
import { builtinName } from "../analysis/builtins";
import { declaredName } from "../analysis/definitions";
import {
  commute,
  conversionLevel,
  effectsAt,
  effectsOf,
  isDroppable,
  ownEffectsOf,
  type Effects,
} from "../analysis/effects";
import type { Facts } from "../analysis/facts";
import { holdsRecord } from "../analysis/records";
import type * as IR from "../ir/nodes";
import { forbidsLifting, timingOf } from "../ir/timing";
import { forEachChild, isLookUp, replaceChild } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import type { Pass } from "./pass";

/** How many statements a value may cross, and how deep it may land. Both keep the pass linear. */
const FARTHEST = 12;
const DEEPEST = 60;

export const sinkTemporaries: Pass = (facts) => {
  let hasChanged = false;
  facts.mapLists((list) => {
    // From the end, so that in `const a = f(), b = g(); a + b` b is out of a's way.
    const later: IR.Statement[] = [];
    for (let index = list.length - 1; index >= 0; index--) {
      if (trySink(list[index], later, facts)) hasChanged = true;
      else later.push(list[index]);
    }
    return later.reverse();
  });
  return hasChanged;
};

function trySink(statement: IR.Statement, laterReversed: IR.Statement[], facts: Facts): boolean {
  const variable = declaredName(statement)?.variable;
  const usage = variable?.isIntroduced ? facts.local(variable) : undefined;
  if (!variable || statement.kind !== "Declare" || !statement.value) return false;
  if (!usage || usage.reads.length !== 1 || usage.writes.length > 0 || usage.isCaptured) return false;

  const journey = new Journey(variable, statement.value, facts);
  for (let distance = 1; distance <= Math.min(FARTHEST, laterReversed.length); distance++) {
    const outcome = journey.enter(laterReversed[laterReversed.length - distance], 0);
    if (outcome !== "passed") return outcome === "arrived";
  }
  return false;
}

type Outcome = "arrived" | "passed" | "blocked";

/** Follows the order of evaluation until it meets the variable, or something that the value cannot cross. */
class Journey {
  private readonly effects: Effects;

  constructor(
    private readonly variable: Variable,
    private readonly value: IR.Expression,
    private readonly facts: Facts,
  ) {
    this.effects = effectsOf(value, facts);
    // `const real = Date; installFakeTimers(); use(real)`
    this.effects.readsShared ||= builtinName(value) !== undefined;
  }

  enter(node: IR.Node, depth: number): Outcome {
    if (node.kind === "Function" || this.facts.isStable(node)) return "passed";
    if (depth > DEEPEST) return "blocked";
    if (node.kind === "Assign") return this.enterAssignment(node, depth);
    if (node.kind === "Loop" || node.kind === "Switch" || node.kind === "ForEach") return this.enterHeader(node);
    if (node.kind === "Pure" || node.kind === "Block" || node.kind === "Try")
      return this.cross(effectsOf(node, this.facts));
    const outcome = this.enterOperands(node, depth);
    return outcome === "passed" ? this.cross(ownEffectsOf(node, this.facts)) : outcome;
  }

  private enterOperands(node: IR.Node, depth: number): Outcome {
    let outcome: Outcome = "passed";
    forEachChild(node, (child, key) => {
      if (outcome !== "passed" || (node.kind === "Declare" && key === "target" && child.kind === "Identifier")) return;
      const timing = forbidsLifting(node, key) ? "apart" : timingOf(node, key);
      // f() in `const x = f(); flag && x` must run whatever the flag is.
      const canEnter = timing === "once" || (timing === "maybe" && isDroppable(this.effects));
      outcome = canEnter ? this.enterChild(node, child, depth) : this.cross(effectsOf(child, this.facts));
      // Templates and computed keys convert each part before the next one runs.
      if (
        outcome === "passed" &&
        ((node.kind === "Template" && !node.tag) || (node.kind === "Property" && key === "key"))
      ) {
        outcome = this.cross(effectsAt(conversionLevel(this.facts.promisedTypes.of(child))));
      }
      if (outcome === "passed" && child.kind === "Slot" && child.role !== "value") outcome = "blocked";
    });
    return outcome;
  }

  private enterChild(parent: IR.Node, child: IR.Node, depth: number): Outcome {
    if (child.kind !== "Identifier" || child.variable !== this.variable) return this.enter(child, depth + 1);
    if (!this.fitsIn(parent, child)) return "blocked";
    replaceChild(parent, child, this.value);
    return "arrived";
  }

  private fitsIn(parent: IR.Node, use: IR.Node): boolean {
    // A function called on the spot is the wrapper that inlining is meant to remove.
    const isCalled = parent.kind === "Call" && parent.callee === use;
    if (this.value.kind === "Function") return !isCalled && !isLookUp(parent);
    // Rollup turns `(0, owner?.method)()` into a method call.
    if (this.value.kind === "Chain" && isCalled) return false;
    const isTakenApart =
      isLookUp(parent) ||
      (parent.kind === "Spread" && this.value.kind === "New") ||
      ("target" in parent && parent.target?.kind.endsWith("Pattern"));
    return !(isTakenApart && holdsRecord(this.value));
  }

  private enterAssignment(node: IR.Assign, depth: number): Outcome {
    const { target } = node;
    let outcome: Outcome = "passed";
    if (node.operator !== "=") outcome = this.enter(target, depth + 1);
    else if (target.kind === "Member") outcome = this.enterOperands(target, depth + 1);
    if (outcome === "passed" && (timingOf(node, "value") === "once" || isDroppable(this.effects))) {
      outcome = this.enterChild(node, node.value, depth);
    }
    const isSimple = target.kind === "Identifier" && node.operator === "=";
    return outcome === "passed" ? this.cross((isSimple ? ownEffectsOf : effectsOf)(node, this.facts)) : outcome;
  }

  /** Only the part of a loop or a switch that runs first, and once, can take the value. */
  private enterHeader(node: IR.Loop | IR.Switch | IR.ForEach): Outcome {
    const head = node.kind === "Loop" ? node.init[0] : node.kind === "Switch" ? node.value : node.source;
    const outcome = head && !forbidsLifting(node, "source") ? this.enterChild(node, head, 0) : "passed";
    return outcome === "arrived" ? outcome : "blocked";
  }

  private cross(obstacle: Effects): Outcome {
    return commute(this.effects, obstacle, this.facts) ? "passed" : "blocked";
  }
}
