// Guesses how often a function runs, from the calls of it in its own file.
import type { World } from "../inline/world";
import type * as IR from "../ir/nodes";
import { forEachChild, staticKey, walk } from "../ir/traverse";
import type { Module, Variable } from "../ir/variables";
import { cached } from "../memo";
import { hasModifier, ts } from "../typescript";

/** A function that the file calls from a loop, directly or not, runs as often as the loop does. */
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

/** Static initialisers, and the functions whose only mention is a call, outside loops, in code that runs once itself. */
export function findRunOnceFunctions(module: Module): Set<IR.Node> {
  const mentions = new Map<Variable, number>();
  walk(module.root, (node, parent) => {
    const isName =
      (parent?.kind === "FunctionDeclaration" && parent.id === node) ||
      (parent?.kind === "Declare" && parent.target === node);
    if (node.kind === "Identifier" && !isName) mentions.set(node.variable, (mentions.get(node.variable) ?? 0) + 1);
    if (node.kind === "Opaque") for (const { variable } of node.mentions) mentions.set(variable, Infinity);
  });
  const bodyOf = (called: IR.Expression): IR.Node | undefined => {
    if (called.kind !== "Identifier") return called;
    const { exportName, initializer } = called.variable;
    return exportName === undefined && mentions.get(called.variable) === 1 ? initializer : undefined;
  };

  // These markers say that its author cares what becomes of its code.
  const isWatched = ({ origin, policy }: IR.FunctionNode): boolean =>
    policy?.inline === "never" || (!!origin && module.markers.allocationFree.has(origin));

  const once = new Set<IR.Node>([module.root]);
  for (const code of once) {
    walk(code, (node) => {
      const body = node.kind === "Call" ? bodyOf(node.callee) : isStaticInitialiser(node) ? node : undefined;
      if (body?.kind === "Function" && !isWatched(body)) once.add(body);
      return node === code || !["Function", "Loop", "ForEach"].includes(node.kind);
    });
  }
  return once;
}

function isStaticInitialiser({ kind, origin }: IR.Node): boolean {
  if (kind !== "Function" || !origin) return false;
  const isStaticField = ts.isPropertyDeclaration(origin) && hasModifier(origin, ts.SyntaxKind.StaticKeyword);
  return isStaticField || ts.isClassStaticBlockDeclaration(origin);
}
