// Which of a module's constant objects no other code can see, although other files may copy the bodies that use them.
import { findModuleObjects, type HiddenObject } from "../analysis/module-objects";
import type { Surroundings } from "../analysis/surroundings";
import type * as IR from "../ir/nodes";
import { find, walk } from "../ir/traverse";
import type { Module, Variable } from "../ir/variables";
import { findUnusedHelpers } from "../simplify/drop-helpers";

/** Who can mention the variables of a module's top level. */
export interface Privacy {
  /** Only this file's own syntax. */
  isOurs(variable: Variable): boolean;
  /** Also the copies of its bodies that the same build makes. A copy does what its body does, and no more. */
  isLent(variable: Variable): boolean;
  isInCycle: boolean;
}

/** `helpers` are the private functions of which some call was expanded. */
export function findHiddenObjects(
  root: IR.Node,
  module: Module,
  { isOurs, isLent }: Privacy,
  helpers: Variable[],
  surroundings: Surroundings,
): Map<Variable, HiddenObject> {
  const isPrivate = (variable: Variable): boolean => isOurs(variable) || isLent(variable);
  const constants = [...module.topLevel.values()].filter((variable) => isPrivate(variable) && !variable.isMutable);
  const unused = findUnusedHelpers(root, new Set(helpers.filter(isPrivate)));
  return findModuleObjects(root, new Set(constants), unused, surroundings);
}

/**
 * Whether a function may stop writing to a scratch object that copies elsewhere still use. Another file's copy of
 * `fill(); return temp.x` may keep the call, and then needs fill to write to the real object.
 */
export function isOnlyEnteredFromOutside(user: IR.FunctionNode, module: Module, { isInCycle }: Privacy): boolean {
  const variable = [...module.topLevel.values()].find(({ initializer }) => initializer?.origin === user.origin);
  if (!variable || isInCycle) return false;
  const isMention = (node: IR.Node): boolean => node.kind === "Identifier" && node.variable === variable;
  let isMentioned = false;
  walk(module.root, (node, parent) => {
    if (node.kind === "Function") isMentioned ||= !!find(node, isMention, true);
    // Its declaration, an export list, and a call from the top level, which is never copied.
    const isHarmless =
      parent?.kind === "FunctionDeclaration" ||
      parent?.kind === "Opaque" ||
      (parent?.kind === "Declare" && parent.target === node) ||
      (parent?.kind === "Call" && parent.callee === node);
    isMentioned ||= isMention(node) && !isHarmless;
    return node.kind !== "Function";
  });
  return !isMentioned;
}
