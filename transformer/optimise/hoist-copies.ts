// Tidies up after specialising. A copy that turns out to need nothing of its caller moves to the top level, so that
// no closure is made for it. Copies and callbacks that nothing mentions any more go.
import { declaredName } from "../analysis/definitions";
import { summaryOf } from "../inline/summary";
import { declareFunction } from "../ir/build";
import type * as IR from "../ir/nodes";
import { append, find, mapOwnLists, walk } from "../ir/traverse";
import type { Module, Variable } from "../ir/variables";
import { dropHelpers } from "../simplify/drop-helpers";

/** `helpers` are the other functions that go if nothing needs them. */
export function hoistCopies(root: IR.Block, module: Module, helpers: Set<Variable>): void {
  const ours = new Set(helpers);
  const atTop = new Set<Variable>();
  const movable = new Map<Variable, IR.FunctionNode>();
  walk(root, (node) => {
    if (node.kind === "FunctionDeclaration" && node.value.isSpecialised) atTop.add(node.id.variable);
    if (node.kind !== "Declare" || node.value?.kind !== "Function") return;
    const variable = declaredName(node)?.variable;
    if (!variable?.isIntroduced || variable.isPinned) return;
    ours.add(variable);
    const { isSpecialised, isStrict } = node.value;
    if (isSpecialised && isStrict === module.isStrict && !find(node.value, ({ kind }) => kind === "PrivateName", true))
      movable.set(variable, node.value);
  });
  dropHelpers(root, new Set([...ours, ...atTop]));

  const isVisibleAtTop = (variable: Variable): boolean =>
    variable.module
      ? !variable.container
      : variable.kind === "import" ||
        (variable.kind === "global" && variable.name !== "this") ||
        atTop.has(variable) ||
        movable.has(variable);
  const needs = new Map([...movable].map(([variable, copy]) => [variable, summaryOf(copy, false).free]));
  for (let size = Infinity; size > movable.size;) {
    size = movable.size;
    for (const [variable, free] of needs)
      if (!free.every(({ node }) => isVisibleAtTop(node.variable))) movable.delete(variable);
  }

  const hoisted: IR.Statement[] = [];
  const staysHere = (statement: IR.Statement): boolean => {
    const variable = declaredName(statement)?.variable;
    const copy = variable && movable.get(variable);
    if (!copy) return true;
    Object.assign(variable, { kind: "function", isFixed: false });
    hoisted.push(declareFunction(variable, Object.assign(copy, { form: "function" })));
    return false;
  };
  const takeOut = (tree: IR.Node): void => walk(tree, (node) => mapOwnLists(node, (list) => list.filter(staysHere)));
  takeOut(root);
  for (const declaration of hoisted) takeOut(declaration);
  append(root.body, hoisted);
}
