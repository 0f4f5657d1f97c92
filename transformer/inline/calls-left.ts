// Judges an expansion that only the cost model chose by the calls that are left in it, and foresees them.
import { isMethodName } from "../analysis/array-methods";
import { builtinName } from "../analysis/builtins";
import type * as IR from "../ir/nodes";
import { boundVariables, find, staticKey, walk } from "../ir/traverse";
import { cached } from "../memo";
import { because, type Reason } from "../reasons";
import { summaryOf } from "./summary";
import type { Callees } from "./world";

/** What an expansion that no marker asked for is judged by afterwards. */
export interface Hopes {
  needsResultToVanish: boolean;
  savesOnlyCall: boolean;
  tooManyCalls: number;
}

export interface Weighed extends IR.Wager {
  weighed?: Hopes;
  /** The expansion whose body holds the call. */
  outer?: this;
}

export function objectionTo(calls: number, tooMany: number): Reason | undefined {
  return calls < tooMany ? undefined : because("notWorthIt", `its body would still make ${calls} calls`);
}

/**
 * For a finished tree, given how many calls each expansion makes itself. One that saves nothing but a call also answers
 * for the expansions in it: for all the calls of those that stay, and for one call of each that is taken back.
 */
export function findCallHeavy<Wager extends Weighed>(own: Map<Wager, number>): Map<Wager, Reason> {
  const counts = new Map(own);
  const heirOf = ({ outer }: Wager): Wager | undefined => (outer?.weighed?.savesOnlyCall ? outer : undefined);
  for (const wager of counts.keys()) {
    const heir = heirOf(wager);
    if (heir && !counts.has(heir)) counts.set(heir, 0);
  }
  const heavy = new Map<Wager, Reason>();
  // An inner key starts with the outer one.
  for (const wager of [...counts.keys()].sort((a, b) => b.key.length - a.key.length)) {
    const [heir, count] = [heirOf(wager), counts.get(wager) as number];
    const objection = objectionTo(count, (wager.weighed as Hopes).tooManyCalls);
    if (objection) heavy.set(wager, objection);
    if (heir) counts.set(heir, (counts.get(heir) as number) + (objection ? 1 : count));
  }
  return heavy;
}

function namesConstant(node: IR.Node, callees: Callees): boolean {
  return (node.kind === "Identifier" || node.kind === "Member") && !!callees.evaluate(node);
}

/** Whether simplifying `code` can show nothing of a callee that is not known now. */
function staysUnknown(called: IR.Expression, code: IR.Node): boolean {
  if (builtinName(called)) return false;
  if (called.kind === "Identifier")
    return !!called.variable.module || ["global", "import"].includes(called.variable.kind);
  const name = called.kind === "Member" && staticKey(called.key);
  const makesObject = ({ kind }: IR.Node): boolean => kind === "New" || kind === "Object";
  return !!name && !isMethodName(name) && !find(code, makesObject);
}

/** How far down the callees are followed. */
const DEEPEST = 3;

/** Counts the calls that would be left of a body, so that no copy of it is made and simplified in vain. It errs low. */
export class CallForecast {
  private readonly counts = new Map<IR.FunctionNode, Map<string, number>>();

  /** No function of more than `largest` nodes is pasted for the sake of its call alone. */
  constructor(
    private readonly project: { resolver: Callees },
    private readonly largest: number,
  ) {}

  of(body: IR.FunctionNode, args: IR.Call["args"], depth = 0): number {
    const { resolver } = this.project;
    const isGiven = (index: number): boolean => index < args.length && !resolver.evaluate(args[index]);
    const constant = body.parameters.flatMap((_, index) => (isGiven(index) ? [] : [index]));
    const byArguments = cached(this.counts, body, () => new Map());
    return cached(byArguments, `${depth}:${constant.join()}`, () => {
      const known = constant.flatMap((index) => boundVariables(body.parameters[index]));
      const isConstant = (node: IR.Node): boolean =>
        (node.kind === "Identifier" && known.includes(node.variable)) || namesConstant(node, resolver);
      let [calls, mayBeDead] = [0, false];
      walk(body, (node) => {
        const test =
          node.kind === "Logical" ? node.left : node.kind === "Switch" ? node.value : "test" in node && node.test;
        const mayFold = !!test && node.kind !== "Case" && !!find(test, isConstant);
        mayBeDead ||= mayFold && !!find(node, ({ kind }) => kind === "Return");
        if (mayBeDead || mayFold || node.kind === "Throw") return false;
        if (node.kind === "Call" && this.leavesCall(node, body, depth)) calls++;
      });
      return calls;
    });
  }

  private leavesCall({ callee: called, args, marker }: IR.Call, caller: IR.FunctionNode, depth: number): boolean {
    if (marker || builtinName(called)) return false;
    const callee = this.project.resolver.calleeOf(called, false);
    if (!callee?.body) return staysUnknown(called, caller);
    if (callee.obstacle || callee.policy.inline === "never") return true;
    const { size, returnsRecord } = summaryOf(callee.body);
    const mayExposeMore =
      returnsRecord || args.some(({ kind }) => ["Function", "Object", "Array", "New"].includes(kind));
    if (callee.policy.inline || callee.body.isGenerator || mayExposeMore) return false;
    return size > this.largest || (depth < DEEPEST && this.of(callee.body, args, depth + 1) > 0);
  }
}

/** The same verdict on a fresh copy, by the calls that no constant can remove. It saves simplifying the copy in vain. */
export function objectionToCopy(
  copied: IR.Inlined,
  args: IR.Node[],
  { savesOnlyCall, tooManyCalls }: Hopes,
  callees: Callees,
): Reason | undefined {
  if (!savesOnlyCall || args.some((argument) => callees.evaluate(argument))) return undefined;
  const isConstant = (node: IR.Node): boolean => namesConstant(node, callees);
  let calls = 0;
  walk(copied, (node) => {
    if (node.kind === "Call" && (node.isDecided ? !builtinName(node.callee) : staysUnknown(node.callee, copied)))
      calls++;
    const test =
      node.kind === "Logical" ? node.left : node.kind === "If" || node.kind === "Conditional" ? node.test : undefined;
    return node.kind !== "Throw" && !(test && find(test, isConstant));
  });
  return objectionTo(calls, tooManyCalls);
}
