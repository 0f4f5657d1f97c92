// Where each variable is read and written, with positions that follow the order of evaluation.
import type * as IR from "../ir/nodes";
import { declaredBy, forEachChild, staticKey } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { builtinName } from "./builtins";

export interface LoopRange {
  node: IR.Loop | IR.ForEach;
  start: number;
  end: number;
  outer?: LoopRange;
}

export interface Reference {
  node: IR.Identifier;
  parent: IR.Node;
  at: number;
  loop?: LoopRange;
  /** Inside a nested function, so it may run at any time. */
  isNested: boolean;
}

export interface Usage {
  /** Set when the scanned function itself declares the variable. */
  declaration?: IR.Node;
  declaredAt: number;
  reads: Reference[];
  /** Every assignment but a `let`'s or `const`'s initialiser. `x += 1` is a read too. */
  writes: Reference[];
  isCaptured: boolean;
}

export interface Survey {
  usages: Map<Variable, Usage>;
  /** Each `break` and `continue`, with the position of the statement it aims at. */
  jumps: { at: number; targetAt: number }[];
  returns: { at: number }[];
  /** The function's own nodes that hold statements, innermost first. */
  owners: IR.Node[];
  hasTry: boolean;
  hasExpansions: boolean;
  /** It makes an object that might be taken apart. */
  hasLiterals: boolean;
  hasDisposal: boolean;
  hasSpreads: boolean;
  /** It has a guard or a receiver's check. */
  hasChecks: boolean;
  hasPureCalls: boolean;
  /** The built-ins that it assigns to, such as `Date.now`. */
  replacedBuiltins: Set<string>;
}

const LIST_OWNERS = new Set("Function Inlined If Loop ForEach Switch Case Catch Try Block Namespace".split(" "));

