// What is learnt of a file that holds in its survey and in every attempt at it.
import type { ModuleObject } from "../analysis/surroundings";
import { LARGEST_FILE, type CostModel } from "../inline/cost";
import { siteInside, topLevelSite, type Site } from "../inline/site";
import type { World } from "../inline/world";
import type * as IR from "../ir/nodes";
import { sizeOf } from "../ir/traverse";
import type { Module, Variable } from "../ir/variables";
import { cached } from "../memo";
import type { Reason } from "../reasons";
import { workOutConstructor, type Constructor } from "./constructors";
import type { Context } from "./context";
import { Decisions } from "./decisions";
import { Expander } from "./expander";
import { findHotFunctions, findRunOnceFunctions } from "./heat";
import { Locals } from "./locals";
import { MeltAttempts } from "./melter";
import { PlannedCode } from "./planned";
import { plainSurroundings } from "./surroundings";
import { Wagers } from "./wagers";

export class Lessons {
  readonly wagers = new Wagers();
  readonly planned: PlannedCode;
  /** The objects that finished code has proved never to change. */
  readonly constants = new Map<Variable, ModuleObject>();
  readonly melts = new MeltAttempts();
  private readonly constructors = new Map<IR.KnownClass, Constructor | Reason>();
  private hot: Set<IR.Node> | undefined;
  private once: Set<IR.Node> | undefined;

  constructor(
    readonly module: Module,
    readonly world: World,
    readonly costs: CostModel,
  ) {
    this.planned = new PlannedCode(module, world);
  }

  /** The site at the top of a working copy of the file. */
  siteOf(root: IR.Block): Site {
    const { module, world } = this;
    const isInHugeFile = !!world.settings.auto && sizeOf(root) > LARGEST_FILE;
    return { ...topLevelSite(module, root), isInHugeFile, isPassedOver: !!world.isChosen };
  }

  isHot(lifted: IR.Node | undefined): boolean {
    return !!lifted && (this.hot ??= findHotFunctions(this.module, this.world)).has(lifted);
  }

  runsOnce(lifted: IR.Node | undefined): boolean {
    return !!lifted && (this.once ??= findRunOnceFunctions(this.module)).has(lifted);
  }

  /** For a walk whose decisions are not reported, and that assumes nothing of the module's objects. */
  plainContext(): Context {
    const { world, costs } = this;
    const [surroundings, decisions] = [plainSurroundings(world), new Decisions(undefined)];
    return { world, costs, surroundings, decisions, locals: new Locals(world), wagers: new Wagers() };
  }

  constructorOf(known: IR.KnownClass): Constructor | Reason {
    const { module, world } = this;
    const expandMembers = (body: IR.FunctionNode, self: Variable): void =>
      new Expander({ ...this.plainContext(), self }).expandIn(body, siteInside(body, body, topLevelSite(module, body)));
    return cached(this.constructors, known, () => workOutConstructor(known, expandMembers, world));
  }
}
