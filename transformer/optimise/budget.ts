// Keeps what the cost model adds to one file within that file's share of the program's budget.
//
// Estimates decide what is tried, so that little is expanded in vain. The finished code is then measured, and if it is
// too large the bids that gain least are refused and their pieces are optimised afresh.
import type { Price } from "../inline/prices";
import type { Site } from "../inline/site";
import type * as IR from "../ir/nodes";
import { printedSize } from "../ir/printed-size";
import { find, walk } from "../ir/traverse";
import type { Module } from "../ir/variables";
import { cached } from "../memo";
import { because, type Reason } from "../reasons";
import { bidFor, keyOfBid, outbid, totalOf, worthOf, type Bid } from "./bids";

/** What the expander asks before it follows the cost model. */
export interface Spending {
  /** `trail` names the call. */
  refusalOf(price: Price, node: IR.Node, trail: string, site: Site): Reason | undefined;
  /** Notes an expansion that a marker or the plan asks for. */
  noteAsked(site: Site): void;
}

export interface Share {
  bytes: number;
  /** How much is tried, by the estimates, before anything is measured. */
  toTry: number;
}

/** What a file is told by the program, each part only once it is needed. */
export interface Means {
  bids(): ReadonlyMap<object, Bid>;
  /** It is at least the file's own part, and `needed` says whether more is worth asking for. */
  share(needed: number): Share;
}

export const OVER_BUDGET = because(
  "overBudget",
  "the program may grow by a tenth or 4 kB, and that goes to calls that gain more; a plan from 'ts-inlinable tune' is not limited",
  undefined,
  "Run 'ts-inlinable tune', or mark the call /* @inline */.",
);

/** Each further cut aims this much lower, so that there are few. */
const CAUTION = 0.9;

/** An outermost function as it was lifted, or undefined for the rest of the file. */
type Part = IR.Node | undefined;

interface Spent extends Bid {
  key: object;
  part: Part;
}

export class Budget implements Spending {
  private readonly spent = new Map<object, Spent>();
  private readonly refused = new Set<object>();
  /** The trails of the calls that are paid for, with all that is pasted under them. */
  private readonly paid = new Set<string>();
  private readonly asked = new Set<Part>();
  private readonly parts = new Map<IR.Node | undefined, Part>();
  private bids: ReadonlyMap<object, Bid> | undefined;
  private original: Map<Part, number> | undefined;
  /** A call that no survey could see is refused if it is worth no more than this. */
  private going = -1;
  private aim = 1;

  constructor(
    private readonly module: Module,
    private readonly means: Means,
  ) {}

  refusalOf(price: Price, node: IR.Node, trail: string, site: Site): Reason | undefined {
    if (this.isPaidFor(site.lineage.trail)) return undefined;
    if (mustNotAllocate(site, this.module)) return void this.noteAsked(site);
    const key = keyOfBid(price, node, site);
    const foreseen = (this.bids ??= this.takeBids()).get(key);
    const bid = foreseen ?? bidFor(price, site);
    if (this.refused.has(key) || (!foreseen && !this.spent.has(key) && worthOf(bid) <= this.going)) {
      this.paid.delete(trail);
      return OVER_BUDGET;
    }
    cached(this.spent, key, () => ({ ...bid, key, part: this.partOf(site) }));
    this.paid.add(trail);
    return undefined;
  }

  noteAsked(site: Site): void {
    if (!this.isPaidFor(site.lineage.trail)) this.asked.add(this.partOf(site));
  }

