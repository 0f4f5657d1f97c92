// Finds a file's bids: walks a copy of it as the optimiser would, but notes each choice of the cost model and keeps the call.
import type { CostModel } from "../inline/cost";
import { PRICE_OF_INSTANCE } from "../inline/prices";
import type { World } from "../inline/world";
import { workingCopy } from "../ir/copy";
import type { Module } from "../ir/variables";
import { cached } from "../memo";
import { bidFor, keyOfBid, type Bid } from "./bids";
import { mustNotAllocate, OVER_BUDGET, type Spending } from "./budget";
import type { Context } from "./context";
import { Decisions } from "./decisions";
import { Expander } from "./expander";
import { Instances } from "./instances";
import { Lessons } from "./lessons";
import { Locals } from "./locals";
import { plainSurroundings } from "./surroundings";

export function surveyBids(module: Module, world: World, costs: CostModel): Map<object, Bid> {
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
  const lessons = new Lessons(module, world, costs);
  const context: Context = {
    world,
    costs,
    spending,
    wagers: lessons.wagers,
    surroundings: plainSurroundings(world),
    decisions: new Decisions(undefined),
    locals: new Locals(world),
  };
  const instances = new Instances(context, (known) => lessons.constructorOf(known, context));
  const root = workingCopy(module.root);
  new Expander(context, { instances, lessons }).expandIn(root, lessons.siteOf(root));
  return bids;
}
