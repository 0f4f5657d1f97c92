// Which modules load which, at run time.
import type TS from "typescript";
import type * as IR from "../../ir/nodes";
import { forEachChild } from "../../ir/traverse";
import type { Gateway, Variable } from "../../ir/variables";
import { usesCommonJs } from "../../lift/common-js";
import { cached } from "../../memo";
import type { Sources } from "../sources";
import { symbolAt, ts } from "../../typescript";
import { components } from "./components";

export type ModuleStatement = TS.ImportDeclaration | TS.ImportEqualsDeclaration | TS.ExportDeclaration;

export interface Edge extends Gateway {
  statement: ModuleStatement;
  /** Absent for a module that only a `declare module` describes. */
  target?: TS.SourceFile;
}

/** How a file gets to a module: the import of its own that starts the way, and the one that ends it. */
export interface Route {
  first: Edge;
  last: Edge;
}

interface ResolutionInternals {
  getResolvedModuleFromModuleSpecifier(
    specifier: TS.StringLiteralLike,
    file: TS.SourceFile,
  ): TS.ResolvedModuleWithFailedLookupLocations | undefined;
}

export function specifierOf(statement: TS.Statement): TS.StringLiteralLike | undefined {
  let specifier: TS.Expression | undefined;
  if (ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement)) specifier = statement.moduleSpecifier;
  else if (ts.isImportEqualsDeclaration(statement) && ts.isExternalModuleReference(statement.moduleReference)) {
    specifier = statement.moduleReference.expression;
  }
  return specifier && ts.isStringLiteralLike(specifier) ? specifier : undefined;
}

/** The import bindings or export specifiers of a statement; undefined if it names none, as `export *` does. */
export function bindingsOf(
  statement: ModuleStatement,
): (TS.NamedDeclaration & { name: TS.ModuleExportName })[] | undefined {
  if (ts.isImportEqualsDeclaration(statement)) return [statement];
  if (ts.isExportDeclaration(statement)) {
    return statement.exportClause && ts.isNamedExports(statement.exportClause)
      ? [...statement.exportClause.elements]
      : undefined;
  }
  const clause = statement.importClause;
  if (!clause) return undefined;
  const named = clause.namedBindings;
  const rest = !named ? [] : ts.isNamespaceImport(named) ? [named] : named.elements;
  return [...(clause.name ? [clause as TS.ImportClause & { name: TS.Identifier }] : []), ...rest];
}

export interface WithGraph extends Sources {
  readonly graph: ImportGraph;
}

export class ImportGraph {
  private readonly targets = new Map<TS.Node, TS.SourceFile | undefined>();
  private readonly possible = new Map<TS.SourceFile, Edge[]>();
  private readonly certain = new Map<TS.SourceFile, Edge[]>();
  private readonly used = new Map<TS.SourceFile, Set<Variable>>();
  private cycles: Map<TS.SourceFile, TS.SourceFile[]> | undefined;
  private ordered: TS.SourceFile[][] | undefined;
  private looping: Set<TS.SourceFile> | undefined;
  private nearCommonJs: Set<TS.SourceFile> | undefined;
  private nearMarkers: Set<TS.SourceFile> | undefined;
  private nearUnseenCode: Set<TS.SourceFile> | undefined;

  /** The files of listed packages are in no program, so `isInCycleOfPackage` answers for them. */
  constructor(
    private readonly project: Sources,
    private readonly isInCycleOfPackage: (file: TS.SourceFile) => boolean,
  ) {}

  targetOf(specifier: TS.StringLiteralLike, importer = specifier.getSourceFile()): TS.SourceFile | undefined {
    return cached(this.targets, specifier, () => {
      const { program } = this.project;
      const resolved = (program as unknown as ResolutionInternals).getResolvedModuleFromModuleSpecifier(
        specifier,
        importer,
      )?.resolvedModule;
      return resolved && program.getSourceFile(resolved.resolvedFileName);
    });
  }

  /** Every file that `file` names, for types or for values. */
  dependenciesOf(file: TS.SourceFile): TS.SourceFile[] {
    const { imports } = file as TS.SourceFile & { imports?: TS.StringLiteralLike[] };
    return (imports ?? []).flatMap((specifier) => this.targetOf(specifier, file) ?? []);
  }

