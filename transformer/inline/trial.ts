// Simplifies an expansion on its own, to see whether it fits a tight place or beats the call's size.
import type { Surroundings } from "../analysis/surroundings";
import { inlined, resultOf } from "../ir/build";
import { snapshot } from "../ir/copy";
import type * as IR from "../ir/nodes";
import { minifiedSize } from "../ir/size";
import type { Settings } from "../options";
import { because } from "../reasons";
import { fitsInSequence, toSequence } from "../simplify/sequences";
import { simplifyAll } from "../simplify/simplify";
import { Refusal } from "./refusal";
import type { Site } from "./site";

/** The simplified expansion, or a refusal. With `call`, it must be no larger than that. The arguments are left intact. */
export function fitInto(
  expansion: IR.Inlined,
  parent: IR.Node,
  site: Site,
  surroundings: Surroundings,
  settings: Settings,
  call?: IR.Node,
): IR.Expression {
  const trial = inlined([], snapshot(expansion));
  simplifyAll(trial, surroundings, settings);

  const isUnused = parent.kind === "Expression" && resultOf(trial).value.kind === "Literal";
  if (
    call &&
    minifiedSize(trial.body.length > 1 ? trial : resultOf(trial).value, parent) -
      (isUnused ? minifiedSize(resultOf(trial)) : 0) >
      minifiedSize(call)
  ) {
    throw new Refusal(because("larger", "the expansion would be larger than the call"));
  }
  if (site.room === "statements" || (site.room === "sequence" && fitsInSequence(trial))) return trial;
  if (site.room === "expression" && fitsInSequence(trial) && trial.body.every(isWithoutVariables))
    return toSequence(trial, []);
  const text =
    site.room === "expression"
      ? "its body needs variables or statements, and a parameter default or a class field has no room for them"
      : "its body needs statements, and there is no room for them in this position";
  throw new Refusal(
    because(
      "unsupportedPosition",
      text,
      undefined,
      "Move the call into a statement of its own, or mark it /* @inline never */.",
    ),
  );
}

function isWithoutVariables(statement: IR.Statement): boolean {
  return statement.kind === "If"
    ? [...statement.then, ...statement.otherwise].every(isWithoutVariables)
    : statement.kind !== "Declare";
}
