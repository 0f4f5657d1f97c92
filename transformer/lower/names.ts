// Chooses each variable's spelling, so that no name captures another. The file's own names change only when they must.
import type * as IR from "../ir/nodes";
import type { Module, Variable } from "../ir/variables";
import { digest } from "../digest";
import { cached } from "../memo";
import { ts } from "../typescript";
import { prepareForES5 } from "./es5/prepare";
import { spellOutHiddenGlobals } from "./implied-globals";
import { routeAroundPinnedNames } from "./pinned-names";
import { analyseScopes, type OutputScope } from "./scopes";
import { componentName, isContextual, numbered, usableName } from "./spelling";

export interface Names {
  of(variable: Variable): string;
  /** Whether any variable is called so, which matters for `undefined`, `NaN` and `Infinity`. */
  isTaken(name: string): boolean;
  isImported(name: string): boolean;
}

/** `added` are variables of the top level that no statement of `root` declares. */
export function chooseNames(root: IR.Block, module: Module, added: Variable[]): Names {
  const isES5 = module.target < ts.ScriptTarget.ES2015;
  if (isES5) prepareForES5(root);
  spellOutHiddenGlobals(root, module);
  const topLevel = [...module.topLevel.values(), ...added];
  let scopes = analyseScopes(root, topLevel, module);
  if (routeAroundPinnedNames(root, scopes)) scopes = analyseScopes(root, topLevel, module);

  // What each variable's uses pass on their way out to it.
  const passed = new Map<Variable, OutputScope[]>();
  for (const scope of scopes.all) for (const variable of scope.passing) cached(passed, variable, () => []).push(scope);
  const ownNames = new Map<OutputScope, Map<string, Variable>>();
  const ownIn = (scope: OutputScope): Map<string, Variable> =>
    cached(
      ownNames,
      scope,
      () => new Map(scope.variables.filter(keepsItsName).map((variable) => [variable.name, variable])),
    );
  // TypeScript writes a namespace's name before each of its exports.
  const containers = new Set(
    [...module.variables.values()]
      .filter(({ kind }) => kind === "namespace" || kind === "enum")
      .map(({ name }) => name),
  );

  const tags = new Set(
    scopes.uses
      .filter(({ parent }) => parent.kind === "Slot" && parent.role === "tag")
      .map(({ node }) => node.variable),
  );

  const names = new Map<Variable, string>();
  const of = (variable: Variable): string => names.get(variable) ?? variable.name;
  const takenIn = new Map<OutputScope, Set<string>>();
  for (const scope of scopes.all) {
    if (scope.variables.length === 0) continue;
    const taken = new Set([...scope.passing].map(of));
    takenIn.set(scope, taken);
    const renamed = scope.variables.filter((variable) => {
      // webpack takes a variable named `undefined` for the value, and folds the checks of default arguments.
      if (variable.name === "undefined" && !variable.isPinned) return true;
      // A copy that reads it may have landed in a function with an `arguments` or an `await` of its own.
      if (isContextual(variable.name) && !variable.isPinned) return true;
      // Out of its block, as a `var` of a script's top level, it would be every other script's too.
      if (module.isScript && !scope.parent && !variable.isPinned) return true;
      const isHidden = passed.get(variable)?.some((inner) => ownIn(inner).get(variable.name)?.isPinned);
      const canStay =
        variable.isPinned ||
        (!variable.isIntroduced && !taken.has(variable.name) && !isHidden && !isPinnedIn(ownIn(scope), variable));
      if (canStay) taken.add(variable.name);
      return !canStay;
    });

    const counters = new Map<string, number>();
    for (const variable of renamed) {
      const isFree = (name: string): boolean =>
        !containers.has(name) &&
        !(isES5 && module.pinnedLocals.get(name)?.some(({ kind }) => kind !== "function")) &&
        !isTakenInFunction(name, scope, takenIn) &&
        !passed.get(variable)?.some((inner) => ownIn(inner).has(name));
      // A script's top level is shared with every other script.
      const base =
        (tags.has(variable) ? componentName(variable.name) : usableName(variable.name)) +
        (module.isScript && !scope.parent ? `$${digest(module.file.text, 6)}` : "");
      let count = counters.get(base) ?? 1;
      while (!isFree(numbered(base, count))) count++;
      counters.set(base, count);
      taken.add(numbered(base, count));
      names.set(variable, numbered(base, count));
    }
  }
  const all = new Set([...scopes.homes.keys()].map(of));
  const imported = new Set([...topLevel.filter(({ kind }) => kind === "import"), ...added].map(of));
  return { of, isTaken: (name) => all.has(name), isImported: (name) => imported.has(name) };
}

function keepsItsName(variable: Variable): boolean {
  return variable.isPinned || !variable.isIntroduced;
}

function isPinnedIn(own: Map<string, Variable>, variable: Variable): boolean {
  return own.get(variable.name) !== variable && !!own.get(variable.name)?.isPinned;
}

/** Hiding an unused outer name would be legal, but hard to read. */
function isTakenInFunction(name: string, start: OutputScope, takenIn: Map<OutputScope, Set<string>>): boolean {
  for (let scope: OutputScope | undefined = start; scope; scope = scope.isFunction ? undefined : scope.parent) {
    if (takenIn.get(scope)?.has(name)) return true;
  }
  return false;
}
