// A function that the file calls from a loop, directly or not, runs as often as the loop does.
import type { World } from "../inline/world";
import type * as IR from "../ir/nodes";
import { forEachChild, staticKey } from "../ir/traverse";
import type { Module } from "../ir/variables";
import { cached } from "../memo";
import { ts } from "../typescript";

export function findHotFunctions(module: Module, world: World): Set<IR.Node> {
  const byName = new Map<string, IR.FunctionNode[]>();
  for (const [node, body] of module.functions) {
    const name = ts.isClassElement(node) && node.name && !ts.isComputedPropertyName(node.name) && node.name.text;
    if (name) cached(byName, name, () => []).push(body);
  }
  const bodiesOf = ({ callee }: IR.Call): IR.FunctionNode[] => {
    const body = callee.kind === "Identifier" ? world.calleeOf(callee, false)?.body : undefined;
    if (callee.kind !== "Member") return body ? [body] : [];
    // Heat only sways the cost model, so the name will do.
    return byName.get(callee.key.kind === "PrivateName" ? callee.key.name : (staticKey(callee.key) ?? "")) ?? [];
  };

  const hot = new Set<IR.Node>();
  const visit = (node: IR.Node, isHot: boolean): void => {
    if (isHot && node.kind === "Call")
      for (const body of bodiesOf(node)) if (body.origin?.getSourceFile() === module.file) hot.add(body);
    if (node.kind === "Throw" || node.kind === "Catch") isHot = false;
    const isLoop = node.kind === "Loop" || node.kind === "ForEach";
    forEachChild(node, (child, key) =>
      visit(
        child,
        (child.kind !== "Function" || node.kind === "Call") &&
          (isHot || (isLoop && key !== "init" && key !== "source")),
      ),
    );
  };
  visit(module.root, false);
  for (const body of hot) visit(body, true);
  return hot;
}
