// The parts of the expansion of one call: its operands, and a copy of the body.
import { assign, binary, bind, declare, evaluate, inlined, reference } from "../ir/build";
import type * as IR from "../ir/nodes";
import { sizeOf, walk } from "../ir/traverse";
import { temporary } from "../ir/variables";
import { bindArguments, bindReceiver, checkOfMember } from "./bind-arguments";
import type { Callee } from "./callee";
import { defer } from "./generators";
import { instantiate } from "./instantiate";
import { argumentsOf, calledBy, type Invocation } from "./invocation";
import { lowerReturns } from "./lower-returns";

export interface Parts {
  /** The caller's code: the receiver and the arguments. */
  operands: IR.Statement[];
  /** The callee's code. */
  copied: IR.Inlined;
  size: number;
}

/** `wager` covers a guess at the receiver's class, and the hope that a loop will consume a generator. */
export function partsOfExpansion(node: Invocation, callee: Callee, isPresent: boolean, wager: IR.Wager): Parts {
  const body = instantiate(callee.body as IR.FunctionNode);
  const size = sizeOf(body);
  const args = argumentsOf(node);
  const receiver = callee.receiver
    ? bindReceiver(body, callee, calledBy(node) as IR.Member, args, { isPresent, guard: callee.guess && wager })
    : [];
  const { operands, parameters } = bindArguments(body.parameters, args);
  return {
    operands: [...receiver, ...operands, ...checkOfMember(receiver, callee, calledBy(node))],
    copied: body.isGenerator
      ? inlined(parameters, defer(body, wager))
      : lowerReturns([...parameters, ...body.body], callee.name),
    size,
  };
}

/** A function's body in the place of a call with these arguments. */
export function applyFunction(
  original: IR.FunctionNode,
  args: IR.Call["args"],
  name: string,
  adjust?: (copy: IR.Node) => void,
): IR.Inlined {
  const body = instantiate(original);
  if (adjust) walk(body, adjust);
  const { operands, parameters } = bindArguments(body.parameters, args);
  return { kind: "Inlined", body: [...operands, ...lowerReturns([...parameters, ...body.body], name).body] };
}

/**
 * Spells out an assignment to an accessor, so that the setter's call is a statement with plain operands:
 * `a.size += 1` becomes `const object = a, value = object.size + 1; object.size = value;`.
 */
export function spellOutSetter(node: IR.Assign | IR.Update): IR.Inlined {
  const target = node.target as IR.Member;
  const statements: IR.Statement[] = [];
  const object = bind(statements, "object", target.object);
  const access = (isDecided: boolean): IR.Member => ({
    ...target,
    object: reference(object, target.object.origin),
    key: { ...target.key, twin: undefined },
    twin: undefined,
    isDecided,
    lineage: node.lineage,
  });
  const value = temporary("value", { isMutable: node.kind === "Update", isNameless: true });
  let result = value;
  if (node.kind === "Update") {
    statements.push(declare(value, access(false)));
    result = bind(statements, "value", { ...node, target: reference(value), twin: undefined });
  } else {
    const operator = node.operator.slice(0, -1);
    statements.push(declare(value, operator ? binary(access(false), operator, node.value) : node.value));
  }
  statements.push(
    evaluate({
      ...assign(access(true), reference(value)),
      origin: node.origin,
      lineage: node.lineage,
      isSpelledOut: true,
    }),
  );
  return inlined(statements, reference(result));
}
