// Follows the statements of a module's top level, and of the functions that it calls while it loads.
import type TS from "typescript";
import { literal, member, reference } from "../../ir/build";
import type * as IR from "../../ir/nodes";
import { declaredBy, find, walk } from "../../ir/traverse";
import { isNamespaceProperty, type Variable } from "../../ir/variables";
import { isErased, ts } from "../../typescript";
import { makeClass, makeFunction } from "./definitions";
import { bindPattern, nameFor } from "./expressions";
import { STORED } from "./flow";
import type { Heap } from "./heap";
import type { Machine } from "./machine";
import { getProperty, keysOf, readCell } from "./properties";
import { noteKeysIn } from "./syntax-keys";
import { isThing, Scope, truthOf, UNDEFINED, type Cell, type Property, type Thing, type Value } from "./values";

/** How statements ended, unless they ran to their end. After `unsure`, what follows may or may not run. */
export type Completion = IR.Jump | { kind: "returned"; value: Value } | { kind: "unsure" } | undefined;

const MOST_TURNS = 2_000;

/** Gives each `var` of a function or a module its cell. */
export function hoistVars({ heap }: Machine, root: IR.Node, scope: Scope): void {
  walk(root, (node) => {
    if ((node.kind === "Declare" || node.kind === "ForEach") && node.keyword === "var")
      for (const variable of declaredBy(node))
        if (!scope.cells.has(variable)) scope.cells.set(variable, hoistedCell(heap, variable));
    return node === root || !["Function", "Expression", "Declare", "Verbatim"].includes(node.kind);
  });
}

function hoistedCell(heap: Heap, variable: Variable): Cell {
  const cell = heap.cellFor(variable);
  return cell.isConstant ? cell : { ...cell, value: UNDEFINED };
}

/** Gives the other names that these statements declare their cells, and the functions their values. */
export function hoist(machine: Machine, list: IR.Node[], scope: Scope): void {
  for (const statement of list) {
    if (statement.kind === "Declare" && statement.keyword === "var") continue;
    for (const variable of statement.kind === "ForEach" ? [] : declaredBy(statement))
      if (!scope.cells.has(variable)) scope.cells.set(variable, machine.heap.cellFor(variable));
    if (statement.kind === "FunctionDeclaration")
      bindPattern(machine, statement.id, makeFunction(machine, statement.value, scope), scope);
  }
}

/** The scope must already have the statements' names. */
export function runHoisted(machine: Machine, list: IR.Statement[], scope: Scope): Completion {
  for (const [index, statement] of list.entries()) {
    const completion = run(machine, statement, scope);
    if (completion?.kind === "unsure") machine.later.abandon(list.slice(index + 1), scope);
    if (completion) return completion;
  }
  return undefined;
}

function runBlock(machine: Machine, list: IR.Statement[], outer: Scope): Completion {
  const scope = new Scope(outer);
  hoist(machine, list, scope);
  return runHoisted(machine, list, scope);
}

function abandon(machine: Machine, nodes: IR.Node[], scope: Scope): Completion {
  machine.later.abandon(nodes, scope);
  const labels = new Set<IR.Label | undefined>();
  const leaves = (node: IR.Node): boolean => {
    if (node.kind !== "Jump" && "label" in node) labels.add(node.label);
    return node.kind === "Return" || (node.kind === "Jump" && !labels.has(node.label));
  };
  return nodes.some((node) => find(node, leaves)) ? { kind: "unsure" } : undefined;
}

