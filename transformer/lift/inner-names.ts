// Inside a class its own name is a constant, apart from the variable that the declaration makes:
// after `class Shape { owner() { return Shape; } } Shape = 0;` the method still returns the class.
// One variable serves for both until something assigns to it.
import type * as IR from "../ir/nodes";
import { walk } from "../ir/traverse";
import { createVariable } from "../ir/variables";
import { ts } from "../typescript";

/** Runs once the whole file is lifted, when every assignment has been seen. */
export function separateInnerName({ id: { variable }, value }: IR.ClassDeclaration): void {
  if (!variable.assignment) return;
  const self = (value.self = createVariable(variable.name, "class", {
    declaration: value.origin,
    isPinned: true,
    isFixed: true,
    isCaptured: true,
  }));
  walk(value, (node) => {
    if (node.kind === "Identifier" && node.variable === variable) node.variable = self;
    // The class's own decorators stand outside it.
    return !(node.kind === "Slot" && ts.isDecorator(node.origin.parent) && node.origin.parent.parent === value.origin);
  });
}
