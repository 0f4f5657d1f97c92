// First values in a class that a compiler has lowered. Its declarations are now the constructor's first stores, which a
// subclass's setter may see:
//
//   this.x = void 0;             this.x = new.target === Vec ? 0 : void 0;
//   __publicField(this, "x");    __publicField(this, "x", new.target === Vec ? 0 : undefined);
import { conditional, literal } from "../../ir/build";
import type * as IR from "../../ir/nodes";
import { staticKey, walk } from "../../ir/traverse";
import { mayHavePlaceholders } from "./definitions";
import { mayBeNumber } from "./numbers";
import type { ClassSite } from "./site";

/** Says whether there are any. It leaves those that it has replaced before. */
export function replacePlaceholders(site: ClassSite): boolean {
  const { code } = site;
  if (!code?.origin || !mayHavePlaceholders(code.origin) || !site.canTestNewTarget()) return false;
  const found = site.known && site.follow([], site.known);
  if (!found || "text" in found) return false;
  const isUnseenNumber = (key: string): boolean =>
    !found.seen.has(key) && found.assigned.has(key) && mayBeNumber(found.assigned.get(key));
  const stores = new Set([...found.placeholders].flatMap(([key, { origin }]) => (isUnseenNumber(key) && origin) || []));

  const replaced = (value: IR.Expression = literal(undefined)): IR.Expression =>
    value.kind === "Conditional" ? value : conditional(site.testOfNewTarget("==="), literal(0), value);
  walk(code, (node) => {
    if (!node.twin || !node.origin || !stores.has(node.origin)) return;
    if (node.kind === "Assign") node.value = replaced(node.value);
    if (node.kind !== "Call") return;
    const last = node.args.at(2) as IR.Expression | undefined;
    if (last?.kind !== "Object") node.args[2] = replaced(last);
    for (const part of last?.kind === "Object" ? last.properties : [])
      if (part.kind === "Property" && staticKey(part.key) === "value") part.value = replaced(part.value);
  });
  return stores.size > 0;
}
