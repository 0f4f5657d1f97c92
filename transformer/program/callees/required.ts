// What a name holds that comes out of one of the project's CommonJS files. Only the model can tell: the checker takes
// `module.exports = { f }` at its word, whoever assigns to it later.
import type * as IR from "../../ir/nodes";
import { rootObjectOf } from "../../ir/traverse";
import type { Variable } from "../../ir/variables";
import { requireBehind, specifierRequiredBy } from "../../lift/common-js";
import { boundaryOf } from "../../later-tools/directives";
import type { Callee } from "../../inline/callee";
import type { WithModels } from "../model/models";
import { isOwn, isThing, UNDEFINED, type Value } from "../model/values";

export function requiredValueOf(node: IR.Node, project: WithModels): Value | undefined {
  const root = rootObjectOf(node);
  if (root.kind !== "Identifier" || root.isEarly || !leadsThroughCommonJs(root.variable, project)) return undefined;
  let crossesBoundary = false;
  const { ofProgram: model } = project.models;
  const value = model.valueOf(node as IR.Expression, ({ home }) => {
    const file = home && model.fileOf(home);
    crossesBoundary ||= !!file && boundaryOf(file) !== undefined;
  });
  // That a property is missing may only mean that we have not seen it.
  const isKnown = isThing(value) ? isOwn(value) : value?.kind === "Literal" && value !== UNDEFINED;
  return isKnown && !crossesBoundary ? value : undefined;
}

function leadsThroughCommonJs(variable: Variable, project: WithModels): boolean {
  const { imported } = variable;
  const specifier = imported?.gateway.specifier ?? specifierRequiredBy(requireBehind(variable)?.initializer);
  const target = specifier && project.graph.targetOf(specifier);
  const isJavaScript = !!target && /\.c?jsx?$/.test(target.fileName);
  return !!target && project.isOwn(target) && (!imported || (isJavaScript && project.moduleOf(target).isCommonJs));
}

/** For `exports.add = (a, b) => a + b`, which no variable holds. */
export function calleeOfValue(value: Value | undefined, name: string): Callee | undefined {
  const { body, scope } = (isThing(value) && !value.code?.class && value.code) || {};
  const isOfTopLevel = !(body?.self ? scope?.parent : scope)?.parent;
  return body && isOfTopLevel ? { name, policy: body.policy ?? {}, body, declaration: body.origin } : undefined;
}
