// How one class of a file is constructed.
import type TS from "typescript";
import type { Sighting } from "../../analysis/unassigned-fields";
import { ancestryOf, fieldKey } from "../../ir/classes";
import type * as IR from "../../ir/nodes";
import { createVariable, type Module } from "../../ir/variables";
import { baseClassOf, hasModifier, isDecorated, ts } from "../../typescript";
import { describeFields, isStatic, keyOfMember, withoutSuper } from "../callees/class-parts";

export type Field = TS.PropertyDeclaration | TS.ParameterDeclaration;

/** The instance's fields as they are written, parameter properties first. */
export function fieldsOf({ members }: TS.ClassLikeDeclaration): Field[] {
  const isReal = (member: TS.ClassElement): boolean =>
    !isStatic(member) &&
    ![ts.SyntaxKind.DeclareKeyword, ts.SyntaxKind.AbstractKeyword].some((kind) => hasModifier(member, kind));
  const parameters = members
    .filter(ts.isConstructorDeclaration)
    .flatMap((owner) => owner.parameters.filter((each) => ts.isParameterPropertyDeclaration(each, owner)));
  return [...parameters, ...members.filter(ts.isPropertyDeclaration).filter(isReal)];
}

export function keyOfField(field: Field): string | undefined {
  if (ts.isParameter(field)) return (field.name as TS.Identifier).text;
  const key = keyOfMember(field);
  return key && fieldKey(key);
}

/** What may run during `new`, and is not in the class's summary. */
function unlistedPartOf(syntax: TS.ClassLikeDeclaration): Sighting | undefined {
  const parts = syntax.members.flatMap((each) => [each, ...(ts.isFunctionLike(each) ? each.parameters : [])]);
  const decorated = [syntax, ...parts].find(isDecorated);
  if (decorated) return { text: "a decorator may see it first", place: decorated };
  const place = fieldsOf(syntax).find(
    (field) => keyOfField(field) === undefined || hasModifier(field, ts.SyntaxKind.AccessorKeyword),
  );
  return place && { text: "a field with a computed name or with 'accessor' is not followed", place };
}

function isUnread({ declaration, obstacle }: IR.KnownClass): boolean {
  if (declaration.getSourceFile().isDeclarationFile) return !!obstacle;
  return ts.isClassLike(declaration) && !!unlistedPartOf(declaration);
}

/**
 * The class's summary. Without `known`, which needs the model of the whole program, it has only the members that no code
 * can replace. That is enough for a class with no base, wherever it stands.
 */
export function layoutOf(
  syntax: TS.ClassLikeDeclaration,
  module: Module,
  known: IR.KnownClass | undefined,
): IR.KnownClass | Sighting {
  const base = known?.base;
  const heritage = baseClassOf(syntax);
  if (heritage && (!base || ancestryOf(base).some(isUnread)))
    return { text: "the base's constructor cannot be followed, and may keep 'this'", place: heritage };
  const unlisted = unlistedPartOf(syntax);
  if (unlisted) return unlisted;

  const layout: IR.KnownClass = {
    name: "",
    variable: createVariable("", "class"),
    declaration: syntax,
    base,
    isFrozen: false,
    mayAnswerInstanceOf: true,
    members: known?.members ?? new Map(),
    parameterFields: [],
    fields: [],
    setsFieldsFirst: false,
  };
  for (const member of syntax.members.filter((each) => !isStatic(each))) {
    const [key, body] = [keyOfMember(member), module.functions.get(member)];
    if (ts.isConstructorDeclaration(member)) layout.construct ??= body;
    else if (!known && key?.kind === "PrivateName" && body && body.form !== "field") {
      const name = fieldKey(key) as string;
      layout.members.set(name, { ...layout.members.get(name), [body.form]: body });
    }
  }
  describeFields(layout, syntax, module);
  layout.construct &&= withoutSuper(layout.construct, base);
  return layout;
}

/** The statement `this.key = value`. */
export function plainStoreIn(
  statement: IR.Statement,
  { receiver }: IR.FunctionNode,
): (IR.Assign & { target: IR.Member }) | undefined {
  const node = statement.kind === "Expression" ? statement.value : undefined;
  if (node?.kind !== "Assign" || node.operator !== "=" || node.target.kind !== "Member") return undefined;
  const { object } = node.target;
  return object.kind === "Identifier" && object.variable === receiver
    ? (node as IR.Assign & { target: IR.Member })
    : undefined;
}
