// The steps that one file goes through, in order.
import type TS from "typescript";
import type { Surroundings } from "./analysis/facts";
import { findFrozenRecords, frozenField } from "./analysis/frozen-records";
import type { CostModel } from "./inline/cost";
import { Expander, type Decision } from "./optimise/expander";
import { workingCopy } from "./ir/copy";
import type * as IR from "./ir/nodes";
import type { Module, Variable } from "./ir/variables";
import { hideSymbols } from "./program/link/hide-symbols";
import { Linker } from "./program/link/linker";
import { ModuleStatements } from "./program/link/module-statements";
import { Reach } from "./program/link/reach";
import type { Rewritten } from "./lower/file";
import { chooseNames } from "./lower/names";
import type { Project } from "./program/project";
import { faultIn, problemsOf } from "./report/problems";
import type { Problem } from "./reasons";
import { dropHelpers } from "./simplify/drop-helpers";
import { simplifyAll } from "./simplify/simplify";
import { ts } from "./typescript";

export interface Outcome {
  /** Absent when the file is emitted as it stands. */
  rewritten?: Rewritten;
  decisions: Decision[];
  problems: Problem[];
}

export function processFile(project: Project, costs: CostModel, file: TS.SourceFile): Outcome {
  let expander: Expander | undefined;
  try {
    const module = project.moduleOf(file);
    const root = workingCopy(module.root);
    const reach = new Reach(project, module);
    const frozen = new Map<Variable, IR.ObjectLiteral | IR.ArrayLiteral>();
    const surroundings = surroundingsOf(project, frozen);
    const simplify = (node: IR.Node): void => simplifyAll(node, surroundings, project.settings);

    const calls = (expander = new Expander({ project, module, costs, reach, surroundings }));
    calls.expandTopLevel(root);

    const linked = linkedVariables(project, module);
    const symbolless = hideSymbols(root, module);
    const helpers = new Set([
      ...[...calls.expanded].filter((variable) => isPrivate(variable, module) && !linked.has(variable)),
      ...symbolless,
    ]);
    if (calls.hasChanged) {
      dropHelpers(root, helpers);
      const constants = [...module.topLevel.values()].filter(
        (variable) => isPrivate(variable, module) && !linked.has(variable) && !variable.isMutable,
      );
      for (const entry of findFrozenRecords(root, constants)) frozen.set(...entry);
    }
    simplify(root);
    dropHelpers(root, helpers);

    const linker = new Linker(project, module, reach);
    linker.link(root, (copy) => {
      calls.expandTopLevel(copy);
      simplify(copy);
    });
    const added = linker.imports.all;
    const moduleStatements = new ModuleStatements(project, module, root, added);

    const problems = problemsOf(project, module, calls.decisions, linker.failures);
    const outcome = { decisions: calls.decisions, problems };
    if (!calls.hasChanged && !linker.hasChanged && !moduleStatements.hasChanges && symbolless.length === 0)
      return outcome;
    const names = chooseNames(
      root,
      module,
      added.flatMap(({ bindings }) => [...bindings.values()]),
    );
    return { ...outcome, rewritten: { module, root, names, moduleStatements } };
  } catch (error) {
    if (error instanceof ts.OperationCanceledException) throw error;
    return { decisions: [], problems: [faultIn(file, expander?.current, error)] };
  }
}

function surroundingsOf(project: Project, frozen: Map<Variable, IR.ObjectLiteral | IR.ArrayLiteral>): Surroundings {
  const { resolver } = project;
  const hasBigintLiterals = project.target >= ts.ScriptTarget.ES2020;
  return {
    constantOf(node) {
      const field = frozenField(node, frozen);
      const constant = field ? resolver.evaluate(field) : resolver.constantOf(node);
      return hasBigintLiterals || typeof constant?.value !== "bigint" ? constant : undefined;
    },
    isStable: (node) => resolver.isStable(node),
    frozenRecord: (variable) => frozen.get(variable),
  };
}

function linkedVariables(project: Project, module: Module): Set<Variable> {
  const { links, hidden } = project.links.tableOf(module);
  return new Set([...hidden, ...[...links.values()].map(({ variable }) => variable)]);
}

/** Whether only this file's own syntax can mention the variable. */
function isPrivate(variable: Variable, module: Module): boolean {
  if (
    variable.isIntroduced ||
    variable.exportName !== undefined ||
    variable.declaration?.getSourceFile() !== module.file
  )
    return false;
  return (
    !(module.isScript && variable.module && !variable.container) && (variable.kind === "function" || !variable.isPinned)
  );
}
