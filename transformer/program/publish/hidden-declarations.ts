// What `@usableFromInline` takes out of a library's public types.
import type TS from "typescript";
import { isVariable } from "../callees/resolve";
import type { Module, Variable } from "../../ir/variables";
import { isDefaultExport, isExported } from "../exported";
import type { Project } from "../project";
import { hasModifier, ts, walkSyntax } from "../../typescript";

/** Whether a module's export is declared under its link's name only. */
export function isHiddenExport(variable: Variable, project: Project): boolean {
  const { policy, container, declaration } = variable;
  if (!policy?.usableFromInline || container || !isExported(variable) || isDefaultExport(variable)) return false;
  return isOnlyAValue(declaration as TS.Node, project);
}

/** The name under which the declarations offer `symbol`, if its own is hidden. */
export function linkInPlaceOf(symbol: TS.Symbol | undefined, project: Project): string | undefined {
  const entity = project.resolver.entityOfSymbol(symbol);
  const isHidden = entity && isVariable(entity) && isHiddenExport(entity, project);
  return isHidden ? project.links.publishedLinkTo(entity).name : undefined;
}

/** A class, an enum, or a constant with a type of the same name is also a type, which clients may need. */
function isOnlyAValue(declaration: TS.Node, { checker }: Project): boolean {
  const { name } = declaration as TS.NamedDeclaration;
  const all = (name && checker.getSymbolAtLocation(name)?.declarations) ?? [];
  return all.length > 0 && all.every((node) => ts.isFunctionDeclaration(node) || ts.isVariableDeclaration(node));
}

/** The members of classes and namespaces that are left out. One that a type in `output` needs stays. */
export function hiddenMembers(module: Module, output: TS.SourceFile, project: Project): TS.Node[] {
  const mentioned = new Set<string>();
  walkSyntax(output, (node) => {
    // typeof format, typeof Pool.format, Square["side"]
    if (ts.isTypeQueryNode(node) && ts.isIdentifier(node.exprName)) mentioned.add(node.exprName.text);
    if (ts.isQualifiedName(node)) mentioned.add(node.right.text);
    if (ts.isLiteralTypeNode(node) && ts.isStringLiteral(node.literal)) mentioned.add(node.literal.text);
  });
  return [...module.markers.declarations].flatMap(([declaration, policy]) => {
    const { name } = declaration as TS.NamedDeclaration;
    if (!policy.usableFromInline || !name || !ts.isIdentifier(name) || mentioned.has(name.text)) return [];
    const canGo = ts.isClassElement(declaration)
      ? !hasModifier(declaration, ts.SyntaxKind.PrivateKeyword) && !isRequiredByHeritage(declaration, name, project)
      : !!module.variables.get(declaration)?.container && isOnlyAValue(declaration, project);
    return canGo ? [declaration] : [];
  });
}

/** `class Square implements Shape` would no longer check without its `area`. */
function isRequiredByHeritage(member: TS.ClassElement, name: TS.Identifier, { checker }: Project): boolean {
  const clauses = (member.parent as TS.ClassLikeDeclaration).heritageClauses ?? [];
  return clauses.some(({ types }) => types.some((type) => checker.getTypeAtLocation(type).getProperty(name.text)));
}

/** For each class, namespace and enum, the properties that published bodies may use and the public types do not list. */
export function promisedMembers(module: Module, project: Project): Map<TS.Node, string[]> {
  const promised = new Map<TS.Node, string[]>();
  const promise = (owner: TS.Node, key: string): void =>
    void promised.set(owner, [...new Set([...(promised.get(owner) ?? []), key])]);
  const isUndeclared = (owner: Variable): boolean => !!owner.policy?.usableFromInline && !isExported(owner);

  for (const variable of new Set(module.variables.values())) {
    const { container, declaration, policy, exportName } = variable;
    if (container && (policy?.usableFromInline || (exportName !== undefined && isUndeclared(container.variable))))
      promise(container.origin, project.links.propertyOf(variable));
    if (!declaration || !(ts.isClassDeclaration(declaration) || ts.isEnumDeclaration(declaration))) continue;
    for (const member of declaration.members) {
      if (!member.name || !ts.isIdentifier(member.name)) continue;
      const isOpen = isUndeclared(variable) && !hasModifier(member, ts.SyntaxKind.PrivateKeyword);
      if (!isOpen && !module.markers.declarations.get(member)?.usableFromInline) continue;
      const isOfInstances = ts.isClassElement(member) && !hasModifier(member, ts.SyntaxKind.StaticKeyword);
      promise(declaration, `${isOfInstances ? "prototype." : ""}${member.name.text}`);
    }
  }
  return promised;
}
