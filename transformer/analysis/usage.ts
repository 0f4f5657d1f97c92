// Where each variable is read and written, by position in the order of evaluation and by basic block.
import type * as IR from "../ir/nodes";
import { isLogicalAssignment, timingOf } from "../ir/timing";
import { declaredBy, forEachChild, isLeaf, staticKey } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { builtinName, costlyMathOf } from "./builtins";
import { basicBlock, ControlFlow, type BasicBlock, type Point } from "./control-flow";

export interface LoopRange {
  node: IR.Loop | IR.ForEach;
  start: number;
  end: number;
  outer?: LoopRange;
}

export interface Reference extends Point {
  node: IR.Identifier;
  parent: IR.Node;
  loop?: LoopRange;
  /** Inside a nested function, so it may run at any time. */
  isNested: boolean;
}

export interface Usage {
  /** Set when the scanned function itself declares the variable. */
  declaration?: IR.Node;
  declared: Point;
  declaredAt: number;
  reads: Reference[];
  /** Every assignment but a `let`'s or `const`'s initialiser. `x += 1` is a read too. */
  writes: Reference[];
  isCaptured: boolean;
}

export class Survey {
  readonly usages = new Map<Variable, Usage>();
  /** Each `break` and `continue`, with the position of the statement it aims at. */
  readonly jumps: { at: number; targetAt: number }[] = [];
  readonly returns: { at: number }[] = [];
  /** The function's own nodes that hold statements, innermost first. */
  readonly owners: IR.Node[] = [];
  /** The built-ins that it assigns to, such as `Date.now`. */
  readonly replacedBuiltins = new Set<string>();
  // What the function's own code has. A pass that needs one of these costs nothing without it.
  hasTry = false;
  hasExpansions = false;
  /** An object that might be taken apart. */
  hasLiterals = false;
  /** A member of a literal, or of what may give one, as in `make().x`. */
  hasMembersOfResults = false;
  hasDisposal = false;
  hasSpreads = false;
  /** A guard or a receiver's check. */
  hasChecks = false;
  hasPureCalls = false;
  /** Those, or a costly function of `Math` that is given only names and literals. */
  hasRepeatableCalls = false;

  constructor(readonly entry: BasicBlock) {}
}

const LIST_OWNERS = new Set("Function Inlined If Loop ForEach Switch Case Catch Try Block Namespace".split(" "));
const MAY_GIVE_RECORD = new Set("Object Array New Conditional Inlined".split(" "));
const NOWHERE: Point = { at: -1, block: basicBlock() };

export function surveyUsage(root: IR.Node): Survey {
  const surveyor = new Surveyor(root);
  surveyor.visit(root, root);
  return surveyor.survey;
}

class Surveyor {
  private flow = new ControlFlow();
  readonly survey = new Survey(this.flow.entry);
  private readonly labels = new Map<IR.Label, number>();
  private at = 0;
  private loop: LoopRange | undefined;
  private isNested = false;

  constructor(private readonly root: IR.Node) {}

  visit(node: IR.Node | undefined, parent: IR.Node): void {
    if (!node) return;
    const { survey, flow, isNested } = this;
    switch (node.kind) {
      case "Identifier":
        return this.note(this.usageOf(node.variable).reads, node, parent);
      case "Literal":
        return;
      case "ReceiverCheck":
      case "Guard":
      case "Member":
        survey.hasChecks ||= !isNested && node.kind !== "Member";
        survey.hasMembersOfResults ||= MAY_GIVE_RECORD.has(node.object.kind);
        if (node.key.kind === "Literal") return this.visit(node.object, node);
        break;
      case "Binary":
        this.visit(node.left, node);
        return this.visit(node.right, node);
      case "Expression":
        return this.visit(node.value, node);
      case "Assign":
      case "Update":
        return this.visitAssignment(node);
      case "Declare":
        survey.hasDisposal ||= !isNested && node.keyword.endsWith("using");
        this.visit(node.value, node);
        this.visitTarget(node.target, node, node.keyword === "var");
        return this.noteDeclared(node);
      case "Conditional":
        this.visit(node.test, node);
        return flow.either(
          () => this.visit(node.then, node),
          () => this.visit(node.otherwise, node),
        );
      case "FunctionDeclaration":
      case "ClassDeclaration":
        this.visit(node.value, node);
        return this.noteDeclared(node);
      case "Jump":
        survey.jumps.push({ at: this.at++, targetAt: this.labels.get(node.label) ?? -1 });
        flow.jump(node);
        return void flow.start();
      case "Return":
      case "Throw":
        this.visit(node.value, node);
        if (node.kind === "Return" && !isNested) survey.returns.push({ at: this.at++ });
        return void flow.start();
      case "Verbatim":
      case "Opaque": {
        const parts = node.kind === "Opaque" ? node.mentions : [...node.slots, ...node.mentions];
        if (timingOf(node, "slots") === "once") break;
        flow.inAnyOrder<IR.Node>(parts, (part) => this.visit(part, node));
        return flow.mayJumpAnywhere();
      }
      case "New":
      case "Object":
      case "Array":
        survey.hasLiterals ||= !isNested && (node.kind !== "New" || !!node.known);
        break;
      case "Spread":
        survey.hasSpreads ||= !isNested;
        break;
      case "Pure":
        survey.hasPureCalls ||= !isNested;
        survey.hasRepeatableCalls ||= !isNested;
        break;
      case "Call":
        survey.hasRepeatableCalls ||= !isNested && node.args.every(isLeaf) && !!costlyMathOf(node);
        break;
      default:
        if (LIST_OWNERS.has(node.kind)) return this.visitOwner(node);
    }
    this.visitChildren(node);
  }

