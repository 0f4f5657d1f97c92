// The scopes of the finished tree, and which variables each one's code reaches past it for.
import type * as IR from "../ir/nodes";
import { childKeys, childrenByKey, declaredBy, isStatementList } from "../ir/traverse";
import { globalVariable, type Variable } from "../ir/variables";
import { ts } from "../typescript";

export interface OutputScope {
  parent?: OutputScope;
  /** It takes the `var`s, and is as far as a reader looks for a name. */
  isFunction: boolean;
  statements?: IR.Statement[];
  variables: Variable[];
  /** Declared further out, and used in here. */
  passing: Set<Variable>;
}

export interface Use {
  node: IR.Identifier;
  parent: IR.Node;
  scope: OutputScope;
}

export interface Scopes {
  /** Outermost first. */
  all: OutputScope[];
  homes: Map<Variable, OutputScope>;
  uses: Use[];
}

export function analyseScopes(root: IR.Block, topLevel: Variable[]): Scopes {
  const scopes: Scopes = { all: [], homes: new Map(), uses: [] };
  const open = (parent: OutputScope | undefined, isFunction: boolean, statements?: IR.Statement[]): OutputScope => {
    const scope = { parent, isFunction, statements, variables: [], passing: new Set<Variable>() };
    scopes.all.push(scope);
    return scope;
  };
  const declare = (variable: Variable, scope: OutputScope): void => {
    if (variable.kind === "this" || scopes.homes.has(variable)) return;
    while (variable.kind === "var" && !scope.isFunction) scope = scope.parent as OutputScope;
    scopes.homes.set(variable, scope);
    scope.variables.push(variable);
  };

  const functionScopes = new Map<IR.Node, OutputScope>();
  const visit = (node: IR.Node, parent: IR.Node, outer: OutputScope): void => {
    if (node.kind === "Identifier") return void scopes.uses.push({ node, parent, scope: outer });
    if (node.kind === "Literal") return;
    const implied = node.twin ? undefined : globalBehind(node);
    if (implied) visit({ kind: "Identifier", variable: globalVariable(implied) }, node, outer);

    let scope = outer;
    if ("self" in node && node.self) declare(node.self, (scope = open(scope, false)));
    if (node.kind === "Function" || node.kind === "Catch") scope = open(scope, node.kind === "Function", node.body);
    else if (node.kind === "Loop" || node.kind === "ForEach" || node.kind === "Switch") scope = open(scope, false);
    declaredBy(node).forEach((variable) => declare(variable, scope));

    if (node.kind === "Verbatim" && node.form === "class") return visitClass(node, scope);
    if (node.kind === "Function") functionScopes.set(node, scope);

    for (const key of childKeys(node)) {
      const child = childrenByKey(node)[key];
      if (child === undefined) continue;
      const sharesScope = node === root || node.kind === "Function" || node.kind === "Catch" || node.kind === "Case";
      let inner = node.kind === "Switch" && key === "value" ? outer : scope;
      if (isStatementList(node, key) && !sharesScope)
        inner = open(scope, node.kind === "Namespace", child as IR.Statement[]);
      if (!Array.isArray(child)) visit(child, node, inner);
      else for (const item of child) visit(item, node, inner);
    }
  };
  // For older targets `x = size;` moves into `constructor(size) {}`, whose names must then not capture it.
  const visitClass = (node: IR.Verbatim, scope: OutputScope): void => {
    const constructor = node.slots.find(({ origin }) => ts.isConstructorDeclaration(origin));
    if (constructor) visit(constructor, node, scope);
    const fieldScope = (constructor && functionScopes.get(constructor.value)) ?? scope;
    for (const slot of node.slots)
      if (slot !== constructor) visit(slot, node, ts.isPropertyDeclaration(slot.origin) ? fieldScope : scope);
    for (const mention of node.mentions) visit(mention, node, scope);
  };
  const moduleScope = open(undefined, true, root.body);
  for (const variable of topLevel) declare(variable, moduleScope);
  visit(root, root, moduleScope);

  for (const { node, scope: start } of scopes.uses) {
    const home = scopes.homes.get(node.variable);
    for (
      let scope: OutputScope | undefined = start;
      scope && scope !== home && !scope.passing.has(node.variable);
      scope = scope.parent
    ) {
      scope.passing.add(node.variable);
    }
  }
  return scopes;
}

/** For older targets TypeScript writes `**` with `Math.pow`, and an object spread with `Object.assign`. */
function globalBehind(node: IR.Node): string | undefined {
  if ((node.kind === "Binary" || node.kind === "Assign") && node.operator.startsWith("**")) return "Math";
  return node.kind === "Object" && node.properties.some(({ kind }) => kind === "Spread") ? "Object" : undefined;
}
