// What exists before a call runs, as the partial evaluator sees it. `program/loaded/` answers from the model.
import type * as IR from "../ir/nodes";
import type { Variable } from "../ir/variables";

/** A path from the global object, such as `Object.keys` or `Symbol.iterator`. */
export interface Builtin {
  kind: "builtin";
  name: string;
}

/** A function, an object or a symbol that a module made while it loaded. No two of them are the same value. */
export interface Held {
  kind: "held";
  type: "function" | "array" | "object" | "symbol";
  isInstalled: boolean;
  /** What the source calls it, for a remark. */
  label: string;
  code?: HeldCode;
  /** An expression that may give it, if the file can reach its names. */
  name(): IR.Expression | undefined;
  /** Null if it never has the property. This and the next two give undefined for what may change. */
  own(key: Key): HeldProperty | null | undefined;
  keys(): Key[] | undefined;
  prototype(): Known | undefined;
}

/** A value that never changes, though what it is cannot be told. */
export interface Fixed {
  kind: "fixed";
  label: string;
  name(): IR.Expression | undefined;
}

export type Known = IR.Literal | Builtin | Held | Fixed;

export type Key = string | Builtin | Held;

export interface HeldProperty {
  /** Absent for an accessor. */
  value?: Known;
  get?: Known;
  set?: Known;
  isEnumerable: boolean;
  isWritable: boolean;
}

export interface HeldCode {
  /** Absent for a class with no constructor. */
  body?: IR.FunctionNode;
  outer: Outer;
  /** It is a closure that some function made. */
  isMadeByCall?: boolean;
  class?: Pick<IR.KnownClass, "fields" | "parameterFields" | "setsFieldsFirst"> & { base?: Known };
}

/** The names around some code. */
export interface Outer {
  /** What a name always holds. A path has an answer only if it leads through namespaces and enums. */
  valueOf(node: IR.Identifier | IR.Member): Known | undefined;
  /** The same variable as copied code would name it. */
  nameOf(node: IR.Identifier): IR.Identifier | undefined;
}

/** The names of the project's modules. */
export interface Loaded extends Outer {
  /** A test that is cheap, and false for most callees. */
  mayBeWorthAsking(callee: IR.Expression, asksOfProject: boolean): boolean;
  /** The variable that a function which `valueOf` has given was declared as. */
  variableOf(body: IR.FunctionNode): Variable | undefined;
}

const builtins = new Map<string, Builtin>();

export function builtinNamed(name: string): Builtin {
  if (!builtins.has(name)) builtins.set(name, { kind: "builtin", name });
  return builtins.get(name) as Builtin;
}
