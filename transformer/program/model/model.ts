// The two questions that the rest of the core asks of the loaded program: what is this value, and can it change?
// The answer to the second is "it may" unless every use of the thing was followed.
import type TS from "typescript";
import { ITERATOR } from "../../ir/classes";
import type * as IR from "../../ir/nodes";
import type { Module, Variable } from "../../ir/variables";
import { cached } from "../../memo";
import type { WithGraph } from "../link/graph";
import type { PackageFiles } from "../packages/files";
import { EXPORTED, OPEN, STORED, type Exposure } from "./flow";
import type { Heap, Values } from "./heap";
import { Loader, type Loaded } from "./loader";
import { isInSight, peek } from "./look-up";
import { closureOf } from "./machine";
import { finalValueOf, isThing, Scope, type Home, type OnRead, type Thing, type Value } from "./values";

/** Why something may change. `text` follows "it". */
export interface Doubt {
  text: string;
  place?: TS.Node;
  /** Some code was followed to an assignment of this very property. */
  isAssignment?: boolean;
}

const ASSIGNED = "has a member that may be assigned";
const UNFOLLOWED: Doubt = { text: "is defined in a way that cannot be followed" };
const OVER_BUDGET: Doubt = { text: "is part of a program that is too large to follow" };

const EXPOSED: Record<number, string> = {
  [EXPORTED]: "is exported, so other code may change it",
  [STORED]: "is stored where other code may change it",
  [OPEN]: "is handed to code that may change it",
};

/** What a loop over a generator looks up on it. */
const ITERATION = [ITERATOR, "next", "return", "throw"];

export class Model {
  /** The cell of each top-level variable, and of each link to a package's variable. */
  readonly names = new Scope();
  private readonly heap: Heap;
  private madeByFile: Map<TS.SourceFile, Thing[]> | undefined;

  private constructor(readonly loader: Loader) {
    this.heap = loader.machine.heap;
    loader.finish();
    for (const { scope } of loader.files.values())
      for (const [variable, cell] of scope.cells) if (variable.module) this.names.cells.set(variable, cell);
  }

  /** The project's files and the listed packages. */
  static ofProgram(project: WithGraph, packages: PackageFiles, believesExports = true): Model {
    const loader: Loader = new Loader(project, packages, () => loader.machine.heap.anything);
    const { heap } = loader.machine;
    heap.believed = believesExports ? [] : undefined;
    // Creating the checker is what sets each node's parent.
    void project.checker;
    const files = project.graph.dependencyOrder.flat().filter((file) => project.isOwn(file));
    for (const file of packages.names.length > 0 ? files : []) loader.enterPackagesOf(file);
    for (const file of files) loader.loadOwn(file);
    const model = new Model(loader);
    // After `require("./shapes").Base = Other`, what `class Dot extends Base` was taken to mean may be wrong.
    const isRefuted = heap.believed?.some(({ owner, cell }) => cell.varies || !isInSight(owner));
    return isRefuted ? Model.ofProgram(project, packages, false) : model;
  }

  /**
   * One module, and the functions that it hands something to. That is enough for what the module keeps to itself, and
   * no edit of a file that it does not import can change an answer.
   */
  static ofModule(
    project: WithGraph,
    { file }: Module,
    definitionOf: (variable: Variable) => Variable | undefined,
  ): Model {
    const strangers = new Map<Variable | undefined, Values>();
    const loader: Loader = new Loader(project, undefined, (variable) => {
      const defined = definitionOf(variable);
      const body = defined?.isMutable || defined?.module?.file === file ? undefined : defined?.initializer;
      if (body?.kind !== "Function") return heap.anything;
      return cached(strangers, defined, () =>
        heap.flowOf(closureOf(heap, { body, scope: new Scope(), isForeign: true })),
      );
    });
    const { heap } = loader.machine;
    loader.loadOwn(file);
    // Any file may say `Object.getPrototypeOf(heir).add = other` or `instance.constructor.settings.rate = 0`.
    heap.each(heap.prototypes, (prototype) => !prototype.constructors && heap.expose(prototype, STORED));
    heap.each(heap.classes, ({ properties }) => {
      for (const [key, { cell, accessors }] of properties) {
        if (key !== "prototype") heap.exposeCell(cell, STORED);
        heap.expose(accessors?.get, STORED);
      }
    });
    return new Model(loader);
  }