function run(machine: Machine, node: IR.Statement, scope: Scope): Completion {
  machine.spend();
  machine.heap.at(node.origin);
  switch (node.kind) {
    case "FunctionDeclaration":
      return undefined;
    case "Namespace":
      return runNamespace(machine, node, scope);
    case "Opaque":
      return ts.isEnumDeclaration(node.origin)
        ? runEnum(machine, node, node.origin, scope)
        : runOpaque(machine, node, scope);
    case "ClassDeclaration":
      return void makeClass(machine, node.value, scope, (made) => bindPattern(machine, node.id, made, scope));
    case "Expression":
      return void machine.evaluate(node.value, scope);
    case "Declare":
      if (!node.value && node.keyword === "var") return undefined;
      // Disposing of it calls a method.
      if (node.keyword.endsWith("using")) return abandon(machine, [node], scope);
      return void declare(machine, node.target, node.value ? machine.evaluate(node.value, scope) : UNDEFINED, scope);
    case "Export": {
      const [variable, value] = [scope.module?.variables.get(node.origin), machine.evaluate(node.value, scope)];
      // What `export =` gives is not followed into other files.
      return void (variable
        ? bindPattern(machine, reference(variable), value, scope)
        : machine.heap.expose(value, STORED));
    }
    case "If": {
      const test = truthOf(machine.evaluate(node.test, scope));
      return test === undefined
        ? abandon(machine, [...node.then, ...node.otherwise], scope)
        : runBlock(machine, test ? node.then : node.otherwise, scope);
    }
    case "Block": {
      const completion = runBlock(machine, node.body, scope);
      return completion?.kind === "Jump" && completion.label === node.label ? undefined : completion;
    }
    case "Switch":
      return runSwitch(machine, node, scope);
    case "Return":
      return { kind: "returned", value: node.value ? machine.evaluate(node.value, scope) : UNDEFINED };
    case "Jump":
      return node;
    case "Loop":
      return node.isTestedLast ? abandon(machine, [node], scope) : runLoop(machine, node, scope);
    case "ForEach":
      return runForEach(machine, node, scope);
    default:
      return abandon(machine, [node], scope);
  }
}

function runSwitch(machine: Machine, node: IR.Switch, outer: Scope): Completion {
  if (node.cases.some(({ test }) => test && test.kind !== "Literal")) return abandon(machine, [node], outer);
  const [value, scope] = [machine.evaluate(node.value, outer), new Scope(outer)];
  if (value.kind === "unknown") return abandon(machine, [{ ...node, value: UNDEFINED }], outer);
  const matching = node.cases.findIndex(
    ({ test }) => value.kind === "Literal" && !!test && (test as IR.Literal).value === value.value,
  );
  const start = matching >= 0 ? matching : node.cases.findIndex(({ test }) => !test);
  const statementsOf = (cases: IR.Case[]): IR.Statement[] => cases.flatMap(({ body }) => body);
  hoist(machine, statementsOf(node.cases), scope);
  const completion = start < 0 ? undefined : runHoisted(machine, statementsOf(node.cases.slice(start)), scope);
  return completion?.kind === "Jump" && completion.label === node.label ? undefined : completion;
}

function runLoop(machine: Machine, node: IR.Loop, outer: Scope): Completion {
  let scope = new Scope(outer);
  hoist(machine, node.init, scope);
  runHoisted(machine, node.init, scope);
  for (let turn = 0; turn < MOST_TURNS && machine.spend(); turn++) {
    // A closure keeps the `let`s of its own turn.
    const next = new Scope(outer);
    for (const [variable, cell] of scope.cells)
      next.cells.set(variable, machine.heap.cellFor(variable, readCell(machine.heap, cell)));
    scope = next;
    if (turn > 0 && node.update) machine.evaluate(node.update, scope);
    const test = node.test ? truthOf(machine.evaluate(node.test, scope)) : true;
    if (test === false) return undefined;
    const completion = test ? runBlock(machine, node.body, scope) : { kind: "unsure" as const };
    if (completion?.kind === "unsure") break;
    if (endsLoop(completion, node)) return passedOn(completion, node);
  }
  return abandon(machine, [{ ...node, init: [] }], scope);
}

function runForEach(machine: Machine, node: IR.ForEach, outer: Scope): Completion {
  const source = machine.evaluate(node.source, outer);
  const isListed =
    isThing(source) &&
    (node.form === "in"
      ? ["builtin", "Literal"].includes(source.prototype.kind)
      : node.form === "of" && source.isArray);
  const keys = isListed ? keysOf(machine.heap, source, true) : undefined;
  const giveUp = (): Completion => {
    const scope = new Scope(outer);
    return abandon(machine, [{ ...node, source: nameFor(machine, source, scope) }], scope);
  };
  for (const key of keys ?? []) {
    const scope = new Scope(outer);
    for (const variable of node.keyword === "var" ? [] : declaredBy(node))
      scope.cells.set(variable, machine.heap.cellFor(variable));
    bindPattern(machine, node.target, node.form === "in" ? literal(key) : getProperty(machine, source, key), scope);
    const completion = runBlock(machine, node.body, scope);
    // The body may have added to what it goes through.
    if (
      completion?.kind === "unsure" ||
      !machine.spend() ||
      keysOf(machine.heap, source, true)?.length !== keys?.length
    )
      return giveUp();
    if (endsLoop(completion, node)) return passedOn(completion, node);
  }
  return keys ? undefined : giveUp();
}

