// Runs at build time the part of a call that depends only on what is written in it, and gives the code that is left:
//
//   match(shape).with({ kind: "dot" }, () => 0).otherwise((s) => s.size)
//   shape && typeof shape === "object" && "kind" in shape && shape.kind === "dot" ? 0 : shape.size
//
// A test that is not known forks the path. Each path runs until it is about to emit code, and then waits for those
// that are behind it. Paths that wait at one place are joined, so code is emitted once, and no flag is needed where a
// path could go straight on. When something is in the way, a place learns from it and the whole attempt starts again.
import type TS from "typescript";
import { declare, inlined, literal, reference, returning, store } from "../ir/build";
import type * as IR from "../ir/nodes";
import { freeVariablesOf, sizeOf } from "../ir/traverse";
import { temporary, type Variable } from "../ir/variables";
import { CALLEE, Code, RECEIVER, type Operation, type Template } from "./code";
import { codeOfSite, takesAnyNumber } from "./compile";
import type { Block } from "./graph";
import { joinPaths } from "./joins";
import { Machine, RETRY, Stuck, WAIT, type Host } from "./machine";
import { Makers, type Maker, type Recipe } from "./makers";
import { nestOperands } from "./nest";
import { copyFrames, positionOf, type Path } from "./path";
import { comparePlaces, Place } from "./places";
import { prune } from "./prune";
import { expressionOf } from "./residual";
import { step } from "./step";
import { structure } from "./structure";
import { seal, UNDEFINED, type Dynamic, type Value, type Virtual } from "./values";

/** Each limit has a fixed part, and one for each node of the call. */
const STEPS = { least: 30_000, each: 2_000 };
const SIZE = { least: 400, each: 12 };
const STEPS_OF_A_MAKER = 300;
const DEEPEST_FUNCTION = 4;
const MOST_ATTEMPTS = 40;

export interface Melted extends Pick<Machine, "entered" | "bodies" | "kept" | "hasGained"> {
  code: IR.Inlined;
  /** How many objects and functions are no longer made. */
  vanished: number;
  /** The time is likely to be in what is left: an instance, or a loop that calls nothing of the author's. */
  leavesWork: boolean;
}

export interface Unmelted {
  text: string;
  cause: TS.Node | undefined;
}

interface Fuel {
  steps: number;
  size: number;
}

const MAKES_FUNCTION = Symbol("makes a function");

/** Undefined if there turns out to be nothing to work out. */
export function melt(call: IR.Call, host: Host): Melted | Unmelted | undefined {
  const code = codeOfSite({ ...returning("arrow", [], call), isStrict: host.isStrict }, host);
  const [start, size] = [new Place(), sizeOf(call)];
  const fuel = { steps: STEPS.least + STEPS.each * size, size: SIZE.least + SIZE.each * size };
  const outermost = start.child(
    code.instructions.findLastIndex(({ node, operation }) => node === call && operation === "call"),
  );
  const makers = new Makers((maker) => recipeOf(maker, host));
  let first: Stuck | undefined;
  for (let attempt = 0; attempt < MOST_ATTEMPTS && fuel.steps > 0; attempt++) {
    try {
      const machine = new Machine(host, makers, (outer, closure) => specialise(outer, closure, fuel));
      machine.path.frames.push({ code, next: 0, place: start, registers: [UNDEFINED], outer: host.outer });
      return run(machine, fuel);
    } catch (thrown) {
      if (thrown === RETRY) continue;
      if (thrown === MAKES_FUNCTION) return undefined;
      if (!(thrown instanceof Stuck)) throw thrown;
      first ??= thrown;
      const culprit = callToKeep(thrown, outermost);
      if (!culprit) break;
      culprit.isKept = true;
    }
  }
  return first ?? { text: "it takes too many attempts to work out", cause: call.origin };
}

/**
 * For an object that is needed whole, the innermost call that can make it. For anything else, the outermost call that
 * is given nothing virtual, since no part of it is worth having alone.
 */
function callToKeep({ place, isAboutObject }: Stuck, outermost: Place): Place | undefined {
  const calls = (place?.ancestry ?? []).filter((each) => each !== outermost && !each.isKept && each.mayBeKept?.());
  return (isAboutObject ? undefined : calls.findLast((each) => each.mayBeKept?.() === "freely")) ?? calls[0];
}

/** Puts the machine at a call of the function, with operands of which nothing is known. */
function startCall(machine: Machine, callee: Value, count: number, operation: Operation, place: Place): Dynamic[] {
  const { host, path } = machine;
  const parameters = Array.from({ length: count }, () =>
    machine.dynamic({ variable: temporary("value", { isNameless: true }) }),
  );
  const node = returning("arrow", [], UNDEFINED);
  const receiver = operation === "call" ? [RECEIVER] : [];
  const inputs = [CALLEE, ...receiver, ...parameters.map((_, index) => CALLEE + 1 + index)];
  const instructions: Code["instructions"] = [
    { operation, node, inputs, output: CALLEE },
    { operation: "return", node, inputs: [CALLEE] },
  ];
  const registers = [UNDEFINED, undefined, callee, ...parameters];
  const code = new Code(node, instructions, false, false);
  path.frames = copyFrames([{ code, next: 0, place, registers, outer: host.outer }]);
  return parameters;
}

