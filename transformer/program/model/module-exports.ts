// The exports of an ES module, each as the cell that holds it.
import type TS from "typescript";
import type { Module, Variable } from "../../ir/variables";
import { cached } from "../../memo";
import { ts } from "../../typescript";
import { STORED } from "./flow";
import type { Machine } from "./machine";
import { copyOf } from "./properties";
import { isThing, type Cell, type Property, type Thing, type Value } from "./values";

export interface Bindings {
  machine: Machine;
  /** The cell of a variable that the module declares or imports. */
  cellOf(variable: Variable): Cell | undefined;
  namespaceOf(specifier: TS.Expression): Thing | undefined;
}

/** Fills the namespace with what is known so far, and says whether that was anything new. */
export function publishExports(module: Module, namespace: Thing, { machine, cellOf, namespaceOf }: Bindings): boolean {
  const named = new Map<string, Cell | undefined>();
  const starred = new Map<string, Cell | undefined>();
  for (const variable of module.variables.values())
    if (variable.exportName !== undefined && !variable.container) named.set(variable.exportName, cellOf(variable));
  for (const { exportClause, moduleSpecifier, isTypeOnly } of module.file.statements.filter(ts.isExportDeclaration)) {
    const from = moduleSpecifier && namespaceOf(moduleSpecifier);
    if (isTypeOnly) continue;
    if (!exportClause) {
      for (const name of from ? namesIn(from) : []) {
        const cell = importedCell(machine, from, name);
        const rival = starred.has(name) && starred.get(name) !== cell;
        // A name that two stars offer is no export, unless a compiler to CommonJS takes the first.
        if (rival && name !== "default" && machine.heap.isLoadingOwn)
          for (const each of [cell, starred.get(name)]) if (each) machine.heap.exposeCell(each, STORED);
        if (name !== "default") starred.set(name, rival ? undefined : cell);
      }
    } else if (ts.isNamespaceExport(exportClause)) named.set(exportClause.name.text, importedCell(machine, from));
    else {
      for (const { name, propertyName = name, isTypeOnly } of exportClause.elements) {
        const variable = module.topLevel.get(propertyName.text);
        const cell = moduleSpecifier ? importedCell(machine, from, propertyName.text) : variable && cellOf(variable);
        if (!isTypeOnly) named.set(name.text, cell);
      }
    }
  }
  let hasGrown = false;
  for (const [name, cell] of new Map([...starred, ...named])) {
    if (!cell) namespace.properties.delete(name);
    else if (namespace.properties.get(name)?.cell !== cell) {
      machine.heap.attach(namespace, name, binding(cell));
      hasGrown = true;
    }
  }
  return hasGrown;
}

export function binding(cell: Cell): Property {
  return { cell, isEnumerable: true, isWritable: false };
}

export function namesIn({ properties, shows }: Thing): string[] {
  return [...new Set([...properties.keys(), ...(isThing(shows) ? shows.properties.keys() : [])])];
}

export function constantCell({ heap }: Machine, name: string, value: Value): Cell {
  return { ...heap.cell(name, value), isConstant: true };
}

const copies = new WeakMap<Thing, Map<string | undefined, Cell>>();

/** The cell behind one export, or with no name one that holds the namespace. */
export function importedCell(machine: Machine, namespace: Thing | undefined, name?: string): Cell | undefined {
  const exported = name === undefined ? undefined : namespace?.properties.get(name)?.cell;
  if (!namespace || exported || (name !== undefined && !namespace.shows)) return exported;
  return cached(
    cached(copies, namespace, () => new Map()),
    name,
    () => constantCell(machine, name ?? "namespace", name === undefined ? namespace : copyOf(machine, namespace, name)),
  );
}
