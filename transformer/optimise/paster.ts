// Puts a body in the place of one call that is wanted, or records why it cannot stand there.
import { summaryOfCallee, type Callee } from "../inline/callee";
import { objectionToCopy } from "../inline/calls-left";
import type { Wish } from "../inline/decide";
import { partsOfExpansion } from "../inline/expansion";
import { withFallback } from "../inline/fallback";
import {
  argumentsOf,
  calledBy,
  isAskedFor,
  isSkippable,
  markerOn,
  nameOf,
  type Invocation,
} from "../inline/invocation";
import { obstacleInWorklet, obstacleOfLaterTools } from "../inline/later-tools";
import { obstacleOfSize, obstacleTo, UNKNOWN_CALLEE } from "../inline/obstacles";
import { Refusal } from "../inline/refusal";
import { canName, type Lineage, type Site } from "../inline/site";
import { fitInto } from "../inline/trial";
import { evaluate, inlined, literal } from "../ir/build";
import type * as IR from "../ir/nodes";
import { because, type Reason } from "../reasons";
import type { Context } from "./context";
import { guessClassOf } from "./receivers";
import { stake, type Wager } from "./wagers";

/** Expands the calls in a node, and returns what stands for it. */
export type Visit = (node: IR.Node, parent: IR.Node, site: Site) => IR.Node;

export class Paster {
  /** Nodes copied so far for the current call of the file's own source. */
  spent = 0;

  constructor(
    private readonly context: Context,
    private readonly visit: Visit,
  ) {}

  answerDebugBuild(node: Invocation, callee: Callee, parent: IR.Node, site: Site): IR.Expression {
    const { world, surroundings } = this.context;
    const answer = literal(world.settings.optimize === "none");
    const args = argumentsOf(node);
    if (args.length > 0 && site.room === "expression") return node;
    this.succeed(node, callee, because("debugBuild", "it asks whether this is a debug build"), site);
    const expansion = inlined(args.length > 0 ? [evaluate({ kind: "Array", elements: args })] : [], answer);
    return site.room === "expression" ? fitInto(expansion, parent, site, surroundings, world.settings) : expansion;
  }

  /** The expansion, or else the call itself. */
  grant(wish: Wish, node: Invocation, callee: Callee | undefined, parent: IR.Node, site: Site): IR.Expression {
    const { decisions } = this.context;
    if (wish.strength === "keep") {
      if (wish.reason.name === "markedNever" && node.kind === "Call" && !node.isNeverInlined) {
        node.isNeverInlined = true;
        decisions.noteChange(site);
      }
      decisions.record(node, callee?.declaration, wish.reason, "kept");
      return node;
    }
    try {
      if (!callee) throw new Refusal(UNKNOWN_CALLEE);
      const expansion = this.expand(node, callee, wish, parent, site);
      this.succeed(node, callee, wish.reason, site);
      return expansion;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const isRequired = wish.strength === "required";
      // A call that must be expanded, and cannot be here, stops the body around it from being copied.
      if (isRequired && site.depth > 0) throw error.within(callee?.name ?? nameOf(node), node.origin);
      // The receiver may turn out to be a new object, whose private fields are then variables.
      if (error.reason.name === "unreachableName" && callee?.receiver && !callee.guess) node.isDecided = false;
      decisions.record(node, callee?.declaration, error.reason, isRequired ? "error" : "kept");
      return node;
    }
  }

