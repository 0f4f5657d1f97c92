// A generator's call is expanded in two steps. Its arguments run where the call stands, and leave a generator that
// has not started. Where a loop then consumes that, the loop's body takes the place of each `yield`.
//
//   for (const n of upTo(3)) use(n);      const to = 3; for (let i = 0; i < to; i++) { const n = i; use(n); }
import {
  assign,
  breakOut,
  call,
  declare,
  evaluate,
  inlined,
  literal,
  negate,
  reference,
  store,
  when,
} from "../ir/build";
import { adoptLoopVariables, freshCopy } from "../ir/copy";
import type * as IR from "../ir/nodes";
import { forbidsLifting, timingOf } from "../ir/timing";
import { declaredBy, find, forEachChild, isLeaf, isStatementList, mapChildren } from "../ir/traverse";
import { temporary, type Variable } from "../ir/variables";
import { because, type Reason } from "../reasons";
import { rewriteStatements } from "../simplify/pass";
import { unnest, varsIn } from "../simplify/tidy-control";

/** A call of a generator function literal with no parameters. It is never emitted. */
export type Deferred = IR.Call & { callee: IR.FunctionNode; deferred: IR.Wager };

export function isDeferred(node: IR.Node): node is Deferred {
  return node.kind === "Call" && !!node.deferred;
}

export function defer(generator: IR.FunctionNode, wager: IR.Wager): Deferred {
  const callee: IR.FunctionNode = {
    kind: "Function",
    form: "function",
    parameters: [],
    body: generator.body,
    isGenerator: true,
    isStrict: generator.isStrict,
  };
  return { ...call(callee, []), callee, deferred: wager };
}

interface Yield {
  node: IR.Suspend;
  isInTry: boolean;
}

/**
 * The generator's own yields, or why its consumer cannot take them over. The checks on closing hold for `yield*` too:
 * after `outer.return()`, a delegate's `finally { return; }` ends the outer generator, and a pasted one would not.
 */
export function yieldsOf(generator: IR.FunctionNode, consumer: "loop" | "yield*"): Yield[] | Reason {
  const yields: Yield[] = [];
  let obstacle: Reason | undefined;
  const refuse = (text: string, cause: IR.Node): void => void (obstacle ??= because("suspends", text, cause.origin));
  const visit = (node: IR.Node, parent: IR.Node, around: { node: IR.Node; key: string }[]): void => {
    if (node.kind === "Function" && node !== generator) return;
    if (node.kind === "Declare" && node.keyword.endsWith("using")) refuse("it disposes of a resource", node);
    if (node.kind === "Suspend") {
      const isAwkward = ({ node: outer, key }: (typeof around)[number]): boolean =>
        !isStatementList(outer, key) &&
        !["handler", "cases"].includes(key) &&
        (timingOf(outer, key) === "apart" || forbidsLifting(outer, key));
      if (around.some(isAwkward)) refuse("a 'yield' stands where there is no room for the loop's body", node);
      if (consumer === "loop" && usesResult(node, parent))
        refuse("it uses the value of a 'yield*' that cannot be inlined", node);
      // After `break`, such a `yield` stops the generator for good.
      if (around.some(({ key }) => key === "finalizer")) refuse("it yields in a 'finally' block", node);
      const tries = around.flatMap((step) => (step.node.kind === "Try" ? [step.node] : []));
      for (const { finalizer } of tries)
        if (finalizer && leavesEarly(finalizer)) refuse("a 'finally' block can cancel its closing", finalizer[0]);
      // What closing throws would be caught, and the generator would go on with no loop to yield to.
      const catching = around.findIndex(
        (step) => step.node.kind === "Try" && step.key === "body" && !!step.node.handler,
      );
      const closes = ({ node: inner }: (typeof around)[number]): boolean =>
        inner.kind === "ForEach" || (inner.kind === "Try" && !!inner.finalizer);
      if (catching >= 0 && (around.slice(catching + 1).some(closes) || node.operator === "yield*"))
        refuse("a 'catch' could see what closing it throws", node);
      yields.push({ node, isInTry: tries.length > 0 });
    }
    forEachChild(node, (child, key) => visit(child, node, isLeaf(child) ? around : [...around, { node, key }]));
  };
  visit(generator, generator, []);
  return obstacle ?? yields;
}

/** Whether `node` is a `yield*` whose value is needed. A loop over the delegate would lose what that returns. */
export function usesResult(node: IR.Node, parent: IR.Node | undefined): boolean {
  return node.kind === "Suspend" && node.operator === "yield*" && parent?.kind !== "Expression";
}

