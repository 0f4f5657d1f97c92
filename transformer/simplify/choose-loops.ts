// The cost model for loops: a small one is unrolled, with no marker, when that lets a local array vanish.
import { declaredName } from "../analysis/definitions";
import type { Facts } from "../analysis/facts";
import { localArrayOf } from "../analysis/local-arrays";
import { constantOf } from "../analysis/tables";
import { turnsOf, type Turn } from "../analysis/turns";
import type { Reference } from "../analysis/usage";
import type * as IR from "../ir/nodes";
import { isTargetOf, usesAsReference } from "../ir/timing";
import { find, sizeOf, staticKey } from "../ir/traverse";
import { cached } from "../memo";
import type { Pass } from "./pass";
import { MOST_ELEMENTS } from "./split-arrays";

type AnyLoop = IR.Loop | IR.ForEach;

const MOST_TURNS = 16;
/** In nodes, for all the loops that one array needs unrolled. */
const MOST_GROWTH = 1_200;

export const chooseLoops: Pass = (facts, { optimize }) => {
  const chosen = optimize === "speed" ? loopsWorthUnrolling(facts).filter(({ unroll }) => !unroll) : [];
  for (const loop of chosen) loop.unroll = { isRequired: false };
  return chosen.length > 0;
};

export function loopsWorthUnrolling(facts: Facts): AnyLoop[] {
  if (!facts.survey.owners.some(({ kind }) => kind === "Loop" || kind === "ForEach")) return [];
  const known = new Map<AnyLoop, Turn[] | undefined>();
  const turnsIn = (loop: AnyLoop): Turn[] | undefined =>
    cached(known, loop, () => {
      const turns = turnsOf(loop, facts, MOST_TURNS);
      return Array.isArray(turns) ? turns : undefined;
    });

  const chosen: AnyLoop[] = [];
  for (const { declaration } of facts.survey.usages.values()) {
    if (declaration?.kind !== "Declare" || declaration.value?.kind === "Identifier") continue;
    const name = declaredName(declaration);
    const array = name && localArrayOf(name, facts);
    if (!array || array.length > MOST_ELEMENTS) continue;
    const needed = array.reads.map((read) => loopsToUnrollFor(read, array, facts, turnsIn));
    if (needed.includes(undefined)) continue;
    const loops = [...new Set(needed.flat() as AnyLoop[])];
    const copiesOf = (loop: AnyLoop): number =>
      loops
        .filter((outer) => find(outer, (node) => node === loop))
        .reduce((copies, outer) => copies * (turnsIn(outer) as Turn[]).length, 1);
    if (loops.reduce((growth, loop) => growth + copiesOf(loop) * sizeOf(loop), 0) <= MOST_GROWTH) chosen.push(...loops);
  }
  return chosen;
}

/** The loops that stand between a use of an array and a constant index. Undefined if the use needs the array anyway. */
function loopsToUnrollFor(
  { node, parent, loop, isNested }: Reference,
  { type, length }: { type: string; length: number },
  facts: Facts,
  turnsIn: (loop: AnyLoop) => Turn[] | undefined,
): AnyLoop[] | undefined {
  if (isNested) return undefined;
  if (parent.kind === "ForEach") return turnsIn(parent) && [parent];
  if (parent.kind !== "Member" || parent.object !== node || usesAsReference(facts.parentOf(parent), parent))
    return undefined;
  if (staticKey(parent.key) === "length") return isTargetOf(facts.parentOf(parent), parent) ? undefined : [];

  const around: AnyLoop[] = [];
  for (let range = loop; range; range = range.outer) around.push(range.node);
  const needed = new Set<AnyLoop>();
  const onLastTurn = (part: IR.Node): IR.Literal | undefined => {
    if (part.kind !== "Identifier") return undefined;
    const owner = around.find((outer) => turnsIn(outer)?.[0]?.counters.has(part.variable));
    if (owner) needed.add(owner);
    return owner && turnsIn(owner)?.at(-1)?.counters.get(part.variable);
  };
  const index = constantOf(parent.key, facts, onLastTurn)?.value;
  const end = type === "Array" && length > 0 ? length : MOST_ELEMENTS;
  return typeof index === "number" && index === index >>> 0 && index < end ? [...needed] : undefined;
}
