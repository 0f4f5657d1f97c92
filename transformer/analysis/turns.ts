// Runs the header of a loop at build time, to find its turns.
import { binary, literal } from "../ir/build";
import type * as IR from "../ir/nodes";
import { declaredBy, find, operandsOfCommas, staticKey, walk } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { because, type Reason } from "../reasons";
import type { ConstantOf } from "./constants";
import type { Facts } from "./facts";
import { lengthDuring, localCreationOf } from "./local-arrays";
import { constantOf, entryOf, isTable } from "./tables";

export const MOST_TURNS = 1_024;

export type Counters = Map<Variable, IR.Literal>;

export interface Turn {
  counters: Counters;
  /** The parts of the update that follow the turn. One with `sets` does nothing but give a counter that value. */
  steps: { node: IR.Expression; counters: Counters; sets?: [Variable, IR.Literal] }[];
}

export function cannotUnroll(text: string, cause?: IR.Node, wayOut = "Remove the marker."): Reason {
  return because("notUnrollable", text, cause?.origin, wayOut);
}

function unknownTurns(text: string, cause: IR.Node | undefined, wayOut: string): Reason {
  return because("unknownTurns", text, cause?.origin, `${wayOut}, or remove the marker.`);
}

export const SPLIT_THE_LOOP = "Unroll an inner loop of fewer turns, or remove the marker.";

function tooManyTurns(most: number): Reason {
  return because("tooManyTurns", `it has more than the limit of ${most} turns`, undefined, SPLIT_THE_LOOP);
}

export function turnsOf(loop: IR.Loop | IR.ForEach, facts: Facts, most = MOST_TURNS): Turn[] | Reason {
  return loop.kind === "Loop" ? countTurns(loop, facts, most) : countElements(loop, facts, most);
}

function countElements(loop: IR.ForEach, facts: Facts, most: number): Turn[] | Reason {
  const { form, source, keyword } = loop;
  if (form !== "of") return cannotUnroll(`it is a '${form === "in" ? "for...in" : "for await"}' loop`);
  if (keyword?.endsWith("using")) return cannotUnroll("it disposes of each element");
  if (loop.readsOwnVariable) return cannotUnroll("its table uses the loop's own variable", source);
  const table = entryOf(source, facts);
  const length = isTable(table)
    ? table.length
    : (localCreationOf(source, facts)?.length ?? lengthDuring(loop, source, facts));
  if (length === undefined) {
    const wayOut = "Use an array that is only read and not exported, or one in 'Object.freeze'";
    return unknownTurns("what it runs over is not a constant table", source, wayOut);
  }
  return length > most ? tooManyTurns(most) : Array.from({ length }, () => ({ counters: new Map(), steps: [] }));
}

