// Merges a temporary with the variable that finally receives it: `let a = v; a += x; v = a;` becomes `v += x;`.
import { declaredName, definitionIn } from "../analysis/definitions";
import type { Facts } from "../analysis/facts";
import { between, hasAnyBetween, reach, type Reference, type Usage } from "../analysis/usage";
import { literal, store } from "../ir/build";
import type * as IR from "../ir/nodes";
import type { Variable } from "../ir/variables";
import { rewriteStatements, type Pass } from "./pass";

interface Transfer {
  statement: IR.Statement;
  declaration: IR.Declare;
  source: Usage;
  destination: Usage;
  /** The read of the temporary in `statement`. */
  read: Reference;
}

export const coalesce: Pass = (facts) => {
  const replacements = new Map<IR.Statement, IR.Statement[]>();
  const merged = new Set<Variable>();
  const receiving = new Set<Variable>();

  facts.mapLists((list) => {
    const declarations = new Map<Variable, IR.Declare>();
    for (const statement of list) {
      const declared = declaredName(statement)?.variable;
      if (declared?.isIntroduced) declarations.set(declared, statement as IR.Declare);
      const { target, value } = definitionIn(statement) ?? {};
      if (target?.kind !== "Identifier" || value?.kind !== "Identifier" || (statement.kind === "Declare" && !declared))
        continue;
      const [from, to] = [value.variable, target.variable];
      // The facts do not know of this pass's own merges, so a chain of them waits for the next round.
      if (from === to || merged.has(from) || receiving.has(from) || merged.has(to)) continue;
      const [declaration, source, destination] = [declarations.get(from), facts.local(from), facts.local(to)];
      const read = source?.reads.findLast(({ node }) => node === value);
      if (!declaration || !source || !destination || !read) continue;

      const transfer = { statement, declaration, source, destination, read };
      if (!(declared ? canAdopt(transfer) : canOverwrite(transfer, to, facts))) continue;
      replacements.set(statement, []);
      replacements.set(declaration, declared ? adopt(transfer, target) : overwrite(declaration, to));
      for (const { node } of [...source.reads, ...source.writes]) node.variable = to;
      if (declared) to.isAlwaysAssigned = from.isAlwaysAssigned;
      to.isResult = false;
      merged.add(from);
      receiving.add(to);
    }
    return list;
  });
  return replacements.size > 0 && rewriteStatements(facts, (statement) => replacements.get(statement));
};

/** `const x = t`: whether x can be t's name from the start. */
function canAdopt({ source, destination, read }: Transfer): boolean {
  if (source.isCaptured || hasAnyBetween(source.writes, read.at, Infinity)) return false;
  return destination.writes.length === 0 || source.reads.at(-1) === read;
}

function adopt({ statement, declaration, source }: Transfer, target: IR.Identifier): IR.Statement[] {
  const keyword = source.writes.length > 0 || !declaration.value ? "let" : (statement as IR.Declare).keyword;
  return [{ ...declaration, keyword, target }];
}

/** `x = t`: whether x can hold t's values early, with nothing noticing that its old value is gone. */
function canOverwrite({ declaration, source, destination, read }: Transfer, to: Variable, facts: Facts): boolean {
  const [start, end] = [source.declaredAt, read.at];
  if (source.isCaptured || destination.isCaptured || destination.declaredAt > start) return false;
  if (hasAnyBetween(source.writes, end, Infinity) || !outlasts(destination, source, read, facts)) return false;
  // After `try { x = step(x); } catch {}` x must have its old value if step threw half way. So too after a `break`.
  if (facts.mayCatch || hasAnyBetween(destination.writes, start, end)) return false;
  for (const jump of between(facts.survey.jumps, start, end)) if (jump.targetAt < start) return false;

  const startsEqual = declaration.value?.kind === "Identifier" && declaration.value.variable === to;
  const divergesAt = startsEqual || isUnset(declaration) ? (source.writes[0]?.at ?? end) : start;
  for (const other of between(destination.reads, start, end)) if (reach(other, start) > divergesAt) return false;
  return true;
}

/** Whether x keeps t's value for as long as t is still read after `x = t`. */
function outlasts(destination: Usage, source: Usage, read: Reference, facts: Facts): boolean {
  const lastRead = reach(source.reads[source.reads.length - 1], read.at);
  const [, next] = between(destination.writes, read.at, Infinity);
  if (!next) return true;
  // If the next assignment is merged too, it moves up to where its own temporary is declared.
  const value = next.parent.kind === "Assign" ? next.parent.value : undefined;
  const movesTo = value?.kind === "Identifier" ? facts.local(value.variable)?.declaredAt : undefined;
  return lastRead === read.at || Math.min(next.at, movesTo ?? Infinity) > lastRead;
}

function isUnset(declaration: IR.Declare): boolean {
  return !declaration.value && !!declaredName(declaration)?.variable.isAlwaysAssigned;
}

function overwrite(declaration: IR.Declare, to: Variable): IR.Statement[] {
  return isUnset(declaration) ? [] : [store(to, declaration.value ?? literal(undefined))];
}
