// V8 does not treat an exported binding as a constant, even in its own module. So an ES module exports a second
// variable that holds the same value, and its own code keeps the private one:
//
//   const TABLE = build();
//   export const __inline_0a1b2c3d_TABLE = TABLE;     // not: export { TABLE as __inline_0a1b2c3d_TABLE }
//
// CommonJS needs nothing: there TypeScript copies the value to a property of `exports`.
import type TS from "typescript";
import { declare, reference } from "../../ir/build";
import type * as IR from "../../ir/nodes";
import { declaredBy } from "../../ir/traverse";
import { createVariable, type Module, type Variable } from "../../ir/variables";
import { WORKLET } from "../../later-tools/table";
import { runsCodeWhenDefined } from "../../typescript";
import type { Project } from "../project";
import { runFirst } from "./prologue";

/** Declares each alias that can be such a variable. The rest stay entries of an export list. */
export function detachAliases(project: Project, module: Module, root: IR.Block): void {
  const wanted = new Map<Variable, string>();
  for (const { kind, name, variable } of project.links.tableOf(module).links.values())
    if (kind === "alias" && variable.exportName === undefined && isAssignedOnce(variable))
      if (project.emitsEsm(module.file) || isWorklet(variable.initializer)) wanted.set(variable, name);
  if (wanted.size === 0) return;

  const isEnteredEarly = project.graph.mayBeEnteredEarly(module.file);
  const hoisted: IR.Statement[] = [];
  root.body = root.body.flatMap((statement) => {
    const variables = declaredBy(statement).filter((variable) => wanted.has(variable));
    if (variables.length === 0 || !isReadyInTime(statement, isEnteredEarly)) return [statement];
    const copies = variables.map((variable): IR.Statement => {
      // Read too early, a `var` gives undefined and the others throw.
      const keyword = variable.kind === "var" ? "var" : "const";
      const link = createVariable(wanted.get(variable) as string, keyword, { isPinned: true });
      return { ...declare(link, reference(variable)), keyword, isExported: true };
    });
    if (statement.kind !== "FunctionDeclaration" || isWorklet(statement.value)) return [statement, ...copies];
    hoisted.push(...copies);
    return [statement];
  });
  runFirst(root, hoisted);
}

/** Its plugin makes a variable of the declaration, which is then not hoisted. */
function isWorklet(node: IR.Node | undefined): boolean {
  return node?.kind === "Function" && node.rule === WORKLET;
}

function isAssignedOnce({ kind, isMutable, assignment }: Variable): boolean {
  return kind === "var" ? !assignment : !isMutable;
}

/** Whether no copied body can run between the declaration and its copy. Only an import cycle lets one run so early. */
function isReadyInTime(statement: IR.Statement, isEnteredEarly: boolean): boolean {
  switch (statement.kind) {
    case "Declare":
      // const { a, b = callsBack() } = source;
      return !isEnteredEarly || statement.target.kind === "Identifier";
    case "ClassDeclaration":
      // For older targets, static initialisers run after the class has its name.
      return !isEnteredEarly || !runsCodeWhenDefined(statement.value.origin as TS.ClassLikeDeclaration);
    case "FunctionDeclaration":
      // It can be called before the first statement of its module has run.
      return !isEnteredEarly || isWorklet(statement.value);
    default:
      return false;
  }
}
