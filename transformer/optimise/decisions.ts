// What became of each call in the file's own source.
import type TS from "typescript";
import { nameOf, type Invocation } from "../inline/invocation";
import type { Lineage } from "../inline/site";
import type * as IR from "../ir/nodes";
import type { Reason } from "../reasons";

export interface Decision {
  node: TS.Node;
  callee: string;
  isInlined: boolean;
  reason: Reason;
  /** It had to be inlined and was not. */
  isError: boolean;
  declaration?: TS.Node;
}

export class Decisions {
  /** A later look at a call replaces the earlier one's decision. */
  private readonly byNode = new Map<TS.Node, Decision>();

  /** The declarations of all that was copied, at any depth. */
  readonly copied = new Set<TS.Node>();

  constructor(private readonly file: TS.SourceFile | undefined) {}

  get all(): Decision[] {
    return [...this.byNode.values()];
  }

  record(
    node: Invocation | IR.New,
    declaration: TS.Node | undefined,
    reason: Reason,
    outcome: "inlined" | "kept" | "error",
  ): void {
    const { origin } = node;
    if (declaration && outcome === "inlined") this.copied.add(declaration);
    if ((node.lineage as Lineage | undefined)?.frames.length || !origin || origin.getSourceFile() !== this.file) return;
    this.byNode.set(origin, {
      node: origin,
      // The passes may have put another variable in the callee's place since.
      callee: nameOf((node.twin as Invocation | undefined) ?? node),
      reason,
      isInlined: outcome === "inlined",
      isError: outcome === "error",
      declaration,
    });
  }
}
