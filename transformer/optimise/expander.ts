// Walks code, finds each call, getter and setter that may have a body put in its place, and picks the way to do it.
import type TS from "typescript";
import { inModeOf, type Callee } from "../inline/callee";
import { spellOutSetter } from "../inline/expansion";
import { isGuardedReport } from "../inline/guarded-reports";
import { calledBy, isSkippable, markerOn, type Invocation } from "../inline/invocation";
import { withPurity } from "../inline/pure-calls";
import { joinLineages, rewritesUnmarked, siteInside, siteOf, type Lineage, type Site } from "../inline/site";
import { assign, element, inlined, literal, member, reference } from "../ir/build";
import { fieldKey } from "../ir/classes";
import type * as IR from "../ir/nodes";
import { isLogicalAssignment, mayStop } from "../ir/timing";
import { isLeaf, mapChildren } from "../ir/traverse";
import { globalVariable } from "../ir/variables";
import { because } from "../reasons";
import { stepsOf, spellOutChain } from "../simplify/chains";
import { countedView } from "../simplify/index-loops";
import { expandArrayChain, finishChain } from "./array-chains";
import { isFilledLater } from "./consumers";
import type { Context } from "./context";
import { dispatchOf } from "./dispatch";
import type { ChainContext } from "./fusion";
import { rewriteIdiom } from "./idioms";
import type { Instances } from "./instances";
import { Melter, type MeltAttempts } from "./melter";
import { byItsOwnName } from "./named-members";
import { Paster } from "./paster";
import { noteCollection } from "./plain-arrays";
import type { PlannedCode } from "./planned";
import { guessClassesOf } from "./receivers";
import type { Specialiser } from "./specialiser";
import { likelyTargetOf, runsListedMethod, targetOfInvocation } from "./targets";
import type { Wager } from "./wagers";
import { countThroughListing } from "./walks";
import { isWanted, wishFor } from "./wishes";

/** What bears on a file's code, but not on a constructor that is being worked out. */
interface OfFile {
  instances: Instances;
  lessons: {
    planned: PlannedCode;
    melts: MeltAttempts;
    isHot(lifted: IR.Node | undefined): boolean;
    runsOnce(lifted: IR.Node | undefined): boolean;
  };
}

export class Expander {
  /** Where each function that has been walked stands, for the next look at it. */
  readonly sites = new Map<IR.Node, Site>();
  /** The call being worked on, for the message of an internal fault. */
  current: TS.Node | undefined;
  /** Absent once no more functions can be added to the module. */
  specialiser: Specialiser | undefined;
  private readonly paster: Paster;
  private readonly melter: Melter;
  private readonly chains: ChainContext;

  constructor(
    private readonly context: Context,
    private readonly file?: OfFile,
  ) {
    this.chains = { ...context, visit: (node, parent, site) => this.visit(node, parent, site) };
    this.melter = new Melter(context, file?.lessons.melts);
    this.paster = new Paster(context, this.chains.visit);
  }

  /** Expands the calls in a module's root or in a function. `site` is the one just inside it. */
  expandIn(root: IR.Node, site: Site): void {
    this.sites.set(root, site);
    this.visitChildren(root, { ...site, depth: 0, caller: { node: root } });
    this.current = undefined;
  }

  private visitChildren(node: IR.Node, site: Site): void {
    mapChildren(node, (child, key) =>
      isLeaf(child) ? child : this.visit(child, node, siteOf(node, key, child, site)),
    );
  }

  /** Looks only for the functions that are chosen, and for what keeps their scratch objects from dissolving. */
  private passOver(node: IR.Node, parent: IR.Node, site: Site): IR.Node {
    const chosen = { ...site, isPassedOver: false };
    if (node.kind === "Call" && site.unit && this.file?.lessons.planned.covers(node))
      return this.visit(node, parent, chosen);
    if (node.kind === "New" && !site.unit && this.file?.lessons.planned.makesScratch(parent)) {
      node.lineage ??= site.lineage;
      return this.file.instances.consider(node, { ...chosen, isPlanned: true });
    }
    if (node.kind === "Function") {
      if (this.context.world.isChosen?.(node)) return this.visit(node, parent, chosen);
      site = { ...siteInside(node, parent, site), namespaces: [...site.namespaces, node.origin as TS.Node] };
      this.sites.set(node, site);
    }
    this.visitChildren(node, site);
    return node;
  }

