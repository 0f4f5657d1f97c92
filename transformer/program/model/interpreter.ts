// Ties the abstract interpreter's parts together, and follows calls.
import type * as IR from "../../ir/nodes";
import { boundVariables } from "../../ir/traverse";
import type { Module, Variable } from "../../ir/variables";
import { isWrapper } from "../../lift/wrappers";
import { makeArray } from "./definitions";
import { bindPattern, evaluate } from "./expressions";
import { Flow } from "./flow";
import { Heap } from "./heap";
import { LaterCode } from "./later-code";
import { mentionsMeta, type Machine, type Modules } from "./machine";
import type { Operations } from "./operations";
import { undecided } from "./properties";
import { REFLECTION } from "./reflection";
import { hoist, hoistVars, runHoisted } from "./statements";
import {
  GLOBAL_OBJECT,
  isThing,
  Scope,
  UNDEFINED,
  unknown,
  type Cell,
  type Possible,
  type Thing,
  type Value,
} from "./values";

/** The steps that a module may take, besides one for every few characters. The project's top level may be its whole job. */
const STEPS = { own: { least: 500, characters: 20 }, installed: { least: 20_000, characters: 4 } };
const DEEPEST_CALL = 48;

/** One followed call of a package's wrapper. */
export interface WrapperRun {
  callee: Thing;
  scope: Scope;
  /** The cells of its variables that no function had read when it returned. */
  unseen: Cell[];
}

export class Interpreter implements Machine {
  readonly heap: Heap = new Heap((...entry) => this.operations.enter(...entry));
  readonly later: LaterCode;
  readonly operations: Operations;
  readonly namespaces = new Map<Variable, Thing>();
  readonly wrapperRuns: WrapperRun[] = [];
  /** Some later code was not read, so nothing can be relied on. */
  isOverBudget = false;
  private steps = 0;
  private depth = 0;

  constructor(readonly modules: Modules) {
    this.later = new LaterCode(this.heap, modules);
    this.operations = this.later.operations;
  }

  /** Runs the top level of the module that is loading. Its scope must have its names. */
  run({ root, file, dynamicScope }: Module, scope: Scope): void {
    const { steps, later } = this;
    const { least, characters } = this.heap.isLoadingOwn ? STEPS.own : STEPS.installed;
    this.steps = least + file.text.length / characters;
    this.isOverBudget ||= later.budget < 0;
    later.budget += file.text.length;
    if (dynamicScope) later.abandon(root.body, scope, dynamicScope);
    else runHoisted(this, root.body, scope);
    this.steps = steps;
  }

  spend(): boolean {
    return --this.steps > 0;
  }

  evaluate(node: IR.Expression, scope: Scope): Value {
    return evaluate(this, node, scope);
  }

  call(callee: Value, receiver: Value, args: Value[]): Value {
    const { heap } = this;
    const modelled = callee.kind === "builtin" ? REFLECTION[callee.name]?.(this, args, receiver) : undefined;
    if (modelled) return modelled;
    if (callee.kind === "builtin") heap.keys.noteCall(callee.name.replace(/.*\./, ""), args.length, heap.place);
    const code = isThing(callee) ? callee.code : undefined;
    const body = code?.class ? undefined : code?.body;
    // A static field's initialiser runs once, so following it is within any budget.
    if (!code || !body || !isFollowed(body) || this.depth > DEEPEST_CALL || (!this.spend() && body.form !== "field")) {
      const self = receiver.kind === "Literal" ? heap.anything : heap.flowOf(receiver);
      const given = args.map((each) => heap.flowOf(each));
      return undecided(heap, this.operations.call(heap.flowOf(callee), self, given));
    }
    if (isThing(receiver) && !receiver.constructors) heap.keys.ranOnOthers.add(body.origin);
    const result = new Flow<Possible>();
    const scope = new Scope(code.scope, undefined, result);
    if (body.receiver)
      scope.cells.set(body.receiver, heap.cellFor(body.receiver, body.isStrict ? receiver : boxed(receiver)));
    for (const variable of body.parameters.flatMap(boundVariables)) scope.cells.set(variable, heap.cellFor(variable));
    const { isInFunction } = heap;
    const wraps = !heap.isLoadingOwn && isWrapper(body.origin);
    heap.isInFunction ||= !wraps;
    this.depth++;
    if (body.form !== "arrow") scope.argumentCount = args.length;
    body.parameters.forEach((parameter, index) =>
      parameter.kind === "Rest"
        ? bindPattern(this, parameter.target, makeArray(this, args.slice(index)), scope)
        : bindPattern(this, parameter, args[index] ?? UNDEFINED, scope),
    );
    hoistVars(this, body, scope);
    hoist(this, body.body, scope);
    const completion = runHoisted(this, body.body, scope);
    this.depth--;
    heap.isInFunction = isInFunction;
    if (wraps) {
      const unseen = [...scope.cells.values()].filter(({ isSeen, flow }) => !isSeen && !flow);
      this.wrapperRuns.push({ callee: callee as Thing, scope, unseen });
    }
    return completion?.kind === "returned" ? completion.value : completion ? undecided(heap, result) : UNDEFINED;
  }
}

/** What sloppy code sees as `this`. */
function boxed(receiver: Value): Value {
  if (receiver.kind !== "Literal") return receiver;
  return (receiver.value ?? null) === null ? GLOBAL_OBJECT : unknown();
}

function isFollowed(body: IR.FunctionNode): boolean {
  const { isAsync, isGenerator, dynamicScope } = body;
  const needsFrame = mentionsMeta(body, "elements") || mentionsMeta(body, "super");
  return !isAsync && !isGenerator && !dynamicScope && !needsFrame;
}
