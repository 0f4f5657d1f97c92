// Enters a scope's declarations before its statements are lifted, as the engine hoists them.
import type TS from "typescript";
import type { Keyword } from "../ir/nodes";
import { createVariable, type ImportedName, type Variable, type VariableKind } from "../ir/variables";
import { hasModifier, isErased, ts, walkSyntax } from "../typescript";
import { isLexical, noteAssignment, type Lifter } from "./lifter";

export function keywordOf(list: TS.VariableDeclarationList): Keyword {
  const flags = list.flags & ts.NodeFlags.BlockScoped;
  if (flags === ts.NodeFlags.AwaitUsing) return "await using";
  if (flags === ts.NodeFlags.Using) return "using";
  return flags === ts.NodeFlags.Const ? "const" : flags === ts.NodeFlags.Let ? "let" : "var";
}

export function declareName(lifter: Lifter, name: string, kind: VariableKind, declaration: TS.Node): Variable {
  const { scope } = lifter;
  const earlier = scope.names.get(name);
  // A file may import a type and declare a value of the same name.
  if (earlier && earlier.kind !== "import") {
    // TypeScript reports `let a; var a;` and emits it all the same, and for ES5 it even runs.
    if (earlier.declaration !== declaration && kind !== "namespace" && [earlier.kind, kind].some(isLexical))
      lifter.makeDynamic(declaration, (other) => other === name);
    // Namespaces and enums merge with what is there; a second function replaces it.
    if (kind === "function") noteAssignment(Object.assign(earlier, { isPinned: true }), declaration);
    return earlier;
  }
  const variable = createVariable(name, kind, { declaration, isMutable: kind === "var" });
  variable.isPinned = kind !== "const" && kind !== "let" && kind !== "var" && kind !== "parameter";
  variable.policy = lifter.module.markers.declarations.get(declaration);
  scope.names.set(name, variable);
  return variable;
}

export function declarePattern(
  lifter: Lifter,
  node: TS.VariableDeclaration | TS.ParameterDeclaration | TS.BindingElement,
  kind: VariableKind,
): Variable[] {
  if (ts.isIdentifier(node.name)) return [declareName(lifter, node.name.text, kind, node)];
  const elements: readonly TS.ArrayBindingElement[] = node.name.elements;
  const variables = elements.flatMap((element) =>
    ts.isOmittedExpression(element) ? [] : declarePattern(lifter, element, kind),
  );
  for (const variable of variables) variable.policy ??= lifter.module.markers.declarations.get(node);
  return variables;
}

export function declareList(lifter: Lifter, list: TS.VariableDeclarationList): Variable[] {
  const keyword = keywordOf(list);
  const kind = keyword === "let" || keyword === "var" ? keyword : "const";
  const variables = list.declarations.flatMap((declaration) => declarePattern(lifter, declaration, kind));
  if (keyword.endsWith("using")) for (const variable of variables) variable.isFixed = true;
  return variables;
}

/** Declares the `var`s of a function, namespace or module, wherever in it they stand. */
export function declareVars(lifter: Lifter, statements: readonly TS.Statement[]): void {
  forEachVarList(statements, (list) => void declareList(lifter, list));
}

export function boundNames(name: TS.BindingName): TS.Identifier[] {
  if (ts.isIdentifier(name)) return [name];
  const elements: readonly TS.ArrayBindingElement[] = name.elements;
  return elements.flatMap((element) => (ts.isOmittedExpression(element) ? [] : boundNames(element.name)));
}

export function forEachVarList(
  statements: readonly TS.Statement[],
  visit: (list: TS.VariableDeclarationList) => void,
): void {
  for (const statement of statements) {
    if (ts.isExpressionStatement(statement) || ts.isReturnStatement(statement) || ts.isInterfaceDeclaration(statement))
      continue;
    walkSyntax(statement, (node) => {
      if (ts.isVariableDeclarationList(node)) {
        if (keywordOf(node) === "var") visit(node);
        return false;
      }
      if (ts.isFunctionLike(node) || ts.isClassLike(node) || ts.isModuleDeclaration(node) || ts.isExpression(node))
        return false;
      return !hasModifier(node, ts.SyntaxKind.DeclareKeyword);
    });
  }
}