function countTurns(loop: IR.Loop, facts: Facts, most: number): Turn[] | Reason {
  const { init, test, update } = loop;
  if (!test || !update || init.length === 0)
    return cannotUnroll("it is not a counting loop", undefined, "Write it as 'for (let i = 0; i < 4; i++)'.");
  // Such a closure sees the variables of no turn, or of the next.
  const closure = [...init, test, update].map((part) => find(part, ({ kind }) => kind === "Function")).find(Boolean);
  if (closure) return cannotUnroll("its header makes a function", closure);
  if (init.some((part) => part.kind === "Declare" && part.keyword.endsWith("using")))
    return cannotUnroll("its header has a 'using' declaration");

  const lengths = new Map<IR.Node, IR.Literal>();
  for (const part of [...init, test, update]) {
    walk(part, (node) => {
      const isLength = node.kind === "Member" && staticKey(node.key) === "length";
      const length = isLength ? lengthDuring(loop, node.object, facts) : undefined;
      if (length !== undefined) lengths.set(node, literal(length));
    });
  }
  const valueOf = (node: IR.Node, counters: Counters): IR.Literal | undefined => {
    const assumed: ConstantOf = (part) =>
      part.kind === "Identifier" ? counters.get(part.variable) : lengths.get(part);
    return constantOf(node, facts, assumed);
  };

  const starts = init.flatMap((part): IR.Node[] =>
    part.kind === "Expression" ? operandsOfCommas(part.value) : [part],
  );
  const steps = operandsOfCommas(update);
  const candidates = new Set(starts.flatMap((part) => assignedBy(part) ?? []));
  const own = new Set([...starts, ...steps]);
  const inside = new Set<IR.Node>();
  walk(loop, (node) => void (node.kind === "Identifier" && inside.add(node)));
  const disturbance = (variable: Variable): IR.Node | undefined =>
    facts.survey.usages
      .get(variable)
      ?.writes.find(({ node, parent, isNested }) => isNested || (inside.has(node) && !own.has(parent)))?.parent;
  const followed = new Set([...candidates].filter((variable) => facts.local(variable) && !disturbance(variable)));

  for (;;) {
    const outcome = simulate({ starts, test, steps }, followed, valueOf, most);
    if (outcome === "endless") return tooManyTurns(most);
    if (Array.isArray(outcome)) {
      // Each turn has its own `let`, which one variable cannot stand for once a closure holds it.
      const isPerTurn = (variable: Variable): boolean =>
        variable.kind !== "var" && !followed.has(variable) && facts.isShared(variable);
      const shared = init.flatMap(declaredBy).find(isPerTurn);
      return shared ? unknownTurns(`a closure holds '${shared.name}'`, undefined, "Give it constant values") : outcome;
    }
    if (outcome !== "unknown") followed.delete(outcome);
    else {
      const tested = [...candidates].filter((variable) =>
        find(test, (node) => node.kind === "Identifier" && node.variable === variable),
      );
      const write = tested.map(disturbance).find(Boolean);
      if (write) return cannotUnroll("its counter is assigned outside its header", write);
      if (tested.some((variable) => !facts.local(variable)))
        return cannotUnroll("other code can reach its counter", test, "Declare the counter in the header, with 'let'.");
      return unknownTurns("its number of turns is not known until the program runs", test, "Give it constant bounds");
    }
  }
}

/** The turns, or a counter that turns out to take a value which is no constant. */
function simulate(
  { starts, test, steps }: { starts: IR.Node[]; test: IR.Expression; steps: IR.Expression[] },
  followed: Set<Variable>,
  valueOf: (node: IR.Node, counters: Counters) => IR.Literal | undefined,
  most: number,
): Turn[] | Variable | "unknown" | "endless" {
  let counters: Counters = new Map();
  const advance = (node: IR.Node, variable: Variable): IR.Literal | undefined => {
    const next = nextValueOf(node, counters.get(variable));
    const value = next && valueOf(next, counters);
    if (value) counters = new Map(counters).set(variable, value);
    return value;
  };
  for (const node of starts) {
    const variable = assignedBy(node);
    if (variable && followed.has(variable) && !advance(node, variable)) return variable;
  }
  for (const turns: Turn[] = []; ;) {
    const goesOn = valueOf(test, counters);
    if (!goesOn) return "unknown";
    if (!goesOn.value) return turns;
    if (turns.length === most) return "endless";
    const turn: Turn = { counters, steps: [] };
    for (const node of steps) {
      const variable = assignedBy(node);
      if (!variable || !followed.has(variable)) turn.steps.push({ node, counters });
      else {
        const value = advance(node, variable);
        if (!value) return variable;
        turn.steps.push({ node, counters, sets: [variable, value] });
      }
    }
    turns.push(turn);
  }
}

function assignedBy(node: IR.Node): Variable | undefined {
  const assigns = node.kind === "Declare" || node.kind === "Assign" || node.kind === "Update";
  return assigns && node.target.kind === "Identifier" && !node.target.isEarly ? node.target.variable : undefined;
}

function nextValueOf(node: IR.Node, old: IR.Literal | undefined): IR.Expression | undefined {
  if (node.kind === "Declare" || (node.kind === "Assign" && node.operator === "=")) return node.value;
  if (!old) return undefined;
  if (node.kind === "Assign") return binary(old, node.operator.slice(0, -1), node.value);
  // `"1"++` is 2, and `"1" + 1` is not.
  const one = typeof old.value === "bigint" ? BigInt(1) : typeof old.value === "number" ? 1 : undefined;
  return one === undefined ? undefined : binary(old, (node as IR.Update).operator[0], literal(one));
}
