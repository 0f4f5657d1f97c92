// The tree that the core works on: JavaScript without types, with every name resolved to its variable.
import type TS from "typescript";
import type { Reason } from "../reasons";
import type { CallMarker, Policy } from "./policy";
import type { Variable } from "./variables";

/** A class, or a function with a prototype, whose instances' members are all in sight. */
export interface KnownClass {
  name: string;
  variable: Variable;
  declaration: TS.Node;
  base?: KnownClass;
  /** The user has promised that no member is overridden or replaced. */
  isFrozen: boolean;
  /** Only the plan says so. */
  isPlanned?: boolean;
  /** For a frozen class of a package: its methods say `new this.constructor`, and that is taken to mean this class. */
  isFinal?: boolean;
  /** It comes from a package that the `packages` option lists. */
  isInstalled?: boolean;
  /** A static member with a computed name may be `Symbol.hasInstance`. */
  mayAnswerInstanceOf: boolean;
  /** What its own prototype holds, by `fieldKey`. An empty entry is something that we cannot expand. */
  members: Map<string, Members>;
  construct?: FunctionNode;
  /** The parameters that are also fields, and then the other fields, each in its order. */
  parameterFields: Variable[];
  fields: { key: Literal | PrivateName; initializer?: FunctionNode }[];
  /** As the language has it, and not as TypeScript does for older settings: ahead of the parameters. */
  setsFieldsFirst: boolean;
  /** Why what `new` does cannot be told from the parts above. */
  obstacle?: Reason;
}

export type Members = Partial<Record<"method" | "get" | "set", FunctionNode>>;

/** What a tool that runs after us needs of a function. The variables that the function captures always stay whole. */
export interface Rule {
  noun: string;
  readers: string;
  /** Without a marker, neither it nor a function that holds it is pasted. */
  staysCall?: boolean;
  /** Only markers change its body. */
  staysAsWritten?: boolean;
}

export type Primitive = undefined | null | boolean | number | bigint | string;

interface Base {
  /** The syntax this came from, in any file. Source maps and diagnostics point at it. */
  origin?: TS.Node;
  /** Set on a file's own code: the node as it was lifted. While the two agree, `origin` is emitted as it stands. */
  twin?: Node;
  /** The tentative expansion that copied this node, and that may be taken back if the node is still there at the end. */
  wager?: Wager;
  /** On an object that is made late, the syntax that the author made it with. Only reports read it. */
  writtenAs?: TS.Node;
}

/** An expansion that stands only if simplifying it goes as hoped. */
export interface Wager {
  /** The same each time that its function is optimised. */
  key: string;
}

/** Syntax that may run a function which could be expanded in its place. */
interface Invoking extends Base {
  isDecided?: boolean;
  /** The expansions that it came out of, kept for a later look. Only the optimiser reads it. */
  lineage?: object;
}

