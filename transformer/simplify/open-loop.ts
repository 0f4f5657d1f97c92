// Moves the parts of a loop's header that hold statements into or ahead of the loop.
import type { Facts } from "../analysis/facts";
import { breakOut, declare, evaluate, literal, negate, reference, store, when } from "../ir/build";
import type * as IR from "../ir/nodes";
import { declaredBy, find, mapChildren, walk } from "../ir/traverse";
import { temporary, type Variable } from "../ir/variables";

function holdsStatements(node: IR.Node | undefined): boolean {
  return !!node && node.kind !== "Function" && !!find(node, ({ kind }) => kind === "Inlined");
}

/** Returns statements that do the same, with the header's expansions in ordinary statements. */
export function openLoop(
  loop: IR.Loop,
  facts: Facts,
  openList: (list: IR.Statement[]) => IR.Statement[],
): IR.Statement[] {
  // Copies of `using` variables would dispose of each resource twice. They are constants, which every turn shares.
  const { init } = loop;
  if (init.some(holdsStatements) && init.some((part) => part.kind === "Declare" && part.keyword.endsWith("using"))) {
    loop.init = [];
    for (const part of init) part.twin = undefined;
    return [{ kind: "Block", body: [...openList(init), ...openLoop(loop, facts, openList)] }];
  }
  const isCaptured = loop.init
    .flatMap(declaredBy)
    .some((variable) => facts.local(variable)?.isCaptured ?? variable.isCaptured);
  const before = loop.init.some(holdsStatements) ? openList(moveInitOut(loop)) : [];
  const first: IR.Statement[] = [];
  const last: IR.Statement[] = [];
  let movesTest = holdsStatements(loop.test);

  if (loop.update && holdsStatements(loop.update)) {
    if (isCaptured) {
      // Each turn has its own `i`, and the update changes the next turn's: closures must keep seeing the old value.
      const isFirst = temporary("isFirstTurn", { isMutable: true });
      before.push(declare(isFirst, literal(true)));
      first.push(when(reference(isFirst), [store(isFirst, literal(false))], openList([evaluate(loop.update)])));
      movesTest = true;
    } else last.push(evaluate(loop.update));
    loop.update = undefined;
  }
  if (loop.test && movesTest) {
    (loop.isTestedLast ? last : first).push(when(negate(loop.test), [breakOut(loop.label)]));
    loop.test = undefined;
    loop.isTestedLast = false;
  }
  if (first.length + last.length > 0) {
    loop.body = [...openList(first), ...(last.length > 0 ? [asTurn(loop)] : loop.body), ...openList(last)];
  }
  return [...before, loop];
}

/** The body as a block that `continue` leaves, so that what follows it still runs. */
function asTurn(loop: IR.Loop): IR.Block {
  const label: IR.Label = { names: ["turn"], isIntroduced: true };
  const block: IR.Block = { kind: "Block", label, body: loop.body };
  const retarget = (node: IR.Node): IR.Node => {
    if (node.kind === "Jump" && node.keyword === "continue" && node.label === loop.label)
      return { ...breakOut(label), anchor: node.anchor };
    if (node.kind !== "Function") mapChildren(node, retarget);
    return node;
  };
  retarget(block);
  return block;
}

/** The loop starts from copies, as the language has it: a closure made in the header keeps the header's variables. */
function moveInitOut(loop: IR.Loop): IR.Statement[] {
  const { init } = loop;
  const originals = init.flatMap((statement) =>
    statement.kind === "Declare" && statement.keyword !== "var" ? declaredBy(statement) : [],
  );
  const copies = new Map<Variable, Variable>(
    originals.map((variable) => [variable, { ...variable, isIntroduced: true, isPinned: false }]),
  );
  for (const statement of init) {
    walk(
      statement,
      (node) => void (node.kind === "Identifier" && (node.variable = copies.get(node.variable) ?? node.variable)),
    );
    statement.twin = undefined;
  }
  const { keyword } = init[0] as IR.Declare;
  loop.init = [...copies].map(([variable, copy]) => ({ ...declare(variable, reference(copy)), keyword }));
  return init;
}
