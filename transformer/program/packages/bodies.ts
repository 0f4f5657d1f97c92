// A package's functions, in the form in which the optimiser takes any other.
import { builtinName, isBuiltin, isUnderstood } from "../../analysis/builtins";
import type { Callee } from "../../inline/callee";
import { summaryOf } from "../../inline/summary";
import { member, reference } from "../../ir/build";
import { freshCopy } from "../../ir/copy";
import type * as IR from "../../ir/nodes";
import { isTargetOf } from "../../ir/timing";
import { find, mapChildren, staticKey, walk } from "../../ir/traverse";
import { createVariable, globalVariable, type Variable } from "../../ir/variables";
import { cached } from "../../memo";
import type { Heap } from "../model/heap";
import { REACHED } from "../model/flow";
import { mentionsMeta } from "../model/machine";
import { isThing, finalValueOf, type Cell, type Scope, type Thing } from "../model/values";
import type { OwnVariables } from "./own-variables";

const RESERVED_IN_STRICT_CODE =
  /^(implements|interface|let|package|private|protected|public|static|yield|eval|arguments)$/;

export class Bodies {
  private readonly links = new Map<Cell, Variable>();
  private readonly thingLinks = new Map<Thing, Variable>();
  private readonly copies = new Map<Thing, IR.FunctionNode>();
  /** The package that each link's variable belongs to. */
  readonly homes = new Map<Variable, Scope>();

  private readonly tableLinks = new Map<Thing, Variable>();
  /** The elements of the constant array behind each link that is only ever indexed. */
  readonly tables = new Map<Variable, IR.Literal[]>();

  /** Each link gets its cell in `names`. One of the `own` variables is its own link. */
  constructor(
    private readonly heap: Heap,
    private readonly names: Scope,
    private readonly own: OwnVariables,
  ) {}

  /** The same for a class or an object, which may have no name of its own. */
  linkToThing(thing: Thing, name: string, scope: Scope): Variable {
    return cached(this.thingLinks, thing, () => this.linkTo({ name, value: thing, home: thing.home }, scope));
  }

  private isLink(variable: Variable): boolean {
    return this.homes.has(variable) || this.own.byCell.has(this.names.cellOf(variable) as Cell);
  }

  calleeOf(value: Thing, name: string): Callee | undefined {
    const body = value.code?.class ? undefined : this.bodyOf(value);
    return body && { name, policy: {}, body, declaration: body.origin, isInstalled: true };
  }

  bodyOf(value: Thing): IR.FunctionNode | undefined {
    const { body, scope } = value.code ?? {};
    return body && scope && cached(this.copies, value, () => this.linked(body, scope));
  }

  /** The variable that stands for a cell in copied code. The linker finds a way to it, or there is none. */
  linkTo(cell: Cell, scope: Scope): Variable {
    return this.own.variableFor(cell) ?? cached(this.links, cell, () => this.newLink(cell, scope));
  }

  private newLink(cell: Cell, scope: Scope): Variable {
    const name = /^(this|default)$|^\W|^\d/.test(cell.name) ? "shared" : cell.name;
    const variable = createVariable(name, "import", { isMutable: true, isCaptured: true });
    this.names.cells.set(variable, cell);
    this.homes.set(variable, scope);
    return variable;
  }

  /** `TABLE[index]` cannot tell a copy of the table from the original, as `list === TABLE` could. */
  private linkAsTable(node: IR.Member, scope: Scope): void {
    const { object } = node;
    const cell = object.kind === "Identifier" && this.isLink(object.variable) && this.names.cellOf(object.variable);
    const value = cell && finalValueOf(cell);
    const elements = value && isThing(value) && constantElementsOf(value);
    if (!elements) return;
    const link = cached(this.tableLinks, value, () => this.newLink(cell, scope));
    this.tables.set(link, elements);
    node.object = reference(link, object.origin);
  }

  /** A copy whose free names no longer depend on the scope that made the function. */
  linked(original: IR.FunctionNode, scope: Scope): IR.FunctionNode {
    const links = new Map<Variable, Variable>();
    for (const { variable } of summaryOf(original).free.map(({ node }) => node)) {
      const cell = scope.cellOf(variable) ?? (variable.kind === "global" ? undefined : this.heap.cell(variable.name));
      if (cell) links.set(variable, this.linkTo(cell, scope));
    }
    const copy = freshCopy(original, links);
    const adapt = (node: IR.Node): IR.Node => {
      mapChildren(node, adapt);
      // No such function looks at its `this`, so `(0, Math.sqrt)(x)` would say nothing more.
      if (node.kind === "Call" && node.callee.kind === "Member" && isUnderstood(builtinName(node.callee) ?? ""))
        node.hasReceiver = true;
      if (node.kind === "Member") this.linkAsTable(node, scope);
      if (node.kind === "Member" && this.heap.flags.has(staticKey(node.key) ?? "")) node.isFlag = true;
      if (node.kind !== "Identifier" || !this.isLink(node.variable)) return node;
      const value = finalValueOf(this.names.cellOf(node.variable));
      // `const floor = Math.floor`.
      const name = value?.kind === "builtin" ? value.name : "";
      const [owner, key] = name.split(".");
      if (isUnderstood(name)) return member(reference(globalVariable(owner)), key);
      if (name && !key && isBuiltin(globalVariable(name))) return reference(globalVariable(name), node.origin);
      return node.variable.module ? node : reference(node.variable, node.origin);
    };
    adapt(copy);
    if (!copy.isStrict) makeStrict(copy);
    return copy;
  }
}

/** An array that is written to, or has a method called on it, is open. A frozen one would differ in its errors. */
function constantElementsOf({ isArray, exposure = REACHED, isFrozen, properties }: Thing): IR.Literal[] | undefined {
  if (!isArray || exposure > REACHED || isFrozen) return undefined;
  const elements = [...properties].flatMap(([key, { cell }]) => (key === "length" ? [] : [finalValueOf(cell)]));
  return elements.every((element) => element?.kind === "Literal") ? elements : undefined;
}

/** Callers are modules, which are strict. Sloppy code means the same there, but for its writes to properties. */
function makeStrict(body: IR.FunctionNode): void {
  // In `function (x) { x = 5; return arguments[0]; }` the two are one variable.
  if (mentionsMeta(body, "elements")) return;
  let isAlike = !find(body, (node) => node.kind === "Unary" && node.operator === "delete", true);
  const writes: IR.Member[] = [];
  walk(body, (node, parent) => {
    const isWrite = !!parent && isTargetOf(parent, node);
    if (node.kind === "Member" && isWrite) writes.push(node);
    if (node.kind === "Function" && node !== body && (node.receiver || mentionsMeta(node, "arguments")))
      isAlike = false;
    if (node.kind !== "Identifier") return;
    const { name, kind } = node.variable;
    if (RESERVED_IN_STRICT_CODE.test(name) || (isWrite && (kind === "global" || kind === "function"))) isAlike = false;
  });
  if (!isAlike) return;
  body.sloppyForm = freshCopy(body);
  for (const write of writes) write.isSloppy = true;
  walk(body, (node) => void (node.kind === "Function" && (node.isStrict = true)));
}
