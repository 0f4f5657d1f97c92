// The expression by which residual code gets at a value. A virtual object is made at that moment, once.
import { TYPE } from "../analysis/types";
import { builtinNamed, type Held, type Key } from "../inline/loaded";
import { isBoundToFile, summaryOf } from "../inline/summary";
import { assign, binary, call, callBuiltin, element, literal, member, negate, property, reference } from "../ir/build";
import { isPrivateKey } from "../ir/classes";
import { freshCopy } from "../ir/copy";
import type * as IR from "../ir/nodes";
import { rewriteNodes, sizeOf } from "../ir/traverse";
import { globalVariable, temporary, type Variable } from "../ir/variables";
import type { Machine } from "./machine";
import { current, type Dynamic, type Term, type Value, type Virtual } from "./values";

export const OBJECT_PROTOTYPE = builtinNamed("Object.prototype");

export function expressionOf(machine: Machine, given: Value): IR.Expression {
  const value = current(given);
  switch (value.kind) {
    case "Literal":
      return literal(value.value);
    case "builtin": {
      const [root, ...keys] = value.name.split(".");
      return keys.reduce<IR.Expression>(member, reference(globalVariable(root)));
    }
    case "held":
      return wayTo(machine, value) ?? machine.stop(`'${value.label}' is needed, and cannot be named here`);
    case "virtual":
      return expressionOf(machine, materialise(machine, value));
  }
  if (value.variable) return reference(value.variable, value.written?.origin);
  if (value.term) return termOf(machine, value.term);
  const name = machine.names.get(value) ?? value.fixed?.name();
  return name && machine.host.canReach(name) ? freshCopy(name) : machine.stop(`'${value.fixed?.label}' is not known`);
}

export function wayTo(machine: Machine, held: Held): IR.Expression | undefined {
  return nameOf(machine, held, false) ?? callOfMaker(machine, held);
}

/** A function that is only called may be a private copy. */
export function nameOf(machine: Machine, held: Held, isCalled: boolean): IR.Expression | undefined {
  const isReached = (name: IR.Expression | undefined): boolean =>
    !!name && machine.host.canReach(isCalled ? call(name, []) : name);
  const written = machine.names.get(held);
  const name = isReached(written) ? written : [held.name(), machine.paths.get(held)].find(isReached);
  return name && freshCopy(name);
}

function callOfMaker(machine: Machine, wanted: Held | Virtual): IR.Expression | undefined {
  for (const { callee, isNew, args } of machine.makers?.waysTo(wanted) ?? []) {
    const name = nameOf(machine, callee, false);
    if (!name) continue;
    const operands = args.map((each) => expressionOf(machine, each));
    const made: IR.Call | IR.New = isNew
      ? { kind: "New", callee: name, args: operands }
      : call(name, operands, name.kind === "Member");
    machine.kept.add(made);
    return made;
  }
  return undefined;
}

/** Right in truth, but not always a boolean. */
export function testOf(machine: Machine, value: Dynamic): IR.Expression {
  const { term } = value;
  if (term?.test === "truthy") return testOf(machine, term.operand);
  return term?.test === "not" ? negate(testOf(machine, term.operand)) : expressionOf(machine, value);
}

function termOf(machine: Machine, term: Term): IR.Expression {
  const operand = expressionOf(machine, term.operand);
  const not = (value: IR.Expression): IR.Unary => ({ kind: "Unary", operator: "!", operand: value });
  switch (term.test) {
    case "not":
      return operand.kind === "Binary" ? negate(operand) : not(operand);
    case "truthy":
      return not(not(operand));
    case "typeof":
      return { kind: "Unary", operator: "typeof", operand };
    case "nullish":
      return binary(operand, "==", literal(null));
    case "array":
      return callBuiltin("Array", "isArray", [operand]);
    case "equals":
      return binary(operand, "===", expressionOf(machine, term.other));
  }
}

export function keyExpressionOf(machine: Machine, key: Key): IR.Expression {
  if (typeof key !== "string") return expressionOf(machine, key);
  if (isPrivateKey(key)) machine.stop("a private name is used on an object that is not known");
  return literal(/^(0|[1-9]\d{0,8})$/.test(key) ? Number(key) : key);
}

const LARGEST_SLIGHT = 40;

const inProgress = new Set<Virtual>();

export function materialise(machine: Machine, value: Virtual): Dynamic {
  if (value.real) return value.real;
  machine.awaitTurn();
  if (inProgress.has(value)) machine.stop("an object that holds itself is needed whole", value.birth);
  if (value.isSealed) machine.stop("an object that a function shares is needed whole", value.birth);
  inProgress.add(value);
  machine.unmade.delete(value.birth);
  try {
    const isArray = value.form === "array";
    const types = machine.facts.typesOf(value);
    const made = machine.computeQuietly(literalOf(machine, value), {
      types,
      isArray: types === TYPE.object && isArray,
      isInstance: value.prototype?.kind === "held",
    });
    for (const [key, field] of value.form === "object" && !hasNoPrototype(value) ? [] : (value.fields ?? []))
      machine.perform(
        assign(element(expressionOf(machine, made), keyExpressionOf(machine, key)), expressionOf(machine, field)),
      );
    if (value.isFrozen) machine.perform(callBuiltin("Object", "freeze", [expressionOf(machine, made)]));
    return (value.real = made);
  } finally {
    inProgress.delete(value);
  }
}

