// A namespace object with many members is a dictionary to the engine, and a variable is not:
//
//   new Lib.Point(x, y)    =>    new Point(x, y)
import { autoAt, mayRewrite, type Site } from "../inline/site";
import type { World } from "../inline/world";
import { evaluate, reference } from "../ir/build";
import type * as IR from "../ir/nodes";

export function byItsOwnName(node: IR.Member, parent: IR.Node, site: Site, world: World): IR.Identifier | undefined {
  if (!world.variableBehind || !autoAt(site, world.settings) || !mayRewrite(site) || site.isCold) return undefined;
  const variable = failsIfMissing(node, parent) ? world.variableBehind(node) : undefined;
  const name = variable && reference(variable, node.origin);
  return name && !world.obstacleIn(evaluate(name), site, true) ? name : undefined;
}

/** While the package loads, `if (Lib.Point)` may find nothing where the variable has its value already, or throws. */
function failsIfMissing(node: IR.Member, parent: IR.Node): boolean {
  if (node.isOptional) return false;
  if (parent.kind === "Binary") return parent.operator === "instanceof" && parent.right === node;
  return parent.kind === "New"
    ? parent.callee === node
    : parent.kind === "Member" && parent.object === node && !parent.isOptional;
}
