// Finds a file's bids: walks a copy of it as the optimiser would, but notes each choice of the cost model and keeps the call.
import { PRICE_OF_INSTANCE } from "../inline/prices";
import { workingCopy } from "../ir/copy";
import { cached } from "../memo";
import { bidFor, keyOfBid, type Bid } from "./bids";
import { mustNotAllocate, OVER_BUDGET, type Spending } from "./budget";
import { Expander } from "./expander";
import { Instances } from "./instances";
import type { Lessons } from "./lessons";

export function surveyBids(lessons: Lessons): Map<object, Bid> {
  const { module } = lessons;
  const bids = new Map<object, Bid>();
  const seen = new Set<string>();
  const spending: Spending = {
    noteAsked() {},
    refusalOf(price, node, trail, site) {
      if (mustNotAllocate(site, module)) return undefined;
      const total = cached(bids, keyOfBid(price, node, site), () => ({ bytes: 0, gain: 0 }));
      const { bytes, gain } = bidFor(price, site);
      if (!seen.has(trail)) Object.assign(total, { bytes: total.bytes + bytes, gain: total.gain + gain });
      seen.add(trail);
      // The calls on an instance are found by its class, and nothing is copied for it yet.
      return price === PRICE_OF_INSTANCE ? undefined : OVER_BUDGET;
    },
  };
  const context = { ...lessons.plainContext(), spending };
  const instances = new Instances(context, (known) => lessons.constructorOf(known));
  const root = workingCopy(module.root);
  new Expander(context, { instances, lessons }).expandIn(root, lessons.siteOf(root));
  return bids;
}
