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

/** `x = value` or `let x = value` as a whole statement. */
export function definitionIn(statement: IR.Statement): { target: IR.Pattern; value: IR.Expression } | undefined {
  if (statement.kind === "Declare") return statement.value && (statement as IR.Declare & { value: IR.Expression });
  const isAssignment =
    statement.kind === "Expression" && statement.value.kind === "Assign" && statement.value.operator === "=";
  return isAssignment ? (statement.value as IR.Assign) : undefined;
}

/** The expression that gave a local its only value, or else `node` itself. */
export function definitionOf(node: IR.Node, facts: Facts): IR.Node {
  const usage = node.kind === "Identifier" ? facts.local(node.variable) : undefined;
  // After `let sum = (a >>> 0) + (b >>> 0); sum += c`, the sum has three words.
  if (usage?.declaration?.kind !== "Declare" || usage.writes.length > 0) return node;
  const { target, value } = usage.declaration;
  return target.kind === "Identifier" && value ? value : node;
}

/** The name that a statement declares with `let` or `const`. */
export function declaredName(statement: IR.Statement): IR.Identifier | undefined {
  const isLexical = statement.kind === "Declare" && (statement.keyword === "let" || statement.keyword === "const");
  return isLexical && statement.target.kind === "Identifier" ? statement.target : undefined;
}
