// Runs one instruction on the path in hand.
import { isBuiltin } from "../analysis/builtins";
import { NULLISH, OBJECTS, TYPE } from "../analysis/types";
import { builtinNamed } from "../inline/loaded";
import { isBoundToFile } from "../inline/summary";
import { assign, element, evaluate, literal, member, reference } from "../ir/build";
import { freshCopy } from "../ir/copy";
import type * as IR from "../ir/nodes";
import { find, rootObjectOf } from "../ir/traverse";
import { temporary } from "../ir/variables";
import { DRAIN } from "./array-methods";
import { arrayOf, entriesOf, objectOf } from "./builtins";
import { construct, enter, invoke, settle, type Spread } from "./calls";
import type { Condition, Instruction } from "./code";
import { endTurn, leaveLoop, leaveToResidualCode, startIterating, startTurn } from "./loops";
import type { Machine } from "./machine";
import { equals, isNullish, not, operate } from "./operators";
import { copyPath, type Frame } from "./path";
import {
  deleteProperty,
  FUNCTION_PROTOTYPE,
  getProperty,
  iteratedBy,
  ITERATOR,
  keyOf,
  setProperty,
} from "./properties";
import { copyOf, expressionOf, materialise, testOf } from "./residual";
import { entersTable } from "./tables";
import { current, nameAfter, UNDEFINED, type Dynamic, type Value, type Virtual } from "./values";

/** After an instruction that gives no value, the path has `moved` by itself or has `ended`. */
type Result = Value | "moved" | "ended" | undefined;

/** Gives the call's value once the outermost frame returns it, and false if the path has ended otherwise. */
export function step(machine: Machine): Value | boolean {
  const { frame, instruction, facts } = machine;
  const { inputs } = instruction;
  const operands: Value[] = [];
  for (let index = 0; index < inputs.length; index++) {
    const value = frame.registers[inputs[index]] ?? machine.stop("a variable is used before it has a value");
    operands.push(value.kind === "Literal" ? value : facts.resolve(current(value)));
  }
  if (instruction.operation === "return") return leaveFrame(machine, operands);
  const result = perform(machine, instruction, operands);
  if (result === "ended") return false;
  if (result !== "moved") finish(frame, result);
  return true;
}

function finish(frame: Frame, result: Value | undefined): void {
  const { output } = frame.code.instructions[frame.next++];
  if (output !== undefined) frame.registers[output] = result;
}

function leaveFrame(machine: Machine, [value, object]: Value[]): Value | true {
  const { frames } = machine.path;
  if (frames.length === 1) return (machine.awaitTurn(), value);
  const { callee, constructs, code } = machine.frame;
  const isReplaced =
    !constructs || (machine.facts.hasType(value, OBJECTS) ?? machine.stop("what a constructor returns is not known"));
  if (!isReplaced && constructs.class?.base && (value as IR.Literal).value !== undefined)
    machine.stop("a constructor returns a primitive");
  if (callee && (constructs || !code.node.receiver))
    machine.makers?.note(isReplaced ? value : object, { callee, isNew: !!constructs });
  frames.pop();
  finish(machine.frame, isReplaced ? value : object);
  return true;
}

function jump({ frame }: Machine, { target, output }: Instruction, value?: Value): "moved" {
  if (value) frame.registers[output as number] = value;
  frame.next = target as number;
  return "moved";
}

/** An earlier attempt may have found that it is better made at once. */
function born(machine: Machine, made: Virtual): Value {
  return made.birth.isReal ? materialise(machine, made) : made;
}

/** A value goes by the name of the first variable that holds it, unless the author's own code has another. */
function christened(value: Value, { variables }: Instruction): Value {
  const name = variables?.[0].name;
  if (name && value.kind === "dynamic" && value.variable?.isNameless && value.variable.name === "value")
    value.variable.name = nameAfter(name);
  return value;
}

