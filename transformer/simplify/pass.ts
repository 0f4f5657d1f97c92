import type { Facts } from "../analysis/facts";
import type * as IR from "../ir/nodes";
import { mapLists } from "../ir/traverse";
import type { Settings } from "../options";

/** Changes `facts.root` in place, and says whether it did. */
export type Pass = (facts: Facts, settings: Settings) => boolean;

/** Replaces each statement for which `rewrite` returns a list. */
export function rewriteStatements(
  root: IR.Node | Facts,
  rewrite: (statement: IR.Statement) => IR.Statement[] | undefined,
): boolean {
  let hasChanged = false;
  const change = (list: IR.Statement[]): IR.Statement[] => {
    let rewritten: IR.Statement[] | undefined;
    for (let index = 0; index < list.length; index++) {
      const statement = list[index];
      const parts = rewrite(statement);
      if (!parts) {
        rewritten?.push(statement);
        continue;
      }
      hasChanged = true;
      rewritten ??= list.slice(0, index);
      for (const part of parts) {
        part.anchor = part.twin ? part.anchor : (statement.anchor ?? part.anchor);
        part.origin ??= statement.twin ? undefined : statement.origin;
        rewritten.push(part);
      }
    }
    return rewritten ?? list;
  };
  if ("kind" in root) mapLists(root, change);
  else root.mapLists(change);
  return hasChanged;
}
