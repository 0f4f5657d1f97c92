// One attempt at a file: expand, simplify, and look again at what that exposed, until nothing changes or the budget ends.
import { staysHidden, useOf } from "../analysis/escape";
import { Facts } from "../analysis/facts";
import { constantField, type SealedObject } from "../analysis/module-objects";
import { findObjectGroups, shapeOfCreation, type ObjectGroup } from "../analysis/object-groups";
import { fieldsOf } from "../analysis/records";
import type { Surroundings } from "../analysis/surroundings";
import type { BodyOf } from "../analysis/unseen-code";
import type { Callee } from "../inline/callee";
import type { CostModel } from "../inline/cost";
import { applyFunction } from "../inline/expansion";
import { obstacleTo } from "../inline/obstacles";
import { autoAt, siteInside, topLevelSite, type Lineage, type Site } from "../inline/site";
import type { World } from "../inline/world";
import { evaluate } from "../ir/build";
import { ancestryOf, isHintedByPromise } from "../ir/classes";
import type * as IR from "../ir/nodes";
import { append, find, sizeOf, walk } from "../ir/traverse";
import type { Module, Variable } from "../ir/variables";
import { cached } from "../memo";
import { because, type Reason } from "../reasons";
import { dropHelpers, findUnusedHelpers } from "../simplify/drop-helpers";
import { localiseScratch } from "../simplify/localise-scratch";
import { planRecords } from "../simplify/plan-records";
import { holdsExpansionOfItsOwn, Simplifier } from "../simplify/simplify";
import { workOutConstructor, type Constructor } from "./constructors";
import { fuseGenerators } from "./consumers";
import { Decisions } from "./decisions";
import { Expander, type Context } from "./expander";
import { findHotFunctions } from "./heat";
import { hoistCopies } from "./hoist-copies";
import { Locals } from "./locals";
import { mayUnroll, wantsUnrolling } from "./loops";
import { findSealedObjects, isOnlyEnteredFromOutside, type Privacy } from "./sealed-objects";
import { Specialiser } from "./specialiser";
import { PlannedCode } from "./planned";
import { plainSurroundings, writable } from "./surroundings";
import { Wagers } from "./wagers";

/** How often a function is looked at again. Each look may use what the one before exposed. */
const MOST_LOOKS = 12;
/** The later looks stop once they have added this many nodes, and as many again as the function had. */
const LATE_GROWTH = 4_000;
/** A larger constructor is expanded only under a marker. */
const LARGEST_CONSTRUCTOR = 200;

/** What the attempts at one file share. */
export class Shared {
  readonly wagers = new Wagers();
  readonly constructors = new Map<IR.KnownClass, Constructor | Reason>();
  readonly planned: PlannedCode;
  /** The objects that an earlier attempt proved never to change. */
  readonly constants = new Map<Variable, SealedObject>();
  private hot: Set<IR.Node> | undefined;

  constructor(
    readonly module: Module,
    readonly world: World,
    readonly costs: CostModel,
  ) {
    this.planned = new PlannedCode(module, world);
  }

  /** Whether an attempt has shown how another could do better. A tree with a lost wager proves nothing else. */
  learnFrom(attempt: Optimiser, root: IR.Block): boolean {
    if (this.wagers.regret(root)) return true;
    if (this.constants.size > 0) return false;
    for (const entry of attempt.lateConstants) this.constants.set(...entry);
    return this.constants.size > 0;
  }

  isHot(original: IR.Node | undefined): boolean {
    return !!original && (this.hot ??= findHotFunctions(this.module, this.world)).has(original);
  }
}

export class Optimiser {
  readonly decisions: Decisions;
  readonly expander: Expander;
  /** The functions that were simplified. */
  readonly finished = new Set<IR.Node>();
  /** A constant such as `NONE` shows to be out of sight of other code only once the helpers that return it have gone. */
  readonly lateConstants = new Map<Variable, SealedObject>();
  private readonly context: Context;
  private objects = new Map<Variable, SealedObject>();
  private hasSimplified = false;
  private knownNews = 0;

  constructor(private readonly shared: Shared) {
    const { module, world, costs, wagers } = shared;
    this.decisions = new Decisions(module.file);
    const surroundings: Surroundings = {
      ...plainSurroundings(world),
      constantOf: (node) => {
        const field = constantField(node, surroundings);
        return writable(field ? world.evaluate(field) : world.constantOf(node), world);
      },
      moduleObject: (variable) => this.objects.get(variable),
      shapeOfInstance: (known) => (this.constructorOf(known) as Partial<Constructor>).shape,
      construct: (node) => this.construct(node),
    };
    this.context = {
      world,
      costs,
      wagers,
      surroundings,
      decisions: this.decisions,
      locals: new Locals(world),
      isHot: (original) => shared.isHot(original),
      planned: shared.planned,
      considerNew: (node, site) => this.considerNew(node, site),
    };
    this.expander = new Expander(this.context);
  }

