// Operators. A test that can have no effect becomes a term, which later tests of the same value can decide.
import { computeConstant } from "../analysis/constants";
import { ANY, COMPARISONS, NULLISH, OBJECTS, TYPE } from "../analysis/types";
import { builtinNamed } from "../inline/loaded";
import { binary, literal, reference, store, declare } from "../ir/build";
import type * as IR from "../ir/nodes";
import { temporary } from "../ir/variables";
import type { Machine } from "./machine";
import { findProperty, hasProperty, ownProperty, prototypeOf } from "./properties";
import { expressionOf } from "./residual";
import { boolean, type Dynamic, type Term, type Value } from "./values";

export function test(machine: Machine, term: Term): Value {
  const depth = Math.max(
    term.operand.depth,
    term.test === "equals" && term.other.kind === "dynamic" ? term.other.depth : 0,
  );
  const types = term.test === "typeof" ? TYPE.string : TYPE.boolean;
  return machine.facts.resolve(machine.term(term, { depth, types }));
}

export function not(machine: Machine, value: Value): Value {
  return value.kind === "dynamic"
    ? test(machine, { test: "not", operand: value })
    : boolean(!machine.facts.truthOf(value));
}

export function toBoolean(machine: Machine, value: Value): Value {
  if (machine.facts.typesOf(value) === TYPE.boolean) return value;
  return value.kind === "dynamic"
    ? test(machine, { test: "truthy", operand: value })
    : boolean(!!machine.facts.truthOf(value));
}

export function isNullish(machine: Machine, value: Value): Value {
  if (value.kind === "dynamic") return test(machine, { test: "nullish", operand: value });
  return boolean(!!machine.facts.hasType(value, NULLISH));
}

export function equals(machine: Machine, left: Value, right: Value): Value {
  if (left.kind === "Literal" && right.kind === "Literal") return boolean(left.value === right.value);
  // No other code has seen a virtual object.
  if (left.kind === "virtual" || right.kind === "virtual") return boolean(left === right);
  if (left.kind !== "dynamic" && right.kind !== "dynamic") {
    // `Array.prototype.values` has another name.
    if (left === right || left.kind !== "builtin" || right.kind !== "builtin") return boolean(left === right);
    return machine.compute(binary(expressionOf(machine, left), "===", expressionOf(machine, right)), {
      types: TYPE.boolean,
    });
  }
  const [operand, other] = (left.kind === "dynamic" ? [left, right] : [right, left]) as [Dynamic, typeof right];
  if (other.kind === "Literal" && Number.isNaN(other.value)) return boolean(false);
  return test(machine, { test: "equals", operand, other });
}

function typeOf(machine: Machine, value: Value): Value {
  if (value.kind === "dynamic") return test(machine, { test: "typeof", operand: value });
  const types = machine.facts.typesOf(value);
  return literal(types === TYPE.null ? "object" : Object.entries(TYPE).find(([, bit]) => bit === types)?.[0]);
}

export function operate(machine: Machine, node: IR.Node, operator: string | undefined, operands: Value[]): Value {
  const [left, right, tail] = operands;
  if (operator === undefined) return joinText(machine, left, right, (tail as IR.Literal).value as string);
  if (!right) return operateOnOne(machine, operator, left);
  if (operator === "!==" || operator === "!=")
    return not(machine, operate(machine, node, `=${operator.slice(1)}`, operands));
  if (operator === "===") return equals(machine, left, right);
  if (operator === "in") return hasProperty(machine, right, left);
  const [own, theirs] = [machine.facts.typesOf(left), machine.facts.typesOf(right)];
  if (operator === "==") {
    const missing = operands.findIndex((each) => each.kind === "Literal" && (each.value ?? null) === null);
    if (missing >= 0) return isNullish(machine, operands[1 - missing]);
    if (own === theirs && (own & (own - 1)) === 0) return equals(machine, left, right);
  }
  const known = operator === "instanceof" ? isInstance(machine, left, right) : undefined;
  if (known !== undefined) return boolean(known);
  const folded = left.kind === "Literal" && right.kind === "Literal" && fold(binary(left, operator, right));
  if (folded) return folded;
  const types = COMPARISONS.has(operator)
    ? TYPE.boolean
    : (own | theirs) === TYPE.number
      ? TYPE.number
      : ANY & ~(OBJECTS | NULLISH | TYPE.symbol);
  return machine[(own | theirs) === TYPE.number && !/^in/.test(operator) ? "computeQuietly" : "compute"](
    {
      ...binary(expressionOf(machine, left), operator, expressionOf(machine, right)),
      origin: node.kind === "Binary" ? node.origin : undefined,
    },
    { types },
  );
}

