// What became of each call in the file's own source, and what each of its functions holds copies of.
import type TS from "typescript";
import type { Callee } from "../inline/callee";
import { nameOf, type Invocation } from "../inline/invocation";
import type { Lineage, Site } from "../inline/site";
import type * as IR from "../ir/nodes";
import type { Variable } from "../ir/variables";
import { cached } from "../memo";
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

type Copied = Pick<Callee, "declaration" | "variable">;

export class Decisions {
  /** How many nodes have been copied, counting at least one for any change. */
  growth = 0;
  /** The callbacks that have been pasted. */
  readonly calledBack = new Set<IR.Node | undefined>();
  /** A later look at a call replaces the earlier one's decision. */
  private readonly byNode = new Map<TS.Node, Decision>();
  /** Each `Site.unit` whose code has changed, with all that was copied into it at any depth. */
  private readonly byUnit = new Map<Site["unit"], Copied[]>();

  constructor(private readonly file: TS.SourceFile | undefined) {}

  get all(): Decision[] {
    return [...this.byNode.values()];
  }

  get hasChanges(): boolean {
    return this.byUnit.size > 0;
  }

  get copied(): Set<TS.Node> {
    return new Set([...this.byUnit.values()].flat().flatMap(({ declaration }) => declaration ?? []));
  }

  /** The functions of which some call was expanded. */
  get expanded(): Set<Variable> {
    return new Set([...this.byUnit.values()].flat().flatMap(({ variable }) => variable ?? []));
  }

  noteChange({ unit }: Site, size = 1, copied?: Copied): void {
    this.growth += size;
    const copies = cached(this.byUnit, unit, () => []);
    if (copied) copies.push(copied);
  }

  /** Forgets what was done to a lifted node, or with none to the top level, since it is to be done afresh. */
  forget(lifted?: IR.Node): void {
    this.byUnit.delete(lifted);
    if (lifted?.origin) this.byNode.delete(lifted.origin);
  }

  record(
    node: Invocation | IR.New,
    declaration: TS.Node | undefined,
    reason: Reason,
    outcome: "inlined" | "kept" | "error",
  ): void {
    const { origin } = node;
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
