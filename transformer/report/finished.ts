// The code as it is emitted, for the remarks and checks that look at what is left.
import type TS from "typescript";
import type * as IR from "../ir/nodes";
import { forEachTarget, walk } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { cached } from "../memo";
import type { Decision } from "../optimise/decisions";
import type { Project } from "../program/project";

export interface Optimised {
  root: IR.Block;
  simplified: ReadonlySet<IR.Node>;
  /** What each name was before it was linked. */
  originals: ReadonlyMap<IR.Node, IR.Expression>;
}

export class FinishedFile {
  readonly decisions: Map<TS.Node, Decision>;
  /** By their syntax. A copy of a function is not among them. */
  readonly functions = new Map<TS.Node, IR.FunctionNode>();
  /** The syntax of every call that is still made, in any copy. */
  readonly calls = new Set<TS.Node | undefined>();
  /** The syntax of every object that is made later than it is written. */
  readonly madeLate = new Set<TS.Node>();
  /** The one value of each variable that is never assigned again. */
  readonly values = new Map<Variable, IR.Expression>();

  constructor(
    root: IR.Block,
    decisions: Decision[],
    readonly optimised?: Optimised,
  ) {
    this.decisions = new Map(decisions.map((decision) => [decision.node, decision]));
    const assigned: Variable[] = [];
    walk(root, (node) => {
      if (node.kind === "Function" && node.origin && (node.twin || !optimised)) this.functions.set(node.origin, node);
      if (["Call", "New", "Template", "Verbatim"].includes(node.kind)) this.calls.add(node.origin);
      if (node.writtenAs) this.madeLate.add(node.writtenAs);
      const name = node.kind === "FunctionDeclaration" ? node.id : node.kind === "Declare" ? node.target : undefined;
      const { value } = node as IR.Declare;
      if (name?.kind === "Identifier" && value) {
        if (this.values.has(name.variable)) assigned.push(name.variable);
        this.values.set(name.variable, value);
      } else if ("target" in node && node.target)
        forEachTarget(node.target, (target) => target.kind === "Identifier" && assigned.push(target.variable));
    });
    for (const variable of assigned) this.values.delete(variable);
  }
}

export class FinishedCode {
  private readonly files = new Map<TS.SourceFile, FinishedFile>();

  constructor(
    readonly project: Project,
    private readonly outcomeOf: (file: TS.SourceFile) => { decisions: Decision[]; optimised?: Optimised },
  ) {}

  /** For one of the project's own files. */
  of(file: TS.SourceFile): FinishedFile {
    return cached(this.files, file, () => {
      const { decisions, optimised } = this.outcomeOf(file);
      return new FinishedFile(optimised?.root ?? this.project.moduleOf(file).root, decisions, optimised);
    });
  }

  /** Whether the project wrote it, so that it has types and decisions. */
  isWritten(node: TS.Node | undefined): node is TS.Node {
    return !!node && this.project.isOwn(node.getSourceFile()) && !this.project.packages.isBody(node);
  }

  decisionOn(call: TS.Node | undefined): Decision | undefined {
    return this.isWritten(call) ? this.of(call.getSourceFile()).decisions.get(call) : undefined;
  }
}
