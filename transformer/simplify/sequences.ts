// Writes a simple expansion as a comma expression, which fits where statements would need much rearranging.
import { assign, binary, conditional, literal, logical, resultOf } from "../ir/build";
import type * as IR from "../ir/nodes";
import { declaredBy, find, walk } from "../ir/traverse";
import type { Variable } from "../ir/variables";

export function fitsInSequence(node: IR.Inlined): boolean {
  const variables = new Set<Variable>();
  const fits = (statement: IR.Statement): boolean => {
    for (const variable of declaredBy(statement)) variables.add(variable);
    if (statement.kind === "If") return statement.then.every(fits) && statement.otherwise.every(fits);
    return statement.kind === "Expression" || statement.kind === "Declare" || statement.kind === "Result";
  };
  if (!node.body.every(fits) || [...variables].some((variable) => variable.isFixed)) return false;

  // The variables are declared once, so closures made on different turns of a loop would share them.
  let isCaptured = false;
  walk(node, (inner) => {
    if (inner.kind !== "Function") return;
    isCaptured ||= !!find(inner, (use) => use.kind === "Identifier" && variables.has(use.variable), true);
    return false;
  });
  return !isCaptured;
}

/** The expression for `node`. The variables that must be declared before it are appended to `variables`. */
export function toSequence(node: IR.Inlined, variables: Variable[]): IR.Expression {
  const partsOf = (statement: IR.Statement): IR.Expression[] => {
    if (statement.kind === "If") {
      const [then, otherwise] = [statement.then, statement.otherwise].map((list) => join(list.flatMap(partsOf)));
      return [
        statement.otherwise.length > 0
          ? conditional(statement.test, then, otherwise)
          : logical(statement.test, "&&", then),
      ];
    }
    if (statement.kind !== "Declare") return [(statement as IR.ExpressionStatement).value];
    const declared = declaredBy(statement);
    const isUnset = !statement.value && declared[0].isAlwaysAssigned;
    for (const variable of declared)
      variables.push(Object.assign(variable, { isMutable: true, isAlwaysAssigned: true, isResult: false }));
    return isUnset
      ? []
      : [{ ...assign(statement.target, statement.value ?? literal(undefined)), origin: statement.origin }];
  };
  const [parts, { value }] = [node.body.slice(0, -1).flatMap(partsOf), resultOf(node)];
  const last = parts.at(-1);
  const isJustStored =
    last?.kind === "Assign" &&
    last.target.kind === "Identifier" &&
    value.kind === "Identifier" &&
    last.target.variable === value.variable &&
    value.variable.isIntroduced &&
    // In sloppy code, assigning to a function expression's own name does nothing.
    !value.variable.isFixed;
  return join(isJustStored ? parts : [...parts, value]);
}

/** Joins in halves, so that a long body does not make a deep tree. */
function join(parts: IR.Expression[]): IR.Expression {
  if (parts.length <= 1) return parts[0] ?? literal(undefined);
  const middle = Math.ceil(parts.length / 2);
  return binary(join(parts.slice(0, middle)), ",", join(parts.slice(middle)));
}