export interface Literal extends Base {
  kind: "Literal";
  value: Primitive;
}
export interface RegExpLiteral extends Base {
  kind: "RegExp";
  text: string;
}
export interface Identifier extends Base {
  kind: "Identifier";
  variable: Variable;
  /** May run before the variable is initialised, and so throw. */
  isEarly?: boolean;
}
export interface PrivateName extends Base {
  kind: "PrivateName";
  name: string;
  owner?: TS.ClassLikeDeclaration;
}
/** A word whose meaning depends on the function or module around it. */
export interface Meta extends Base {
  kind: "Meta";
  word: "super" | "this" | "new.target" | "arguments" | "import" | "import.meta";
}
export interface Template extends Base {
  kind: "Template";
  tag?: Expression;
  hasReceiver?: boolean;
  strings: { cooked: string; raw: string }[];
  values: Expression[];
}
export interface Spread extends Base {
  kind: "Spread";
  value: Expression;
}
export interface Hole extends Base {
  kind: "Hole";
}
export interface ArrayLiteral extends Base {
  kind: "Array";
  elements: (Expression | Spread | Hole)[];
  isRebuilt?: boolean;
}
export interface Property extends Base {
  kind: "Property";
  form: "value" | "method" | "prototype";
  key: Expression;
  value: Expression;
}
export interface ObjectLiteral extends Base {
  kind: "Object";
  properties: (Property | Spread)[];
  /** It stands for `this` while a constructor is worked out, or has a `maker`. It is never emitted. */
  instanceOf?: KnownClass;
  /** It stands for `Object.create(maker.prototype)` and the stores that follow. */
  maker?: Expression;
  /** It makes a record that had been taken apart, where that is needed whole after all. */
  isRebuilt?: boolean;
}
export interface FunctionNode extends Base {
  kind: "Function";
  /** A `field` is a class field's initialiser: one return statement that must stay an expression. */
  form: "arrow" | "function" | "method" | "get" | "set" | "field";
  /** The `.name` that an anonymous function must keep wherever it lands; absent when nothing can change or see it. */
  name?: string;
  /** A function expression's own name. */
  self?: Variable;
  receiver?: Variable;
  parameters: Pattern[];
  body: Statement[];
  isAsync?: boolean;
  isGenerator?: boolean;
  isStrict: boolean;
  /** For a package's function that was made strict for its callers: as it was written, for one that is not strict either. */
  sloppyForm?: FunctionNode;
  /** Syntax such as direct `eval` that hides which variable a name means. */
  dynamicScope?: TS.Node;
  policy?: Policy;
  /** A copy of a `@specialize` function. It is only ever called. */
  isSpecialised?: boolean;
  rule?: Rule;
}
export interface Unary extends Base {
  kind: "Unary";
  operator: "+" | "-" | "~" | "!" | "typeof" | "void" | "delete";
  operand: Expression;
  /** `typeof name`, written so, which does not throw for an undeclared name. */
  isProbe?: boolean;
}
export interface Suspend extends Base {
  kind: "Suspend";
  operator: "await" | "yield" | "yield*";
  operand?: Expression;
}
export interface Update extends Invoking {
  kind: "Update";
  operator: "++" | "--";
  isPrefix: boolean;
  target: Identifier | Member;
}
export interface Binary extends Base {
  kind: "Binary";
  operator: string;
  left: Expression;
  right: Expression;
}
export interface Logical extends Base {
  kind: "Logical";
  operator: string;
  left: Expression;
  right: Expression;
}
export interface Conditional extends Base {
  kind: "Conditional";
  test: Expression;
  then: Expression;
  otherwise: Expression;
  /** `given === undefined ? fallback : given`, for the default of a parameter or a pattern. */
  isDefault?: boolean;
}
export interface Assign extends Invoking {
  kind: "Assign";
  operator: string;
  target: Pattern;
  value: Expression;
  /** A statement with plain operands, so that it can be treated as the call of a setter. */
  isSpelledOut?: boolean;
}
export interface Member extends Invoking {
  kind: "Member";
  object: Expression;
  key: Expression;
  isOptional?: boolean;
  marker?: CallMarker;
  /** With `wager`: the tests around it have shown which of these classes the object has. It must be expanded. */
  dispatch?: { chosen: KnownClass; among: KnownClass[] };
  /** An element or the length of what the user has promised to be a real array. */
  isOnArray?: boolean;
  /** In a package's code: its key is one that a prototype of the package has a constant under. */
  isFlag?: boolean;
  /** A write that came from sloppy code, where it fails silently. It must not be emitted. */
  isSloppy?: boolean;
  /** For what was `super.key`: the class in which the search starts. It must be expanded. */
  searchFrom?: KnownClass;
}
/** Looks a member up only to throw for a missing receiver, as the method call that was expanded would have. */
export interface ReceiverCheck extends Base {
  kind: "ReceiverCheck";
  object: Expression;
  key: Expression;
  /** Set if it also throws for a receiver that lacks the method. One that passes has every other with the same home. */
  home?: object;
  /** Under `verify`: the test of the promised member that takes its place if the object still exists. */
  verify?: (object: Expression) => Expression;
}
/** Its wager is lost unless the object is proved to have one of these classes, and no property of its own under `key`. */
export interface Guard extends Base {
  kind: "Guard";
  object: Expression;
  key: Expression;
  among: KnownClass[];
  wager: Wager;
}
/** Nothing uses the value of either. */
export type Check = ReceiverCheck | Guard;
export interface Call extends Invoking {
  kind: "Call";
  callee: Expression;
  args: (Expression | Spread)[];
  /** Written as a method call. Without it a callee that becomes `a.b` must not pass `a` as `this`. */
  hasReceiver?: boolean;
  isOptional?: boolean;
  marker?: CallMarker;
  /** It stands for a generator that has not started, whose body is the callee's. */
  deferred?: Wager;
  /** Minifiers are told to keep this call too. */
  isNeverInlined?: boolean;
  /** Bundlers are told that it may go if its result is unused. */
  isDroppable?: boolean;
  /** It is a link of a chain of method calls, or a later tool looks for functions among its arguments. */
  keepsShape?: boolean;
  /** A bundler may take parts of its arguments away. */
  mayLoseArguments?: boolean;
  /** This expansion found no good room: the call runs a function that holds it, or a method that was saved ahead of it. */
  standsFor?: Wager;
}
export interface New extends Invoking {
  kind: "New";
  callee: Expression;
  args: (Expression | Spread)[];
  marker?: CallMarker;
  /** Set where the constructor may be expanded, should the object turn out not to be needed. */
  known?: KnownClass;
}
/** The extent of an optional chain: where evaluation resumes when a `?.` stops. */
export interface Chain extends Base {
  kind: "Chain";
  expression: Expression;
}
/** Syntax that the core does not rewrite, with slots for the parts that it does. */
export interface Verbatim extends Base {
  kind: "Verbatim";
  /** The last three are for a later tool: a call such as `import()`, one that it compiles away, and `DEV: ...`. */
  form: "class" | "jsx" | "opaque" | "foreign" | "macro" | "label";
  origin: TS.Node;
  slots: Slot[];
  /** Names inside that no slot covers. */
  mentions: Identifier[];
  /** JSX whose slots may run in another order than they are listed in. */
  hasUnknownOrder?: boolean;
  /** JSX that another compiler gets, which reads it by its shape and may run its slots later. */
  isLeftToOthers?: boolean;
  name?: string;
  self?: Variable;
  /** For a class: what its fields and parameter properties that have no initialiser start as. */
  firstValues?: Map<TS.Node, FirstValue>;
  /** For a class that does its bases' work itself, and so has no `extends`: their fields. The values name no variable. */
  inheritedFields?: Map<string, Expression | undefined>;
}
/** With `zeroFor`, only the instances of the classes of those names get zero, and not those of their subclasses. */
export type FirstValue = "zero" | "undefined" | { zeroFor: string[] };
export interface Slot extends Base {
  kind: "Slot";
  origin: TS.Node;
  /** A `thunk` is an arrow function whose body runs in the slot's place, any number of times. */
  role: "value" | "spread" | "tag" | "member" | "thunk";
  /** A spread among JSX children, which iterates, and not among attributes. */
  isChild?: boolean;
  rule?: Rule;
  value: Expression;
}
/** Statements in expression position; the last one is a `Result`. None is left in the output. */
export interface Inlined extends Base {
  kind: "Inlined";
  body: Statement[];
  /** React Compiler may read it, and takes neither a rewritten loop header nor a pattern in a comma expression. */
  isMemoised?: boolean;
}
/** A call of a `readnone` function, expanded or not: `value` depends on `inputs` alone. */
export interface Pure extends Base {
  kind: "Pure";
  callee: object;
  name: string;
  /** Given numbers it always returns, so it may be computed even where it would not have run. */
  isTotal: boolean;
  /** It may be repeated only for inputs that are proved to be primitives. */
  mayTakeObjects?: boolean;
  inputs: Expression[];
  value: Expression;
}