  private visitChildren(node: IR.Node): void {
    forEachChild(node, (child, key) => {
      if (!isLeaf(child) && timingOf(node, key) === "maybe") this.flow.either(() => this.visit(child, node));
      else this.visit(child, node);
    });
  }

  private visitAll(nodes: IR.Node[], parent: IR.Node): void {
    for (let index = 0; index < nodes.length; index++) this.visit(nodes[index], parent);
  }

  private visitAssignment(node: IR.Assign | IR.Update): void {
    const { target } = node;
    const isStore = target.kind === "Member";
    if (isStore) this.noteReplaced(target);
    if (isStore || node.operator !== "=") this.visit(target, node);
    const assign = (): void => {
      if (node.kind === "Assign") this.visit(node.value, node);
      if (!isStore) this.visitTarget(target, node, true);
    };
    if (node.kind === "Assign" && isLogicalAssignment(node)) this.flow.either(assign);
    else assign();
  }

  private visitTarget(node: IR.Node, parent: IR.Node, isWrite: boolean): void {
    if (isWrite) this.noteReplaced(node);
    if (node.kind === "Identifier") {
      if (!isWrite) return;
      this.flow.beforeWrite();
      return this.note(this.usageOf(node.variable).writes, node, parent);
    }
    if (node.kind === "Member") return this.visit(node, parent);
    if (node.kind !== "Default") {
      return forEachChild(node, (child, key) =>
        key === "key" ? this.visit(child, node) : this.visitTarget(child, node, isWrite),
      );
    }
    const isStore = node.target.kind === "Member";
    if (isStore) this.visitTarget(node.target, node, isWrite);
    this.flow.either(() => this.visit(node.value, node));
    if (!isStore) this.visitTarget(node.target, node, isWrite);
  }

  private visitOwner(node: IR.Node): void {
    const { flow, isNested, survey } = this;
    const { label } = node as Partial<IR.Block>;
    if (label) this.labels.set(label, this.at++);
    switch (node.kind) {
      case "Function":
        if (node !== this.root) [this.isNested, this.flow] = [true, new ControlFlow()];
        this.noteDeclared(node);
        node.parameters.forEach((parameter) => this.visitTarget(parameter, node, false));
        this.visitAll(node.body, node);
        [this.isNested, this.flow] = [isNested, flow];
        if (node !== this.root) return;
        break;
      case "If":
        this.visit(node.test, node);
        flow.either(
          () => this.visitAll(node.then, node),
          () => this.visitAll(node.otherwise, node),
        );
        break;
      case "Loop":
      case "ForEach":
        flow.labelled(node.label, (end, endOfTurn) => this.visitLoop(node, end, endOfTurn));
        break;
      case "Switch":
        flow.labelled(node.label, (end) => this.visitSwitch(node, end));
        break;
      case "Try":
        survey.hasTry ||= !isNested;
        this.visitTry(node);
        break;
      case "Catch":
        if (node.target) this.visitTarget(node.target, node, false);
        this.noteDeclared(node);
        this.visitAll(node.body, node);
        break;
      case "Case":
        this.visitAll(node.body, node);
        break;
      default:
        survey.hasExpansions ||= !isNested && node.kind === "Inlined";
        if (label) flow.labelled(label, (end) => (this.visitChildren(node), end.previous.push(flow.current)));
        else this.visitChildren(node);
    }
    if (!isNested) survey.owners.push(node);
  }

