// What the passes may ask about one function. Valid until a pass adds or removes uses.
import { element } from "../ir/build";
import type * as IR from "../ir/nodes";
import { mapOwnLists, rootObjectOf, treeOf, type Tree } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { builtinName, isBuiltin, isUnderstood, TAKES_LISTS } from "./builtins";
import type { Point } from "./control-flow";
import { LocalGraph } from "./local-graph";
import type { Surroundings } from "./surroundings";
import { ValueTypes } from "./types";
import { surveyUsage, type Reference, type Survey, type Usage } from "./usage";

export class Facts implements Tree {
  readonly graph: LocalGraph;
  /** Only these may decide a value. */
  readonly types: ValueTypes = new ValueTypes(this);
  /** These may decide only whether an operation has effects. */
  readonly promisedTypes: ValueTypes;
  readonly parentOf: Tree["parentOf"];

  constructor(
    readonly root: IR.Node,
    readonly surroundings: Surroundings,
    readonly survey: Survey = surveyUsage(root),
  ) {
    this.graph = new LocalGraph(this.survey);
    this.parentOf = treeOf(root).parentOf;
    const { typesOf } = surroundings.promises;
    this.promisedTypes = typesOf ? new ValueTypes(this, typesOf) : this.types;
  }

  /** Like `mapLists` on the root, without the walk. Only for a pass that has not yet moved any statement. */
  mapLists(change: (list: IR.Statement[], owner: IR.Node) => IR.Statement[]): void {
    this.survey.owners.forEach((owner) => mapOwnLists(owner, change));
  }

  /** The usage of a variable whose every use is in sight. Other files may reach a module's own. */
  local(variable: Variable): Usage | undefined {
    const usage = this.survey.usages.get(variable);
    return usage?.declaration && !variable.module && !variable.isFixed ? usage : undefined;
  }

  isMutable(variable: Variable): boolean {
    const usage = this.local(variable);
    return usage ? usage.writes.length > 0 : variable.isMutable && !this.isUnreplaced(variable);
  }

  private isUnreplaced(variable: Variable): boolean {
    return isBuiltin(variable) && !this.survey.replacedBuiltins.has(variable.name);
  }

  /** Whether a call, a getter or a `valueOf` may assign to it or see it being assigned. */
  isShared(variable: Variable): boolean {
    return this.isMutable(variable) && (this.local(variable)?.isCaptured ?? variable.isCaptured);
  }

  /** Whether reading `node` has no effect and always gives the same value. */
  isStable(node: IR.Node): boolean {
    const { kind } = node;
    if (kind === "Identifier") {
      if (node.isEarly) return false;
      if (node.variable.kind === "var" && builtinName(node)) return true;
      return !this.isMutable(node.variable) || (node.variable.kind === "import" && this.surroundings.isStable(node));
    }
    if (kind === "Member") {
      const name = builtinName(node);
      if (name === undefined) return this.surroundings.isStable(node) || isOurWayToCall(node);
      // In `withClock(Date.now)` the argument is the real clock, even if the body installs another.
      const isReplaced = this.survey.replacedBuiltins.has(name) || !this.isStable(node.object);
      return !isReplaced && (isUnderstood(name) || TAKES_LISTS.has(name) || !!node.isDecided);
    }
    if (kind === "ReceiverCheck")
      return !node.verify && !node.home && this.surroundings.isStable(element(node.object, node.key));
    return kind === "Literal" || kind === "PrivateName" || (kind === "Meta" && node.word !== "arguments");
  }

  /** Whether `node` is a literal or one of the function's own variables. */
  isPlainRead(node: IR.Node): boolean {
    return node.kind === "Literal" || (node.kind === "Identifier" && !!this.local(node.variable));
  }

  /** Whether a mutable variable has at each of `ends` the value that it had at `start`. */
  isUnchangedBetween(variable: Variable, start: Point, ends: Reference[]): boolean {
    return !this.isShared(variable) && this.graph.isUnwrittenBetween(variable, start, ends);
  }

  /** Whether a `catch` or `finally` may see the locals after a throw. Part of a function cannot tell. */
  get mayCatch(): boolean {
    return this.survey.hasTry || this.root.kind === "Inlined";
  }
}

/** The `Function.prototype.call.call` that we write ourselves. */
function isOurWayToCall(node: IR.Member): boolean {
  return !node.origin && builtinName(rootObjectOf(node)) === "Function";
}
