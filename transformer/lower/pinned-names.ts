// Inside `function task() {}` a copied use of another `task` is captured, and neither can be renamed if the other is
// exported, global or a function too. Such a use goes through a function that is declared beside its variable.
import { call, declareFunction, hoistedVariable, literal, reference, returning } from "../ir/build";
import { cellFunction, throughCell } from "../ir/cells";
import type * as IR from "../ir/nodes";
import { isJsx, mapChildren, walk } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { cached } from "../memo";
import type { OutputScope, Scopes, Use } from "./scopes";

/** Returns whether it changed the tree. */
export function routeAroundPinnedNames(root: IR.Node, scopes: Scopes): boolean {
  const blocked = findBlocked(scopes);
  if (blocked.size === 0) return false;

  const declareBeside = ({ node: { variable }, scope: start }: Use, declaration: IR.FunctionDeclaration): Variable => {
    const home = scopes.homes.get(variable) ?? scopes.all[0];
    const isClear = (inner: OutputScope): boolean =>
      inner.parent === home && !!inner.statements && !blocked.get(variable)?.has(inner) && encloses(inner, start);
    const statements = home.statements ?? scopes.all.find(isClear)?.statements;
    if (!statements) throw hiding(variable);
    statements.push(declaration);
    return declaration.id.variable;
  };

  const [cells, probes] = [new Map<Variable, Variable>(), new Map<Variable, Variable>()];
  const replacements = new Map<IR.Node, IR.Node>();
  for (const use of scopes.uses) {
    const { node, parent } = use;
    const { variable } = node;
    let scope: OutputScope | undefined = use.scope;
    while (scope && !blocked.get(variable)?.has(scope)) scope = scope.parent;
    // A namespace's own name is in scope inside it whatever it declares, and `var e;` may stand inside `catch (e)`.
    if (!scope || parent.kind === "Namespace" || (parent.kind === "Declare" && parent.target === node)) continue;
    if (use.constant) {
      // A literal of our own is written as `1 / 0` where the name is taken.
      replacements.set(use.constant, literal(use.constant.value));
      continue;
    }
    if (use.isImplied || isJsx(parent)) throw hiding(variable);
    if (parent.kind === "Unary" && parent.isProbe) {
      // Reading a global that does not exist throws, and `typeof` of it must not.
      const probe = cached(probes, variable, () => declareBeside(use, probeFunction(variable)));
      replacements.set(parent, { ...call(reference(probe), []), origin: parent.origin });
    } else {
      const cell = cached(cells, variable, () =>
        declareBeside(use, cellFunction(hoistedVariable(`${variable.name}Cell`), variable)),
      );
      replacements.set(node, { ...throughCell(reference(cell)), origin: node.origin });
    }
  }
  walk(root, (node) => mapChildren(node, (child) => replacements.get(child) ?? child));
  return replacements.size > 0;
}

/** For each variable that keeps its name, the scopes on the way to it that keep the same name for another. */
function findBlocked({ all }: Scopes): Map<Variable, Set<OutputScope>> {
  const blocked = new Map<Variable, Set<OutputScope>>();
  for (const scope of all) {
    const pinned = new Set(scope.variables.filter(({ isPinned }) => isPinned).map(({ name }) => name));
    if (pinned.size === 0 || !scope.parent) continue;
    for (const variable of scope.passing)
      if (variable.isPinned && pinned.has(variable.name)) cached(blocked, variable, () => new Set()).add(scope);
  }
  return blocked;
}

function hiding({ name }: Variable): Error {
  return new Error(`Two declarations of '${name}' hide each other. Rename one.`);
}

function probeFunction(variable: Variable): IR.FunctionDeclaration {
  const probe: IR.Unary = { kind: "Unary", operator: "typeof", operand: reference(variable), isProbe: true };
  return declareFunction(hoistedVariable(`${variable.name}Type`), returning("function", [], probe));
}

function encloses(outer: OutputScope, inner: OutputScope | undefined): boolean {
  while (inner && inner !== outer) inner = inner.parent;
  return inner === outer;
}
