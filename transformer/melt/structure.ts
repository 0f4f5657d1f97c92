// Turns the graph of the residual code into statements. A join follows a labelled block, which its sources break out of.
import { breakOut, declare, logical, negate, when } from "../ir/build";
import { freshCopy } from "../ir/copy";
import type * as IR from "../ir/nodes";
import { exits, find, sizeOf, walk } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { successorsOf, type Block, type Graph } from "./graph";

const LARGEST_ENDING = 6;

export function structure(graph: Graph): IR.Statement[] {
  const entries = shorten(graph);
  const labels = new Map<Block, IR.Label>();
  const order = new Map(graph.blocks.map((block, index) => [block, block.endsLoop ? -1 : index]));
  const follows = new Set<Block>();
  for (const block of graph.blocks)
    for (const next of entries.has(block) ? successorsOf(block) : [])
      if (block.exit?.kind !== "loop" && ((entries.get(next) ?? 0) > 1 || next.loop !== block.loop || !next.exit))
        follows.add(next);

  // What follows `for (const item of items) break;` runs only after the iterator has been closed.
  const afterLoops = new Set(graph.blocks.flatMap((block) => (block.loop ? successorsOf(block) : [])));
  for (const block of follows)
    if (entries.get(block) === 2 && !afterLoops.has(block) && isShortEnding(block)) follows.delete(block);

  /** `next` is where control goes from the end of the statements. */
  const goTo = (target: Block, next: Block | undefined): IR.Statement[] => {
    if (!follows.has(target) || !target.parent?.joins.includes(target)) return statementsOf(target, next);
    if (target === next) return [];
    if (!labels.has(target)) labels.set(target, { names: ["done"], isIntroduced: true });
    return [breakOut(labels.get(target) as IR.Label)];
  };
  const leave = ({ exit }: Block, next: Block | undefined): IR.Statement[] => {
    switch (exit?.kind) {
      case undefined:
        return [];
      case "goto":
        return goTo(exit.to, next);
      case "throw":
        return [{ kind: "Throw", value: exit.value }];
      case "continue":
        return next ? [{ kind: "Jump", keyword: "continue", label: exit.label }] : [];
      case "loop":
        exit.statement.body = statementsOf(exit.body, undefined);
        if (exit.statement.kind === "Loop") testAtHead(exit.statement);
        return [exit.statement, ...(exit.after ? statementsOf(exit.after, next) : [])];
      case "branch":
        return choose(exit.test, goTo(exit.then, next), goTo(exit.otherwise, next));
    }
  };
  const statementsOf = (block: Block, next: Block | undefined): IR.Statement[] => {
    const joins = block.joins.filter((join) => follows.has(join));
    joins.sort((first, second) => (order.get(first) as number) - (order.get(second) as number));
    const { exit } = block;
    // The way to what follows an endless loop is a plain `break`.
    const ownLabel = exit?.kind === "loop" && !exit.after ? exit.statement.label : undefined;
    if (ownLabel && joins.length > 0) labels.set(joins[0], ownLabel);
    let code = leave(block, joins[0] ?? next);
    joins.forEach((join, index) => {
      const label = labels.get(join);
      const before: IR.Statement[] = label && label !== ownLabel ? [{ kind: "Block", label, body: code }] : code;
      code = [...before, ...statementsOf(join, joins[index + 1] ?? next)];
    });
    const own =
      (entries.get(block) ?? 0) > 1 && !follows.has(block)
        ? block.statements.map((each) => freshCopy(each))
        : block.statements;
    return [...own, ...block.variables.map((variable) => declare(variable)), ...code];
  };
  return statementsOf(graph.entry, undefined);
}

/** `for (;;) { const i = next; if (i >= n) break; ... }` becomes `while (next < n) { const i = next; ... }`. */
function testAtHead(loop: IR.Loop): void {
  const carriers = new Map<Variable, Variable>();
  for (const [index, first] of loop.body.entries()) {
    if (first.kind === "Declare" && first.target.kind === "Identifier" && first.value?.kind === "Identifier") {
      if (!first.value.variable.isIntroduced || carriers.has(first.value.variable)) return;
      carriers.set(first.target.variable, first.value.variable);
      continue;
    }
    if (first.kind !== "If" || first.otherwise.length > 0) return;
    const [jump] = first.then;
    const isExit = jump?.kind === "Jump" && jump.keyword === "break" && jump.label === loop.label;
    // A closure would see later turns.
    if (!isExit || find(first.test, ({ kind }) => kind === "Function")) return;
    walk(first.test, (node) => {
      if (node.kind === "Identifier") node.variable = carriers.get(node.variable) ?? node.variable;
    });
    loop.test = opposite(first.test);
    return void loop.body.splice(index, 1);
  }
}

