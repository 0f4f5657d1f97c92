// A record may also be null or undefined, as a failed search gives. These are the tests that tell which.
import type * as IR from "../ir/nodes";
import { exits } from "../ir/traverse";
import type { Variable } from "../ir/variables";

export function isNullishLiteral(node: IR.Node): boolean {
  return node.kind === "Literal" && (node.value === undefined || node.value === null);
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

/** The variables that hold an object when `test` comes out as `outcome`. `absent` lists what each may hold instead. */
export function presentIf(test: IR.Node, outcome: boolean, absent: (variable: Variable) => IR.Primitive[]): Variable[] {
  if (test.kind === "Identifier") return outcome ? [test.variable] : [];
  if (test.kind === "Unary" && test.operator === "!") return presentIf(test.operand, !outcome, absent);
  if (test.kind === "Logical") {
    return test.operator === (outcome ? "&&" : "||")
      ? [test.left, test.right].flatMap((side) => presentIf(side, outcome, absent))
      : [];
  }
  if (test.kind !== "Binary" || test.left.kind !== "Identifier" || !onlyTestsPresence(test, test.left)) return [];
  // `hit !== undefined` does not rule out null.
  const isExhaustive =
    test.operator.length === 2 ||
    absent(test.left.variable).every((value) => value === (test.right as IR.Literal).value);
  return isExhaustive && outcome === test.operator.startsWith("!") ? [test.left.variable] : [];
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
