// Rollup takes a conversion to run no code, and an expansion can put one where Rollup acts on that.
import type * as IR from "../ir/nodes";
import { find, staticKey } from "../ir/traverse";

export function misleadsTreeShaking(root: IR.Node): boolean {
  const has = (test: (node: IR.Node) => boolean): boolean => !!find(root, test, true);
  // It would drop `size * 2;`, and with it a call of size's `valueOf`.
  if (has((node) => node.kind === "Expression" && isCopiedOperation(node.value))) return true;
  // Of `const price = { valueOf: () => 5 }; return price + 1` it leaves `{}`, unless a call stands between the two.
  return has(convertsItself) && has((node) => isCopiedOperation(node) || (!node.twin && convertsItself(node)));
}

function isCopiedOperation({ kind, twin }: IR.Node): boolean {
  return !twin && (kind === "Binary" || kind === "Unary" || kind === "Template");
}

function convertsItself(node: IR.Node): boolean {
  const isConversion = (part: IR.Property | IR.Spread): boolean =>
    part.kind === "Property" &&
    /^(valueOf|toString|toPrimitive)$/.test(staticKey(part.key.kind === "Member" ? part.key.key : part.key) ?? "");
  return node.kind === "Object" && node.properties.some(isConversion);
}
