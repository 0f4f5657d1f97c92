// Whether a call is worth its size. Sizes are in nodes; docs/performance.md says where the numbers come from.
import type { Callee } from "./callee";
import { summaryOf } from "./summary";
import type * as IR from "../ir/nodes";
import { cached } from "../memo";
import type { Project } from "../program/project";
import { because, type Reason } from "../reasons";
import { MAX_DEPTH } from "./limits";

/** A body no larger than this costs about as much as the call. */
const TINY = 24;
const HINTED = 160;
const IN_LOOP = 100;
/** An object that need not exist, or a callback that need not be called, is worth far more than the call. */
const EXPOSES_MORE = 200;
const PER_CONSTANT = 12;
/** Engines optimise a very large function late, or never. */
const LARGEST_CALLER = 6_000;

/** No unmarked function above this size is ever chosen. */
export const LARGEST_AUTOMATIC = IN_LOOP + EXPOSES_MORE + 4 * PER_CONSTANT;

export interface Circumstances {
  isHinted: boolean;
  loopDepth: number;
  isInFunction: boolean;
  /** A bundler may drop the call if its result is unused, but not the statements that it would become. */
  isDroppable: boolean;
  callerSize: number;
  args: IR.Call["args"];
}

export class CostModel {
  private readonly sizes = new Map<IR.FunctionNode, number>();

  constructor(private readonly project: Project) {}

  /** The size of a body once the calls in it that must be expanded have been. */
  expandedSize(callee: Callee, depth = 0): number {
    const { body } = callee;
    if (!body) return 0;
    if (callee.variable?.isIntroduced) return summaryOf(body, false).size;
    if (depth > MAX_DEPTH) return 0;
    return cached(this.sizes, body, () => {
      // A cycle adds nothing here; the expander reports it.
      this.sizes.set(body, 0);
      return this.requiredCallees(body).reduce(
        (size, inner) => size + this.expandedSize(inner, depth + 1),
        summaryOf(body).size,
      );
    });
  }

  requiredCallees(body: IR.FunctionNode): Callee[] {
    return summaryOf(body).calls.flatMap(({ callee: called, marker }) => {
      const callee = this.project.resolver.calleeOf(called, !!marker);
      return callee && (marker ?? callee.policy.inline) === "always" ? [callee] : [];
    });
  }

  weigh(callee: Callee, circumstances: Circumstances): Reason {
    const { isHinted, loopDepth, isInFunction, isDroppable, callerSize, args } = circumstances;
    if (isDroppable && !isInFunction)
      return because("notWorthIt", "it runs once, and a bundler can drop it only as a call");
    const size = this.expandedSize(callee);
    if (size > TINY && callerSize + size > LARGEST_CALLER) {
      return because(
        "callerTooLarge",
        `the caller has ${callerSize} nodes, and engines stop optimising very large functions`,
      );
    }
    const exposesMore =
      summaryOf(callee.body as IR.FunctionNode, !callee.variable?.isIntroduced).returnsRecord ||
      args.some(({ kind }) => kind === "Function");
    const constants = Math.min(4, args.filter((argument) => this.project.resolver.evaluate(argument)).length);
    let allowance = isHinted ? HINTED : loopDepth > 0 ? 0 : TINY;
    if (loopDepth > 0) allowance += IN_LOOP;
    if (isHinted || isInFunction || loopDepth > 0)
      allowance += constants * PER_CONSTANT + (exposesMore ? EXPOSES_MORE : 0);
    const where = loopDepth > 0 ? "in a loop" : "outside loops";
    return size <= allowance
      ? because("worthIt", `its ${size} nodes are within the ${allowance} allowed here, ${where}`)
      : because("notWorthIt", `its ${size} nodes are over the ${allowance} allowed here, ${where}`);
  }
}
