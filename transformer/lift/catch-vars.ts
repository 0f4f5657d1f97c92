// In `catch (e) { var e = 1; }` the `var` declares a variable of the function, yet assigns to the catch parameter.
// Such a statement is lifted as the two things that it does.
import type TS from "typescript";
import { assign, binary, evaluate, reference } from "../ir/build";
import type * as IR from "../ir/nodes";
import { boundVariables } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { ts } from "../typescript";
import { boundNames, forEachVarList } from "./declarations";
import { liftNamed } from "./expressions";
import { noteAssignment, type Lifter } from "./lifter";
import { liftBindingName } from "./patterns";

function isCatchParameter(variable: Variable | undefined): boolean {
  return !!variable?.declaration && ts.isCatchClause(variable.declaration.parent);
}

function namesIn(list: TS.VariableDeclarationList): TS.Identifier[] {
  return list.declarations.flatMap(({ name }) => boundNames(name));
}

/** Whether a `var` list, in the current scope, names a catch parameter. */
export function repeatsCatchParameter(lifter: Lifter, list: TS.VariableDeclarationList): boolean {
  return namesIn(list).some(({ text }) => isCatchParameter(lifter.lookUp(text)));
}

/** Declarations for the function's variables that such lists in `block` name. */
export function declareRepeatedVars(lifter: Lifter, block: TS.Block): IR.Declare[] {
  const declarations: IR.Declare[] = [];
  forEachVarList(block.statements, (list) => {
    if (!repeatsCatchParameter(lifter, list)) return;
    for (const name of namesIn(list)) {
      const variable = [...lifter.scope.chain()]
        .map((scope) => scope.names.get(name.text))
        .find((each) => each && !isCatchParameter(each)) as Variable;
      declarations.push({ kind: "Declare", keyword: "var", target: reference(variable, name) });
    }
  });
  return declarations;
}

export function liftAsAssignments(lifter: Lifter, list: TS.VariableDeclarationList): IR.Statement {
  const parts = list.declarations.map((node): IR.Expression => {
    const value = node.initializer && liftNamed(lifter, node.initializer, node.name);
    const target = liftBindingName(lifter, node.name, true);
    // The bare name keeps the statement from being emitted as written.
    if (!value) return target as IR.Identifier;
    for (const variable of boundVariables(target)) noteAssignment(variable, node);
    return assign(target, value);
  });
  return evaluate(parts.reduce((left, right) => binary(left, ",", right)));
}
