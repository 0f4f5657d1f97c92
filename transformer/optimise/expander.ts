// Walks a file and puts a body in place of each call that should and can have one.
import type TS from "typescript";
import type { Surroundings } from "../analysis/facts";
import type { Callee } from "../inline/callee";
import type { CostModel } from "../inline/cost";
import { decide, type Wish } from "../inline/decide";
import { obstacleOfSize, obstacleTo, UNKNOWN_CALLEE } from "../inline/obstacles";
import { evaluate, inlined, literal } from "../ir/build";
import type * as IR from "../ir/nodes";
import { mayStop } from "../ir/timing";
import { isLeaf, mapChildren, sizeOf } from "../ir/traverse";
import type { Module, Variable } from "../ir/variables";
import type { Reach } from "../program/link/reach";
import type { Project } from "../program/project";
import { because, type Reason } from "../reasons";
import { isAnnotatedPure } from "../typescript";
import { bindArguments, bindReceiver } from "../inline/bind-arguments";
import { linksOf, spellOutChain } from "../simplify/chains";
import { instantiate } from "../inline/instantiate";
import { argumentsOf, isSkippable, nameOf, type Invocation } from "../inline/invocation";
import { lowerReturns } from "../inline/lower-returns";
import { withPurity } from "../inline/pure-calls";
import { Refusal } from "../inline/refusal";
import { siteInside, siteOf, type Site } from "../inline/site";
import { fitInto } from "../inline/trial";

/** What became of one call in the file's own source. */
export interface Decision {
  node: TS.Node;
  callee: string;
  isInlined: boolean;
  reason: Reason;
  /** It had to be inlined and was not. */
  isError: boolean;
  declaration?: TS.Node;
}

export interface Context {
  project: Project;
  module: Module;
  costs: CostModel;
  reach: Reach;
  surroundings: Surroundings;
}

/** A callback that is called in several places is copied a second time only up to this size. */
const LARGEST_REPEATED_CALLBACK = 120;

export class Expander {
  readonly decisions: Decision[] = [];
  /** The functions of which some call was expanded. */
  readonly expanded = new Set<Variable>();

  hasChanged = false;
  /** The call being worked on, for the message of an internal fault. */
  current: TS.Node | undefined;
  private readonly calledBack = new Set<IR.Node | undefined>();
  /** Nodes copied so far for the current call of the file's own source. */
  private spent = 0;

  constructor(private readonly context: Context) {}

  /** Expands the calls in a module's root, or in a function that is added to it. */
  expandTopLevel(node: IR.Node): void {
    const { file, isStrict, dynamicScope } = this.context.module;
    const caller = { node };
    this.visit(node, node, {
      file,
      isStrict,
      dynamicScope,
      caller,
      room: "statements",
      loopDepth: 0,
      isCold: false,
      frames: [],
      classes: [],
      namespaces: [],
      isInPublishedCopy: false,
    });
    this.current = undefined;
  }

  private visit(node: IR.Node, parent: IR.Node, site: Site): IR.Node {
    if (node.kind === "Chain" && site.room === "statements" && this.hidesInvocation(node, site)) {
      this.hasChanged = true;
      return this.visit(spellOutChain(node), parent, site);
    }
    let inner = site;
    if (node.kind === "Function") {
      inner = siteInside(node, parent, site);
      inner.isInPublishedCopy ||=
        !!node.twin && this.context.project.links.planOf(this.context.module).hasOwnCopy(node.twin);
    }
    mapChildren(node, (child, key) =>
      isLeaf(child) ? child : this.visit(child, node, siteOf(node, key, child, inner)),
    );
    return (node.kind === "Call" || node.kind === "Member") && !node.isDecided
      ? this.consider(node, parent, site)
      : node;
  }

  /** Whether a `?.` may skip a call that is to be expanded. */
  private hidesInvocation(chain: IR.Chain, site: Site): boolean {
    return linksOf(chain).some((link) => {
      if (link.isDecided || !mayStop(link)) return false;
      const callee = this.calleeOf(link);
      return (
        !!callee?.receiver &&
        !callee.obstacle &&
        (this.wishFor(link, callee, site)?.strength ?? "keep") !== "keep" &&
        isSkippable(link, callee)
      );
    });
  }

  private calleeOf(node: Invocation): Callee | undefined {
    const { resolver } = this.context.project;
    return node.kind === "Call"
      ? resolver.calleeOf(node.callee, !!node.marker)
      : resolver.methods.calleeOf(node, "get", !!node.marker);
  }

  private wishFor(node: Invocation, callee: Callee | undefined, site: Site): Wish | undefined {
    const { costs, project } = this.context;
    if (callee?.isCallback && !node.marker && !callee.policy.inline) {
      const isCheap = costs.expandedSize(callee) <= LARGEST_REPEATED_CALLBACK && project.settings.optimize !== "size";
      const isWanted = isCheap || callee.body?.parameters.length === 0 || !this.calledBack.has(callee.body);
      return isWanted ? { strength: "wanted", reason: because("worthIt", "it is a callback") } : undefined;
    }
    const weigh = (isHinted: boolean): Reason => {
      const callerSize = (site.caller.size ??= sizeOf(site.caller.node));
      const isInFunction = site.caller.node.kind === "Function";
      return costs.weigh(callee as Callee, {
        isHinted,
        isInFunction,
        isDroppable: isAnnotatedPure(node.origin),
        callerSize,
        loopDepth: site.loopDepth,
        args: argumentsOf(node),
      });
    };
    return decide({ marker: node.marker, callee, isCold: site.isCold, weigh }, project.settings);
  }

