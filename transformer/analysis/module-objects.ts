// Finds the module's constant objects that nothing sees whole, such as `const ORIGIN = { x: 0, y: 0 }`.
import { fieldKey } from "../ir/classes";
import type * as IR from "../ir/nodes";
import { isTargetOf } from "../ir/timing";
import { treeOf, walk, type Tree } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { cached } from "../memo";
import { declaredName } from "./definitions";
import { staysHidden, useOf, type Use } from "./escape";
import { fieldsOf, outcomesOf, shapeOf, type Shape } from "./records";
import type { ModuleObject, Surroundings } from "./surroundings";

export interface HiddenObject extends ModuleObject {
  /** Every use of the constant, and of the variables that it is copied to. */
  uses: Use[];
}

interface Mention {
  node: IR.Identifier;
  /** The innermost function around it, or the module. */
  home: Tree;
}

/**
 * `root` is the module after expansion, where passing an object to a helper has become copying it to a variable.
 * `skipped` are the declarations of functions that nothing calls any more.
 */
export function findModuleObjects(
  root: IR.Node,
  constants: Set<Variable>,
  skipped: Set<IR.Node>,
  surroundings: Surroundings,
): Map<Variable, HiddenObject> {
  const shapes = new Map<Variable, Shape>();
  walk(root, (node) => {
    const variable = node.kind === "Declare" && node.keyword === "const" && declaredName(node)?.variable;
    const [made, ...others] = variable && constants.has(variable) && node.value ? outcomesOf(node.value) : [];
    const shape =
      made && (made.kind === "New" ? made.known && surroundings.shapeOfInstance(made.known) : shapeOf(made));
    if (variable && shape && others.length === 0) shapes.set(variable, shape);
    return node === root;
  });
  const hidden = new Map<Variable, HiddenObject>();
  if (shapes.size === 0) return hidden;

  const mentions = new Map<Variable, Mention[]>();
  const scan = (home: Tree): void =>
    walk(home.root, (node, parent) => {
      if (node.kind === "Function" && node !== home.root) return (scan(treeOf(node, false)), false);
      if (node.kind !== "Identifier" || !parent) return !skipped.has(node);
      // `(at ??= other).x = 1` reads at, too.
      const isRead = !isTargetOf(parent, node) || (parent.kind === "Assign" && parent.operator !== "=");
      if (isRead && parent.kind !== "Function") cached(mentions, node.variable, () => []).push({ node, home });
    });
  scan(treeOf(root, false));

  for (const [constant, shape] of shapes) {
    const holders = new Set([constant]);
    const uses: Use[] = [];
    const isHarmless = ({ node, home }: Mention): boolean => {
      const use = useOf(node, home.parentOf);
      uses.push(use);
      if (use.kind === "copy") holders.add(use.target);
      return staysHidden(use, shape) && (use.kind !== "write" || shape.keys.includes(use.key));
    };
    let isHidden = true;
    for (const holder of holders) {
      const isPrivate = !holder.isPinned && (holder === constant || !holder.module);
      isHidden &&= isPrivate && (mentions.get(holder) ?? []).every(isHarmless);
    }
    if (isHidden) hidden.set(constant, { shape, uses, isWritten: uses.some(({ kind }) => kind === "write") });
  }
  return hidden;
}

/** What `ORIGIN.x` was initialised with, if it still holds that. */
export function constantField(node: IR.Node, surroundings: Surroundings): IR.Expression | undefined {
  if (node.kind !== "Member" || node.object.kind !== "Identifier" || node.object.isEarly) return undefined;
  const { variable } = node.object;
  const key = fieldKey(node.key);
  const isConstant = surroundings.moduleObject(variable)?.isWritten === false;
  return isConstant && variable.initializer && key !== undefined ? fieldsOf(variable.initializer)?.get(key) : undefined;
}
