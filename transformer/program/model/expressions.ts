// The value of an expression of a package's top level. Whatever is not on this list is left to `LaterCode`.
import { computeConstant, picksRight } from "../../analysis/constants";
import { literal } from "../../ir/build";
import type * as IR from "../../ir/nodes";
import { isLogicalAssignment } from "../../ir/timing";
import { evaluateKey, makeArray, makeClass, makeFunction, makeObject } from "./definitions";
import { globalValue, peek } from "./look-up";
import type { Machine } from "./machine";
import { findWhileLoading, getProperty, giveAway, setProperty } from "./properties";
import {
  builtin,
  makesSymbol,
  mayBeAbsent,
  specifierRequiredBy,
  GLOBAL_OBJECT,
  isBuiltinNamed,
  isThing,
  keyFrom,
  truthOf,
  UNDEFINED,
  unknown,
  type Scope,
  type Value,
} from "./values";

/** A longer array is a table of data, in which nothing is called. */
const LONGEST_ARRAY = 512;

export function evaluate(machine: Machine, node: IR.Expression, scope: Scope): Value {
  const abandon = (...parts: IR.Node[]): Value => (machine.later.abandon(parts, scope), unknown());
  switch (node.kind) {
    case "Literal":
      return node;
    case "Identifier":
      return readName(machine, node, scope);
    case "Function":
      return makeFunction(machine, node, scope);
    case "Verbatim": {
      const specifier = specifierRequiredBy(node, scope);
      if (specifier !== undefined) return machine.require(specifier, scope);
      return node.form === "class" ? makeClass(machine, node, scope) : abandon(node);
    }
    case "New":
      return node.args.length === 0 && isBuiltinNamed(peek(node.callee, scope), "Map")
        ? machine.heap.thing({ prototype: builtin("Map.prototype"), entries: new Map() })
        : abandon(node);
    case "Object":
      return makeObject(machine, node, scope);
    case "Array": {
      const elements = node.elements.length <= LONGEST_ARRAY && evaluateAll(machine, node.elements, scope);
      return elements ? makeArray(machine, elements) : abandon(node);
    }
    case "Member":
      if (node.object.kind === "Meta") return abandon(node);
      return getProperty(machine, machine.evaluate(node.object, scope), evaluateKey(machine, node.key, scope));
    case "Call":
      return evaluateCall(machine, node, scope) ?? abandon(node);
    case "Unary":
      return node.operator === "delete" ? abandon(node) : evaluateUnary(machine, node, scope);
    case "Binary":
      return operate(machine, node.operator, machine.evaluate(node.left, scope), machine.evaluate(node.right, scope));
    case "Logical": {
      const left = machine.evaluate(node.left, scope);
      if (left.kind === "unknown") return abandon(node.right);
      return picksRight(node.operator, left.kind === "Literal" ? left.value : true)
        ? machine.evaluate(node.right, scope)
        : left;
    }
    case "Conditional": {
      const test = truthOf(machine.evaluate(node.test, scope));
      return test === undefined
        ? abandon(node.then, node.otherwise)
        : machine.evaluate(test ? node.then : node.otherwise, scope);
    }
    case "Assign":
      return evaluateAssignment(machine, node, scope) ?? abandon(node);
    case "Update": {
      const old = node.target.kind === "Identifier" ? readName(machine, node.target, scope) : undefined;
      if (old?.kind !== "Literal" || typeof old.value !== "number") return abandon(node);
      const value = literal(old.value + (node.operator === "++" ? 1 : -1));
      bindPattern(machine, node.target, value, scope);
      return node.isPrefix ? value : old;
    }
    default:
      return abandon(node);
  }
}

function evaluateAll(machine: Machine, nodes: IR.ArrayLiteral["elements"], scope: Scope): Value[] | undefined {
  const isPlain = (node: IR.Node): node is IR.Expression => node.kind !== "Spread" && node.kind !== "Hole";
  return nodes.every(isPlain) ? nodes.map((node) => machine.evaluate(node, scope)) : undefined;
}

function readName({ heap }: Machine, { variable }: IR.Identifier, scope: Scope): Value {
  const cell = scope.cellOf(variable);
  if (cell) return heap.read(cell);
  heap.useGlobal(variable.name);
  if (["window", "self", "global"].includes(variable.name)) return GLOBAL_OBJECT;
  return globalValue(variable.name) ?? unknown();
}

