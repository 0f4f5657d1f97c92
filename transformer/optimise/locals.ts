// What the variables of the code in hand hold: a constant's one value, and all that any variable is given.
import { declaredName } from "../analysis/definitions";
import type { Facts } from "../analysis/facts";
import { walkedArraysOf } from "../analysis/local-arrays";
import type { Collection } from "../analysis/private-collections";
import { makesRecord, usualOutcomesOf } from "../analysis/records";
import { calleeOfVariable, type Callee } from "../inline/callee";
import type { World } from "../inline/world";
import type * as IR from "../ir/nodes";
import { declaredBy, rootObjectOf, walk } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { cached } from "../memo";

export const LONGEST_CHAIN = 200;

export class Locals {
  /** The constants of simplified code that hold a plain array which never changes, with what it was made of. */
  readonly fixedArrays = new Map<Variable, IR.Expression[]>();
  /** The constants of code that is yet to be simplified which hold a collection that stays private. */
  readonly collections = new Map<Variable, Collection>();
  /** The variables of simplified code, for which `initializer` is out of date, with the value of each constant. */
  private readonly values = new Map<Variable, IR.Expression | undefined>();
  private readonly given = new Map<Variable, IR.Expression[]>();

  constructor(private readonly world: World) {}

  /** Notes a declaration or an assignment. */
  note(node: IR.Node): void {
    if ((node.kind === "Declare" || node.kind === "Assign") && node.target.kind === "Identifier" && node.value)
      cached(this.given, node.target.variable, () => []).push(node.value);
  }

  /** Reads the variables of a function again, after the passes have changed it. */
  refresh(facts: Facts): void {
    const { root, survey } = facts;
    for (const [variable, { values }] of walkedArraysOf(facts)) this.fixedArrays.set(variable, [...values]);
    walk(root, (node, parent) => {
      for (const variable of declaredBy(node)) {
        if (variable.module) continue;
        const isNamed = node.kind === "FunctionDeclaration" || (node.kind === "Declare" && !!declaredName(node));
        // A closure in a loop's header sees the variables of no turn.
        const isInHeader = parent?.kind === "Loop" && parent.init.includes(node as IR.Statement);
        const isConstant = isNamed && !isInHeader && !variable.isFixed && !survey.usages.get(variable)?.writes.length;
        this.values.set(variable, isConstant ? node.value : undefined);
        this.given.delete(variable);
        this.collections.delete(variable);
      }
      this.note(node);
    });
  }

  /** For a variable whose function is to be optimised afresh. */
  forget(variable: Variable): void {
    this.values.delete(variable);
    this.given.delete(variable);
  }

  valueOf(variable: Variable): IR.Expression | undefined {
    return this.values.has(variable)
      ? this.values.get(variable)
      : variable.isMutable
        ? undefined
        : variable.initializer;
  }

  /** What a local constant was given, through any others. Anything else is its own source. */
  sourceOf(node: IR.Expression): IR.Expression {
    for (let step = 0; step < LONGEST_CHAIN && node.kind === "Identifier"; step++) {
      const { variable, isEarly } = node;
      const value: IR.Expression | undefined =
        isLocal(variable) && !isEarly && variable.kind !== "var" ? this.valueOf(variable) : undefined;
      if (!value) break;
      node = value;
    }
    return node;
  }

  /** What it may evaluate to, looking through each variable that `mayFollow` allows to all that it is given. */
  originsOf(node: IR.Expression, mayFollow: (variable: Variable) => boolean): IR.Expression[] {
    const origins: IR.Expression[] = [];
    const seen = new Set<Variable>();
    const follow = (outcome: IR.Expression): void => {
      origins.push(outcome);
      const variable = outcome.kind === "Identifier" ? outcome.variable : undefined;
      if (!variable || seen.has(variable) || seen.size > LONGEST_CHAIN || !mayFollow(variable)) return;
      seen.add(variable);
      this.given.get(variable)?.flatMap(usualOutcomesOf).forEach(follow);
    };
    usualOutcomesOf(node).forEach(follow);
    return origins;
  }

  /** Whether it may be a record that this function makes, under whatever name. */
  mayBeRecord(node: IR.Expression): boolean {
    return this.originsOf(node, (variable) => isLocal(variable) && !variable.isCaptured).some(makesRecord);
  }

  calleeOf(called: IR.Expression, isMarked: boolean): Callee | undefined {
    let isIndirect = false;
    for (let node = called, step = 0; step < LONGEST_CHAIN; step++) {
      if (node.kind === "Function") return node.twin ? undefined : { ...closure(node, "closure"), isIndirect: true };
      const root = rootObjectOf(node);
      const variable = node.kind === "Identifier" && isLocal(node.variable) ? node.variable : undefined;
      if (!variable) {
        if (node.kind === "Member" && step > 0 && !this.world.isStable(node)) return undefined;
        const isStale =
          root.kind === "Identifier" &&
          this.values.has(root.variable) &&
          ["Object", "Call"].includes(root.variable.initializer?.kind ?? "");
        const callee = isStale ? undefined : this.world.calleeOf(node, isMarked);
        if (step > 0 && callee?.receiver) return undefined;
        return callee && { ...callee, isIndirect: isIndirect || callee.isIndirect };
      }
      const value = this.valueOf(variable);
      if (value?.kind !== "Identifier" && value?.kind !== "Member") {
        if (!this.values.has(variable)) {
          const callee = calleeOfVariable(variable, node);
          return callee && { ...callee, isIndirect };
        }
        if (value?.kind !== "Function" || (node as IR.Identifier).isEarly) return undefined;
        const isCallback = variable.isIntroduced || !value.twin;
        return { ...closure(value, variable.name), variable, isCallback, isIndirect: isIndirect || isCallback };
      }
      if ((node as IR.Identifier).isEarly) return undefined;
      isIndirect ||= variable.isIntroduced;
      node = value;
    }
    return undefined;
  }
}

function isLocal({ module, kind }: Variable): boolean {
  return !module && kind !== "import" && kind !== "global";
}

function closure(body: IR.FunctionNode, name: string): Callee {
  return { name, policy: body.policy ?? {}, body, declaration: body.origin, isCallback: true, mayStillChange: true };
}
