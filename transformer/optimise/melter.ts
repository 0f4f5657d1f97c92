// Tries the partial evaluator on a call, where that is allowed, may pay, and is within the budget.
import type TS from "typescript";
import { ANY, TYPE } from "../analysis/types";
import { isAskedFor } from "../inline/invocation";
import type { Held, Outer } from "../inline/loaded";
import { GAIN_BESIDE_LOOP, GAIN_OF_MORE, type Price } from "../inline/prices";
import { autoAt, mayRewrite, type Lineage, type Site } from "../inline/site";
import { summaryOf } from "../inline/summary";
import { evaluate, returning } from "../ir/build";
import type * as IR from "../ir/nodes";
import { printedSize } from "../ir/printed-size";
import { mayStop } from "../ir/timing";
import { find, rootObjectOf, staticKey, walk } from "../ir/traverse";
import { boundaryBetween } from "../later-tools/directives";
import { chainOf, heldBy, isBuilder, isIndirect, isInterpreter, mayPay } from "../melt/candidates";
import type { Host } from "../melt/machine";
import { melt, type Melted, type Unmelted } from "../melt/melt";
import { because, type Reason } from "../reasons";
import type { Context } from "./context";

const MELTED = because("melted", "what it does with the arguments that are written here was worked out in the build");

/** What came of the calls, as they are written, so that none is worked out twice in vain. */
export class MeltAttempts {
  /** Undefined if there was nothing to work out. */
  readonly unmelted = new Map<TS.Node, Unmelted | undefined>();
  readonly prices = new Map<TS.Node, Price>();
}

export class Melter {
  /** The calls that have had their attempt, or that an attempt left. */
  private readonly tried = new WeakSet<IR.Node>();

  constructor(
    private readonly context: Context,
    private readonly earlier = new MeltAttempts(),
  ) {}

  /** The code that stands for the call, or why there is none. Undefined if it is no call of that kind. */
  attempt(node: IR.Call, site: Site): IR.Inlined | Reason | undefined {
    const { world, decisions, spending, wagers } = this.context;
    const outer = world.loaded;
    // In `find(list)?.size()` the `?.` may skip what is outside the call too.
    if (!outer || node.isDecided || !this.isOpen(site) || mayStop(node)) return undefined;
    const chain = chainOf(node);
    const first = chain[chain.length - 1];
    const root = rootObjectOf(first.callee);
    if (root.kind !== "Identifier" || !(root.variable.module || root.variable.kind === "import")) return undefined;
    const auto = autoAt(site, world.settings);
    const needsLoop = site.runsOnce || (site.isInHugeFile && !site.isPlanned);
    if (auto !== "all" && needsLoop && site.loopDepth === 0) return undefined;
    const head = outer.mayBeWorthAsking(first.callee, !!auto) ? heldBy(first.callee, outer) : undefined;
    if (!head || !(auto || head.isInstalled) || this.tried.has(node) || !mayPay(chain, head)) return undefined;
    this.tried.add(node);
    if (
      chain.some((call) => call.marker) ||
      this.objectionTo(head.code?.body as IR.FunctionNode, site) ||
      !mayBeCopied(node)
    )
      return undefined;

    // A pasted copy of the call may be given more that is known.
    const isCopy = site.lineage.frames.length + ((node.lineage as Lineage)?.frames.length ?? 0) > 0;
    const written = isCopy ? undefined : node.origin;
    const leftFor = (reason: Reason): Reason => (this.leave(chain, head, outer), reason);
    const refusalOf = (price: Price | undefined): Reason | undefined =>
      price && spending?.refusalOf(price, node, `${wagers.trailTo(site.lineage.trail, node)}~`, site);
    const foreseen = written && refusalOf(this.earlier.prices.get(written));
    if (foreseen) return leftFor(foreseen);

    const melted = this.outcomeOf(chain, written, site, outer);
    if (!melted) return undefined;
    if ("text" in melted)
      return leftFor(because("notMelted", `it could not be worked out in the build: ${melted.text}`, melted.cause, ""));
    const obstacle = world.obstacleIn(melted.code, site);
    if (obstacle) return leftFor(obstacle);
    const price = priceOf(melted, node);
    if (written) this.earlier.prices.set(written, price);
    const refusal = refusalOf(price);
    if (refusal) return leftFor(refusal);
    this.record(melted, site);
    decisions.noteChange(site, price.bytes / 4);
    return Object.assign(melted.code, { isMemoised: site.isMemoised });
  }

  private outcomeOf(
    chain: IR.Call[],
    written: TS.Node | undefined,
    site: Site,
    outer: Outer,
  ): Melted | Unmelted | undefined {
    const [[node], { unmelted }] = [chain, this.earlier];
    if (written && unmelted.has(written)) return unmelted.get(written);
    const outcome = melt(node, this.hostAt(site, outer));
    const isMelted = outcome && "code" in outcome;
    if (isMelted && outcome.hasGained && (outcome.entered.has(node) || isIndirect(chain))) return outcome;
    if (written) unmelted.set(written, isMelted ? undefined : outcome);
    return isMelted ? undefined : outcome;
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

  private hostAt(site: Site, outer: Outer): Host {
    const { world } = this.context;
    const promises = world.checks?.checked ?? world.promises;
    const promising = new Map<IR.Node, boolean>();
    const isPromising = (node: IR.Call | IR.New): boolean => {
      const callee: Held | undefined = heldBy(node.callee, outer);
      if (!callee?.code || (node.kind === "Call" && isAskedFor(node, undefined))) return false;
      if (node.kind === "New") return callee.isInstalled;
      const isBinding = node.callee.kind === "Member" && staticKey(node.callee.key) === "bind";
      return isBinding || isBuilder(callee) || mayPay([node], callee);
    };
    return {
      outer,
      isStrict: site.isStrict,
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
          world.settings.trust === "types" &&
          promises.isArray(node) &&
          world.arrayKindOf(node as IR.Expression) === "array" &&
          promises.isPresent(node);
        const types = promises.kindsOf?.(node, false) ?? ANY;
        return isArray
          ? {
              types: types & (TYPE.object | TYPE.undefined),
              isArray,
              isPlainArray: true,
              elements: promises.kindsOf?.(node, true),
            }
          : { types };
      },
      hasField: (node, key) => !!promises.hasKey?.(node, key),
    };
  }
}

function priceOf({ code, bodies, vanished, leavesWork }: Melted, call: IR.Call): Price {
  return {
    bytes: Math.max(4, printedSize(code) - printedSize(call)),
    gain: Math.max(1, bodies.size + GAIN_OF_MORE * vanished) * (leavesWork ? GAIN_BESIDE_LOOP : 1),
    needsOthers: false,
  };
}

/** The author's own parts of the call are copied, and may move into the midst of other code. */
function mayBeCopied(node: IR.Call): boolean {
  const { copyObstacle, shapeObstacle, frameObstacle } = summaryOf(returning("arrow", [], node), false);
  const isKept = (inner: IR.Node): boolean =>
    (inner.kind === "Function" && (!!inner.rule || !!inner.policy)) ||
    (inner.kind === "Call" && !!inner.mayLoseArguments);
  return !copyObstacle && !shapeObstacle && !frameObstacle && !find(node, isKept, true);
}