  private expand(node: Invocation, callee: Callee, wish: Wish, parent: IR.Node, site: Site): IR.Expression {
    const { world, costs, wagers, locals, surroundings } = this.context;
    const marker = markerOn(node);
    const obstacle =
      obstacleTo(callee, marker, site, node) ??
      obstacleOfLaterTools(callee, node, site, world) ??
      world.obstacleToWalking(callee, !!marker) ??
      obstacleOfSize(callee, wish, site, this.spent, costs);
    if (obstacle) throw new Refusal(obstacle);
    // Such a call throws and its expansion would not. Only a marker's author can accept that.
    if (callee.isEarly && wish.strength !== "required" && !marker && !callee.policy.inline) {
      throw new Refusal(because("reassigned", "the call may run before the function is defined", callee.declaration));
    }
    if (isSkippable(node, callee))
      throw new Refusal(because("unsupportedPosition", "an optional chain cannot be opened up here", node.origin));

    const trail = wagers.trailTo(site.lineage.trail, node);
    const wager: Wager = {
      key: trail,
      unit: site.unit,
      weighed: wish.weighed,
      outer: site.lineage.innermost as Wager | undefined,
      isRequired: wish.strength === "required",
    };
    const ban = wagers.banOnVanishing(wager);
    const countsOnVanishing =
      callee.guess ||
      callee.body?.isGenerator ||
      summaryOfCallee(callee).sloppyWrite ||
      wish.weighed?.needsResultToVanish;
    if (ban && countsOnVanishing) throw new Refusal(ban);
    const receiver = callee.receiver ? (calledBy(node) as IR.Member).object : undefined;
    const isPresent = !!receiver && (!!callee.isPresent || world.promises.isPresent(receiver));
    const fallback = callee.comparedWith && withFallback(node as IR.Call, callee.comparedWith);
    const { operands, copied, size } = partsOfExpansion(fallback?.call ?? node, callee, isPresent, wager);
    world.checks?.addTo(operands, node, callee);
    world.checks?.noteChangeTo(site.caller.node);
    this.spent += size;
    for (const operand of [...(fallback?.operands ?? []), ...operands]) locals.note(operand);

    const optional = wish.strength === "required" ? site.lineage.optional : wager;
    const mayVanish = site.mayGuess && !ban && !!receiver && !!guessClassOf(receiver, this.context);
    stake(copied, wager, optional, (name) => mayVanish && !canName(name, site));
    const budget = callee.isCallback
      ? undefined
      : (site.lineage.budget ?? (wish.budget ? { left: wish.budget } : undefined));
    if (budget && wish.budget) budget.left -= size;
    const lineage: Lineage = { frames: [...site.lineage.frames, callee], trail, innermost: wager, optional, budget };
    const isTrial = site.room !== "statements" || wish.strength === "if smaller";
    this.visit(copied, parent, {
      ...site,
      room: "statements",
      mayGuess: site.mayGuess && !isTrial,
      depth: site.depth + 1,
      lineage,
    });
    const objection =
      (wish.weighed && objectionToCopy(copied, argumentsOf(node), wish.weighed, world)) ||
      (site.worklet && obstacleInWorklet(copied, callee, isAskedFor(node, callee), site.worklet, world));
    if (objection) throw new Refusal(objection);
    // Under a call that must be expanded, the outermost check covers this one.
    if (!this.context.self && (site.depth === 0 || wish.strength !== "required")) {
      const unreachable = world.obstacleIn(copied, site, wish.strength === "if smaller");
      if (unreachable) throw new Refusal(unreachable);
    }

    const expansion: IR.Inlined = {
      kind: "Inlined",
      body: [...operands, ...copied.body],
      wager: optional,
      isMemoised: site.isMemoised,
    };
    const fitted = isTrial
      ? fitInto(
          expansion,
          parent,
          site,
          surroundings,
          world.settings,
          wish.strength === "if smaller" ? node : undefined,
        )
      : expansion;
    if (site.caller.size !== undefined) site.caller.size += size;
    if (site.caller.registers !== undefined) site.caller.registers += wish.registers ?? 0;
    this.context.decisions.noteChange(site, size);
    return fallback ? fallback.around(expansion) : fitted;
  }

  succeed(node: Invocation, callee: Callee, reason: Reason, site: Site): void {
    const { decisions } = this.context;
    decisions.noteChange(site, 1, callee);
    if (callee.isCallback) decisions.calledBack.add(callee.body);
    decisions.record(node, callee.declaration, reason, "inlined");
  }
}
