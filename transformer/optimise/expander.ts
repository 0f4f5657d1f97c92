// Walks code and puts a body in place of each call that should and can have one.
import type TS from "typescript";
import type { Surroundings } from "../analysis/surroundings";
import { summaryOfCallee, type Callee } from "../inline/callee";
import type { CostModel, Verdict } from "../inline/cost";
import { decide, type Wish } from "../inline/decide";
import { partsOfExpansion, spellOutSetter } from "../inline/expansion";
import { isGuardedReport } from "../inline/guarded-reports";
import { argumentsOf, calledBy, isSkippable, markerOn, nameOf, type Invocation } from "../inline/invocation";
import { MAX_OPTIONAL_SIZE } from "../inline/limits";
import { obstacleOfSize, obstacleTo, UNKNOWN_CALLEE } from "../inline/obstacles";
import { withPurity } from "../inline/pure-calls";
import { Refusal } from "../inline/refusal";
import { autoAt, canName, joinLineages, siteInside, siteOf, type Lineage, type Site } from "../inline/site";
import { fitInto } from "../inline/trial";
import type { World } from "../inline/world";
import { assign, bind, element, evaluate, inlined, literal, member, reference, requirePresent } from "../ir/build";
import { fieldKey, memberOf } from "../ir/classes";
import type * as IR from "../ir/nodes";
import { isLogicalAssignment, mayStop } from "../ir/timing";
import { find, isLeaf, mapChildren, sizeOf, staticKey } from "../ir/traverse";
import { globalVariable, type Variable } from "../ir/variables";
import { because, type Reason } from "../reasons";
import { linksOf, spellOutChain } from "../simplify/chains";
import { countedView } from "../simplify/index-loops";
import { isAnnotatedPure } from "../typescript";
import { expandArrayChain } from "./array-chains";
import { objectionToCopy } from "./calls-left";
import { isFilledLater } from "./consumers";
import type { Decisions } from "./decisions";
import { dispatchOf } from "./dispatch";
import type { Locals } from "./locals";
import type { Specialiser } from "./specialiser";
import type { PlannedCode } from "./planned";
import { targetOfInvocation } from "./targets";
import { stake, type Wager, type Wagers } from "./wagers";

export interface Context {
  world: World;
  costs: CostModel;
  surroundings: Surroundings;
  locals: Locals;
  wagers: Wagers;
  decisions: Decisions;
  /** Absent once no more functions can be added to the module. */
  specialiser?: Specialiser;
  isHot(original: IR.Node | undefined): boolean;
  planned: PlannedCode;
  /** Sets `known` on a `new` whose object may be taken apart. */
  considerNew(node: IR.New, site: Site): void;
}

/** A callback that is called in several places is copied a second time only up to this size. */
const LARGEST_REPEATED_CALLBACK = 120;

const CONSTRUCTING: Wish = { strength: "wanted", reason: because("objectVanishes", "its constructor calls it") };
const THROUGH_SUPER: Wish = {
  strength: "required",
  reason: because("markedAlways", "'super' means nothing elsewhere"),
};

export class Expander {
  /** The functions of which some call was expanded. */
  readonly expanded = new Set<Variable>();
  /** Where each function that has been walked stands, for the next look at it. */
  readonly sites = new Map<IR.Node, Site>();
  /** How many nodes have been copied, counting at least one for any change. */
  growth = 0;
  /** The call being worked on, for the message of an internal fault. */
  current: TS.Node | undefined;
  private readonly calledBack = new Set<IR.Node | undefined>();
  /** Nodes copied so far for the current call of the file's own source. */
  private spent = 0;

  /** With `self`, only the calls that are given that object are expanded, and all of them. */
  constructor(
    private readonly context: Context,
    private readonly self?: Variable,
  ) {}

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