function evaluateUnary(machine: Machine, node: IR.Unary, scope: Scope): Value {
  const { operator, operand } = node;
  if (operator === "typeof" && operand.kind === "Identifier" && !scope.cellOf(operand.variable)) {
    // Neither Node nor a bundle has an AMD loader. Either may or may not have a `window`.
    if (operand.variable.name === "define") return literal("undefined");
    if (!globalValue(operand.variable.name)) return unknown();
  }
  const value = machine.evaluate(operand, scope);
  if (operator === "void") return UNDEFINED;
  if (value.kind === "Literal") return computeConstant(node, () => value) ?? unknown();
  if (value.kind === "unknown") return giveAway(machine, []);
  if (operator === "!") return literal(false);
  if (operator !== "typeof") return giveAway(machine, [value]);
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
  if (operator === "in") {
    const key = keyFrom(left);
    const found = key === undefined ? undefined : findWhileLoading(machine, right, key);
    const isUnsure = !found || ("cell" in found && mayBeAbsent(found));
    return isUnsure ? unknown() : literal(found !== UNDEFINED);
  }
  const isNullish = (value: Value): boolean => value.kind === "Literal" && (value.value ?? null) === null;
  const isStrict = operator === "===" || operator === "!==";
  if (!isStrict && !(/^[=!]=$/.test(operator) && [left, right].some(isNullish)))
    return giveAway(machine, operator === "instanceof" ? [] : [left, right]);
  if (left.kind === "unknown" || right.kind === "unknown") return unknown();
  const isSame = left === right || (left.kind === "builtin" && isBuiltinNamed(right, left.name));
  return literal(isSame === operator.startsWith("="));
}

function evaluateCall(machine: Machine, node: IR.Call, scope: Scope): Value | undefined {
  const { callee: called } = node;
  const isSpecial = (called.kind === "Member" ? called.object : called).kind === "Meta";
  if (isSpecial || node.args.some(({ kind }) => kind === "Spread")) return undefined;
  const owner = called.kind === "Member" ? machine.evaluate(called.object, scope) : UNDEFINED;
  const callee =
    called.kind === "Member"
      ? getProperty(machine, owner, evaluateKey(machine, called.key, scope))
      : machine.evaluate(called, scope);
  const args = evaluateAll(machine, node.args, scope) as Value[];
  if (makesSymbol(callee)) return { kind: "unknown", isSymbol: true };
  const [first] = args;
  if (isBuiltinNamed(callee, "require") && first?.kind === "Literal" && typeof first.value === "string")
    return machine.require(first.value, scope);
  const constants = new Map<IR.Node, Value>(node.args.map((argument, index) => [argument, args[index]]));
  const constantOf = (argument: IR.Node): IR.Literal | undefined =>
    [constants.get(argument)].find((value) => value?.kind === "Literal");
  const folded = callee.kind === "builtin" ? computeConstant(node, constantOf) : undefined;
  return folded ?? machine.call(callee, node.hasReceiver ? owner : UNDEFINED, args);
}

function evaluateAssignment(machine: Machine, node: IR.Assign, scope: Scope): Value | undefined {
  const { target, operator } = node;
  if (isLogicalAssignment(node) || (target.kind === "Member" && target.object.kind === "Meta")) return undefined;
  if (target.kind !== "Member" && target.kind !== "Identifier" && operator !== "=") return undefined;
  const owner = target.kind === "Member" ? machine.evaluate(target.object, scope) : undefined;
  const key = target.kind === "Member" ? evaluateKey(machine, target.key, scope) : undefined;
  const old =
    operator !== "=" && (owner ? getProperty(machine, owner, key) : machine.evaluate(target as IR.Identifier, scope));
  const given = machine.evaluate(node.value, scope);
  const value = old ? operate(machine, operator.slice(0, -1), old, given) : given;
  if (owner) setProperty(machine, owner, key, value);
  else bindPattern(machine, target, value, scope);
  return value;
}

export function bindPattern(machine: Machine, target: IR.Pattern, value: Value, scope: Scope): void {
  if (target.kind === "Identifier") {
    const cell = scope.cellOf(target.variable);
    return cell ? machine.heap.write(cell, value) : machine.heap.useGlobal(target.variable.name, value);
  }
  if (target.kind === "Default" && value.kind !== "unknown") {
    const isMissing = value.kind === "Literal" && value.value === undefined;
    return bindPattern(machine, target.target, isMissing ? machine.evaluate(target.value, scope) : value, scope);
  }
  if (target.kind === "ObjectPattern" && target.properties.every((part) => part.kind === "PatternProperty")) {
    for (const part of target.properties)
      bindPattern(machine, part.target, getProperty(machine, value, evaluateKey(machine, part.key, scope)), scope);
    return;
  }
  machine.heap.open(value);
  machine.later.abandon([{ kind: "Assign", operator: "=", target, value: UNDEFINED }], scope);
}
