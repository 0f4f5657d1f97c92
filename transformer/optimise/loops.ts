// Which functions are simplified for the sake of their loops and arrays, although nothing was inlined in them.
import { Facts } from "../analysis/facts";
import { arrayCreationOf } from "../analysis/local-arrays";
import type { Surroundings } from "../analysis/surroundings";
import { autoAt, mayRewrite, type Site } from "../inline/site";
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

/** A quick look at a whole module. */
export function mayUnroll(root: IR.Node, world: World): boolean {
  return !!find(root, (node) => asksToUnroll(node) || declaresArray(node, world), true);
}

export function wantsUnrolling(
  root: IR.Node,
  site: Site | undefined,
  surroundings: Surroundings,
  world: World,
): boolean {
  if (site?.dynamicScope) return false;
  if (find(root, asksToUnroll)) return true;
  if (
    (site && !(autoAt(site, world.settings) && mayRewrite(site))) ||
    !find(root, (node) => declaresArray(node, world))
  )
    return false;
  const facts = new Facts(root, surroundings);
  return loopsWorthUnrolling(facts).length > 0 || findSplittable(facts).length > 0;
}
