// Removes `Inlined` nodes: their statements go ahead of the statement they stand in, or into a comma expression.
import { commute, effectsOf } from "../analysis/effects";
import type { Facts } from "../analysis/facts";
import { declare, evaluate, negate, when } from "../ir/build";
import type * as IR from "../ir/nodes";
import { forbidsLifting, timingOf } from "../ir/timing";
import { declaredBy, find, forEachChild, isLeaf, isStatementList, mapChildren, sizeOf } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { staysWhole, wrapInArrow } from "./keep-whole";
import { hasFixedMethod, Opener } from "./open-expression";
import { openLoop } from "./open-loop";
import { rewriteStatements, type Pass } from "./pass";
import { fitsInSequence, toSequence } from "./sequences";

/** Which expansions to lift: those that need only saved operands, also those that need more, or whatever it takes. */
type Extent = "easy" | "awkward" | "any";

/** Lifts the expansions that run exactly once, where that needs nothing but a few saved operands. */
export const liftExpansions: Pass = (facts) =>
  facts.survey.hasExpansions && rewriteStatements(facts, (statement) => lift(statement, facts, "easy"));

/** A comma expression with more nodes than this is hard to read. */
const LARGEST_SEQUENCE = 40;

/** Turns `test ? expansion : other` and its kin into statements, if a comma expression would be long or impossible. */
export const liftLargeExpansions: Pass = (facts) => {
  const isLarge = (node: IR.Node): boolean => {
    let found = node.kind === "Inlined" && (sizeOf(node) > LARGEST_SEQUENCE || !fitsInSequence(node));
    forEachChild(
      node,
      (child, key) => (found ||= isInHead(node, child, key) && !isAwkward(node, key, facts) && isLarge(child)),
    );
    return found;
  };
  return (
    facts.survey.hasExpansions &&
    rewriteStatements(facts, (statement) =>
      holdsExpansion(statement) && isLarge(statement) ? lift(statement, facts, "awkward") : undefined,
    )
  );
};

/** Deals with all the rest. */
export const flattenExpansions: Pass = (facts) =>
  facts.survey.hasExpansions && rewriteStatements(facts, (statement) => flatten(statement, facts));

function flatten(statement: IR.Statement, facts: Facts): IR.Statement[] | undefined {
  const parts = lift(statement, facts, "easy");
  if (parts) return flattenList(parts, facts);
  if (!holdsExpansion(statement)) return undefined;

  const variables: Variable[] = [];
  useSequences(statement, variables);
  keepWhole(statement, false, facts);
  const declarations = variables.map((variable) => declare(variable));
  if (statement.kind === "Loop")
    return [...declarations, ...openLoop(statement, facts, (list) => flattenList(list, facts))];
  return [...declarations, ...(lift(statement, facts, "any") ?? [statement])];
}

function flattenList(list: IR.Statement[], facts: Facts): IR.Statement[] {
  const block: IR.Block = { kind: "Block", body: list };
  rewriteStatements(block, (statement) => flatten(statement, facts));
  return block.body;
}

/** Whether a child is part of its parent's own expressions, and not of a nested list or function. */
function isInHead(parent: IR.Node, child: IR.Node, key: string): boolean {
  return child.kind !== "Function" && !isStatementList(parent, key);
}

function holdsExpansion(node: IR.Node): boolean {
  if (isLeaf(node)) return false;
  let holds = node.kind === "Inlined";
  forEachChild(node, (child, key) => (holds ||= isInHead(node, child, key) && holdsExpansion(child)));
  return holds;
}

function useSequences(node: IR.Node, variables: Variable[]): IR.Node {
  if (node.kind === "Inlined") {
    const isMisread = node.isMemoised && !!find(node, ({ kind }) => kind.endsWith("Pattern"));
    return !isMisread && fitsInSequence(node) ? toSequence(node, variables) : node;
  }
  mapChildren(node, (child, key) => (isInHead(node, child, key) ? useSequences(child, variables) : child));
  return node;
}

function keepWhole(node: IR.Node, isInside: boolean, facts: Facts): IR.Node {
  if (node.kind === "Inlined")
    return ((isInside || node.isMemoised) && wrapInArrow(node, facts, (list) => flattenList(list, facts))) || node;
  mapChildren(node, (child, key) =>
    isInHead(node, child, key) && holdsExpansion(child)
      ? keepWhole(child, isInside || staysWhole(node, key, facts), facts)
      : child,
  );
  return node;
}

function lift(statement: IR.Statement, facts: Facts, extent: Extent): IR.Statement[] | undefined {
  if (!holdsExpansion(statement)) return undefined;
  const branching = statement.kind === "Expression" && asBranch(statement.value);
  if (branching) {
    rewriteStatements(branching, (inner) => lift(inner, facts, extent));
    return lift(branching, facts, extent) ?? [branching];
  }

  const holder = statement.kind === "Loop" ? firstOfHeader(statement) : statement;
  if (!holder) return undefined;
  const chosen = new Set<IR.Node>();
  const out: IR.Statement[] = [];
  mapChildren(holder, (child, key) => {
    if (timingOf(holder, key) !== "once" || forbidsLifting(holder, key) || !choose(child, chosen, facts, extent))
      return child;
    return new Opener(chosen, facts).open(child as IR.Expression, out);
  });
  return chosen.size > 0 ? [...out, statement] : undefined;
}

/** `ready && run();` with an expansion in it reads better as an `if`. */
function asBranch(node: IR.Expression): IR.If | undefined {
  if (node.kind === "Conditional" && (holdsExpansion(node.then) || holdsExpansion(node.otherwise))) {
    return when(node.test, [evaluate(node.then)], [evaluate(node.otherwise)]);
  }
  if (node.kind !== "Logical" || node.operator === "??" || !holdsExpansion(node.right)) return undefined;
  return when(node.operator === "&&" ? node.left : negate(node.left), [evaluate(node.right)]);
}

/** The first statement of a `for` header, unless it mentions the loop's variables, which do not exist outside. */
function firstOfHeader(loop: IR.Loop): IR.Statement | undefined {
  const first = loop.init.at(0);
  if (first?.kind !== "Declare" || !first.value) return first;
  const variables = loop.init.flatMap(declaredBy);
  return find(first.value, (node) => node.kind === "Identifier" && variables.includes(node.variable), true)
    ? undefined
    : first;
}

/** Adds to `chosen` the expansions in `node` that can be lifted, and the nodes on the way to them. */
function choose(node: IR.Node, chosen: Set<IR.Node>, facts: Facts, extent: Extent): boolean {
  let holds = node.kind === "Inlined";
  if (!holds) {
    forEachChild(node, (child, key) => {
      const timing = timingOf(node, key);
      if (timing === "apart" || forbidsLifting(node, key)) return;
      const isEasy = timing === "once" && !isAwkward(node, key, facts);
      if (extent === "any" || ((isEasy || extent === "awkward") && !staysWhole(node, key, facts)))
        holds = choose(child, chosen, facts, extent) || holds;
    });
  }
  if (holds) chosen.add(node);
  return holds;
}

/** Lifting from here would turn `list.push(x)` into `push.call(list, x)`, or spell out `a[i] += x`. */
function isAwkward(node: IR.Node, key: string, facts: Facts): boolean {
  if (node.kind === "Call")
    return key === "args" && !!node.hasReceiver && !facts.isStable(node.callee) && !hasFixedMethod(node, facts);
  if (node.kind !== "Assign" || key !== "value" || node.operator === "=" || node.target.kind !== "Member") return false;
  return !commute(effectsOf(node.target, facts), effectsOf(node.value, facts), facts);
}
