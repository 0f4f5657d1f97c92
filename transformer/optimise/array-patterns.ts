// Takes arrays apart with no iterator.
//
//   [a, b] = [b, a]                      the passes do without the array
//   const [x, y] = point                 const { 0: x, 1: y } = point
import { halvesReadBy } from "../analysis/pairs";
import { fieldsOf } from "../analysis/records";
import { rearrangedBy } from "../inline/listings";
import type { Site } from "../inline/site";
import { inlined, literal } from "../ir/build";
import type * as IR from "../ir/nodes";
import type { Context } from "./context";
import { isPaidFor, isWanted } from "./idiom-costs";
import { plainArrayOf } from "./plain-arrays";

const BYTES_OF_SWAP = 40;

/** `{ 0: x, 1: y }` for `[x, y]`, which does the same to a real array and asks for no iterator. */
export function byIndex(pattern: IR.Pattern): IR.ObjectPattern | undefined {
  if (pattern.kind !== "ArrayPattern" || pattern.elements.length === 0) return undefined;
  const properties: IR.PatternProperty[] = [];
  for (const [index, target] of pattern.elements.entries()) {
    if (target.kind === "Hole") continue;
    // In `[a = list.push(1, 2), b] = list` the iterator has ended for good. A setter could push as well.
    const inner = target.kind === "Default" ? target.target : target;
    const runsCode = target.kind === "Default" && (target.value.kind !== "Literal" || inner.kind !== "Identifier");
    if (inner.kind === "Rest" || inner.kind === "Member" || (runsCode && index < pattern.elements.length - 1))
      return undefined;
    properties.push({ kind: "PatternProperty", key: literal(index), target });
  }
  return { kind: "ObjectPattern", properties, origin: pattern.origin };
}

export function rewritePattern(node: IR.Declare | IR.Assign, parent: IR.Node, site: Site, context: Context): void {
  const { world, decisions } = context;
  const { target, value } = node;
  if (!value || (node.kind === "Declare" && node.isExported)) return;
  if (value.kind === "Array" && fieldsOf(value)) {
    const isStatement = node.kind === "Declare" || parent.kind === "Expression";
    // An expansion has its export function simplified.
    if (!node.twin || !isStatement || !site.mayGuess || site.room !== "statements") return;
    if (!isPaidFor(BYTES_OF_SWAP, node, site, context)) return;
    node.value = inlined([], value);
    node.twin = undefined;
    return decisions.noteChange(site);
  }
  const pattern = byIndex(target);
  const isPlain = !!pattern && !!plainArrayOf(value, context);
  const typed =
    pattern && !isPlain
      ? [value, ...(node.kind === "Declare" ? [target] : [])].find(world.promises.isArray)
      : undefined;
  if (!pattern || !(isPlain || typed)) return;
  node.target = pattern;
  if (typed) node.value = world.checks?.checkIterable(value, typed) ?? value;
  decisions.noteChange(site);
}

/** In `Object.entries(stock).sort(([, a], [, b]) => a - b)` both arguments are pairs. */
export function readPairsInComparison(node: IR.Call, site: Site, context: Context): undefined {
  const [compare] = node.args;
  if (compare?.kind !== "Function" || !rearrangedBy(node) || !isWanted(site, context)) return;
  if (![0, 1].every((place) => halvesReadBy(compare, place)) || !plainArrayOf(node, context)?.listing?.item.key) return;
  const patterns = compare.parameters.slice(0, 2).map(byIndex);
  patterns.forEach((pattern, place) => (compare.parameters[place] = pattern ?? compare.parameters[place]));
  if (patterns.some(Boolean)) context.decisions.noteChange(site);
}