  /** What a name or a path always holds. */
  valueOf(node: IR.Expression, onRead?: OnRead): Value | undefined {
    return this.loader.machine.isOverBudget ? undefined : peek(node, this.names, onRead);
  }

  fileOf(home: Home): TS.SourceFile | undefined {
    return (home as Loaded).module?.file;
  }

  /** The class or function that syntax of the project's top level makes. */
  madeBy(syntax: TS.Node | undefined): Thing | undefined {
    const [only, another] = (syntax && this.heap.made.get(syntax)) ?? [];
    return another ? undefined : only;
  }

  /** Why some object or array that a literal of the project makes may change. */
  doubtAboutLiteral(syntax: TS.Node | undefined, key?: string): Doubt | undefined {
    const doubts = ((syntax && this.heap.made.get(syntax)) ?? [undefined]).map((thing) => this.doubtAbout(thing, key));
    return doubts.find((doubt) => doubt?.isAssignment) ?? doubts.find((doubt) => doubt);
  }

  /** With `key`, only that property counts. `least` is the exposure from which on the thing is in doubt. */
  doubtAbout(thing: Thing | undefined, key?: string, least: Exposure = EXPORTED): Doubt | undefined {
    if (this.loader.machine.isOverBudget) return OVER_BUDGET;
    if (!thing) return UNFOLLOWED;
    for (const { cell } of key === undefined ? thing.properties.values() : [thing.properties.get(key) ?? []].flat())
      if (cell.varies) return { text: ASSIGNED, place: cell.changedAt, isAssignment: cell.isTargeted };
    return doubtFromExposure(thing, least);
  }

  /** Why the class's instances may have other members than those of the prototype that it was made with. */
  doubtAboutPrototypeOf(maker: Thing | undefined): Doubt | undefined {
    // `Object.setPrototypeOf(stored, Other)` changes which constructor `super()` runs.
    const doubt = this.doubtAbout(maker, "prototype", maker?.code?.class?.base ? STORED : OPEN);
    const prototype = prototypeOf(maker);
    return doubt ?? (prototype ? doubtFromExposure(prototype, EXPORTED) : UNFOLLOWED);
  }

  /** The same for the member of a namespace. What a marker vouches for is in doubt only where it is assigned. */
  doubtAboutMember({ container, name }: Variable, isVouchedFor: boolean): Doubt | undefined {
    const namespace = container && this.loader.machine.namespaces.get(container.variable);
    if (!namespace) return undefined;
    const doubt = this.doubtAbout(namespace, name, STORED);
    return doubt && (doubt.isAssignment || !isVouchedFor)
      ? doubt
      : this.doubtAboutMember(container.variable, isVouchedFor);
  }

  doubtAboutEnum(variable: Variable, member: string): Doubt | undefined {
    const made = this.loader.machine.namespaces.get(variable);
    return this.doubtAbout(made, member, STORED) ?? this.doubtAboutMember(variable, false);
  }

