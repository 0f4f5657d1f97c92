// The calls that later tools know by name.
import type * as IR from "../ir/nodes";
import { staticKey } from "../ir/traverse";
import { COMPONENT_NAME, EXTRACTING_PACKAGE, HOOK_NAME, MAKES_WORKLETS, STARTS_WORKLET_CHAIN } from "./table";

function calledName({ callee }: IR.Call): string {
  if (callee.kind === "Identifier") return callee.variable.name;
  return (callee.kind === "Member" && staticKey(callee.key)) || "";
}

/** `useThing()` or `Store.useThing()`, but not `player.useItem()`. */
export function callsHook(node: IR.Node): boolean {
  if (node.kind !== "Call" || !HOOK_NAME.test(calledName(node))) return false;
  const { object } = node.callee as Partial<IR.Member>;
  return !object || (object.kind === "Identifier" && COMPONENT_NAME.test(object.variable.name));
}

export function takesWorklets(node: IR.Call): boolean {
  if (MAKES_WORKLETS.has(calledName(node))) return true;
  let start: IR.Expression = node;
  while (start.kind === "Call" && start.callee.kind === "Member") start = start.callee.object;
  return start !== node && start.kind === "Identifier" && STARTS_WORKLET_CHAIN.has(start.variable.name);
}

export function extractsFunction({ callee }: IR.Call): boolean {
  if (callee.kind !== "Identifier" || !callee.variable.name.endsWith("$")) return false;
  const { name, imported } = callee.variable;
  // `route$(...)` may wrap one of Qwik's own. A plain `$` is more often jQuery.
  return !!imported && (name !== "$" || EXTRACTING_PACKAGE.test(imported.gateway.specifier.text));
}
