// In emitted declarations, takes the public name from each export that is only usable from inline code.
// The declaration stays, and is exported by its link, since public types may be made from it: `ReturnType<typeof make>`.
import type TS from "typescript";
import type { Module } from "../../ir/variables";
import { specifierOf } from "../link/graph";
import type { Project } from "../project";
import { hasModifier, ts } from "../../typescript";
import { isHiddenExport, linkInPlaceOf } from "./hidden-declarations";

export function hideExports(statement: TS.Statement, module: Module, project: Project): TS.Statement[] {
  if (ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement))
    return withoutHiddenNames(statement, module, project);
  const isHidden = ({ name }: TS.NamedDeclaration): boolean => {
    const variable = name && ts.isIdentifier(name) && module.topLevel.get(name.text);
    return !!variable && isHiddenExport(variable, project);
  };
  const { factory } = ts;
  const ambient = (): TS.Modifier[] => [factory.createModifier(ts.SyntaxKind.DeclareKeyword)];
  const renamed = renameMentions(statement, project) as TS.Statement;
  if (!hasModifier(renamed, ts.SyntaxKind.ExportKeyword)) return [renamed];
  if (ts.isFunctionDeclaration(renamed) && isHidden(renamed)) return [factory.replaceModifiers(renamed, ambient())];
  if (!ts.isVariableStatement(renamed) || !renamed.declarationList.declarations.some(isHidden)) return [renamed];
  return renamed.declarationList.declarations.map((declaration) =>
    factory.updateVariableStatement(
      renamed,
      isHidden(declaration) ? ambient() : renamed.modifiers,
      factory.updateVariableDeclarationList(renamed.declarationList, [declaration]),
    ),
  );
}

/** `typeof inner.make` and `typeof import("./inner.js").make` must name the link. */
function renameMentions(node: TS.Node, project: Project): TS.Node {
  const rename = (name: TS.Identifier): TS.Identifier => {
    // A type that the compiler inferred has no source, but its names remember their symbols.
    const source = ts.getParseTreeNode(name);
    const symbol = source ? project.checker.getSymbolAtLocation(source) : (name as { symbol?: TS.Symbol }).symbol;
    const link = linkInPlaceOf(symbol, project);
    return link ? ts.factory.createIdentifier(link) : name;
  };
  const renameIn = (name: TS.EntityName, isFirstAnExport: boolean): TS.EntityName => {
    if (ts.isIdentifier(name)) return isFirstAnExport ? rename(name) : name;
    return ts.factory.updateQualifiedName(name, renameIn(name.left, isFirstAnExport), rename(name.right));
  };
  const nameOfValue = ts.isTypeQueryNode(node)
    ? node.exprName
    : ts.isImportTypeNode(node) && node.isTypeOf && node.qualifier;
  return ts.visitEachChild(
    node,
    (child) =>
      child === nameOfValue ? renameIn(nameOfValue, ts.isImportTypeNode(node)) : renameMentions(child, project),
    undefined,
  );
}

function withoutHiddenNames(
  statement: TS.ImportDeclaration | TS.ExportDeclaration,
  module: Module,
  project: Project,
): TS.Statement[] {
  const { resolver, checker } = project;
  const source = ts.getParseTreeNode(specifierOf(statement));
  const from = checker.getSymbolAtLocation(source ?? module.file);
  const visit = (node: TS.Node): TS.Node | undefined => {
    if (!ts.isImportSpecifier(node) && !ts.isExportSpecifier(node)) return ts.visitEachChild(node, visit, undefined);
    const { text } = source ? (node.propertyName ?? node.name) : node.name;
    const link = linkInPlaceOf(from && resolver.exportsOf(from).get(text), project);
    if (!link) return node;
    if (ts.isExportSpecifier(node)) return undefined;
    return ts.factory.updateImportSpecifier(node, node.isTypeOnly, ts.factory.createIdentifier(link), node.name);
  };
  const edited = visit(statement) as typeof statement;
  const clause = edited !== statement && ts.isExportDeclaration(edited) && edited.exportClause;
  return clause && ts.isNamedExports(clause) && clause.elements.length === 0 ? [] : [edited];
}