  private visit(node: IR.Node, parent: IR.Node, site: Site): IR.Node {
    if (!site.isPlanned && this.context.planned.covers(node)) site = { ...site, isPlanned: true };
    if (!site.isCold && isGuardedReport(node, this.context.world)) site = { ...site, isCold: true };
    if (node.kind === "Chain" && site.room === "statements" && this.hidesInvocation(node, site)) {
      this.growth++;
      return this.visit(spellOutChain(node), parent, site);
    }
    // A JSX tag can only be a name or a path.
    if (node.kind === "Slot" && node.role === "tag") return node;
    if (node.kind === "Function") {
      const inner = siteInside(node, parent, site);
      inner.isInPublishedCopy ||= !!node.twin && this.context.world.hasOwnCopy(node.twin);
      if (this.context.isHot(node.twin)) inner.loopDepth = 1;
      this.sites.set(node, inner);
      this.visitChildren(node, inner);
      return node;
    }
    const loops =
      node.kind === "Call" &&
      !this.self &&
      expandArrayChain(node, site, { ...this.context, visit: (...args) => this.visit(...args) });
    if (loops) {
      this.growth++;
      return loops;
    }
    this.visitChildren(node, site);
    this.context.locals.note(node);
    if (node.kind === "ForEach" && node.form === "of")
      node.source = this.iterated(node.source, node, siteOf(node, "source", node.source, site));
    if (node.kind === "Spread" && parent.kind !== "Object") node.value = this.iterated(node.value, node, site);
    if (node.kind === "Declare" && node.value && isFilledLater(node))
      node.value = this.iterated(node.value, node, site);
    // An async generator would ask for `Symbol.asyncIterator` first.
    if (node.kind === "Suspend" && node.operator === "yield*" && !(site.caller.node as IR.FunctionNode).isAsync)
      node.operand &&= this.iterated(node.operand, node, site);
    if (!isInvoking(node) || node.isDecided) return node;

    const lineage = (node.lineage ??= site.lineage) as Lineage;
    const here = lineage === site.lineage ? site : { ...site, lineage: joinLineages(lineage, site.lineage) };
    if (node.kind === "New") return this.self ? node : this.considerNew(node, parent, here);
    if (node.kind === "Call" || node.kind === "Member" || (node.kind === "Assign" && node.isSpelledOut))
      return this.consider(node, parent, here);
    return this.runsWantedSetter(node, here) ? this.visit(spellOutSetter(node), parent, site) : node;
  }

  /** The expansion of an instance's `[Symbol.iterator]()`, if that is a generator and is wanted. */
  private iterated(source: IR.Expression, parent: IR.Node, site: Site): IR.Expression {
    if (this.self || !source.origin) return source;
    const key = member(reference(globalVariable("Symbol")), "iterator");
    const asked: IR.Call = {
      kind: "Call",
      callee: element(source, key),
      args: [],
      hasReceiver: true,
      origin: source.origin,
      lineage: site.lineage,
    };
    const callee = this.calleeOf(asked, site);
    const wish = callee?.body?.isGenerator ? this.wishFor(asked, callee, site) : undefined;
    const expansion = wish ? this.grant(wish, asked, callee, parent, site) : asked;
    return expansion === asked ? source : expansion;
  }

  private considerNew(node: IR.New, parent: IR.Node, site: Site): IR.Node {
    const { callee } = node;
    const { locals, wagers, world } = this.context;
    const isOwnClass = callee.kind === "Member" && !callee.isOptional && staticKey(callee.key) === "constructor";
    const guess = isOwnClass && site.mayGuess ? locals.guessClassOf(callee.object) : undefined;
    const key = wagers.trailTo(site.lineage.trail, callee);
    const byType = isOwnClass ? locals.promisedClassOf(callee.object, true) : undefined;
    const promised = isOwnClass && (world.classOf(callee) ?? (byType?.isFinal ? byType : undefined));
    const known = isOwnClass && (promised || (wagers.banOn(key) || wagers.despairOf(site.unit) ? undefined : guess));
    if (!known || site.room !== "statements" || memberOf(known, "constructor")) {
      this.context.considerNew(node, site);
      return node;
    }
    const named = reference(known.variable);
    if (world.obstacleIn({ kind: "Result", value: named }, site)) return node;
    // `new this.constructor(...)` is `new C(...)` once it is known what `this` is.
    const statements: IR.Statement[] = [];
    const object = reference(bind(statements, "self", callee.object));
    const wager: Wager = { key, unit: site.unit };
    const isGuessed = !promised;
    if (byType === promised && world.checks)
      statements.push(evaluate(world.checks.checkClass({ ...object }, known, node)));
    if (isGuessed || !world.promises.isPresent(callee.object))
      statements.push(
        evaluate(
          isGuessed
            ? { ...member(object, "constructor"), isCheck: true, guard: [known], wager }
            : requirePresent(object),
        ),
      );
    this.growth++;
    return inlined(statements, this.considerNew({ ...node, callee: named, twin: undefined }, parent, site) as IR.New);
  }

