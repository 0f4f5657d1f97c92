import type * as IR from "../ir/nodes";
import type { Variable } from "../ir/variables";

export function isExported(variable: Variable): boolean {
  return variable.exportName !== undefined && (!variable.container || isExported(variable.container.variable));
}

export function isDefaultExport(variable: Variable): boolean {
  const isVariable = (node: IR.Node): boolean => node.kind === "Identifier" && node.variable === variable;
  return (
    variable.exportName === "default" ||
    !!variable.module?.root.body.some((statement) => statement.kind === "Export" && isVariable(statement.value))
  );
}
