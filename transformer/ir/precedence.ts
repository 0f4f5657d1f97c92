import type * as IR from "./nodes";
import { isLookUp } from "./traverse";

const LEVELS = [
  ",",
  "=",
  "?",
  "?? ||",
  "&&",
  "|",
  "^",
  "&",
  "== != === !==",
  "< > <= >= in instanceof",
  "<< >> >>>",
  "+ -",
  "* / %",
  "**",
];
const PRECEDENCE = new Map(
  LEVELS.flatMap((level, index) => level.split(" ").map((operator) => [operator, index] as const)),
);
const UNARY = LEVELS.length;

function precedenceOf(node: IR.Node): number {
  switch (node.kind) {
    case "Binary":
    case "Logical":
      return PRECEDENCE.get(node.operator) as number;
    case "Conditional":
      return PRECEDENCE.get("?") as number;
    case "Assign":
    case "Suspend":
      return PRECEDENCE.get("=") as number;
    case "Function":
      return node.form === "arrow" ? (PRECEDENCE.get("=") as number) : UNARY + 1;
    case "Unary":
      return UNARY;
    default:
      return UNARY + 1;
  }
}

/** Whether an operation would group differently without parentheses. Even `a * (b * c)` rounds differently. */
export function needsParentheses(node: IR.Node, parent: IR.Node): boolean {
  if (isLookUp(parent)) return parent.key !== node && precedenceOf(node) <= UNARY;
  if (parent.kind === "Call") return precedenceOf(node) <= UNARY && !parent.args.includes(node as IR.Expression);
  if (parent.kind === "Conditional") return parent.test === node && precedenceOf(node) <= precedenceOf(parent);
  if (parent.kind !== "Binary" && parent.kind !== "Logical" && parent.kind !== "Unary") return false;
  const [inner, outer] = [precedenceOf(node), precedenceOf(parent)];
  if (parent.kind === "Unary" || inner !== outer) return inner < outer;
  return parent.operator === "**" ? parent.left === node : parent.left !== node && parent.operator !== ",";
}
