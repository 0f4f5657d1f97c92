// What the parts of the evaluator share during one attempt: the path in hand, and the residual code so far.
import type TS from "typescript";
import { ANY } from "../analysis/types";
import type { Held, Known, Outer } from "../inline/loaded";
import type { World } from "../inline/world";
import { declare, evaluate, store } from "../ir/build";
import type * as IR from "../ir/nodes";
import { temporary, type Variable } from "../ir/variables";
import { cached } from "../memo";
import type { SiteCode } from "./assembler";
import type { Instruction } from "./code";
import { PathFacts } from "./facts";
import { Graph, type Block } from "./graph";
import type { Makers } from "./makers";
import type { Made } from "./nest";
import { positionOf, type Frame, type Path } from "./path";
import type { Place } from "./places";
import { areIdentical, type Dynamic, type Promised, type Term, type Value, type Virtual } from "./values";

/** What the evaluator asks about the place of the call. */
export interface Host extends SiteCode {
  outer: Outer;
  isStrict: boolean;
  /** Whether copied code can stand at the call. */
  canReach(node: IR.Expression): boolean;
  /** Why the function's code may not run in the caller's frame, as a phrase that follows "it". */
  objectionTo(body: IR.FunctionNode): string | undefined;
  /** Whether what it returns may be a function or an object that it makes, or it takes any number of arguments. */
  isBuilder(callee: Held): boolean;
  /** What the user has promised of the author's expression. */
  promisedOf(node: IR.Node): Promised;
  checks?: World["checks"];
  hasField(node: IR.Node, key: string): boolean;
}

/** Thrown when a path is about to emit code while others may yet catch up with it. */
export const WAIT = Symbol("wait");
/** Thrown when a place has learnt something, so that another attempt may do better. */
export const RETRY = Symbol("retry");

/** Thrown at the first thing that is not known. `text` is a whole clause. */
export class Stuck {
  constructor(
    readonly text: string,
    readonly cause: TS.Node | undefined,
    /** The calls that it happened in, or that made the object in the way. Keeping one of them may help. */
    readonly place: Place | undefined,
    readonly isAboutObject: boolean,
  ) {}
}

export class Machine {
  readonly graph = new Graph();
  readonly made: Made = { temporaries: new Set(), copies: new Set(), receivers: new Map(), quiet: new Map() };
  path: Path = { frames: [], facts: new PathFacts(), block: this.graph.entry, loops: [] };
  /** The other paths that have not ended. */
  readonly waiting: Path[] = [];
  /** Paths that have forked off, and have not yet run as far as they can. */
  readonly ready: Path[] = [];
  mayEmit = true;
  /** In nodes, roughly. */
  size = 0;
  /** The first object that was looked through like a pattern, and may change. What stops an attempt follows from it. */
  doubted: Held | undefined;
  /** It has done something that pasting and simplifying would not. */
  hasGained = false;
  /** Where the objects and functions that stay virtual were born. */
  readonly unmade = new Set<Place>();
  entersConstructor = false;
  /** Residual code calls a method of an instance that it has had to make. */
  usesInstance = false;
  /** A function that is written in the call was entered, and so in a residual loop. */
  callsBack = false;
  callsBackInLoop = false;
  /** The functions that were entered, and the calls that entered them. */
  readonly entered = new Map<IR.Node, IR.FunctionNode>();
  readonly bodies = new Set<IR.FunctionNode>();
  /** The calls that are emitted as calls. */
  readonly kept = new Set<IR.Node>();
  /** The author's own way of naming each value. */
  readonly names = new Map<Value, IR.Expression>();
  /** A way to each value through an object that the author names. */
  readonly paths = new Map<Value, IR.Expression>();
  private readonly outside = new Map<object, Dynamic>();

  private readonly terms = new Map<Dynamic, Dynamic[]>();

  constructor(
    readonly host: Host,
    readonly makers?: Makers,
    /** Gives a function that does what the closure does, with all that it captured worked out. */
    readonly specialise?: (machine: Machine, closure: Virtual) => IR.FunctionNode | undefined,
  ) {}

  get frame(): Frame {
    return this.path.frames[this.path.frames.length - 1];
  }

  get instruction(): Instruction {
    return this.frame.code.instructions[this.frame.next];
  }

  get facts(): PathFacts {
    return this.path.facts;
  }

  get place(): Place {
    return positionOf(this.path);
  }

