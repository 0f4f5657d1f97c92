// All that the optimiser asks about the program around the code in its hands. A test can answer in a few lines.
import type { Surroundings } from "../analysis/surroundings";
import type * as IR from "../ir/nodes";
import type { Variable } from "../ir/variables";
import type { Presence } from "../later-tools/react-compiler";
import type { Settings } from "../options";
import type { Reason } from "../reasons";
import type { Callee } from "./callee";
import type { Invocation } from "./invocation";
import type { Loaded } from "./loaded";
import type { Site } from "./site";

export interface Callees {
  /** The function that calling `node` runs, if that is known. */
  calleeOf(node: IR.Expression, isMarked: boolean): Callee | undefined;
  evaluate(node: IR.Node): IR.Literal | undefined;
}

export type ValueOf = (variable: Variable) => IR.Expression | undefined;

export interface Purity {
  /** Equal arguments give the same result, whatever happens between the calls. */
  isRepeatable: boolean;
  /** Arithmetic on an argument may call its `valueOf`, since the signature allows an object. */
  mayTakeObjects?: boolean;
  /** Given numbers, it neither throws nor loops. */
  isTotal: boolean;
}

export interface ListedCall {
  /** The method that `tune` found it most likely to run, such as `Vec.add`. */
  method?: string;
}

export interface World
  extends Callees, Pick<Surroundings, "constantOf" | "isStable" | "classOf" | "tableOf" | "promises"> {
  settings: Settings;
  /** Whether constants may be written as bigint literals. */
  hasBigintLiterals: boolean;
  /** Whether `for...of` is compiled so that it can walk any iterable. */
  hasIterators: boolean;
  isEnumMember(node: IR.Member): boolean;
  /** Whether React Compiler reads this file after us. */
  reactCompiler(): Presence;
  /** The getter or setter that `node` runs, if that is known from a name or a promise. */
  accessorOf(node: IR.Member, form: "get" | "set", isMarked: boolean): Callee | undefined;
  /** Under `wholeProgram`, the one function that a member can be. `valueOf` gives the value of a local constant. */
  onlyCalleeOf(node: IR.Member, form: "method" | "get" | "set", valueOf: ValueOf): Callee | undefined;
  /** The method that the call most likely runs, if this file can test for it. */
  likelyCalleeOf(node: IR.Call, valueOf: ValueOf): Callee | undefined;
  /** The variable of this file that was declared as the class or function which a path such as `Lib.Point` gives. */
  variableBehind?(node: IR.Member): Variable | undefined;
  /** The frozen class of which the value is promised to be an instance. */
  promisedClassOf(node: IR.Expression): IR.KnownClass | undefined;
  /** The kind of array that the value's type names. Only `promises` says whether to believe it. */
  arrayKindOf(node: IR.Expression): "array" | "typed" | undefined;
  /** Absent where calls are not melted. */
  loaded?: Loaded;
  purityOf(callee: Callee): Purity;
  /** For a generator: why a loop over what it returns may not run its body. */
  obstacleToWalking(callee: Callee, isMarked: boolean): Reason | undefined;
  /** Whether the plan lists the function as hot, or for a statement the function or the top level that it is in. */
  isPlanned(syntax: IR.Node["origin"]): boolean;
  /** Present for a package's file, in which all code outside the functions that this picks is passed over. */
  isChosen?(node: IR.FunctionNode): boolean;
  /** Whether `tune` found that a method, which no type names, is seldom called. */
  isSeldomCalled(callee: Callee): boolean;
  /** False if the plan's `calls` leaves the call out. Undefined if that list has no say. */
  listedCall(call: IR.Call): ListedCall | false | undefined;
  /** The first name in copied code that cannot be reached at the site. With `mustBeFree`, also one that costs an import. */
  obstacleIn(copied: IR.Node, site: Pick<Site, "namespaces" | "classes">, mustBeFree?: boolean): Reason | undefined;
  /** Whether a library emits this published function itself, for clients of every `optimize`. */
  hasOwnCopy(original: IR.Node): boolean;
  /** Present under `verify`. */
  checks?: {
    /** What the passes are told in the place of `promises`. */
    promises: Surroundings["promises"];
    /** What a build without `verify` would be told. */
    checked: Surroundings["promises"];
    /** What throws where a test in the call comes out in a way that the types rule out. */
    failureOfType(place: IR.Node): IR.Expression;
    /** The receiver of an array method that becomes a loop on trust, with its check. */
    checkArray(receiver: IR.Expression, access: IR.Member): IR.Expression;
    /** The same for a value that is taken for the array or the collection that `written` has the type of. */
    checkIterable(value: IR.Expression, written: IR.Node): IR.Expression;
    /** What checks the class of an instance that vanishes, whose fields are `keys`. */
    checkLayout(node: IR.New, keys: string[]): IR.Statement[];
    noteChangeTo(unit: IR.Node): void;
    /** A check that the object was made by the frozen class itself. */
    checkClass(object: IR.Expression, known: IR.KnownClass, place: IR.Node): IR.Expression;
    /** Adds a check of each promise by which `callee` was found. */
    addTo(operands: IR.Statement[], node: Invocation, callee: Callee): void;
  };
}