  private visitLoop(node: IR.Loop | IR.ForEach, end: BasicBlock, endOfTurn: BasicBlock): void {
    const { flow } = this;
    const mayEnd = (test?: IR.Expression): void => {
      this.visit(test, node);
      if (test?.kind !== "Literal" || !test.value) end.previous.push(flow.current);
      flow.start(flow.current);
    };
    this.visitAll(node.kind === "Loop" ? node.init : [node.source], node);
    const range: LoopRange = (this.loop = { node, start: this.at++, end: 0, outer: this.loop });
    const head = flow.start(flow.current);
    if (node.kind === "ForEach") {
      mayEnd();
      this.visitTarget(node.target, node, !node.keyword || node.keyword === "var");
      this.noteDeclared(node);
    } else if (node.test && !node.isTestedLast) mayEnd(node.test);
    this.visitAll(node.body, node);
    flow.start(flow.current, endOfTurn);
    if (node.kind === "Loop") this.visit(node.update, node);
    if (node.kind === "Loop" && node.test && node.isTestedLast) mayEnd(node.test);
    head.previous.push(flow.current);
    range.end = this.at++;
    this.loop = range.outer;
  }

  private visitSwitch(node: IR.Switch, end: BasicBlock): void {
    const { flow } = this;
    this.visit(node.value, node);
    // A `default` in the middle runs after the tests below it.
    const matches = node.cases.map((clause) => {
      if (!clause.test) return undefined;
      if (!isLeaf(clause.test)) flow.start(flow.current);
      this.visit(clause.test, clause);
      return flow.current;
    });
    const unmatched = flow.current;
    flow.start();
    node.cases.forEach((clause, index) => {
      flow.start(flow.current, matches[index] ?? unmatched);
      this.visit(clause, node);
    });
    end.previous.push(flow.current);
    if (!matches.includes(undefined)) end.previous.push(unmatched);
  }

  private visitTry(node: IR.Try): void {
    const { body, handler, finalizer } = node;
    const visitBody = (): void => this.visitAll(body, node);
    const visitHandled = (): void =>
      handler ? this.flow.tryCatch(visitBody, () => this.visit(handler, node)) : visitBody();
    if (finalizer) this.flow.tryFinally(visitHandled, () => this.visitAll(finalizer, node));
    else visitHandled();
  }

  private usageOf(variable: Variable): Usage {
    let usage = this.survey.usages.get(variable);
    if (!usage) {
      usage = { declaration: undefined, declared: NOWHERE, declaredAt: -1, reads: [], writes: [], isCaptured: false };
      this.survey.usages.set(variable, usage);
    }
    usage.isCaptured ||= this.isNested;
    return usage;
  }

  private note(references: Reference[], node: IR.Identifier, parent: IR.Node): void {
    const block = this.flow.current;
    references.push({ node, parent, at: this.at, block, loop: this.loop, isNested: this.isNested });
    block.end = ++this.at;
  }

  private noteDeclared(node: IR.Node): void {
    if (this.isNested) return;
    declaredBy(node).forEach((variable) => {
      const usage = this.usageOf(variable);
      if (usage.declaration) return;
      usage.declaration = node;
      usage.declared = { at: this.at, block: this.flow.current };
      usage.declaredAt = this.at;
      this.flow.current.end = ++this.at;
    });
  }

  private noteReplaced(target: IR.Node): void {
    const isOfGlobalObject = target.kind === "Member" && builtinName(target.object) === "globalThis";
    const name = isOfGlobalObject ? staticKey(target.key) : builtinName(target);
    if (name) this.survey.replacedBuiltins.add(name);
  }
}

/** The last position that can run between `since` and `reference`: a loop entered in between runs whole. */
export function reach(reference: Reference, since: number): number {
  let end = reference.at;
  for (let range = reference.loop; range && range.start > since; range = range.outer) end = range.end;
  return end;
}

/** How many entries of a sorted list lie before a position. */
function countBefore(entries: { at: number }[], position: number): number {
  let low = 0;
  for (let high = entries.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (entries[middle].at < position) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function lastBefore<Entry extends { at: number }>(entries: Entry[], position: number): Entry | undefined {
  const count = countBefore(entries, position);
  return count > 0 ? entries[count - 1] : undefined;
}

/** The entries of a sorted list that lie strictly between two positions. */
export function* between<Entry extends { at: number }>(entries: Entry[], start: number, end: number): Generator<Entry> {
  for (let index = countBefore(entries, start + 1); index < entries.length && entries[index].at < end; index++)
    yield entries[index];
}

export function hasAnyBetween(entries: { at: number }[], start: number, end: number): boolean {
  return countBefore(entries, start + 1) < countBefore(entries, end);
}
