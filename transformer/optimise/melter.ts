// Tries the partial evaluator on a call, where that is allowed, may pay, and is within the budget.
import { TYPE } from "../analysis/types";
import { isAskedFor } from "../inline/invocation";
import type { Held, Outer } from "../inline/loaded";
import { autoAt, mayRewrite, type Lineage, type Site } from "../inline/site";
import { summaryOf } from "../inline/summary";
import { evaluate, returning } from "../ir/build";
import type * as IR from "../ir/nodes";
import { printedSize } from "../ir/printed-size";
import { find, rootObjectOf, walk } from "../ir/traverse";
import { boundaryBetween } from "../later-tools/directives";
import type { SiteCode } from "../melt/assembler";
import { chainOf, heldBy, isBuilder, isIndirect, isInterpreter, mayPay } from "../melt/candidates";
import type { Host } from "../melt/machine";
import { melt, type Melted } from "../melt/melt";
import { because, type Reason } from "../reasons";
import type { Context } from "./context";

/** In calls saved, for each function that was entered. Most of them made an object or a closure as well. */
const GAIN = 6;
const MELTED = because("melted", "what it does with the arguments that are written here was worked out in the build");

export class Melter {
  /** The calls that have had their attempt, or that an attempt left. */
  private readonly tried = new WeakSet<IR.Node>();

  constructor(private readonly context: Context) {}

  /** The code that stands for the call, or why there is none. Undefined if it is no call of that kind. */
  attempt(node: IR.Call, site: Site): IR.Inlined | Reason | undefined {
    const { world, decisions, spending, wagers } = this.context;
    const outer = world.loaded;
    if (!outer || node.isDecided || !this.isOpen(site)) return undefined;
    const chain = chainOf(node);
    const first = chain[chain.length - 1];
    const root = rootObjectOf(first.callee);
    if (root.kind !== "Identifier" || !(root.variable.module || root.variable.kind === "import")) return undefined;
    const auto = autoAt(site, world.settings);
    const head = outer.mayBeWorthAsking(first.callee, !!auto) ? heldBy(first.callee, outer) : undefined;
    if (!head || !(auto || head.isInstalled) || this.tried.has(node) || !mayPay(chain, head)) return undefined;
    if (auto !== "all" && site.runsOnce && site.loopDepth === 0) return undefined;
    this.tried.add(node);
    if (
      chain.some((call) => call.marker) ||
      this.objectionTo(head.code?.body as IR.FunctionNode, site) ||
      !mayBeCopied(node)
    )
      return undefined;

    const melted = melt(node, this.hostAt(site, outer));
    if (!melted) return undefined;
    if ("text" in melted) {
      this.leave(chain, head, outer);
      return because("notMelted", `it could not be worked out in the build: ${melted.text}`, melted.cause, "");
    }
    if (!melted.hasGained || !(melted.entered.has(node) || isIndirect(chain))) return undefined;
    const price = {
      bytes: Math.max(4, printedSize(melted.code) - printedSize(node)),
      gain: GAIN * Math.max(1, melted.bodies.size),
      needsOthers: false,
    };
    const refusal =
      world.obstacleIn(melted.code, site) ??
      spending?.refusalOf(price, node, `${wagers.trailTo(site.lineage.trail, node)}~`, site);
    if (refusal) {
      this.leave(chain, head, outer);
      return refusal;
    }
    this.record(melted, site);
    decisions.noteChange(site, price.bytes / 4);
    return Object.assign(melted.code, { isMemoised: site.isMemoised });
  }

  /** No part of a call that did not melt is worth melting alone, but for the value that it starts from. */
  private leave(chain: IR.Call[], head: Held, outer: Outer): void {
    const start = chain[chain.length - 1].args[0];
    const isDecided = isInterpreter(head) && !chain.some((call) => call.marker);
    walk(chain[0], (node) => {
      if (node.kind === "Call" && node !== start && (chain.includes(node) || heldBy(node.callee, outer)?.isInstalled)) {
        this.tried.add(node);
        node.isDecided ||= isDecided && !node.marker;
      }
      return node !== start && node.kind !== "Function";
    });
  }

  private isOpen(site: Site): boolean {
    const { self, world } = this.context;
    const hasRoom = site.room === "statements" && mayRewrite(site) && !site.worklet && !site.dynamicScope;
    return hasRoom && !self && !site.isCold && !site.isInPublishedCopy && world.settings.optimize === "speed";
  }

  private record({ entered, bodies, kept }: Melted, site: Site): void {
    const { decisions, world } = this.context;
    for (const call of kept) this.tried.add(call);
    for (const body of bodies)
      decisions.noteChange(site, 1, { declaration: body.origin, variable: world.loaded?.variableOf(body) });
    for (const [call, body] of entered) {
      if (call.kind !== "Call") continue;
      call.lineage ??= site.lineage;
      if (!(call.lineage as Lineage).frames.length) decisions.record(call, body.origin, MELTED, "inlined");
    }
    world.checks?.noteChangeTo(site.caller.node);
  }

  private objectionTo(body: IR.FunctionNode, site: Site): string | undefined {
    const { policy, origin } = body;
    if (policy?.inline === "never" || policy?.specialize || policy?.effects || policy?.semantics) return "has a marker";
    if (body.twin || !origin) return undefined;
    const { copyObstacle, shapeObstacle } = summaryOf(body);
    const home = origin.getSourceFile();
    const obstacle =
      copyObstacle ?? shapeObstacle ?? (home === site.file ? undefined : boundaryBetween(site.file, home));
    return body.rule ? `is ${body.rule.noun}` : obstacle && `cannot be copied, since ${obstacle.text}`;
  }

  private hostAt(site: Site, outer: Outer): Host & SiteCode {
    const { world } = this.context;
    const promises = world.checks?.checked ?? world.promises;
    const promising = new Map<IR.Node, boolean>();
    const isPromising = (node: IR.Call | IR.New): boolean => {
      const callee: Held | undefined = heldBy(node.callee, outer);
      if (!callee?.code || (node.kind === "Call" && isAskedFor(node, undefined))) return false;
      return node.kind === "New" ? callee.isInstalled : isBuilder(callee) || mayPay([node], callee);
    };
    return {
      outer,
      isStrict: site.isStrict,
      trustsArrays: world.settings.trust === "types",
      checks: world.checks,
      canReach: (node) => !world.obstacleIn(evaluate(node), site),
      objectionTo: (body) => this.objectionTo(body, site),
      isBuilder,
      isPromising(node) {
        if (!promising.has(node)) promising.set(node, isPromising(node));
        return promising.get(node) as boolean;
      },
      promisedOf(node) {
        const isArray =
          promises.isArray(node) && world.arrayKindOf(node as IR.Expression) === "array" && promises.isPresent(node);
        return isArray
          ? { types: TYPE.object, isArray, elements: promises.kindsOf?.(node, true) }
          : { types: promises.kindsOf?.(node, false) };
      },
      hasField: (node, key) => !!promises.hasField?.(node, key),
    };
  }
}

/** The author's own parts of the call are copied, and may move into the midst of other code. */
function mayBeCopied(node: IR.Call): boolean {
  const { copyObstacle, shapeObstacle, frameObstacle } = summaryOf(returning("arrow", [], node), false);
  const isKept = (inner: IR.Node): boolean =>
    (inner.kind === "Function" && (!!inner.rule || !!inner.policy)) ||
    (inner.kind === "Call" && !!inner.mayLoseArguments);
  return !copyObstacle && !shapeObstacle && !frameObstacle && !find(node, isKept, true);
}