  /** Why what a generator function returns may not be walked as the language's own generators are. */
  doubtAboutGenerator(syntax: TS.Node | undefined, isVouchedFor: boolean): Doubt | undefined {
    const { cell, prototype, closures } = this.heap.generators.get(syntax) ?? {};
    if (!cell || !prototype || !closures) return undefined;
    if (cell.varies || cell.value?.kind !== "unknown") return { text: ASSIGNED, place: cell.changedAt };
    const doubtOn = (holder: Thing, least: Exposure): Doubt | undefined =>
      ITERATION.map((key) => this.doubtAbout(holder, key, least)).find((doubt) => doubt);
    const doubt = doubtOn(prototype, EXPORTED);
    if (doubt || isVouchedFor) return doubt;
    // With no marker to vouch for it, what is done to some prototype or other counts too.
    const { operations } = this.loader.machine;
    const stored = closures.filter(({ exposure = 0 }) => exposure >= STORED);
    const groups = ["", this.loader.packageAt(syntax)].flatMap((owner) => [
      operations.group("prototypes", owner),
      ...(stored.length > 0 ? [operations.group("storedPrototypes", owner)] : []),
    ]);
    // Every method is within reach of any instance, so for a method only the word `prototype` counts.
    const handedOut = stored.filter(({ code }) => code?.body?.form === "function");
    const place = stored.length > 0 ? operations.prototypeReplacedAt : undefined;
    return (
      [...groups, ...handedOut].map((holder) => doubtOn(holder, STORED)).find((each) => each) ??
      (place && { text: ASSIGNED, place })
    );
  }

  /** The keys that the project assigns on the prototypes of classes that are not in the model. */
  get keysAssignedOnOtherPrototypes(): string[] {
    return [...this.loader.machine.operations.group("storedPrototypes", "").properties.keys()];
  }

  /** Every doubt that another file can cast on this one's definitions. Files that hold copies depend on these. */
  doubtsIn(file: TS.SourceFile): string[] {
    if (!this.madeByFile) {
      const byFile = (this.madeByFile = new Map());
      const add = (origin: TS.Node | undefined, thing: Thing): unknown =>
        origin && cached(byFile, origin.getSourceFile(), () => []).push(thing);
      for (const [origin, [thing]] of this.heap.made)
        if (thing.code?.class || thing.code?.body?.receiver || thing.isInherited) add(origin, thing);
      for (const [{ declaration }, thing] of this.loader.machine.namespaces) add(declaration, thing);
    }
    const doubtsOn = (thing: Thing | undefined): string[] => [
      ...((thing?.exposure ?? 0) >= STORED ? [String(thing?.exposure)] : []),
      ...[...(thing?.properties ?? [])]
        .flatMap(([key, { cell }]) => (cell.varies ? `${key} ${!!cell.isTargeted}` : []))
        .sort(),
    ];
    const generators = [...this.heap.generators.keys()].filter(
      (each) => each?.getSourceFile() === file && this.doubtAboutGenerator(each, false),
    );
    const { holder, isEsm = true } = this.loader.files.get(file) ?? {};
    const exported = isEsm ? undefined : finalValueOf(holder?.properties.get("exports")?.cell);
    return [
      ...(isThing(exported) ? [...doubtsOn(holder), ...doubtsOn(exported)].map((doubt) => `exports ${doubt}`) : []),
      ...(this.madeByFile.get(file) ?? []).flatMap((thing, index) =>
        [thing, prototypeOf(thing)].flatMap((each, side) => doubtsOn(each).map((doubt) => `${index} ${side} ${doubt}`)),
      ),
      ...generators.map((each) => `generator ${each?.pos} ${!!this.doubtAboutGenerator(each, true)}`),
      ...(this.loader.machine.isOverBudget ? [OVER_BUDGET.text] : []),
    ];
  }
}

function doubtFromExposure({ exposure, exposedAt, isFrozen }: Thing, least: Exposure): Doubt | undefined {
  return !exposure || exposure < least || isFrozen ? undefined : { text: EXPOSED[exposure], place: exposedAt };
}

export function prototypeOf(maker: Value | undefined): Thing | undefined {
  const value = isThing(maker) ? finalValueOf(maker.properties.get("prototype")?.cell) : undefined;
  return isThing(value) ? value : undefined;
}

export function mayAnswerInstanceOf(maker: Thing, isFrozen: boolean): boolean {
  return maker.properties.has("\0#Symbol.hasInstance") || (!isFrozen && !isInSight(maker));
}
