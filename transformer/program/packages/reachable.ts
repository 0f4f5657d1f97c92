// Which statements of the packages' ES modules the project's imports lead to. A bundler drops the others, so to optimise
// them would only cost time. A wrong answer changes no behaviour.
import type TS from "typescript";
import type * as IR from "../../ir/nodes";
import { declaredBy, rootObjectOf, staticKey, walk } from "../../ir/traverse";
import { cached } from "../../memo";
import { peek } from "../model/look-up";
import type { Model } from "../model/model";
import { finalValueOf, isThing, type Cell, type Value } from "../model/values";

export function findUnreached({ loader, names }: Model): Set<TS.Node | undefined> {
  const definitions = new Map<Cell | undefined, IR.Statement[]>();
  const reached = new Set<IR.Statement>();
  const unreached = new Set<TS.Node | undefined>();
  for (const loaded of loader.files.values()) {
    const mayBeDropped = !!loaded.packageName && loaded.isEsm && !loader.required.has(loaded);
    for (const statement of loaded.module?.root.body ?? []) {
      if (statement.kind === "Opaque" && loaded.packageName) continue;
      const cells = mayBeDropped ? cellsDefinedBy(statement) : [];
      for (const cell of cells) cached(definitions, cell, () => []).push(statement);
      if (cells.length === 0) reached.add(statement);
      else unreached.add(statement.anchor);
    }
  }

  function cellsDefinedBy(statement: IR.Statement): (Cell | undefined)[] {
    // `Vec.prototype.add = ...` goes with Vec.
    const owner =
      statement.kind === "Expression" && statement.value.kind === "Assign" && rootObjectOf(statement.value.target);
    const variables = owner && owner.kind === "Identifier" ? [owner.variable] : declaredBy(statement);
    return variables.map((variable) => names.cellOf(variable));
  }
  const seen = new Set<Cell | undefined>([undefined]);
  function reach(cell: Cell | undefined): void {
    if (seen.size === seen.add(cell).size) return;
    for (const statement of definitions.get(cell) ?? []) reached.add(statement);
    for (const property of exportsIn(finalValueOf(cell))?.values() ?? []) reach(property.cell);
  }

  for (const statement of reached) {
    unreached.delete(statement.anchor);
    walk(statement, (node) => {
      const exported = node.kind === "Member" ? exportsIn(peek(node.object, names)) : undefined;
      const property = exported?.get(staticKey((node as IR.Member).key) ?? "");
      reach(node.kind === "Identifier" ? names.cellOf(node.variable) : property?.cell);
      return !property;
    });
  }
  return unreached;
}

function exportsIn(value: Value | undefined): Map<string, { cell: Cell }> | undefined {
  return isThing(value) && value.isNamespace ? value.properties : undefined;
}
