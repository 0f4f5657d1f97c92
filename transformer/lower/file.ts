import type TS from "typescript";
import type * as IR from "../ir/nodes";
import type { Module, Variable } from "../ir/variables";
import type { Elision, ModuleStatements } from "../program/link/module-statements";
import type { Project } from "../program/project";
import { ts } from "../typescript";
import { Lowerer, type LowerOptions } from "./lowerer";
import type { Names } from "./names";
import { lowerStatements } from "./statements";

/** A file after every pass. */
export interface Rewritten {
  module: Module;
  root: IR.Block;
  names: Names;
  moduleStatements: ModuleStatements;
}

export function lowerFile(
  project: Project,
  { module, root, names, moduleStatements }: Rewritten,
  elision: Elision,
  { writesMap, onStatement }: { writesMap?: boolean } & Pick<LowerOptions, "onStatement">,
): TS.SourceFile {
  const { file } = module;
  const isMapped = writesMap ? (source: TS.SourceFile): boolean => !project.packages.isBody(source) : undefined;
  const lowerer = new Lowerer(root, names, module, { target: project.target, isMapped, onStatement });
  const identifier = (variable: Variable): TS.Identifier => lowerer.identifier(variable);
  const statements = lowerStatements(lowerer, root.body).flatMap((statement) =>
    moduleStatements.rewrite(statement, identifier, elision),
  );
  statements.push(...moduleStatements.closing(identifier));
  return ts.factory.updateSourceFile(file, ts.setTextRange(ts.factory.createNodeArray(statements), file.statements));
}
