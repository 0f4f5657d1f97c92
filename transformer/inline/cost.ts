// Whether a call is worth its size. Sizes are in nodes; docs/performance.md says where the numbers come from.
import { outcomesOf } from "../analysis/records";
import { MOST_REGISTERS, registersOf } from "../analysis/registers";
import { ThrowingPaths } from "../analysis/throwing-paths";
import type * as IR from "../ir/nodes";
import { boundVariables, find } from "../ir/traverse";
import { cached } from "../memo";
import type { Planned } from "../options";
import { because, type Reason } from "../reasons";
import { hasFinalBody, summaryOfCallee, throwsToCaller, type Callee } from "./callee";
import { CallForecast, objectionTo, type Hopes } from "./calls-left";
import { isDeferred } from "./generators";
import { MAX_DEPTH } from "./limits";
import { Prices, type Price, type PricedCall } from "./prices";
import type { Lineage } from "./site";
import { summaryOf } from "./summary";
import type { Callees } from "./world";

/** A body no larger than this costs about as much as the call. */
const TINY = 24;
const HINTED = 160;
const IN_LOOP = 100;
/** An object that need not exist, or a callback that need not be called, is worth far more than the call. */
const EXPOSES_MORE = 200;
const PER_CONSTANT = 12;
/** Small functions that call one another may together grow to this many times what the first was allowed. */
const CHAIN_FACTOR = 4;
const LONGEST_CYCLE = 200;
/** If each function of a longer chain pasted all those below it, the program would grow by as many times. */
const LONGEST_CHAIN = 8;
/** Engines optimise a very large function late, or never. */
const LARGEST_CALLER = 6_000;
/** `tune` measures what these let through, so they can be bolder. */
const LARGEST_PLANNED_CALLER = 12_000;
/** Past about this size V8's interpreter needs wide, slower bytecodes for a function's feedback slots. */
const NARROW_CALLER = 450;
/** A larger body loses more by those than it saves by the call. */
const WIDE_BODY = 90;
/** A function that holds others of more nodes than this is left as it is, so that each of them is optimised alone. */
export const LARGEST_WRAPPED = 20_000;
/** In a larger file, such as a bundle, an unmarked call is worth the time of the build only in a loop or a plan. */
export const LARGEST_FILE = 100_000;
/**
 * A body that still makes this many calls saves too little by being one call fewer, and crowds out the engine's own
 * inlining. But most calls in a hot callee are on its rare paths, and one level of a hot recursion halves its calls.
 */
const TOO_MANY_CALLS = { usual: 3, ifHot: 6 };
/** The profile shows the callee to run, so its size is not spent on a branch that is never taken. */
const HOT_ITSELF = 200;
const IN_PLAN = { jit: 100, noJit: 200 };

/** No unmarked function above this size is ever chosen. */
export const LARGEST_AUTOMATIC = IN_LOOP + EXPOSES_MORE + 4 * PER_CONSTANT;

export interface Circumstances extends PricedCall {
  isHinted: boolean;
  /** The only hint is that its class is frozen, which says nothing of this member. */
  isHintedByClass: boolean;
  loopDepth: number;
  /** Set where a profile has shown the code to be hot. */
  planned?: Planned;
  /** The plan has the callee as hot too, or lists the call. */
  isHotItself: boolean;
  /** The plan asks for this further level of a recursion. */
  isPlannedLevel: boolean;
  isInFunction: boolean;
  /** But for its loops, the caller runs once. */
  runsOnce: boolean;
  callerHasLoop(): boolean;
  callerRegisters(): number;
  /** A bundler may drop the call if its result is unused, but not the statements that it would become. */
  isDroppable: boolean;
  /** A pattern or a `for...of` takes its result apart at once. */
  isTakenApart: boolean;
  callerSize: number;
  isInWrapper: boolean;
  isInHugeFile: boolean;
  budget: Lineage["budget"];
  receiver?: IR.Expression;
  /** Whether the caller goes on to return it whole, so that pasting a call on it cannot make it vanish. */
  isReturned(value: IR.Expression | undefined): boolean;
  /** Whether an argument may be a record that the caller makes. */
  mayBeRecord(argument: IR.Expression): boolean;
}

export interface Verdict {
  reason: Reason;
  /** Set when no marker of its own had a say, so that the result is judged as well. */
  weighed?: Hopes;
  /** How much the calls under it may add. Absent if the call itself is exempt from such a budget. */
  budget?: number;
  /** Set when neither a marker nor the plan asks for it, so that it counts towards the program's growth. */
  price?(): Price;
  /** How many its variables add to the caller's. */
  registers?: number;
  /** The call is kept, but simplifying the caller may change that. */
  isForNow?: boolean;
}

export class CostModel {
  private readonly cycles = new Map<IR.FunctionNode, boolean>();
  private readonly callees = new Map<IR.FunctionNode, IR.FunctionNode[]>();
  private readonly chains = new Map<IR.FunctionNode, Map<number, boolean>>();
  private readonly throwers = new Map<IR.FunctionNode, boolean>();
  private readonly sizes = new Map<IR.FunctionNode, number>();
  private readonly forecast: CallForecast;
  private readonly prices: Prices;

