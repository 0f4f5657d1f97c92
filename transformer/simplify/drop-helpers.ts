// Removes the private functions whose every use has been expanded.
import type * as IR from "../ir/nodes";
import { mapOwnLists, walk } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { cached } from "../memo";

function definedBy(node: IR.Node): Variable | undefined {
  if (node.kind === "FunctionDeclaration") return node.id.variable;
  if (node.kind !== "Declare" || node.value?.kind !== "Function" || node.keyword.endsWith("using")) return undefined;
  return node.target.kind === "Identifier" ? node.target.variable : undefined;
}

/** The declarations of the helpers that only other such helpers mention. */
export function findUnusedHelpers(root: IR.Node, helpers: Set<Variable>): Set<IR.Node> {
  if (helpers.size === 0) return new Set();
  const declarations = new Map<IR.Node, Variable>();
  const live = new Set<Variable>();
  const mentions = new Map<Variable, Variable[]>();
  const scan = (start: IR.Node, holder: Variable | undefined): void =>
    walk(start, (node) => {
      const defined = definedBy(node);
      if (defined && helpers.has(defined)) {
        declarations.set(node, defined);
        scan((node as IR.FunctionDeclaration).value, defined);
        return false;
      }
      if (node.kind !== "Identifier" || !helpers.has(node.variable)) return;
      if (holder) cached(mentions, holder, () => []).push(node.variable);
      else live.add(node.variable);
    });
  scan(root, undefined);
  for (const variable of live) for (const other of mentions.get(variable) ?? []) live.add(other);

  return new Set([...declarations].flatMap(([node, variable]) => (live.has(variable) ? [] : [node])));
}

export function dropHelpers(root: IR.Node, helpers: Set<Variable>): void {
  const unused = findUnusedHelpers(root, helpers);
  if (unused.size > 0)
    walk(root, (node) => mapOwnLists(node, (list) => list.filter((statement) => !unused.has(statement))));
}