/** Written twice, `result = 0` lets a run of tests be one expression. */
function isShortEnding({ statements, exit, loop, joins }: Block): boolean {
  const [only, another] = statements;
  const isLast = exit?.kind === "goto" && !exit.to.exit && !loop && joins.length === 0;
  return isLast && only?.kind === "Expression" && !another && sizeOf(only) <= LARGEST_ENDING;
}

function chain(left: IR.Expression, operator: string, right: IR.Expression): IR.Expression {
  const isSame = right.kind === "Logical" && right.operator === operator;
  return isSame ? logical(chain(left, operator, right.left), operator, right.right) : logical(left, operator, right);
}

function opposite(test: IR.Expression): IR.Expression {
  if (test.kind !== "Logical" || test.operator === "??") return negate(test);
  return chain(opposite(test.left), test.operator === "&&" ? "||" : "&&", opposite(test.right));
}

function isNegative(test: IR.Expression): boolean {
  if (test.kind === "Logical") return isNegative(test.left) && isNegative(test.right);
  return (test.kind === "Unary" || test.kind === "Binary") && test.operator.startsWith("!");
}

function choose(test: IR.Expression, then: IR.Statement[], otherwise: IR.Statement[]): IR.Statement[] {
  // The short branch comes first, so that a run of tests reads as one chain.
  const sizeOfAll = (body: IR.Statement[]): number => sizeOf({ kind: "Block", body });
  const isShorter =
    otherwise.length > 0 &&
    then.some(({ kind }) => kind === "If" || kind === "Block") &&
    sizeOfAll(otherwise) < sizeOfAll(then);
  const isSimple = [then, otherwise].every(([only, another]) => only?.kind === "Expression" && !another);
  if (
    then.length === 0 ||
    isShorter ||
    (isSimple && isNegative(test)) ||
    (otherwise.length === 1 && exits(otherwise) && !exits(then))
  )
    [test, then, otherwise] = [opposite(test), otherwise, then];
  return exits(then) ? [when(test, then), ...otherwise] : [when(test, then, otherwise)];
}

/** Skips empty blocks, and makes one test of two that share an outcome. Gives the number of ways to each block. */
function shorten({ blocks, entry }: Graph): Map<Block, number> {
  const beyond = (block: Block): Block =>
    block.statements.length === 0 && block.exit?.kind === "goto" && block.variables.length + block.joins.length === 0
      ? beyond(block.exit.to)
      : block;
  const entries = new Map([[entry, 1]]);
  for (const block of blocks) {
    const { exit } = block;
    if (exit?.kind === "goto") exit.to = beyond(exit.to);
    if (exit?.kind === "branch") [exit.then, exit.otherwise] = [beyond(exit.then), beyond(exit.otherwise)];
    for (const next of entries.has(block) ? successorsOf(block) : []) entries.set(next, (entries.get(next) ?? 0) + 1);
  }
  const absorb = (block: Block, side: "then" | "otherwise"): boolean => {
    const { exit } = block;
    if (exit?.kind !== "branch") return false;
    const [inner, shared] = [exit[side], exit[side === "then" ? "otherwise" : "then"]];
    const second = inner.exit;
    if (second?.kind !== "branch" || inner.statements.length > 0 || entries.get(inner) !== 1) return false;
    if (inner.loop !== block.loop || (second.then !== shared && second.otherwise !== shared)) return false;
    const isStraight = second[side] !== shared;
    exit.test = chain(exit.test, side === "then" ? "&&" : "||", isStraight ? second.test : opposite(second.test));
    exit[side] = second.then === shared ? second.otherwise : second.then;
    entries.set(shared, (entries.get(shared) as number) - 1).delete(inner);
    for (const join of inner.joins) join.parent = block;
    block.joins.push(...inner.joins);
    block.variables.push(...inner.variables);
    return true;
  };
  for (const block of blocks.toReversed())
    while (entries.has(block) && (absorb(block, "then") || absorb(block, "otherwise")));
  return entries;
}
