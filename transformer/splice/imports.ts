// The imports of a file that another compiler will finish. It drops an import whose names the text no longer uses,
// and would drop the module's effects with it.
import type TS from "typescript";
import type * as IR from "../ir/nodes";
import { walk } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import type { Elision, ModuleStatementWriter, Rewritten } from "../lower/file";
import { bindingsOf } from "../program/link/graph";
import type { Project } from "../program/project";
import { ts } from "../typescript";
import { KEEP, type KeptModules } from "./kept-modules";

type Spell = (variable: Variable) => TS.Identifier;
type Binding = NonNullable<ReturnType<typeof bindingsOf>>[number];

export const KEEPS_ALL: Elision = { isReferencedAliasDeclaration: () => true, isValueAliasDeclaration: () => true };

function importsUsedIn(root: IR.Node): Set<TS.Node | undefined> {
  const used = new Set<TS.Node | undefined>();
  walk(
    root,
    (node) => void (node.kind === "Identifier" && node.variable.imported && used.add(node.variable.declaration)),
  );
  return used;
}

export class SplicedImports implements ModuleStatementWriter {
  /** The imports that exist only to keep a module in the bundle. */
  readonly keeping: TS.ImportDeclaration[] = [];
  private readonly usedBefore: Set<TS.Node | undefined>;
  private readonly usedAfter: Set<TS.Node | undefined>;

  constructor(
    private readonly project: Project,
    private readonly rewritten: Rewritten,
    private readonly keptModules: KeptModules,
  ) {
    this.usedBefore = importsUsedIn(rewritten.module.root);
    this.usedAfter = importsUsedIn(rewritten.root);
  }

  rewrite(statement: TS.Statement, identifier: Spell): TS.Statement[] {
    const statements = this.rewritten.moduleStatements.rewrite(statement, identifier, KEEPS_ALL);
    if (!ts.isImportDeclaration(statement) || !ts.isParseTreeNode(statement)) return statements;
    if (this.project.installed.fileOf(statement)) return [...statements, ...this.keptInPackage(statement)];
    const [first, ...added] = statements;
    const { graph } = this.project;
    const bindings = bindingsOf(statement) ?? [];
    const names = new Set((ts.isImportDeclaration(first) ? (bindingsOf(first) ?? []) : []).map(({ name }) => name));
    const kept = bindings.filter((each) => names.has(each.name) || ts.isTypeOnlyImportOrExportDeclaration(each));
    const values = bindings.filter((binding) => this.usedBefore.has(binding) && graph.isValue(binding));
    const isStillUsed = (binding: Binding): boolean => kept.includes(binding) && this.usedAfter.has(binding);

    const keeping = values
      .filter((binding) => !isStillUsed(binding) && this.needsUseOf(binding, statement))
      .map((binding) => this.importToKeep(statement, binding));
    const mustLoad =
      (values.length > 0 || (first !== statement && graph.keepsUnusedImports(this.rewritten.module.file))) &&
      !values.some(isStillUsed) &&
      !ts.isNotEmittedStatement(first) &&
      keeping.length === 0 &&
      !this.keptModules.isSkipped(graph.targetOf(statement.moduleSpecifier as TS.StringLiteral));
    const remaining = kept.length === bindings.length ? [statement] : kept.length > 0 ? [only(statement, kept)] : [];
    const all = [...remaining, ...(mustLoad ? [importLike(statement)] : []), ...keeping, ...added];
    // It holds the place of what follows.
    return remaining[0] === statement ? all : [ts.factory.createNotEmittedStatement(statement), ...all];
  }

  /** A listed package's declarations may be elsewhere, as under `@types`, so its JavaScript is asked too. */
  private needsUseOf({ name }: Binding, { moduleSpecifier }: TS.ImportDeclaration): boolean {
    const { entries } = this.project.installed.analysis?.model.loader ?? {};
    const entry = entries?.get(moduleSpecifier as TS.StringLiteral)?.module?.file;
    return this.keptModules.needsUseOf(name) || (!!entry && this.keptModules.mayLoseEffects(entry));
  }

  /** A package's import stays as it is, but a bundler goes by the names that are used. */
  private keptInPackage(statement: TS.ImportDeclaration): TS.ImportDeclaration[] {
    const { loader } = this.project.models.ofProgram;
    const target = loader.innerEntries.get(statement.moduleSpecifier as TS.StringLiteral)?.module?.file;
    return (target && this.keptModules.mayLoseEffects(target) ? (bindingsOf(statement) ?? []) : [])
      .filter((binding) => this.usedBefore.has(binding) && !this.usedAfter.has(binding))
      .map((binding) => this.importToKeep(statement, binding));
  }

  closing(identifier: Spell): TS.Statement[] {
    const { factory } = ts;
    const statements = this.rewritten.moduleStatements.closing(identifier);
    if (this.keeping.length === 0) return statements;
    const names = this.keeping.map((_, index) => factory.createIdentifier(`${KEEP}${index + 1}`));
    const keep = factory.createPropertyAccessExpression(factory.createIdentifier("globalThis"), KEEP);
    const call = factory.createCallChain(keep, factory.createToken(ts.SyntaxKind.QuestionDotToken), undefined, names);
    return [...statements, factory.createExpressionStatement(call)];
  }

  private importToKeep(statement: TS.ImportDeclaration, binding: Binding): TS.ImportDeclaration {
    const { factory } = ts;
    const local = factory.createIdentifier(`${KEEP}${this.keeping.length + 1}`);
    const exported = ts.isImportSpecifier(binding) ? (binding.propertyName ?? binding.name) : undefined;
    const named = ts.isNamespaceImport(binding)
      ? factory.createNamespaceImport(local)
      : factory.createNamedImports([
          factory.createImportSpecifier(false, exported ?? factory.createIdentifier("default"), local),
        ]);
    const made = importLike(statement, factory.createImportClause(undefined, undefined, named));
    this.keeping.push(made);
    return made;
  }
}

function importLike(
  { moduleSpecifier, attributes }: TS.ImportDeclaration,
  clause?: TS.ImportClause,
): TS.ImportDeclaration {
  return ts.factory.createImportDeclaration(undefined, clause, moduleSpecifier, attributes);
}

function only(statement: TS.ImportDeclaration, kept: TS.Node[]): TS.ImportDeclaration {
  const { factory } = ts;
  const name = kept.find(ts.isImportClause)?.name;
  const specifiers = kept.filter(ts.isImportSpecifier);
  const named = specifiers.length > 0 ? factory.createNamedImports(specifiers) : kept.find(ts.isNamespaceImport);
  return importLike(statement, factory.createImportClause(undefined, name, named));
}
