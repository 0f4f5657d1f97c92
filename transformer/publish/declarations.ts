// Edits a module's emitted declarations: adds the records and the links, and hides what is only usable from inline code.
import type TS from "typescript";
import { isVariable } from "../callee/resolve";
import type { Module, Variable } from "../ir/variables";
import { forwardsOf } from "../link/forwarding";
import { bindingsOf, specifierOf } from "../link/graph";
import { isExported, type Link } from "../link/links";
import { exportStatement, forwardStatements } from "../link/module-statements";
import type { Project } from "../project";
import { hasModifier, symbolAt, ts, walkSyntax } from "../typescript";
import { recordFor } from "./write-record";

/** Where a declaration stands, by names, which is all that a declaration made from JavaScript shares with its source. */
function pathOf(node: TS.Node, outer: string): string {
  const name = (node as TS.NamedDeclaration).name;
  const text =
    ts.isExportAssignment(node) || !name
      ? "default"
      : ts.isMemberName(name) || ts.isStringLiteral(name)
        ? name.text
        : "";
  return `${outer}${hasModifier(node, ts.SyntaxKind.StaticKeyword) ? "::" : "."}${text}`;
}

function sourcePathOf(node: TS.Node): string {
  const outer = ts.findAncestor(node.parent, (parent) => ts.isClassLike(parent) || ts.isModuleDeclaration(parent));
  return pathOf(node, outer ? sourcePathOf(outer) : "");
}

export function publishDeclarations(output: TS.SourceFile, module: Module, project: Project): TS.SourceFile {
  const editor = new DeclarationEditor(output, module, project);
  const statements = [...ts.visitNodes(output.statements, (node) => editor.visit(node, ""), ts.isStatement)];
  const links = [...project.links.tableOf(module).links.values()].filter((link) => link.isPublished);
  statements.push(
    ...links.map((link) => editor.declareLink(link)),
    ...forwardStatements(forwardsOf(project, module.file)),
  );
  const isSame =
    statements.length === output.statements.length &&
    statements.every((statement, index) => statement === output.statements[index]);
  if (isSame) return output;
  return ts.factory.updateSourceFile(
    output,
    ts.setTextRange(
      ts.factory.createNodeArray(statements.length > 0 ? statements : [exportStatement([])]),
      output.statements,
    ),
  );
}

class DeclarationEditor {
  private readonly records = new Map<string, string>();
  private readonly hidden = new Set<string>();
  private readonly declared = new Set<string>();

  constructor(
    private readonly output: TS.SourceFile,
    private readonly module: Module,
    private readonly project: Project,
  ) {
    for (const publication of project.links.planOf(module).publications.values()) {
      const record = recordFor(publication, module, project);
      if (record) this.records.set(sourcePathOf(publication.declaration), record);
    }
    // `export default () => {}` is declared as a constant with a made-up name.
    const exported = output.statements.find(ts.isExportAssignment)?.expression;
    const record = this.records.get(".default");
    if (record && exported && ts.isIdentifier(exported)) this.records.set(`.${ts.idText(exported)}`, record);

    const mentionedInTypes = new Set<string>();
    walkSyntax(
      output,
      (node) =>
        void (ts.isTypeQueryNode(node) && ts.isIdentifier(node.exprName) && mentionedInTypes.add(node.exprName.text)),
    );
    for (const [declaration, policy] of module.markers.declarations) {
      const name = (declaration as TS.NamedDeclaration).name?.getText() ?? "";
      if (policy.usableFromInline && canHide(declaration) && !mentionedInTypes.has(name))
        this.hidden.add(sourcePathOf(declaration));
    }
  }

  visit(node: TS.Node, outer: string): TS.Node | undefined {
    const visitChildren = (path: string): TS.Node =>
      ts.visitEachChild(node, (child) => this.visit(child, path), undefined);
    if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return this.withoutHiddenNames(node);
    if (ts.isVariableStatement(node)) {
      const { declarations } = node.declarationList;
      return declarations.every((declaration) => this.hidden.has(pathOf(declaration, outer)))
        ? undefined
        : visitChildren(outer);
    }
    if (ts.isVariableDeclarationList(node) || ts.isModuleBlock(node)) return visitChildren(outer);
    const isContainer = ts.isModuleDeclaration(node) || ts.isClassDeclaration(node) || ts.isEnumDeclaration(node);
    if (!isContainer && !ts.isFunctionDeclaration(node) && !ts.isVariableDeclaration(node) && !ts.isClassElement(node))
      return node;

    const path = pathOf(node, outer);
    if (this.hidden.has(path)) return undefined;
    this.declared.add(path);
    if (isContainer) return visitChildren(path);
    const record = this.records.get(path);
    const { type, initializer } = node as TS.VariableDeclaration;
    const last = type ?? initializer;
    if (!record || !last) return node;
    this.records.delete(path);
    const carrier = this.withRecord(last, record);
    return ts.visitEachChild(
      node,
      (child) => (child !== last ? child : type ? ts.factory.createTypeReferenceNode(carrier) : carrier),
      undefined,
    );
  }

