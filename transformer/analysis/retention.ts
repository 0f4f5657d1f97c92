// Engines give all the closures of a scope one record of captured variables, which lives as long as any of them.
//
//   const table = load(); rows.map((row) => table[row]); return /* inlined */ () => 0;     keeps table alive
import type * as IR from "../ir/nodes";
import { declaredBy, find, forEachChild, freeVariablesOf, variablesDeclaredIn } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { cached } from "../memo";

/** The copied closures that would keep alive a variable which they did not before, each with such a variable. */
export function findRetainingClosures(root: IR.Node): Map<IR.FunctionNode, Variable> {
  const retaining = new Map<IR.FunctionNode, Variable>();
  const homes = new Map<Variable, IR.Node>();
  const captors = new Map<Variable, Set<IR.Node>>();
  const copied: { closure: IR.FunctionNode; around: IR.Node[] }[] = [];
  const uses: [Variable, IR.Node[]][] = [];

  const visit = (node: IR.Node, around: IR.Node[]): void => {
    if (node.kind === "Function" && node.wager) copied.push({ closure: node, around });
    const inner = node.kind === "Function" ? [...around, node] : around;
    if (node.kind === "Identifier") return void (node.variable.isCaptured && uses.push([node.variable, around]));
    for (const variable of declaredBy(node))
      if (mayBeLarge(variable, node)) homes.set(variable, inner[inner.length - 1]);
    forEachChild(node, (child) => visit(child, inner));
  };
  if (!find(root, (node) => node.kind === "Function" && !!node.wager, true)) return retaining;
  visit(root, [root]);

  for (const [variable, around] of uses) {
    const home = homes.get(variable);
    for (const captor of home ? around.slice(around.indexOf(home) + 1) : [])
      cached(captors, variable, () => new Set()).add(captor);
  }
  for (const { closure, around } of copied) {
    for (const [variable, users] of captors) {
      const isShared = [...users].some((user) => user === closure || user.wager === closure.wager);
      if (!isShared && around.includes(homes.get(variable) as IR.Node)) retaining.set(closure, variable);
    }
  }
  return retaining;
}

/** The copied closures for which a loop must make a record of variables on each turn. A call makes its own faster. */
export function findClosuresOfEachTurn(closures: IR.FunctionNode[], root: IR.Node): IR.FunctionNode[] {
  const found: IR.FunctionNode[] = [];
  const declared = new Map<IR.Node, Set<Variable>>();
  const visit = (node: IR.Node, loop: IR.Node | undefined): void => {
    if (node.kind === "Function" && loop && closures.includes(node)) {
      const own = cached(declared, loop, () => variablesDeclaredIn(loop));
      if ([...freeVariablesOf(node)].some((variable) => own.has(variable))) found.push(node);
    }
    const isLoop = node.kind === "Loop" || node.kind === "ForEach";
    forEachChild(node, (child) =>
      visit(child, node.kind === "Function" ? undefined : (loop ?? (isLoop ? node : undefined))),
    );
  };
  if (closures.length > 0) visit(root, undefined);
  return found;
}

function mayBeLarge(variable: Variable, declaration: IR.Node): boolean {
  const value =
    declaration.kind === "Declare" || declaration.kind === "FunctionDeclaration" ? declaration.value : undefined;
  const isSmall =
    value?.kind === "Function" || (value?.kind === "Literal" && ["number", "boolean"].includes(typeof value.value));
  return !variable.module && !isSmall;
}
