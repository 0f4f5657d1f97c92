import type TS from "typescript";
import { binary, declare, inlined, logical, reference, store } from "../ir/build";
import type * as IR from "../ir/nodes";
import { temporary, type Variable } from "../ir/variables";
import { isAssignment, ts, unwrap } from "../typescript";
import { liftExpression, liftNamed } from "./expressions";
import type { Lifter } from "./lifter";
import { liftTarget } from "./patterns";
import { liftOpaque } from "./verbatim";

/** A longer run such as `a + b + c + ...` is cut into statements, so that the tree stays shallow. */
const LONGEST_RUN = 100;

function operatorOf(node: TS.BinaryExpression): string {
  return ts.tokenToString(node.operatorToken.kind) as string;
}

export function liftBinary(lifter: Lifter, node: TS.BinaryExpression): IR.Expression {
  if (isAssignment(node)) {
    const operator = operatorOf(node);
    const namesValue = ["=", "||=", "&&=", "??="].includes(operator);
    const target = liftTarget(lifter, node.left);
    return { kind: "Assign", operator, target, value: liftNamed(lifter, node.right, namesValue ? node.left : "") };
  }

  const run: TS.BinaryExpression[] = [];
  let first: TS.Expression = node;
  for (; ts.isBinaryExpression(first) && !isAssignment(first); first = unwrap(first.left)) run.push(first);
  if (run.length > LONGEST_RUN && !allowsTemporaries(node)) return liftOpaque(lifter, node);

  const depth = Math.min(run.length, LONGEST_RUN);
  let partial: Variable | undefined;
  const statements: IR.Statement[] = [];
  lifter.nesting += depth;
  let left = liftExpression(lifter, first);
  run.reverse().forEach((operation, index) => {
    if (index > 0 && index % LONGEST_RUN === 0) {
      partial ??= temporary("partial", { isMutable: true });
      statements.push(statements.length === 0 ? declare(partial, left) : store(partial, left));
      left = reference(partial);
    }
    const operator = operatorOf(operation);
    const join = operator === "&&" || operator === "||" || operator === "??" ? logical : binary;
    left = join(left, operator, liftExpression(lifter, operation.right));
    left.origin = operation;
  });
  lifter.nesting -= depth;
  return statements.length > 0 ? inlined(statements, left) : left;
}

function allowsTemporaries(node: TS.Node): boolean {
  const holder = ts.findAncestor(
    node,
    (outer) => ts.isStatement(outer) || ts.isParameter(outer) || ts.isPropertyDeclaration(outer),
  );
  return !!holder && ts.isStatement(holder);
}
