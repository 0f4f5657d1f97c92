// What the parts of the abstract interpreter ask of one another. It follows a module's top level on our own model of
// its values, so no code of a package ever reaches the engine.
import type * as IR from "../../ir/nodes";
import type { Heap } from "./heap";
import type { LaterCode } from "./later-code";
import type { Scope, Value } from "./values";

export interface Machine {
  readonly heap: Heap;
  readonly later: LaterCode;
  evaluate(node: IR.Expression, scope: Scope): Value;
  call(callee: Value, receiver: Value, args: Value[]): Value;
  /** Counts a step. False once loading has taken so many that loops and calls are no longer followed. */
  spend(): boolean;
  require(specifier: string, scope: Scope): Value;
}
