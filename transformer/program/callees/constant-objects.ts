// Resolves `Ops.add` to a function in the literal of `const Ops = { add() {} }`.
import type TS from "typescript";
import { builtinName } from "../../analysis/builtins";
import { startsEarly, type Callee } from "../../inline/callee";
import type * as IR from "../../ir/nodes";
import { staticKey } from "../../ir/traverse";
import { because } from "../../reasons";
import { findReplacement } from "../promises/overrides";
import type { WithNames } from "./classes";

export function calleeInConstant(
  node: IR.Member,
  form: "method" | "get" | "set",
  project: WithNames,
): Callee | undefined {
  const name = staticKey(node.key);
  const variable = name === undefined || startsEarly(node) ? undefined : project.resolver.entityOf(node.object);
  if (!variable || !("kind" in variable) || variable.isMutable || variable.isIntroduced) return undefined;
  const { initializer } = variable;
  const isFrozen = initializer?.kind === "Call" && builtinName(initializer.callee) === "Object.freeze";
  const holder = isFrozen ? initializer.args[0] : initializer;
  if (holder?.kind !== "Object") return undefined;

  // A later spread or computed key may replace it.
  const mayDefine = (part: IR.Property | IR.Spread): boolean =>
    part.kind === "Spread" || (staticKey(part.key) ?? name) === name;
  const isOtherAccessor = ({ value }: IR.Property | IR.Spread): boolean =>
    form !== "method" && value.kind === "Function" && value.form === (form === "get" ? "set" : "get");
  const found = holder.properties.findLast((part) => mayDefine(part) && !isOtherAccessor(part));
  if (found?.kind !== "Property" || staticKey(found.key) !== name || found.form === "prototype") return undefined;
  const { value } = found;
  const isAlias = value.kind === "Identifier" && !value.isEarly && !value.variable.isMutable && !!value.variable.module;
  const body = isAlias ? value.variable.initializer : value;
  if (body?.kind !== "Function" || (body.form === "get" || body.form === "set" ? body.form : "method") !== form)
    return undefined;

  const policy = body.policy ?? {};
  const callee: Callee = {
    name: name as string,
    policy,
    body,
    declaration: body.origin,
    receiver: body.form === "arrow" ? undefined : "class",
    isIndirect: isAlias,
  };
  if (isFrozen) return callee;
  const file = holder.origin?.getSourceFile();
  const model = file && project.isOwn(file) ? project.models.of(project.moduleOf(file)) : undefined;
  const doubt = model?.doubtAboutLiteral(holder.origin, name);
  // A marker on the member is its author's word that nobody who is handed the object replaces it.
  if (!policy.inline || isAlias) return model && !doubt ? callee : undefined;
  const rival = findReplacement(project, found.origin as TS.NamedDeclaration, {
    isStatic: true,
    includesSubclasses: false,
  });
  const isWritten = !!rival || (form !== "set" && doubt?.isAssignment);
  return isWritten
    ? {
        ...callee,
        obstacle: because(
          "overridden",
          "it is replaced",
          rival ?? doubt?.place,
          "Remove the assignment, or the marker.",
        ),
      }
    : callee;
}
