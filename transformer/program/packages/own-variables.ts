// Where a package is optimised in place, a copied body names its module's variables themselves, as one of the project does.
import type TS from "typescript";
import type { Variable } from "../../ir/variables";
import { DEFAULT } from "../../lift/declarations";
import { cached } from "../../memo";
import { runsCodeWhenDefined, ts, unwrap } from "../../typescript";
import type { WrapperRun } from "../model/interpreter";
import type { Loaded } from "../model/loader";
import { finalValueOf, isThing, type Cell, type Scope, type Thing, type Value } from "../model/values";

export class OwnVariables {
  readonly byCell = new Map<Cell, Variable>();
  /** The variable that each class or function was declared as. */
  private readonly holders = new Map<Value | undefined, Variable>();
  /** For the inner name in `var Vec = (function () { function Vec() {} return Vec; })()`, the outer one. */
  readonly outerNames = new Map<Variable, Variable>();

  /** Each variable gets its cell in `names`. */
  constructor(files: Loaded[], runs: WrapperRun[], names: Scope) {
    const sole = files.length > 0 ? soleRunsAmong(runs) : [];
    for (const { cells, module } of [...sole.map(({ scope }) => scope), ...files.map(({ scope }) => scope)]) {
      for (const [variable, cell] of cells) {
        if (variable.module !== module || variable.imported || variable.name === DEFAULT) continue;
        const value = finalValueOf(cell);
        names.cells.set(variable, cell);
        this.byCell.set(cell, variable);
        if (isThing(value) && isDeclaredAs(value, variable)) this.holders.set(value, variable);
      }
    }
    const byWrapper = new Map<TS.Node | undefined, Variable>();
    for (const variable of this.byCell.values()) {
      const written = writtenValueOf(variable);
      if (written && ts.isCallExpression(written)) byWrapper.set(unwrap(written.expression), variable);
    }
    for (const { callee, unseen } of sole) {
      const outer = byWrapper.get(callee.origin);
      const value = outer && finalValueOf(names.cellOf(outer));
      // A function that ran inside the wrapper would find the outer name still empty.
      for (const cell of isThing(value) ? unseen : [])
        if (finalValueOf(cell) === value) this.outerNames.set(this.byCell.get(cell) as Variable, outer as Variable);
    }
  }

  holderOf(value: Value | undefined): Variable | undefined {
    return this.holders.get(value);
  }

  /** The variable that copied code names for a cell. */
  variableFor(cell: Cell): Variable | undefined {
    return this.byCell.get(cell) ?? (this.holders.size > 0 ? this.holderOf(finalValueOf(cell)) : undefined);
  }
}

function writtenValueOf({ declaration }: Variable): TS.Node | undefined {
  const initializer = declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
  return initializer ? unwrap(initializer) : declaration;
}

/** While the static fields of `var Vec = class Inner {}` are set, only the inner name has a value. */
function isDeclaredAs({ origin }: Thing, variable: Variable): boolean {
  if (!origin || origin !== writtenValueOf(variable)) return false;
  return ts.isClassExpression(origin)
    ? !runsCodeWhenDefined(origin)
    : ts.isFunctionLike(origin) || ts.isClassLike(origin);
}

/** With `[make(1), make(2)]`, or a `make` that is kept for later, each run has variables of its own. */
function soleRunsAmong(runs: WrapperRun[]): WrapperRun[] {
  const syntaxOf = ({ callee }: WrapperRun): TS.Node => callee.code?.body?.origin as TS.Node;
  const bySyntax = new Map<TS.Node | undefined, WrapperRun[]>();
  for (const run of runs) cached(bySyntax, syntaxOf(run), () => []).push(run);
  const runsOnce = (syntax: TS.Node | undefined): boolean => {
    const [only, another] = bySyntax.get(syntax) ?? [];
    return (
      !syntax ||
      (!!only && !another && !only.callee.isSeen && runsOnce(ts.findAncestor(syntax.parent, ts.isFunctionLike)))
    );
  };
  return runs.filter((run) => runsOnce(syntaxOf(run)));
}