export function fold(node: IR.Expression): IR.Literal | undefined {
  return computeConstant(node, (operand) => (operand.kind === "Literal" ? operand : undefined));
}

function operateOnOne(machine: Machine, operator: string, value: Value): Value {
  const types = machine.facts.typesOf(value);
  switch (operator) {
    case "!":
      return not(machine, value);
    case "void":
      return literal(undefined);
    case "typeof":
      // A function that has two ways to be called asks which this is.
      machine.hasGained ||= !!machine.frame.callee?.isInstalled && machine.facts.hasType(value, OBJECTS) === true;
      return typeOf(machine, value);
    case "numeric":
    case "++":
    case "--": {
      if (types === TYPE.number)
        return operator === "numeric" ? value : operate(machine, value as IR.Node, operator[0], [value, literal(1)]);
      // It may be a bigint. `x++` gives the number that x stands for.
      const counter = temporary("count", { isMutable: true });
      machine.emit(declare(counter));
      machine.emit(store(counter, expressionOf(machine, value)));
      const isPrefix = operator !== "numeric";
      const update: IR.Update = {
        kind: "Update",
        operator: operator === "--" ? "--" : "++",
        isPrefix,
        target: reference(counter),
      };
      return machine.compute(update, { types: TYPE.number | TYPE.bigint });
    }
  }
  const unary = (operand: IR.Expression): IR.Unary => ({ kind: "Unary", operator: operator as "-", operand });
  const folded = value.kind === "Literal" && fold(unary(value));
  return (
    folded ||
    machine.compute(unary(expressionOf(machine, value)), {
      types: TYPE.number | (types === TYPE.number ? 0 : TYPE.bigint),
    })
  );
}

/** `${head}${value}tail` */
function joinText(machine: Machine, head: Value, value: Value, tail: string): Value {
  const part = (cooked: string): IR.Template["strings"][0] => ({
    cooked,
    raw: JSON.stringify(cooked)
      .slice(1, -1)
      .replace(/`|\$(?=\{)/g, "\\$&"),
  });
  const [start, values] =
    head.kind === "Literal"
      ? [[part(head.value as string)], [value]]
      : [
          [part(""), part("")],
          [head, value],
        ];
  const template: IR.Template = {
    kind: "Template",
    strings: [...start, part(tail)],
    values: values.map((each) => expressionOf(machine, each)),
  };
  return fold(template) ?? machine.compute(template, { types: TYPE.string });
}

function isInstance(machine: Machine, value: Value, maker: Value): boolean | undefined {
  if (machine.facts.typesOf(maker) !== TYPE.function || (maker.kind !== "held" && maker.kind !== "builtin"))
    return undefined;
  if (maker.kind === "held") {
    for (let holder: Value | undefined = maker; holder?.kind !== "builtin"; holder = prototypeOf(machine, holder))
      if (!holder || ownProperty(machine, holder, builtinNamed("Symbol.hasInstance")) !== null) return undefined;
  }
  const wanted =
    maker.kind === "held" ? findProperty(machine, maker, "prototype")?.value : builtinNamed(`${maker.name}.prototype`);
  if (
    !wanted ||
    (maker.kind === "builtin" && maker.name.includes(".")) ||
    (wanted.kind !== "held" && wanted.kind !== "builtin")
  )
    return undefined;
  if (machine.facts.hasType(value, OBJECTS) === false) return false;
  for (let above = prototypeOf(machine, value); above; above = prototypeOf(machine, above))
    if (above === wanted || above.kind === "Literal") return above === wanted;
  return undefined;
}
