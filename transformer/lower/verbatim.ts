// Classes and JSX: the original syntax with its slots filled in anew.
import type TS from "typescript";
import { literal, member as fieldOf } from "../ir/build";
import type * as IR from "../ir/nodes";
import { isJsx } from "../ir/traverse";
import { realParameters, type FunctionSyntax } from "../lift/functions";
import { isDissolved, nameGivenInJsx, plainKeysOf } from "../lift/jsx";
import { baseClassOf, hasModifier, ts } from "../typescript";
import { lowerExpression } from "./expressions";
import { withFirstValues } from "./first-values";
import { lowerLabelAsExpression, lowerThunk } from "./foreign";
import { lowerMethod, lowerParameters } from "./functions";
import { tiedLate } from "./late-base";
import { lowerPropertyName } from "./literals";
import type { Lowerer } from "./lowerer";
import { lowerBlock } from "./statements";

type Replacements = Map<TS.Node, TS.Node | TS.Node[]>;

export function lowerVerbatim(lowerer: Lowerer, node: IR.Verbatim): TS.Node {
  if (node.form === "class" && !node.twin) return copyClass(lowerer, node);
  if (node.form === "label") return lowerLabelAsExpression(lowerer, node);
  const replacements: Replacements = new Map();
  for (const slot of node.slots) {
    if (lowerer.intact.has(slot)) continue;
    if (slot.role === "member") replaceMember(lowerer, slot.value as IR.FunctionNode, replacements);
    else if (slot.role === "thunk") replacements.set(slot.origin, lowerThunk(lowerer, slot));
    else
      replaceValue(lowerer, slot, node.form === "jsx" ? nameGivenInJsx(slot.origin, lowerer.module) : "", replacements);
  }
  const lowered = replaceIn(node.origin, replacements);
  if (node.form === "class") {
    const { firstValues, inheritedFields } = node;
    const written = lowered as TS.ClassLikeDeclaration;
    const callsSuper = !!baseClassOf(written) && !inheritedFields;
    const mended = firstValues ? withFirstValues(written, firstValues, callsSuper) : written;
    return inheritedFields ? tiedLate(lowerer, mended, inheritedFields) : mended;
  }
  // typia passes over a call that has no parent.
  return node.form === "foreign" ? Object.assign(lowered, { parent: node.origin.parent }) : lowered;
}

function replaceValue(lowerer: Lowerer, slot: IR.Slot, givenName: string, replacements: Replacements): void {
  const { factory } = ts;
  const { origin, role } = slot;
  const value = literalFromSaved(slot) ?? slot.value;
  const lowered = lowerer.expression(value, givenName);
  const { parent } = origin;
  const isBareInJsx = ts.isJsxElement(parent) || ts.isJsxFragment(parent) || ts.isJsxAttribute(parent);
  // TypeScript dissolves a spread literal into the props, getters and all, and may then evaluate `key` elsewhere.
  const becameLiteral =
    role === "spread" &&
    value.kind === "Object" &&
    (!ts.isObjectLiteralExpression(origin) || (isDissolved(lowered) && !isDissolved(origin)));
  const operand =
    becameLiteral || (value.kind === "Binary" && value.operator === ",")
      ? factory.createParenthesizedExpression(lowered)
      : lowered;
  replacements.set(origin, isBareInJsx && !isJsx(value) ? factory.createJsxExpression(undefined, operand) : operand);
  if (role === "tag" && ts.isJsxOpeningElement(parent))
    replacements.set(parent.parent.closingElement.tagName, lowerer.expression(value));
}

/** As a true spread it would change which runtime is called, and for an older target need an `Object` that may be hidden. */
function literalFromSaved({ origin, value }: IR.Slot): IR.ObjectLiteral | undefined {
  if (value.kind !== "Identifier" || !ts.isJsxSpreadAttribute(origin.parent) || !isDissolved(origin)) return undefined;
  const properties = plainKeysOf(origin)?.map((key): IR.Property => ({
    kind: "Property",
    form: "value",
    key: literal(key),
    value: fieldOf({ ...value }, key),
  }));
  return properties && { kind: "Object", properties };
}

function replaceMember(lowerer: Lowerer, node: IR.FunctionNode, replacements: Replacements): void {
  const member = node.origin as FunctionSyntax;
  if (ts.isPropertyDeclaration(member)) {
    const name = ts.isComputedPropertyName(member.name) ? undefined : member.name.text;
    replacements.set(
      member.initializer as TS.Node,
      lowerExpression(lowerer, (node.body[0] as IR.Return).value as IR.Expression, name),
    );
    return;
  }
  const parameters = lowerParameters(lowerer, node);
  // A rest parameter may have become several.
  realParameters(member).forEach((original, index) =>
    replacements.set(original, original.dotDotDotToken ? parameters.slice(index) : parameters[index]),
  );
  replacements.set(member.body as TS.Node, lowerBlock(lowerer, node.body));
}

function replaceIn(root: TS.Node, replacements: Replacements): TS.Node {
  const ancestors = new Set<TS.Node>([root]);
  for (const replaced of replacements.keys())
    for (let node = replaced.parent; !ancestors.has(node); node = node.parent) ancestors.add(node);
  const visit = (node: TS.Node): TS.Node | TS.Node[] =>
    replacements.get(node) ?? (ancestors.has(node) ? ts.visitEachChild(node, visit, undefined) : node);
  return visit(root) as TS.Node;
}

/** Only a class of plain methods is ever copied. */
function copyClass(lowerer: Lowerer, { slots, self }: IR.Verbatim): TS.ClassExpression {
  const { factory } = ts;
  const base = slots.find(({ role }) => role === "value");
  const heritage = base && [
    factory.createHeritageClause(ts.SyntaxKind.ExtendsKeyword, [
      factory.createExpressionWithTypeArguments(lowerer.expression(base.value), undefined),
    ]),
  ];
  const members = slots.flatMap(({ role, origin, value }) => {
    if (role !== "member") return [];
    const isStatic = hasModifier(origin, ts.SyntaxKind.StaticKeyword);
    // TypeScript parses `static constructor() {}`, an ordinary method, as a constructor.
    const key = ts.isConstructorDeclaration(origin) ? (isStatic ? "constructor" : undefined) : keyOf(origin);
    const name = key === undefined ? undefined : lowerPropertyName(lowerer, literal(key));
    return [lowerMethod(lowerer, value as IR.FunctionNode, name, isStatic ? [ts.SyntaxKind.StaticKeyword] : [])];
  });
  return factory.createClassExpression(undefined, self && lowerer.identifier(self), undefined, heritage, members);
}

function keyOf(member: TS.Node): string {
  const name = (member as TS.NamedDeclaration).name as TS.Identifier | TS.BigIntLiteral;
  return ts.isBigIntLiteral(name) ? String(BigInt(name.text.slice(0, -1))) : name.text;
}

export function lowerClassDeclaration(lowerer: Lowerer, { id, value }: IR.ClassDeclaration): TS.Statement {
  if (value.twin) return lowerVerbatim(lowerer, value) as TS.Statement;
  const { heritageClauses, members } = copyClass(lowerer, value);
  return ts.factory.createClassDeclaration(
    undefined,
    lowerer.identifier(id.variable),
    undefined,
    heritageClauses,
    members,
  );
}