export function surveyUsage(root: IR.Node): Survey {
  const survey: Survey = {
    usages: new Map(),
    jumps: [],
    returns: [],
    owners: [],
    hasTry: false,
    hasExpansions: false,
    hasLiterals: false,
    hasDisposal: false,
    hasSpreads: false,
    hasChecks: false,
    hasPureCalls: false,
    replacedBuiltins: new Set(),
  };
  const labels = new Map<IR.Label, number>();
  let at = 0;
  let loop: LoopRange | undefined;
  let isNested = false;

  const usageOf = (variable: Variable): Usage => {
    let usage = survey.usages.get(variable);
    if (!usage) survey.usages.set(variable, (usage = { declaredAt: -1, reads: [], writes: [], isCaptured: false }));
    return usage;
  };
  const note = (role: "reads" | "writes", node: IR.Identifier, parent: IR.Node): void => {
    const usage = usageOf(node.variable);
    usage[role].push({ node, parent, at: at++, loop, isNested });
    usage.isCaptured ||= isNested;
  };
  const noteDeclared = (node: IR.Node): void => {
    if (isNested) return;
    for (const variable of declaredBy(node)) {
      const usage = usageOf(variable);
      if (usage.declaration) continue;
      usage.declaration = node;
      usage.declaredAt = at++;
    }
  };
  const noteReplaced = (target: IR.Node): void => {
    const isOfGlobalObject = target.kind === "Member" && builtinName(target.object) === "globalThis";
    const name = isOfGlobalObject ? staticKey(target.key) : builtinName(target);
    if (name) survey.replacedBuiltins.add(name);
  };
  const visitTarget = (node: IR.Node, parent: IR.Node, isWrite: boolean): void => {
    if (isWrite) noteReplaced(node);
    if (node.kind === "Member") return visit(node, parent);
    if (node.kind === "Default" && node.target.kind === "Member")
      return [node.target, node.value].forEach((part) => visit(part, node));
    if (node.kind === "Identifier") return isWrite ? note("writes", node, parent) : undefined;
    forEachChild(node, (child, key) =>
      key === "key" || key === "value" ? visit(child, node) : visitTarget(child, node, isWrite),
    );
  };
  const inLoop = (node: IR.Loop | IR.ForEach, visitTurn: () => void): void => {
    const range: LoopRange = (loop = { node, start: at++, end: 0, outer: loop });
    visitTurn();
    range.end = at++;
    loop = range.outer;
  };

  function visit(node: IR.Node, parent: IR.Node): void {
    const { kind } = node;
    if (kind === "Literal") return;
    if (kind === "Identifier") return note("reads", node, parent);
    if (kind === "Binary") return (visit(node.left, node), visit(node.right, node));
    if (kind === "Member") {
      survey.hasChecks ||= !isNested && !!node.isCheck;
      return (visit(node.object, node), visit(node.key, node));
    }
    if (!LIST_OWNERS.has(kind)) return visitParts(node);
    if ("label" in node && node.label) labels.set(node.label, at++);
    visitParts(node);
    if (!isNested && (kind !== "Function" || node === root)) survey.owners.push(node);
  }

  function visitParts(node: IR.Node): void {
    switch (node.kind) {
      case "Function": {
        const outer = isNested;
        isNested ||= node !== root;
        noteDeclared(node);
        for (const parameter of node.parameters) visitTarget(parameter, node, false);
        for (const statement of node.body) visit(statement, node);
        isNested = outer;
        return;
      }
      case "Assign":
      case "Update": {
        const { target } = node;
        noteReplaced(target);
        const readsFirst = target.kind === "Member" || node.operator !== "=";
        if (readsFirst) visit(target, node);
        if (node.kind === "Assign") visit(node.value, node);
        return target.kind === "Member" ? undefined : visitTarget(target, node, true);
      }
      case "Declare":
        survey.hasDisposal ||= !isNested && node.keyword.endsWith("using");
        if (node.value) visit(node.value, node);
        visitTarget(node.target, node, node.keyword === "var");
        return noteDeclared(node);
      case "Loop":
        for (const statement of node.init) visit(statement, node);
        return inLoop(node, () => {
          if (node.test && !node.isTestedLast) visit(node.test, node);
          for (const statement of node.body) visit(statement, node);
          if (node.update) visit(node.update, node);
          if (node.test && node.isTestedLast) visit(node.test, node);
        });
      case "ForEach":
        visit(node.source, node);
        return inLoop(node, () => {
          visitTarget(node.target, node, !node.keyword || node.keyword === "var");
          noteDeclared(node);
          for (const statement of node.body) visit(statement, node);
        });
      case "Switch":
        // A `default` in the middle runs after the tests below it.
        visit(node.value, node);
        for (const clause of node.cases) if (clause.test) visit(clause.test, clause);
        return node.cases.forEach((clause) => visit(clause, node));
      case "Case":
        return node.body.forEach((statement) => visit(statement, node));
      case "Catch":
        if (node.target) visitTarget(node.target, node, false);
        noteDeclared(node);
        return node.body.forEach((statement) => visit(statement, node));
      case "FunctionDeclaration":
      case "ClassDeclaration":
        visit(node.value, node);
        return noteDeclared(node);
      case "Jump":
        return void survey.jumps.push({ at: at++, targetAt: labels.get(node.label) ?? -1 });
      case "Return":
        if (node.value) visit(node.value, node);
        return void (isNested || survey.returns.push({ at: at++ }));
      case "New":
        survey.hasLiterals ||= !isNested && !!node.known;
        break;
      case "Spread":
        survey.hasSpreads ||= !isNested;
        break;
      case "Pure":
        survey.hasPureCalls ||= !isNested;
        break;
      case "Try":
        survey.hasTry ||= !isNested;
        break;
      case "Inlined":
        survey.hasExpansions ||= !isNested;
        break;
      case "Object":
      case "Array":
        survey.hasLiterals ||= !isNested;
    }
    forEachChild(node, (child) => visit(child, node));
  }

  visit(root, root);
  return survey;
}

/** The last position that can run between `since` and `reference`: a loop entered in between runs whole. */
export function reach(reference: Reference, since: number): number {
  let end = reference.at;
  for (let range = reference.loop; range && range.start > since; range = range.outer) end = range.end;
  return end;
}

/** The entries of a sorted list that lie strictly between two positions. */
export function* between<Entry extends { at: number }>(entries: Entry[], start: number, end: number): Generator<Entry> {
  let [low, high] = [0, entries.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (entries[middle].at <= start) low = middle + 1;
    else high = middle;
  }
  for (; low < entries.length && entries[low].at < end; low++) yield entries[low];
}

export function hasAnyBetween(entries: { at: number }[], start: number, end: number): boolean {
  return !between(entries, start, end).next().done;
}
