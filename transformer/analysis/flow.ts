// Carries what is known at each point of a function forward, along its branches and jumps.
import type * as IR from "../ir/nodes";
import { isLogicalAssignment } from "../ir/timing";
import { childKeys, childrenByKey, isLeaf, isStatementList } from "../ir/traverse";
import type { Facts } from "./facts";
import { conditionOf } from "./presence";

export type Known<Key, Value> = Map<Key, Value>;

export interface FlowClient<Key, Value> {
  /** Called for each node once its operands have run. It may give a replacement. */
  step(node: IR.Node, parent: IR.Node, known: Known<Key, Value>): IR.Node | void;
  /** Removes what running any part of `node` may make untrue. */
  forget(node: IR.Node, known: Known<Key, Value>): void;
  /** Called ahead of a loop's header. It gives what holds at the start of each turn, where that is more than `forget` leaves. */
  enterLoop?(loop: IR.Loop | IR.ForEach, known: Known<Key, Value>): Known<Key, Value>;
  /** Adds what follows from a test that has just come out so. */
  assume?(test: IR.Node, outcome: boolean, known: Known<Key, Value>): void;
  /** A pure call is one step, and its own code is left out. */
  skipsPureCalls?: boolean;
  isSame?(first: Value, second: Value): boolean;
  /** Told of each list of statements that has ended, and its variables with it. */
  leave?(list: IR.Statement[]): void;
}

/** `known` is undefined where control cannot get to. */
interface Point<Key, Value> {
  known: Known<Key, Value> | undefined;
}

/** Does nothing in a function with `using`, where the end of any block may run code. */
export function flowForward<Key, Value>(facts: Facts, client: FlowClient<Key, Value>): void {
  if (!facts.survey.hasDisposal) new Flow(facts.root, client).visit(facts.root, facts.root, { known: new Map() });
}

class Flow<Key, Value> {
  /** Those whose target has not ended yet. */
  private readonly jumps: { label: IR.Label; known: Known<Key, Value> }[] = [];

  constructor(
    private readonly root: IR.Node,
    private readonly client: FlowClient<Key, Value>,
  ) {}

  visit(node: IR.Node, parent: IR.Node, at: Point<Key, Value>): IR.Node {
    const { kind } = node;
    if (kind === "Literal" || (kind === "Function" && node !== this.root)) return node;
    if (kind === "Identifier" || (kind === "Pure" && this.client.skipsPureCalls))
      return this.client.step(node, parent, at.known ?? new Map()) ?? node;
    const earlier = this.jumps.length;
    if (kind === "If" || kind === "Conditional" || kind === "Logical") this.branch(node, at);
    else if (kind === "Switch") this.select(node, at);
    else if (runsInOrder(node))
      for (let keys = childKeys(node), place = 0; place < keys.length; place++) this.run(node, keys[place], at);
    else this.runInAnyOrder(node, at);

    if (kind === "Jump" && at.known) this.jumps.push({ label: node.label, known: at.known });
    else if (this.jumps.length > earlier && "label" in node) {
      for (const jump of this.jumps.splice(earlier)) {
        if (jump.label !== node.label) this.jumps.push(jump);
        else if (kind === "Block" || kind === "Switch") this.join(at, jump);
      }
    }
    if (kind === "Jump" || kind === "Return" || kind === "Throw") at.known = undefined;
    return this.client.step(node, parent, at.known ?? new Map()) ?? node;
  }

  private run(node: IR.Node, key: string, at: Point<Key, Value>): void {
    const children = childrenByKey(node);
    const child = children[key];
    if (!Array.isArray(child)) {
      if (child) children[key] = this.visit(child, node, at);
      return;
    }
    for (let index = 0; index < child.length; index++) child[index] = this.visit(child[index], node, at);
    if (isStatementList(node, key)) this.client.leave?.(child as IR.Statement[]);
  }

