// An estimate of the bytes that code takes as it is emitted: indented, with whole names, and without comments or types.
import { isErased, ts } from "../typescript";
import type * as IR from "./nodes";
import { forEachChild, isStatementList } from "./traverse";

const INDENT = 4;

/**
 * `depth` is how far its lines are indented. `divert` is offered each function with the depth that it stands at, and
 * what it takes is left out.
 */
export function printedSize(
  root: IR.Node,
  depth = 0,
  divert?: (node: IR.FunctionNode, depth: number) => boolean,
): number {
  let size = ownSize(root, depth);
  forEachChild(root, (child, key) => {
    const isLine = isStatementList(root, key) || (child.kind === "Slot" && child.role === "member");
    const inner = isLine && root.kind !== "Inlined" ? depth + 1 : depth;
    if (child.kind === "Function" && divert?.(child, inner)) return;
    if (child.kind === "Opaque" && isErased(child.origin)) return;
    size += (isLine ? inner * INDENT + 1 : 0) + printedSize(child, inner, divert);
  });
  return size;
}

function ownSize(node: IR.Node, depth: number): number {
  const closingLine = depth * INDENT + 2;
  switch (node.kind) {
    case "Literal":
      return String(node.value).length + Number(typeof node.value === "string");
    case "Identifier":
      return node.variable.name.length;
    case "PrivateName":
      return node.name.length + 1;
    case "Binary":
    case "Logical":
    case "Assign":
      return node.operator.length + 2.5;
    case "Update":
    case "Unary":
    case "Suspend":
      return node.operator.length;
    case "Member":
    case "ReceiverCheck":
      return node.key.kind === "Literal" && typeof node.key.value === "string" ? 0 : 2;
    case "Call":
    case "New":
      return Math.max(2, 2 * node.args.length) + (node.kind === "New" ? 4 : 0);
    case "Array":
    case "ArrayPattern":
      return Math.max(2, 2 * node.elements.length);
    case "Template":
      return node.strings.reduce((size, { raw }) => size + raw.length + 3, -1);
    case "RegExp":
      return node.text.length;
    case "Function":
      return 8 + 2 * node.parameters.length + closingLine;
    case "Declare":
      return node.keyword.length + (node.value ? 5 : 2);
    case "If":
      return 7 + closingLine + (node.otherwise.length > 0 ? 5 + 2 * closingLine : 0);
    case "Loop":
    case "ForEach":
    case "Switch":
    case "Try":
    case "Catch":
    case "Block":
    case "Namespace":
      return 11 + closingLine;
    case "Verbatim":
      return node.form === "opaque" ? node.origin.getWidth() : 12 + closingLine;
    case "Opaque":
      return ts.isImportDeclaration(node.origin) || ts.isExportDeclaration(node.origin) ? 30 : 12;
    case "Inlined":
    case "Result":
    case "Pure":
    case "Chain":
    case "Slot":
      return 0;
    case "Expression":
      return 1;
    case "Object":
    case "ObjectPattern":
    case "Property":
    case "PatternProperty":
    case "Spread":
      return 3;
    default:
      return 7;
  }
}
