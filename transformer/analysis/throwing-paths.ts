// Finds the statements of a function after which it can only throw.
import type * as IR from "../ir/nodes";
import { find } from "../ir/traverse";

export class ThrowingPaths {
  readonly statements = new Set<IR.Node>();
  /** The bodies of `try` after whose exceptions the function may go on. */
  readonly caught = new Set<IR.Node>();
  readonly alwaysThrows: boolean;
  private readonly labels = new Map<IR.Label, boolean>();

  constructor(
    unit: IR.FunctionNode,
    private readonly neverReturns: (call: IR.Call) => boolean = () => false,
  ) {
    this.alwaysThrows = this.inList(unit.body, false);
  }

  /** `after` and the result say whether every path ends in a throw: from the list's end, and from its start. */
  private inList(list: IR.Statement[], after: boolean): boolean {
    return list.reduceRight((later, statement) => {
      const throws = this.from(statement, later);
      if (throws) this.statements.add(statement);
      return throws;
    }, after);
  }

  private from(statement: IR.Statement, after: boolean): boolean {
    switch (statement.kind) {
      case "Throw":
        return true;
      case "Jump":
        return statement.keyword === "break" && !!this.labels.get(statement.label);
      case "Return":
      case "Expression": {
        const { value } = statement;
        return (value?.kind === "Call" && this.neverReturns(value)) || (statement.kind === "Expression" && after);
      }
      case "If":
        return [statement.then, statement.otherwise].map((list) => this.inList(list, after)).every(Boolean);
      case "Block":
        if (statement.label) this.labels.set(statement.label, after);
        return this.inList(statement.body, after);
      case "Try": {
        const { body, handler, finalizer = [] } = statement;
        this.inList(finalizer, false);
        // `finally { return; }` swallows an exception as `catch` does.
        const overrules = finalizer.some(mayLeave);
        const rethrows = !overrules && (!handler || this.inList(handler.body, after));
        if (overrules && handler) this.caught.add(handler);
        if (rethrows) return this.inList(body, after);
        for (const inner of body) this.caught.add(inner);
        return false;
      }
      case "Switch":
        this.labels.set(statement.label, after);
        for (const { body } of statement.cases) this.inList(body, false);
        return after && !mayLeave(statement);
      case "Loop":
      case "ForEach":
        // A throw that follows a loop may be its last resort: `for (...) { work(); } throw` still does the work.
        this.inList(statement.body, false);
        return false;
      default:
        return after;
    }
  }
}

function mayLeave(statement: IR.Statement): boolean {
  return !!find(statement, ({ kind }) => kind === "Return" || kind === "Jump");
}
