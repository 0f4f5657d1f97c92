// Imports, exports, namespaces and enums.
import type TS from "typescript";
import { reference } from "../ir/build";
import type * as IR from "../ir/nodes";
import { createVariable, type Variable } from "../ir/variables";
import { hasModifier, ts } from "../typescript";
import { adoptTopLevel, declareName, declareStatements, declareVars, DEFAULT, markExported } from "./declarations";
import { liftNamed } from "./expressions";
import type { Lifter } from "./lifter";
import { liftStatements } from "./statements";
import { pinNames } from "./verbatim";

export function opaque(origin: TS.Statement, mentions: IR.Identifier[] = [], declares: Variable[] = []): IR.Opaque {
  return { kind: "Opaque", origin, mentions, declares };
}

export function liftModuleSyntax(lifter: Lifter, node: TS.Statement): IR.Statement | undefined {
  if (ts.isImportDeclaration(node) || ts.isNamespaceExportDeclaration(node)) return opaque(node);
  if (ts.isImportEqualsDeclaration(node)) {
    let root: TS.Node = node.moduleReference;
    while (ts.isQualifiedName(root)) root = root.left;
    return opaque(node, pinNames(lifter, root), [lifter.scope.names.get(node.name.text) ?? []].flat());
  }
  if (ts.isExportDeclaration(node)) return liftExportList(lifter, node);
  if (ts.isExportAssignment(node)) return liftExportedValue(lifter, node);
  if (ts.isModuleDeclaration(node)) return liftNamespace(lifter, node);
  if (!ts.isEnumDeclaration(node)) return undefined;
  const mentions = node.members.flatMap(({ initializer }) => (initializer ? pinNames(lifter, initializer, true) : []));
  return opaque(node, mentions, [lifter.define(node.name).variable]);
}

function liftExportList(lifter: Lifter, node: TS.ExportDeclaration): IR.Opaque {
  const clause = node.exportClause;
  if (node.moduleSpecifier || node.isTypeOnly || !clause || !ts.isNamedExports(clause)) return opaque(node);
  const mentions = clause.elements.flatMap((element) => {
    const variable = element.isTypeOnly ? undefined : lifter.lookUp((element.propertyName ?? element.name).text);
    if (!variable) return [];
    markExported(variable, element.name.text);
    return [{ ...reference(variable), origin: element }];
  });
  return opaque(node, mentions);
}

function liftExportedValue(lifter: Lifter, node: TS.ExportAssignment): IR.Export {
  const value = liftNamed(lifter, node.expression, node.isExportEquals ? "" : DEFAULT);
  if (!node.isExportEquals) {
    const { module } = lifter;
    const policy = module.markers.declarations.get(node);
    const traits = { declaration: node, module, exportName: DEFAULT, initializer: value, policy };
    module.variables.set(node, createVariable(DEFAULT, "const", traits));
  }
  // It may name a type, which TypeScript then erases.
  if (value.kind === "Identifier") value.variable.isFixed = true;
  return { kind: "Export", origin: node, value };
}

function liftNamespace(lifter: Lifter, node: TS.ModuleDeclaration): IR.Namespace {
  const outer = { scope: lifter.scope, namespace: lifter.namespace };
  const variable = lifter.lookUp(node.name.text) as Variable;
  if (variable.declaration === node) outer.scope.markInitialized(variable);
  lifter.namespace = { variable, origin: node };

  const inner = node.body as TS.ModuleBlock | TS.ModuleDeclaration;
  const statements = ts.isModuleBlock(inner) ? inner.statements : [inner];
  const body = lifter.inScope(
    () => {
      declareVars(lifter, statements);
      declareStatements(lifter, statements);
      if (!ts.isModuleBlock(inner)) markExported(lifter.lookUp(inner.name.text) as Variable, inner.name.text);
      declareMergedMembers(lifter, node);
      adoptTopLevel(lifter);
      return liftStatements(lifter, statements);
    },
    undefined,
    (member) => member.exportName !== undefined,
  );
  lifter.namespace = outer.namespace;
  return { kind: "Namespace", origin: node, id: { ...reference(variable), origin: node.name }, body };
}

/** A block also sees what the namespace's other blocks export. */
function declareMergedMembers(lifter: Lifter, node: TS.ModuleDeclaration): void {
  lifter.host.checker?.getSymbolAtLocation(node.name)?.exports?.forEach((symbol) => {
    const declaration = symbol.valueDeclaration;
    if (!declaration || lifter.scope.names.has(symbol.name) || !(symbol.flags & ts.SymbolFlags.ModuleMember)) return;
    if (hasModifier(declaration, ts.SyntaxKind.StaticKeyword) || ts.isEnumMember(declaration)) return;
    const member = declareName(lifter, symbol.name, "import", declaration);
    Object.assign(member, {
      symbol,
      module: lifter.module,
      container: lifter.namespace,
      isMutable: true,
      isFixed: true,
    });
    markExported(member, symbol.name);
  });
}
