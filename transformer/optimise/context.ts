// What the parts of the optimiser share during one attempt at a file.
import type { Surroundings } from "../analysis/surroundings";
import type { CostModel } from "../inline/cost";
import type { World } from "../inline/world";
import type { Variable } from "../ir/variables";
import type { Spending } from "./budget";
import type { Decisions } from "./decisions";
import type { Locals } from "./locals";
import type { Wagers } from "./wagers";

export interface Context {
  world: World;
  costs: CostModel;
  surroundings: Surroundings;
  locals: Locals;
  wagers: Wagers;
  decisions: Decisions;
  /** Absent where size is not limited. */
  spending?: Spending;
  /** While a constructor is worked out, its object. Only the calls that are given it are expanded, and all of them. */
  self?: Variable;
}
