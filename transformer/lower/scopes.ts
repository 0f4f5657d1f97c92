// The scopes of the finished tree, and which variables each one's code reaches past it for.
import { reference } from "../ir/build";
import type * as IR from "../ir/nodes";
import { childKeys, childrenByKey, declaredBy, isStatementList } from "../ir/traverse";
import { globalVariable, type Module, type Variable } from "../ir/variables";
import { ts } from "../typescript";
import { globalsInHelpersFor, globalsInPlaceOf, isPinnedAnywhere } from "./implied-globals";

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
  /** Not in the tree: TypeScript writes it later. */
  isImplied?: boolean;
  /** The `NaN`, `Infinity` or `undefined` that is written as this name. */
  constant?: IR.Literal;
}

export interface Scopes {
  /** Outermost first. */
  all: OutputScope[];
  homes: Map<Variable, OutputScope>;
  uses: Use[];
}

export function analyseScopes(root: IR.Block, topLevel: Variable[], module: Module): Scopes {
  // For ES5 every variable becomes a `var`. TypeScript renames those that then collide only in code that it has checked.
  const isHoisted = ({ kind, isPinned }: Variable): boolean =>
    kind === "var" || (module.target < ts.ScriptTarget.ES2015 && !isPinned);
  const scopes: Scopes = { all: [], homes: new Map(), uses: [] };
  const open = (parent: OutputScope | undefined, isFunction: boolean, statements?: IR.Statement[]): OutputScope => {
    const scope = { parent, isFunction, statements, variables: [], passing: new Set<Variable>() };
    scopes.all.push(scope);
    return scope;
  };
  const declare = (variable: Variable, scope: OutputScope): void => {
    if (variable.kind === "this" || scopes.homes.has(variable)) return;
    while (isHoisted(variable) && !scope.isFunction) scope = scope.parent as OutputScope;
    scopes.homes.set(variable, scope);
    scope.variables.push(variable);
  };

  const imply = (name: string, parent: IR.Node, scope: OutputScope, constant?: IR.Literal): void =>
    void scopes.uses.push({ node: reference(globalVariable(name)), parent, scope, isImplied: true, constant });

  const functionScopes = new Map<IR.Node, OutputScope>();
  const visit = (node: IR.Node, parent: IR.Node, outer: OutputScope): void => {
    if (node.kind === "Identifier") return void scopes.uses.push({ node, parent, scope: outer });
    if (node.kind === "Literal") {
      // The author's `NaN` stays a name, and a loop's test may have moved in beside a `const NaN`.
      if (node.twin && node.origin && ts.isIdentifier(node.origin) && isSpelledAsGlobal(node))
        imply(node.origin.text, parent, outer, node);
      return;
    }
    if (!node.twin) {
      for (const name of globalsInPlaceOf(node, module)) imply(name, node, outer);
      for (const name of globalsInHelpersFor(node, module)) imply(name, node, moduleScope);
    } else if (module.target < ts.ScriptTarget.ES2015) {
      // `{ let Math; } a ** b`: hoisted under its own name, that variable would hide the global from the author's code.
      for (const name of globalsInPlaceOf(node, module)) if (!isPinnedAnywhere(name, module)) imply(name, node, outer);
    }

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

/** Not the `x` of `point.x`, which is a literal too. */
function isSpelledAsGlobal({ value }: IR.Literal): boolean {
  return value === undefined || typeof value === "number";
}
