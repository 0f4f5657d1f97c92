// Name resolution, and which uses of a name may run before it is initialised.
import type { FunctionNode, Identifier } from "../ir/nodes";
import type { Variable } from "../ir/variables";
import { cached } from "../memo";

interface Use {
  node: Identifier;
  step: number;
  clause: number;
  /** Inside a function, so it runs when that is called. */
  isDeferred: boolean;
}

export class Scope {
  readonly names = new Map<string, Variable>();
  /** Counts up through the scope's statements and declarators. */
  step = 0;
  /** The `case` being lifted. A jump to one skips the declarations of the others. */
  clause = 0;
  /** It holds the parameters of a function with an `arguments` of its own, which hides any further out. */
  hasArguments = false;
  private readonly uses: Use[] = [];
  private readonly initializedAt = new Map<Variable, { step: number; clause: number }>();
  /** Declarations that only define functions: their code cannot run until something mentions them. */
  private readonly dormant = new Map<number, Variable>();

  constructor(
    readonly parent: Scope | undefined,
    readonly owner: FunctionNode | undefined,
  ) {}

  /** Binds `node` to the innermost variable called `name`, if there is one. */
  resolve(name: string, node: Identifier, from: FunctionNode | undefined): boolean {
    const variable = this.names.get(name);
    if (!variable) return this.outerFor(name)?.resolve(name, node, from) ?? false;
    const isDeferred = this.owner !== from;
    node.variable = variable;
    variable.isCaptured ||= isDeferred;
    this.uses.push({ node, step: this.step, clause: this.clause, isDeferred });
    return true;
  }

  lookUp(name: string): Variable | undefined {
    return this.names.get(name) ?? this.outerFor(name)?.lookUp(name);
  }

  private outerFor(name: string): Scope | undefined {
    return this.hasArguments && name === "arguments" ? undefined : this.parent;
  }

  *chain(): Generator<Scope> {
    yield this;
    for (let scope = this.parent; scope; scope = scope.parent) yield scope;
  }

  markDormant(variable: Variable): void {
    this.dormant.set(this.step, variable);
  }

  markInitialized(variable: Variable): void {
    this.initializedAt.set(variable, { step: this.step++, clause: this.clause });
  }

  /** Flags the early uses. `isOpen` says whether outside code can call the variable before this scope has finished. */
  close(
    isOpen: (variable: Variable) => boolean = () => false,
    mayBeEarly: (variable: Variable) => boolean = () => true,
  ): void {
    if (this.uses.length === 0 || this.initializedAt.size === 0) return;
    const firstRun = this.firstRuns(isOpen);
    for (const { node, step, clause, isDeferred } of this.uses) {
      const { variable } = node;
      const ready = this.initializedAt.get(variable);
      // Inside its own methods a class is always defined.
      if (!ready || (isDeferred && variable.kind === "class" && step === ready.step) || !mayBeEarly(variable)) continue;
      const holder = isDeferred ? this.dormant.get(step) : undefined;
      const runs = holder ? (firstRun.get(holder) ?? Infinity) : step;
      if (runs <= ready.step || clause !== ready.clause || (holder?.kind === "function" && this.clause > 0)) {
        node.isEarly = true;
        variable.isFixed = true;
      }
    }
  }

  /** For each dormant declaration, the first step at which its code could run. */
  private firstRuns(isOpen: (variable: Variable) => boolean): Map<Variable, number> {
    const firstRun = new Map<Variable, number>();
    if (this.dormant.size === 0) return firstRun;
    const mentions = new Map<Variable, Variable[]>();
    const seeds: [Variable, number][] = [...this.dormant.values()].filter(isOpen).map((variable) => [variable, -1]);
    for (const { node, step, isDeferred } of this.uses) {
      const holder = isDeferred ? this.dormant.get(step) : undefined;
      if (holder) cached(mentions, holder, () => []).push(node.variable);
      else seeds.push([node.variable, step]);
    }
    const pending = seeds.reverse();
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [variable, mentionedAt] = next;
      const step = Math.max(mentionedAt, (this.initializedAt.get(variable)?.step ?? -2) + 1);
      if (step >= (firstRun.get(variable) ?? Infinity)) continue;
      firstRun.set(variable, step);
      for (const other of mentions.get(variable) ?? []) pending.push([other, step]);
    }
    return firstRun;
  }
}
