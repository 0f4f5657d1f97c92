// First values for a compiler that may assign fields instead of defining them. To such a one `y: number;` is nothing at
// all, and `y = 0` is a store ahead of the constructor's:
//
//   class Pair { x: number; y: number; constructor() { this.y = 1; this.x = 2; } }      // keys y, x, but x, y with `= 0`
import type TS from "typescript";
import { isPrivateKey } from "../../ir/classes";
import type * as IR from "../../ir/nodes";
import { ts } from "../../typescript";
import type { Sources } from "../sources";
import { fieldsOf, keyOfField } from "./layout";
import { setterNamesIn } from "./setter-names";

type Values = Map<TS.Node, IR.FirstValue>;

/** As many of `values` as leave the keys in `order` under either treatment. A field before one of them gets `undefined`. */
export function keepingKeyOrder(
  syntax: TS.ClassLikeDeclaration,
  values: Values,
  order: string[],
  project: Sources,
): Values {
  const all = fieldsOf(syntax).map((field) => ({ field, key: keyOfField(field) ?? "" }));
  const fields = all.filter(({ key }) => !isPrivateKey(key));
  // A store would run a subclass's setter once more, where a definition hides it.
  if (values.size === 0 || fields.some(({ key }) => setterNamesIn(project).has(key))) return new Map();
  const hidden: Values = new Map(
    all.flatMap(({ field, key }) => (isPrivateKey(key) && values.has(field) ? [[field, "zero"]] : [])),
  );
  // Babel sets parameter properties after the other fields, and TypeScript before.
  if (new Set(fields.map(({ field }) => field.kind)).size > 1) return hidden;

  const kept = new Map(hidden);
  const between: TS.Node[] = [];
  let next = 0;
  for (const { field, key } of fields) {
    const isBare = ts.isParameter(field) || !field.initializer;
    if (key !== order[next]) {
      if (isBare) continue;
      return hidden;
    }
    next++;
    if (values.has(field)) {
      for (const earlier of between.splice(0)) kept.set(earlier, "undefined");
      kept.set(field, "zero");
    } else if (isBare) between.push(field);
  }
  return kept;
}