function perform(machine: Machine, instruction: Instruction, operands: Value[]): Result {
  const { frame } = machine;
  const { node, word } = instruction;
  const [first, second, third] = operands;
  switch (instruction.operation) {
    case "constant":
      return node as IR.Literal;
    case "copy":
      return christened(first, instruction);
    case "outer":
      return node.kind === "Identifier" ? readOuter(machine, node) : readPath(machine, instruction);
    case "assignOuter":
      if (frame.code.node.isStrict !== machine.host.isStrict)
        machine.stop("code that assigns is not in the caller's mode");
      return void machine.perform(
        assign(
          nameOfOuter(machine, node as IR.Identifier, (name) => assign(name, UNDEFINED)),
          expressionOf(machine, first),
        ),
      );
    case "box":
      return machine.virtual("box", []);
    case "load":
      return (first as Virtual).items[0] ?? machine.stop("a variable is used before it has a value");
    case "store":
      if ((first as Virtual).isSealed)
        machine.stop("a function that shares a variable is needed whole", (first as Virtual).birth);
      return void ((first as Virtual).items[0] = christened(second, instruction));
    case "closure":
      return machine.virtual("closure", operands, {
        template: instruction.template,
        outer: frame.outer,
        // `f[Symbol.toStringTag]` is "AsyncFunction".
        prototype:
          (node as IR.FunctionNode).isAsync || (node as IR.FunctionNode).isGenerator ? undefined : FUNCTION_PROTOTYPE,
      });
    case "whole": {
      if (word !== "always" && operands.some(({ kind }) => kind !== "Literal" && kind !== "dynamic")) return undefined;
      const copy = copyOf(machine, node as IR.Expression, instruction.variables ?? [], operands);
      return jump(machine, instruction, machine.compute(copy, machine.traitsOf(node)));
    }
    case "object":
      return born(machine, objectOf(machine));
    case "define":
      return define(machine, first, second, third);
    case "defineAll":
      return defineAll(machine, first, second);
    case "array":
      return makeArray(machine, listOf(machine, operands, instruction.spreads));
    case "spread":
      if (first.kind === "virtual" && first.fields?.has(ITERATOR)) return enter(machine, DRAIN, first, []) ?? "moved";
      return word === "last" ? first : makeArray(machine, listOf(machine, operands, [true]));
    case "unpack":
      return unpack(machine, node as IR.ArrayPattern, first);
    case "pick":
      return (first as Virtual).items[instruction.index as number] ?? UNDEFINED;
    case "pickRest":
      return arrayOf(machine, (first as Virtual).items.slice(instruction.index));
    case "omit":
      return omit(machine, first, operands.slice(1));
    case "get":
      if (machine.facts.hasType(first, NULLISH)) return fail(machine, first);
      if (second.kind === "dynamic" && word !== "changed" && entersTable(machine, first, second)) return "moved";
      return settle(machine, getProperty(machine, first, second)) ?? "moved";
    case "set":
      return settle(machine, setProperty(machine, first, second, third)) ?? "moved";
    case "delete":
      return deleteProperty(machine, first, second);
    case "call":
      return invoke(machine, first, second, listOf(machine, operands.slice(2), instruction.spreads)) ?? "moved";
    case "construct":
      return construct(machine, first, listOf(machine, operands.slice(1), instruction.spreads)) ?? "moved";
    case "super": {
      const base = machine.valueOf(frame.constructs?.class?.base ?? UNDEFINED);
      return construct(machine, base, listOf(machine, operands.slice(1), instruction.spreads), first) ?? "moved";
    }
    case "operate":
      return operate(machine, node, word, operands);
    case "branch":
      return branch(machine, instruction, conditionOf(machine, first, word as Condition));
    case "jump":
      return jump(machine, instruction);
    case "iterate":
      return startIterating(machine, node as IR.ForEach, first);
    case "enter":
      return void (frame.place = machine.place.child(0));
    case "head":
      return startTurn(machine, node as IR.Loop, first) ?? jump(machine, instruction);
    case "turn":
      return endTurn(machine, node, instruction.target as number) ? jump(machine, instruction) : "ended";
    case "leave":
      return void leaveLoop(machine);
    case "throw": {
      machine.awaitTurn();
      const value = expressionOf(machine, first);
      machine.path.block.exit = { kind: "throw", value };
      return "ended";
    }
    default:
      return machine.stop(`the code has ${word}`);
  }
}

