// Where variables get their values.
import { literal, reference } from "../ir/build";
import type * as IR from "../ir/nodes";
import { append, boundVariables } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { cached } from "../memo";
import type { Facts } from "./facts";
import { outcomesOf } from "./records";
import { onlyFalsyValueOf } from "./types";

/** `x = value` or `let x = value` as a whole statement. */
export function definitionIn(statement: IR.Statement): { target: IR.Pattern; value: IR.Expression } | undefined {
  if (statement.kind === "Declare") return statement.value && (statement as IR.Declare & { value: IR.Expression });
  const isAssignment =
    statement.kind === "Expression" && statement.value.kind === "Assign" && statement.value.operator === "=";
  return isAssignment ? (statement.value as IR.Assign) : undefined;
}

/** The expression that gave a local its only value, or else `node` itself. */
export function definitionOf(node: IR.Node, facts: Facts): IR.Node {
  const usage = node.kind === "Identifier" ? facts.local(node.variable) : undefined;
  // After `let sum = (a >>> 0) + (b >>> 0); sum += c`, the sum has three words.
  if (usage?.declaration?.kind !== "Declare" || usage.writes.length > 0) return node;
  const { target, value } = usage.declaration;
  return target.kind === "Identifier" && value ? value : node;
}

/** The name that a statement declares with `let` or `const`. */
export function declaredName(statement: IR.Statement): IR.Identifier | undefined {
  const isLexical = statement.kind === "Declare" && (statement.keyword === "let" || statement.keyword === "const");
  return isLexical && statement.target.kind === "Identifier" ? statement.target : undefined;
}

/** The expressions of which one becomes the value of `node`. An `a && b` among them stands for a falsy `a`. */
export function sourcesOf(node: IR.Expression, facts: Facts): IR.Expression[] {
  if (node.kind === "Conditional" || node.kind === "Inlined")
    return outcomesOf(node).flatMap((outcome) => sourcesOf(outcome, facts));
  if (node.kind !== "Logical") return [node];
  const { left, operator, right } = node;
  const first = operator === "&&" ? [onlyFalsyValueOf(facts.types.of(left)) ?? node] : sourcesOf(left, facts);
  return [...first, ...sourcesOf(right, facts)];
}

const knownSources = new WeakMap<Facts, Map<Variable, IR.Expression[]>>();

/** All that each variable may be given, for those that only whole statements of this function assign to. */
export function sourcesOfVariables(facts: Facts): Map<Variable, IR.Expression[]> {
  return cached(knownSources, facts, () => findSources(facts));
}

function findSources(facts: Facts): Map<Variable, IR.Expression[]> {
  const sources = new Map<Variable, IR.Expression[]>();
  const assigned = new Map<Variable, IR.Expression[]>();
  facts.mapLists((list) => {
    list.forEach((statement) => {
      const declared = declaredName(statement)?.variable;
      const { target, value } = definitionIn(statement) ?? {};
      if (declared && value) sources.set(declared, sourcesOf(value, facts));
      else if (declared) {
        sources.set(declared, isSeenUnset(declared, facts) ? [literal(undefined)] : []);
      } else if (value && target?.kind === "Identifier") cached(assigned, target.variable, () => []).push(value);
    });
    return list;
  });
  // The function itself stands for whatever its caller passes.
  const { root } = facts;
  if (root.kind === "Function" && root.parameters.every(({ kind }) => kind === "Identifier")) {
    for (const variable of root.parameters.flatMap(boundVariables))
      if (assigned.has(variable) && !variable.isCaptured) sources.set(variable, [root]);
  }
  for (const [variable, given] of sources) {
    const values = assigned.get(variable) ?? [];
    if (variable.isPinned || facts.local(variable)?.writes.length !== values.length) sources.delete(variable);
    else for (const value of values) append(given, sourcesOf(value, facts));
  }
  return sources;
}

/** The values that reach a variable through any number of copies. One that cannot be followed stands for itself. */
export function originsOf(variable: Variable, sources: Map<Variable, IR.Expression[]>): IR.Expression[] {
  const origins: IR.Expression[] = [];
  const reached = new Set([variable]);
  for (const holder of reached) {
    for (const source of sources.get(holder) ?? [reference(holder)]) {
      if (source.kind === "Identifier" && sources.has(source.variable)) reached.add(source.variable);
      else origins.push(source);
    }
  }
  return origins;
}

/** The constants that one of our variables can hold, if it can hold nothing else. */
export function constantsOf(variable: Variable, facts: Facts): IR.Primitive[] | undefined {
  if (!variable.isIntroduced || !facts.local(variable)) return undefined;
  const origins = originsOf(variable, sourcesOfVariables(facts));
  return origins.every((origin) => origin.kind === "Literal") ? origins.map(({ value }) => value) : undefined;
}

/** `let v; if (c) v = a; else v = b;` never shows its `undefined`. */
function isSeenUnset(variable: Variable, facts: Facts): boolean {
  const usage = facts.local(variable);
  return !variable.isAlwaysAssigned && (!usage || facts.graph.isRead(usage, usage.declared));
}
