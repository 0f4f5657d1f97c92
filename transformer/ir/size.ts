// An estimate of the bytes that code takes after minification, where a local name is one letter.
import type * as IR from "./nodes";
import { needsParentheses } from "./precedence";
import { walk } from "./traverse";
import { isIdentifierName } from "../typescript";

export function minifiedSize(root: IR.Node, context?: IR.Node): number {
  let size = 0;
  walk(root, (node, parent) => void (size += ownSize(node, parent)), context);
  return size;
}

function ownSize(node: IR.Node, parent: IR.Node | undefined): number {
  switch (node.kind) {
    case "Literal": {
      const { value } = node;
      if (typeof value !== "string")
        return value === undefined
          ? 6
          : typeof value === "boolean"
            ? 2
            : String(value).length + Number(typeof value === "bigint");
      const isName = !!parent && "key" in parent && parent.key === node && isIdentifierName(value);
      return value.length + (isName ? 0 : 2);
    }
    case "Identifier":
      return node.variable.kind === "global" || node.variable.kind === "this" ? node.variable.name.length : 1;
    case "Binary":
    case "Logical":
    case "Conditional":
      return (
        (node.kind === "Conditional" ? 2 : node.operator.length) + (parent && needsParentheses(node, parent) ? 2 : 0)
      );
    case "Assign":
    case "Update":
    case "Unary":
    case "Suspend":
      return node.operator.length;
    case "Member":
    case "ReceiverCheck":
    case "Guard":
      return node.key.kind === "Literal" && typeof node.key.value === "string" ? 1 : 2;
    case "Call":
    case "New":
      return Math.max(2, node.args.length + 1) + (node.kind === "New" ? 4 : 0);
    case "Array":
      return Math.max(2, node.elements.length + 1);
    case "Template":
      return node.strings.reduce((size, { raw }) => size + raw.length + 3, -1);
    case "RegExp":
      return node.text.length;
    case "Function":
      return node.form === "arrow" ? 0 : 12;
    case "Verbatim":
    case "Opaque":
      return node.origin.end - node.origin.pos;
    case "Inlined":
    case "Result":
    case "Pure":
    case "Chain":
      return 0;
    case "Expression":
    case "Object":
      return 1;
    case "Property":
    case "Spread":
      return 3;
    default:
      return 7;
  }
}
