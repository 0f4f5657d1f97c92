// Writes the carry of a 32-bit addition as `(sum > 0xffffffff) | 0`, which a JIT reads from the processor's flags.
// `? 1 : 0` is a branch that a hash mispredicts every other time, and `/ 2 ** 32` goes through floating point.
import { builtinName } from "../analysis/builtins";
import { definitionOf } from "../analysis/definitions";
import type { Facts } from "../analysis/facts";
import { binary, literal } from "../ir/build";
import type * as IR from "../ir/nodes";
import { mayStop } from "../ir/timing";
import { replaceChild, walk } from "../ir/traverse";
import type { Pass } from "./pass";

const WORD_COUNT = 2 ** 32;
const ORDERINGS = new Set(["<", ">", "<=", ">=", "===", "!=="]);
const ROUNDS_DOWN = new Set(["Math.floor", "Math.trunc"]);

/** Only copied carries: an interpreter is a little slower at `true | 0`, and the call that went pays for that. */
export const makeCarriesBranchless: Pass = (facts, { optimize }) => {
  if (optimize !== "speed") return false;
  const found: { node: IR.Node; parent: IR.Node }[] = [];
  walk(facts.root, (node, parent) => {
    if (parent && carryTestOf(node, facts)) found.push({ node, parent });
  });
  // Inner ones first, as one carry may be part of the sum of another.
  for (const { node, parent } of found.reverse()) {
    const test = carryTestOf(node, facts);
    if (test) replaceChild(parent, node, { ...binary(test, "|", literal(0)), origin: node.origin });
  }
  return found.length > 0;
};

/** The boolean that `node` turns into 1 or 0, if that is a carry. */
function carryTestOf(node: IR.Node, facts: Facts): IR.Expression | undefined {
  if (node.kind === "Conditional") {
    const isBit = isNumber(node.then, 1) && isNumber(node.otherwise, 0);
    return isBit && looksLikeCarry(definitionOf(node.test, facts), facts) ? node.test : undefined;
  }
  const quotient = roundedDownIn(node);
  if (!isOperation(quotient, "/") || quotient.twin || !isNumber(quotient.right, WORD_COUNT)) return undefined;
  // Three words can carry 2, and `(-1 + -4294967295) / 2 ** 32` is -1.
  const sum = definitionOf(quotient.left, facts);
  const isOfTwoWords = isOperation(sum, "+") && isWord(sum.left, facts) && isWord(sum.right, facts);
  return isOfTwoWords ? binary(quotient.left, ">", literal(WORD_COUNT - 1)) : undefined;
}

/** The `x` of `x | 0`, `x >>> 0`, `Math.floor(x)` and `Math.trunc(x)`, which agree from 0 up to 2. */
function roundedDownIn(node: IR.Node): IR.Node | undefined {
  if (isOperation(node, "|") || isOperation(node, ">>>")) return isNumber(node.right, 0) ? node.left : undefined;
  // In `Math.floor(x, log())`, log must run.
  if (node.kind !== "Call" || node.args.length !== 1 || mayStop(node)) return undefined;
  return ROUNDS_DOWN.has(builtinName(node.callee) ?? "") ? node.args[0] : undefined;
}

/** Any comparison would be safe. A branch on others, such as a counter's overflow, is predicted well and may stay. */
function looksLikeCarry(test: IR.Node, facts: Facts): boolean {
  // `(a & b) ? 1 : 0` is not `(a & b) | 0`.
  if (test.kind !== "Binary" || !ORDERINGS.has(test.operator) || test.twin) return false;
  const sides = [test.left, test.right].map((side) => definitionOf(side, facts));
  const isBound = (side: IR.Node): boolean => isNumber(side, WORD_COUNT - 1) || isNumber(side, WORD_COUNT);
  const isSumOfUnknowns = (side: IR.Node): boolean =>
    isOperation(side, "+") && side.left.kind !== "Literal" && side.right.kind !== "Literal";
  return sides.some(isBound)
    ? sides.some(isSumOfUnknowns)
    : sides.some((side) => isWord(side, facts)) && sides.every(({ kind }) => kind !== "Literal");
}

/** Whether `node` gives a whole number from 0 to 2 ** 32 - 1, whatever its operands are. */
function isWord(node: IR.Node, facts: Facts): boolean {
  return isOperation(definitionOf(node, facts), ">>>");
}

function isOperation<Operator extends string>(
  node: IR.Node | undefined,
  operator: Operator,
): node is IR.Binary & { operator: Operator } {
  return node?.kind === "Binary" && node.operator === operator;
}

function isNumber(node: IR.Node, value: number): boolean {
  // `test ? 1 : -0` must keep its sign.
  return node.kind === "Literal" && Object.is(node.value, value);
}
