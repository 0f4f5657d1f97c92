// Assertions and logging behind a module's flag, which a program that cares for speed has turned off.
import { builtinName } from "../analysis/builtins";
import type * as IR from "../ir/nodes";
import type { Callees } from "./world";

const DEEPEST = 3;

/** Whether it is `if (FLAG) report(...)`, where report does nothing but write to the console. */
export function isGuardedReport(node: IR.Node, callees: Callees): boolean {
  if (node.kind !== "If" || node.otherwise.length > 0 || node.test.kind !== "Identifier") return false;
  return !!node.test.variable.module && onlyReports(node.then, callees, 0);
}

function onlyReports(statements: IR.Statement[], callees: Callees, depth: number): boolean {
  const reports = (statement: IR.Statement): boolean => {
    if (statement.kind === "If") return statement.otherwise.length === 0 && onlyReports(statement.then, callees, depth);
    if (statement.kind !== "Expression" || statement.value.kind !== "Call") return false;
    const { callee } = statement.value;
    if (builtinName(callee)?.startsWith("console.")) return true;
    const body = depth < DEEPEST ? callees.calleeOf(callee, false)?.body : undefined;
    return !!body && onlyReports(body.body, callees, depth + 1);
  };
  return statements.length > 0 && statements.every(reports);
}
