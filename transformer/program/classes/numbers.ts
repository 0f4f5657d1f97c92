// Guesses which fields hold numbers. A wrong guess costs a little speed and never changes what the program does.
import type * as IR from "../../ir/nodes";
import { ts } from "../../typescript";
import type { Sources } from "../sources";
import type { Field } from "./layout";

const NO_NUMBER = /^([[{"'`]|(new|true|false|null)\b)/;

/** Undefined if the field has no type that tells. */
export function isDeclaredNumber(field: Field, project: Sources): boolean | undefined {
  if (field.getSourceFile().flags & ts.NodeFlags.JavaScriptFile) return undefined;
  const { checker } = project;
  const declared = checker.getTypeAtLocation(field);
  const type = checker.getBaseConstraintOfType(declared) ?? declared;
  if (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.TypeParameter)) return undefined;
  const present = checker.getNonNullableType(type);
  // `number & { unit: "m" }` is one too.
  const isNumber = (present.isUnion() ? present.types : [present]).every((part) =>
    (part.isIntersection() ? part.types : [part]).some(({ flags }) => flags & ts.TypeFlags.NumberLike),
  );
  // One that may be missing is boxed anyway as soon as it is.
  return isNumber && present !== type ? undefined : isNumber;
}

/** For a field with no type: false if what it is first assigned is plainly something else. */
export function mayBeNumber(value: IR.Expression | undefined): boolean {
  switch (value?.kind) {
    case "Literal":
      return typeof value.value === "number";
    case "Identifier": {
      const { declaration } = value.variable;
      const fallback = declaration && ts.isParameter(declaration) ? declaration.initializer : undefined;
      return !fallback || !NO_NUMBER.test(fallback.getText());
    }
    case "Unary":
      return "+-~".includes(value.operator);
    case "Binary":
      return !/^(in|instanceof|[<>]=?|[!=]==?)$/.test(value.operator);
    case "Logical":
      return mayBeNumber(value.right);
    case "Conditional":
      return mayBeNumber(value.then) && mayBeNumber(value.otherwise);
    case "Assign":
      return mayBeNumber(value.value);
    default:
      return !value || ["Member", "Call", "Chain", "Update"].includes(value.kind);
  }
}
