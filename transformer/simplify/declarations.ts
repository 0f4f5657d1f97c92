// Declares variables as near to their uses as their scope allows.
import { declare } from "../ir/build";
import type * as IR from "../ir/nodes";
import { mapOwnLists, pathTo, type Tree } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { cached } from "../memo";
import { rewriteStatements, type Pass } from "./pass";

export class Declarations {
  private readonly before = new Map<IR.Node, IR.Statement[]>();

  constructor(private readonly tree: Tree) {}

  /** `uses` are in the order of evaluation, and none needs a value from an earlier turn of a loop around them all. */
  add(variable: Variable, uses: IR.Node[]): void {
    cached(this.before, firstStatementOf(uses, this.tree).at(-1) as IR.Node, () => []).push(declare(variable));
  }

  insert(): boolean {
    return rewriteStatements(this.tree.root, (statement) => {
      const declarations = this.before.get(statement);
      return declarations && [...declarations, statement];
    });
  }
}

/** For each list of statements that holds all of `uses`, outermost first, the statement with the first of them. */
function firstStatementOf(uses: IR.Node[], tree: Tree): IR.Statement[] {
  const [first, ...others] = uses.map((use) => pathTo(use, tree));
  const statements: IR.Statement[] = [];
  for (let depth = 1; depth < first.length && others.every((path) => path[depth - 1] === first[depth - 1]); depth++) {
    const owner = first[depth - 1];
    if (owner.kind === "Function" && owner !== tree.root) break;
    mapOwnLists(owner, (list) => {
      const indexes = [first, ...others].map((path) => list.indexOf(path[depth] as IR.Statement));
      if (!indexes.includes(-1)) statements.push(list[indexes.reduce((least, index) => Math.min(least, index))]);
      return list;
    });
  }
  return statements;
}

/** Moves `let x;` into the one branch that uses it, where it can meet its first assignment. */
export const narrowScopes: Pass = (facts) => {
  const moved = new Map<IR.Node, IR.Statement[]>();
  for (const [variable, { declaration, reads, writes, isCaptured }] of facts.survey.usages) {
    if (declaration?.kind !== "Declare" || declaration.value || !variable.isIntroduced || !facts.local(variable))
      continue;
    if (isCaptured || declaration.keyword !== "let" || writes.length === 0 || reads.length + writes.length > 32)
      continue;
    const home = facts.parentOf(declaration);
    const around = firstStatementOf(
      [...reads, ...writes].map(({ node }) => node),
      facts,
    );
    const depth = pathTo(declaration, facts).length;
    // Inside a loop it would lose its value between turns.
    const isInBranchesOnly = (statement: IR.Statement): boolean =>
      pathTo(statement, facts)
        .slice(depth - 1, -1)
        .every(({ kind }) => kind === "If" || kind === "Block");
    const target =
      home.kind === "Loop" && home.init.includes(declaration) ? undefined : around.findLast(isInBranchesOnly);
    if (!target || facts.parentOf(target) === home || pathTo(target, facts).length <= depth) continue;
    moved.set(declaration, []);
    moved.set(target, [declare(variable), ...(moved.get(target) ?? [target])]);
  }
  return moved.size > 0 && rewriteStatements(facts, (statement) => moved.get(statement));
};
