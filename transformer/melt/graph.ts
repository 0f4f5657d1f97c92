// The residual code while it is being made: blocks, each inside the one that all ways to it pass through.
import type * as IR from "../ir/nodes";
import type { Variable } from "../ir/variables";

export type Exit =
  | { kind: "goto"; to: Block }
  | { kind: "branch"; test: IR.Expression; then: Block; otherwise: Block }
  /** With no `after`, only a jump leaves the loop. */
  | { kind: "loop"; statement: IR.Loop | IR.ForEach; body: Block; after?: Block }
  | { kind: "continue"; label: IR.Label }
  | { kind: "throw"; value: IR.Expression };

export interface Block {
  statements: IR.Statement[];
  /** Absent for the block in which the residual code ends. */
  exit?: Exit;
  /** Its immediate dominator. */
  parent?: Block;
  /** The blocks that it dominates and that are jumped to. Each may lead to a later one. */
  joins: Block[];
  /** The variables that are assigned on the ways to its joins. */
  variables: Variable[];
  /** It is where a loop goes when its test fails, and so best stands right after it. */
  endsLoop?: boolean;
  /** The block that ends in the innermost loop around it. */
  loop?: Block;
}

export class Graph {
  /** In the order of their making, so that every jump but `continue` leads to a later one. */
  readonly blocks: Block[] = [];
  readonly entry = this.add();

  add(parent?: Block, loop = parent?.loop): Block {
    const block: Block = { statements: [], exit: undefined, parent, joins: [], variables: [], loop };
    this.blocks.push(block);
    return block;
  }

  /** A block that all of these go on to. It stands right after the code of `parent`. */
  join(sources: Block[], parent = sources.reduce(commonDominator)): Block {
    const joined = this.add(parent);
    parent.joins.push(joined);
    for (const source of sources) source.exit = { kind: "goto", to: joined };
    return joined;
  }
}

export function commonDominator(first: Block, second: Block): Block {
  const above = new Set<Block>();
  for (let block: Block | undefined = first; block; block = block.parent) above.add(block);
  while (!above.has(second)) second = second.parent as Block;
  return second;
}

export function successorsOf({ exit }: Block): Block[] {
  if (exit?.kind === "goto") return [exit.to];
  if (exit?.kind === "branch") return [exit.then, exit.otherwise];
  return exit?.kind === "loop" ? [exit.body, ...(exit.after ? [exit.after] : [])] : [];
}

export function operandOfExit({ exit }: Block): { get(): IR.Expression; set(node: IR.Expression): void } | undefined {
  if (exit?.kind === "branch") return { get: () => exit.test, set: (node) => (exit.test = node) };
  if (exit?.kind === "throw") return { get: () => exit.value, set: (node) => (exit.value = node) };
  const loop = exit?.kind === "loop" ? exit.statement : undefined;
  return loop?.kind === "ForEach" ? { get: () => loop.source, set: (node) => (loop.source = node) } : undefined;
}