export type Expression =
  | Literal
  | RegExpLiteral
  | Identifier
  | PrivateName
  | Meta
  | Template
  | ArrayLiteral
  | ObjectLiteral
  | FunctionNode
  | Unary
  | Suspend
  | Update
  | Binary
  | Logical
  | Conditional
  | Assign
  | Member
  | Check
  | Call
  | New
  | Chain
  | Verbatim
  | Inlined
  | Pure;

export interface ArrayPattern extends Base {
  kind: "ArrayPattern";
  elements: (Pattern | Hole)[];
}
export interface PatternProperty extends Base {
  kind: "PatternProperty";
  key: Expression;
  target: Pattern;
}
export interface ObjectPattern extends Base {
  kind: "ObjectPattern";
  properties: (PatternProperty | Rest)[];
}
export interface Default extends Base {
  kind: "Default";
  target: Pattern;
  value: Expression;
}
export interface Rest extends Base {
  kind: "Rest";
  target: Pattern;
}
export type Pattern = Identifier | Member | ArrayPattern | ObjectPattern | Default | Rest;

/** What a `break` or `continue` aims at, whether or not the source names it. */
export interface Label {
  names: string[];
  isIntroduced?: boolean;
}

interface StatementBase extends Base {
  /** The file's own statement that this one is, or came out of. It lends its comments. */
  anchor?: TS.Node;
}

