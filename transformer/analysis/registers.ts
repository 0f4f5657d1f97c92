// How large a function's frame is in an interpreter.
import type * as IR from "../ir/nodes";
import { declaredBy, walk } from "../ir/traverse";

/** V8's interpreter needs wide, slower bytecodes past 128 registers. This leaves some for operands. */
export const MOST_REGISTERS = 112;

/** How many registers an interpreter gives the variables of a function's own blocks. It shares none between them. */
export function registersOf(root: IR.Node): number {
  let registers = 0;
  walk(root, (node) => {
    if (node.kind === "Function") return node === root;
    for (const { isCaptured, module } of declaredBy(node)) if (!isCaptured && !module) registers++;
  });
  return registers;
}
