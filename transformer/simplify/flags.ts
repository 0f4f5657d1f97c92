// A variable of ours that is only ever given constants and tested, as what is left of a record or null is, becomes a boolean.
//
//   const hit = t > 0 ? true : null;        const hit = t > 0 ? true : false;
//   if (hit !== null) count++;              if (hit) count++;
import { constantsOf } from "../analysis/definitions";
import { useOf } from "../analysis/escape";
import type { Facts } from "../analysis/facts";
import { compare, isComparison } from "../analysis/presence";
import { outcomesOf } from "../analysis/records";
import { NULLISH, TYPE } from "../analysis/types";
import type { Reference, Usage } from "../analysis/usage";
import { literal, negate, reference } from "../ir/build";
import type * as IR from "../ir/nodes";
import { rewriteNodes } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import type { Pass } from "./pass";

export const makeFlagsBoolean: Pass = (facts) => {
  const flags = findFlags(facts);
  if (flags.size === 0) return false;
  const replacements = new Map<IR.Node, IR.Expression>();
  for (const [variable, absent] of flags) {
    const usage = facts.local(variable) as Usage;
    for (const outcome of givenTo(usage))
      if (outcome.kind === "Literal" && outcome.value === absent && absent !== false)
        replacements.set(outcome, literal(false));
    for (const { node, parent } of usage.reads) {
      if (!isComparison(parent)) continue;
      const [ifTrue, ifAbsent] = [compare(parent, true), compare(parent, absent)];
      replacements.set(parent, ifTrue === ifAbsent ? literal(ifTrue) : ifTrue ? node : negate(node));
    }
  }
  return replacements.size > 0 && rewriteNodes(facts.root, (node) => replacements.get(node));
};

function givenTo({ declaration, writes }: Usage): IR.Expression[] {
  return [declaration, ...writes.map(({ parent }) => parent)].flatMap((definition) => {
    const { value } = definition as IR.Declare | IR.Assign;
    return value ? outcomesOf(value) : [];
  });
}

/** The variables that hold `true` or one other value, and that value, where no code can tell it from `false`. */
function findFlags(facts: Facts): Map<Variable, IR.Primitive> {
  const flags = new Map<Variable, IR.Primitive>();
  for (const [variable, usage] of facts.survey.usages) {
    if (!variable.isIntroduced || usage.declaration?.kind !== "Declare" || !facts.local(variable)) continue;
    if (facts.types.of(reference(variable)) & ~(TYPE.boolean | NULLISH)) continue;
    const constants = constantsOf(variable, facts) ?? [];
    const others = new Set(constants.filter((value) => value !== true));
    // `let hit;` starts as undefined, with no literal to change.
    const isGivenAll = variable.isAlwaysAssigned || !!usage.declaration.value;
    if (others.size === 1 && isGivenAll) flags.set(variable, [...others][0]);
  }
  const isFlag = (node: IR.Node): boolean => node.kind === "Identifier" && flags.has(node.variable);
  const isUnseen = ({ node, parent }: Reference): boolean => {
    if (isComparison(parent) || isTested(node, facts)) return true;
    const use = useOf(node, facts.parentOf);
    return use.kind === "copy" && flags.has(use.target);
  };
  for (let count = Infinity; flags.size < count;) {
    count = flags.size;
    for (const variable of flags.keys()) {
      const usage = facts.local(variable) as Usage;
      const isPlain = givenTo(usage).every((value) => value.kind === "Literal" || isFlag(value));
      if (!isPlain || !usage.reads.every(isUnseen)) flags.delete(variable);
    }
  }
  return flags;
}

/** Whether only the truth of its value matters. */
function isTested(node: IR.Node, facts: Facts): boolean {
  const parent = facts.parentOf(node);
  if (parent.kind === "Logical") return parent.operator !== "??" && isTested(parent, facts);
  return parent.kind === "Unary"
    ? parent.operator === "!"
    : "test" in parent && parent.kind !== "Case" && parent.test === node;
}
