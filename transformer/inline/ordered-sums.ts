// JavaScriptCore rebuilds an integer sum of four or more terms as a balanced tree, whatever order was written. An
// argument stays one term while the call stands, even once that engine has inlined it.
import type * as IR from "../ir/nodes";
import { walk } from "../ir/traverse";
import type { Variable } from "../ir/variables";

const FEWEST_REGROUPED_TERMS = 4;

/**
 * Whether pasting the arguments would cost the body an order of additions that its author spelled out. In
 * `(((a + x) | 0) + late) | 0` the result waits for one addition after `late`; with `(k + w) | 0` for `x`, for two.
 */
export function losesOrderOfSum(body: IR.FunctionNode, args: IR.Call["args"]): boolean {
  return args.some((argument, index) => {
    const parameter = body.parameters[index];
    if (!wrappedSum(argument) || parameter?.kind !== "Identifier" || countUses(body, parameter.variable) !== 1)
      return false;
    const added = termsOf(argument).length - 1;
    return orderedSumsIn(body).some(
      (terms) =>
        terms.length < FEWEST_REGROUPED_TERMS &&
        terms.length + added >= FEWEST_REGROUPED_TERMS &&
        terms.some((term) => term.kind === "Identifier" && term.variable === parameter.variable),
    );
  });
}

/** The `a + b` of `(a + b) | 0`. */
function wrappedSum(node: IR.Node): IR.Binary | undefined {
  if (node.kind !== "Binary" || node.operator !== "|") return undefined;
  const { left, right } = node;
  return right.kind === "Literal" && right.value === 0 && isSum(left) ? left : undefined;
}

function isSum(node: IR.Node): node is IR.Binary {
  return node.kind === "Binary" && node.operator === "+";
}

function termsOf(node: IR.Node): IR.Node[] {
  const terms: IR.Node[] = [];
  const pending = [node];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const sum = isSum(next) ? next : wrappedSum(next);
    if (sum) pending.push(sum.left, sum.right);
    else terms.push(next);
  }
  return terms;
}

/** The terms of each wrapped sum that has another one as an operand. */
function orderedSumsIn(body: IR.FunctionNode): IR.Node[][] {
  const sums: IR.Node[][] = [];
  walk(body, (node) => {
    const sum = wrappedSum(node);
    if (sum && (wrappedSum(sum.left) || wrappedSum(sum.right))) sums.push(termsOf(sum));
  });
  return sums;
}

function countUses(body: IR.FunctionNode, variable: Variable): number {
  let count = 0;
  for (const statement of body.body)
    walk(statement, (node) => {
      if (node.kind === "Identifier" && node.variable === variable) count++;
    });
  return count;
}