  get hasChanged(): boolean {
    return this.expander.growth > 0 || this.hasSimplified;
  }

  optimiseModule(root: IR.Block, privacy: Privacy, symbolless: Variable[]): void {
    const { module, world } = this.shared;
    const { surroundings } = this.context;
    const specialiser = (this.context.specialiser = new Specialiser(module, this.context));
    this.expander.expandIn(root, topLevelSite(module, root));
    append(root.body, specialiser.takeDeclarations());
    const helpers = (): Set<Variable> =>
      new Set([...[...this.expander.expanded].filter(privacy.isOurs), ...symbolless]);
    const isPlain = this.knownNews === 0 && module.markers.allocationFree.size === 0;
    if (!this.hasChanged && isPlain && !mayUnroll(root, world)) return dropHelpers(root, helpers());

    const findSealed = (): Map<Variable, SealedObject> =>
      findSealedObjects(root, module, privacy, [...this.expander.expanded], surroundings);
    let unused = findUnusedHelpers(root, helpers());
    this.objects = new Map([...findSealed(), ...this.shared.constants]);
    // A later look may copy a body whose call of an unused helper is then kept.
    for (let isRevived = true; isRevived;) {
      this.optimiseAll(root, unused);
      const copies = specialiser.takeDeclarations();
      append(root.body, copies);
      const stillUnused = findUnusedHelpers(root, helpers());
      isRevived = copies.length > 0 || [...unused].some((node) => !stillUnused.has(node));
      unused = stillUnused;
    }
    this.context.specialiser = undefined;
    if (specialiser.hasCopies) hoistCopies(root, module, helpers());
    dropHelpers(root, helpers());

    if (world.settings.optimize !== "speed") return;
    const sealed = findSealed();
    this.noteLateConstants(sealed);
    const bodyOf: BodyOf = (node) => {
      const callee = node.kind === "Call" ? world.calleeOf(node.callee, false) : world.accessorOf(node, "get", false);
      return callee?.obstacle ? undefined : callee?.body;
    };
    const mayChange = (user: IR.FunctionNode, scratch: Variable): boolean =>
      privacy.isOurs(scratch) || isOnlyEnteredFromOutside(user, module, privacy);
    for (const user of localiseScratch(root, sealed, surroundings, bodyOf, mayChange)) this.optimiseFunction(user);
  }

  private noteLateConstants(sealed: Map<Variable, SealedObject>): void {
    const isNew = (node: IR.Node): node is IR.Identifier =>
      node.kind === "Identifier" && sealed.get(node.variable)?.isWritten === false && !this.objects.has(node.variable);
    for (const unit of sealed.size > 0 ? this.finished : [])
      if (unit.kind === "Function")
        walk(
          unit,
          (node) =>
            void (isNew(node) && this.lateConstants.set(node.variable, sealed.get(node.variable) as SealedObject)),
        );
  }

  /** For a function that is added to the module after its attempts are over, and so can take nothing back. */
  optimiseCopy(copy: IR.FunctionNode): void {
    this.context.specialiser = undefined;
    const site = topLevelSite(this.shared.module, copy);
    this.expander.expandIn(copy, { ...siteInside(copy, copy, site), mayGuess: false });
    this.optimiseAll(copy, new Set());
  }

  private optimiseAll(root: IR.Node, skipped: Set<IR.Node>): void {
    walk(root, (node) => {
      const isUnit = (node === root || node.kind === "Function") && !this.finished.has(node);
      const isCopy = node.kind === "Function" && !!node.isSpecialised;
      const isAsked = isCopy || (isUnit && this.mustNotAllocate(node));
      if (isUnit && (isAsked || holdsExpansionOfItsOwn(node) || this.losesAnObject(node) || this.losesALoop(node)))
        this.optimiseFunction(node);
      return !skipped.has(node);
    });
  }

  private mustNotAllocate({ origin }: IR.Node): boolean {
    const { module, world } = this.shared;
    return !!origin && module.markers.allocationFree.has(origin) && world.settings.optimize !== "none";
  }

  private losesALoop(node: IR.Node): boolean {
    return wantsUnrolling(node, this.expander.sites.get(node), this.context.surroundings, this.context.world);
  }

