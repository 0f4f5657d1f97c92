// What the variables and properties of the loaded program hold, as far as its syntax tells.
import type TS from "typescript";
import { literal } from "../../ir/build";
import { isPrivateKey, ITERATOR } from "../../ir/classes";
import type * as IR from "../../ir/nodes";
import type { Module, Variable } from "../../ir/variables";
import type { Exposure, Flow } from "./flow";

export type Value = IR.Literal | Unknown | Builtin | Thing;

/** Two places that hold the same one hold the same value, whatever that is. */
export interface Unknown {
  kind: "unknown";
  /** What it may be. Absent if it is nothing that the model tracks. */
  flow?: Flow<Possible>;
  /** What it is, if the place that it was read from turns out never to change. */
  inTheEnd?(onRead?: OnRead): Value | undefined;
  /** For what `new` gave: the class, if the place that it was read from turns out never to change. */
  madeBy?(): Value | undefined;
  /** For what `target.bind(...given)` gave, whatever that method is. */
  bound?: { target: Value; given: Value[] };
  /** It comes from `Symbol()` or `Symbol.for()`, and so is no key that we follow. */
  isSymbol?: boolean;
  /** What tells that symbol from all others: its key in the registry, or an object of its own. */
  symbol?: string | object;
  /** It may be this thing of a package, which is given up and followed only to see whether it is written to. */
  traced?: Thing;
}

export interface Builtin {
  kind: "builtin";
  /** A path from the global object, such as `Object.defineProperty`. */
  name: string;
}

export interface Accessors {
  kind: "accessors";
  get?: Value;
  set?: Value;
}

/** What a flow holds. Its only `Unknown`s are `UNTRACKED` and the traces of things, and only the look-up of a property gives accessors. */
export type Possible = Thing | Builtin | Unknown | Accessors;

/** The module that is loading. */
export interface Home {
  /** Empty for a file of the project. */
  packageName: string;
}

interface Tracked {
  /** The module that was loading when it was made. */
  home: Home | undefined;
  exposure?: Exposure;
  /** The code that exposed it so far. */
  exposedAt?: TS.Node;
}

/** A variable, or the storage of a property. */
export interface Cell extends Tracked {
  name: string;
  value?: Value;
  /** Every value that later code may find in it. Absent until such code looks. */
  flow?: Flow<Possible>;
  /** For a variable: whether its syntax shows that it is given a value only once. */
  isConstant?: boolean;
  /** For a variable: only declarations give it values, so it has its last once its package has loaded. */
  isSetOnce?: boolean;
  /** It may change at a time that we cannot tell. */
  varies?: boolean;
  changedAt?: TS.Node;
  /** That code was followed to this very object, and not just to some class or prototype. */
  isTargeted?: boolean;
  /** Some function may have read it by now, whatever its syntax shows. */
  isSeen?: boolean;
}

/** Told of each cell and object that an answer rests on. */
export type OnRead = (tracked: Cell | Thing) => void;

export interface Property {
  cell: Cell;
  accessors?: Accessors;
  isEnumerable: boolean;
  isWritable: boolean;
}

/** An object, an array, a function, a class or a namespace. */
export interface Thing extends Tracked {
  kind: "object";
  properties: Map<string, Property>;
  prototype: Value;
  code?: Code;
  /** The syntax that made it. In later code, one thing stands for all that the syntax makes. */
  origin?: TS.Node;
  isArray?: boolean;
  isTypedArray?: boolean;
  /** For a `Map`: its values, by the object or the built-in's name that is their key. */
  entries?: Map<Thing | string, Value>;
  /** No code can change its properties: it was given to `Object.freeze`, or is an ES module's namespace. */
  isFrozen?: boolean;
  /** Later code may freeze it, after which an heir's `heir.size = 1` throws. */
  mayBeFrozenLater?: boolean;
  /** The functions whose `prototype` it has been. */
  constructors?: Set<Thing>;
  /** For a function: loading has not read the `prototype` that it was made with. */
  hasUnreadPrototype?: boolean;
  /** For a function of the project: it was given another before any code had that one. */
  hasNewPrototype?: boolean;
  /** The objects of packages that inherit from it. */
  heirs?: Thing[];
  /** An object that the model does not track may inherit from it. */
  isInherited?: boolean;
  isNamespace?: boolean;
  /** For what a package makes while it loads: what stands for it where it is given up. */
  trace?: Unknown;
  /** Some code was followed to a change of keys that it does not name. */
  isRewritten?: boolean;
  /** What its literal holds under each symbol, unless some code has stored under one since. */
  symbols?: Map<string | object, Value>;
  /** For what an ES import sees of CommonJS: the `module.exports` behind it. */
  shows?: Value;
  /** Whether such an import has a name, where Node decides that from the module's text. */
  hasName?(name: string): boolean;
  /** What one of the project's CommonJS files exports. As with a namespace, only the code that we see changes it. */
  isExports?: boolean;
  /** CommonJS's `module`, whose `exports` may be replaced before anything has looked. */
  isModule?: boolean;
  /** Some code may have found a property missing that it gains later. */
  isSeen?: boolean;
  /** The keys that were looked for while it lacked them, unless that made it `isSeen`. */
  missed?: Set<string>;
  /** For all the objects that one literal of later code makes: whatever they hold, under any key. */
  contents?: Flow<Possible>;
  /** For what stands for any one of several classes or prototypes: those. */
  members?: Flow<Thing>;
  /** By key, what later code may find on it. */
  lookUps?: Map<string, Flow<Possible>>;
  /** Each exposure that it has had. */
  exposures?: Flow<Exposure>;
}

