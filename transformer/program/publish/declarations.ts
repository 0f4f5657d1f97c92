// Edits a module's emitted declarations: adds the records and the links, and hides what is only usable from inline code.
import type TS from "typescript";
import type { Module, Variable } from "../../ir/variables";
import { forwardsOf } from "../link/forwarding";
import type { Link } from "../link/links";
import { exportStatement, forwardStatements } from "../link/module-statements";
import { isClientOnly } from "../../ir/policy";
import { publishedNameOf } from "../../markers/classes";
import type { Project } from "../project";
import { hasModifier, symbolAt, ts } from "../../typescript";
import { withClientOnlyNote } from "./client-only-note";
import { writeRecord, type FrozenClass } from "./format";
import { hiddenMembers, isHiddenExport, promisedMembers } from "./hidden-declarations";
import { hideExports } from "./hide-exports";
import { upstreamComment } from "./upstream";
import { publishFrozen, recordFor } from "./write-record";

/** Where a declaration stands, by names, which is all that a declaration made from JavaScript shares with its source. */
function pathOf(node: TS.Node, outer: string): string {
  const name = (node as TS.NamedDeclaration).name;
  const text =
    ts.isExportAssignment(node) || !name
      ? "default"
      : ts.isMemberName(name) || ts.isStringLiteral(name)
        ? name.text
        : (publishedNameOf(node as TS.NamedDeclaration) ?? "");
  return `${outer}${hasModifier(node, ts.SyntaxKind.StaticKeyword) ? "::" : "."}${text}`;
}

/** A getter and its setter share a path, and each has a record. */
function recordKeyOf(node: TS.Node, path: string): string {
  return ts.isSetAccessor(node) ? `${path}=` : path;
}

function sourcePathOf(node: TS.Node): string {
  const outer = ts.findAncestor(node.parent, (parent) => ts.isClassLike(parent) || ts.isModuleDeclaration(parent));
  return pathOf(node, outer ? sourcePathOf(outer) : "");
}

/** `removeComments` drops every comment node, but prints a name as it is. */
function rawText<Node extends TS.Node>(text: string): Node {
  return ts.factory.createIdentifier(text) as TS.Node as Node;
}

/** API Extractor drops what follows a variable's type, and the first readers of the format look nowhere else. */
function between(type: string, record: string): string {
  return `${record} ${type} ${record}`;
}

export function publishDeclarations(output: TS.SourceFile, module: Module, project: Project): TS.SourceFile {
  const editor = new DeclarationEditor(output, module, project);
  const statements = output.statements
    .flatMap((statement) => hideExports(statement, module, project))
    .map((statement) => editor.visit(statement, "") as TS.Statement);
  const links = [...project.links.tableOf(module).links.values()].filter((link) => link.isPublished);
  statements.push(
    ...links.map((link) => editor.declareLink(link)),
    ...forwardStatements(forwardsOf(project, module.file)),
  );
  // Without such a statement a declaration file exports all that it declares, or is no module at all.
  const hasExportList = statements.some((node) => ts.isExportDeclaration(node) || ts.isExportAssignment(node));
  if (!hasExportList && output.statements.some(ts.isExportDeclaration)) statements.push(exportStatement([]));
  const upstream = upstreamComment(module.file, project);
  if (upstream) statements.push(rawText(upstream));
  const isSame =
    statements.length === output.statements.length &&
    statements.every((statement, index) => statement === output.statements[index]);
  if (isSame) return output;
  return ts.factory.updateSourceFile(
    output,
    ts.setTextRange(ts.factory.createNodeArray(statements), output.statements),
  );
}

class DeclarationEditor {
  /** These are all by path. */
  private readonly records = new Map<string, string>();
  private readonly memberLists = new Map<string, string[]>();
  private readonly frozen = new Map<string, FrozenClass>();
  private readonly clientOnly = new Set<string>();
  private readonly hidden: Set<string>;
  private readonly declared = new Set<string>();

  constructor(
    private readonly output: TS.SourceFile,
    module: Module,
    private readonly project: Project,
  ) {
    // `export default () => {}` is declared as a constant with a made-up name.
    const exported = output.statements.find(ts.isExportAssignment)?.expression;
    for (const publication of project.links.planOf(module).publications.values()) {
      const isMadeUp = ts.isExportAssignment(publication.declaration) && exported && ts.isIdentifier(exported);
      const path = isMadeUp ? `.${ts.idText(exported)}` : sourcePathOf(publication.declaration);
      const record = recordFor(publication, module, project);
      if (record) this.records.set(recordKeyOf(publication.declaration, path), record);
      if (isClientOnly(publication.policy)) this.clientOnly.add(path);
    }
    for (const [owner, frozen] of project.links.planOf(module).frozen)
      this.frozen.set(sourcePathOf(owner), publishFrozen(frozen, module, project));
    for (const [owner, members] of promisedMembers(module, project)) {
      const path = sourcePathOf(owner);
      this.memberLists.set(path, [...(this.memberLists.get(path) ?? []), ...members]);
    }
    this.hidden = new Set(hiddenMembers(module, output, project).map(sourcePathOf));
  }

