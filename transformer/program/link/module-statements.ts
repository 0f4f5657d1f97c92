// The file's imports and exports as they are emitted: without what expansion used up, and with the links.
import type TS from "typescript";
import { reference } from "../../ir/build";
import type * as IR from "../../ir/nodes";
import { declaredBy, walk } from "../../ir/traverse";
import type { Module, Variable } from "../../ir/variables";
import type { Elision } from "../../lower/file";
import { cached } from "../../memo";
import type { Project } from "../project";
import { isDecorated, isIdentifierName, ts, walkSyntax } from "../../typescript";
import type { AddedImport } from "./added-imports";
import { forwardsOf, type Forward } from "./forwarding";
import { bindingsOf, specifierOf, type ModuleStatement } from "./graph";
import type { Link } from "./links";
import { isDeclaredOnly } from "./names";
import { packageOf } from "./package-json";

export class ModuleStatements {
  /** Import bindings and export specifiers that must not be emitted. */
  private readonly removed = new Set<TS.Node>();
  private readonly forwards: Forward[];
  /** The links that the linker gave no variable of their own. */
  private readonly aliases: Link[];

  constructor(
    private readonly project: Project,
    private readonly module: Module,
    root: IR.Block,
    private readonly added: AddedImport[],
  ) {
    const declared = new Set(root.body.flatMap(declaredBy).map(({ name }) => name));
    this.aliases = [...project.links.tableOf(module).links.values()].filter(
      ({ kind, name }) => kind === "alias" && !declared.has(name) && !module.isCommonJs,
    );
    this.forwards = forwardsOf(project, module.file).filter(({ name }) => !isDeclaredOnly(name));
    // A package's own imports stay as they are.
    if (project.installed.fileOf(module.file)) return;
    this.findRemovedExports();
    const used = new Set(this.aliases.map(({ variable }) => variable));
    walk(
      root,
      (node) =>
        void (node.kind === "Identifier" && !this.removed.has(node.origin as TS.Node) && used.add(node.variable)),
    );
    for (const variable of project.graph.usedImports(module.file)) {
      if (!used.has(variable) && !this.isUsedUnseen(variable)) this.removed.add(variable.declaration as TS.Node);
    }
  }

  get hasChanges(): boolean {
    return this.removed.size + this.forwards.length > 0;
  }

  /** A function with no symbol cannot be imported or exported, even by a file that never uses it. */
  private findRemovedExports(): void {
    const { resolver, checker } = this.project;
    for (const statement of this.module.file.statements) {
      if (!ts.isImportDeclaration(statement) && !ts.isExportDeclaration(statement)) continue;
      for (const binding of bindingsOf(statement) ?? []) {
        const entity = resolver.entityOfSymbol(checker.getSymbolAtLocation(binding.name));
        if (resolver.isClientOnly(entity)) this.removed.add(binding);
      }
    }
  }

  /** JSX and decorator metadata use imports in code that TypeScript writes after us. */
  private isUsedUnseen(variable: Variable): boolean {
    const { name, imported } = variable;
    const { options, resolver } = this.project;
    const { file } = this.module;
    const factories = `React ${options.jsxFactory} ${options.jsxFragmentFactory} ${options.reactNamespace} ${file.text.match(/@jsx\w*\s+\S+/gi)}`;
    if (file.languageVariant === ts.LanguageVariant.JSX && factories.split(/[\s.,]/).includes(name)) return true;
    let hasMetadata = false;
    if (options.emitDecoratorMetadata) walkSyntax(file, (node) => void (hasMetadata ||= isDecorated(node)));
    return hasMetadata && (imported?.path.length === 0 || !resolver.calleeOf(reference(variable), false)?.body);
  }

  /** What is emitted for one of the file's own top-level statements. */
  rewrite(
    statement: TS.Statement,
    identifier: (variable: Variable) => TS.Identifier,
    elision: Elision,
  ): TS.Statement[] {
    const isModuleSyntax =
      ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement) || ts.isImportEqualsDeclaration(statement);
    if (!isModuleSyntax) return [statement];
    const added = this.added.filter(({ after }) => after === statement);
    const following = added.map((each) => importStatement(each, identifier));
    const bindings = bindingsOf(statement) ?? [];
    if (!bindings.some((binding) => this.removed.has(binding))) return [statement, ...following];