  private runsWantedSetter(node: IR.Assign | IR.Update, site: Site): boolean {
    const { target } = node;
    if (target.kind !== "Member" || target.object.kind === "Meta" || fieldKey(target.key) === undefined) return false;
    if (site.room !== "statements" || target.searchFrom || (node.kind === "Assign" && isLogicalAssignment(node)))
      return false;
    const call = { ...assign(target, literal(undefined)), origin: node.origin };
    const callee = this.calleeOf(call, site);
    const isWanted = !!callee && (this.wishFor(call, callee, site)?.strength ?? "keep") !== "keep";
    this.growth += Number(isWanted);
    return isWanted;
  }

  /** Whether a `?.` may skip a call that is to be expanded. */
  private hidesInvocation(chain: IR.Chain, site: Site): boolean {
    return linksOf(chain).some((link) => {
      if (link.isDecided || !mayStop(link)) return false;
      const callee = this.calleeOf(link, site);
      return (
        !!callee?.receiver &&
        !callee.obstacle &&
        (this.wishFor(link, callee, site)?.strength ?? "keep") !== "keep" &&
        isSkippable(link, callee)
      );
    });
  }

  private calleeOf(node: Invocation, site: Site): Callee | undefined {
    const { locals, world } = this.context;
    const called = calledBy(node);
    const given = [...(called.kind === "Member" ? [called.object] : []), ...argumentsOf(node)];
    if (this.self && !given.some((value) => value.kind !== "Spread" && locals.guessClassOf(value))) return undefined;
    return targetOfInvocation(node, site, locals, world);
  }

  private wishFor(node: Invocation, callee: Callee | undefined, site: Site): Wish | undefined {
    const { costs, world, wagers } = this.context;
    const called = calledBy(node);
    const marker = markerOn(node);
    if (called.kind === "Member" && called.searchFrom) return THROUGH_SUPER;
    if (this.self) return (marker ?? callee?.policy.inline) === "never" ? undefined : CONSTRUCTING;

    let wish: Wish | undefined;
    if (callee?.isCallback && !marker && !callee.policy.inline) {
      const isCheap = costs.expandedSize(callee) <= LARGEST_REPEATED_CALLBACK && world.settings.optimize !== "size";
      const isWanted = isCheap || callee.body?.parameters.length === 0 || !this.calledBack.has(callee.body);
      // Pasting it into each specialised copy would multiply the copies that it holds itself.
      const holdsCopy = (): boolean =>
        !!callee.body && !!find(callee.body, (inner) => inner.kind === "Function" && !!inner.isSpecialised, true);
      const multiplies = !isCheap && site.lineage.frames.some(({ policy }) => policy.specialize) && holdsCopy();
      wish =
        isWanted && !multiplies ? { strength: "wanted", reason: because("worthIt", "it is a callback") } : undefined;
    } else {
      const weigh = (isHinted: boolean): Verdict =>
        costs.weigh(callee as Callee, {
          isHinted,
          isHintedByClass: !marker && !!callee?.isHintedByClass,
          isInFunction: site.caller.node.kind === "Function",
          isDroppable: isAnnotatedPure(node.origin),
          callerSize: (site.caller.size ??= sizeOf(site.caller.node)),
          loopDepth: site.loopDepth,
          planned: site.isPlanned ? world.settings.planned : undefined,
          budget: site.lineage.budget,
          receiver: called.kind === "Member" ? called.object : undefined,
          args: argumentsOf(node),
          mayBeRecord: (argument) => this.context.locals.mayBeRecord(argument),
        });
      wish = decide(
        { marker, callee, isCold: site.isCold, weigh },
        { ...world.settings, auto: autoAt(site, world.settings) },
      );
      const isUnasked = wish?.reason.name === "everyCall" && !marker && !callee?.policy.inline;
      const recursion =
        isUnasked && callee && site.lineage.frames.length > 0 && costs.recursionThrough(callee, MAX_OPTIONAL_SIZE);
      if (recursion) wish = { strength: "keep", reason: recursion };
    }
    const ban = wish && wish.strength !== "required" && wagers.banOn(wagers.trailTo(site.lineage.trail, node));
    return ban ? { strength: "keep", reason: ban } : wish;
  }

