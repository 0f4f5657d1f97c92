// Beside a call of a very large function, the small calls are too little of the time to be worth disturbing. Any
// change to a function can move an engine's timing by more than they cost.
import type { Callee } from "./callee";
import type * as IR from "../ir/nodes";
import { timingOf } from "../ir/timing";
import { find, forEachChild, walk } from "../ir/traverse";
import { cached } from "../memo";

/** What runs as one: a function's body, or a turn of a loop. */
export type Stretch = IR.FunctionNode | IR.Loop | IR.ForEach;

/** A call costs about as much as 24 nodes, which is 3% of this. */
const WORK_PER_CALL = 800;
const FEWEST_TURNS = 2;

export class DwarfedCalls {
  private readonly verdicts = new WeakMap<Stretch, boolean>();
  private readonly work = new WeakMap<IR.FunctionNode, number>();

  constructor(private readonly calleeOf: (call: IR.Call) => Callee | undefined) {}

  /** Whether the calls that `stretch` makes, outside its inner loops, cost next to nothing beside its largest one. */
  areIn(stretch: Stretch): boolean {
    return cached(this.verdicts, stretch, () => {
      let largest = 0;
      forEachCertain(stretch, (node) => {
        const body = node.kind === "Call" && this.calleeOf(node)?.body;
        if (body) largest = Math.max(largest, this.workOf(body));
      });
      return largest >= WORK_PER_CALL && largest >= WORK_PER_CALL * (this.countCalls(stretch) - 1);
    });
  }

  private workOf(body: IR.FunctionNode): number {
    return cached(this.work, body, () => {
      let nodes = 0;
      if (!body.isGenerator) forEachCertain(body, (_, isInLoop) => (nodes += isInLoop ? FEWEST_TURNS : 1));
      return nodes;
    });
  }

  private countCalls(stretch: Stretch): number {
    let count = 0;
    walk(stretch, (node) => {
      if (node.kind === "Call" && this.calleeOf(node)) count++;
      return node === stretch || !isStretch(node);
    });
    return count;
  }
}

function isStretch(node: IR.Node): node is Stretch {
  return node.kind === "Function" || node.kind === "Loop" || node.kind === "ForEach";
}

/** Visits what nearly every run of `stretch` reaches: no branch of a large `switch`, and nothing past a fast path. */
function forEachCertain(stretch: Stretch, visit: (node: IR.Node, isInLoop: boolean) => void): void {
  const enter = (node: IR.Node): void => {
    visit(node, stretch.kind !== "Function");
    if (node.kind === "Loop" || node.kind === "ForEach") forEachCertain(node, visit);
    else forEachChild(node, (child, key) => timingOf(node, key) === "once" && enter(child));
  };
  // Leaving a loop cuts only its last turn short.
  const skipsRest = (node: IR.Node): boolean =>
    stretch.kind === "Function" ? node.kind === "Return" : node.kind === "Jump" && node.keyword === "continue";
  for (const statement of stretch.body) {
    enter(statement);
    if (find(statement, skipsRest)) return;
  }
}
