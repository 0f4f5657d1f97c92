// One attempt at a file: expands all of it, simplifies what changed, and does each piece that lost a wager afresh.
import { constantField } from "../analysis/module-objects";
import type { Surroundings } from "../analysis/surroundings";
import type { BodyOf } from "../analysis/unseen-code";
import { siteInside, topLevelSite, type Site } from "../inline/site";
import { workingCopy } from "../ir/copy";
import type * as IR from "../ir/nodes";
import { append, declaredBy, mapChildren, walk } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { dropHelpers, findUnusedHelpers } from "../simplify/drop-helpers";
import { localiseScratch } from "../simplify/localise-scratch";
import { AssumedObjects } from "./assumed-objects";
import type { Budget } from "./budget";
import type { Constructor } from "./constructors";
import type { Context } from "./context";
import { Decisions } from "./decisions";
import { Expander } from "./expander";
import { FunctionOptimiser } from "./functions";
import { findHiddenObjects, isOnlyEnteredFromOutside, type Privacy } from "./hidden-objects";
import { hoistCopies } from "./hoist-copies";
import { Instances } from "./instances";
import type { Lessons } from "./lessons";
import { Locals } from "./locals";
import { mayGainFromLoops } from "./loops";
import { definitionsIn, piecesHolding, withoutCodeOf, type Piece } from "./pieces";
import { Specialiser } from "./specialiser";
import { plainSurroundings, writable } from "./surroundings";

/** A working copy of the file, and the functions in it that stay only if the file uses them itself. */
export type Draft = () => { root: IR.Block; symbolless: Variable[] };

export class Optimiser {
  readonly root: IR.Block;
  readonly symbolless: Variable[];
  readonly decisions: Decisions;
  readonly expander: Expander;
  readonly functions: FunctionOptimiser;
  private readonly context: Context;
  private readonly instances: Instances;
  private readonly objects: AssumedObjects;
  private definitions = new Set<IR.FunctionNode>();
  /** The functions that have been asked whether they have anything to gain. */
  private readonly seen = new Set<IR.Node>();
  private unusedHelpers = new Set<IR.Node>();

  constructor(
    private readonly lessons: Lessons,
    private readonly privacy: Privacy,
    private readonly draft: Draft,
    private readonly budget: Budget | undefined,
  ) {
    const { module, world, costs, wagers } = lessons;
    ({ root: this.root, symbolless: this.symbolless } = draft());
    this.decisions = new Decisions(module.file);
    this.objects = new AssumedObjects(lessons.constants);
    const constructorOf = lessons.constructorOf.bind(lessons);
    const surroundings: Surroundings = {
      ...plainSurroundings(world),
      constantOf: (node) => {
        const field = constantField(node, surroundings);
        return writable(field ? world.evaluate(field) : world.constantOf(node), world);
      },
      moduleObject: (variable) => this.objects.get(variable),
      shapeOfInstance: (known) => (constructorOf(known) as Partial<Constructor>).shape,
      construct: (node) => this.instances.construct(node),
    };
    const locals = new Locals(world);
    this.context = { world, costs, wagers, surroundings, decisions: this.decisions, locals, spending: budget };
    const instances = (this.instances = new Instances(this.context, constructorOf));
    this.expander = new Expander(this.context, { instances, lessons });
    this.functions = new FunctionOptimiser(module, this.context, this.expander, instances);
  }

  get hasChanged(): boolean {
    return this.decisions.hasChanges || this.functions.simplified.size > 0;
  }

  /** Says whether the result stands. If not, a step that spans the file has to be undone by another attempt. */
  optimiseModule(): boolean {
    const { root, expander } = this;
    const { module, world } = this.lessons;
    const specialiser = (expander.specialiser = new Specialiser(module, this.context));
    expander.expandIn(root, this.lessons.siteOf(root));
    append(root.body, specialiser.takeDeclarations());
    const isPlain = this.instances.candidates === 0 && module.markers.allocationFree.size === 0;
    const hasWork = this.hasChanged || !isPlain || mayGainFromLoops(root, world);
    if (hasWork) this.optimisePieces(specialiser);
    expander.specialiser = undefined;
    if (specialiser.hasCopies) hoistCopies(root, module, this.helpers());
    dropHelpers(root, this.helpers());
    if (!hasWork) return true;

    // The callers of a specialised copy share it, so none of them can be done afresh alone.
    if (specialiser.hasCopies && this.findOutdated().size > 0) return false;
    return !this.localiseScratch() || this.lessons.wagers.banLost(root).size === 0;
  }

  /** For a function that is added to the module after its attempts are over, and so can take nothing back. */
  optimiseCopy(copy: IR.FunctionNode): void {
    const site = topLevelSite(this.lessons.module, copy);
    this.expander.expandIn(copy, { ...siteInside(copy, copy, site), mayGuess: false });
    this.simplifyIn(copy);
  }

  /** Whether `new` does nothing but make an object. */
  isQuiet(node: IR.New): boolean {
    return this.instances.isQuiet(node);
  }