  /** Counts what another machine has done for a function inside the residual code. */
  takeOver(inner: Machine): void {
    this.size += inner.size;
    for (const body of inner.bodies) this.bodies.add(body);
    for (const call of inner.kept) this.kept.add(call);
    for (const [call, body] of inner.entered) this.entered.set(call, body);
    this.callsBack ||= inner.callsBack;
    this.hasGained ||= inner.hasGained;
  }

  stop(text: string, birth?: Place): never {
    const nodes = this.path.frames.map(({ code, next }) => code.instructions[next].node);
    const first = this.doubted ? `the object '${this.doubted.label}' may change, so what it holds is not known` : text;
    throw new Stuck(first, nodes.findLast(({ origin }) => origin)?.origin, birth ?? this.place, !!birth);
  }

  /** An instruction starts again after a wait, so it must call this before it changes the state. */
  awaitTurn(): void {
    if (!this.mayEmit && this.waiting.length + this.ready.length > 0) throw WAIT;
    this.mayEmit = true;
  }

  emit(statement: IR.Statement): void {
    this.awaitTurn();
    this.size += 4;
    this.path.block.statements.push(statement);
  }

  perform(value: IR.Expression): void {
    this.emit(evaluate(value));
  }

  /** Emits `const name = value`. */
  compute(value: IR.Expression, traits?: Partial<Dynamic>, name = "value"): Dynamic {
    const variable = temporary(name, { isNameless: name === "value" });
    this.emit(declare(variable, value));
    this.made.temporaries.add(variable);
    return this.dynamic({ ...traits, variable });
  }

  /** The same for an operation that has no effect. */
  computeQuietly(value: IR.Expression, traits?: Partial<Dynamic>, name?: string): Dynamic {
    const computed = this.compute(value, traits, name);
    this.made.quiet.set(this.path.block.statements.at(-1) as IR.Statement, computed.variable as Variable);
    return computed;
  }

  /** Adds a statement that only moves a value into the variable. */
  move(block: Block, variable: Variable, value: IR.Expression, how: typeof store | typeof declare = store): void {
    const statement = how(variable, value);
    this.size += 3;
    block.statements.push(statement);
    this.made.quiet.set(statement, variable);
  }

  /** What is promised of the author's expression. Under `verify` it is kept apart, to be checked and not believed. */
  traitsOf(written: IR.Node): Partial<Dynamic> {
    const promised = this.host.promisedOf(written);
    return this.host.checks ? { promised, written } : { ...promised, written };
  }

  dynamic(traits: Partial<Dynamic>): Dynamic {
    const {
      variable,
      fixed,
      term,
      depth = this.path.loops.length,
      types = ANY,
      isArray,
      isPlainArray,
      elements,
      promised,
      written,
      isInstance,
    } = traits;
    return {
      kind: "dynamic",
      variable,
      fixed,
      term,
      depth,
      types,
      isArray,
      isPlainArray,
      elements,
      promised,
      written,
      isInstance,
    };
  }

  /** One value for each test, so that paths which have both made it are alike. */
  term(term: Term, traits: Partial<Dynamic>): Dynamic {
    const isSame = (other: Term): boolean =>
      other.test === term.test && (other.test !== "equals" || areIdentical(other.other, (term as typeof other).other));
    const known = cached(this.terms, term.operand, () => []);
    return known.find((each) => isSame(each.term as Term)) ?? known[known.push(this.dynamic({ ...traits, term })) - 1];
  }

  /** A variable around the call that never changes. */
  constantAround(variable: Variable, written: IR.Node): Dynamic {
    const made = (): Dynamic => this.dynamic({ ...this.traitsOf(written), variable, depth: 0 });
    // In `typeof v === "string" ? f(v) : g(v)` the type of one mention says nothing about the other.
    const isOnEveryPath = this.path.block === this.graph.entry;
    return this.outside.get(variable) ?? cached(this.outside, isOnEveryPath ? variable : written, made);
  }

  valueOf(known: Known): Value {
    return known.kind === "fixed" ? cached(this.outside, known, () => this.dynamic({ fixed: known, depth: 0 })) : known;
  }

  virtual(form: Virtual["form"], items: Value[], traits?: Partial<Virtual>): Virtual {
    const { fields, prototype, template, outer, yields } = traits ?? {};
    const birth = this.place;
    if (form !== "box" && form !== "arguments") this.unmade.add(birth);
    return {
      kind: "virtual",
      form,
      items,
      fields,
      prototype,
      template,
      outer,
      yields,
      isFrozen: false,
      isSealed: false,
      birth,
      real: undefined,
    };
  }
}