function hasNoPrototype({ form, prototype }: Virtual): boolean {
  return form === "object" && prototype?.kind === "Literal";
}

function literalOf(machine: Machine, value: Virtual): IR.Expression {
  if (value.form === "array")
    return { kind: "Array", elements: value.items.map((item) => expressionOf(machine, item)) };
  if (value.template && (value.template.isAtSite || isSlight(machine, value))) return copyOfClosure(machine, value);
  if (hasNoPrototype(value)) return callBuiltin("Object", "create", [literal(null)]);
  if (value.form !== "object" || value.prototype !== OBJECT_PROTOTYPE) {
    const made = value.template ? machine.specialise?.(machine, value) : callOfMaker(machine, value);
    if (made) return made;
    const what =
      value.form === "object"
        ? "an instance"
        : value.form === "arguments"
          ? "'arguments'"
          : value.form === "cursor"
            ? "an iterator"
            : "a function";
    machine.stop(`${what} that the call makes is needed whole`, value.birth);
  }
  const properties = [...(value.fields ?? [])].map(([key, field]): IR.Property => {
    if (key === "__proto__") machine.stop("an object with the key '__proto__' is needed whole", value.birth);
    return { ...property("", expressionOf(machine, field)), key: keyExpressionOf(machine, key) };
  });
  return { kind: "Object", properties };
}

/** A library's closure, such as `(item) => f(item)`, that would take none of the library's own objects with it. */
function isSlight(machine: Machine, { template, items }: Virtual): boolean {
  const { node } = template as NonNullable<typeof template>;
  const { size, copyObstacle, fileObstacle, frameObstacle, shapeObstacle } = summaryOf(node);
  const isSimple = (box: Value): boolean =>
    (box as Virtual).items.map(current).every((value) => value.kind !== "virtual" || !!value.template?.isAtSite);
  const hasObstacle = copyObstacle ?? fileObstacle ?? frameObstacle ?? shapeObstacle;
  return size <= LARGEST_SLIGHT && !hasObstacle && node.isStrict === machine.host.isStrict && items.every(isSimple);
}

/** A function literal, for use in the residual code. */
export function copyOfClosure(machine: Machine, { template, items, birth, outer }: Virtual): IR.Expression {
  const { node, captured, isAtSite } = template as NonNullable<typeof template>;
  const values = captured.map((variable, index) => {
    const [value] = (items[index] as Virtual).items;
    // The copy would go on seeing today's value.
    if (!value || variable.isMutable || variable.kind === "var")
      machine.stop(`a function that shares the variable '${variable.name}' is needed whole`, birth);
    return value;
  });
  if (node.form !== "arrow" && node.form !== "function")
    machine.stop("a method that the call makes is needed whole", birth);
  if (!node.self && node.name === undefined) machine.stop("a function that a callback declares is needed whole", birth);
  const names = new Map<Variable, Variable>();
  for (const { node: use } of isAtSite ? [] : summaryOf(node).free) {
    const name = captured.includes(use.variable) ? use : outer?.nameOf(use);
    if (!name || isBoundToFile(name.variable))
      machine.stop(`a function that uses '${use.variable.name}' is needed whole`, birth);
    names.set(use.variable, name.variable);
  }
  const copy = copyOf(machine, node, captured, values, names);
  return isAtSite || machine.host.canReach(copy)
    ? copy
    : machine.stop("a function that uses private names is needed whole", birth);
}

/** The author's own code, with values in the place of variables. */
export function copyOf(
  machine: Machine,
  node: IR.Expression,
  variables: Variable[],
  values: Value[],
  names = new Map<Variable, Variable>(),
): IR.Expression {
  machine.awaitTurn();
  const operands = new Map(variables.map((variable, index) => [variable, expressionOf(machine, values[index])]));
  for (const [variable, operand] of operands) {
    // A name keeps the author's type at each of its uses.
    const name =
      operand.kind === "Identifier"
        ? operand.variable
        : machine.computeQuietly(operand, {}, variable.name === "this" ? "self" : variable.name).variable;
    names.set(variable, name ?? temporary(variable.name));
    if (name?.isIntroduced && variable.isCaptured) name.isCaptured = true;
    if (name?.isNameless && machine.made.temporaries.has(name) && variable.name !== "this")
      Object.assign(name, { name: variable.name, isNameless: false });
  }
  const copy = freshCopy(node, names);
  rewriteNodes(
    copy,
    (inner) =>
      void (
        inner.kind === "Unary" &&
        inner.operand.kind === "Identifier" &&
        inner.operand.variable.isIntroduced &&
        (inner.isProbe = false)
      ),
  );
  machine.size += sizeOf(copy);
  machine.made.copies.add(copy);
  return copy;
}
