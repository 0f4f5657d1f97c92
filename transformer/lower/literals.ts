import type TS from "typescript";
import type * as IR from "../ir/nodes";
import { isIdentifierName, ts } from "../typescript";
import type { Lowerer } from "./lowerer";

export function isNegative({ value }: IR.Literal): boolean {
  return (typeof value === "number" || typeof value === "bigint") && (value < 0 || Object.is(value, -0));
}

export function lowerLiteral(lowerer: Lowerer, node: IR.Literal): TS.Expression {
  const { factory } = ts;
  const { value, origin } = node;
  if (value === undefined) return named(lowerer, "undefined") ?? factory.createVoidZero();
  if (value === null) return factory.createNull();
  if (typeof value === "boolean") return value ? factory.createTrue() : factory.createFalse();
  if (typeof value === "string") return factory.createStringLiteral(value);
  if (isNegative(node)) {
    const magnitude = lowerLiteral(lowerer, {
      kind: "Literal",
      value: -value,
      origin: origin && ts.isPrefixUnaryExpression(origin) ? origin.operand : undefined,
    });
    return factory.createPrefixUnaryExpression(ts.SyntaxKind.MinusToken, magnitude);
  }
  if (Number.isNaN(value)) return named(lowerer, "NaN") ?? overZero(0);
  if (value === Infinity) return named(lowerer, "Infinity") ?? overZero(1);

  // A mask reads better in the author's hexadecimal.
  const hexadecimal = origin && hexadecimalIn(origin);
  const digits = hexadecimal ?? String(value);
  if (typeof value === "number")
    return factory.createNumericLiteral(digits, hexadecimal ? ts.TokenFlags.HexSpecifier : undefined);
  if (lowerer.options.target >= ts.ScriptTarget.ES2020) return factory.createBigIntLiteral(`${digits}n`);
  return factory.createCallExpression(factory.createIdentifier("BigInt"), undefined, [
    factory.createStringLiteral(digits),
  ]);
}

function named(lowerer: Lowerer, name: string): TS.Expression | undefined {
  return lowerer.names.isTaken(name) ? undefined : ts.factory.createIdentifier(name);
}

function overZero(top: number): TS.Expression {
  const { factory } = ts;
  return factory.createParenthesizedExpression(
    factory.createDivide(factory.createNumericLiteral(top), factory.createNumericLiteral(0)),
  );
}

function hexadecimalIn(origin: TS.Node): string | undefined {
  const written = ts.isNumericLiteral(origin) || ts.isBigIntLiteral(origin) ? origin.getText() : "";
  return /^0x/i.test(written) ? written.replace(/_|n$/g, "") : undefined;
}

/** The name in `a.name`, if the key can be written so. */
export function dottedName(key: IR.Expression): TS.MemberName | undefined {
  if (key.kind === "PrivateName") return ts.factory.createPrivateIdentifier(key.name);
  return key.kind === "Literal" && typeof key.value === "string" && isIdentifierName(key.value)
    ? ts.factory.createIdentifier(key.value)
    : undefined;
}

export function lowerPropertyName(lowerer: Lowerer, key: IR.Expression): TS.PropertyName {
  const isPlain =
    key.kind === "Literal" && (typeof key.value === "string" || (Number.isSafeInteger(key.value) && !isNegative(key)));
  return (
    dottedName(key) ??
    (isPlain
      ? (lowerLiteral(lowerer, key) as TS.StringLiteral)
      : ts.factory.createComputedPropertyName(lowerer.expression(key)))
  );
}

export function lowerTemplate(lowerer: Lowerer, { strings, values }: IR.Template): TS.TemplateLiteral {
  const { factory } = ts;
  const [head, ...rest] = strings;
  if (rest.length === 0) return factory.createNoSubstitutionTemplateLiteral(head.cooked, head.raw);
  const spans = rest.map(({ cooked, raw }, index) => {
    const text =
      index < rest.length - 1 ? factory.createTemplateMiddle(cooked, raw) : factory.createTemplateTail(cooked, raw);
    return factory.createTemplateSpan(lowerer.expression(values[index]), text);
  });
  return factory.createTemplateExpression(factory.createTemplateHead(head.cooked, head.raw), spans);
}
