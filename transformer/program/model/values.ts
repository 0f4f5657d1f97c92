// What a package's variables and properties hold once it has loaded, as far as its syntax tells.
import { literal } from "../../ir/build";
import { isPrivateKey, ITERATOR } from "../../ir/classes";
import type * as IR from "../../ir/nodes";
import type { Module, Variable } from "../../ir/variables";
import { ts } from "../../typescript";

export type Value = IR.Literal | Unknown | Builtin | Thing;

/** Two places that hold the same one hold the same value, whatever that is. */
export interface Unknown {
  kind: "unknown";
  /** It comes from `Symbol()` or `Symbol.for()`, and so is no key that we follow. */
  isSymbol?: boolean;
}

export interface Builtin {
  kind: "builtin";
  /** A path from the global object, such as `Object.defineProperty`. */
  name: string;
}

/** Looks through code that may run at any time. It is repeated when something that it saw changes. */
export type Survey = () => void;

/** `reached`: code that we do not follow can read it. `open`: such code may also change it. */
export type Exposure = "reached" | "open";

interface Tracked {
  /** The module that was loading when it was made. */
  home: object | undefined;
  exposure?: Exposure;
  readers?: Set<Survey>;
}

/** A variable, or the storage of a property. */
export interface Cell extends Tracked {
  name: string;
  value?: Value;
  /** It may change at a time that we cannot tell. */
  isUnsettled?: boolean;
  mayBeDeleted?: boolean;
  /** Code that we have not looked through may be stored in it. */
  mayHoldUnseenCode?: boolean;
  /** For a copy of a property: whether that is still known to hold the same. */
  isStill?(onRead?: OnRead): boolean;
}

/** Told of each cell and object that an answer rests on. */
export type OnRead = (tracked: Cell | Thing) => void;

export interface Property {
  cell: Cell;
  accessors?: { get?: Value; set?: Value };
  isEnumerable: boolean;
  isWritable: boolean;
}

/** An object, an array, a function, a class or a module's namespace. */
export interface Thing extends Tracked {
  kind: "object";
  properties: Map<string, Property>;
  prototype: Value;
  code?: Code;
  isArray?: boolean;
  /** For a `Map`: its values, by the object or the built-in's name that is their key. */
  entries?: Map<Thing | string, Value>;
  /** No code can change its properties: it is frozen, or an ES module's namespace. */
  isSealed?: boolean;
  /** The functions whose `prototype` it has been. */
  constructors?: Set<Thing>;
  /** The objects that inherit from it. */
  heirs?: Thing[];
  /** Code that we do not follow may hold an object that inherits from it. */
  isInherited?: boolean;
  isNamespace?: boolean;
  /** For what an ES import sees of CommonJS: the `module.exports` behind it. */
  shows?: Value;
  /** The namespace of one of the project's own files. */
  isOwn?: boolean;
}

export interface Code {
  /** Absent for a class with no constructor. */
  body?: IR.FunctionNode;
  scope: Scope;
  /** For a method of a class: the object that it was written on, above which `super` starts. */
  writtenOn?: Thing;
  class?: { syntax: IR.Verbatim; base?: Value };
}

export class Scope {
  readonly cells = new Map<Variable, Cell>();

  constructor(
    readonly parent?: Scope,
    private readonly home?: Module,
  ) {}

  /** Only the scopes of a package's code have one. */
  get module(): Module | undefined {
    return this.home ?? this.parent?.module;
  }

  cellOf(variable: Variable): Cell | undefined {
    return this.cells.get(variable) ?? this.parent?.cellOf(variable);
  }
}

/** One key for all the symbols that a program makes. What it holds is never known. */
export const OTHER_SYMBOL = "\0#Symbol.other";
export const UNDEFINED = literal(undefined);
export const GLOBAL_OBJECT = builtin("globalThis");

export function unknown(): Unknown {
  return { kind: "unknown" };
}

export function builtin(name: string): Builtin {
  return { kind: "builtin", name };
}

export function isThing(value: Value | undefined): value is Thing {
  return value?.kind === "object";
}

export function isBuiltinNamed(value: Value | undefined, name: string): boolean {
  return value?.kind === "builtin" && value.name === name;
}

/** The property that a value names, spelt as `fieldKey` would. */
export function keyFrom(value: Value | undefined): string | undefined {
  if (value?.kind === "unknown" && value.isSymbol) return OTHER_SYMBOL;
  if (value?.kind === "builtin" && /^Symbol\.(iterator|asyncIterator|hasInstance|species|to[A-Z]\w+)$/.test(value.name))
    return value.name === "Symbol.iterator" ? ITERATOR : `\0#${value.name}`;
  const key = value?.kind === "Literal" ? String(value.value) : undefined;
  return key === undefined || isPrivateKey(key) || key === "__proto__" ? undefined : key;
}

export function truthOf(value: Value): boolean | undefined {
  if (value.kind === "Literal") return !!value.value;
  return value.kind === "unknown" ? undefined : true;
}

/** The value of a cell that will never change. */
export function settledValueOf(cell: Cell | undefined): Value | undefined {
  return cell?.isUnsettled || cell?.isStill?.() === false ? undefined : cell?.value;
}

export function mayBeAbsent({ cell }: Property): boolean {
  return !!cell.mayBeDeleted || (!!cell.isUnsettled && !cell.value);
}

/** Whether its own properties are exactly those listed. */
export function isInSight(thing: Thing): boolean {
  return thing.exposure !== "open" || !!thing.isSealed;
}

/** What a getter such as `() => other.name` passes on. Bundlers write exports so. */
export function forwardedBy(getter: Value | undefined): { path: IR.Expression; scope: Scope } | undefined {
  const { body, scope } = (isThing(getter) && getter.code) || {};
  if (!body || !scope || body.receiver || body.isAsync || body.isGenerator || body.parameters.length > 0)
    return undefined;
  const [only, another] = body.body;
  const isPath = (node: IR.Expression): boolean =>
    node.kind === "Identifier" ||
    (node.kind === "Member" && isPath(node.object) && (node.key.kind === "Literal" || node.key.kind === "Identifier"));
  return !another && only?.kind === "Return" && only.value && isPath(only.value)
    ? { path: only.value, scope }
    : undefined;
}

/** The module that `require("./vec.js")` names, if `require` is the module system's. */
export function specifierRequiredBy(node: IR.Verbatim, scope: Scope): string | undefined {
  const call = node.form === "foreign" && ts.isCallExpression(node.origin) ? node.origin : undefined;
  const [name] = node.mentions;
  if (!call || !name || !ts.isIdentifier(call.expression)) return undefined;
  const [specifier] = call.arguments;
  const isRequire = isBuiltinNamed(settledValueOf(scope.cellOf(name.variable)), "require");
  return isRequire && specifier && ts.isStringLiteralLike(specifier) ? specifier.text : undefined;
}

/** The module that `import("./vec.js")` names. */
export function specifierImportedBy({ form, origin }: IR.Verbatim): string | undefined {
  const isImport =
    form === "foreign" && ts.isCallExpression(origin) && origin.expression.kind === ts.SyntaxKind.ImportKeyword;
  const [specifier] = isImport ? origin.arguments : [];
  return specifier && ts.isStringLiteralLike(specifier) ? specifier.text : undefined;
}

export function makesSymbol(callee: Value | undefined): boolean {
  return isBuiltinNamed(callee, "Symbol") || isBuiltinNamed(callee, "Symbol.for");
}