  /** Whether a function in which nothing was inlined makes an instance that it does not need. */
  private losesAnObject(node: IR.Node): boolean {
    const isKnown = (inner: IR.Node): boolean => inner.kind === "New" && !!inner.known;
    if (this.knownNews === 0 || !find(node, isKnown)) return false;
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

  private readonly early = new Set<IR.Node>();

  private optimiseFunction(node: IR.Node, isEarly = false): void {
    const { expander } = this;
    const { surroundings, world, locals } = this.context;
    const simplifier = new Simplifier(node, surroundings, world.settings);
    world.checks?.noteChangeTo(node);
    const site = expander.sites.get(node);
    const limit = expander.growth + LATE_GROWTH + sizeOf(node);
    const lookAgain = (): boolean => {
      const [growth, made] = [expander.growth, this.knownNews];
      locals.refresh(simplifier.facts);
      if (site) expander.expandIn(node, expander.growth > limit ? { ...site, isCold: true, mayGuess: false } : site);
      return expander.growth > growth || this.knownNews > made;
    };
    const pasteDelegates = (generator: IR.FunctionNode): boolean => {
      if (this.early.has(generator)) return false;
      this.early.add(generator);
      this.optimiseFunction(generator, true);
      return true;
    };
    let looks = 0;
    const settle = (): void => {
      while (
        fuseGenerators(simplifier.facts, this.shared.wagers, pasteDelegates) ||
        (looks++ < MOST_LOOKS && lookAgain())
      )
        simplifier.settle();
    };
    simplifier.settle();
    settle();
    if (isEarly) return;
    simplifier.finish(settle);
    locals.refresh(simplifier.facts);
    this.finished.add(node);
    this.hasSimplified = true;
  }

  private constructorOf(known: IR.KnownClass): Constructor | Reason {
    const { constructors, module, world } = this.shared;
    return cached(constructors, known, () =>
      workOutConstructor(
        known,
        (body, self) => {
          const context = {
            ...this.context,
            locals: new Locals(world),
            wagers: new Wagers(),
            decisions: new Decisions(undefined),
          };
          const site = siteInside(body, body, topLevelSite(module, body));
          new Expander(context, self).expandIn(body, site);
        },
        world,
      ),
    );
  }

  private considerNew(node: IR.New, site: Site): void {
    const { world } = this.shared;
    const [auto, { optimize }] = [autoAt(site, world.settings), world.settings];
    const known = world.classOf(node.callee);
    const inline =
      node.marker ?? (known && ancestryOf(known).find(({ construct }) => construct)?.construct?.policy?.inline);
    if (!inline && (!known || !(auto || isHintedByPromise(known) || known.isInstalled))) return;
    node.isDecided = !!known;
    const keep = (reason: Reason): void =>
      this.decisions.record(node, known?.declaration, reason, inline === "always" ? "error" : "kept");
    if (inline === "never") return keep(because("markedNever", "it is marked '@inline never'"));
    if (!known)
      return keep(
        because("unknownCallee", "its class is not known until the program runs", undefined, "Remove the marker."),
      );
    if (inline !== "always" && optimize !== "speed" && !(auto === "all" && optimize === "size"))
      return keep(because("notOptimizing", `'optimize' is "${optimize}"`));

    const made = this.constructorOf(known);
    const obstacle = "body" in made ? obstacleToConstructing(made.body, site, world) : made;
    if (obstacle) return keep(obstacle);
    const size = sizeOf((made as Constructor).body);
    if (size > LARGEST_CONSTRUCTOR && !inline && auto !== "all")
      return keep(because("notWorthIt", `its constructor's ${size} nodes are over the ${LARGEST_CONSTRUCTOR} allowed`));
    node.known = known;
    node.lineage = { ...(node.lineage as Lineage), landing: site.lineage };
    this.knownNews++;
    keep(
      because(
        "objectIsNeeded",
        "the object is needed as a whole",
        undefined,
        "Keep it to this function, or remove the marker.",
      ),
    );
  }

  private construct(node: IR.New): IR.Inlined {
    const known = node.known as IR.KnownClass;
    const { body, shape } = this.constructorOf(known) as Constructor;
    const outer = (node.lineage as { landing: Lineage }).landing;
    const frame: Callee = { name: known.name, policy: {}, body };
    const lineage: Lineage = {
      ...outer,
      frames: [...outer.frames, frame],
      trail: this.shared.wagers.trailTo(outer.trail, node),
    };
    this.decisions.record(
      node,
      known.declaration,
      because("objectVanishes", "the object's fields became variables"),
      "inlined",
    );
    const expansion = applyFunction(body, node.args, known.name, (copy) => {
      if ("lineage" in copy || copy.kind === "Call") Object.assign(copy, { lineage });
    });
    expansion.body.unshift(...(this.shared.world.checks?.checkLayout(node, shape.keys) ?? []));
    return expansion;
  }
}

function obstacleToConstructing(body: IR.FunctionNode, site: Site, world: World): Reason | undefined {
  if (!site.mayGuess || site.room !== "statements")
    return because("unsupportedPosition", "there is no room for its fields in this position");
  const obstacle = obstacleTo({ name: "constructor", policy: {}, body }, undefined, site, body);
  if (obstacle) return obstacle;
  // The keys of the last literal are never emitted.
  const fields = fieldsOf((body.body.at(-1) as IR.Return).value as IR.Expression)?.values() ?? [];
  return world.obstacleIn({ kind: "Block", body: [...body.body.slice(0, -1), ...[...fields].map(evaluate)] }, site);
}
