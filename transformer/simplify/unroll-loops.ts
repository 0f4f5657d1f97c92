// Writes out a loop that has an `unroll` field, once its turns are known.
//
//   for (let i = 0; i < 2; i++) {        loop: {
//     if (done(i)) break;                  { const i = 0; if (done(i)) break loop; }
//   }                                      { const i = 1; if (done(i)) break loop; }
//                                        }
import type { Facts } from "../analysis/facts";
import { cannotUnroll, SPLIT_THE_LOOP, turnsOf, type Counters, type Turn } from "../analysis/turns";
import { assign, bind, declare, evaluate, literal, reference, store } from "../ir/build";
import { freshCopy } from "../ir/copy";
import type * as IR from "../ir/nodes";
import { declaredBy, find, sizeOf, walk } from "../ir/traverse";
import { temporary, type Variable } from "../ir/variables";
import { because, type Reason } from "../reasons";
import { rewriteStatements, type Pass } from "./pass";
import { varsIn } from "./tidy-control";

type AnyLoop = IR.Loop | IR.ForEach;

/** The size, in nodes, that unrolling may give a function. */
const LARGEST_FUNCTION = { required: 50_000, optional: 6_000 };

export function asksToUnroll(node: IR.Node): node is AnyLoop & { unroll: IR.Unrolling } {
  return (node.kind === "Loop" || node.kind === "ForEach") && !!node.unroll;
}

export const unrollLoops: Pass = (facts) => {
  const loops = facts.survey.owners.filter(asksToUnroll);
  if (loops.length === 0) return false;
  let size = sizeOf(facts.root);
  const plans = new Map<IR.Node, Turn[]>();
  for (const loop of loops) {
    // Inner loops come first, and the facts do not cover their copies.
    if (plans.size > 0 && find(loop, (node) => plans.has(node))) continue;
    const { isRequired } = loop.unroll;
    const limit = LARGEST_FUNCTION[isRequired ? "required" : "optional"];
    const turns = obstacleIn(loop, facts) ?? turnsOf(loop, facts);
    const growth = Array.isArray(turns) ? (turns.length - 1) * sizeOf(loop) : 0;
    if (!Array.isArray(turns)) loop.unroll = { isRequired, obstacle: turns };
    else if (growth > 0 && size + growth > limit) {
      const text = `its ${turns.length} turns would take the function past the limit of ${limit} nodes`;
      loop.unroll = { isRequired, obstacle: because("tooManyTurns", text, undefined, SPLIT_THE_LOOP) };
    } else {
      size += growth;
      plans.set(loop, turns);
    }
  }
  if (plans.size === 0) return false;
  return rewriteStatements(facts, (statement) => {
    const turns = plans.get(statement);
    return turns && [writeOut(statement as AnyLoop, turns)];
  });
};

function obstacleIn(loop: AnyLoop, facts: Facts): Reason | undefined {
  const repeated = loop.kind === "Loop" ? loop.update : loop.target;
  const obstacle = facts.surroundings.obstacleToCopying([
    ...(repeated ? [evaluate(repeated as IR.Expression)] : []),
    ...loop.body,
  ]);
  if (obstacle) return { ...obstacle, name: "notUnrollable", wayOut: "Remove the marker." };
  // Assigning to a `const` has to throw.
  const fixed = (loop.kind === "Loop" ? loop.init : [loop]).flatMap(declaredBy).find(({ isFixed }) => isFixed);
  return fixed && cannotUnroll(`the constant '${fixed.name}' is assigned`);
}

function writeOut(loop: AnyLoop, turns: Turn[]): IR.Block {
  const label: IR.Label = { names: [loop.label.names[0] ?? "loop"], isIntroduced: true };
  const body: IR.Statement[] = [];
  const perTurn = new Set(
    loop.kind === "Loop" ? loop.init.flatMap(declaredBy).filter(({ kind }) => kind !== "var") : [],
  );
  const copy = (statements: IR.Statement[], counters: Counters): IR.Block =>
    copyOfTurn(statements, counters, perTurn, loop.label, label);

  if (loop.kind === "ForEach") {
    const list = bind(body, "list", loop.source);
    turns.forEach(({ counters }, index) => {
      const element: IR.Member = { kind: "Member", object: reference(list), key: literal(index), isDecided: true };
      body.push(copy([...giveElement(loop, element), { kind: "Block", body: loop.body }], counters));
    });
  } else {
    const isReplaced = (part: IR.Statement): boolean =>
      part.kind === "Declare" &&
      part.target.kind === "Identifier" &&
      perTurn.has(part.target.variable) &&
      !!turns[0]?.counters.has(part.target.variable);
    // The rest of the header may read a counter, so its declaration goes only if it is alone.
    if (!loop.init.every(isReplaced)) for (const part of loop.init) body.push({ ...part, twin: undefined });
    for (const { counters, steps } of turns) {
      body.push(copy(loop.body, counters));
      for (const { node, counters, sets } of steps) {
        if (!sets) body.push(copy([evaluate(node)], counters));
        else if (!perTurn.has(sets[0])) body.push(store(sets[0], literal(sets[1].value)));
      }
    }
  }
  // A `var` is declared even if no turn runs.
  if (turns.length === 0) body.push(...varsIn(loop.kind === "Loop" ? loop.body : [loop]));
  return { kind: "Block", label, body };
}

function giveElement({ keyword, target }: IR.ForEach, element: IR.Expression): IR.Statement[] {
  if (keyword) return [{ kind: "Declare", keyword, target, value: element }];
  // In `for (out[next()] of list)` the element is read before next runs.
  const statements: IR.Statement[] = [];
  const item = bind(statements, "item", element);
  return [...statements, evaluate(assign(target, reference(item)))];
}

/** `perTurn` are the variables of which each turn has its own. Jumps to `from` go to the turn's end, or to that of `to`. */
function copyOfTurn(
  statements: IR.Statement[],
  counters: Counters,
  perTurn: Set<Variable>,
  from: IR.Label,
  to: IR.Label,
): IR.Block {
  // All turns share a `var`.
  const kept = new Map(
    varsIn(statements)
      .flatMap(declaredBy)
      .map((variable) => [variable, variable]),
  );
  const turn = freshCopy<IR.Block>({ kind: "Block", body: statements }, kept);
  const label: IR.Label = { names: ["turn"], isIntroduced: true };
  const constants = new Map<Variable, Variable>();
  const visit = (root: IR.Node, isNested: boolean): void =>
    walk(root, (node) => {
      if (node.kind === "Function" && node !== root) return (visit(node, true), false);
      if (node.kind === "Jump" && node.label === from)
        Object.assign(node, { keyword: "break", label: node.keyword === "break" ? to : label });
      // A closure that holds a `var` counter sees its later values.
      if (node.kind !== "Identifier" || !counters.has(node.variable) || (isNested && !perTurn.has(node.variable)))
        return;
      const constant = constants.get(node.variable) ?? temporary(node.variable.name);
      constant.isCaptured ||= isNested;
      constants.set(node.variable, constant);
      node.variable = constant;
    });
  visit(turn, false);
  const declarations = [...constants].map(([counter, constant]) =>
    declare(constant, literal(counters.get(counter)?.value)),
  );
  return { kind: "Block", label, body: [...declarations, ...turn.body] };
}
