// What is learnt of a file that holds in every attempt at it.
import type { ModuleObject } from "../analysis/surroundings";
import { LARGEST_FILE, type CostModel } from "../inline/cost";
import { siteInside, topLevelSite, type Site } from "../inline/site";
import type { World } from "../inline/world";
import type * as IR from "../ir/nodes";
import { sizeOf } from "../ir/traverse";
import type { Module, Variable } from "../ir/variables";
import { cached } from "../memo";
import type { Reason } from "../reasons";
import type { Budget } from "./budget";
import { workOutConstructor, type Constructor } from "./constructors";
import type { Context } from "./context";
import { Decisions } from "./decisions";
import { Expander } from "./expander";
import { findHotFunctions, findRunOnceFunctions } from "./heat";
import { Locals } from "./locals";
import { PlannedCode } from "./planned";
import { Wagers } from "./wagers";

export class Lessons {
  readonly wagers = new Wagers();
  readonly planned: PlannedCode;
  /** The objects that finished code has proved never to change. */
  readonly constants = new Map<Variable, ModuleObject>();
  private readonly constructors = new Map<IR.KnownClass, Constructor | Reason>();
  private hot: Set<IR.Node> | undefined;
  private once: Set<IR.Node> | undefined;

  constructor(
    readonly module: Module,
    readonly world: World,
    readonly costs: CostModel,
    readonly budget?: Budget,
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

  constructorOf(known: IR.KnownClass, context: Context): Constructor | Reason {
    const { module, world } = this;
    const expandMembers = (body: IR.FunctionNode, self: Variable): void => {
      const own = { self, locals: new Locals(world), wagers: new Wagers(), decisions: new Decisions(undefined) };
      new Expander({ ...context, ...own, spending: undefined }).expandIn(
        body,
        siteInside(body, body, topLevelSite(module, body)),
      );
    };
    return cached(this.constructors, known, () => workOutConstructor(known, expandMembers, world));
  }
}