/** A library's `(item) => matches(pattern, item)` becomes `(item) => item.kind === "dot"`. */
function specialise(outer: Machine, closure: Virtual, fuel: Fuel, depth = 1): IR.FunctionNode | undefined {
  const { node } = closure.template as Template;
  const isPlain = node.parameters.every(({ kind }) => kind !== "Default") && !takesAnyNumber(node) && !node.self;
  if (!isPlain || node.receiver || node.name === undefined || (node.form !== "arrow" && node.form !== "function"))
    return undefined;
  // It may be called at any time: `list.every((item) => item < limit); limit = 0;`.
  closure.items.forEach(seal);
  // Its copy would not know the function that is made here: `const f = (other) => other === f`.
  if (closure.isSealed) return undefined;
  const machine = new Machine(outer.host, outer.makers, (inner, made) =>
    depth < DEEPEST_FUNCTION ? specialise(inner, made, fuel, depth + 1) : undefined,
  );
  machine.path.facts = outer.facts.copy();
  machine.doubted = outer.doubted;
  for (const [value, name] of outer.names) machine.names.set(value, name);
  const parameters = startCall(machine, closure, node.parameters.length, "call", closure.birth.child(-1));
  const { code } = run(machine, fuel);
  outer.takeOver(machine);
  const made = returning(
    node.form,
    parameters.map(({ variable }) => variable as Variable),
    code,
  );
  const free = [...freeVariablesOf(made)];
  for (const variable of free) if (!variable.module) variable.isCaptured = true;
  const hidesThis = node.form === "function" && free.some(({ kind }) => kind === "this");
  return hidesThis ? undefined : { ...made, name: node.name, isStrict: outer.host.isStrict };
}

function recipeOf(maker: Maker, host: Host): Recipe | undefined {
  const machine = new Machine(host);
  const { graph } = machine;
  const count = maker.callee.code?.body?.parameters.length ?? 0;
  const parameters = startCall(machine, maker.callee, count, maker.isNew ? "construct" : "call", new Place());
  try {
    for (let steps = 0; steps < STEPS_OF_A_MAKER; steps++) {
      const made = step(machine);
      // Residual code would do a second time whatever the maker does besides: `(x) => (count++, new Box(x))`.
      if (made === false || graph.entry.exit || graph.entry.statements.length > 0) return undefined;
      if (made !== true) return { ...maker, parameters, made };
    }
  } catch (thrown) {
    if (!(thrown instanceof Stuck) && thrown !== RETRY && thrown !== WAIT) throw thrown;
  }
  return undefined;
}

function run(machine: Machine, fuel: Fuel): Melted {
  const { isAtSite } = machine.frame.code;
  const { ready, waiting, graph } = machine;
  const ends: { block: Block; value: IR.Expression }[] = [];
  const advance = (path: Path, mayEmit: boolean): void => {
    machine.path = path;
    machine.mayEmit = mayEmit;
    try {
      for (;;) {
        if (--fuel.steps < 0) machine.stop("it takes too long to work out");
        if (machine.size > fuel.size) machine.stop("what is left of it would be too large");
        const outcome = step(machine);
        if (outcome === false) return;
        // Pasting deals with a call that only makes a function.
        if (
          isAtSite &&
          outcome !== true &&
          outcome.kind === "virtual" &&
          outcome.template &&
          !outcome.template.isAtSite &&
          !graph.entry.exit
        )
          throw MAKES_FUNCTION;
        if (outcome !== true) return void ends.push({ value: expressionOf(machine, outcome), block: path.block });
        machine.mayEmit = false;
      }
    } catch (thrown) {
      if (thrown !== WAIT) throw thrown;
      waiting.push(path);
    }
  };
  ready.push(machine.path);
  while (ready.length + waiting.length > 0) {
    for (let path = ready.pop(); path; path = ready.pop()) advance(path, false);
    if (waiting.length === 0) break;
    const earliest = waiting
      .map(positionOf)
      .reduce((first, other) => (comparePlaces(other, first) < 0 ? other : first));
    const arrived = waiting.filter((path) => positionOf(path) === earliest);
    waiting.splice(0, waiting.length, ...waiting.filter((path) => !arrived.includes(path)));
    machine.path = arrived[0];
    const { operation } = machine.instruction;
    const isAtEnd = operation === "turn" || (operation === "return" && machine.path.frames.length === 1);
    const [next, ...others] = joinPaths(machine, arrived, isAtEnd);
    waiting.push(...others);
    advance(next, true);
  }

  const result = temporary("result", { isMutable: true, isAlwaysAssigned: true, isResult: true, isNameless: true });
  for (const { block, value } of ends) block.statements.push(store(result, value));
  prune(graph, machine.made);
  if (ends.length > 0 && !graph.entry.joins.length && ends[0].block === graph.entry) {
    nestOperands(graph, machine.made);
    const { value } = (graph.entry.statements.pop() as IR.ExpressionStatement).value as IR.Assign;
    return meltedBy(machine, inlined(graph.entry.statements, value));
  }
  if (ends.length > 0)
    graph.join(
      ends.map(({ block }) => block),
      graph.entry,
    );
  nestOperands(graph, machine.made);
  const statements = structure(graph);
  return meltedBy(
    machine,
    ends.length > 0
      ? inlined([declare(result), ...statements], reference(result))
      : inlined(statements, literal(undefined)),
  );
}

function meltedBy(machine: Machine, code: IR.Inlined): Melted {
  const { entered, bodies, kept, unmade, graph } = machine;
  const hasLoop = graph.blocks.some(({ exit }) => exit?.kind === "loop");
  const leavesWork = machine.usesInstance || (hasLoop && !machine.callsBackInLoop);
  // Pasting saves plain calls too, and can choose among them.
  const hasGained = machine.callsBack
    ? machine.hasGained || machine.entersConstructor
    : machine.hasGained && !machine.usesInstance;
  return { code, entered, bodies, kept, hasGained, vanished: unmade.size, leavesWork };
}