  private consider(node: Invocation, parent: IR.Node, site: Site): IR.Expression {
    const callee = this.calleeOf(node);
    if (!callee && !node.marker) return node;
    node.isDecided = true;
    if (site.frames.length === 0) [this.current, this.spent] = [node.origin, 0];
    if (
      callee?.policy.semantics === "debugBuild" &&
      !site.isInPublishedCopy &&
      node.marker !== "never" &&
      !callee.receiver
    ) {
      return this.answerDebugBuild(node, callee, parent, site);
    }

    const wish = this.wishFor(node, callee, site);
    const expand = (call: Invocation): IR.Expression => (wish ? this.grant(wish, call, callee, parent, site) : call);
    const wrapped = node.kind === "Call" && callee && withPurity(node, callee, site, this.context.project, expand);
    this.hasChanged ||= !!wrapped;
    return wrapped || expand(node);
  }

  private answerDebugBuild(node: Invocation, callee: Callee, parent: IR.Node, site: Site): IR.Expression {
    const answer = literal(this.context.project.settings.optimize === "none");
    const args = argumentsOf(node);
    if (args.length > 0 && site.room === "expression") return node;
    this.succeed(node, callee, because("debugBuild", "it asks whether this is a debug build"), site);
    const expansion = inlined(args.length > 0 ? [evaluate({ kind: "Array", elements: args })] : [], answer);
    return site.room === "expression" ? fitInto(expansion, parent, site, this.context) : expansion;
  }

  private grant(wish: Wish, node: Invocation, callee: Callee | undefined, parent: IR.Node, site: Site): IR.Expression {
    if (wish.strength === "keep") {
      if (wish.reason.name === "markedNever" && node.kind === "Call") this.hasChanged = node.isNeverInlined = true;
      this.record(node, callee, wish.reason, site, "kept");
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
      if (isRequired && site.frames.length > 0) throw error.within(callee?.name ?? nameOf(node), node.origin);
      this.record(node, callee, error.reason, site, isRequired ? "error" : "kept");
      return node;
    }
  }

  private expand(node: Invocation, callee: Callee, wish: Wish, parent: IR.Node, site: Site): IR.Expression {
    const obstacle =
      obstacleTo(callee, node.marker, site, node) ?? obstacleOfSize(callee, wish, site, this.spent, this.context.costs);
    if (obstacle) throw new Refusal(obstacle);
    // Such a call throws and its expansion would not. Only a marker's author can accept that.
    if (callee.isEarly && wish.strength !== "required" && !node.marker && !callee.policy.inline) {
      throw new Refusal(because("reassigned", "the call may run before the function is defined", callee.declaration));
    }
    if (isSkippable(node, callee))
      throw new Refusal(because("unsupportedPosition", "an optional chain cannot be opened up here", node.origin));

    const body = instantiate(callee.body as IR.FunctionNode);
    const size = sizeOf(body);
    this.spent += size;
    const args = argumentsOf(node);
    const receiver = callee.receiver
      ? bindReceiver(body, callee, (node.kind === "Call" ? node.callee : node) as IR.Member, args)
      : [];
    const { operands, parameters } = bindArguments(body.parameters, args);

    const copied = lowerReturns([...parameters, ...body.body], callee.name);
    this.visit(copied, parent, { ...site, room: "statements", frames: [...site.frames, callee] });
    // Under a call that must be expanded, the outermost check covers this one.
    if (site.frames.length === 0 || wish.strength !== "required") {
      const unreachable = this.context.reach.obstacleIn(copied, site, wish.strength === "if smaller");
      if (unreachable) throw new Refusal(unreachable);
    }

    const expansion: IR.Inlined = { kind: "Inlined", body: [...receiver, ...operands, ...copied.body] };
    const isTrial = site.room !== "statements" || wish.strength === "if smaller";
    const fitted = isTrial
      ? fitInto(expansion, parent, site, this.context, wish.strength === "if smaller" ? node : undefined)
      : expansion;
    if (site.caller.size !== undefined) site.caller.size += size;
    return fitted;
  }

  private succeed(node: Invocation, callee: Callee, reason: Reason, site: Site): void {
    this.hasChanged = true;
    if (callee.isCallback) this.calledBack.add(callee.body);
    if (callee.variable) this.expanded.add(callee.variable);

    this.record(node, callee, reason, site, "inlined");
  }

  private record(
    node: Invocation,
    callee: Callee | undefined,
    reason: Reason,
    site: Site,
    outcome: "inlined" | "kept" | "error",
  ): void {
    if (site.frames.length > 0 || node.origin?.getSourceFile() !== site.file) return;
    this.decisions.push({
      node: node.origin,
      callee: nameOf(node),
      reason,
      isInlined: outcome === "inlined",
      isError: outcome === "error",
      declaration: callee?.declaration,
    });
  }
}
