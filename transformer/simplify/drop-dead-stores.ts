// Removes an assignment to one of our variables when every path assigns again, or ends, before it reads.
import { declaredName, definitionIn } from "../analysis/definitions";
import { declare, evaluate } from "../ir/build";
import type * as IR from "../ir/nodes";
import { isTargetOf } from "../ir/timing";
import { declaredBy, mapOwnLists, walk } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { rewriteStatements, type Pass } from "./pass";

type Live = Set<Variable>;

export const dropDeadStores: Pass = (facts) => {
  const tracked = new Set<Variable>();
  for (const [variable, { writes, isCaptured }] of facts.survey.usages)
    if (variable.isIntroduced && writes.length > 0 && !isCaptured && facts.local(variable)) tracked.add(variable);
  if (tracked.size === 0 || !("body" in facts.root)) return false;
  const liveness = new Liveness(tracked);
  liveness.beforeList(facts.root.body, new Set());
  return rewriteStatements(facts, (statement) => {
    if (!liveness.dead.has(statement)) return undefined;
    const { target, value } = definitionIn(statement) as IR.Assign;
    if (statement.kind !== "Declare") return [evaluate(value)];
    const { variable } = target as IR.Identifier;
    return [evaluate(value), declare(Object.assign(variable, { isAlwaysAssigned: true }))];
  });
};

class Liveness {
  readonly dead = new Set<IR.Statement>();
  private readonly atLabel = new Map<IR.Label, Live>();
  /** What a `catch` or `finally` around this point may read, or the code after it. */
  private watched: Live = new Set();

  constructor(private readonly tracked: Set<Variable>) {}

  beforeList(list: IR.Statement[], after: Live): Live {
    return list.reduceRight((live, statement) => this.before(statement, live), new Set(after));
  }

  /** It may change `live` and return it. */
  private before(statement: IR.Statement, live: Live): Live {
    switch (statement.kind) {
      case "If": {
        const then = this.beforeList(statement.then, live);
        for (const variable of this.beforeList(statement.otherwise, live)) then.add(variable);
        return this.addReads(statement.test, then);
      }
      case "Block":
        if (statement.label) this.atLabel.set(statement.label, live);
        return this.beforeList(statement.body, live);
      case "Return":
      case "Throw":
      case "Jump":
        return this.addReads(statement, new Set());
      case "Loop":
      case "ForEach":
      case "Switch":
      case "Try":
        return this.beforeAnyOrder(statement, live);
      default:
        return this.beforeSimple(statement, live);
    }
  }

  /** All that any part reads is taken to be live throughout, but for what a list declares for itself. */
  private beforeAnyOrder(statement: IR.Loop | IR.ForEach | IR.Switch | IR.Try, live: Live): Live {
    if (statement.kind !== "Try") this.atLabel.set(statement.label, live);
    this.addReads(statement, live);
    const lists: IR.Statement[][] = [];
    const owners =
      statement.kind === "Switch" ? [] : statement.kind === "Try" ? [statement, statement.handler] : [statement];
    for (const owner of owners) if (owner) mapOwnLists(owner, (list) => (lists.push(list), list));
    for (const inner of lists.flat()) {
      walk(inner, (node) => {
        if (node.kind === "Declare" && node.keyword !== "var")
          for (const variable of declaredBy(node)) live.delete(variable);
      });
    }
    const { watched } = this;
    if (statement.kind === "Try") this.watched = new Set([...watched, ...live]);
    for (const list of lists) this.beforeList(list, live);
    this.watched = watched;
    return new Set(live);
  }

  private beforeSimple(statement: IR.Statement, live: Live): Live {
    const { target, value } = definitionIn(statement) ?? {};
    const variable = declaredName(statement)?.variable ?? (target?.kind === "Identifier" ? target.variable : undefined);
    if (!variable || !this.tracked.has(variable)) return this.addReads(statement, live);
    const isRead = live.delete(variable) || this.watched.has(variable);
    // In a copied closure, `var sum = sum + 1` declares its variable for the whole function.
    const isVar = statement.kind === "Declare" && statement.keyword === "var";
    if (value && !isRead && !isVar) this.dead.add(statement);
    if (statement.kind === "Declare" && !value && !isRead) variable.isAlwaysAssigned = true;
    return value ? this.addReads(value, live) : live;
  }

  private addReads(root: IR.Node, live: Live): Live {
    walk(root, (node, parent) => {
      if (node.kind === "Jump") for (const variable of this.atLabel.get(node.label) ?? []) live.add(variable);
      if (node.kind !== "Identifier" || !this.tracked.has(node.variable)) return node.kind !== "Function";
      const isOnlyWritten =
        parent &&
        isTargetOf(parent, node) &&
        (parent.kind === "Declare" || (parent.kind === "Assign" && parent.operator === "="));
      if (!isOnlyWritten) live.add(node.variable);
    });
    return live;
  }
}