  constructor(private readonly project: { resolver: Callees }) {
    this.forecast = new CallForecast(project, IN_LOOP + 4 * PER_CONSTANT);
    this.prices = new Prices(project, 2 * TINY);
  }

  /** The size of a body once the calls in it that must be expanded have been. */
  expandedSize(callee: Callee, depth = 0): number {
    const { body } = callee;
    if (!body) return 0;
    if (!hasFinalBody(callee)) return summaryOf(body, false).size;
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

  private bodiesCalledBy(body: IR.FunctionNode): IR.FunctionNode[] {
    return cached(this.callees, body, () =>
      summaryOf(body).calls.flatMap(({ callee }) => this.project.resolver.calleeOf(callee, false)?.body ?? []),
    );
  }

  /** Whether calls lead from the body back to it. Only functions up to `largest` are followed, as no others are pasted in a chain. */
  private isRecursive(body: IR.FunctionNode, largest: number): boolean {
    return cached(this.cycles, body, () => {
      const reached = new Set([body]);
      for (const caller of reached) {
        for (const next of reached.size > LONGEST_CYCLE ? [] : this.bodiesCalledBy(caller)) {
          if (next === body) return true;
          if (summaryOf(next).size <= largest) reached.add(next);
        }
      }
      return false;
    });
  }

  /** Whether `length` small functions, none of them recursive, call one another in turn below the body. */
  private startsChain(body: IR.FunctionNode, length: number): boolean {
    const goesOn = (next: IR.FunctionNode): boolean =>
      summaryOf(next).size <= LARGEST_AUTOMATIC &&
      this.startsChain(next, length - 1) &&
      !this.isRecursive(next, LARGEST_AUTOMATIC);
    const byLength = cached(this.chains, body, () => new Map());
    return length === 0 || cached(byLength, length, () => this.bodiesCalledBy(body).some(goesOn));
  }

  /** Why an unmarked call inside a copy is kept, if it is part of a recursion: each further level multiplies the code. */
  recursionThrough({ body, variable, isInstalled, receiver }: Callee, largest: number): Reason | undefined {
    return body && (variable?.module || isInstalled || receiver) && this.isRecursive(body, largest)
      ? because("notWorthIt", "it is part of a recursion, of which one level is enough")
      : undefined;
  }

  private alwaysThrows(callee: Callee | undefined, depth = 0): boolean {
    const body = callee && hasFinalBody(callee) ? callee.body : undefined;
    if (!body || !throwsToCaller(body) || depth > MAX_DEPTH) return false;
    return cached(this.throwers, body, () => {
      this.throwers.set(body, false);
      const neverReturns = (call: IR.Call): boolean =>
        this.alwaysThrows(this.project.resolver.calleeOf(call.callee, false), depth + 1);
      return new ThrowingPaths(body, neverReturns).alwaysThrows;
    });
  }

  /** In `get(name) { return this.table[name]; }` the look-up is slow for any name, and fast once it is a constant. */
  private isGivenKey({ body }: Callee, args: IR.Call["args"]): boolean {
    const keys = (body?.parameters ?? []).flatMap((parameter, index) =>
      args[index] && typeof this.project.resolver.evaluate(args[index])?.value === "string"
        ? boundVariables(parameter)
        : [],
    );
    const isKeyed = (node: IR.Node): boolean =>
      node.kind === "Member" && node.key.kind === "Identifier" && keys.includes(node.key.variable);
    return keys.length > 0 && !!find(body as IR.FunctionNode, isKeyed);
  }

  weigh(callee: Callee, circumstances: Circumstances): Verdict {
    const { isHinted, isHintedByClass, planned, isInFunction, isDroppable, callerSize, budget, receiver, args } =
      circumstances;
    const loopDepth = circumstances.loopDepth + Number(!!planned);
    const no = (text: string): Verdict => ({ reason: because("notWorthIt", text) });
    if (isDroppable && !isInFunction) return no("it runs once, and a bundler can drop it only as a call");
    if (circumstances.isInWrapper && !planned)
      return { reason: because("callerTooLarge", `the caller wraps functions of over ${LARGEST_WRAPPED} nodes`) };
    if (circumstances.isInHugeFile && loopDepth === 0 && !isHinted)
      return no(`it is outside loops, in a file of over ${LARGEST_FILE} nodes`);
    const size = this.expandedSize(callee);
    if (size > TINY && callerSize + size > (planned ? LARGEST_PLANNED_CALLER : LARGEST_CALLER)) {
      const text = `the caller has ${callerSize} nodes, and engines stop optimising very large functions`;
      return { reason: because("callerTooLarge", text) };
    }
    const { returnsRecord, hasLoop } = summaryOfCallee(callee);
    const takesObject =
      (!!callee.guess && !circumstances.isReturned(receiver)) ||
      (!!callee.onlyTarget && !!receiver && circumstances.mayBeRecord(receiver)) ||
      args.some(
        (argument) =>
          argument.kind !== "Spread" && (circumstances.mayBeRecord(argument) || outcomesOf(argument).some(isDeferred)),
      );
    const takesMore =
      takesObject ||
      !!callee.body?.isGenerator ||
      args.some(({ kind }) => kind === "Function") ||
      (circumstances.isHotItself && this.isGivenKey(callee, args));
    const isOnRecord = !!receiver && circumstances.mayBeRecord(receiver);
    const isGivenMore = takesMore || isOnRecord;
    if (!isGivenMore && this.alwaysThrows(callee)) return { reason: because("coldPath", "it always throws") };

    // A hint is followed to any depth only as long as it may let an object vanish.
    const savesOnlyCall = !returnsRecord && !isGivenMore;
    const isExempt = isHinted && !savesOnlyCall;
    if (!isExempt && budget && size > budget.left) return no("the calls around it have grown enough already");
    const recursion =
      !isExempt && budget && !circumstances.isPlannedLevel && this.recursionThrough(callee, LARGEST_AUTOMATIC);
    if (recursion) return { reason: recursion };
    const isInChain = budget && !isExempt && !planned && callee.body && hasFinalBody(callee);
    if (isInChain && this.startsChain(callee.body as IR.FunctionNode, LONGEST_CHAIN))
      return no(`it starts a chain of over ${LONGEST_CHAIN} calls, of which one level is enough`);

    const isAsked = isHinted && !isHintedByClass;
    const body = callee.body as IR.FunctionNode;
    const isOnce = !isAsked && loopDepth === 0 && circumstances.runsOnce;
    // What such a call makes may yet be carried round a loop, and a callback may be called from one.
    const feedsLoop = (): boolean =>
      !!body.isGenerator ||
      (!savesOnlyCall && (isHinted || isInFunction) && ((takesMore && !!hasLoop) || circumstances.callerHasLoop()));
    const isLeftAlone = isOnce && !feedsLoop();
    if (isLeftAlone && size > TINY) return no("it runs once");

    const constants = Math.min(4, args.filter((argument) => this.project.resolver.evaluate(argument)).length);
    const plain =
      (isHinted ? HINTED : loopDepth > 0 ? 0 : TINY) +
      (planned ? IN_PLAN[planned.jit ? "jit" : "noJit"] : loopDepth > 0 ? IN_LOOP : 0) +
      (circumstances.isHotItself ? HOT_ITSELF : 0) +
      constants * PER_CONSTANT;
    const allowance = isLeftAlone ? TINY : plain + (returnsRecord || takesMore ? EXPOSES_MORE : 0);
    const where = planned ? "in a function of the plan" : loopDepth > 0 ? "in a loop" : "outside loops";
    if (size > allowance) return no(`its ${size} nodes are over the ${allowance} allowed here, ${where}`);

    if (planned?.jit === false && !isAsked && savesOnlyCall && size > WIDE_BODY && callerSize + size > NARROW_CALLER) {
      const text = `the caller would have over ${NARROW_CALLER} nodes, which slows an interpreter down by more than the call`;
      return { reason: because("callerTooLarge", text) };
    }
    const registers = registersOf(body);
    const mindsFrame = !isAsked && !planned?.jit && savesOnlyCall && registers > 0;
    if (mindsFrame && circumstances.callerRegisters() + registers > MOST_REGISTERS) {
      const text = `the caller would have over ${MOST_REGISTERS} variables, which slows an interpreter down`;
      return { reason: because("callerTooLarge", text), isForNow: true };
    }

    const price = (): Price => ({
      ...this.prices.of(body, hasFinalBody(callee), circumstances, !savesOnlyCall),
      needsOthers: takesObject || isOnRecord || ((returnsRecord || !!body.isGenerator) && !circumstances.isTakenApart),
    });
    const verdict: Verdict = {
      reason: because("worthIt", `its ${size} nodes are within the ${allowance} allowed here, ${where}`),
      price: isAsked || planned ? undefined : price,
      registers,
    };
    if (isExempt || body.isGenerator) return verdict;
    verdict.budget = (isLeftAlone ? 2 : CHAIN_FACTOR) * allowance;
    if (isAsked) return verdict;
    const isHot = circumstances.isHotItself || (planned && this.recursionThrough(callee, LARGEST_AUTOMATIC));
    // The counts of a run have shown that the calls which the plan leaves in a body are on its rare paths.
    const isCounted = circumstances.isHotItself && !!planned?.calls;
    const tooManyCalls = isCounted ? Infinity : TOO_MANY_CALLS[isHot ? "ifHot" : "usual"];
    const isForeseen = savesOnlyCall && !planned && hasFinalBody(callee);
    const objection = isForeseen && objectionTo(this.forecast.of(body, args), tooManyCalls);
    if (objection) return { reason: objection };
    // What a plan's hot code pastes into a body has earned its place, whatever calls are on its rare paths.
    const answersForInner = savesOnlyCall && !planned?.onlyListed && !planned?.calls;
    return {
      ...verdict,
      weighed: { needsResultToVanish: size > plain && !takesMore, savesOnlyCall: answersForInner, tooManyCalls },
    };
  }
}
