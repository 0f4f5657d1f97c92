// Replaces variables by the constants or the other variables that they hold, folding as it goes.
import { computeConstant } from "../analysis/constants";
import { declaredName } from "../analysis/definitions";
import type { Facts } from "../analysis/facts";
import { ANY, NULLISH, OBJECTS, type Types } from "../analysis/types";
import type { Usage } from "../analysis/usage";
import { literal, reference } from "../ir/build";
import type * as IR from "../ir/nodes";
import { minifiedSize } from "../ir/size";
import { isTargetOf, usesAsReference } from "../ir/timing";
import { isLookUp, mapChildren } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { foldFlag, foldOperation } from "./fold";
import { rewriteStatements, type Pass } from "./pass";

/** A longer constant is not repeated at each use. */
const LONGEST_REPEATED = { speed: 32, none: 32, size: 2 };

export const propagate: Pass = (facts, { optimize }) => {
  const constants = new Map<Variable, IR.Literal>();
  const copies = new Map<Variable, IR.Identifier>();
  const remaining = new Set<Variable>();
  let hasChanged = false;

  const constantOf = (node: IR.Node): IR.Literal | undefined => {
    if (node.kind === "Literal") return node;
    if (node.kind !== "Identifier" && node.kind !== "Member") return undefined;
    const local = node.kind === "Identifier" ? constants.get(node.variable) : computeConstant(node, constantOf);
    return local ?? facts.surroundings.constantOf(node);
  };

  const substitute = (node: IR.Identifier | IR.Member, parent: IR.Node): IR.Expression | undefined => {
    const variable = node.kind === "Identifier" ? node.variable : undefined;
    const copy = variable && copies.get(variable);
    if (copy) return reference(copy.variable, originOfCopy(node, parent, copy, facts), copy.isEarly);
    const constant = (variable && constants.get(variable)) ?? facts.surroundings.constantOf(node);
    if (!constant) return undefined;
    const isOnlyUse = !!variable?.isIntroduced && facts.local(variable)?.reads.length === 1;
    if (isOnlyUse || minifiedSize(constant) <= LONGEST_REPEATED[optimize])
      return literal(constant.value, constant.origin);
    if (variable) remaining.add(variable);
    return undefined;
  };

  // This recurses once per level of syntax, so the markers keep its frame small when we inline ourselves.
  const visit = (node: IR.Node, key: string, parent: IR.Node): IR.Node => {
    const { kind } = node;
    if (kind === "Literal" || kind === "Opaque" || key === "mentions" || key === "id") return node;
    if (kind === "Function" && node.rule?.staysAsWritten && node.twin && node !== facts.root) return node;
    if (kind !== "Identifier") mapChildren(node, visit);
    let replacement: IR.Node | undefined;
    if (node === facts.root) return node;
    if (kind === "Declare") learn(node);
    else if (kind !== "Identifier" && kind !== "Member")
      replacement = /* @inline never */ foldOperation(node, constantOf, facts, optimize);
    else if (!isTargetOf(parent, node) && !usesAsReference(parent, node) && parent.kind !== "Function") {
      replacement =
        /* @inline never */ substitute(node, parent) ?? (kind === "Member" ? foldFlag(node, facts) : undefined);
    }
    hasChanged ||= replacement !== undefined;
    return replacement ?? node;
  };

  const learn = (statement: IR.Declare): void => {
    const variable = declaredName(statement)?.variable;
    const usage = variable && facts.local(variable);
    if (!variable || !usage || usage.writes.length > 0) return;
    const value = statement.value ?? literal(undefined);
    const constant = constantOf(value);
    if (value.kind === "Identifier" && variable.isIntroduced && canShare(value, usage, facts)) {
      copies.set(variable, value);
      if (value.variable.isNameless && !variable.isNameless)
        Object.assign(value.variable, { name: variable.name, isNameless: false });
    } else if (constant) constants.set(variable, constant);
  };

  visit(facts.root, "", facts.root);
  if (copies.size + constants.size === 0) return hasChanged;
  // A function declared earlier may still mention a captured variable. Dead-code removal takes those.
  const isReplaced = (variable: Variable | undefined): boolean =>
    !!variable?.isIntroduced &&
    (copies.has(variable) || constants.has(variable)) &&
    !remaining.has(variable) &&
    !facts.local(variable)?.isCaptured;
  return (
    rewriteStatements(facts, (statement) => (isReplaced(declaredName(statement)?.variable) ? [] : undefined)) ||
    hasChanged
  );
};

/** Promises are read from a name's origin, so a use keeps its own where that says more than the source's. */
function originOfCopy(use: IR.Node, parent: IR.Node, source: IR.Identifier, facts: Facts): IR.Node["origin"] {
  const { typesOf, checkedTypesOf } = facts.surroundings.promises;
  const mayBe = (node: IR.Node, types: Types): boolean => !!(((typesOf ?? checkedTypesOf)?.(node) ?? ANY) & types);
  const { isIntroduced, module, kind } = source.variable;
  if (module) return source.origin;
  // In a generic body the use may be known to be a number where the source is any T.
  if (isIntroduced && (!source.origin || !mayBe(use, OBJECTS))) return use.origin;
  // `...state` is declared to be present, where the caller's variable may have no type that can be believed.
  const isOwnLocal = parent.kind === "Spread" && kind !== "class" && !!facts.local(source.variable);
  return isOwnLocal && !mayBe(use, NULLISH) && mayBe(source, NULLISH) ? use.origin : source.origin;
}

function usesOnlyToCall(parent: IR.Node, node: IR.Node): boolean {
  return isLookUp(parent) ? parent.object === node : "callee" in parent && parent.callee === node;
}

/** Whether every read of a copy can read its source instead. */
function canShare(source: IR.Identifier, copy: Usage, facts: Facts): boolean {
  // In `const self = this; function inner() { return self; }`, inner has another `this`.
  if (source.variable.name === "this" && copy.isCaptured) return false;
  // A call may put another `Date` in the place of the one that was passed.
  if (source.variable.kind === "global" && copy.reads.some(({ node, parent }) => !usesOnlyToCall(parent, node)))
    return false;
  if (facts.isStable(source)) return true;
  if (source.isEarly || copy.isCaptured) return false;
  // In f(x) { count++; return x; }, f(count) must see the old count.
  return facts.isUnchangedBetween(source.variable, copy.declared, copy.reads);
}
