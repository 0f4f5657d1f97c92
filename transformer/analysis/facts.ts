// What the passes may ask about one function. Valid until a pass adds or removes uses.
import type * as IR from "../ir/nodes";
import { mapOwnLists } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { builtinName, isBuiltin } from "./builtins";
import { ValueTypes } from "./types";
import { hasAnyBetween, surveyUsage, type Survey, type Usage } from "./usage";

/** What is known of the names outside the function. */
export interface Surroundings {
  /** The value of a module's constant, an imported one, or an enum member. */
  constantOf(node: IR.Identifier | IR.Member): IR.Literal | undefined;
  /** Whether an import, or a member of a namespace, always gives the same value. */
  isStable(node: IR.Identifier | IR.Member): boolean;
  /** The literal that a module's constant holds, if nothing can ever change that object. */
  frozenRecord(variable: Variable): IR.ObjectLiteral | IR.ArrayLiteral | undefined;
}

export class Facts {
  readonly survey: Survey;
  readonly types = new ValueTypes(this);

  constructor(
    readonly root: IR.Node,
    readonly surroundings: Surroundings,
  ) {
    this.survey = surveyUsage(root);
  }

  /** Like `mapLists` on the root, without the walk. Only for a pass that has not yet moved any statement. */
  mapLists(change: (list: IR.Statement[]) => IR.Statement[]): void {
    this.survey.owners.forEach((owner) => mapOwnLists(owner, change));
  }

  /** The usage of a variable whose every use is in sight. Other files may reach a module's own. */
  local(variable: Variable): Usage | undefined {
    const usage = this.survey.usages.get(variable);
    return usage?.declaration && !variable.module && !variable.isFixed ? usage : undefined;
  }

  isMutable(variable: Variable): boolean {
    const usage = this.local(variable);
    return usage ? usage.writes.length > 0 : variable.isMutable && !isBuiltin(variable);
  }

  /** Whether a call, a getter or a `valueOf` may assign to it or see it being assigned. */
  isShared(variable: Variable): boolean {
    return this.isMutable(variable) && (this.local(variable)?.isCaptured ?? variable.isCaptured);
  }

  /** Whether reading `node` has no effect and always gives the same value. */
  isStable(node: IR.Node): boolean {
    if (node.kind === "Identifier") {
      if (node.isEarly) return false;
      return !this.isMutable(node.variable) || (node.variable.kind === "import" && this.surroundings.isStable(node));
    }
    if (node.kind === "Member") return builtinName(node) !== undefined || this.surroundings.isStable(node);
    return (
      node.kind === "Literal" || node.kind === "PrivateName" || (node.kind === "Meta" && node.word !== "arguments")
    );
  }

  /** Whether `node` is a literal or one of the function's own variables. */
  isPlainRead(node: IR.Node): boolean {
    return node.kind === "Literal" || (node.kind === "Identifier" && !!this.local(node.variable));
  }

  /** Whether a mutable variable keeps its value between two positions. */
  isUnchangedBetween(variable: Variable, start: number, end: number): boolean {
    return !this.isShared(variable) && !hasAnyBetween(this.survey.usages.get(variable)?.writes ?? [], start, end);
  }

  /** Whether a `catch` or `finally` may see the locals after a throw. Part of a function cannot tell. */
  get mayCatch(): boolean {
    return this.survey.hasTry || this.root.kind === "Inlined";
  }
}
