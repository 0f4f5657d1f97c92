// The calls that later tools know by name.
import type * as IR from "../ir/nodes";
import { staticKey } from "../ir/traverse";
import {
  ANIMATION_CALLBACK,
  COMPONENT_NAME,
  EXTRACTING_PACKAGE,
  HOOK_NAME,
  MAKES_WORKLETS,
  SENDS_FUNCTION,
  STARTS_WORKLET_CHAIN,
} from "./table";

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

/** `"Platform.select"` for a call of that. */
export function calledPath(node: IR.Call): string | undefined {
  const { object } = node.callee as Partial<IR.Member>;
  return object?.kind === "Identifier" ? `${object.variable.name}.${calledName(node)}` : undefined;
}

/** The index of the first argument that becomes a worklet if it is a function. Undefined for any other call. */
export function firstWorkletOf(node: IR.Call): number | undefined {
  const name = calledName(node);
  if (MAKES_WORKLETS.has(name) || node.callee.kind !== "Member") return MAKES_WORKLETS.get(name);
  let start: IR.Expression = node;
  while (start.kind === "Call" && start.callee.kind === "Member") start = start.callee.object;
  if (start.kind === "New") start = start.callee;
  const root = start.kind === "Identifier" ? start.variable.name : "";
  return STARTS_WORKLET_CHAIN.has(root) || (name === ANIMATION_CALLBACK && COMPONENT_NAME.test(root)) ? 0 : undefined;
}

/** The operands whose text the call may take. */
export function sentBy(node: IR.Call): IR.Node[] {
  if (!SENDS_FUNCTION.has(calledName(node))) return [];
  return node.callee.kind === "Member" && node.args.length === 0 ? [node.callee.object] : node.args;
}

export function extractsFunction({ callee }: IR.Call): boolean {
  if (callee.kind !== "Identifier" || !callee.variable.name.endsWith("$")) return false;
  const { name, imported } = callee.variable;
  // `route$(...)` may wrap one of Qwik's own. A plain `$` is more often jQuery.
  return !!imported && (name !== "$" || EXTRACTING_PACKAGE.test(imported.gateway.specifier.text));
}