  private visit(node: IR.Node, parent: IR.Node, site: Site): IR.Node {
    if (site.isPassedOver) return this.passOver(node, parent, site);
    if (!site.isPlanned && this.file?.lessons.planned.covers(node))
      site = { ...site, isPlanned: true, recursion: this.context.world.settings.planned?.recursion };
    if (!site.isCold && isGuardedReport(node, this.context.world)) site = { ...site, isCold: true };
    if (node.kind === "Chain" && site.room === "statements" && this.hidesInvocation(node, site)) {
      this.context.decisions.noteChange(site);
      return this.visit(spellOutChain(node), parent, site);
    }
    // A JSX tag can only be a name or a path.
    if (node.kind === "Slot" && node.role === "tag") return node;
    if (node.kind === "Function") {
      if (node.body.length + node.parameters.length === 0) return node;
      const inner = siteInside(node, parent, site);
      inner.isInPublishedCopy ||= !!node.twin && this.context.world.hasOwnCopy(node.twin);
      if (this.file?.lessons.runsOnce(node.twin)) [inner.runsOnce, inner.loopDepth] = [true, 0];
      else if (!site.isInHugeFile && this.file?.lessons.isHot(node.twin)) inner.loopDepth = 1;
      this.sites.set(node, inner);
      this.visitChildren(node, inner);
      return node;
    }
    const melted = node.kind === "Call" ? this.melter.attempt(node, site) : undefined;
    if (melted && "kind" in melted) return this.visit(melted, parent, site);
    const visited = this.visitAsWritten(node, parent, site);
    if (melted && visited === node) this.context.decisions.record(node as IR.Call, undefined, melted, "kept");
    return visited;
  }

  private visitAsWritten(node: IR.Node, parent: IR.Node, site: Site): IR.Node {
    if (node.kind === "Declare" && rewritesUnmarked(site, this.context.world.settings))
      noteCollection(node, parent, this.context);
    const { latest } = this.chains;
    const loops = this.context.self
      ? undefined
      : node.kind === "Call"
        ? !runsListedMethod(node, site, this.context) && expandArrayChain(node, parent, site, this.chains)
        : node.kind === "ForEach" && countThroughListing(node, site, this.chains);
    if (loops) {
      this.context.decisions.noteChange(site);
      return loops;
    }
    this.visitChildren(node, site);
    const idiom =
      (latest !== this.chains.latest && finishChain(node, parent, latest, site, this.chains)) ||
      (!this.context.self && rewriteIdiom(node, parent, site, this.context));
    if (idiom) {
      this.context.decisions.noteChange(site);
      return idiom;
    }
    this.context.locals.note(node);
    if (node.kind === "ForEach" && node.form === "of")
      node.source = this.iterated(node.source, node, siteOf(node, "source", node.source, site));
    if (node.kind === "Spread" && parent.kind !== "Object") node.value = this.iterated(node.value, node, site);
    if (node.kind === "Declare" && node.value && isFilledLater(node))
      node.value = this.iterated(node.value, node, site);
    // An async generator would ask for `Symbol.asyncIterator` first.
    if (node.kind === "Suspend" && node.operator === "yield*" && !(site.caller.node as IR.FunctionNode).isAsync)
      node.operand &&= this.iterated(node.operand, node, site);
    const name = node.kind === "Member" && !this.context.self && byItsOwnName(node, parent, site, this.context.world);
    if (name) this.context.decisions.noteChange(site);
    if (name || !isInvoking(node) || node.isDecided) return name || node;

    const lineage = (node.lineage ??= site.lineage) as Lineage;
    const here = lineage === site.lineage ? site : { ...site, lineage: joinLineages(lineage, site.lineage) };
    if (node.kind === "New") return this.file?.instances.consider(node, here) ?? node;
    if (node.kind === "Call" || node.kind === "Member" || (node.kind === "Assign" && node.isSpelledOut))
      return this.consider(node, parent, here);
    return this.runsWantedSetter(node, here) ? this.visit(spellOutSetter(node), parent, site) : node;
  }