export interface Code {
  /** Absent for a class with no constructor. */
  body?: IR.FunctionNode;
  scope: Scope;
  /** For a method of a class: the object that it was written on, above which `super` starts. */
  writtenOn?: Thing;
  class?: { syntax: IR.Verbatim; base?: Value };
  /** It belongs to a module that is not loaded, and matters only once it is given something. */
  isForeign?: boolean;
}

export class Scope {
  readonly cells = new Map<Variable, Cell>();
  readonly module: Module | undefined;
  /** For the call that is being followed. */
  argumentCount: number | undefined;

  /** `result` takes what the call that is being followed returns, where a `return` is left to later code. */
  constructor(
    readonly parent?: Scope,
    module?: Module,
    readonly result: Flow<Possible> | undefined = parent?.result,
  ) {
    this.module = module ?? parent?.module;
    this.argumentCount = parent?.argumentCount;
  }

  cellOf(variable: Variable): Cell | undefined {
    return this.cells.get(variable) ?? this.parent?.cellOf(variable);
  }
}

/** One key for all the symbols that a program makes. What it holds is never known. */
export const OTHER_SYMBOL = "\0#Symbol.other";
/** Stands for a key that is computed at run time. */
export const ANY_KEY = "\0#any";
/** Stands for a key that `Object.keys` gave for the very object that it is used on. */
export const LISTED_KEY = "\0#listed";
/** These lead from an object to its class. As values they are tracked, in the guise of built-ins, in case one becomes a key. */
export const REFLECTIVE_KEYS = new Set(["constructor", "prototype", "__proto__"]);
export const UNDEFINED = literal(undefined);
/** Any value but a number or a thing that is tracked to where it is. */
export const UNTRACKED = unknown();

const builtins = new Map<string, Builtin>();

export function builtin(name: string): Builtin {
  if (!builtins.has(name)) builtins.set(name, { kind: "builtin", name });
  return builtins.get(name) as Builtin;
}

export const GLOBAL_OBJECT = builtin("globalThis");

export function unknown(): Unknown {
  return { kind: "unknown" };
}

export function isThing(value: Value | Possible | undefined): value is Thing {
  return value?.kind === "object";
}

/** The thing of a package that an item of a flow is, or stands for. */
export function tracedBy(item: Possible): Thing | undefined {
  return item.kind === "unknown" ? item.traced : isThing(item) && item.trace ? item : undefined;
}

/** Whether it was made by the project's own code. */
export function isOwn({ home }: Tracked): boolean {
  return !home?.packageName;
}

/** The property that a value names, spelt as `fieldKey` would. */
export function keyFrom(value: Value | undefined): string | undefined {
  if (value?.kind === "unknown" && value.isSymbol) return OTHER_SYMBOL;
  if (value?.kind === "builtin" && /^Symbol\.(iterator|hasInstance|species|to[A-Z]\w+)$/.test(value.name))
    return value.name === "Symbol.iterator" ? ITERATOR : `\0#${value.name}`;
  const key = value?.kind === "Literal" ? String(value.value) : undefined;
  return key === undefined || isPrivateKey(key) ? undefined : key;
}

export function truthOf(value: Value): boolean | undefined {
  if (value.kind === "Literal") return !!value.value;
  return value.kind === "unknown" ? undefined : true;
}

/** The value of a cell that will never change. The project's code can run, and see a variable, between two writes. */
export function finalValueOf(cell: Cell | undefined, onRead?: OnRead): Value | undefined {
  if (cell) onRead?.(cell);
  const value = !cell || cell.varies || (cell.isConstant === false && isOwn(cell)) ? undefined : cell.value;
  return value?.kind === "unknown" && value.inTheEnd ? value.inTheEnd(onRead) : value;
}

/** Nothing can give a class another prototype, unless it is compiled to a function. */
export function isFixedPrototype({ code, properties }: Thing, key: string | undefined): boolean {
  return key === "prototype" && !!code?.class && !properties.get(key)?.isWritable;
}

export function mayBeAbsent({ cell }: Property): boolean {
  return !cell.value || !!cell.varies;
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
