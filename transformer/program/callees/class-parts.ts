// Reads the fields, keys and methods of a class out of its syntax.
import type TS from "typescript";
import { literal, reference } from "../../ir/build";
import { fieldKey, memberOf } from "../../ir/classes";
import { freshCopy } from "../../ir/copy";
import type * as IR from "../../ir/nodes";
import { isTargetOf, mayStop, usesAsReference } from "../../ir/timing";
import { boundVariables, find, walk } from "../../ir/traverse";
import { createVariable, type Module, type Variable } from "../../ir/variables";
import { keyOf } from "../../markers/shapes";
import { cached } from "../../memo";
import { because } from "../../reasons";
import { hasModifier, isDecorated, ts, unwrap, walkSyntax } from "../../typescript";

export function isStatic(member: TS.Node): boolean {
  return hasModifier(member, ts.SyntaxKind.StaticKeyword) || ts.isClassStaticBlockDeclaration(member);
}

export function keyOfMember({ name, parent }: TS.ClassElement): IR.Literal | IR.PrivateName | undefined {
  if (!name || ts.isComputedPropertyName(name) || ts.isBigIntLiteral(name)) return undefined;
  if (ts.isPrivateIdentifier(name))
    return { kind: "PrivateName", name: name.text, owner: parent as TS.ClassLikeDeclaration };
  const key = literal(name.text);
  return fieldKey(key) === undefined ? undefined : key;
}

/** Whether the module's public fields are defined, as the language has it, and not assigned. */
export function definesFields({ options, target }: Module): boolean {
  return options.useDefineForClassFields ?? target >= ts.ScriptTarget.ES2022;
}

/** Fills in which fields `new` sets, and when, as TypeScript compiles the class under the module's options. */
export function describeFields(known: IR.KnownClass, declaration: TS.ClassLikeDeclaration, module: Module): void {
  const { target, functions } = module;
  const isNative = target >= ts.ScriptTarget.ES2022;
  const defines = definesFields(module);
  const syntax = known.construct?.origin as TS.ConstructorDeclaration | undefined;
  const isProperty = ({ declaration: parameter }: Variable): boolean =>
    !!parameter && ts.isParameter(parameter) && ts.isParameterPropertyDeclaration(parameter, syntax as TS.Node);
  known.parameterFields = known.construct?.parameters.flatMap(boundVariables).filter(isProperty) ?? [];
  known.setsFieldsFirst = isNative && defines;
  if (known.setsFieldsFirst) known.fields = known.parameterFields.map(({ name }) => ({ key: literal(name) }));

  const obstacle = (text: string, cause: TS.Node): void =>
    void (known.obstacle ??= because("objectIsNeeded", text, cause));
  for (const member of declaration.members) {
    const key = keyOfMember(member);
    const isErasedMember = [ts.SyntaxKind.DeclareKeyword, ts.SyntaxKind.AbstractKeyword].some((kind) =>
      hasModifier(member, kind),
    );
    if (isStatic(member) || isErasedMember) continue;
    // The base's constructor could call one before the object has it.
    if (known.base && key?.kind === "PrivateName" && !ts.isPropertyDeclaration(member))
      obstacle("it has both a base class and private methods", member);
    if (!ts.isPropertyDeclaration(member)) continue;
    const initializer = functions.get(member);
    if (!key) obstacle("it has a field with a computed name", member);
    else if (initializer || defines || key.kind === "PrivateName")
      known.fields.push({ key, initializer: initializer && withoutSuper(initializer, known.base) });
    // Whether TypeScript moves it into the constructor depends on the class's other fields.
    const isMovable = isNative && !defines && key?.kind === "PrivateName";
    if (isMovable && initializer && (initializer.body[0] as IR.Return).value?.kind !== "Literal")
      obstacle("the order of its private fields depends on the compiler", member);
  }
}

/** A copy in which each `super.key` that is read or called is a search from `base`, on `this`. */
export function withoutSuper(original: IR.FunctionNode, base: IR.KnownClass | undefined): IR.FunctionNode {
  const isSuper = (node: IR.Node): boolean =>
    node.kind === "Member" && node.object.kind === "Meta" && node.object.word === "super";
  if (!base || !find(original, isSuper)) return original;
  const parameters = original.parameters.flatMap(boundVariables);
  // The parameters stay the same variables, by which a constructor's fields are named.
  const copy = freshCopy(original, new Map(parameters.map((variable) => [variable, variable])));
  const receiver = (copy.receiver ??= createVariable("this", "this", { isPinned: true }));
  walk(copy, (node, parent) => {
    if (node.kind === "Member" && isSuper(node) && parent && !isTargetOf(parent, node) && !mayStop(parent)) {
      const found = memberOf(base, fieldKey(node.key) ?? "");
      const isCalled = parent.kind === "Call" && parent.callee === node;
      if (isCalled ? found?.method : found?.get && !usesAsReference(parent, node))
        Object.assign(node, { object: reference(receiver), searchFrom: base, origin: undefined });
    }
    return node === copy || node.kind !== "Function";
  });
  return copy;
}

export function isField(declaration: TS.Node): boolean {
  if (ts.isPropertyDeclaration(declaration)) {
    const isSpecial = [ts.SyntaxKind.AccessorKeyword, ts.SyntaxKind.AbstractKeyword].some((kind) =>
      hasModifier(declaration, kind),
    );
    return !isSpecial && !isDecorated(declaration);
  }
  return (
    ts.isPropertySignature(declaration) ||
    (ts.isParameter(declaration) && !isDecorated(declaration)) ||
    ts.isPropertyAssignment(declaration) ||
    ts.isShorthandPropertyAssignment(declaration) ||
    // `this.x = 0` in a JavaScript class.
    ts.isBinaryExpression(declaration)
  );
}

const ownConstructorUses = new WeakMap<TS.Node, boolean>();

/** Whether the class's own code makes objects with `new this.constructor(...)`, which a subclass would change. */
export function usesOwnConstructor(declaration: TS.ClassLikeDeclaration): boolean {
  return cached(ownConstructorUses, declaration, () => {
    let uses = false;
    if (declaration.getText().includes("constructor"))
      walkSyntax(
        declaration,
        (node) => void (uses ||= ts.isNewExpression(node) && keyOf(unwrap(node.expression)) === "constructor"),
      );
    return uses;
  });
}

export function classSyntaxOf({ declaration, initializer }: Variable): TS.ClassLikeDeclaration | undefined {
  const syntax = initializer?.kind === "Verbatim" ? initializer.origin : declaration;
  return syntax && ts.isClassLike(syntax) ? syntax : undefined;
}
