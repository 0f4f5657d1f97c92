// The exports of an ES module, each as the cell that holds it.
import type TS from "typescript";
import type { Module, Variable } from "../../ir/variables";
import { ts } from "../../typescript";
import type { Heap } from "./heap";
import { peekProperty } from "./look-up";
import { isThing, settledValueOf, type Cell, type OnRead, type Property, type Thing, type Value } from "./values";

export interface Bindings {
  heap: Heap;
  /** The cell of a variable that the module declares or imports. */
  cellOf(variable: Variable): Cell | undefined;
  namespaceOf(specifier: TS.Expression): Thing | undefined;
}

/** Fills the namespace with what is known so far. */
export function publishExports(module: Module, namespace: Thing, { heap, cellOf, namespaceOf }: Bindings): void {
  const named = new Map<string, Cell | undefined>();
  const starred = new Map<string, Cell | undefined>();
  for (const variable of module.variables.values())
    if (variable.exportName !== undefined && !variable.container) named.set(variable.exportName, cellOf(variable));
  for (const { exportClause, moduleSpecifier, isTypeOnly } of module.file.statements.filter(ts.isExportDeclaration)) {
    const from = moduleSpecifier && namespaceOf(moduleSpecifier);
    if (isTypeOnly) continue;
    if (!exportClause) {
      for (const name of from ? namesIn(from) : []) {
        const cell = importedCell(heap, from, name);
        // A name that two stars offer is no export.
        if (name !== "default") starred.set(name, starred.has(name) && starred.get(name) !== cell ? undefined : cell);
      }
    } else if (ts.isNamespaceExport(exportClause)) named.set(exportClause.name.text, importedCell(heap, from));
    else {
      for (const { name, propertyName = name } of exportClause.elements) {
        const variable = module.topLevel.get(propertyName.text);
        named.set(
          name.text,
          moduleSpecifier ? importedCell(heap, from, propertyName.text) : variable && cellOf(variable),
        );
      }
    }
  }
  for (const [name, cell] of new Map([...starred, ...named])) {
    if (cell) namespace.properties.set(name, binding(cell));
    else namespace.properties.delete(name);
  }
}

export function binding(cell: Cell): Property {
  return { cell, isEnumerable: true, isWritable: false };
}

export function namesIn({ properties, shows }: Thing): string[] {
  return [...new Set([...properties.keys(), ...(isThing(shows) ? shows.properties.keys() : [])])];
}

/** The cell behind one export, or with no name one that holds the namespace. */
export function importedCell(heap: Heap, namespace: Thing | undefined, name?: string): Cell | undefined {
  if (!namespace || name === undefined) return namespace && heap.cell("namespace", namespace);
  return namespace.properties.get(name)?.cell ?? copyOfProperty(heap, heap.cell("namespace", namespace), name);
}

/** A variable that was given `owner[key]`. It is known for as long as that property is. */
export function copyOfProperty(heap: Heap, owner: Cell, key: string): Cell | undefined {
  const current = (onRead?: OnRead): Value | undefined => {
    onRead?.(owner);
    const holder = owner.isStill?.(onRead) === false ? undefined : settledValueOf(owner);
    return holder && peekProperty(holder, key, onRead);
  };
  const value = current();
  return value && { ...heap.cell(key, value), isStill: (onRead) => current(onRead) === value };
}
