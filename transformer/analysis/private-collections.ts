// The constants that hold an array, a Map or a Set which no other code gets, so that it keeps the built-in methods.
import type * as IR from "../ir/nodes";
import { isTargetOf, usesAsReference } from "../ir/timing";
import { parentsIn, staticKey } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { cached } from "../memo";
import { hidesArrayFromCallback } from "./array-methods";
import { builtinName } from "./builtins";

export type Collection = "Array" | "Map" | "Set";

/** None of these hands its receiver on. An array's also leave it as it is. */
const METHODS: Record<Collection, string[]> = {
  Array: "at concat entries includes indexOf join keys lastIndexOf slice values".split(" "),
  Map: "clear delete entries get has keys values".split(" "),
  Set: "clear delete entries has keys values".split(" "),
};

/** For `new Map(...)` and `new Set(...)`. */
export function keyedCollectionOf(node: IR.Node | undefined): "Map" | "Set" | undefined {
  const name = node?.kind === "New" ? builtinName(node.callee) : undefined;
  return name === "Map" || name === "Set" ? name : undefined;
}

type Parents = ReturnType<typeof parentsIn>;

/** Whether every mention of the constant, all of which are among `parents`, is on the allow-list. */
export function staysPrivate(variable: Variable, kind: Collection, parents: Parents): boolean {
  if (variable.isMutable || variable.isFixed || variable.isReactive || variable.kind === "var") return false;
  const isAllowed = (node: IR.Node, parent: IR.Node): boolean => {
    if (parent.kind === "Spread") return true;
    if (parent.kind === "ForEach") return parent.source === node;
    if (parent.kind === "Declare") return parent.target === node || parent.target.kind === "ArrayPattern";
    // No code of the function runs after its caller has the value, unless a closure does.
    if (parent.kind === "Return") return !variable.isCaptured && !variable.module;
    if (parent.kind !== "Member" || parent.object !== node || parent.isOptional) return false;
    const user = parents.get(parent) as IR.Node;
    if (isTargetOf(user, parent)) return false;
    if (!usesAsReference(user, parent)) return true;
    const key = staticKey(parent.key) ?? "";
    if (user.kind !== "Call") return false;
    if (kind === "Array") return METHODS.Array.includes(key) || hidesArrayFromCallback(user, () => undefined);
    // These give their receiver back.
    return key === "set" || key === "add" ? parents.get(user)?.kind === "Expression" : METHODS[kind].includes(key);
  };
  for (const [node, parent] of parents)
    if (node.kind === "Identifier" && node.variable === variable && !isAllowed(node, parent as IR.Node)) return false;
  return true;
}

const modules = new WeakMap<IR.Node, Parents>();
const verdicts = new WeakMap<Variable, boolean>();

/** For a constant at the top of a module that does not export it. */
export function moduleCollectionOf(variable: Variable): "Map" | "Set" | undefined {
  const { module, initializer, container, exportName } = variable;
  const kind = keyedCollectionOf(initializer);
  if (!kind || !module || module.isScript || module.dynamicScope || container || exportName !== undefined)
    return undefined;
  const parents = (): Parents => cached(modules, module.root, () => parentsIn(module.root));
  return cached(verdicts, variable, () => staysPrivate(variable, kind, parents())) ? kind : undefined;
}
