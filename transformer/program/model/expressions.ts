// The value of an expression of a module's top level. Whatever is not on this list is left to later code.
import { computeConstant, picksRight } from "../../analysis/constants";
import { arrayCreationOf } from "../../analysis/local-arrays";
import { literal, reference } from "../../ir/build";
import type * as IR from "../../ir/nodes";
import { isLogicalAssignment } from "../../ir/timing";
import { temporary } from "../../ir/variables";
import { convert, evaluateKey, makeArray, makeClass, makeFunction, makeObject } from "./definitions";
import { asProperty, isCompiler } from "./later-code";
import { globalValue, peek } from "./look-up";
import { isArgumentCount, mentionsMeta, type Machine } from "./machine";
import { namesMergeTarget, noteMergeTarget } from "./merge-targets";
import {
  elementsOf,
  findWhileLoading,
  getProperty,
  hasNoMethods,
  readCell,
  setProperty,
  undecided,
} from "./properties";
import {
  ANY_KEY,
  builtin,
  GLOBAL_OBJECT,
  isThing,
  keyFrom,
  mayBeAbsent,
  Scope,
  truthOf,
  UNDEFINED,
  unknown,
  type Value,
} from "./values";

/** In a package, a longer array is a table of data that is not worth copying. */
const LONGEST_ARRAY = 512;

export function evaluate(machine: Machine, written: IR.Expression, scope: Scope): Value {
  const { heap } = machine;
  const abandon = (part: IR.Node, around = scope): Value => undecided(heap, machine.later.abandon([part], around));
  const node = asProperty(written);
  const typed = makeTypedArray(machine, node, scope);
  if (typed) return typed;
  switch (node.kind) {
    case "Literal":
      return node;
    case "Identifier":
      return readName(machine, node, scope) ?? abandon(node);
    case "Function":
      return makeFunction(machine, node, scope);
    case "Verbatim":
      if (node.form === "class") return makeClass(machine, node, scope);
      return machine.modules.loadedBy(node, scope, true) ?? abandon(node);
    case "New":
      return node.args.length === 0 && peek(node.callee, scope) === builtin("Map")
        ? heap.thing({ prototype: builtin("Map.prototype"), entries: new Map() })
        : { ...abandon(node), kind: "unknown", madeBy: () => peek(node.callee, scope) };
    case "Object":
      return makeObject(machine, node, scope);
    case "Array": {
      const isFollowed = heap.isLoadingOwn || node.elements.length <= LONGEST_ARRAY;
      const elements = isFollowed && evaluateAll(machine, node.elements, scope);
      return elements ? makeArray(machine, elements, node.origin) : abandon(node);
    }
    case "Member":
      if (isArgumentCount(node) && scope.argumentCount !== undefined) return literal(scope.argumentCount);
      if (node.object.kind === "Meta") return abandon(node);
      return readProperty(machine, machine.evaluate(node.object, scope), node, scope);
    case "Call":
      return evaluateCall(machine, node, scope) ?? abandon(node);
    case "Unary":
      return node.operator === "delete" ? abandon(node) : evaluateUnary(machine, node, scope);
    case "Binary":
      return operate(machine, node.operator, machine.evaluate(node.left, scope), machine.evaluate(node.right, scope));
    case "Logical": {
      const left = machine.evaluate(node.left, scope);
      const inner = new Scope(scope);
      if (left.kind === "unknown") return abandon({ ...node, left: nameFor(machine, left, inner) }, inner);
      return picksRight(node.operator, left.kind === "Literal" ? left.value : true)
        ? machine.evaluate(node.right, scope)
        : left;
    }
    case "Conditional": {
      const test = truthOf(machine.evaluate(node.test, scope));
      return test === undefined
        ? abandon({ ...node, test: UNDEFINED })
        : machine.evaluate(test ? node.then : node.otherwise, scope);
    }
    case "Assign":
      return evaluateAssignment(machine, node, scope) ?? abandon(node);
    case "Update": {
      const old = node.target.kind === "Identifier" ? evaluate(machine, node.target, scope) : undefined;
      if (old?.kind !== "Literal" || typeof old.value !== "number") return abandon(node);
      const value = literal(old.value + (node.operator === "++" ? 1 : -1));
      bindPattern(machine, node.target, value, scope);
      return node.isPrefix ? value : old;
    }
    default:
      return abandon(node);
  }
}

function readProperty(machine: Machine, owner: Value, node: IR.Member | IR.PatternProperty, scope: Scope): Value {
  const key = evaluateKey(machine, node.key, scope);
  if (key !== undefined) machine.heap.keys.read.set(key, node.origin ?? machine.heap.place);
  return getProperty(machine, owner, key);
}

function evaluateAll(machine: Machine, nodes: IR.ArrayLiteral["elements"], scope: Scope): Value[] | undefined {
  if (!areListed(machine, nodes, scope)) return undefined;
  return nodes.flatMap((node) =>
    node.kind === "Spread"
      ? (elementsOf(machine, machine.evaluate(node.value, scope)) as Value[])
      : [machine.evaluate(node as IR.Expression, scope)],
  );
}