  /** Whether `file` is `other`, or names it however indirectly. Every file sees what a script declares. */
  dependsOn(file: TS.SourceFile, other: TS.SourceFile): boolean {
    const reached = new Set([file]);
    for (const each of reached) for (const next of this.dependenciesOf(each)) reached.add(next);
    return reached.has(other) || !ts.isExternalModule(other);
  }

  /** The program's files in groups that depend on each other, each after its dependencies. */
  get dependencyOrder(): TS.SourceFile[][] {
    return (this.ordered ??= components(this.project.program.getSourceFiles(), (file) => this.dependenciesOf(file)));
  }

  /** The files of each group that has a member which passes `test`. That is given those found among its dependencies. */
  gather(test: (file: TS.SourceFile, found: ReadonlySet<TS.SourceFile>) => boolean): Set<TS.SourceFile> {
    const found = new Set<TS.SourceFile>();
    for (const group of this.dependencyOrder)
      if (group.some((member) => test(member, found))) for (const member of group) found.add(member);
    return found;
  }

  /** Whether the file, or one that it depends on however indirectly, has a marker or a published body. */
  seesMarkers(file: TS.SourceFile): boolean {
    const { markedFiles } = this.project;
    if (markedFiles.size === 0) return false;
    if (!this.nearMarkers) {
      const hasGlobalMarkers = [...markedFiles].some((marked) => !ts.isExternalModule(marked));
      this.nearMarkers = this.gather(
        (member, near) =>
          hasGlobalMarkers || markedFiles.has(member) || this.dependenciesOf(member).some((other) => near.has(other)),
      );
    }
    return this.nearMarkers.has(file);
  }

  /** The imports that TypeScript may keep. */
  possibleEdges(file: TS.SourceFile): Edge[] {
    return cached(this.possible, file, () =>
      file.statements.flatMap((node) => {
        const specifier = specifierOf(node);
        const statement = node as ModuleStatement;
        if (!specifier || !this.keeps(statement, (binding) => this.isValue(binding))) return [];
        return [{ importer: file, specifier, statement, target: this.targetOf(specifier, file) }];
      }),
    );
  }

  edgeOf({ importer, specifier }: Gateway): Edge {
    const statement = ts.findAncestor(specifier, ts.isStatement) as ModuleStatement;
    return { importer, specifier, statement, target: this.targetOf(specifier, importer) };
  }

  /** The imports that TypeScript is sure to keep. */
  edgesOf(file: TS.SourceFile): Edge[] {
    return cached(this.certain, file, () => {
      const { variables } = this.project.moduleOf(file);
      const isUsed = (binding: TS.NamedDeclaration): boolean => {
        const variable = variables.get(binding);
        return this.isValue(binding) && (!variable || this.usedImports(file).has(variable));
      };
      return this.possibleEdges(file).filter(({ statement }) => this.keeps(statement, isUsed));
    });
  }

  /** The import bindings that the file's code certainly uses as values. */
  usedImports(file: TS.SourceFile): Set<Variable> {
    return cached(this.used, file, () => {
      const used = new Set<Variable>();
      const visit = (node: IR.Node): void => {
        if (node.kind === "Identifier") return void (node.variable.imported && used.add(node.variable));
        forEachChild(node, visitChild);
      };
      // In `function f(x = size) { function size() {} }` TypeScript takes size for the inner one, and drops the import.
      const visitChild = (child: IR.Node, key: string): unknown => key !== "parameters" && visit(child);
      visit(this.project.moduleOf(file).root);
      return used;
    });
  }

  private keeps(statement: ModuleStatement, needs: (binding: TS.NamedDeclaration) => boolean): boolean {
    const isTypeOnly = ts.isImportDeclaration(statement)
      ? statement.importClause && ts.isTypeOnlyImportDeclaration(statement.importClause)
      : statement.isTypeOnly;
    if (isTypeOnly) return false;
    return this.keepsUnusedImports(statement.getSourceFile()) || (bindingsOf(statement)?.some(needs) ?? true);
  }

  keepsUnusedImports({ fileName }: TS.SourceFile): boolean {
    return this.project.options.verbatimModuleSyntax || /\.[cm]?jsx?$/.test(fileName);
  }

