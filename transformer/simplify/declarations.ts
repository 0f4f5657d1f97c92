// Declares variables as near to their uses as their scope allows.
import { declare } from "../ir/build";
import type * as IR from "../ir/nodes";
import { mapOwnLists, pathTo, type Tree } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { cached } from "../memo";
import { rewriteStatements, type Pass } from "./pass";

export class Declarations {
  private readonly before = new Map<IR.Node, IR.Statement[]>();
  private readonly indexes = new Map<IR.Statement[], Map<IR.Node, number>>();

  constructor(private readonly tree: Tree) {}

  /** `uses` are in the order of evaluation, and none needs a value from an earlier turn of a loop around them all. */
  add(variable: Variable, uses: IR.Node[]): void {
    cached(this.before, this.firstStatementsOf(uses).at(-1) as IR.Node, () => []).push(declare(variable));
  }

  insert(): boolean {
    return rewriteStatements(this.tree.root, (statement) => {
      const declarations = this.before.get(statement);
      return declarations && [...declarations, statement];
    });
  }

  /** For each list of statements that holds all of `uses`, outermost first, the statement with the first of them. */
  firstStatementsOf(uses: IR.Node[]): IR.Statement[] {
    const paths = uses.map((use) => pathTo(use, this.tree));
    const statements: IR.Statement[] = [];
    for (const [depth, owner] of paths[0].entries()) {
      if (paths.some((path) => path[depth] !== owner) || (owner.kind === "Function" && depth > 0)) break;
      mapOwnLists(owner, (list) => {
        const indexes = cached(this.indexes, list, () => new Map(list.map((statement, index) => [statement, index])));
        const least = paths.reduce((index, path) => Math.min(index, indexes.get(path[depth + 1]) ?? -1), Infinity);
        if (least >= 0) statements.push(list[least]);
        return list;
      });
    }
    return statements;
  }
}

/** Moves `let x;` into the one branch that uses it, where it can meet its first assignment. */
export const narrowScopes: Pass = (facts) => {
  const moved = new Map<IR.Node, IR.Statement[]>();
  const declarations = new Declarations(facts);
  for (const [variable, { declaration, reads, writes, isCaptured }] of facts.survey.usages) {
    if (declaration?.kind !== "Declare" || declaration.value || !variable.isIntroduced || !facts.local(variable))
      continue;
    if (isCaptured || declaration.keyword !== "let" || writes.length === 0 || reads.length + writes.length > 32)
      continue;
    const home = facts.parentOf(declaration);
    const around = declarations.firstStatementsOf([...reads, ...writes].map(({ node }) => node));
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
