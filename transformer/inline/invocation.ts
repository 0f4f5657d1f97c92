import type { Callee } from "./callee";
import type * as IR from "../ir/nodes";
import { mayStop } from "../ir/timing";

/** A call, or the read of a getter. */
export type Invocation = IR.Call | IR.Member;

export function argumentsOf(node: Invocation): IR.Call["args"] {
  return node.kind === "Call" ? node.args : [];
}

/** A known function is never missing, so only a `?.` at or before a method's receiver can skip its call. */
export function isSkippable(node: Invocation, callee: Callee): boolean {
  return callee.receiver === "checked" && mayStop(node.kind === "Call" ? node.callee : node);
}

/** The callee as the call spells it: its last name. */
export function nameOf(node: Invocation): string {
  const called = node.kind === "Call" ? node.callee : node;
  if (called.kind === "Identifier") return called.variable.name;
  if (called.kind !== "Member") return "(expression)";
  return called.key.kind === "PrivateName"
    ? called.key.name
    : called.key.kind === "Literal"
      ? String(called.key.value)
      : "(expression)";
}
