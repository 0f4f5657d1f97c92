// Which code of a file the plan asks for.
import { declaredName } from "../analysis/definitions";
import type { World } from "../inline/world";
import type * as IR from "../ir/nodes";
import { find, walk } from "../ir/traverse";
import type { Module, Variable } from "../ir/variables";

export class PlannedCode {
  /** The module's private objects that a hot function uses. One can become variables only if no call anywhere is given it. */
  private readonly scratch = new Set<Variable>();

  constructor(
    module: Module,
    private readonly world: World,
  ) {
    for (const [syntax, body] of world.settings.planned ? module.functions : []) {
      if (!world.isPlanned(syntax)) continue;
      walk(
        body,
        (node) =>
          void (node.kind === "Identifier" && this.mayBeScratch(node.variable) && this.scratch.add(node.variable)),
      );
    }
  }

  private mayBeScratch({ module, exportName, isMutable, initializer }: Variable): boolean {
    const isMade = initializer?.kind === "Call" || initializer?.kind === "New" || initializer?.kind === "Object";
    return !!module && exportName === undefined && !isMutable && isMade;
  }

  /** Whether it declares an object that the optimised functions may use for scratch. */
  makesScratch(node: IR.Node): boolean {
    const variable = node.kind === "Declare" ? declaredName(node)?.variable : undefined;
    const isForAll = !!this.world.settings.wholeProgram && !this.world.settings.planned?.isAlone;
    return !!variable && (isForAll ? this.mayBeScratch(variable) : this.scratch.has(variable));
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
