// Computes a `readnone` call once: before the loop that its arguments outlast, or at its first appearance.
import type { Facts } from "../analysis/facts";
import { OBJECTS, TYPE } from "../analysis/types";
import type { Reference } from "../analysis/usage";
import { assign, declare, inlined, reference, store } from "../ir/build";
import type * as IR from "../ir/nodes";
import { timingOf } from "../ir/timing";
import { forEachChild, isStatementList, mapChildren, replaceChild } from "../ir/traverse";
import { temporary, type Variable } from "../ir/variables";
import { cached } from "../memo";
import { rewriteStatements, type Pass } from "./pass";

function referencesByNode(facts: Facts): Map<IR.Node, Reference> {
  const references = new Map<IR.Node, Reference>();
  for (const { reads } of facts.survey.usages.values()) for (const read of reads) references.set(read.node, read);
  return references;
}

/** `+list` changes when the list does. */
function isRepeatable({ mayTakeObjects, inputs }: IR.Pure, facts: Facts): boolean {
  return !mayTakeObjects || inputs.every((input) => !(facts.types.of(input) & OBJECTS));
}

export const hoistPureCalls: Pass = (facts) => {
  const references = referencesByNode(facts);
  const before = new Map<IR.Node, IR.Statement[]>();
  const loops: IR.Node[] = [];

  const isInvariant = (input: IR.Expression, loop: IR.Node): boolean => {
    if (input.kind !== "Identifier") return facts.isStable(input);
    const read = references.get(input);
    let range = read?.loop;
    while (range && range.node !== loop) range = range.outer;
    const usage = facts.survey.usages.get(input.variable);
    if (!read || !range || !usage || input.isEarly) return false;
    if (usage.declaredAt > range.start || declaresInHeader(loop, usage.declaration)) return false;
    if (facts.isStable(input)) return true;
    // Nothing reaches the read in `break; use(x);`, so nothing is known of x ahead of the loop.
    const writes = facts.isShared(input.variable) ? [] : facts.graph.writesOf(usage, read);
    return writes.length > 0 && writes.every(({ at }) => at < range.start || at > range.end);
  };

  const hoist = (node: IR.Pure): IR.Expression => {
    const loop = loops.find((candidate) => node.inputs.every((input) => isInvariant(input, candidate)));
    if (!loop || !isRepeatable(node, facts)) return node;
    const statements = cached(before, loop, () => []);
    // Arithmetic throws on a bigint, a symbol or a missing value, and what the loop's tests show does not hold before it.
    const isTotal = node.isTotal && node.inputs.every((input) => facts.types.of(input) === TYPE.number);
    const saved = temporary(`${node.name}Value`, { isMutable: !isTotal });
    statements.push(declare(saved, isTotal ? node : undefined));
    // `if (d !== 0) sum += divide(n, d)` must not throw ahead of its guard, so it is computed on first use.
    return isTotal ? reference(saved) : { ...assign(reference(saved), node.value), operator: "??=" };
  };

  const visit = (node: IR.Node): IR.Node => {
    if (node.kind === "Function" && node !== facts.root) return node;
    if (node.kind === "Pure") return hoist(node);
    mapChildren(node, (child, key) => {
      const repeats = (node.kind === "Loop" && key !== "init") || (node.kind === "ForEach" && key !== "source");
      if (repeats) loops.push(node);
      const visited = visit(child);
      if (repeats) loops.pop();
      return visited;
    });
    return node;
  };
  visit(facts.root);
  return (
    before.size > 0 &&
    rewriteStatements(facts.root, (statement) =>
      before.has(statement) ? [...(before.get(statement) ?? []), statement] : undefined,
    )
  );
};

function declaresInHeader(loop: IR.Node, declaration: IR.Node | undefined): boolean {
  return loop.kind === "Loop" && loop.init.some((statement) => statement === declaration);
}

/** How many earlier calls each one is compared with, which keeps the pass linear. */
const LOOK_BACK = 50;

interface Appearance {
  node: IR.Pure;
  parent: IR.Node;
  saved?: Variable;
}

export const mergePureCalls: Pass = (facts) => {
  const references = referencesByNode(facts);
  /** The calls that have certainly run by now. */
  const available: Appearance[] = [];
  const declarations: IR.Statement[] = [];

  const isSameInput = (earlier: IR.Expression, later: IR.Expression): boolean => {
    if (earlier.kind === "Literal" && later.kind === "Literal") return Object.is(earlier.value, later.value);
    const [first, second] = [references.get(earlier), references.get(later)];
    if (!first || !second || first.node.variable !== second.node.variable) return false;
    return facts.isStable(later) || facts.isUnchangedBetween(first.node.variable, first, [second]);
  };

  const merge = (node: IR.Pure, parent: IR.Node): void => {
    if (!isRepeatable(node, facts)) return;
    const earlier = available
      .slice(-LOOK_BACK)
      .find(
        ({ node: { callee, inputs } }) =>
          callee === node.callee &&
          inputs.length === node.inputs.length &&
          inputs.every((input, index) => isSameInput(input, node.inputs[index])),
      );
    if (!earlier) return void available.push({ node, parent });
    if (!earlier.saved) {
      earlier.saved = temporary(`${node.name}Value`, { isMutable: true, isAlwaysAssigned: true });
      declarations.push(declare(earlier.saved));
      replaceChild(
        earlier.parent,
        earlier.node,
        inlined([store(earlier.saved, earlier.node)], reference(earlier.saved)),
      );
    }
    replaceChild(parent, node, reference(earlier.saved));
  };

  const visit = (node: IR.Node): void => {
    let mark = available.length;
    let previousKey = "";
    forEachChild(node, (child, key) => {
      // What one statement of a list has run, the next can count on. A branch or a loop may not have run.
      const isCertain = timingOf(node, key) === "once";
      if (!isCertain && !(key === previousKey && isStatementList(node, key))) available.length = mark;
      if (child.kind === "Pure") merge(child, node);
      else if (child.kind !== "Function" && key !== "parameters") visit(child);
      if (isCertain) mark = available.length;
      previousKey = key;
    });
    available.length = mark;
  };
  visit(facts.root);
  if (declarations.length === 0 || !("body" in facts.root)) return false;
  const start = facts.root.body.findIndex((statement) => statement.kind !== "Opaque");
  facts.root.body.splice(start, 0, ...declarations);
  return true;
};

/** Ends the special treatment of `readnone` calls. */
export const unwrapPureCalls: Pass = ({ root }) => {
  let hasChanged = false;
  const visit = (node: IR.Node): IR.Node => {
    mapChildren(node, (child) => (child.kind === "Function" ? child : visit(child)));
    hasChanged ||= node.kind === "Pure";
    return node.kind === "Pure" ? node.value : node;
  };
  visit(root);
  return hasChanged;
};
