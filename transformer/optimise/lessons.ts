// What is learnt of a file that holds in every attempt at it.
import type { ModuleObject } from "../analysis/surroundings";
import type { CostModel } from "../inline/cost";
import { siteInside, topLevelSite } from "../inline/site";
import type { World } from "../inline/world";
import type * as IR from "../ir/nodes";
import type { Module, Variable } from "../ir/variables";
import { cached } from "../memo";
import type { Reason } from "../reasons";
import { workOutConstructor, type Constructor } from "./constructors";
import type { Context } from "./context";
import { Decisions } from "./decisions";
import { Expander } from "./expander";
import { findHotFunctions } from "./heat";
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

  constructor(
    readonly module: Module,
    readonly world: World,
    readonly costs: CostModel,
  ) {
    this.planned = new PlannedCode(module, world);
  }

  isHot(lifted: IR.Node | undefined): boolean {
    return !!lifted && (this.hot ??= findHotFunctions(this.module, this.world)).has(lifted);
  }

  constructorOf(known: IR.KnownClass, context: Context): Constructor | Reason {
    const { module, world } = this;
    const expandMembers = (body: IR.FunctionNode, self: Variable): void => {
      const own = { self, locals: new Locals(world), wagers: new Wagers(), decisions: new Decisions(undefined) };
      new Expander({ ...context, ...own }).expandIn(body, siteInside(body, body, topLevelSite(module, body)));
    };
    return cached(this.constructors, known, () => workOutConstructor(known, expandMembers, world));
  }
}