function endsLoop(completion: Completion, { label }: IR.Loop | IR.ForEach): boolean {
  return (
    !!completion && !(completion.kind === "Jump" && completion.keyword === "continue" && completion.label === label)
  );
}

function passedOn(completion: Completion, { label }: IR.Loop | IR.ForEach): Completion {
  return completion?.kind === "Jump" && completion.label === label ? undefined : completion;
}

/** The object that a block of a namespace or an enum adds to. */
function objectNamed(machine: Machine, id: IR.Identifier, outer: Scope): Thing | undefined {
  const { heap, namespaces } = machine;
  const { variable } = id;
  const holder = isNamespaceProperty(variable) ? namespaces.get(variable.container?.variable as Variable) : undefined;
  const cell = holder ? holder.properties.get(variable.name)?.cell : outer.cellOf(variable);
  // It may be merged with an earlier block, a class, a function or an enum.
  const made = cell?.value ?? (cell?.varies ? undefined : heap.thing());
  if (!isThing(made)) return undefined;
  if (!cell?.value) declare(machine, id, made, outer);
  namespaces.set(variable, made);
  return made;
}

function runEnum(machine: Machine, node: IR.Opaque, { members }: TS.EnumDeclaration, scope: Scope): Completion {
  const { heap, modules } = machine;
  const [variable] = node.declares;
  const entries = members.flatMap((each) => {
    const value = modules.valueOfEnumMember(each);
    return value === undefined || !("text" in each.name) ? [] : [{ name: each.name.text, value }];
  });
  // A computed member may overwrite another, with the name that it stores under its value.
  const isPlain = entries.length === members.length && !!variable?.module && !isErased(node.origin);
  const made = isPlain && objectNamed(machine, reference(variable), scope);
  if (!made) return abandon(machine, [node], scope);
  noteKeysIn(heap.keys, node, scope);
  for (const { name, value } of entries) {
    defineInNamespace(heap, made, name, literal(value));
    if (typeof value === "number") defineInNamespace(heap, made, String(value), literal(name));
  }
  return undefined;
}

function runNamespace(machine: Machine, node: IR.Namespace, outer: Scope): Completion {
  const { heap } = machine;
  const made = objectNamed(machine, node.id, outer);
  if (!made) return abandon(machine, [node], outer);
  const scope = new Scope(outer);
  hoist(machine, node.body, scope);
  for (const statement of node.body) {
    runHoisted(machine, [statement], scope);
    const { id } = statement.kind === "FunctionDeclaration" || statement.kind === "ClassDeclaration" ? statement : {};
    const value = id?.variable.exportName === undefined ? undefined : scope.cellOf(id.variable)?.value;
    if (id && value) defineInNamespace(heap, made, id.variable.name, value);
  }
  return undefined;
}

function defineInNamespace(heap: Heap, namespace: Thing, name: string, value: Value): void {
  const isSeen = namespace.isSeen || namespace.missed?.has(name);
  heap.define(namespace, name, value);
  // Code that has run by now found nothing there.
  if (isSeen) (namespace.properties.get(name) as Property).cell.isConstant = false;
}

/** The declaration of a namespace's member does not count as a change of the namespace. */
function declare(machine: Machine, target: IR.Pattern, value: Value, scope: Scope): void {
  const variable = target.kind === "Identifier" && isNamespaceProperty(target.variable) ? target.variable : undefined;
  const holder = variable && machine.namespaces.get(variable.container?.variable as Variable);
  if (holder) defineInNamespace(machine.heap, holder, variable.name, value);
  else bindPattern(machine, target, value, scope);
}

/** Follows `import Vec = Geometry.Vec`. */
function runOpaque(machine: Machine, node: IR.Opaque, scope: Scope): Completion {
  const [{ origin }, [root], [alias]] = [node, node.mentions, node.declares];
  if (!ts.isImportEqualsDeclaration(origin) || !root || !alias || alias.imported)
    return abandon(machine, [node], scope);
  const pathOf = (name: TS.Node): IR.Expression =>
    ts.isQualifiedName(name) ? member(pathOf(name.left), name.right.text) : root;
  return void declare(machine, reference(alias), machine.evaluate(pathOf(origin.moduleReference), scope), scope);
}