  visit(node: TS.Node, outer: string): TS.Node | undefined {
    const visitChildren = (path: string): TS.Node =>
      ts.visitEachChild(node, (child) => this.visit(child, path), undefined);
    if (ts.isVariableStatement(node)) {
      const paths = node.declarationList.declarations.map((declaration) => pathOf(declaration, outer));
      if (paths.every((path) => this.hidden.has(path))) return undefined;
      const edited = visitChildren(outer);
      return this.clientOnly.has(paths[0]) ? withClientOnlyNote(edited) : edited;
    }
    if (ts.isVariableDeclarationList(node)) return visitChildren(outer);
    if (ts.isModuleBlock(node)) {
      // A namespace with no value left in it would become a mere type, which no client can import.
      const edited = visitChildren(outer) as TS.ModuleBlock;
      const { statements } = edited.statements.some(declaresValue) ? edited : node;
      return ts.factory.updateModuleBlock(node, this.withMemberList(statements, outer));
    }
    const isContainer = ts.isModuleDeclaration(node) || ts.isClassDeclaration(node) || ts.isEnumDeclaration(node);
    if (!isContainer && !ts.isFunctionDeclaration(node) && !ts.isVariableDeclaration(node) && !ts.isClassElement(node))
      return node;

    const path = pathOf(node, outer);
    if (this.hidden.has(path) && !ts.isConstructorDeclaration(node)) return undefined;
    this.declared.add(path);
    if (ts.isClassDeclaration(node)) {
      const edited = visitChildren(path) as TS.ClassDeclaration;
      const { modifiers, name, typeParameters, heritageClauses } = edited;
      const members = this.withMemberList(edited.members, path, this.frozen.get(path));
      return ts.factory.updateClassDeclaration(edited, modifiers, name, typeParameters, heritageClauses, members);
    }
    if (isContainer) return visitChildren(path);
    if (ts.isSetAccessor(node)) {
      const key = recordKeyOf(node, path);
      return ts.visitEachChild(
        node,
        (child) => (ts.isParameter(child) ? this.withRecord(child, key) : child),
        undefined,
      );
    }
    const edited = this.withRecord(node, path);
    return ts.isFunctionDeclaration(node) && this.clientOnly.has(path) ? withClientOnlyNote(edited) : edited;
  }

  /** Only `diff` reads the list: it could not otherwise tell that a hidden member is gone. */
  private takeMemberList(path: string, frozen?: FrozenClass): string | undefined {
    const members = this.memberLists.get(path);
    this.memberLists.delete(path);
    return (members ?? frozen) && writeRecord({ members, frozen });
  }

  private withMemberList<Member extends TS.Node>(
    members: readonly Member[],
    path: string,
    frozen?: FrozenClass,
  ): readonly Member[] {
    const record = this.takeMemberList(path, frozen);
    return record ? [rawText<Member>(record), ...members] : members;
  }

  /** Of several overloads, the first carries the record. */
  private withRecord(node: TS.Node, path: string): TS.Node {
    const record = this.records.get(path);
    const { type, initializer } = node as TS.VariableDeclaration;
    const last = type ?? initializer;
    if (!record || !last) return node;
    this.records.delete(path);
    const { removeComments, newLine } = this.project.options;
    const printed = ts.createPrinter({ removeComments, newLine }).printNode(ts.EmitHint.Unspecified, last, this.output);
    const carrier = rawText<TS.Identifier>(
      ts.isVariableDeclaration(node) ? between(printed, record) : `${printed} ${record}`,
    );
    return ts.visitEachChild(
      node,
      (child) => (child !== last ? child : type ? ts.factory.createTypeReferenceNode(carrier) : carrier),
      undefined,
    );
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
    if ((kind !== "cell" || isHiddenExport(variable, this.project)) && !imported && this.declared.has(path))
      return exportStatement([factory.createExportSpecifier(false, variable.name, name)]);
    const record = kind === "cell" ? undefined : (this.records.get(path) ?? this.takeMemberList(path));
    const type = factory.createTypeReferenceNode(record ? between("unknown", record) : "unknown");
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

function declaresValue(statement: TS.Statement): boolean {
  return ts.isFunctionDeclaration(statement) || ts.isVariableStatement(statement) || ts.isClassDeclaration(statement);
}
