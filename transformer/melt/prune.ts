// Drops the variables that nothing needs, such as a counter that only counts, before they can keep blocks apart.
import type * as IR from "../ir/nodes";
import { walk } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { cached } from "../memo";
import { operandOfExit, type Graph } from "./graph";
import type { Made } from "./nest";

export function prune({ blocks }: Graph, { quiet, receivers }: Made): void {
  const sources = new Map<Variable, IR.Statement[]>();
  for (const [statement, variable] of quiet) cached(sources, variable, () => []).push(statement);
  const needed = new Set<Variable>();
  const need = (root: IR.Node): void =>
    walk(root, (node) => void (node.kind === "Identifier" && needed.add(node.variable)));
  for (const block of blocks) {
    for (const statement of block.statements) if (!quiet.has(statement)) need(statement);
    const operand = operandOfExit(block);
    if (operand) need(operand.get());
  }
  for (const receiver of receivers.values()) need(receiver);
  for (const variable of needed) sources.get(variable)?.forEach(need);
  for (const block of blocks) {
    block.statements = block.statements.filter(
      (statement) => !quiet.has(statement) || needed.has(quiet.get(statement) as Variable),
    );
    block.variables = block.variables.filter((variable) => needed.has(variable));
  }
}
