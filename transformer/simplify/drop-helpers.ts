// Removes the private functions whose every use has been expanded.
import type * as IR from "../ir/nodes";
import { mapOwnLists, walk } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { cached } from "../memo";
import { declaredName } from "./pass";

function definedBy(node: IR.Node): Variable | undefined {
  if (node.kind === "FunctionDeclaration") return node.id.variable;
  return node.kind === "Declare" && node.value?.kind === "Function" ? declaredName(node)?.variable : undefined;
}

export function dropHelpers(root: IR.Node, helpers: Set<Variable>): void {
  if (helpers.size === 0) return;
  const live = new Set<Variable>();
  const mentions = new Map<Variable, Variable[]>();
  const scan = (start: IR.Node, holder: Variable | undefined): void =>
    walk(start, (node) => {
      const defined = definedBy(node);
      if (defined && helpers.has(defined)) {
        scan((node as IR.FunctionDeclaration).value, defined);
        return false;
      }
      if (node.kind !== "Identifier" || !helpers.has(node.variable)) return;
      if (holder) cached(mentions, holder, () => []).push(node.variable);
      else live.add(node.variable);
    });
  scan(root, undefined);
  for (const variable of live) for (const other of mentions.get(variable) ?? []) live.add(other);

  const isNeeded = (statement: IR.Statement): boolean => {
    const defined = definedBy(statement);
    return !defined || !helpers.has(defined) || live.has(defined);
  };
  if (live.size < helpers.size) walk(root, (node) => mapOwnLists(node, (list) => list.filter(isNeeded)));
}