  /** Refuses bids until finished code would fit, and returns the nodes that have to be done afresh. */
  cut(root: IR.Block, unusedHelpers: Set<IR.Node>): Set<IR.Node> {
    if (this.spent.size === 0) return new Set();
    const charges = this.chargesOf(root, unusedHelpers);
    const charged = [...charges.values()].reduce((sum, bytes) => sum + bytes, 0);
    const share = this.means.share(charged).bytes;
    if (charged <= share) return new Set();

    const bids = [...this.spentByPart()].flatMap(([part, own]) => {
      const scale = Math.max(0, charges.get(part) ?? 0) / totalOf(own);
      return own.map((bid) => ({ ...bid, bytes: bid.bytes * scale }));
    });
    const lost = outbid(bids, totalOf(bids) - (charged - share * this.aim));
    this.aim *= CAUTION;
    this.refuse(lost);
    const parts = new Set(lost.map(({ part }) => part));
    const nodes = new Set<IR.Node>();
    walk(root, (node) => {
      if (node.kind === "Function" && node.twin && parts.delete(node.twin)) nodes.add(node);
      return node.kind !== "Function";
    });
    return parts.size > 0 ? nodes.add(root) : nodes;
  }

  private takeBids(): ReadonlyMap<object, Bid> {
    const bids = this.means.bids();
    const { toTry } = this.means.share(totalOf(bids.values()));
    const keyed = [...bids].map(([key, bid]) => ({ ...bid, key }));
    this.refuse(outbid(keyed, toTry));
    return bids;
  }

  private refuse(lost: (Bid & { key: object })[]): void {
    if (lost.length > 0) this.going = Math.max(this.going, worthOf(lost[0]));
    for (const { key } of lost) {
      this.refused.add(key);
      this.spent.delete(key);
    }
  }

  private isPaidFor(trail: string): boolean {
    for (let end = trail.length; end > 0; end = trail.lastIndexOf("/", end - 1))
      if (this.paid.has(trail.slice(0, end))) return true;
    return false;
  }

  private partOf({ unit }: Site): Part {
    if (this.parts.size === 0) {
      this.parts.set(undefined, undefined);
      walk(this.module.root, (outer) => {
        if (outer.kind !== "Function") return true;
        walk(outer, (inner) => void (inner.kind === "Function" && this.parts.set(inner, outer)));
        return false;
      });
    }
    return this.parts.get(unit);
  }

  private spentByPart(): Map<Part, Spent[]> {
    const byPart = new Map<Part, Spent[]>();
    for (const bid of this.spent.values()) cached(byPart, bid.part, () => []).push(bid);
    return byPart;
  }

  /** How much each part has grown by the cost model's doing. Where markers had a hand in it, the estimates cap that. */
  private chargesOf(root: IR.Block, unusedHelpers: Set<IR.Node>): Map<Part, number> {
    const original = (this.original ??= sizesOfParts(this.module.root, (node) => node));
    const dropped = new Set([...unusedHelpers].map((helper) => (helper as IR.FunctionDeclaration).value));
    const sizes = sizesOfParts(root, (node) => (node.isSpecialised || dropped.has(node) ? node : node.twin));
    const spent = this.spentByPart();
    const isMarked = (node: IR.Node): boolean =>
      ("marker" in node && !!node.marker && node.marker !== "never") || ("unroll" in node && !!node.unroll);
    return new Map(
      [...original].map(([part, before]) => {
        const growth = (sizes.get(part) ?? 0) - before;
        const isAsked =
          this.asked.has(part) ||
          (growth < 0
            ? !!(part as IR.FunctionNode | undefined)?.policy?.inline
            : growth > 0 && !!find(part ?? this.module.root, isMarked, !!part));
        return [part, isAsked ? Math.min(Math.max(growth, 0), totalOf(spent.get(part) ?? [])) : growth];
      }),
    );
  }
}

/** `@noAllocation` is a marker too, and its check must not fail because another file took the budget. */
export function mustNotAllocate({ unit }: Site, { markers }: Module): boolean {
  return !!unit?.origin && markers.allocationFree.has(unit.origin);
}

/** A function for which `partOf` has no answer counts with the top level. */
function sizesOfParts(root: IR.Block, partOf: (node: IR.FunctionNode) => Part): Map<Part, number> {
  const sizes = new Map<Part, number>();
  // The module's own statements are not indented.
  const rest = printedSize(root, -1, (node, depth) => {
    const part = partOf(node);
    if (part) sizes.set(part, printedSize(node, depth));
    return !!part;
  });
  return sizes.set(undefined, rest);
}