    const keepsAll = this.project.graph.keepsUnusedImports(this.module.file);
    const isNeeded = (binding: TS.Node): boolean =>
      ts.isExportSpecifier(binding)
        ? elision.isValueAliasDeclaration(binding)
        : elision.isReferencedAliasDeclaration(binding);
    const live = bindings.filter(
      (binding) => !ts.isTypeOnlyImportOrExportDeclaration(binding) && (keepsAll || isNeeded(binding)),
    );
    if (live.length === 0 && !keepsAll) return [statement, ...following];
    const kept = new Set(live.filter((binding) => !this.removed.has(binding)));
    const isLoadedAnyway = kept.size === 0 && added[0]?.specifier === specifierOf(statement)?.text && added.length > 0;
    return [
      isLoadedAnyway ? ts.factory.createNotEmittedStatement(statement) : this.withBindings(statement, kept),
      ...following,
    ];
  }

  private withBindings(statement: ModuleStatement, kept: Set<TS.Node>): TS.Statement {
    const { factory } = ts;
    const specifier = specifierOf(statement);
    const target = kept.size === 0 && specifier && this.project.graph.targetOf(specifier);
    if (target && !this.project.isOwn(target) && packageOf(target.fileName).isFreeOfSideEffects)
      return factory.createNotEmittedStatement(statement);
    if (ts.isImportEqualsDeclaration(statement)) return statement;
    const { modifiers, attributes } = statement;
    // The module must still run, and at this point.
    if (kept.size === 0 && specifier)
      return ts.setTextRange(factory.createImportDeclaration(undefined, undefined, specifier, attributes), statement);
    if (ts.isExportDeclaration(statement)) {
      const clause = factory.createNamedExports(
        (statement.exportClause as TS.NamedExports).elements.filter((element) => kept.has(element)),
      );
      return factory.updateExportDeclaration(
        statement,
        modifiers,
        false,
        clause,
        statement.moduleSpecifier,
        attributes,
      );
    }
    const old = statement.importClause as TS.ImportClause;
    const named = old.namedBindings;
    const elements = named && ts.isNamedImports(named) ? named.elements.filter((element) => kept.has(element)) : [];
    const bindings =
      elements.length > 0 ? factory.createNamedImports(elements) : named && kept.has(named) ? named : undefined;
    const clause = factory.updateImportClause(old, undefined, kept.has(old) ? old.name : undefined, bindings);
    return factory.updateImportDeclaration(statement, modifiers, clause, statement.moduleSpecifier, attributes);
  }

  /** The exports that end the file. */
  closing(identifier: (variable: Variable) => TS.Identifier): TS.Statement[] {
    const aliases = this.aliases.map(({ name, variable }) =>
      ts.factory.createExportSpecifier(false, identifier(variable), name),
    );
    return [...(aliases.length > 0 ? [exportStatement(aliases)] : []), ...forwardStatements(this.forwards)];
  }
}

export function exportStatement(specifiers: TS.ExportSpecifier[], from?: string): TS.Statement {
  const { factory } = ts;
  return factory.createExportDeclaration(
    undefined,
    false,
    factory.createNamedExports(specifiers),
    from === undefined ? undefined : factory.createStringLiteral(from),
  );
}

export function forwardStatements(forwards: Forward[]): TS.Statement[] {
  const bySpecifier = new Map<string, TS.ExportSpecifier[]>();
  for (const { edge, name, source } of forwards) {
    cached(bySpecifier, edge.specifier.text, () => []).push(
      ts.factory.createExportSpecifier(false, source === name ? undefined : source, name),
    );
  }
  return [...bySpecifier].map(([from, specifiers]) => exportStatement(specifiers, from));
}

function importStatement(
  { form, specifier, bindings, after }: AddedImport,
  identifier: (variable: Variable) => TS.Identifier,
): TS.Statement {
  const { factory } = ts;
  const from = factory.createStringLiteral(specifier);
  const names = [...bindings].map(([exported, variable]) => ({ exported, local: identifier(variable) }));
  if (form === "require")
    return factory.createImportEqualsDeclaration(
      undefined,
      false,
      names[0].local,
      factory.createExternalModuleReference(from),
    );
  const specifiers = (): TS.ImportSpecifier[] =>
    names.map(({ exported, local }) => {
      const name = isIdentifierName(exported)
        ? factory.createIdentifier(exported)
        : factory.createStringLiteral(exported);
      return factory.createImportSpecifier(false, exported === local.text ? undefined : name, local);
    });
  const named =
    form === "named" ? factory.createNamedImports(specifiers()) : factory.createNamespaceImport(names[0].local);
  const attributes =
    specifierOf(after)?.text === specifier ? (after as Partial<TS.ImportDeclaration>).attributes : undefined;
  return factory.createImportDeclaration(
    undefined,
    factory.createImportClause(undefined, undefined, named),
    from,
    attributes,
  );
}
