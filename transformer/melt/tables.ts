// A table of functions that is read under a key which is not known becomes a test for each of its keys:
//
//   ({ dot: () => 0, box: (s) => s.size })[shape.kind](shape)      kind === "dot" ? 0 : kind === "box" ? shape.size : ...
import { TYPE } from "../analysis/types";
import type { HeldCode } from "../inline/loaded";
import { binary, callBuiltin, element, literal, property, reference, when } from "../ir/build";
import type * as IR from "../ir/nodes";
import { createVariable, temporary } from "../ir/variables";
import { NO_NAMES } from "./array-methods";
import { arrayOf } from "./builtins";
import { enter } from "./calls";
import type { Machine } from "./machine";
import { ownKeysOf, ownProperty, prototypeOf } from "./properties";
import { expressionOf, nameOf, OBJECT_PROTOTYPE } from "./residual";
import type { Dynamic, Value } from "./values";

const MOST_KEYS = 12;

const SEARCH: HeldCode = { body: bodyOfSearch(), outer: NO_NAMES };

/** Says whether it has pushed a frame, whose result is the property. */
export function entersTable(machine: Machine, table: Value, key: Dynamic): boolean {
  // One that exists and has a name is as fast to look in.
  if (table.kind !== "virtual" && (table.kind !== "held" || nameOf(machine, table, false))) return false;
  const keys = prototypeOf(machine, table) === OBJECT_PROTOTYPE ? ownKeysOf(machine, table, false) : undefined;
  if (!keys?.length || keys.length > MOST_KEYS || !keys.every((each) => typeof each === "string")) return false;
  const isFunction = (name: string): boolean =>
    machine.facts.typesOf(ownProperty(machine, table, name)?.value as Value) === TYPE.function;
  const types = machine.facts.typesOf(key);
  const numbers = keys.filter((name) => String(Number(name)) === name && name !== "NaN").map(Number);
  const isByNumber = types === TYPE.number && numbers.length === keys.length;
  if (!keys.every(isFunction) || (numbers.length > 0 && !isByNumber && types !== TYPE.string)) return false;
  const sought = isByNumber || types === TYPE.string ? key : machine.compute(asKey(machine, key), {}, "key");
  const names = (isByNumber ? numbers : keys).map((name) => literal(name));
  enter(machine, SEARCH, table, [sought, arrayOf(machine, names)]);
  return true;
}

/** `table[["dot"]]` and `table[undefined]` find a property too. */
function asKey(machine: Machine, key: Dynamic): IR.Expression {
  const given = (): IR.Expression => expressionOf(machine, key);
  const holder: IR.ObjectLiteral = { kind: "Object", properties: [{ ...property("", literal(0)), key: given() }] };
  return {
    kind: "Conditional",
    test: binary({ kind: "Unary", operator: "typeof", operand: given() }, "===", literal("string")),
    then: given(),
    otherwise: element(callBuiltin("Reflect", "ownKeys", [holder]), literal(0)),
  };
}

/** `for (const name of names) if (key === name) return this[name]; return {}[key];` */
function bodyOfSearch(): IR.FunctionNode {
  const receiver = createVariable("this", "this");
  const [key, names, name] = ["key", "names", "name"].map((each) => temporary(each));
  const found: IR.Return = { kind: "Return", value: element(reference(receiver), reference(name)) };
  const body: IR.Statement[] = [
    {
      kind: "ForEach",
      form: "of",
      label: { names: [] },
      keyword: "const",
      target: reference(name),
      source: reference(names),
      body: [when(binary(reference(key), "===", reference(name)), [found])],
    },
    { kind: "Return", value: element({ kind: "Object", properties: [] }, reference(key)) },
  ];
  const parameters = [reference(key), reference(names)];
  return { kind: "Function", form: "method", receiver, parameters, body, isStrict: true };
}