export type Keyword = "const" | "let" | "var" | "using" | "await using";

export interface ExpressionStatement extends StatementBase {
  kind: "Expression";
  value: Expression;
}
/** One declarator. */
export interface Declare extends StatementBase {
  kind: "Declare";
  keyword: Keyword;
  target: Pattern;
  value?: Expression;
  isExported?: boolean;
}
export interface FunctionDeclaration extends StatementBase {
  kind: "FunctionDeclaration";
  id: Identifier;
  value: FunctionNode;
  isExported?: boolean;
}
export interface ClassDeclaration extends StatementBase {
  kind: "ClassDeclaration";
  id: Identifier;
  value: Verbatim;
}
export interface If extends StatementBase {
  kind: "If";
  test: Expression;
  then: Statement[];
  otherwise: Statement[];
}
/** Asks for one copy of a loop's body for each turn. It is replaced and never changed, since copies of the loop share it. */
export interface Unrolling {
  /** A marker asked, so keeping the loop is an error. */
  isRequired: boolean;
  /** Why the latest attempt failed. */
  obstacle?: Reason;
}
export interface Loop extends StatementBase {
  kind: "Loop";
  label: Label;
  init: Statement[];
  test?: Expression;
  body: Statement[];
  update?: Expression;
  isTestedLast?: boolean;
  /** It counts to a bound that cannot move. */
  isFinite?: boolean;
  unroll?: Unrolling;
}
export interface ForEach extends StatementBase {
  kind: "ForEach";
  form: "in" | "of" | "await of";
  label: Label;
  keyword?: Keyword;
  target: Pattern;
  source: Expression;
  /** In `for (const x of f(x))` the argument is the loop's own x, not yet initialised. */
  readsOwnVariable?: boolean;
  unroll?: Unrolling;
  body: Statement[];
}
export interface Case extends Base {
  kind: "Case";
  test?: Expression;
  body: Statement[];
}
export interface Switch extends StatementBase {
  kind: "Switch";
  label: Label;
  value: Expression;
  cases: Case[];
}
export interface Catch extends Base {
  kind: "Catch";
  target?: Pattern;
  body: Statement[];
}
export interface Try extends StatementBase {
  kind: "Try";
  body: Statement[];
  handler?: Catch;
  finalizer?: Statement[];
}
export interface Block extends StatementBase {
  kind: "Block";
  label?: Label;
  body: Statement[];
}
export interface Jump extends StatementBase {
  kind: "Jump";
  keyword: "break" | "continue";
  label: Label;
}
export interface Return extends StatementBase {
  kind: "Return";
  value?: Expression;
}
export interface Throw extends StatementBase {
  kind: "Throw";
  value: Expression;
}
export interface Result extends StatementBase {
  kind: "Result";
  value: Expression;
}
/** `export default value` or `export = value`. */
export interface Export extends StatementBase {
  kind: "Export";
  origin: TS.ExportAssignment;
  value: Expression;
}
export interface Namespace extends StatementBase {
  kind: "Namespace";
  origin: TS.ModuleDeclaration;
  id: Identifier;
  body: Statement[];
}
/** A statement that is emitted as written: a directive, an import, a type, an enum. */
export interface Opaque extends StatementBase {
  kind: "Opaque";
  origin: TS.Statement;
  declares: Variable[];
  mentions: Identifier[];
}

export type Statement =
  | ExpressionStatement
  | Declare
  | FunctionDeclaration
  | ClassDeclaration
  | If
  | Loop
  | ForEach
  | Switch
  | Try
  | Block
  | Jump
  | Return
  | Throw
  | Result
  | Export
  | Namespace
  | Opaque;

export type Node = Expression | Pattern | Statement | Spread | Hole | Property | PatternProperty | Slot | Case | Catch;