  /** The expansion of an instance's `[Symbol.iterator]()`, if that is a generator and is wanted. */
  private iterated(source: IR.Expression, parent: IR.Node, site: Site): IR.Expression {
    if (this.context.self || !source.origin) return source;
    const key = member(reference(globalVariable("Symbol")), "iterator");
    const asked: IR.Call = {
      kind: "Call",
      callee: element(source, key),
      args: [],
      hasReceiver: true,
      origin: source.origin,
      lineage: site.lineage,
    };
    const callee = targetOfInvocation(asked, site, this.context);
    const wish = callee?.body?.isGenerator ? wishFor(asked, callee, site, this.context) : undefined;
    const expansion = wish ? this.paster.grant(wish, asked, callee, parent, site) : asked;
    return expansion === asked ? source : expansion;
  }

  private runsWantedSetter(node: IR.Assign | IR.Update, site: Site): boolean {
    const { target } = node;
    if (target.kind !== "Member" || target.object.kind === "Meta" || fieldKey(target.key) === undefined) return false;
    if (site.room !== "statements" || target.searchFrom || (node.kind === "Assign" && isLogicalAssignment(node)))
      return false;
    const call = { ...assign(target, literal(undefined)), origin: node.origin };
    const callee = targetOfInvocation(call, site, this.context);
    const isExpanded = !!callee && isWanted(wishFor(call, callee, site, this.context));
    if (isExpanded) this.context.decisions.noteChange(site);
    return isExpanded;
  }

  /** Whether a `?.` may skip a call that is to be expanded. */
  private hidesInvocation(chain: IR.Chain, site: Site): boolean {
    return stepsOf(chain).some((step) => {
      if (step.isDecided || !mayStop(step)) return false;
      const callee = targetOfInvocation(step, site, this.context);
      return (
        !!callee?.receiver &&
        !callee.obstacle &&
        isWanted(wishFor(step, callee, site, this.context)) &&
        isSkippable(step, callee)
      );
    });
  }

  private consider(node: Invocation, parent: IR.Node, site: Site): IR.Expression {
    const { world } = this.context;
    const callee = inModeOf(site, targetOfInvocation(node, site, this.context));
    const called = calledBy(node);
    // `list.entries()` in the head of a loop goes with the loop.
    const view =
      parent.kind === "ForEach" && parent.source === node && countedView(parent, world.promises, world.settings);
    if (view && view.method && (markerOn(node) || (rewritesUnmarked(site, world.settings) && !site.isCold))) {
      this.context.decisions.record(
        node,
        undefined,
        because("loopedMethod", "its loop counts through the array"),
        "inlined",
      );
      node.isDecided = true;
      this.context.decisions.noteChange(site);
      return inlined([], node);
    }
    const likely = likelyTargetOf(node, callee, site, this.context);
    const tested = likely && this.pasteBehindTest(node, likely, parent, site);
    if (tested && tested !== node) return tested;
    if (!callee && (this.context.self || !markerOn(node)) && !(called.kind === "Member" && called.searchFrom))
      return node;
    const choice = callee?.guess && node.kind !== "Assign" && this.choiceOfClass(node, site);
    if (choice) return this.visit(choice, parent, site) as IR.Expression;
    // Simplifying may yet show what an unknown callee is.
    node.isDecided = !!callee && callee.obstacle?.name !== "unknownCallee";
    if (site.depth === 0) [this.current, this.paster.spent] = [node.origin, 0];
    if (
      callee?.policy.semantics === "debugBuild" &&
      !site.isInPublishedCopy &&
      markerOn(node) !== "never" &&
      !callee.receiver
    )
      return this.paster.answerDebugBuild(node, callee, parent, site);

    const wish = wishFor(node, callee, site, this.context);
    if (wish?.isForNow) node.isDecided = false;
    const expand = (call: Invocation): IR.Expression =>
      wish ? this.paster.grant(wish, call, callee, parent, site) : call;
    const inline = (): IR.Expression => {
      const wrapped = node.kind === "Call" && callee && withPurity(node, callee, site, world, expand);
      if (wrapped) this.context.decisions.noteChange(site);
      return wrapped || expand(node);
    };
    // A copy would be no worklet.
    const maySpecialise =
      !this.context.self && !site.worklet && markerOn(node) !== "never" && wish?.strength !== "required";
    return node.kind === "Call" && callee?.policy.specialize && maySpecialise
      ? this.specialise(node, callee, site, inline)
      : inline();
  }

