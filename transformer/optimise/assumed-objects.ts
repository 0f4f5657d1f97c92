// Which of the module's objects the passes may take to be hidden, and which functions have relied on that.
import type { ModuleObject } from "../analysis/surroundings";
import type * as IR from "../ir/nodes";
import { walk } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { cached } from "../memo";

type Objects = Map<Variable, ModuleObject>;

export class AssumedObjects {
  private assumed: Objects = new Map();
  private readonly askers = new Map<Variable, Set<IR.Node>>();
  private asker: IR.Node | undefined;

  /** `constants` were proved on finished code, and so are never withdrawn. */
  constructor(private readonly constants: Objects) {}

  assume(hidden: Objects): void {
    this.assumed = hidden;
  }

  /** Outside this, as during a first expansion, nothing is known. */
  onBehalfOf(asker: IR.Node, action: () => void): void {
    this.asker = asker;
    action();
    this.asker = undefined;
  }

  get(variable: Variable): ModuleObject | undefined {
    if (!this.asker) return undefined;
    const assumed = this.assumed.get(variable);
    if (assumed) cached(this.askers, variable, () => new Set()).add(this.asker);
    return this.constants.get(variable) ?? assumed;
  }

  /** Withdraws what the code no longer bears out, and returns the functions that relied on it. */
  withdrawAllBut(findHidden: () => Objects): Set<IR.Node> {
    const misled = new Set<IR.Node>();
    const hidden = this.assumed.size > 0 ? findHidden() : this.assumed;
    for (const [variable, { isWritten }] of this.assumed) {
      const now = hidden.get(variable);
      if (now && (isWritten || !now.isWritten)) continue;
      if (now) this.assumed.set(variable, now);
      else this.assumed.delete(variable);
      for (const asker of this.askers.get(variable) ?? []) misled.add(asker);
      this.askers.delete(variable);
    }
    return misled;
  }

  /**
   * A constant such as `NONE` shows to be hidden only once the helpers that return it have gone. Notes those, once for
   * a file, and returns the simplified functions that could have used them.
   */
  learnConstants(findHidden: () => Objects, simplified: Set<IR.Node>): Set<IR.Node> {
    const users = new Set<IR.Node>();
    if (this.constants.size > 0) return users;
    const late = new Map(
      [...findHidden()].filter(([variable, { isWritten }]) => !isWritten && !this.assumed.has(variable)),
    );
    for (const user of late.size > 0 ? simplified : [])
      walk(user, (node) => {
        if (node.kind !== "Identifier" || !late.has(node.variable)) return user.kind === "Function";
        this.constants.set(node.variable, late.get(node.variable) as ModuleObject);
        users.add(user);
      });
    return users;
  }
}
