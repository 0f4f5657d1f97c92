// Follows the statements of a package's top level, and of the functions that it calls while it loads.
import { literal } from "../../ir/build";
import type * as IR from "../../ir/nodes";
import { declaredBy, find, walk } from "../../ir/traverse";
import type { Variable } from "../../ir/variables";
import { makeClass, makeFunction } from "./definitions";
import { bindPattern } from "./expressions";
import type { Machine } from "./machine";
import { getProperty } from "./properties";
import { isInSight, isThing, Scope, truthOf, UNDEFINED, type Value } from "./values";

/** How statements ended, unless they ran to their end. After `unsure`, what follows may or may not run. */
export type Completion = IR.Jump | { kind: "returned"; value: Value } | { kind: "unsure" } | undefined;

const MOST_TURNS = 2_000;

/** Gives each `var` of a function or a module its cell. */
export function hoistVars({ heap }: Machine, root: IR.Node, scope: Scope): void {
  walk(root, (node) => {
    if ((node.kind === "Declare" || node.kind === "ForEach") && node.keyword === "var")
      for (const variable of declaredBy(node))
        if (!scope.cells.has(variable)) scope.cells.set(variable, heap.cell(variable.name, UNDEFINED));
    return node === root || !["Function", "Expression", "Declare", "Verbatim"].includes(node.kind);
  });
}

/** Gives the other names that these statements declare their cells, and the functions their values. */
export function hoist(machine: Machine, list: IR.Node[], scope: Scope): void {
  for (const statement of list) {
    if (statement.kind === "Declare" && statement.keyword === "var") continue;
    for (const variable of statement.kind === "ForEach" ? [] : declaredBy(statement))
      if (!scope.cells.has(variable)) scope.cells.set(variable, machine.heap.cell(variable.name));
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
  switch (node.kind) {
    case "FunctionDeclaration":
      return undefined;
    case "ClassDeclaration":
      return void makeClass(machine, node.value, scope, (made) => bindPattern(machine, node.id, made, scope));
    case "Expression":
      return void machine.evaluate(node.value, scope);
    case "Declare":
      if (!node.value && node.keyword === "var") return undefined;
      return void bindPattern(
        machine,
        node.target,
        node.value ? machine.evaluate(node.value, scope) : UNDEFINED,
        scope,
      );
    case "Export": {
      const target: IR.Identifier = {
        kind: "Identifier",
        variable: scope.module?.variables.get(node.origin) as Variable,
      };
      return void bindPattern(machine, target, machine.evaluate(node.value, scope), scope);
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

function runLoop(machine: Machine, node: IR.Loop, outer: Scope): Completion {
  let scope = new Scope(outer);
  hoist(machine, node.init, scope);
  runHoisted(machine, node.init, scope);
  for (let turn = 0; turn < MOST_TURNS && machine.spend(); turn++) {
    // A closure keeps the `let`s of its own turn.
    const next = new Scope(outer);
    for (const [variable, cell] of scope.cells)
      next.cells.set(variable, machine.heap.cell(cell.name, machine.heap.read(cell)));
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
  const keys = isListed ? machine.heap.keysOf(source, true) : undefined;
  const giveUp = (): Completion => {
    machine.heap.open(source);
    return abandon(machine, [{ ...node, source: UNDEFINED }], outer);
  };
  for (const key of keys ?? []) {
    const scope = new Scope(outer);
    for (const variable of node.keyword === "var" ? [] : declaredBy(node))
      scope.cells.set(variable, machine.heap.cell(variable.name));
    bindPattern(machine, node.target, node.form === "in" ? literal(key) : getProperty(machine, source, key), scope);
    const completion = runBlock(machine, node.body, scope);
    // The body may have added to what it goes through.
    if (completion?.kind === "unsure" || (isThing(source) && !isInSight(source))) return giveUp();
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
