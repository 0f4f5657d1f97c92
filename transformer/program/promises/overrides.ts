// Looks through the whole project for code that puts another function where a method is expected.
import type TS from "typescript";
import { cached } from "../../memo";
import { baseClassOf, hasModifier, isAssignment, ts, unwrap, walkSyntax } from "../../typescript";
import type { WithGraph } from "../link/graph";
import { isPassedAs } from "./stand-ins";

export interface Search {
  isStatic: boolean;
  /** False when the call names the class outright, so that only an assignment can replace the method. */
  includesSubclasses: boolean;
  /** The frozen class whose instances are meant. It may only inherit the method. */
  owner?: TS.ClassLikeDeclaration;
  isRival?(node: TS.Node): boolean;
}

export function findReplacement(
  project: WithGraph,
  method: TS.NamedDeclaration,
  search: Search,
  files = project.program.getSourceFiles(),
): TS.Node | undefined {
  const name = nameOf(method);
  if (name === undefined) return undefined;
  const home = method.getSourceFile();
  const isRelevant = (file: TS.SourceFile): boolean =>
    project.isOwn(file) || (search.includesSubclasses && (file === home || project.graph.seesMarkers(file)));
  const spelling = name.replace("Symbol.", "");
  for (const file of files) {
    const candidates = isRelevant(file) && mayMention(file, spelling) ? mayReplaceIn(file).get(name) : undefined;
    const found = candidates?.find(
      (node) => (search.isRival?.(node) ?? true) && replaces(project, node, method, search),
    );
    if (found) return found;
  }
  return undefined;
}

/** A name may be spelt with escapes. */
function mayMention(file: TS.SourceFile, name: string): boolean {
  return indexes.has(file) || file.text.includes(name) || file.text.includes("\\u");
}

const indexes = new WeakMap<TS.SourceFile, Map<string, TS.Node[]>>();

/** By name, the file's members and the properties that it assigns. */
function mayReplaceIn(file: TS.SourceFile): Map<string, TS.Node[]> {
  return cached(indexes, file, () => {
    const index = new Map<string, TS.Node[]>();
    walkSyntax(file, (node) => {
      const isAccess = ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
      const name = !isAccess || isAssigned(node) ? nameOf(node) : undefined;
      if (name !== undefined) cached(index, name, () => []).push(node);
    });
    return index;
  });
}

export function findSubclass(
  project: WithGraph,
  base: TS.ClassLikeDeclaration,
  file: TS.SourceFile,
): TS.Node | undefined {
  const found = subclassesIn(file).find((node) => node !== base && inherits(project.checker, node, base));
  return found?.name ?? found;
}

const subclasses = new WeakMap<TS.SourceFile, TS.ClassLikeDeclaration[]>();

export function subclassesIn(file: TS.SourceFile): TS.ClassLikeDeclaration[] {
  return cached(subclasses, file, () => {
    const found: TS.ClassLikeDeclaration[] = [];
    if (file.text.includes("extends"))
      walkSyntax(file, (node) => void (ts.isClassLike(node) && baseClassOf(node) && found.push(node)));
    return found;
  });
}

function nameOf(node: TS.Node): string | undefined {
  const name = ts.isElementAccessExpression(node) ? node.argumentExpression : (node as TS.NamedDeclaration).name;
  const inner = name && ts.isComputedPropertyName(name) ? name.expression : name;
  if (!inner) return undefined;
  if (ts.isPropertyAccessExpression(inner) && inner.expression.getText() === "Symbol")
    return `Symbol.${inner.name.text}`;
  return ts.isStringLiteralLike(inner) || (ts.isIdentifier(inner) && inner === (node as TS.NamedDeclaration).name)
    ? inner.text
    : undefined;
}

function replaces(project: WithGraph, node: TS.Node, method: TS.NamedDeclaration, search: Search): boolean {
  const { checker } = project;
  const standsIn = (type: TS.Type): boolean =>
    checker.isTypeAssignableTo(type, instanceTypeOf(checker, owner)) &&
    (!search.owner || isPassedAs(project, type, owner));
  // A member whose key is a symbol cannot be asked for by name.
  const hasMember = (type: TS.Type): boolean =>
    type.getProperties().some(({ declarations }) => declarations?.includes(method));
  const owner = search.owner ?? (method.parent as TS.ClassLikeDeclaration);
  if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) {
    if (ts.isAccessor(method) || !isAssigned(node)) return false;
    // `(shape as any).area = f` hides the symbol, so the cast is looked through.
    return hasMember(checker.getTypeAtLocation(unwrap(node.expression)));
  }
  if (!search.includesSubclasses) return false;

  const holder =
    ts.isParameter(node) && ts.isParameterPropertyDeclaration(node, node.parent) ? node.parent.parent : node.parent;
  if (ts.isObjectLiteralExpression(holder)) {
    const expected = search.isStatic ? undefined : checker.getContextualType(holder)?.getNonNullableType();
    const candidates = expected?.isUnion() ? expected.types : expected ? [expected] : [];
    return candidates.some(hasMember) || (!search.isStatic && standsIn(checker.getTypeAtLocation(holder)));
  }
  if (!ts.isClassLike(holder) || holder === owner || ts.isTypeParameterDeclaration(node)) return false;
  if (hasModifier(node, ts.SyntaxKind.StaticKeyword) !== search.isStatic) return false;
  if (inherits(checker, holder, owner)) return true;
  // Any class of the right shape can stand in for it, unless that is one of its own bases.
  return !search.isStatic && !inherits(checker, owner, holder) && standsIn(instanceTypeOf(checker, holder));
}

function isAssigned(node: TS.Node): boolean {
  const { parent } = node;
  return ts.isBinaryExpression(parent) && parent.left === node && isAssignment(parent);
}

function instanceTypeOf(checker: TS.TypeChecker, declaration: TS.ClassLikeDeclaration): TS.Type {
  return checker.getDeclaredTypeOfSymbol(checker.getTypeAtLocation(declaration).symbol);
}

/** Whether `derived` extends or implements `base`, directly, through other classes, or through a mixin. */
function inherits(checker: TS.TypeChecker, derived: TS.ClassLikeDeclaration, base: TS.ClassLikeDeclaration): boolean {
  const reached = new Set<TS.Node>([derived]);
  const add = (type: TS.Type): void => {
    const bound = checker.getBaseConstraintOfType(type) ?? type;
    if (bound.isUnionOrIntersection()) return bound.types.forEach(add);
    for (const declaration of bound.symbol?.declarations ?? []) reached.add(declaration);
  };
  for (const node of reached) {
    if (node === base) return true;
    const clauses = ts.isClassLike(node) || ts.isInterfaceDeclaration(node) ? (node.heritageClauses ?? []) : [];
    for (const clause of clauses) for (const type of clause.types) add(checker.getTypeAtLocation(type));
  }
  return false;
}
