// Where the small idioms are rewritten, and how those that grow are paid for.
import { autoAt, rewritesUnmarked, type Site } from "../inline/site";
import type { World } from "../inline/world";
import { reference } from "../ir/build";
import type * as IR from "../ir/nodes";
import { globalVariable } from "../ir/variables";
import type { Settings } from "../options";
import type { Reason } from "../reasons";
import type { Context } from "./context";

/** In calls saved, as in `Price`. */
const GAIN = 6;

/** Whether the code may run often enough, and may be rewritten. */
export function isWanted(site: Site, { world }: Context): boolean {
  const { settings } = world;
  if (settings.optimize !== "speed" || site.dynamicScope || !rewritesUnmarked(site, settings)) return false;
  return ignoresHeat(site, world) || (!site.isCold && (!site.runsOnce || site.loopDepth > 0 || !!site.isPlanned));
}

/** `verify` may paste, into code that runs once, a body that the real build calls and has rewritten. */
export function ignoresHeat(site: Site, { settings, checks }: World): boolean {
  return autoAt(site, settings) === "all" || (!!checks && site.lineage.frames.length > 0);
}

/** Whether a loop is wanted that beats the built-in only under a JIT. */
export function countsOnJit({ marker }: IR.Call, { isPlanned }: Site, { planned }: Settings): boolean {
  return !!marker || (!!isPlanned && !!planned?.jit);
}

/** Why code of ours cannot name one of these built-ins here. */
export function obstacleToNaming(names: string[], site: Site, world: World): Reason | undefined {
  return world.obstacleIn({ kind: "Array", elements: names.map((name) => reference(globalVariable(name))) }, site);
}

export function isPaidFor(bytes: number, node: IR.Node, site: Site, { spending, wagers }: Context): boolean {
  const trail = wagers.trailTo(site.lineage.trail, node);
  return !!site.isPlanned || !spending?.refusalOf({ bytes, gain: GAIN, needsOthers: false }, node, trail, site);
}
