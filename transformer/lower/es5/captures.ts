// ES5 has no variable for each turn of a loop, so TypeScript turns the body into a function where a closure needs one.
// Its checker decides that on the source. This decides it again on the finished tree.
import type * as IR from "../../ir/nodes";
import { isTargetOf } from "../../ir/timing";
import { declaredBy, forEachChild } from "../../ir/traverse";
import type { Variable } from "../../ir/variables";
import { cached } from "../../memo";
import { ts } from "../../typescript";

export type AnyLoop = IR.Loop | IR.ForEach;

export interface LoopCaptures {
  /** A closure keeps a variable of one turn. */
  needsFunction: boolean;
  /** The header's variables that closures keep, by the key of the part of the loop that makes the closure. */
  capturedIn: Map<string, Set<Variable>>;
  /** The header's variables that the body assigns to. */
  assigned: Set<Variable>;
}

export interface Captures {
  loops: Map<AnyLoop, LoopCaptures>;
  /** In a generator or an async function, where TypeScript renames the parameter by asking the checker for its uses. */
  suspendingCatches: Set<IR.Catch>;
}

interface Place {
  owner?: IR.FunctionNode;
  /** The innermost loop, which may be outside `owner`. */
  part?: { loop: AnyLoop; key: string; outer: Place };
}

export function findCaptures(root: IR.Node): Captures {
  const captures: Captures = { loops: new Map(), suspendingCatches: new Set() };
  const homes = new Map<Variable, { loop: AnyLoop; owner?: IR.FunctionNode; isInHeader: boolean }>();
  const uses: { variable: Variable; place: Place; isWrite: boolean }[] = [];
  const of = (loop: AnyLoop): LoopCaptures =>
    cached(captures.loops, loop, () => ({ needsFunction: false, capturedIn: new Map(), assigned: new Set() }));

  const visit = (node: IR.Node, parent: IR.Node, place: Place): void => {
    if (node.kind === "Identifier")
      return void uses.push({ variable: node.variable, place, isWrite: isTargetOf(parent, node) });
    const { owner } = place;
    const part = place.part?.outer.owner === owner ? place.part : undefined;
    if (node.kind === "Catch" && (owner?.isAsync || owner?.isGenerator) && !declaredBy(node).some(isPinned))
      captures.suspendingCatches.add(node);
    if (part && keepsComputedKey(node)) of(part.loop).needsFunction = true;

    const loop = node.kind === "ForEach" ? node : part?.loop;
    if (loop && becomesVar(node, captures))
      for (const variable of declaredBy(node))
        homes.set(variable, { loop, owner, isInHeader: parent === loop && part?.key === "init" });

    forEachChild(node, (child, key) => {
      if (node.kind === "Function") visit(child, node, { ...place, owner: node });
      else if (node.kind !== "Loop" && node.kind !== "ForEach") visit(child, node, place);
      else visit(child, node, key === "source" ? place : { owner, part: { loop: node, key, outer: place } });
    });
  };
  visit(root, root, {});

  for (const { variable, place, isWrite } of uses) {
    const home = homes.get(variable);
    if (!home) continue;
    let { part } = place;
    while (part && part.loop !== home.loop) part = part.outer.part;
    const key = home.isInHeader ? part?.key : undefined;
    if (isWrite && key === "body") of(home.loop).assigned.add(variable);
    if (place.owner === home.owner) continue;
    if (key) cached(of(home.loop).capturedIn, key, () => new Set()).add(variable);
    if (key !== "init") of(home.loop).needsFunction = true;
  }
  return captures;
}

function isPinned(variable: Variable): boolean {
  return variable.isPinned;
}

function becomesVar(node: IR.Node, { suspendingCatches }: Captures): boolean {
  if (node.kind === "Declare" || node.kind === "ForEach") return node.keyword !== "var";
  if (node.kind === "Catch") return node.target?.kind !== "Identifier" || suspendingCatches.has(node);
  return node.kind === "ClassDeclaration" || node.kind === "Opaque";
}

/** The constructor of `class { [key()] = 1 }` reads the key from a variable that TypeScript declares in the loop. */
function keepsComputedKey(node: IR.Node): boolean {
  return (
    node.kind === "Verbatim" &&
    ts.isClassExpression(node.origin) &&
    node.origin.members.some((member) => ts.isPropertyDeclaration(member) && ts.isComputedPropertyName(member.name))
  );
}
