// Spells out an optional chain, so that a part of it can be expanded or lifted.
import { bind, call, conditional, inlined, isNullish, literal, member, reference } from "../ir/build";
import type * as IR from "../ir/nodes";
import { baseOf, isChainStep, type ChainStep } from "../ir/timing";
import { globalVariable } from "../ir/variables";

/** The steps of a chain from the last to the first. */
export function stepsOf(chain: IR.Chain): ChainStep[] {
  const steps: ChainStep[] = [];
  for (let node: IR.Node = chain.expression; isChainStep(node); node = baseOf(node)) steps.push(node);
  return steps;
}

/** Rewrites the first `?.` of `a?.b.c` as `const base = a; base === null || base === undefined ? undefined : base.b.c`. */
export function spellOutChain(chain: IR.Chain): IR.Expression {
  const steps = stepsOf(chain);
  const first = steps.findLast((step) => step.isOptional);
  if (!first) return chain.expression;

  const statements: IR.Statement[] = [];
  first.isOptional = false;
  for (const step of steps) step.twin = undefined;
  const base = baseOf(first);
  const method = first.kind === "Call" && first.hasReceiver && base.kind === "Member" ? base : undefined;
  const receiver = method && bindReceiver(method, statements);
  const tested = bind(statements, method ? "method" : "base", base);
  if (first.kind === "Member") first.object = reference(tested);
  else Object.assign(first, receiver ? callOn(reference(tested), receiver, first.args) : { callee: reference(tested) });

  const rest = steps.some((step) => step.isOptional) ? { ...chain, twin: undefined } : chain.expression;
  return inlined(statements, conditional(isNullish(tested), literal(undefined), rest));
}

/** Stores a method's object, and returns what the method gets as `this`. */
export function bindReceiver(method: IR.Member, statements: IR.Statement[]): IR.Expression {
  if (method.object.kind === "Meta") return { kind: "Meta", word: "this" };
  const receiver = bind(statements, "receiver", method.object);
  method.object = reference(receiver);
  return reference(receiver);
}

/** `method.call(...)` would run the method's own `call`, if it has one. */
export function callOn(method: IR.Expression, receiver: IR.Expression, args: IR.Call["args"]): IR.Call {
  const invoke = member(member(reference(globalVariable("Function")), "prototype"), "call");
  return call(member(invoke, "call"), [method, receiver, ...args], true);
}
