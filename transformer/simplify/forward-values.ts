// Follows assignments: after `ok = false`, a read of ok is `false` until something assigns to it again. So is
// one under `if (!ok)`, if that is the only falsy value that ok is ever given.
import { computeConstant } from "../analysis/constants";
import { constantsOf } from "../analysis/definitions";
import { flowForward, type Known } from "../analysis/flow";
import { isComparison, verdictsOf } from "../analysis/presence";
import type { Usage } from "../analysis/usage";
import { assign, binary, inlined, literal, store } from "../ir/build";
import { freshCopy } from "../ir/copy";
import type * as IR from "../ir/nodes";
import { minifiedSize } from "../ir/size";
import { isTargetOf } from "../ir/timing";
import { boundVariables, declaredBy, find, walk } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { cached } from "../memo";
import type { Pass } from "./pass";

type Value = IR.Literal | IR.Identifier;

/** Keeps the pass linear in a function with thousands of variables. */
const MOST_KNOWN = 200;
export const LONGEST_REPEATED = 8;

function asLiteral(node: IR.Node): IR.Literal | undefined {
  return node.kind === "Literal" ? node : undefined;
}

function isChange({ kind }: IR.Node): boolean {
  return kind === "Assign" || kind === "Update" || kind === "Inlined";
}

export const forwardValues: Pass = (facts) => {
  const isTracked = (variable: Variable): boolean => facts.local(variable)?.isCaptured === false;
  const isAssignedByUs = ([variable, { writes }]: [Variable, Usage]): boolean =>
    variable.isIntroduced && writes.length > 0 && isTracked(variable);
  if (![...facts.survey.usages].some(isAssignedByUs)) return false;

  const ended = new Set<Variable>();
  const constants = new Map<Variable, IR.Primitive[] | undefined>();
  let hasChanged = false;
  const drop = (isChanged: (variable: Variable) => boolean, known: Known<Variable, Value>): void => {
    for (const [variable, value] of known)
      if (isChanged(variable) || (value.kind === "Identifier" && isChanged(value.variable))) known.delete(variable);
  };
  flowForward<Variable, Value>(facts, {
    step(node, parent, known) {
      if (node.kind === "Identifier") {
        const value = isTargetOf(parent, node) ? undefined : known.get(node.variable);
        if (!value || (value.kind === "Identifier" && ended.has(value.variable))) return;
        // A long constant is repeated only where it folds away.
        if (value.kind === "Literal" && minifiedSize(value) > LONGEST_REPEATED && !isComparison(parent)) return;
        hasChanged = true;
        return freshCopy(value);
      }
      if (node.kind !== "Assign" && node.kind !== "Update" && node.kind !== "Declare") return;
      if (node.target.kind !== "Identifier") return;
      const { variable } = node.target;
      const old = known.get(variable);
      // `(count &= 63) === 0` is known once count is.
      const changed =
        node.kind === "Assign" && old?.kind === "Literal" && node.value.kind === "Literal"
          ? computeConstant(binary(old, node.operator.slice(0, -1), node.value), asLiteral)
          : undefined;
      if (facts.isMutable(variable)) drop((other) => other === variable, known);
      if (changed && minifiedSize(changed) <= LONGEST_REPEATED) {
        known.set(variable, changed);
        hasChanged = true;
        return parent.kind === "Expression"
          ? assign(node.target, changed)
          : inlined([store(variable, changed)], { ...changed });
      }
      // `sum += x` with sum at 0. In `sum += (sum = 5)` what we know is not what was read.
      if (
        node.kind === "Assign" &&
        node.operator === "+=" &&
        old?.kind === "Literal" &&
        minifiedSize(old) <= LONGEST_REPEATED &&
        !find(node.value, isChange)
      ) {
        hasChanged = true;
        return { ...assign(node.target, binary({ ...old }, "+", node.value)), origin: node.origin };
      }
      const given =
        node.kind === "Declare" || (node.kind === "Assign" && node.operator === "=") ? node.value : undefined;
      // Otherwise each step of `x = 1; x = x + 1; x = x + 1;` would take a round.
      const value = (given?.kind === "Binary" && computeConstant(given, asLiteral)) || given;
      if (!value || !variable.isIntroduced || !isTracked(variable) || known.size > MOST_KNOWN) return;
      if (!facts.isMutable(variable) && value.kind !== "Identifier") return;
      const isCopy =
        value.kind === "Identifier" && value.variable !== variable && isTracked(value.variable) && !value.isEarly;
      if (
        isCopy ||
        (value.kind === "Literal" && (typeof value.value === "string" || minifiedSize(value) <= LONGEST_REPEATED))
      )
        known.set(variable, value as Value);
    },
    assume(test, outcome, known) {
      for (const { variable, allows } of verdictsOf(test, outcome)) {
        if (!isTracked(variable) || known.size > MOST_KNOWN) continue;
        const [value, ...others] =
          cached(constants, variable, () => constantsOf(variable, facts))
            ?.filter(allows)
            .map((left) => literal(left)) ?? [];
        if (!value || others.some((other) => !Object.is(other.value, value.value))) continue;
        // In `ok && (ok = false, true)` the verdict is out of date.
        if (minifiedSize(value) <= LONGEST_REPEATED && !find(test, isChange)) known.set(variable, value);
      }
    },
    forget(node, known) {
      const changed = new Set<Variable>();
      walk(node, (inner) => {
        if ("target" in inner && inner.target)
          for (const variable of boundVariables(inner.target)) changed.add(variable);
        return inner === facts.root || inner.kind !== "Function";
      });
      drop((variable) => changed.has(variable), known);
    },
    isSame: (first, second) =>
      first.kind === "Literal"
        ? second.kind === "Literal" && Object.is(first.value, second.value)
        : second.kind === "Identifier" && first.variable === second.variable,
    leave(list) {
      for (const variable of list.flatMap(declaredBy)) ended.add(variable);
    },
  });
  return hasChanged;
};
