// What the analyses are told of the world outside one function.
import type * as IR from "../ir/nodes";
import type { Variable } from "../ir/variables";
import type { Reason } from "../reasons";
import type { Shape } from "./records";

export interface Surroundings {
  /** The value of a module's constant, an imported one, or an enum member. */
  constantOf(node: IR.Identifier | IR.Member): IR.Literal | undefined;
  /** Whether an import, or a member of a namespace, always gives the same value. */
  isStable(node: IR.Identifier | IR.Member): boolean;
  /** The object that a constant of the module holds, if nothing ever sees it whole. */
  moduleObject(variable: Variable): ModuleObject | undefined;
  /** The class that an expression certainly names. */
  classOf(node: IR.Expression): IR.KnownClass | undefined;
  /** The shape of what `new` makes, if its constructor shows the object to no one. */
  shapeOfInstance(known: IR.KnownClass): Shape | undefined;
  /** The same `new`, expanded: its result is an object literal that must be taken apart at once. */
  construct(node: IR.New): IR.Inlined;
  /** The table that a constant of some module holds, if its contents never change. */
  tableOf(node: IR.Identifier | IR.Member): Table | undefined;
  /** Why these statements cannot stand twice in their function. */
  obstacleToCopying(statements: IR.Statement[]): Reason | undefined;
  promises: Promises;
}

/** An array or a record of a module that keeps the contents it was written with. */
export interface Table {
  /** Absent for a record. */
  length?: number;
  /** An array that is not a typed one. */
  isPlainArray?: boolean;
  /** Undefined for an entry that is neither a constant nor a table. */
  at(key: string): Entry | undefined;
}

export type Entry = Table | IR.Literal;

export interface ModuleObject {
  shape: Shape;
  isWritten: boolean;
}

/** The name under which `Effects` lists every numbered property. */
export const ELEMENTS = "[]";

export interface DataAccess {
  field: string;
  /** The object is neither null nor undefined. */
  isPresent: boolean;
  /** Only its type says that it is data, so the object may be a framework's proxy. */
  mayBeWatched?: boolean;
  /** It is an element of a typed array, which no store makes longer. */
  keepsLength?: boolean;
  /** It may run a getter that changes nothing, but need not give the same value twice. A store may do anything. */
  mayBeGetter?: boolean;
  /** What is stored may read back as something else, as after `process.env.port *= 2`. */
  mayConvert?: boolean;
}

/** What the whole program shows of its fields. Where there is such an answer, no `valueOf` changes anything either. */
export type PlainFields = (
  node: IR.Member,
  isIndex: boolean,
  valueOf: (variable: Variable) => IR.Expression | undefined,
) => DataAccess | undefined;

/** What `@frozen`, `trust` and `wholeProgram` let the passes assume. */
export interface Promises {
  typesOf?(node: IR.Node): number;
  /** The same for the value or its elements, but that a type with a field which no primitive has is an object's. */
  kindsOf?(node: IR.Node, ofElements: boolean): number;
  /** Undefined if the access may run a getter or a setter. */
  dataAccess(node: IR.Member): DataAccess | undefined;
  /** Whether each object that the value may be has this field, as data. */
  hasField?(value: IR.Node, key: string): boolean;
  /** The same for a field that is never absent, so that `key in value` is true. */
  hasKey?(value: IR.Node, key: string): boolean;
  /** The fields that a pattern reads, if it can run no getter. */
  patternAccess?(node: IR.ObjectPattern): DataAccess[] | undefined;
  /** Whether the value is a real array or typed array, with no holes. */
  isArray(node: IR.Node): boolean;
  /** A `Map` or a `Set` with the standard iterators, or an object whose own properties are all data. */
  collectionOf?(node: IR.Node): "Map" | "Set" | "record" | undefined;
  isPresent(node: IR.Node): boolean;
  /** It serves only to read a field once, since a getter or a `valueOf` that changes nothing may still read anything. */
  plainFields?(): PlainFields | undefined;
  /** Set for the pass that asked for those. */
  convertsQuietly?: boolean;
  /** Under `verify`: a read that would have been saved, with the check that it gives `earlier` again. */
  checkRepeat?(read: IR.Member, earlier: IR.Expression): IR.Expression;
  /** Under `verify`: the types that will be checked. */
  checkedTypesOf?(node: IR.Node): number;
  /** Under `verify`: what throws in the place of a default that the promise of this field would drop. */
  failureOfDefault?(read: IR.Member): IR.Expression | undefined;
}

export const NO_PROMISES: Promises = { dataAccess: () => undefined, isArray: () => false, isPresent: () => false };
