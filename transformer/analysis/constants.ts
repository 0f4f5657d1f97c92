// Computes operations on constants with the same operators that would run later, so the results are exact.
import { literal } from "../ir/build";
import type * as IR from "../ir/nodes";
import { builtinName, EXACT_MATH, NUMBER_CONSTANTS, PREDICATES, WRAPS_BIGINT } from "./builtins";

export type ConstantOf = (node: IR.Node) => IR.Literal | undefined;

// The operands may be any primitives; `number` only satisfies the compiler.
const BINARY: Record<string, ((a: number, b: number) => IR.Primitive) | undefined> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "**": (a, b) => a ** b,
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<<": (a, b) => a << b,
  ">>": (a, b) => a >> b,
  ">>>": (a, b) => a >>> b,
  "<": (a, b) => a < b,
  ">": (a, b) => a > b,
  "<=": (a, b) => a <= b,
  ">=": (a, b) => a >= b,
  "==": (a, b) => a == b,
  "!=": (a, b) => a != b,
  "===": (a, b) => a === b,
  "!==": (a, b) => a !== b,
};

const UNARY: Record<string, ((a: number) => IR.Primitive) | undefined> = {
  "+": (a) => +a,
  "-": (a) => -a,
  "~": (a) => ~a,
  "!": (a) => !a,
  typeof: (a) => typeof a,
  void: () => undefined,
};

const LONGEST_RESULT = 200;
const WIDEST_BIGINT = 256;

/** The value of `node`, given a way to find its operands' values. */
export function computeConstant(node: IR.Node, constantOf: ConstantOf): IR.Literal | undefined {
  switch (node.kind) {
    case "Literal":
      return node;
    case "Unary":
      return apply(node, [node.operand], UNARY[node.operator], constantOf);
    case "Binary":
      return apply(node, [node.left, node.right], BINARY[node.operator], constantOf);
    case "Template": {
      const join: Operation = (...values) => String.raw({ raw: node.strings.map(({ cooked }) => cooked) }, ...values);
      return node.tag ? undefined : apply(node, node.values, join, constantOf);
    }
    case "Member": {
      const name = builtinName(node);
      return name && NUMBER_CONSTANTS.has(name) ? literal(builtinValue(name) as number) : undefined;
    }
    case "Call": {
      const name = builtinName(node.callee) ?? "";
      const isExact =
        EXACT_MATH.has(name) ||
        PREDICATES.has(name) ||
        WRAPS_BIGINT.has(name) ||
        name === "Number" ||
        name === "BigInt";
      return isExact ? apply(node, node.args, builtinValue(name) as Operation, constantOf) : undefined;
    }
    default:
      return undefined;
  }
}

type Operation = (...values: number[]) => unknown;

function apply(
  node: IR.Node,
  operands: IR.Node[],
  operation: Operation | undefined,
  constantOf: ConstantOf,
): IR.Literal | undefined {
  if (!operation) return undefined;
  const values: IR.Primitive[] = [];
  const areConstant = operands.every((operand) => {
    const constant = constantOf(operand);
    return !!constant && values.push(constant.value) > 0;
  });
  return areConstant && isWorthComputing(node, values) ? attempt(() => operation(...(values as number[]))) : undefined;
}

function builtinValue(name: string): unknown {
  return name.split(".").reduce<object>((owner, key) => Reflect.get(owner, key), globalThis);
}

function isWorthComputing(node: IR.Node, [first, second]: IR.Primitive[]): boolean {
  if (node.kind === "Call") return !WRAPS_BIGINT.has(builtinName(node.callee) ?? "") || Number(first) <= WIDEST_BIGINT;
  if (node.kind !== "Binary" || !["**", "<<", ">>"].includes(node.operator)) return true;
  // 1n << 10_000_000_000n would stall the build.
  if (typeof second === "bigint") return second <= WIDEST_BIGINT && second >= -WIDEST_BIGINT;
  // Engines round 10 ** 308 differently. They agree on small powers of two.
  return node.operator !== "**" || (first === 2 && Number.isInteger(second) && Math.abs(Number(second)) <= 1022);
}

function attempt(compute: () => unknown): IR.Literal | undefined {
  try {
    const value = compute() as IR.Primitive;
    return String(value).length <= LONGEST_RESULT ? literal(value) : undefined;
  } catch {
    // 1n / 0n must throw when the program runs.
    return undefined;
  }
}

/** Which operand gives `left && right` and its kin their value. */
export function picksRight(operator: string, left: IR.Primitive): boolean {
  return operator === "&&" ? !!left : operator === "||" ? !left : left === null || left === undefined;
}