/** Reading a property of null throws, so nothing follows. */
function fail(machine: Machine, missing: Value): "ended" {
  machine.awaitTurn();
  machine.path.block.exit = { kind: "throw", value: member(expressionOf(machine, missing), "value") };
  return "ended";
}

function nameOfOuter(
  machine: Machine,
  node: IR.Identifier,
  use = (name: IR.Identifier): IR.Expression => name,
): IR.Identifier {
  const name = machine.frame.outer.nameOf(node);
  const isReached =
    name && (machine.frame.code.isAtSite || (!isBoundToFile(name.variable) && machine.host.canReach(use(name))));
  return isReached ? name : machine.stop(`'${node.variable.name}' may change, and cannot be named here`);
}

function readOuter(machine: Machine, node: IR.Identifier): Value {
  const { variable, isEarly } = node;
  const { outer, code } = machine.frame;
  if (isBuiltin(variable) && variable.name in globalThis && variable.name !== "globalThis")
    return builtinNamed(variable.name);
  const known = outer.valueOf(node);
  if (known && !(known.kind === "fixed" && code.isAtSite)) return named(machine, machine.valueOf(known), node);
  const isConstant =
    !variable.isMutable && !isEarly && !variable.isReactive && !["var", "import", "global"].includes(variable.kind);
  if (isConstant && code.isAtSite && !variable.container) return machine.constantAround(variable, node);
  return machine.compute(
    nameOfOuter(machine, node),
    machine.traitsOf(node),
    variable.name === "this" ? "self" : "value",
  );
}

function named(machine: Machine, value: Value, node: IR.Expression): Value {
  if (machine.frame.code.isAtSite && value.kind === "held" && !machine.names.has(value)) machine.names.set(value, node);
  return value;
}

function readPath(machine: Machine, instruction: Instruction): Result {
  const node = instruction.node as IR.Member;
  const { variable } = rootObjectOf(node) as IR.Identifier;
  const isCalled = instruction.word === "called";
  // A bundler's `define` knows `process.env.NODE_ENV` only in one piece.
  if (variable.kind === "global")
    return isBuiltin(variable) || isBoundToFile(variable) || isCalled
      ? undefined
      : jump(machine, instruction, machine.compute(freshCopy(node)));
  const known = machine.frame.outer.valueOf(node);
  const needsReceiver = isCalled && (known?.kind !== "held" || !known.code?.body || !!known.code.body.receiver);
  return known && !needsReceiver ? jump(machine, instruction, named(machine, machine.valueOf(known), node)) : undefined;
}

function conditionOf(machine: Machine, value: Value, condition: Condition): Value {
  if (condition === "truthy") return value;
  if (condition === "falsy") return not(machine, value);
  if (condition === "defined") return not(machine, equals(machine, value, UNDEFINED));
  // `??` and `?.` take `document.all` for an object, as `==` does not. Nothing else can tell them apart.
  return condition === "nullish" ? isNullish(machine, value) : not(machine, isNullish(machine, value));
}

function branch(machine: Machine, instruction: Instruction, condition: Value): Result {
  const truth = machine.facts.truthOf(condition);
  if (truth !== undefined) return truth ? jump(machine, instruction) : undefined;
  if (instruction.endsLoop) leaveToResidualCode(machine);
  machine.awaitTurn();
  const { path, graph } = machine;
  const { block } = path;
  const [then, otherwise] = [graph.add(block), graph.add(block)];
  // The code that follows the test in the source comes first in the output too.
  const test = testOf(machine, not(machine, condition) as Dynamic);
  block.exit = { kind: "branch", test, then, otherwise };
  const { checks } = machine.host;
  const promised = checks && machine.facts.believing.truthOf(condition);
  if (checks && promised !== undefined)
    (promised ? then : otherwise).statements.push(
      evaluate(checks.failureOfType((path.frames[0].code.node.body[0] as IR.Return).value as IR.Node)),
    );
  const other = copyPath(path, otherwise);
  other.facts.assume(condition as Dynamic, true);
  (other.frames.at(-1) as Frame).next = instruction.target as number;
  machine.ready.push(other);
  path.facts.assume(condition as Dynamic, false);
  path.block = then;
  machine.size += 5;
  return undefined;
}