/** With a spread, all must be names or constants, so that none can change an array that has been looked at. */
function areListed(machine: Machine, nodes: IR.ArrayLiteral["elements"], scope: Scope): boolean {
  if (nodes.every(({ kind }) => kind !== "Spread")) return nodes.every(({ kind }) => kind !== "Hole");
  const isName = (node: IR.Node): node is IR.Identifier => node.kind === "Identifier" && !!scope.cellOf(node.variable);
  const isList = (node: IR.Node): boolean => isName(node) && !!elementsOf(machine, machine.evaluate(node, scope));
  return (
    nodes.every((node) => (node.kind === "Spread" ? isName(node.value) : isName(node) || node.kind === "Literal")) &&
    nodes.every((node) => node.kind !== "Spread" || isList(node.value))
  );
}

/** Its elements are not listed, since they are all numbers. */
function makeTypedArray(machine: Machine, node: IR.Expression, scope: Scope): Value | undefined {
  const array = node.kind === "New" || node.kind === "Call" ? arrayCreationOf(node, () => undefined) : undefined;
  if (!array?.values) return undefined;
  convert(
    machine,
    array.values.map((value) => machine.evaluate(value, scope)),
  );
  return machine.heap.thing({ prototype: builtin("Uint8Array.prototype"), isTypedArray: true, origin: node.origin });
}

/** A name by which later code in `scope` can use a value that has been worked out. */
export function nameFor({ heap }: Machine, value: Value, scope: Scope): IR.Identifier {
  const variable = temporary("value");
  scope.cells.set(variable, heap.cellFor(variable, value));
  return reference(variable);
}

function readName({ heap }: Machine, { variable }: IR.Identifier, scope: Scope): Value | undefined {
  const cell = scope.cellOf(variable);
  if (cell) return readCell(heap, cell);
  if (variable.kind !== "global") return undefined;
  return !heap.isLoadingOwn && ["window", "self", "global"].includes(variable.name)
    ? GLOBAL_OBJECT
    : globalValue(variable.name);
}

function evaluateUnary(machine: Machine, node: IR.Unary, scope: Scope): Value {
  const { operator, operand } = node;
  if (operator === "typeof" && operand.kind === "Identifier" && operand.variable.kind === "global") {
    // We cannot tell how a file of the project is loaded.
    if (machine.heap.isLoadingOwn) return unknown();
    // Neither Node nor a bundle has an AMD loader. Either may or may not have a `window`.
    if (operand.variable.name === "define") return literal("undefined");
    if (!scope.cellOf(operand.variable) && !globalValue(operand.variable.name)) return unknown();
  }
  const value = machine.evaluate(operand, scope);
  if (operator === "void") return UNDEFINED;
  if (value.kind === "Literal") return computeConstant(node, () => value) ?? unknown();
  if (operator !== "!" && operator !== "typeof") return convert(machine, [value]);
  if (value.kind === "unknown") return unknown();
  if (operator === "!") return literal(false);
  if (isThing(value)) return literal(value.code ? "function" : "object");
  if (value.name.startsWith("Symbol.") && !makesSymbol(value)) return literal("symbol");
  return literal(/^(globalThis|Math|\w+\.prototype)$/.test(value.name) ? "object" : "function");
}

function operate(machine: Machine, operator: string, left: Value, right: Value): Value {
  if (operator === ",") return right;
  if (left.kind === "Literal" && right.kind === "Literal") {
    const folded = computeConstant({ kind: "Binary", operator, left, right }, (operand) => operand as IR.Literal);
    return folded ?? unknown();
  }
  if (operator === "+")
    machine.heap.keys.noteJoined((left as IR.Literal).value, (right as IR.Literal).value, machine.heap.place);
  if (operator === "instanceof") {
    machine.operations.instanceOf(machine.heap.flowOf(left), machine.heap.flowOf(right));
    return convert(machine, []);
  }
  if (operator === "in") {
    convert(machine, [left]);
    const key = keyFrom(left);
    const found = key === undefined ? undefined : findWhileLoading(machine, right, key);
    const isUnsure = !found || ("cell" in found && mayBeAbsent(found));
    return isUnsure ? unknown() : literal(found !== UNDEFINED);
  }
  const isNullish = (value: Value): boolean => value.kind === "Literal" && (value.value ?? null) === null;
  const isStrict = operator === "===" || operator === "!==";
  if (!isStrict && !(/^[=!]=$/.test(operator) && [left, right].some(isNullish))) return convert(machine, [left, right]);
  if (left.kind === "unknown" || right.kind === "unknown") return unknown();
  return literal((left === right) === operator.startsWith("="));
}