  private branch(node: IR.If | IR.Conditional | IR.Logical, at: Point<Key, Value>): void {
    const [test, first, second] = childKeys(node);
    this.run(node, test, at);
    const other = fork(at);
    const condition = this.client.assume && conditionOf(node, first);
    if (condition && at.known && other.known) {
      const [tested, outcome] = condition;
      this.client.assume?.(tested, outcome, at.known);
      this.client.assume?.(tested, !outcome, other.known);
    }
    this.run(node, first, at);
    if (second) this.run(node, second, other);
    this.join(at, other);
  }

  private select(node: IR.Switch, at: Point<Key, Value>): void {
    this.run(node, "value", at);
    for (const { test } of node.cases) if (test && at.known?.size) this.client.forget(test, at.known);
    const falling: Point<Key, Value> = { known: undefined };
    for (const clause of node.cases) {
      this.run(clause, "test", fork(at));
      this.join(falling, at);
      this.run(clause, "body", falling);
    }
    if (node.cases.some(({ test }) => !test)) at.known = undefined;
    this.join(at, falling);
  }

  /** Each part starts from what no part can change, and that is all that is known afterwards. */
  private runInAnyOrder(node: IR.Node, at: Point<Key, Value>): void {
    const head = node.kind === "Loop" ? "init" : node.kind === "ForEach" ? "source" : "";
    const inLoop = head && at.known ? this.client.enterLoop?.(node as IR.Loop | IR.ForEach, at.known) : undefined;
    if (head) this.run(node, head, at);
    if (at.known?.size) this.client.forget(node, at.known);
    const earlier = this.jumps.length;
    const start = inLoop ? { known: inLoop } : at;
    // Each turn's body comes straight after its test.
    const tested = node.kind === "Loop" && !node.isTestedLast ? fork(start) : undefined;
    for (const key of childKeys(node))
      if (key !== head) this.run(node, key, tested && key !== "update" ? tested : fork(start));
    if (node.kind === "Loop") this.client.leave?.(node.init);
    // A `break` out of here runs `finally` blocks, and closes iterators, on its way.
    for (const { known } of this.jumps.slice(earlier)) {
      // What was hoisted for the loop's sake ends with it.
      for (const [key, value] of inLoop ?? []) if (at.known?.get(key) !== value) known.delete(key);
      if (known.size > 0) this.client.forget(node, known);
    }
  }

  private join(at: Point<Key, Value>, { known: other }: Point<Key, Value>): void {
    const { known } = at;
    if (!known || !other) return void (at.known ??= other && new Map(other));
    const isSame = this.client.isSame ?? Object.is;
    for (const [key, value] of known) if (!other.has(key) || !isSame(value, other.get(key) as Value)) known.delete(key);
  }
}

function fork<Key, Value>({ known }: Point<Key, Value>): Point<Key, Value> {
  return { known: known && new Map(known) };
}

/** Whether each child runs once, in order, with nothing in between. */
function runsInOrder(node: IR.Node): boolean {
  switch (node.kind) {
    case "Assign":
      return !isLogicalAssignment(node) && !node.target.kind.endsWith("Pattern");
    case "Call":
      return !node.mayLoseArguments;
    case "Declare":
      return node.target.kind === "Identifier";
    case "Function":
      return node.parameters.every(({ kind }) => kind === "Identifier");
    case "Template":
      return node.values.length <= 1;
    case "Property":
      return node.key.kind !== "Identifier" && isLeaf(node.key);
    default:
      return IN_ORDER.has(node.kind);
  }
}

const IN_ORDER = new Set<IR.Node["kind"]>([
  ...(["Identifier", "PrivateName", "Meta", "RegExp", "Hole", "Spread", "Array", "Object", "Member"] as const),
  ...(["New", "Unary", "Binary", "Update", "Suspend", "Inlined", "Result", "Expression", "Block", "Jump"] as const),
  ...(["Return", "Throw", "FunctionDeclaration", "ReceiverCheck", "Guard"] as const),
]);