function leavesEarly(body: IR.Statement[]): boolean {
  const block: IR.Block = { kind: "Block", body };
  const labels = new Set<IR.Label>();
  return !!find(block, (node) => {
    if (node.kind !== "Jump" && "label" in node && node.label) labels.add(node.label);
    return node.kind === "Return" || (node.kind === "Jump" && !labels.has(node.label));
  });
}

/** The statements that do what the loop did. */
export function fuseLoop(loop: IR.ForEach, { callee: generator, deferred }: Deferred, yields: Yield[]): IR.Statement[] {
  const end: IR.Label = { names: ["walk"], isIntroduced: true };
  const item = temporary("item", { isNameless: true });
  adoptLoopVariables(loop);
  const turn = turnOf(loop, item, end);
  const isGuarded = yields.some(({ isInTry }) => isInTry);
  const [hasFailed, failure] = ["hasFailed", "failure"].map((name) => temporary(name, { isMutable: true }));
  const caught = (body: IR.Statement[], handle: (error: Variable) => IR.Statement[]): IR.Try => {
    const error = temporary("error");
    return { kind: "Try", body, handler: { kind: "Catch", target: reference(error), body: handle(error) } };
  };

  const block: IR.Block = { kind: "Block", label: end, body: generator.body };
  rewriteStatements(block, (statement) =>
    statement.kind === "Return" ? [...(statement.value ? [evaluate(statement.value)] : []), breakOut(end)] : undefined,
  );
  const places = new Map(yields.map((each) => [each.node as IR.Node, each]));
  const vars = new Map(hoistedIn(turn).map((variable) => [variable, variable]));
  const turns = yields.map((_, index) => {
    const own = index === 0 ? item : { ...item };
    return { own, body: index === 0 ? turn : freshCopy(turn, new Map([...vars, [item, own]])) };
  });
  const replace = (node: IR.Node): IR.Node => {
    if (node.kind !== "Function") mapChildren(node, replace);
    const place = places.get(node);
    if (!place) return node;
    const { own, body } = turns.shift() as (typeof turns)[number];
    const operand = place.node.operand ?? literal(undefined);
    // The loop's exception closes the generator as `return()` does: it skips `catch`, and wins over `finally`.
    const step = place.isInTry
      ? caught([body], (error) => [store(hasFailed, literal(true)), store(failure, reference(error)), breakOut(end)])
      : body;
    if (place.node.operator === "yield") return inlined([declare(own, operand), step], literal(undefined));
    // A loop is not quite `yield*` for an iterator of the user's own, so this one must be fused in turn.
    const label: IR.Label = { names: ["each"], isIntroduced: true };
    return inlined(
      [
        {
          kind: "ForEach",
          form: "of",
          label,
          keyword: "const",
          target: reference(own),
          source: operand,
          body: [step],
          wager: deferred,
        },
      ],
      literal(undefined),
    );
  };
  replace(block);
  if (!isGuarded) return [...varsIn(yields.length > 0 ? [] : [loop]), block];
  const rethrow = (error: Variable): IR.Throw => ({ kind: "Throw", value: reference(error) });
  return [
    declare(hasFailed, literal(false)),
    declare(failure),
    caught([block], (error) => [when(negate(reference(hasFailed)), [rethrow(error)])]),
    when(reference(hasFailed), [rethrow(failure)]),
  ];
}

/** One turn of the loop, as a block that gives `item` to its variables. */
function turnOf({ keyword, target, body, label }: IR.ForEach, item: Variable, end: IR.Label): IR.Block {
  const next: IR.Label = { names: ["turn"], isIntroduced: true };
  const value = reference(item);
  const first: IR.Statement = keyword ? { kind: "Declare", keyword, target, value } : evaluate(assign(target, value));
  const turn: IR.Block = { kind: "Block", label: next, body: [first, ...unnest(body)] };
  const retarget = (node: IR.Node): IR.Node => {
    if (node.kind === "Jump" && node.label === label)
      return { ...breakOut(node.keyword === "break" ? end : next), anchor: node.anchor };
    if (node.kind !== "Function") mapChildren(node, retarget);
    return node;
  };
  return retarget(turn) as IR.Block;
}

function hoistedIn(root: IR.Statement): Variable[] {
  return varsIn([root]).flatMap(declaredBy);
}