  private optimisePieces(specialiser: Specialiser): void {
    const { root, objects } = this;
    this.definitions = new Set(definitionsIn(root));
    objects.assume(this.findHiddenObjects());
    this.simplifyAllInUse(specialiser);
    while (!specialiser.hasCopies) {
      let outdated = this.findOutdated();
      if (outdated.size === 0) return;
      while (outdated.size > 0) {
        for (const piece of this.piecesHolding(outdated)) this.expandAfresh(piece);
        append(root.body, specialiser.takeDeclarations());
        // Once `scale(ORIGIN)` is a call again, `ORIGIN.x` is no constant in any other function.
        outdated = objects.withdrawAllBut(() => this.findHiddenObjects());
      }
      this.simplifyAllInUse(specialiser);
    }
  }

  private simplifyAllInUse(specialiser: Specialiser): void {
    const { root } = this;
    this.unusedHelpers = findUnusedHelpers(root, this.helpers());
    // A later look may copy a body whose call of an unused helper is then kept.
    for (let isRevived = true; isRevived;) {
      this.simplifyIn(root);
      const copies = specialiser.takeDeclarations();
      append(root.body, copies);
      const unused = findUnusedHelpers(root, this.helpers());
      isRevived = copies.length > 0 || [...this.unusedHelpers].some((node) => !unused.has(node));
      this.unusedHelpers = unused;
    }
  }

  private simplifyIn(start: IR.Node): void {
    const { functions, objects, seen } = this;
    walk(start, (node) => {
      if ((node !== start && node.kind !== "Function") || seen.has(node)) return !this.unusedHelpers.has(node);
      seen.add(node);
      const simplify = (): void => {
        if (functions.isWorthwhile(node)) functions.optimise(node);
        // The top level's constants reach all of its code, including what was out of its sight.
        else if (node.kind === "Function" && this.definitions.has(node) && functions.simplified.has(this.root))
          functions.foldConstants(node);
      };
      objects.onBehalfOf(node, () => withoutCodeOf(node === this.root ? [...this.definitions] : [], simplify));
    });
  }

  /** The nodes whose pieces have lost a wager, are over the budget, or else could do better. Code with a lost wager proves nothing else. */
  private findOutdated(): Set<IR.Node> {
    const { wagers, world } = this.lessons;
    const unused = [...this.unusedHelpers].map((helper) => (helper as IR.FunctionDeclaration).value);
    const lost = withoutCodeOf(unused, () => wagers.banLost(this.root));
    if (lost.size > 0 || world.settings.optimize !== "speed") return lost;
    const tooLarge = this.budget?.cut(this.root, this.unusedHelpers);
    if (tooLarge?.size) return tooLarge;
    return this.objects.learnConstants(() => this.findHiddenObjects(), this.functions.simplified);
  }

  private piecesHolding(nodes: Set<IR.Node>): Set<Piece> {
    const isApart = (inner: IR.FunctionNode, outer: Piece): boolean =>
      this.definitions.has(inner) ||
      (!!inner.twin && this.expander.sites.has(inner) && !this.functions.simplified.has(outer));
    return piecesHolding(nodes, this.root, isApart);
  }

  /** Puts a piece's code back as it was lifted, and expands it. */
  private expandAfresh(piece: Piece): void {
    const { decisions, expander } = this;
    const apart = new Map(piece === this.root ? [...this.definitions].map((node) => [node.twin, node]) : []);
    walk(piece.twin as IR.Node, (lifted) => {
      if (apart.has(lifted)) return false;
      decisions.forget(lifted);
      for (const variable of declaredBy(lifted)) this.context.locals.forget(variable);
    });
    walk(piece, (node) => {
      if (apart.has(node.twin)) return false;
      this.seen.delete(node);
      this.functions.simplified.delete(node);
    });
    withoutCodeOf([...apart.values()], () => {
      if (piece.kind === "Function") Object.assign(piece, workingCopy(piece.twin as IR.FunctionNode));
      else {
        decisions.forget();
        piece.body = this.draft().root.body;
        walk(piece, (node) => mapChildren(node, (child) => apart.get(child.twin) ?? child));
      }
      expander.expandIn(piece, expander.sites.get(piece) as Site);
    });
  }

  /** The functions that go if nothing needs them. */
  private helpers(): Set<Variable> {
    return new Set([...[...this.decisions.expanded].filter(this.privacy.isOurs), ...this.symbolless]);
  }

  private findHiddenObjects(): ReturnType<typeof findHiddenObjects> {
    const { root, privacy, decisions, context } = this;
    return findHiddenObjects(root, this.lessons.module, privacy, [...decisions.expanded], context.surroundings);
  }

  /** Says whether any function changed. */
  private localiseScratch(): boolean {
    const { privacy } = this;
    const { module, world } = this.lessons;
    if (world.settings.optimize !== "speed") return false;
    const bodyOf: BodyOf = (node) => {
      const callee = node.kind === "Call" ? world.calleeOf(node.callee, false) : world.accessorOf(node, "get", false);
      return callee?.obstacle ? undefined : callee?.body;
    };
    const mayChange = (user: IR.FunctionNode, scratch: Variable): boolean =>
      (privacy.isOurs(scratch) || isOnlyEnteredFromOutside(user, module, privacy)) &&
      (!this.expander.sites.get(user)?.isPassedOver || this.functions.simplified.has(user));
    const users = localiseScratch(this.root, this.findHiddenObjects(), this.context.surroundings, bodyOf, mayChange);
    for (const user of users) this.objects.onBehalfOf(user, () => this.functions.optimise(user));
    return users.length > 0;
  }
}
