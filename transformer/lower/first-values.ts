// Writes the first values of a class's fields. A parameter property has no room for one, so it is spelled out:
//
//   constructor(public mass: number) {}      mass = 0;
//                                            constructor(mass: number) { this.mass = mass; }
import type TS from "typescript";
import type * as IR from "../ir/nodes";
import { ts, unwrap } from "../typescript";

type FirstValues = Map<TS.Node, IR.FirstValue>;

export function withFirstValues(
  node: TS.ClassLikeDeclaration,
  values: FirstValues,
  callsSuper: boolean,
): TS.ClassLikeDeclaration {
  const { factory } = ts;
  const initializerOf = (field: TS.Node): TS.Expression | undefined => {
    const value = values.get(ts.getOriginalNode(field));
    return value && expressionOf(value);
  };
  const added: TS.ClassElement[] = [];
  const members = node.members.map((member) => {
    const initializer = initializerOf(member);
    if (ts.isPropertyDeclaration(member) && initializer) return withInitializer(member, initializer);
    if (!ts.isConstructorDeclaration(member) || !member.parameters.some((each) => !!initializerOf(each))) return member;
    // They are the first fields, so it is all of them or none.
    const properties = member.parameters.filter((each) => ts.isParameterPropertyDeclaration(each, member));
    const spelled = withStores(member, properties, callsSuper);
    for (const each of spelled ? properties : [])
      added.push(factory.createPropertyDeclaration(undefined, nameOf(each), undefined, undefined, initializerOf(each)));
    return spelled ?? member;
  });
  const all = ts.setTextRange(factory.createNodeArray([...added, ...members]), node.members);
  const { modifiers, name, typeParameters, heritageClauses } = node;
  return ts.isClassDeclaration(node)
    ? factory.updateClassDeclaration(node, modifiers, name, typeParameters, heritageClauses, all)
    : factory.updateClassExpression(node, modifiers, name, typeParameters, heritageClauses, all);
}

function expressionOf(value: IR.FirstValue): TS.Expression {
  const { factory } = ts;
  if (typeof value === "string") return value === "zero" ? factory.createNumericLiteral(0) : factory.createVoidZero();
  const path = (object: string, key: string): TS.Expression =>
    factory.createPropertyAccessExpression(factory.createIdentifier(object), key);
  const prototype = (): TS.Expression =>
    factory.createCallExpression(path("Object", "getPrototypeOf"), undefined, [factory.createThis()]);
  const isExact = value.zeroFor
    .map((name) => factory.createStrictEquality(prototype(), path(name, "prototype")))
    .reduce((left, right) => factory.createLogicalOr(left, right));
  const [zero, other] = [factory.createNumericLiteral(0), factory.createVoidZero()];
  return factory.createConditionalExpression(isExact, undefined, zero, undefined, other);
}

/** It is no update of the old node: `x!: number` and `x: number = 0` have as many parts, and they would be paired. */
function withInitializer(field: TS.PropertyDeclaration, initializer: TS.Expression): TS.PropertyDeclaration {
  const { modifiers, name, questionToken, type } = field;
  const made = ts.factory.createPropertyDeclaration(modifiers, name, questionToken, type, initializer);
  return ts.setOriginalNode(ts.setSourceMapRange(ts.setCommentRange(made, field), field), field);
}

function nameOf({ name }: TS.ParameterDeclaration): string {
  return (name as TS.Identifier).text;
}

/** Undefined if the stores have no certain place. */
function withStores(
  node: TS.ConstructorDeclaration,
  properties: TS.ParameterDeclaration[],
  callsSuper: boolean,
): TS.ConstructorDeclaration | undefined {
  const { factory } = ts;
  const body = node.body as TS.Block;
  const start = startOfOwnWork(body.statements, callsSuper);
  if (start === undefined) return undefined;
  const stores = properties.map((each) => {
    const field = factory.createPropertyAccessExpression(factory.createThis(), nameOf(each));
    const store = factory.createAssignment(field, factory.createIdentifier(nameOf(each)));
    return ts.setSourceMapRange(factory.createExpressionStatement(store), each);
  });
  const parameters = node.parameters.map((each) => {
    const { name, questionToken, type, initializer } = each;
    return properties.includes(each)
      ? factory.updateParameterDeclaration(each, undefined, undefined, name, questionToken, type, initializer)
      : each;
  });
  const statements = factory.createNodeArray(body.statements.toSpliced(start, 0, ...stores));
  const block = factory.createBlock(ts.setTextRange(statements, body.statements), true);
  return factory.updateConstructorDeclaration(node, node.modifiers, parameters, ts.setTextRange(block, body));
}

/** The index after the directives, and after `super()`. */
function startOfOwnWork(statements: readonly TS.Statement[], callsSuper: boolean): number | undefined {
  const values = statements.map((each) => (ts.isExpressionStatement(each) ? each.expression : undefined));
  if (!callsSuper) return [...values, undefined].findIndex((value) => !value || !ts.isStringLiteral(value));
  const isSuperCall = (value: TS.Node): boolean =>
    ts.isCallExpression(value) && value.expression.kind === ts.SyntaxKind.SuperKeyword;
  const index = values.findIndex((value) => !!value && isSuperCall(unwrap(value)));
  return index < 0 ? undefined : index + 1;
}
