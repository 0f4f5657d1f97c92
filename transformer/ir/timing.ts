// When a child runs, relative to its parent.
import type * as IR from "./nodes";

/** `apart`: later, repeatedly, or in the midst of something that cannot be opened up, such as a destructuring. */
export type Timing = "once" | "maybe" | "apart";

export function timingOf(parent: IR.Node, key: string): Timing {
  switch (parent.kind) {
    case "Logical":
      return key === "left" ? "once" : "maybe";
    case "Conditional":
      return key === "test" ? "once" : "maybe";
    case "Assign":
      return key === "value" && isLogicalAssignment(parent) ? "maybe" : "once";
    case "Member":
      return key === "key" && mayStop(parent) ? "maybe" : "once";
    case "Call":
      return key === "args" && (parent.mayLoseArguments || mayStop(parent)) ? "maybe" : "once";
    case "Verbatim":
      return parent.form === "jsx" && !parent.hasUnknownOrder && !parent.isLeftToOthers ? "once" : "apart";
    case "If":
      return key === "test" ? "once" : "apart";
    case "Switch":
    case "Declare":
      return key === "value" ? "once" : "apart";
    case "ForEach":
      return key === "source" ? "once" : "apart";
    case "Function":
    case "Pure":
    case "ArrayPattern":
    case "ObjectPattern":
    case "PatternProperty":
    case "Default":
    case "Rest":
    case "FunctionDeclaration":
    case "ClassDeclaration":
    case "Loop":
    case "Case":
    case "Catch":
    case "Try":
    case "Block":
    case "Namespace":
    case "Opaque":
      return "apart";
    default:
      return "once";
  }
}

export function isLogicalAssignment(node: IR.Assign): boolean {
  return node.operator === "&&=" || node.operator === "||=" || node.operator === "??=";
}

export type ChainStep = IR.Member | IR.Call;

export function isChainStep(node: IR.Node): node is ChainStep {
  return node.kind === "Member" || node.kind === "Call";
}

export function baseOf(step: ChainStep): IR.Expression {
  return step.kind === "Member" ? step.object : step.callee;
}

/** Whether a `?.` at this step or before it can skip the step. */
export function mayStop(step: IR.Node): boolean {
  for (; isChainStep(step); step = baseOf(step)) if (step.isOptional) return true;
  return false;
}

/** Whether `parent` needs the property itself, to call it on its object or to delete it, and not just its value. */
export function usesAsReference(parent: IR.Node, child: IR.Node): boolean {
  if (parent.kind === "Call") return parent.callee === child && !!parent.hasReceiver;
  if (parent.kind === "Template") return parent.tag === child && !!parent.hasReceiver;
  if (parent.kind === "Slot") return parent.role === "tag";
  return parent.kind === "Unary" && parent.operator === "delete";
}

/** Whether `parent` assigns to `child`. */
export function isTargetOf(parent: IR.Node, child: IR.Node): boolean {
  return (parent as Partial<IR.Assign>).target === child || parent.kind === "ArrayPattern";
}

/** Places that statements cannot be lifted out of without losing a `this`, a `delete` or an error. */
export function forbidsLifting(node: IR.Node, key: string): boolean {
  switch (node.kind) {
    case "Template":
      return key === "values" && !!node.hasReceiver;
    case "Call":
      return !!node.hasReceiver && node.callee.kind === "Chain";
    case "Unary":
      return node.operator === "delete" && node.operand.kind === "Chain";
    case "ForEach":
      return key === "source" && !!node.readsOwnVariable;
    default:
      return false;
  }
}
