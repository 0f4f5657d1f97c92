import type TS from "typescript";
import type * as IR from "../ir/nodes";
import { realParameters, type FunctionSyntax } from "../lift/functions";
import { hasModifier, ts } from "../typescript";
import type { Lowerer } from "./lowerer";
import { lowerBinding } from "./patterns";
import { lowerBlock } from "./statements";

/** An own parameter keeps its modifiers, decorators and type, which TypeScript may still turn into code. */
export function lowerParameters(lowerer: Lowerer, node: IR.FunctionNode): TS.ParameterDeclaration[] {
  const originals = node.twin ? realParameters(node.origin as FunctionSyntax) : [];
  return node.parameters.map((parameter, index) => {
    const original = originals.at(index);
    if (original && lowerer.intact.has(parameter)) return original;
    const { dots, name, initializer } = lowerBinding(lowerer, parameter);
    if (!original || (original.dotDotDotToken && !dots))
      return ts.factory.createParameterDeclaration(undefined, dots, name, undefined, undefined, initializer);
    return ts.factory.updateParameterDeclaration(
      original,
      original.modifiers,
      dots,
      name,
      original.questionToken,
      original.type,
      initializer,
    );
  });
}

function modifiersOf(node: IR.FunctionNode, others: TS.SyntaxKind[]): TS.Modifier[] {
  return [...others, ...(node.isAsync ? [ts.SyntaxKind.AsyncKeyword] : [])].map(
    (kind) => ts.factory.createModifier(kind as TS.ModifierSyntaxKind) as TS.Modifier,
  );
}

function starOf(node: IR.FunctionNode): TS.AsteriskToken | undefined {
  return node.isGenerator ? ts.factory.createToken(ts.SyntaxKind.AsteriskToken) : undefined;
}

export function lowerFunction(lowerer: Lowerer, node: IR.FunctionNode): TS.Expression {
  const { factory } = ts;
  const [modifiers, parameters] = [modifiersOf(node, []), lowerParameters(lowerer, node)];
  if (node.form !== "arrow") {
    const name = node.self && lowerer.identifier(node.self);
    return lowerer.replacing(
      factory.createFunctionExpression(
        modifiers,
        starOf(node),
        name,
        undefined,
        parameters,
        undefined,
        lowerBlock(lowerer, node.body),
      ),
      node,
    );
  }
  const [only] = node.body;
  const isConcise = node.body.length === 1 && only.kind === "Return" && !only.origin;
  const body = isConcise && only.value ? lowerer.expression(only.value) : lowerBlock(lowerer, node.body);
  return lowerer.replacing(
    factory.createArrowFunction(modifiers, undefined, parameters, undefined, undefined, body),
    node,
  );
}

export function lowerFunctionDeclaration(
  lowerer: Lowerer,
  { id, value, isExported, origin, twin }: IR.FunctionDeclaration,
): TS.Statement {
  const isDefault = !!isExported && !!twin && hasModifier(origin as TS.Node, ts.SyntaxKind.DefaultKeyword);
  const exported = isDefault
    ? [ts.SyntaxKind.ExportKeyword, ts.SyntaxKind.DefaultKeyword]
    : isExported
      ? [ts.SyntaxKind.ExportKeyword]
      : [];
  const name = twin ? (origin as TS.FunctionDeclaration).name : lowerer.identifier(id.variable);
  const parameters = lowerParameters(lowerer, value);
  return ts.factory.createFunctionDeclaration(
    modifiersOf(value, exported),
    starOf(value),
    name,
    undefined,
    parameters,
    undefined,
    lowerBlock(lowerer, value.body),
  );
}

/** A method or an accessor of an object or a class. Without a name, a constructor. */
export function lowerMethod(
  lowerer: Lowerer,
  node: IR.FunctionNode,
  name: TS.PropertyName | undefined,
  others: TS.SyntaxKind[],
): TS.ClassElement {
  const { factory } = ts;
  const [modifiers, parameters, body] = [
    modifiersOf(node, others),
    lowerParameters(lowerer, node),
    lowerBlock(lowerer, node.body),
  ];
  if (!name) return factory.createConstructorDeclaration(undefined, parameters, body);
  if (node.form === "get")
    return lowerer.replacing(factory.createGetAccessorDeclaration(modifiers, name, parameters, undefined, body), node);
  if (node.form === "set")
    return lowerer.replacing(factory.createSetAccessorDeclaration(modifiers, name, parameters, body), node);
  return lowerer.replacing(
    factory.createMethodDeclaration(modifiers, starOf(node), name, undefined, undefined, parameters, undefined, body),
    node,
  );
}