  private consider(node: Invocation, parent: IR.Node, site: Site): IR.Expression {
    const { world } = this.context;
    const callee = this.calleeOf(node, site);
    const called = calledBy(node);
    // `list.entries()` in the head of a loop goes with the loop.
    const view =
      parent.kind === "ForEach" && parent.source === node && countedView(parent, world.promises, world.settings);
    if (view && view.method && (markerOn(node) || (autoAt(site, world.settings) && !site.isCold))) {
      this.context.decisions.record(
        node,
        undefined,
        because("loopedMethod", "its loop counts through the array"),
        "inlined",
      );
      node.isDecided = true;
      this.growth++;
      return inlined([], node);
    }
    if (!callee && (this.self || !markerOn(node)) && !(called.kind === "Member" && called.searchFrom)) return node;
    const choice = callee?.guess && node.kind !== "Assign" && this.choiceOfClass(node, site);
    if (choice) return this.visit(choice, parent, site) as IR.Expression;
    // Simplifying may yet show what an unknown callee is.
    node.isDecided = !!callee && callee.obstacle?.name !== "unknownCallee";
    if (site.depth === 0) [this.current, this.spent] = [node.origin, 0];
    if (
      callee?.policy.semantics === "debugBuild" &&
      !site.isInPublishedCopy &&
      markerOn(node) !== "never" &&
      !callee.receiver
    )
      return this.answerDebugBuild(node, callee, parent, site);

    const wish = this.wishFor(node, callee, site);
    const expand = (call: Invocation): IR.Expression => (wish ? this.grant(wish, call, callee, parent, site) : call);
    const inline = (): IR.Expression => {
      const wrapped = node.kind === "Call" && callee && withPurity(node, callee, site, world, expand);
      this.growth += Number(!!wrapped);
      return wrapped || expand(node);
    };
    const maySpecialise = !this.self && markerOn(node) !== "never" && wish?.strength !== "required";
    return node.kind === "Call" && callee?.policy.specialize && maySpecialise
      ? this.specialise(node, callee, site, inline)
      : inline();
  }

  /** A call whose receiver may have one of several classes, as a choice between calls that are all wanted. */
  private choiceOfClass(node: IR.Call | IR.Member, site: Site): IR.Inlined | undefined {
    const { locals, wagers, world } = this.context;
    const wager: Wager = { key: wagers.trailTo(site.lineage.trail, node), unit: site.unit };
    if (this.self || site.room !== "statements" || wagers.banOn(wager.key) || wagers.despairOf(site.unit))
      return undefined;
    const dispatch = dispatchOf(node, locals.guessClassesOf((calledBy(node) as IR.Member).object), wager, world);
    const isWanted = (call: Invocation): boolean =>
      ["wanted", "required"].includes(this.wishFor(call, this.calleeOf(call, site), site)?.strength ?? "keep");
    if (!dispatch?.calls.every(isWanted)) return undefined;
    this.growth++;
    return dispatch.spellOut();
  }

