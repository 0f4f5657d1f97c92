// Ties the abstract interpreter's parts together, and follows calls.
import type * as IR from "../../ir/nodes";
import { boundVariables } from "../../ir/traverse";
import { bindPattern, evaluate } from "./expressions";
import type { ImportKind } from "../packages/files";
import { Heap } from "./heap";
import { LaterCode, mentionsArguments } from "./later-code";
import type { Machine } from "./machine";
import { giveAway } from "./properties";
import { REFLECTION } from "./reflection";
import { hoist, hoistVars, runHoisted } from "./statements";
import { GLOBAL_OBJECT, isThing, Scope, UNDEFINED, unknown, type Value } from "./values";

const MOST_STEPS = 200_000;
const DEEPEST_CALL = 48;

/** With `isCertain` false, the call may run late or never. */
export type Require = (specifier: string, scope: Scope, isCertain: boolean, kind: ImportKind) => Value;

export class Interpreter implements Machine {
  readonly heap: Heap = new Heap(() => this.later);
  readonly later: LaterCode = new LaterCode(this.heap, (specifier, scope, kind) =>
    this.load(specifier, scope, false, kind),
  );
  private steps = 0;
  private depth = 0;

  constructor(private readonly load: Require) {}

  spend(): boolean {
    return ++this.steps < MOST_STEPS;
  }

  require(specifier: string, scope: Scope): Value {
    return this.load(specifier, scope, true, "require");
  }

  evaluate(node: IR.Expression, scope: Scope): Value {
    return evaluate(this, node, scope);
  }

  call(callee: Value, receiver: Value, args: Value[]): Value {
    const modelled = callee.kind === "builtin" ? REFLECTION[callee.name]?.(this, args, receiver) : undefined;
    if (modelled) return modelled;
    const code = isThing(callee) ? callee.code : undefined;
    const body = code?.class ? undefined : code?.body;
    if (!code || !body || !isFollowed(body) || this.depth > DEEPEST_CALL || !this.spend()) {
      this.heap.expose(callee, "reached");
      return giveAway(this, !body || body.receiver ? [receiver, ...args] : args);
    }

    const scope = new Scope(code.scope);
    if (body.receiver)
      scope.cells.set(body.receiver, this.heap.cell("this", body.isStrict ? receiver : boxed(receiver)));
    for (const variable of body.parameters.flatMap(boundVariables))
      scope.cells.set(variable, this.heap.cell(variable.name));
    this.depth++;
    body.parameters.forEach((parameter, index) => bindPattern(this, parameter, args[index] ?? UNDEFINED, scope));
    hoistVars(this, body, scope);
    hoist(this, body.body, scope);
    const completion = runHoisted(this, body.body, scope);
    this.depth--;
    return completion?.kind === "returned" ? completion.value : completion ? unknown() : UNDEFINED;
  }
}

/** What sloppy code sees as `this`. */
function boxed(receiver: Value): Value {
  if (receiver.kind !== "Literal") return receiver;
  return (receiver.value ?? null) === null ? GLOBAL_OBJECT : unknown();
}

function isFollowed(body: IR.FunctionNode): boolean {
  const { isAsync, isGenerator, dynamicScope, parameters } = body;
  return !isAsync && !isGenerator && !dynamicScope && parameters.at(-1)?.kind !== "Rest" && !mentionsArguments(body);
}
