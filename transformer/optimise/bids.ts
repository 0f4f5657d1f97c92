// What the cost model would like to spend in a file, and which of it a sum of bytes buys.
import type { Price } from "../inline/prices";
import type { Site } from "../inline/site";
import type * as IR from "../ir/nodes";

/** One call, or all of a function's calls that hand objects to one another: those pay only together. */
export interface Bid {
  /** The estimated growth. */
  bytes: number;
  /** In calls saved for each run of a function. */
  gain: number;
}

/** A guess at how often a loop turns. */
const TURNS = 8;
const DEEPEST_LOOP = 3;

/** The same in every attempt at a file. */
export function keyOfBid({ needsOthers }: Price, node: IR.Node, { unit, file, lineage }: Site): object {
  return needsOthers || lineage.frames.length > 0 || !node.origin ? (unit ?? file) : node.origin;
}

export function bidFor({ bytes, gain }: Price, { loopDepth, runsOnce }: Site): Bid {
  const runs = loopDepth === 0 && runsOnce ? 1 / TURNS : TURNS ** Math.min(loopDepth, DEEPEST_LOOP);
  return { bytes, gain: gain * runs };
}

export function worthOf({ bytes, gain }: Bid): number {
  return gain / Math.max(bytes, 1);
}

export function totalOf(bids: Iterable<Bid>): number {
  let total = 0;
  for (const { bytes } of bids) total += bytes;
  return total;
}

/** The bids that `bytes` does not buy, the worthiest first. It goes to those that gain most for their size. */
export function outbid<Each extends Bid>(bids: Iterable<Each>, bytes: number): Each[] {
  return [...bids]
    .sort((a, b) => worthOf(b) - worthOf(a))
    .filter((bid) => {
      const isTooLarge = bid.bytes > Math.max(bytes, 0);
      if (!isTooLarge) bytes -= bid.bytes;
      return isTooLarge;
    });
}