  private pasteBehindTest(node: Invocation, callee: Callee, parent: IR.Node, around: Site): IR.Expression {
    // It is another wager than a guess that the same call has lost.
    const site = { ...around, lineage: { ...around.lineage, trail: `${around.lineage.trail}?` } };
    if (site.depth === 0) [this.current, this.paster.spent] = [node.origin, 0];
    const wish = wishFor(node, callee, site, this.context);
    return wish ? this.paster.grant(wish, node, callee, parent, site) : node;
  }

  /** A call whose receiver may have one of several classes, as a choice between calls that are all wanted. */
  private choiceOfClass(node: IR.Call | IR.Member, site: Site): IR.Inlined | undefined {
    const { wagers, world } = this.context;
    const wager: Wager = { key: wagers.trailTo(site.lineage.trail, node), unit: site.unit };
    if (this.context.self || site.room !== "statements" || wagers.banOnVanishing(wager)) return undefined;
    const dispatch = dispatchOf(node, guessClassesOf((calledBy(node) as IR.Member).object, this.context), wager, world);
    const needsNoTrial = (call: Invocation): boolean =>
      ["wanted", "required"].includes(
        wishFor(call, targetOfInvocation(call, site, this.context), site, this.context)?.strength ?? "keep",
      );
    if (!dispatch?.calls.every(needsNoTrial)) return undefined;
    this.context.decisions.noteChange(site);
    return dispatch.spellOut();
  }

  /** Inlining comes first if a marker asks for it or a loop may consume the result, and otherwise second. */
  private specialise(node: IR.Call, callee: Callee, site: Site, inline: () => IR.Expression): IR.Expression {
    const { decisions } = this.context;
    const inlinesFirst = (node.marker ?? callee.policy.inline ?? "never") !== "never" || !!callee.body?.isGenerator;
    const early = inlinesFirst ? inline() : node;
    if (early !== node) return early;
    // The call as its parent makes the copy count as hot.
    const outcome = this.specialiser?.specialise(
      node,
      callee,
      site,
      (copy, inner) => void this.visit(copy, node, inner),
    );
    if (outcome && "replacement" in outcome) {
      this.paster.succeed(node, callee, outcome.reason, site);
      return outcome.replacement;
    }
    const late = inlinesFirst ? node : inline();
    if (late !== node || !outcome) return late;
    decisions.record(node, callee.declaration, outcome, "kept");
    // Simplifying may yet show what the arguments are.
    node.isDecided = outcome.name !== "nothingKnown";
    return node;
  }
}

function isInvoking(node: IR.Node): node is Invocation | IR.New | IR.Update {
  const { kind } = node;
  return (
    kind === "Call" ||
    kind === "Member" ||
    kind === "New" ||
    ((kind === "Assign" || kind === "Update") && node.target.kind === "Member")
  );
}
