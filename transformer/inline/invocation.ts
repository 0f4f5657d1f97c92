import { fieldKey, ITERATOR, spellingOf } from "../ir/classes";
import type * as IR from "../ir/nodes";
import type { CallMarker } from "../ir/policy";
import { mayStop } from "../ir/timing";
import type { Callee } from "./callee";

/** A call, the read of a getter, or an assignment that runs a setter. */
export type Invocation = IR.Call | IR.Member | IR.Assign;

export function calledBy(node: Invocation | IR.New): IR.Expression {
  return node.kind === "Member" ? node : node.kind === "Assign" ? (node.target as IR.Member) : node.callee;
}

export function argumentsOf(node: Invocation): IR.Call["args"] {
  return node.kind === "Call" ? node.args : node.kind === "Assign" ? [node.value] : [];
}

export function markerOn(node: Invocation): CallMarker | undefined {
  return node.kind === "Assign" ? undefined : node.marker;
}

/** Whether its author asked for this call to go: by a marker on it, or by `always` on the function. */
export function isAskedFor(node: IR.Node, callee: Callee | undefined): boolean {
  return ("marker" in node && !!node.marker) || callee?.policy.inline === "always";
}

/** A known function is never missing, so only a `?.` at or before a method's receiver can skip its call. */
export function isSkippable(node: Invocation, callee: Callee): boolean {
  return callee.receiver === "checked" && mayStop(calledBy(node));
}

/** The callee as the call spells it: its last name. */
export function nameOf(node: Invocation | IR.New): string {
  const called = calledBy(node);
  if (called.kind === "Identifier") return called.variable.name;
  if (called.kind !== "Member") return "(expression)";
  if (fieldKey(called.key) === ITERATOR) return spellingOf(ITERATOR);
  return called.key.kind === "PrivateName"
    ? called.key.name
    : called.key.kind === "Literal"
      ? String(called.key.value)
      : "(expression)";
}
