// Chooses each variable's spelling, so that no name captures another. The file's own names change only when they must.
import { isBuiltin } from "../analysis/builtins";
import type * as IR from "../ir/nodes";
import { globalVariable, type Module, type Variable } from "../ir/variables";
import { digest } from "../digest";
import { cached } from "../memo";
import { isIdentifierName } from "../typescript";
import { routeAroundPinnedNames } from "./pinned-names";
import { analyseScopes, type OutputScope } from "./scopes";

export interface Names {
  of(variable: Variable): string;
  /** Whether any variable is called so, which matters for `undefined`, `NaN` and `Infinity`. */
  isTaken(name: string): boolean;
}

const RESERVED = new Set(
  `arguments async await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function if implements import in instanceof interface let new null package private protected public return
  static super switch this throw true try typeof var void while with yield undefined NaN Infinity
  exports require module React`.split(/\s+/),
);

/** A spelling that is legal, and unlike those that TypeScript makes up later without seeing ours: `_a`, `lib_1`. */
export function usableName(wanted: string): string {
  const plain = wanted
    .replace(/[^\p{ID_Continue}$]/gu, "")
    .replace(/^_+/, "")
    .replace(/_(\d+)$/, "$1");
  if (!isIdentifierName(plain)) return `value${plain}`;
  return RESERVED.has(plain) || isBuiltin({ ...globalVariable("Math"), name: plain }) ? `${plain}Value` : plain;
}

/** `added` are variables of the top level that no statement of `root` declares. */
export function chooseNames(root: IR.Block, module: Module, added: Variable[]): Names {
  const topLevel = [...module.topLevel.values(), ...added];
  let scopes = analyseScopes(root, topLevel);
  if (routeAroundPinnedNames(root, scopes)) scopes = analyseScopes(root, topLevel);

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
      // A callback that reads it may have landed in a function with an `arguments` of its own.
      if (variable.name === "arguments" && !variable.isPinned) return true;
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
        !isTakenInFunction(name, scope, takenIn) &&
        !passed.get(variable)?.some((inner) => ownIn(inner).has(name));
      // A script's top level is shared with every other script.
      const base =
        usableName(variable.name) + (module.isScript && !scope.parent ? `$${digest(module.file.text, 6)}` : "");
      let count = counters.get(base) ?? 1;
      while (!isFree(numbered(base, count))) count++;
      counters.set(base, count);
      taken.add(numbered(base, count));
      names.set(variable, numbered(base, count));
    }
  }
  const all = new Set([...scopes.homes.keys()].map(of));
  return { of, isTaken: (name) => all.has(name) };
}

function keepsItsName(variable: Variable): boolean {
  return variable.isPinned || !variable.isIntroduced;
}

function isPinnedIn(own: Map<string, Variable>, variable: Variable): boolean {
  return own.get(variable.name) !== variable && !!own.get(variable.name)?.isPinned;
}

export function numbered(base: string, count: number): string {
  return count === 1 ? base : /\d$/.test(base) ? `${base}$${count}` : `${base}${count}`;
}

/** Hiding an unused outer name would be legal, but hard to read. */
function isTakenInFunction(name: string, start: OutputScope, takenIn: Map<OutputScope, Set<string>>): boolean {
  for (let scope: OutputScope | undefined = start; scope; scope = scope.isFunction ? undefined : scope.parent) {
    if (takenIn.get(scope)?.has(name)) return true;
  }
  return false;
}