  /** Whether an import binding or export specifier stands for something that exists at run time. */
  isValue(binding: TS.NamedDeclaration): boolean {
    if (ts.isTypeOnlyImportOrExportDeclaration(binding) || !binding.name) return false;
    const { checker, options } = this.project;
    const symbol = symbolAt(checker, binding.name);
    if (!symbol || checker.isUnknownSymbol(symbol)) return true;
    if (symbol.flags & ts.SymbolFlags.ConstEnum) return !!(options.isolatedModules || options.verbatimModuleSyntax);
    return !!(symbol.flags & ts.SymbolFlags.Value);
  }

  private cycleOf(file: TS.SourceFile): TS.SourceFile[] | undefined {
    if (!this.cycles) {
      this.cycles = new Map();
      // Only files that name each other can load each other, and that much is known without the checker.
      for (const group of this.dependencyOrder.filter(([first, second]) => second && this.project.isOwn(first))) {
        const members = new Set(group);
        const loads = (member: TS.SourceFile): TS.SourceFile[] =>
          this.possibleEdges(member).flatMap(({ target }) => (target && members.has(target) ? [target] : []));
        for (const cycle of components(group, loads))
          if (cycle.length > 1) for (const member of cycle) this.cycles.set(member, cycle);
      }
    }
    return this.cycles.get(file);
  }

  /** Whether it names itself, however indirectly. Unlike `isInCycle`, this counts each `require`. */
  isInLoop(file: TS.SourceFile): boolean {
    const isLoop = ([first, second]: TS.SourceFile[]): boolean =>
      !!second || this.dependenciesOf(first).includes(first);
    return (this.looping ??= new Set(this.dependencyOrder.filter(isLoop).flat())).has(file);
  }

  /** The project's CommonJS files that it names, however indirectly. */
  commonJsBehind(file: TS.SourceFile): TS.SourceFile[] {
    const { project } = this;
    if (!project.options.allowJs && !project.options.checkJs) return [];
    this.nearCommonJs ??= this.gather(
      (member, near) => usesCommonJs(member) || this.dependenciesOf(member).some((other) => near.has(other)),
    );
    if (!this.nearCommonJs.has(file)) return [];
    const reached = new Set(this.dependenciesOf(file));
    for (const each of reached)
      if (project.isOwn(each)) for (const next of this.dependenciesOf(each)) reached.add(next);
    return [...reached].filter((each) => project.isOwn(each) && usesCommonJs(each));
  }

  isInCycle(file: TS.SourceFile): boolean {
    return this.cycleOf(file) !== undefined || this.isInCycleOfPackage(file);
  }

  /**
   * Whether its functions may be called before it, or a module that it imports, has run. Besides a cycle that we see,
   * there may be one through a `require`, or through the JavaScript behind a local .d.ts.
   */
  mayBeEnteredEarly(file: TS.SourceFile): boolean {
    this.nearUnseenCode ??= this.gather(
      (member, near) =>
        this.project.isOwn(member) &&
        (/\brequire\s*\(/.test(member.text) ||
          this.possibleEdges(member).some(({ specifier, target }) =>
            target?.isDeclarationFile === false ? near.has(target) : ts.isExternalModuleNameRelative(specifier.text),
          )),
    );
    return this.isInCycle(file) || this.nearUnseenCode.has(file);
  }

  shareCycle(file: TS.SourceFile, other: TS.SourceFile | undefined): boolean {
    return file === other || (!!other && this.isInCycle(file) && this.cycleOf(file) === this.cycleOf(other));
  }

  /**
   * The imports that have certainly been followed once `file`'s own have, nearest first. Importing any of their
   * modules again cannot change the order in which modules run. A module in a cycle with `file` may be only half way
   * through its imports, so the search does not go through one.
   */
  *routesFrom(file: TS.SourceFile): Generator<Route> {
    const routes = this.edgesOf(file).map((edge) => ({ first: edge, last: edge }));
    const seen = new Set([file]);
    for (const route of routes) {
      yield route;
      const { target } = route.last;
      if (!target || seen.has(target) || !this.project.isOwn(target) || this.shareCycle(file, target)) continue;
      seen.add(target);
      for (const last of this.edgesOf(target)) routes.push({ first: route.first, last });
    }
  }
}