  /** `removeComments` drops every comment node, but prints a name as it is. */
  private withRecord(node: TS.Node, record: string): TS.Identifier {
    const text = ts
      .createPrinter({ removeComments: this.project.options.removeComments })
      .printNode(ts.EmitHint.Unspecified, node, this.output);
    return ts.factory.createIdentifier(`${text} ${record}`);
  }

  private withoutHiddenNames(statement: TS.ImportDeclaration | TS.ExportDeclaration): TS.Node | undefined {
    const { resolver, checker } = this.project;
    const source = ts.getParseTreeNode(specifierOf(statement));
    const from = source && checker.getSymbolAtLocation(source);
    const isHidden = (binding: TS.Node): boolean => {
      if (!ts.isImportSpecifier(binding) && !ts.isExportSpecifier(binding)) return false;
      const { text } = binding.propertyName ?? binding.name;
      const local = this.module.topLevel.get(text);
      const entity = from
        ? resolver.entityOfSymbol(resolver.exportsOf(from).get(text))
        : local && resolver.behind(local);
      return !!entity && isVariable(entity) && isHiddenVariable(entity);
    };
    const bindings = bindingsOf(statement) ?? [];
    if (!bindings.some(isHidden)) return statement;
    if (bindings.every(isHidden)) return undefined;
    const prune = (node: TS.Node): TS.Node | undefined =>
      isHidden(node) ? undefined : ts.visitEachChild(node, prune, undefined);
    return prune(statement);
  }

  /** An alias lets a client find the public name, and the body, of what a link stands for. */
  declareLink({ name, kind, variable }: Link): TS.Statement {
    const { factory } = ts;
    const { imported } = variable;
    if (kind !== "cell" && imported && this.mayLeadToBodies(variable)) {
      const from = imported.gateway.specifier.text;
      if (imported.path.length > 0)
        return exportStatement([factory.createExportSpecifier(false, imported.path[0], name)], from);
      return factory.createExportDeclaration(
        undefined,
        false,
        factory.createNamespaceExport(factory.createIdentifier(name)),
        factory.createStringLiteral(from),
      );
    }
    const path = `.${variable.name}`;
    if (kind !== "cell" && !imported && this.declared.has(path))
      return exportStatement([factory.createExportSpecifier(false, variable.name, name)]);
    const record = kind === "cell" ? undefined : this.records.get(path);
    const type = factory.createTypeReferenceNode(record ? `unknown ${record}` : "unknown");
    const list = factory.createVariableDeclarationList(
      [factory.createVariableDeclaration(name, undefined, type)],
      ts.NodeFlags.Const,
    );
    return factory.createVariableStatement(
      factory.createModifiersFromModifierFlags(ts.ModifierFlags.Export | ts.ModifierFlags.Ambient),
      list,
    );
  }

  /** Any other import stays out of the declarations, so that clients need not have its types. */
  private mayLeadToBodies({ imported, declaration }: Variable): boolean {
    const target = imported && this.project.graph.targetOf(imported.gateway.specifier);
    const name = (declaration as TS.NamedDeclaration).name as TS.Node;
    const isWholeExport =
      ts.isImportEqualsDeclaration(declaration as TS.Node) &&
      !symbolAt(this.project.checker, name)?.declarations?.some(ts.isSourceFile);
    return !!target && !isWholeExport && (this.project.isOwn(target) || this.project.graph.seesMarkers(target));
  }
}

/** A class or an enum is also a type, which other declarations may need. */
function canHide(declaration: TS.Node): boolean {
  if (ts.isClassElement(declaration))
    return !hasModifier(declaration, ts.SyntaxKind.PrivateKeyword) && !ts.isConstructorDeclaration(declaration);
  return ts.isFunctionDeclaration(declaration) || ts.isVariableDeclaration(declaration);
}

function isHiddenVariable(variable: Variable): boolean {
  return !!variable.policy?.usableFromInline && isExported(variable) && canHide(variable.declaration as TS.Node);
}
