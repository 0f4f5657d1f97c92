// A method that is only likely is pasted behind a test, with the call as the fallback. It needs no promise.
//
//   shape.area(k)    =>    const method = shape.area;
//                          method !== undefined && method === Circle_area ? <body> : method.call(shape, k)
//
// The method is looked up once, before the arguments run, as the call would have done.
import { isComparison } from "../analysis/presence";
import { binary, bind, conditional, element, inlined, literal, logical, reference } from "../ir/build";
import { freshCopy } from "../ir/copy";
import type * as IR from "../ir/nodes";
import { mayStop } from "../ir/timing";
import type { Variable } from "../ir/variables";
import { callOn } from "../simplify/chains";
import { summaryOf } from "./summary";

/** Callbacks in callbacks would otherwise double at each level. */
const LARGEST_REPEATED = 400;

export interface Fallback {
  /** The same call on saved operands, to be expanded. */
  call: IR.Call;
  operands: IR.Statement[];
  around(expansion: IR.Inlined): IR.Inlined;
}

export function mayHaveFallback(node: IR.Node): node is IR.Call & { callee: IR.Member } {
  if (node.kind !== "Call" || node.callee.kind !== "Member" || !node.hasReceiver || node.marker) return false;
  const isPlain = node.callee.object.kind !== "Meta" && node.args.every(({ kind }) => kind !== "Spread");
  return isPlain && !mayStop(node) && !node.keepsShape;
}

function mayBeWrittenTwice(value: IR.Expression): boolean {
  if (value.kind !== "Function" || value.rule) return false;
  // In `list.each(() => tag`a`)` the tag could tell the two templates apart.
  const { size, copyObstacle } = summaryOf(value, false);
  return !copyObstacle && size <= LARGEST_REPEATED;
}

export function withFallback(node: IR.Call, known: Variable): Fallback {
  const access = node.callee as IR.Member;
  const operands: IR.Statement[] = [];
  const self = Object.assign(bind(operands, "self", access.object), { initializer: access.object });
  const receiver = (): IR.Identifier => reference(self, access.object.origin);
  const lookUp = (): IR.Member => ({
    ...element(receiver(), { ...access.key, twin: undefined }),
    origin: access.origin,
  });
  const method = bind(operands, "method", lookUp());
  // Making a closure has no effect, so each branch makes its own, and the one that pastes it makes none.
  const saved = (node.args as IR.Expression[]).map((value) =>
    mayBeWrittenTwice(value)
      ? value
      : reference(Object.assign(bind(operands, "argument", value), { initializer: value }), value.origin),
  );
  // The variable is undefined until its class has been defined.
  const test = logical(
    binary(reference(method), "!==", literal(undefined)),
    "&&",
    binary(reference(method), "===", reference(known)),
  );
  const otherwise = { ...callOn(reference(method), receiver(), saved), origin: node.origin };
  return {
    call: { ...node, callee: lookUp(), args: saved.map((value) => freshCopy(value)), twin: undefined },
    operands,
    around: (expansion) => ({ ...inlined(operands, conditional(test, expansion, otherwise)), wager: expansion.wager }),
  };
}

/** The variable that such a test compares with. */
export function comparedIn(test: IR.Node): Variable | undefined {
  if (test.kind !== "Logical" || test.operator !== "&&") return undefined;
  const { left, right } = test;
  if (!isComparison(left) || left.operator !== "!==" || left.right.value !== undefined) return undefined;
  if (right.kind !== "Binary" || right.operator !== "===" || right.right.kind !== "Identifier") return undefined;
  return right.left.kind === "Identifier" && right.left.variable === left.left.variable
    ? right.right.variable
    : undefined;
}