function evaluateCall(machine: Machine, node: IR.Call, scope: Scope): Value | undefined {
  const { heap, operations } = machine;
  const called = asProperty(node.callee);
  const isSpecial = called.kind === "Chain" || (called.kind === "Member" ? called.object : called).kind === "Meta";
  // Finding any other callee may run code that changes what is spread.
  const spreads = node.args.some(({ kind }) => kind === "Spread");
  if (
    isSpecial ||
    isCompiler(called) ||
    (spreads && !(node.callee.kind === "Identifier" && areListed(machine, node.args, scope)))
  )
    return undefined;
  const owner = called.kind === "Member" ? machine.evaluate(called.object, scope) : UNDEFINED;
  const key = called.kind === "Member" ? evaluateKey(machine, called.key, scope) : undefined;
  const callee = called.kind === "Member" ? getProperty(machine, owner, key) : machine.evaluate(called, scope);
  const args = evaluateAll(machine, node.args, scope);
  if (!args) return undefined;
  heap.at(node.origin);
  const isFollowed = callee.kind === "builtin" || (isThing(callee) && !mentionsMeta(callee.code?.body, "arguments"));
  if (!isFollowed && isThing(args[0]) && namesMergeTarget(node, !heap.isLoadingOwn)) noteMergeTarget(heap, args[0]);
  if (called.kind === "Member" && callee.kind === "unknown") {
    if (key !== undefined) heap.keys.noteCall(key, args.length, heap.place);
    if (key === "setPrototypeOf" && !(isThing(args[0]) && hasNoMethods(args[1])))
      heap.keys.noteStore("__proto__", { place: node.origin, target: undefined });
    const given = args.map((each) => heap.flowOf(each));
    const result = undecided(heap, operations.invoke(heap.flowOf(owner), key ?? ANY_KEY, given));
    return key === "bind" ? { ...result, bound: { target: owner, given: args } } : result;
  }
  const [first] = args;
  if (makesSymbol(callee)) {
    const registered = first?.kind === "Literal" ? String(first.value) : undefined;
    convert(machine, args);
    return { kind: "unknown", isSymbol: true, symbol: callee === builtin("Symbol") ? {} : registered };
  }
  if (callee === builtin("require") && first?.kind === "Literal" && typeof first.value === "string")
    return machine.modules.require(first.value, scope);
  const constants = new Map<IR.Node, Value>(node.args.map((argument, index) => [argument, args[index]]));
  const constantOf = (argument: IR.Node): IR.Literal | undefined =>
    [constants.get(argument)].find((value) => value?.kind === "Literal");
  const folded = callee.kind === "builtin" && !spreads ? computeConstant(node, constantOf) : undefined;
  return folded ?? machine.call(callee, owner, args);
}

function evaluateAssignment(machine: Machine, node: IR.Assign, scope: Scope): Value | undefined {
  const [target, { operator }] = [asProperty(node.target), node];
  if (isLogicalAssignment(node) || (target.kind === "Member" && target.object.kind === "Meta")) return undefined;
  if (target.kind !== "Member" && target.kind !== "Identifier" && operator !== "=") return undefined;
  const owner = target.kind === "Member" ? machine.evaluate(target.object, scope) : undefined;
  const key = target.kind === "Member" ? evaluateKey(machine, target.key, scope) : undefined;
  const old =
    operator !== "=" && (owner ? getProperty(machine, owner, key) : machine.evaluate(target as IR.Identifier, scope));
  const given = machine.evaluate(node.value, scope);
  const value = old ? operate(machine, operator.slice(0, -1), old, given) : given;
  machine.heap.at(node.origin);
  if (target.kind === "Member") machine.heap.keys.noteKeyOfStore(target.key);
  if (owner) setProperty(machine, owner, key, value);
  else bindPattern(machine, target, value, scope);
  return value;
}

export function bindPattern(machine: Machine, written: IR.Pattern, value: Value, scope: Scope): void {
  const target = asProperty(written);
  const cell = target.kind === "Identifier" ? scope.cellOf(target.variable) : undefined;
  if (cell) return machine.heap.write(cell, value);
  if (target.kind === "Default" && value.kind !== "unknown") {
    const isMissing = value.kind === "Literal" && value.value === undefined;
    return bindPattern(machine, target.target, isMissing ? machine.evaluate(target.value, scope) : value, scope);
  }
  if (target.kind === "ObjectPattern" && target.properties.every((part) => part.kind === "PatternProperty")) {
    for (const part of target.properties)
      bindPattern(machine, part.target, readProperty(machine, value, part, scope), scope);
    return;
  }
  const hasOnlyNames = target.kind === "ArrayPattern" && target.elements.every(({ kind }) => kind === "Identifier");
  const elements = hasOnlyNames ? elementsOf(machine, value) : undefined;
  if (hasOnlyNames && elements)
    return target.elements.forEach((name, index) =>
      bindPattern(machine, name as IR.Identifier, elements[index] ?? UNDEFINED, scope),
    );
  const inner = new Scope(scope);
  machine.later.abandon([{ kind: "Assign", operator: "=", target, value: nameFor(machine, value, inner) }], inner);
}

function makesSymbol(callee: Value): boolean {
  return callee === builtin("Symbol") || callee === builtin("Symbol.for");
}
