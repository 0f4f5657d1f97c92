// Makes a function's body into plain block code, with variables of its own.
import { assign, declare, evaluate } from "../ir/build";
import { freshCopy } from "../ir/copy";
import type * as IR from "../ir/nodes";
import { boundVariables, declaredBy, find, walk } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { rewriteStatements } from "../simplify/pass";
import { ts } from "../typescript";

export function instantiate(original: IR.FunctionNode): IR.FunctionNode {
  const copy = freshCopy(original);
  return find(copy, needsRewriting) ? asBlockCode(copy) : copy;
}

function needsRewriting(node: IR.Node): boolean {
  const { kind } = node;
  if (kind === "Declare" || kind === "ForEach") return node.keyword === "var";
  return kind === "Opaque" || kind === "FunctionDeclaration" || kind === "ClassDeclaration";
}

function asBlockCode(copy: IR.FunctionNode): IR.FunctionNode {
  const vars = new Set<Variable>();
  const asAssignments = (statement: IR.Declare): IR.Statement[] => {
    for (const variable of declaredBy(statement)) vars.add(variable);
    return statement.value
      ? [{ ...evaluate(assign(statement.target, statement.value)), origin: statement.origin }]
      : [];
  };

  walk(copy, (node) => {
    if (node.kind === "ForEach" && node.keyword === "var") {
      for (const variable of declaredBy(node)) vars.add(variable);
      node.keyword = undefined;
    }
    if (node.kind === "Loop")
      node.init = node.init.flatMap((part) =>
        part.kind === "Declare" && part.keyword === "var" ? asAssignments(part) : [part],
      );
    return node === copy || node.kind !== "Function";
  });
  rewriteStatements(copy, (statement) => {
    if (statement.kind === "Opaque") return ts.isDebuggerStatement(statement.origin) ? undefined : [];
    return statement.kind === "Declare" && statement.keyword === "var" ? asAssignments(statement) : undefined;
  });

  // A `var` left as it is would keep its value from the last time round the caller's loop.
  for (const parameter of copy.parameters.flatMap(boundVariables)) vars.delete(parameter);
  // Of two functions with one name the last wins, and a `var` of that name starts as the function.
  const functions = new Map<Variable, IR.FunctionDeclaration>();
  for (const statement of copy.body)
    if (statement.kind === "FunctionDeclaration") functions.set(statement.id.variable, statement);
  for (const variable of functions.keys()) vars.delete(variable);
  const hoisted: IR.Statement[] = [...vars].map((variable) =>
    declare(Object.assign(variable, { kind: "let", isMutable: true, initializer: undefined })),
  );
  const rest = copy.body
    .filter(({ kind }) => kind !== "FunctionDeclaration")
    .map((statement) => (statement.kind === "ClassDeclaration" ? asVariable(statement) : statement));
  copy.body = [...hoisted, ...[...functions.values()].map(asVariable), ...rest];
  return copy;
}

/** A variable can take any free name in the caller, while the function keeps its own `.name`. */
function asVariable({ id: { variable }, value, origin }: IR.FunctionDeclaration | IR.ClassDeclaration): IR.Declare {
  if (!value.self) value.name = variable.name;
  Object.assign(variable, { kind: "let", isPinned: false });
  return { ...declare(variable, value), origin };
}