export function declareStatements(lifter: Lifter, statements: readonly TS.Statement[]): void {
  for (const statement of statements) {
    if (isErased(statement)) continue;
    const variables = declareStatement(lifter, statement);
    if (!hasModifier(statement, ts.SyntaxKind.ExportKeyword)) continue;
    const isDefault = hasModifier(statement, ts.SyntaxKind.DefaultKeyword);
    for (const variable of variables) markExported(variable, isDefault ? "default" : variable.name);
  }
}

export function markExported(variable: Variable, exportName: string): void {
  variable.exportName ??= exportName;
  variable.isPinned = variable.isCaptured = true;
  // Any code can assign to `Layout.count`.
  if (variable.kind === "let" && isInNamespace(variable.declaration)) variable.isMutable = true;
}

function isInNamespace(node: TS.Node | undefined): boolean {
  return !!ts.findAncestor(node, ts.isModuleBlock);
}

/** The name under which an anonymous default export is declared; no source can mention it. */
export const DEFAULT = "default";

function declareStatement(lifter: Lifter, node: TS.Statement): Variable[] {
  if (ts.isVariableStatement(node)) {
    if (keywordOf(node.declarationList) !== "var") return declareList(lifter, node.declarationList);
    return hasModifier(node, ts.SyntaxKind.ExportKeyword) ? declareList(lifter, node.declarationList) : [];
  }
  if (ts.isFunctionDeclaration(node)) return [declareName(lifter, node.name?.text ?? DEFAULT, "function", node)];
  if (ts.isClassDeclaration(node)) return [declareName(lifter, node.name?.text ?? DEFAULT, "class", node)];
  if (ts.isEnumDeclaration(node)) return [declareName(lifter, node.name.text, "enum", node)];
  if (ts.isModuleDeclaration(node)) return [declareName(lifter, node.name.text, "namespace", node)];
  if (ts.isImportDeclaration(node) || ts.isImportEqualsDeclaration(node)) return declareImports(lifter, node);
  return [];
}

function declareImports(lifter: Lifter, node: TS.ImportDeclaration | TS.ImportEqualsDeclaration): Variable[] {
  const variables: Variable[] = [];
  const add = (binding: TS.Node & { name?: TS.Identifier }, specifier: TS.Node, path: string[]): void => {
    if (!binding.name || lifter.scope.names.has(binding.name.text)) return;
    const variable = declareName(lifter, binding.name.text, "import", binding);
    variable.policy = lifter.module.markers.declarations.get(node);
    variable.isMutable = variable.isCaptured = true;
    variables.push(variable);
    if (!ts.isStringLiteralLike(specifier)) return;
    variable.imported = { gateway: { importer: lifter.module.file, specifier }, path } satisfies ImportedName;
    // Of a namespace it is the members that may come late, as `other.count` does.
    if (lifter.host.importsBack(specifier)) lifter.earlyImports.add(variable);
  };

  if (ts.isImportEqualsDeclaration(node)) {
    const target = node.moduleReference;
    if (!node.isTypeOnly) add(node, ts.isExternalModuleReference(target) ? target.expression : target, []);
    return variables;
  }
  const clause = node.importClause;
  if (!clause || ts.isTypeOnlyImportDeclaration(clause)) return variables;
  add(clause, node.moduleSpecifier, ["default"]);
  const bindings = clause.namedBindings;
  if (bindings && ts.isNamespaceImport(bindings)) add(bindings, node.moduleSpecifier, []);
  else {
    for (const element of bindings?.elements ?? []) {
      if (!element.isTypeOnly) add(element, node.moduleSpecifier, [(element.propertyName ?? element.name).text]);
    }
  }
  return variables;
}

/** Records the current scope's variables as those of a module's or a namespace's top level. */
export function adoptTopLevel(lifter: Lifter): void {
  for (const variable of lifter.scope.names.values()) {
    if (variable.symbol || variable.module) continue;
    variable.module = lifter.module;
    variable.container = lifter.namespace;
    if (variable.declaration && !lifter.module.variables.has(variable.declaration)) {
      lifter.module.variables.set(variable.declaration, variable);
    }
  }
}