function listOf(machine: Machine, values: Value[], spreads: boolean[] = []): (Value | Spread)[] {
  if (!spreads.includes(true)) return values;
  return values.flatMap((value, index): (Value | Spread)[] =>
    spreads[index] ? (iteratedBy(machine, value) ?? [{ kind: "spread", value }]) : [value],
  );
}

function makeArray(machine: Machine, items: (Value | Spread)[]): Value {
  if (items.every((item) => item.kind !== "spread")) return born(machine, arrayOf(machine, items));
  const elements = items.map((item): IR.Expression | IR.Spread =>
    item.kind === "spread" ? { kind: "Spread", value: expressionOf(machine, item.value) } : expressionOf(machine, item),
  );
  return machine.compute({ kind: "Array", elements }, { types: TYPE.object, isArray: true });
}

function unpack(machine: Machine, { elements }: IR.ArrayPattern, source: Value): Value {
  const items = iteratedBy(machine, source);
  const isName = (part: IR.Node): boolean =>
    part.kind === "Identifier" || part.kind === "Hole" || (part.kind === "Rest" && isName(part.target));
  // A default runs between two steps of the iterator, and might change the array.
  const isQuiet = (part: IR.Node): boolean =>
    !find(
      part,
      (inner) =>
        (inner.kind === "Default" ? inner.value : inner.kind === "PatternProperty" ? inner.key : UNDEFINED).kind !==
        "Literal",
    );
  if (!elements.every(items ? isQuiet : isName))
    machine.stop("a pattern with defaults or patterns in it takes an array apart");
  if (items)
    return arrayOf(
      machine,
      elements.map(({ kind }, index) =>
        kind === "Rest" ? arrayOf(machine, items.slice(index)) : (items[index] ?? UNDEFINED),
      ),
    );
  const variables = elements.map(() => temporary("item"));
  const parts = elements.map(({ kind }, index): IR.Pattern | IR.Hole =>
    kind === "Hole"
      ? { kind }
      : kind === "Rest"
        ? { kind, target: reference(variables[index]) }
        : reference(variables[index]),
  );
  machine.emit({
    kind: "Declare",
    keyword: "const",
    target: { kind: "ArrayPattern", elements: parts },
    value: expressionOf(machine, source),
  });
  return arrayOf(
    machine,
    variables.map((variable) => machine.dynamic({ variable })),
  );
}

function omit(machine: Machine, source: Value, taken: Value[]): Value {
  const keys = taken.map((key) => keyOf(machine, key));
  const entries = source.kind === "Literal" || keys.includes(undefined) ? undefined : entriesOf(machine, source);
  if (!entries) machine.stop("a pattern takes the rest of an object that is not known");
  return Object.assign(objectOf(machine), { fields: new Map(entries.filter(([key]) => !keys.includes(key))) });
}

function define(machine: Machine, object: Value, given: Value, value: Value): undefined {
  const key = keyOf(machine, given);
  // A function takes its name from a computed key.
  const isNamedByKey =
    (machine.instruction.node as IR.Property).key.kind !== "Literal" &&
    value.kind === "virtual" &&
    value.template?.isAtSite;
  if (key === undefined || isNamedByKey) machine.stop("a key of an object literal is not known");
  if (object.kind === "virtual") return void object.fields?.set(key, value);
  if (key === "__proto__") machine.stop("an object with the key '__proto__' is needed whole");
  machine.perform(
    assign(
      element(expressionOf(machine, object), typeof key === "string" ? literal(key) : expressionOf(machine, key)),
      expressionOf(machine, value),
    ),
  );
  return undefined;
}

/** The literal is still being made, so nothing can tell it from a new one. */
function defineAll(machine: Machine, object: Value, source: Value): Value {
  const entries = entriesOf(machine, source);
  if (object.kind === "virtual" && entries) {
    for (const [key, value] of entries) object.fields?.set(key, value);
    return object;
  }
  const parts = object.kind === "virtual" && !object.fields?.size ? [source] : [object, source];
  const properties = parts.map((part): IR.Spread => ({ kind: "Spread", value: expressionOf(machine, part) }));
  return machine.compute({ kind: "Object", properties }, { types: TYPE.object, isArray: false });
}
