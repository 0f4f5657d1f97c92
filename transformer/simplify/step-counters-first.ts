// Writes `for (let i = 0; i < n; i++)` as `for (let i = -1; ++i < n; )` around pasted arithmetic.
// With no call left in it, V8 would redo the whole turn if `i++` overflowed, so it keeps each variable's old value
// beside the new one. At the top of the turn there are no new values yet. docs/performance.md has the measurement.
import { builtinName } from "../analysis/builtins";
import type { Facts } from "../analysis/facts";
import { between, hasAnyBetween, type LoopRange } from "../analysis/usage";
import { literal } from "../ir/build";
import type * as IR from "../ir/nodes";
import { find } from "../ir/traverse";
import { definitionOf, type Pass } from "./pass";

const ARITHMETIC = new Set(
  "Literal Identifier Unary Binary Logical Conditional Assign Update Declare Expression If Block Jump".split(" "),
);

interface CountingLoop {
  range: LoopRange;
  declaration: IR.Declare;
  start: number;
  test: IR.Binary;
  step: IR.Update;
}

export const stepCountersFirst: Pass = (facts, { optimize }) => {
  let hasChanged = false;
  for (const loop of optimize === "speed" ? facts.survey.owners : []) {
    if (loop.kind !== "Loop") continue;
    const counting = asCountingLoop(loop, facts);
    if (!counting || !mayOverflow(counting.test, facts) || !isPastedArithmetic(loop.body)) continue;
    const { range, declaration, start, test, step } = counting;
    if (!holds(afterLastBranch(loop.body), (node) => isReusedState(node, range, facts))) continue;
    declaration.value = literal(start - 1);
    test.left = { ...step, isPrefix: true, twin: undefined };
    loop.update = undefined;
    hasChanged = true;
  }
  return hasChanged;
};

function asCountingLoop({ init, test, update: step }: IR.Loop, facts: Facts): CountingLoop | undefined {
  if (step?.kind !== "Update" || step.operator !== "++" || step.target.kind !== "Identifier") return undefined;
  const usage = facts.local(step.target.variable);
  if (usage?.declaration?.kind !== "Declare" || test?.kind !== "Binary") return undefined;
  const { declaration, reads, writes } = usage;
  // In `let i = 0; while (more()) for (; i < n; i++)`, entering the inner loop again must not step i.
  if (!init.includes(declaration)) return undefined;
  // In `for (let i = 0, j = i; i < n; i++)` j must be 0, and in `for (let i = 0, j = (i = 2); ...)` i must start at 2.
  if (reads[0].node !== test.left || writes.length > 1) return undefined;
  // -0 - 1 + 1 is 0, and 0.1 - 1 + 1 is not 0.1.
  const { target, value } = declaration;
  const start = target.kind === "Identifier" && value?.kind === "Literal" ? value.value : undefined;
  if (typeof start !== "number" || !Object.is(start, start | 0)) return undefined;
  return { range: writes[0].loop as LoopRange, declaration, start, test, step };
}

/** V8 drops the check by itself under a bound such as `64` or `n | 0`, but only from the usual form of loop. */
function mayOverflow(test: IR.Binary, facts: Facts): boolean {
  const bound = definitionOf(test.right, facts);
  return (bound.kind === "Identifier" || bound.kind === "Member") && !facts.surroundings.constantOf(bound);
}

/** A call or a store gives V8 a later point to redo from, and `data[i]` proves to it that `i++` cannot overflow. */
function isPastedArithmetic(body: IR.Statement[]): boolean {
  const isOther = (node: IR.Node): boolean =>
    !ARITHMETIC.has(node.kind) && !builtinName(node.kind === "Call" ? node.callee : node);
  return !holds(body, isOther) && holds(body, (node) => !node.twin && isOperation(node));
}

/** V8 can also redo from where two branches meet, if one of them computes something. */
function afterLastBranch(body: IR.Statement[]): IR.Statement[] {
  const branches = body.map((statement) => !!find(statement, (node) => holds(armsOf(node), isOperation)));
  return body.slice(branches.lastIndexOf(true) + 1);
}

function armsOf(node: IR.Node): IR.Node[] {
  if (node.kind === "If" || node.kind === "Conditional") return [node.then, node.otherwise].flat();
  return node.kind === "Logical" ? [node.right] : [];
}

function isOperation({ kind }: IR.Node): boolean {
  return kind === "Binary" || kind === "Call";
}

/** Whether `node` assigns to a variable from outside the loop, whose new value the same turn goes on to use. */
function isReusedState(node: IR.Node, range: LoopRange, facts: Facts): boolean {
  const usage = node.kind === "Assign" && node.target.kind === "Identifier" && facts.local(node.target.variable);
  if (!usage || usage.declaredAt > range.start) return false;
  const writes = [...between(usage.writes, range.start, range.end)];
  return writes.some(({ parent, at }) => parent === node && hasAnyBetween(usage.reads, at, range.end));
}

function holds(nodes: IR.Node[], test: (node: IR.Node) => boolean): boolean {
  return nodes.some((node) => find(node, test));
}
