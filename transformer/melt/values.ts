// The values of the partial evaluator: constants, what the program has loaded, what only the running program will know,
// and virtual objects, which exist nowhere else.
import type { Types } from "../analysis/types";
import type { Builtin, Held, Key, Known, Outer } from "../inline/loaded";
import { literal } from "../ir/build";
import type * as IR from "../ir/nodes";
import type { Variable } from "../ir/variables";
import type { Template } from "./code";
import type { Place } from "./places";

export type Value = IR.Literal | Builtin | Held | Dynamic | Virtual;

/** A value of the residual code. It never changes, so what a test has shown of it stays true. */
export interface Dynamic extends Promised {
  kind: "dynamic";
  /** One of these three says how residual code gets at it. */
  variable?: Variable;
  fixed?: Known & { kind: "fixed" };
  term?: Term;
  /** How many residual loops stand around its definition. */
  depth: number;
  /** It is of one of the program's classes, and the residual code has made it. */
  isInstance?: boolean;
  /** Under `verify`. */
  promised?: Promised;
  /** The author's expression that gave it, whose type may be trusted. */
  written?: IR.Node;
}

export interface Promised {
  types?: Types;
  isArray?: boolean;
  /** Its type says so, and the user has promised that such an array has no holes and no methods of its own. */
  isPlainArray?: boolean;
  /** The types of an array's elements. */
  elements?: Types;
}

/** A test that has no effect, and so is written only where it is needed. */
export type Term =
  | { test: "not" | "truthy" | "nullish" | "array" | "typeof"; operand: Dynamic }
  | { test: "equals"; operand: Dynamic; other: Exclude<Value, Virtual> };

export interface Virtual {
  kind: "virtual";
  /** A `box` holds a captured variable, and a `cursor` is an iterator over an array. */
  form: "object" | "array" | "arguments" | "closure" | "bound" | "box" | "cursor";
  /** An array's elements, a closure's boxes, a box's value, a cursor's array and index, or what `bind` was given. */
  items: Value[];
  /** An object's properties, all of them plain data. */
  fields?: Map<Key, Value>;
  prototype?: Value;
  template?: Template;
  outer?: Outer;
  yields?: "keys" | "values" | "entries";
  isFrozen?: boolean;
  /** A function of the residual code has been made on the strength of it, so it must stay as it is, and virtual. */
  isSealed?: boolean;
  birth: Place;
  /** Once residual code has made it, this stands for it. */
  real?: Dynamic;
}

export const UNDEFINED = literal(undefined);
const [TRUE, FALSE] = [literal(true), literal(false)];

export function boolean(value: boolean): IR.Literal {
  return value ? TRUE : FALSE;
}

export function isVirtual(value: Value | undefined): value is Virtual {
  return value?.kind === "virtual";
}

export function isList(value: Value): value is Virtual & { form: "array" | "arguments" } {
  return value.kind === "virtual" && (value.form === "array" || value.form === "arguments");
}

/** What stands for the value now. */
export function current(value: Value): Value {
  return (value.kind === "virtual" && value.real) || value;
}

export function areIdentical(first: Value, second: Value): boolean {
  return (
    first === second || (first.kind === "Literal" && second.kind === "Literal" && Object.is(first.value, second.value))
  );
}

export function indexIn(key: Key): number | undefined {
  return typeof key === "string" && /^(0|[1-9]\d*)$/.test(key) && Number(key) < 2 ** 32 - 1 ? Number(key) : undefined;
}

/** A minifier's names say nothing. */
export function nameAfter(name: string | undefined): string {
  return name && name !== "this" && name !== "arguments" && /^([a-z]\w\w+|[ijk])$/.test(name) ? name : "value";
}

/** Seals all that the value leads to. */
export function seal(given: Value): void {
  const value = current(given);
  if (value.kind !== "virtual" || value.isSealed) return;
  value.isSealed = true;
  for (const part of [...value.items, ...(value.fields?.values() ?? []), value.prototype ?? UNDEFINED]) seal(part);
}
