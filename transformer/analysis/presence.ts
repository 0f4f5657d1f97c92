// A record may also be null, undefined or false, as a failed search gives. These are the tests that tell which.
import type * as IR from "../ir/nodes";
import { exits } from "../ir/traverse";
import type { Variable } from "../ir/variables";

export function isNullishLiteral(node: IR.Node): boolean {
  return node.kind === "Literal" && (node.value === undefined || node.value === null);
}

/** Whether it is a value that stands for "no record". */
export function isAbsence(node: IR.Node): boolean {
  return isNullishLiteral(node) || (node.kind === "Literal" && node.value === false);
}

/** Whether `parent` would do the same with `true` in the place of an object. */
export function onlyTestsPresence(parent: IR.Node, node: IR.Node): boolean {
  switch (parent.kind) {
    case "If":
    case "Conditional":
    case "Loop":
      return parent.test === node;
    case "Logical":
      return parent.operator === "&&" && parent.left === node;
    case "Unary":
      return parent.operator === "!";
    case "Binary":
      return ["===", "!==", "==", "!="].includes(parent.operator) && [parent.left, parent.right].some(isNullishLiteral);
    default:
      return false;
  }
}

/** `it === false`, which is another such test. `it == false` would convert it. */
export function comparesWithAbsence(node: IR.Node): boolean {
  return node.kind === "Binary" && (node.operator === "===" || node.operator === "!==") && isAbsence(node.right);
}

/** What a test shows of a variable's value. */
export interface Verdict {
  variable: Variable;
  allows(value: IR.Primitive): boolean;
}

/** All that hold once `test` has come out as `outcome`, provided that it assigns to nothing. */
export function verdictsOf(test: IR.Node, outcome: boolean): Verdict[] {
  if (test.kind === "Identifier") return [{ variable: test.variable, allows: (value) => !!value === outcome }];
  if (test.kind === "Unary") return test.operator === "!" ? verdictsOf(test.operand, !outcome) : [];
  if (test.kind === "Logical")
    return test.operator === (outcome ? "&&" : "||")
      ? [test.left, test.right].flatMap((side) => verdictsOf(side, outcome))
      : [];
  if (!isComparison(test)) return [];
  return [{ variable: test.left.variable, allows: (value) => compare(test, value) === outcome }];
}

export type Comparison = IR.Binary & { left: IR.Identifier; right: IR.Literal };

export function isComparison(node: IR.Node): node is Comparison {
  const isEquality = node.kind === "Binary" && ["===", "!==", "==", "!="].includes(node.operator);
  return isEquality && node.left.kind === "Identifier" && node.right.kind === "Literal";
}

export function compare({ operator, right }: Comparison, value: IR.Primitive): boolean {
  return (operator.length === 2 ? value == right.value : value === right.value) === operator.startsWith("=");
}

/** The test that a child of `parent` runs under, and how it came out. */
export function conditionOf(parent: IR.Node, key: string): [IR.Node, boolean] | undefined {
  if (parent.kind === "If" || parent.kind === "Conditional")
    return key === "test" ? undefined : [parent.test, key === "then"];
  return parent.kind === "Logical" && key === "right" && parent.operator !== "??"
    ? [parent.left, parent.operator === "&&"]
    : undefined;
}

/** The same for the statements after `if (!hit) continue;`. */
export function conditionAfter(statement: IR.Node): [IR.Node, boolean] | undefined {
  return statement.kind === "If" && exits(statement.then) ? [statement.test, false] : undefined;
}