  /** Inlining comes first if a marker asks for it or a loop may consume the result, and otherwise second. */
  private specialise(node: IR.Call, callee: Callee, site: Site, inline: () => IR.Expression): IR.Expression {
    const { specialiser, decisions } = this.context;
    const inlinesFirst = (node.marker ?? callee.policy.inline ?? "never") !== "never" || !!callee.body?.isGenerator;
    const early = inlinesFirst ? inline() : node;
    if (early !== node) return early;
    // The call as its parent makes the copy count as hot.
    const outcome = specialiser?.specialise(node, callee, site, (copy, inner) => void this.visit(copy, node, inner));
    if (outcome && "replacement" in outcome) {
      this.succeed(node, callee, outcome.reason);
      return outcome.replacement;
    }
    const late = inlinesFirst ? node : inline();
    if (late !== node || !outcome) return late;
    decisions.record(node, callee.declaration, outcome, "kept");
    // Simplifying may yet show what the arguments are.
    node.isDecided = outcome.name !== "nothingKnown";
    return node;
  }

  private answerDebugBuild(node: Invocation, callee: Callee, parent: IR.Node, site: Site): IR.Expression {
    const { world, surroundings } = this.context;
    const answer = literal(world.settings.optimize === "none");
    const args = argumentsOf(node);
    if (args.length > 0 && site.room === "expression") return node;
    this.succeed(node, callee, because("debugBuild", "it asks whether this is a debug build"));
    const expansion = inlined(args.length > 0 ? [evaluate({ kind: "Array", elements: args })] : [], answer);
    return site.room === "expression" ? fitInto(expansion, parent, site, surroundings, world.settings) : expansion;
  }

  private grant(wish: Wish, node: Invocation, callee: Callee | undefined, parent: IR.Node, site: Site): IR.Expression {
    const { decisions } = this.context;
    if (wish.strength === "keep") {
      if (wish.reason.name === "markedNever" && node.kind === "Call" && !node.isNeverInlined)
        this.growth += Number((node.isNeverInlined = true));
      decisions.record(node, callee?.declaration, wish.reason, "kept");
      return node;
    }
    try {
      if (!callee) throw new Refusal(UNKNOWN_CALLEE);
      const expansion = this.expand(node, callee, wish, parent, site);
      this.succeed(node, callee, wish.reason);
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
    const obstacle = obstacleTo(callee, marker, site, node) ?? obstacleOfSize(callee, wish, site, this.spent, costs);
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
    const despair = wagers.banOn(trail) ?? wagers.despairOf(site.unit);
    if (
      despair &&
      (callee.guess ||
        callee.body?.isGenerator ||
        summaryOfCallee(callee).sloppyWrite ||
        wish.weighed?.needsResultToVanish)
    )
      throw new Refusal(despair);
    const receiver = callee.receiver ? (calledBy(node) as IR.Member).object : undefined;
    const isPresent = !!receiver && (!!callee.isPresent || world.promises.isPresent(receiver));
    const { operands, copied, size } = partsOfExpansion(node, callee, isPresent, wager);
    world.checks?.addTo(operands, node, callee);
    world.checks?.noteChangeTo(site.caller.node);
    this.spent += size;
    for (const operand of operands) locals.note(operand);

    const optional = wish.strength === "required" ? site.lineage.optional : wager;
    const mayVanish = site.mayGuess && !despair && !!receiver && !!locals.guessClassOf(receiver);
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
    const objection = wish.weighed?.savesOnlyCall && objectionToCopy(copied, argumentsOf(node), world);
    if (objection) throw new Refusal(objection);
    // Under a call that must be expanded, the outermost check covers this one.
    if (!this.self && (site.depth === 0 || wish.strength !== "required")) {
      const unreachable = world.obstacleIn(copied, site, wish.strength === "if smaller");
      if (unreachable) throw new Refusal(unreachable);
    }

    const expansion: IR.Inlined = { kind: "Inlined", body: [...operands, ...copied.body] };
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
    this.growth += size;
    return fitted;
  }

  private succeed(node: Invocation, callee: Callee, reason: Reason): void {
    this.growth++;
    if (callee.isCallback) this.calledBack.add(callee.body);
    if (callee.variable) this.expanded.add(callee.variable);
    this.context.decisions.record(node, callee.declaration, reason, "inlined");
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
