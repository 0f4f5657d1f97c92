// Optimises one function: simplifies it, and looks again at what that exposed, until nothing changes or the budget ends.
import { staysHidden, useOf } from "../analysis/escape";
import { Facts } from "../analysis/facts";
import { findObjectGroups, shapeOfCreation, type ObjectGroup } from "../analysis/object-groups";
import { evaluate } from "../ir/build";
import type * as IR from "../ir/nodes";
import { find, sizeOf } from "../ir/traverse";
import type { Module } from "../ir/variables";
import { planRecords } from "../simplify/plan-records";
import { propagate } from "../simplify/propagate";
import { holdsExpansionOfItsOwn, Simplifier } from "../simplify/simplify";
import { fuseGenerators } from "./consumers";
import type { Context } from "./context";
import type { Expander } from "./expander";
import type { Instances } from "./instances";
import { gainsFromLoops } from "./loops";

/** How often a function is looked at again. Each look may use what the one before exposed. */
const MOST_LOOKS = 12;
/** The later looks stop once they have added this many nodes, and as many again as the function had. */
const LATE_GROWTH = 4_000;

export class FunctionOptimiser {
  readonly simplified = new Set<IR.Node>();
  /** The generators whose bodies were simplified for the sake of the loop that consumes them. */
  private readonly prepared = new Set<IR.Node>();

  constructor(
    private readonly module: Module,
    private readonly context: Context,
    private readonly expander: Expander,
    private readonly instances: Instances,
  ) {}

  /** Whether a function, or the top level, has anything to gain. Any other stays as it was written. */
  isWorthwhile(node: IR.Node): boolean {
    const { surroundings, world } = this.context;
    if (this.expander.sites.get(node)?.isPassedOver && !holdsExpansionOfItsOwn(node)) return false;
    const mustNotAllocate = !!node.origin && this.module.markers.allocationFree.has(node.origin);
    return (
      (node.kind === "Function" && !!node.isSpecialised) ||
      (mustNotAllocate && world.settings.optimize !== "none") ||
      holdsExpansionOfItsOwn(node) ||
      this.losesAnObject(node) ||
      gainsFromLoops(node, this.expander.sites.get(node), surroundings, world)
    );
  }

  /** Whether a function in which nothing was inlined makes an instance that it does not need. */
  private losesAnObject(node: IR.Node): boolean {
    const isKnown = (inner: IR.Node): boolean => inner.kind === "New" && !!inner.known;
    if (this.instances.candidates === 0 || !find(node, isKnown)) return false;
    const facts = new Facts(node, this.context.surroundings);
    const isTakenApart = (inner: IR.Node): boolean => {
      const shape = isKnown(inner) && shapeOfCreation(inner, facts);
      const use = shape && useOf(inner, facts.parentOf);
      return !!use && ["read", "write", "pattern"].includes(use.kind) && staysHidden(use, shape);
    };
    const vanishes = (group: ObjectGroup): boolean =>
      [...group.creations.keys()].some(isKnown) && !!planRecords(group, facts, true);
    return !!find(node, isTakenApart) || findObjectGroups(facts).some(vanishes);
  }

  optimise(node: IR.Node): void {
    this.context.world.checks?.noteChangeTo(node);
    const { simplifier, lookAgain } = this.start(node);
    simplifier.finish(lookAgain);
    this.context.locals.refresh(simplifier.facts);
    this.simplified.add(node);
  }

  foldConstants(node: IR.FunctionNode): void {
    propagate(new Facts(evaluate(node), this.context.surroundings), this.context.world.settings);
  }

  /** All but the passes after which no call can be expanded. */
  private start(node: IR.Node): { simplifier: Simplifier; lookAgain: () => void } {
    const { expander, instances } = this;
    const { decisions, locals, surroundings, wagers, world } = this.context;
    const simplifier = new Simplifier(node, surroundings, world.settings);
    const site = expander.sites.get(node);
    const limit = decisions.growth + LATE_GROWTH + sizeOf(node);
    const expandsMore = (): boolean => {
      const [growth, candidates] = [decisions.growth, instances.candidates];
      locals.refresh(simplifier.facts);
      if (site) expander.expandIn(node, growth > limit ? { ...site, isCold: true, mayGuess: false } : site);
      return decisions.growth > growth || instances.candidates > candidates;
    };
    const pasteDelegates = (generator: IR.FunctionNode): boolean => {
      if (this.prepared.has(generator)) return false;
      this.prepared.add(generator);
      this.start(generator);
      return true;
    };
    let looks = 0;
    const lookAgain = (): void => {
      while (fuseGenerators(simplifier.facts, wagers, pasteDelegates) || (looks++ < MOST_LOOKS && expandsMore()))
        simplifier.simplify();
    };
    simplifier.simplify();
    lookAgain();
    return { simplifier, lookAgain };
  }
}
