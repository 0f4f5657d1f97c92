// Wraps a call of a `readnone` function so that the passes can drop, merge and hoist it.
import { bind, inlined, reference } from "../ir/build";
import type * as IR from "../ir/nodes";
import { mayStop } from "../ir/timing";
import { isIdentifierName } from "../typescript";
import type { Callee } from "./callee";
import type { Site } from "./site";
import type { World } from "./world";

export function withPurity(
  call: IR.Call,
  callee: Callee,
  site: Site,
  world: World,
  expand: (call: IR.Call) => IR.Expression,
): IR.Expression | undefined {
  if (callee.policy.effects !== "readnone" || world.settings.optimize !== "speed") return undefined;
  if (site.room !== "statements" || site.dynamicScope || mayStop(call) || callee.receiver === "checked")
    return undefined;
  // A local function, or a callback, may read variables that are not among the inputs.
  const isLocal = !!callee.variable && !callee.variable.module;
  const mayBeCallback = (argument: IR.Node): boolean =>
    argument.kind === "Function" ||
    (argument.kind === "Identifier" && argument.variable.initializer?.kind === "Function");
  if (
    isLocal ||
    callee.isIndirect ||
    callee.obstacle?.name === "reassigned" ||
    call.args.some((argument) => argument.kind === "Spread" || mayBeCallback(argument))
  )
    return undefined;
  const { isRepeatable, isTotal, mayTakeObjects } = world.purityOf(callee);
  if (!isRepeatable || !world.isStable(call.callee as IR.Identifier | IR.Member)) return undefined;

  const statements: IR.Statement[] = [];
  const inputs = (call.args as IR.Expression[]).map((argument, index) => {
    const parameter = callee.body?.parameters[index];
    return bind(statements, parameter?.kind === "Identifier" ? parameter.variable.name : "input", argument);
  });
  call.args = inputs.map((variable) => reference(variable));
  const name = isIdentifierName(callee.name) ? callee.name : "pure";
  return inlined(statements, {
    kind: "Pure",
    callee: callee.declaration ?? callee,
    name,
    isTotal,
    mayTakeObjects,
    inputs: inputs.map((variable) => reference(variable)),
    value: expand(call),
  });
}
