// The methods of arrays that call back for each element.
import type * as IR from "../ir/nodes";
import { find, staticKey } from "../ir/traverse";

const ARRAY_METHODS = [
  "forEach",
  "map",
  "filter",
  "reduce",
  "reduceRight",
  "some",
  "every",
  "find",
  "findIndex",
  "flatMap",
] as const;

export type ArrayMethod = (typeof ARRAY_METHODS)[number];

export function isMethodName(key: string | undefined): key is ArrayMethod {
  return ARRAY_METHODS.includes(key as ArrayMethod);
}

/** By its name alone. */
export function methodOf(node: IR.Node): ArrayMethod | undefined {
  if (node.kind !== "Call" || !node.hasReceiver || node.callee.kind !== "Member") return undefined;
  const key = staticKey(node.callee.key);
  return isMethodName(key) ? key : undefined;
}

export function isReduction({ method }: { method: ArrayMethod }): boolean {
  return method === "reduce" || method === "reduceRight";
}

/** Whether `node` calls one of them with a callback that cannot get at the array, as `(n, i, all) => all.pop()` does. */
export function hidesArrayFromCallback(
  node: IR.Node,
  bodyOf: (callback: IR.Expression) => IR.Node | undefined,
): boolean {
  const method = methodOf(node);
  const given = method && (node as IR.Call).args.at(0);
  if (!method || !given || given.kind === "Spread") return false;
  const callback = given.kind === "Function" ? given : bodyOf(given);
  if (callback?.kind !== "Function" || callback.dynamicScope) return false;
  const { parameters } = callback;
  return (
    parameters.length <= (isReduction({ method }) ? 3 : 2) &&
    parameters.every(({ kind }) => kind !== "Rest") &&
    !find(callback, (part) => part.kind === "Meta" && part.word === "arguments", true)
  );
}
