// Which functions are simplified for the sake of their loops, fields and arrays, although nothing was inlined in them.
import { Facts } from "../analysis/facts";
import { arrayCreationOf, walkedArraysOf } from "../analysis/local-arrays";
import { NO_PROMISES, type Surroundings } from "../analysis/surroundings";
import type { Reference } from "../analysis/usage";
import { rewritesUnmarked, type Site } from "../inline/site";
import type { World } from "../inline/world";
import type * as IR from "../ir/nodes";
import { find } from "../ir/traverse";
import { loopsWorthUnrolling } from "../simplify/choose-loops";
import { findSplittable } from "../simplify/split-arrays";
import { asksToUnroll } from "../simplify/unroll-loops";

function declaresArray(node: IR.Node, { settings, evaluate }: World): boolean {
  if (node.kind !== "Declare" || !settings.auto || settings.optimize !== "speed") return false;
  return !!node.value && !!arrayCreationOf(node.value, evaluate);
}

/** Whether a hot function may have fields to read once, or ahead of a loop. */
function savesReads({ settings, promises }: World): boolean {
  return !!settings.planned && settings.optimize === "speed" && promises !== NO_PROMISES;
}

/** A quick look at a whole module. */
export function mayGainFromLoops(root: IR.Node, world: World): boolean {
  const isHot = ({ kind, origin }: IR.Node): boolean =>
    (kind === "Loop" || kind === "Function") && savesReads(world) && world.isPlanned(origin);
  return !!find(root, (node) => asksToUnroll(node) || declaresArray(node, world) || isHot(node), true);
}

export function gainsFromLoops(
  root: IR.Node,
  site: Site | undefined,
  surroundings: Surroundings,
  world: World,
): boolean {
  if (site?.dynamicScope) return false;
  if (find(root, asksToUnroll)) return true;
  if (site && !rewritesUnmarked(site, world.settings)) return false;
  if (site?.isPlanned && savesReads(world) && (root.kind === "Function" || find(root, ({ kind }) => kind === "Loop")))
    return true;
  if (!find(root, (node) => declaresArray(node, world))) return false;
  const facts = new Facts(root, surroundings);
  const isHot = ({ loop, isNested }: Reference): boolean =>
    !!loop || isNested || !!site?.loopDepth || !!site?.isPlanned;
  return (
    loopsWorthUnrolling(facts).length > 0 ||
    findSplittable(facts).length > 0 ||
    [...walkedArraysOf(facts).values()].some(({ reads }) => reads.some(isHot))
  );
}
