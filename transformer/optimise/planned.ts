// Which code of a file the plan asks for.
import { declaredName } from "../analysis/definitions";
import type { World } from "../inline/world";
import type * as IR from "../ir/nodes";
import { find, walk } from "../ir/traverse";
import type { Module, Variable } from "../ir/variables";

export class PlannedCode {
  /** The module's private objects that a hot function uses. One can become variables only if no call anywhere is given it. */
  private readonly scratch = new Set<Variable>();
  /** The same for the functions of a package that are optimised, with a plan or without. */
  private readonly scratchOfChosen = new Set<Variable>();

  constructor(
    module: Module,
    private readonly world: World,
  ) {
    const note = (body: IR.FunctionNode, found: Set<Variable>): void =>
      walk(
        body,
        (node) => void (node.kind === "Identifier" && this.mayBeScratch(node.variable) && found.add(node.variable)),
      );
    for (const [syntax, body] of world.settings.planned || world.isChosen ? module.functions : []) {
      if (world.isPlanned(syntax)) note(body, this.scratch);
      if (world.isChosen?.(body)) note(body, this.scratchOfChosen);
    }
  }

  private mayBeScratch({ module, wrapper, exportName, isMutable, initializer }: Variable): boolean {
    const isMade = initializer?.kind === "Call" || initializer?.kind === "New" || initializer?.kind === "Object";
    return !!module && !wrapper && exportName === undefined && !isMutable && isMade;
  }

  /** Whether it declares an object that the optimised functions may use for scratch. */
  makesScratch(node: IR.Node): boolean {
    const variable = node.kind === "Declare" ? declaredName(node)?.variable : undefined;
    return !!variable && this.scratchOfChosen.has(variable);
  }

  covers(node: IR.Node): boolean {
    // Of a top level only the loops count. The rest runs once, and the functions in it have entries of their own.
    if (node.kind === "Function" || node.kind === "Loop" || node.kind === "ForEach")
      return !!node.twin && this.world.isPlanned(node.origin);
    if (this.scratch.size === 0) return false;
    const isScratch = (inner: IR.Node | undefined): boolean =>
      inner?.kind === "Identifier" && this.scratch.has(inner.variable);
    return node.kind === "Declare" ? isScratch(declaredName(node)) : node.kind === "Call" && !!find(node, isScratch);
  }
}
