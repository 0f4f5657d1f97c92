// Judges an expansion that only the cost model chose by the calls that are left in it.
import type { Verdict } from "../inline/cost";
import type { Callees } from "../inline/world";
import type * as IR from "../ir/nodes";
import { find, walk } from "../ir/traverse";
import { because, type Reason } from "../reasons";

/** A body that still makes this many calls saves too little by being one call fewer, and crowds out the engine's own inlining. */
const TOO_MANY_CALLS = 3;

export interface Weighed extends IR.Wager {
  weighed?: Verdict["weighed"];
  /** The expansion whose body holds the call. */
  outer?: this;
}

function objectionTo(calls: number): Reason | undefined {
  return calls < TOO_MANY_CALLS ? undefined : because("notWorthIt", `its body would still make ${calls} calls`);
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
    const objection = objectionTo(count);
    if (objection) heavy.set(wager, objection);
    if (heir) counts.set(heir, (counts.get(heir) as number) + (objection ? 1 : count));
  }
  return heavy;
}

/** The same verdict on a fresh copy, by the calls that no constant can remove. It saves simplifying the copy in vain. */
export function objectionToCopy(copied: IR.Inlined, args: IR.Node[], callees: Callees): Reason | undefined {
  if (args.some((argument) => callees.evaluate(argument))) return undefined;
  const isConstant = (node: IR.Node): boolean => node.kind !== "Literal" && !!callees.evaluate(node);
  let calls = 0;
  walk(copied, (node) => {
    if (node.kind === "Call" && node.isDecided) calls++;
    const test =
      node.kind === "Logical" ? node.left : node.kind === "If" || node.kind === "Conditional" ? node.test : undefined;
    return node.kind !== "Throw" && !(test && find(test, isConstant));
  });
  return objectionTo(calls);
}
