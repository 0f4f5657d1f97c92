// How code outside a package can name something inside it.
import { isPrivateKey } from "../../ir/classes";
import { cached } from "../../memo";
import { peekProperty } from "../model/look-up";
import { namesIn } from "../model/module-exports";
import { isThing, type Cell, type Thing, type Value } from "../model/values";

/** As long as `lib.default.vec3.add`. */
const LONGEST_PATH = 3;

const indexes = new WeakMap<Thing, Map<Value | Cell, string[]>>();

/** The shortest list of properties that always leads from `root` to what the cell holds. */
export function pathTo(cell: Cell, value: Value | undefined, root: Value | undefined): string[] | undefined {
  if (root && root === value) return [];
  const index = isThing(root) ? cached(indexes, root, () => indexOf(root)) : undefined;
  return index?.get(cell) ?? (value && index?.get(value));
}

function indexOf(root: Thing): Map<Value | Cell, string[]> {
  const index = new Map<Value | Cell, string[]>([[root, []]]);
  for (const [owner, path] of index) {
    if (!("kind" in owner) || !isThing(owner) || path.length === LONGEST_PATH) continue;
    for (const key of namesIn(owner).filter((name) => !isPrivateKey(name))) {
      // An ES module's export shows the variable itself, even one that changes.
      const live = owner.isNamespace ? owner.properties.get(key)?.cell : undefined;
      for (const found of [live, peekProperty(owner, key)])
        if (found && !index.has(found)) index.set(found, [...path, key]);
    }
  }
  return index;
}
