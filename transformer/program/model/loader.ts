// Works out what each module exports, in an order in which the engine could load them.
import type TS from "typescript";
import type * as IR from "../../ir/nodes";
import { globalVariable, type Module, type Variable } from "../../ir/variables";
import { usesCommonJs } from "../../lift/common-js";
import { cached } from "../../memo";
import { enumValue, ts } from "../../typescript";
import { specifierOf, type Edge, type WithGraph } from "../link/graph";
import type { ImportKind, PackageFiles, Source } from "../packages/files";
import { EXPORTED, Flow, OPEN, REACHED, STORED, type Exposure } from "./flow";
import type { Values } from "./heap";
import { Interpreter } from "./interpreter";
import { peekProperty } from "./look-up";
import type { Modules } from "./machine";
import { binding, constantCell, importedCell, publishExports, type Bindings } from "./module-exports";
import { otherLoaderIn } from "./other-loaders";
import { copyOf, getProperty } from "./properties";
import { hoist, hoistVars } from "./statements";
import {
  builtin,
  finalValueOf,
  isThing,
  Scope,
  truthOf,
  UNDEFINED,
  unknown,
  UNTRACKED,
  type Cell,
  type Possible,
  type Thing,
  type Value,
} from "./values";

/** What `import x from` gives for CommonJS: `module.exports`, its `default`, or that only under `__esModule`. */
export type Interop = "whole" | "default" | "flagged" | "either";

export interface Loaded extends Source {
  /** An ES module's namespace, or CommonJS's `module`. */
  holder: Thing;
  scope: Scope;
  isEsm: boolean;
  loads: Set<Loaded>;
}

export class Loader implements Modules {
  readonly machine: Interpreter = new Interpreter(this);
  readonly files = new Map<TS.SourceFile | string, Loaded>();
  /** What each of the project's imports of a listed package loads. */
  readonly entries = new Map<TS.StringLiteralLike, Loaded>();
  /** The same for the import statements of packages. */
  readonly innerEntries = new Map<TS.StringLiteralLike, Loaded>();
  /** The files that some `require()` or `import()` takes whole. */
  readonly required = new Set<Loaded>();
  /** What the packages define depends on the order in which their entries load. */
  isOrderSeen = false;
  /** Some file could not be read. */
  isMissingCode = false;
  /** The files of packages that may be loaded with no other before them. */
  private readonly roots = new Set<Loaded>();
  private readonly views = new Map<Loaded, Map<Interop, Thing>>();
  /** The modules of a cycle whose imports are still being followed, each with the way to catch up on its exports. */
  private readonly unfinished = new Map<Loaded, () => boolean>();
  /** Imports of names that a module in the same cycle had yet to pass on. */
  private unlinked: (() => boolean)[] = [];
  private depth = 0;
  /** Where the project loads some file of its own under a name that we cannot follow. */
  private blindImport: TS.Node | undefined;
  private otherLoaders: TS.Node[] | undefined;

  /** Without `packages` no import is followed, and `strangerFor` says what each stands for. */
  constructor(
    private readonly project: WithGraph,
    private readonly packages: PackageFiles | undefined,
    readonly strangerFor: (variable: Variable) => Values,
  ) {}

  /** Loads the packages that a file of the project imports. */
  enterPackagesOf(file: TS.SourceFile): void {
    for (const edge of this.project.graph.possibleEdges(file))
      if (!edge.target || !this.project.isOwn(edge.target))
        this.find(edge.specifier, { fileName: file.fileName, packageName: "" }, this.kindOf(edge));
  }

  loadOwn(file: TS.SourceFile): Loaded {
    const { fileName, text, parseDiagnostics } = file as TS.SourceFile & { parseDiagnostics: unknown[] };
    // A file that does not parse has TypeScript's errors, and a tree that cannot be trusted.
    const module = parseDiagnostics.length > 0 ? undefined : this.project.moduleOf(file);
    return this.files.get(module?.file ?? fileName) ?? this.load({ fileName, text, packageName: "", module });
  }

  /** After the last module: gives up what code outside may change, and what only some entries of a package change. */
  finish(): void {
    const { heap } = this.machine;
    for (const root of this.roots) this.expose(root, REACHED);
    heap.drain();
    const closures = [...this.roots].map((root) => {
      const reached = new Set<object | undefined>([root]);
      for (const each of reached) for (const next of (each as Loaded).loads) reached.add(next);
      return reached;
    });
    const { cells, isOrderSeen } = heap.crossings.resolve(closures);
    for (const cell of cells) heap.add(heap.vary(cell), UNTRACKED);
    // Code that is optimised where it stands also runs while its package loads.
    if (this.packages?.areOptimised) for (const cell of heap.unsettled) heap.vary(cell);
    heap.drain();
    this.isOrderSeen = isOrderSeen;
    this.machine.isOverBudget ||= this.machine.later.budget < 0;
  }

  valueOfEnumMember(member: TS.EnumMember): string | number | undefined {
    return enumValue(this.project.checker, member);
  }

  packageAt(place: TS.Node | undefined): string {
    return (place && this.files.get(place.getSourceFile())?.packageName) ?? "";
  }

  interopOf(edge: Edge): Interop {
    if (this.packages?.isBundled) return "either";
    if (this.kindOf(edge) === "import") return "whole";
    const { esModuleInterop, module = ts.ModuleKind.None } = this.project.options;
    return (esModuleInterop ?? (parseInt(ts.version) >= 6 || module >= ts.ModuleKind.Node16)) ? "flagged" : "default";
  }

  private kindOf({ importer, statement }: Edge): ImportKind {
    return this.project.emitsEsm(importer) && !ts.isImportEqualsDeclaration(statement) ? "import" : "require";
  }

  /** What `import * as` gives. */
  namespaceOf(loaded: Loaded, interop: Interop): Thing {
    const { heap } = this.machine;
    const { holder, isEsm, packageName } = loaded;
    if (isEsm && (interop === "whole" || !holder.properties.has("module.exports"))) return holder;
    return cached(
      cached(this.views, loaded, () => new Map<Interop, Thing>()),
      interop,
      () => {
        const exported = isEsm
          ? this.givenByRequire(loaded)
          : (peekProperty(holder, "exports") ?? copyOf(this.machine, holder, "exports"));
        // The exports are the view's prototype, so that a later change of one shows.
        const view = heap.thing({ isFrozen: true, shows: exported, prototype: exported, home: loaded });
        if (interop === "whole" && packageName)
          view.hasName = (name) => !!this.packages?.namesSeenByNode(loaded).has(name);
        const isFlagged =
          (isThing(exported) && exported.isNamespace) || truthOf(peekProperty(exported, "__esModule") ?? unknown());
        const takesDefault = interop === "default" || (interop !== "whole" && isFlagged);
        const isUnsure = takesDefault === undefined || (takesDefault && interop === "either");
        const main = isUnsure ? this.either(exported, copyOf(this.machine, exported, "default")) : exported;
        if (isUnsure || !takesDefault)
          heap.attach(view, "default", binding(constantCell(this.machine, "default", main)));
        return view;
      },
    );
  }

  private either(...values: Value[]): Value {
    const [{ heap }, flow] = [this.machine, new Flow<Possible>()];
    for (const value of values) heap.pipe(heap.flowOf(value), flow);
    return { kind: "unknown", flow };
  }

  /** What `require` gives. Node takes an ES module's export of this name for the whole, and a bundler may not. */
  private givenByRequire({ isEsm, holder }: Loaded): Value {
    if (!isEsm) return getProperty(this.machine, holder, "exports");
    if (!holder.properties.has("module.exports")) return holder;
    const whole = getProperty(this.machine, holder, "module.exports");
    return this.packages?.isBundled ? this.either(holder, whole) : whole;
  }

  loadedBy({ form, origin, mentions: [name] }: IR.Verbatim, scope: Scope, isCertain: boolean): Value | undefined {
    const from = scope.module && this.files.get(scope.module.file);
    if (form !== "foreign" || !ts.isCallExpression(origin) || !from) return undefined;
    const { expression, arguments: args } = origin;
    const isImport = expression.kind === ts.SyntaxKind.ImportKeyword;
    const isRequire = ts.isIdentifier(expression) && finalValueOf(scope.cellOf(name.variable)) === builtin("require");
    const specifier = args[0] && ts.isStringLiteralLike(args[0]) && (isImport || isRequire) ? args[0] : undefined;
    const loaded = specifier && this.find(specifier, from, isImport ? "import" : "require");
    const isBlind = specifier
      ? /^\.(.*\/[^.]*|.*\.[cm]?[jt]sx?)?$/.test(specifier.text) && !this.project.graph.targetOf(specifier)
      : isImport || isRequire || /^(import\.meta\.glob|require\.context)/.test(expression.getText());
    if (!loaded && isBlind && !from.packageName) this.importBlindly(origin);
    if (!loaded) return undefined;
    if (!isImport) return this.noteRequire(from, loaded, isCertain);
    // What a promise holds is not followed.
    this.noteRequire(from, loaded, false);
    this.expose(loaded, from.packageName ? OPEN : STORED);
    return undefined;
  }

  require(text: string, { module }: Scope): Value {
    const from = module && this.files.get(module.file);
    const loaded = from && this.find({ text }, from, "require");
    if (from && !from.packageName && !loaded) this.importBlindly(this.machine.heap.place);
    return loaded ? this.noteRequire(from, loaded, true) : unknown();
  }

  private noteRequire(from: Loaded, loaded: Loaded, isCertain: boolean): Value {
    this.required.add(loaded);
    if (loaded.packageName) (isCertain && from.packageName ? from.loads : this.roots).add(loaded);
    // Entered from the other end of the cycle, that module would run now, and see this one half done.
    else if (this.unfinished.has(loaded)) this.expose(from, EXPORTED);
    return isCertain || loaded.isEsm ? this.givenByRequire(loaded) : copyOf(this.machine, loaded.holder, "exports");
  }

  private expose({ isEsm, holder }: Loaded, exposure: Exposure): void {
    const { heap } = this.machine;
    const exported = isEsm ? undefined : holder.properties.get("exports");
    if (exported) heap.exposeCell(exported.cell, exposure);
    else heap.expose(holder, exposure);
  }

  private find(
    specifier: TS.StringLiteralLike | { text: string },
    from: Pick<Source, "fileName" | "packageName">,
    kind: ImportKind,
  ): Loaded | undefined {
    const { packages, project } = this;
    const isOfProject = !from.packageName && "kind" in specifier;
    const file = packages && isOfProject ? project.graph.targetOf(specifier) : undefined;
    if (file && project.isOwn(file)) return assignsExports(file) ? undefined : this.loadOwn(file);
    const source = packages?.find(specifier.text, from, kind);
    const loaded = source && (this.files.get(source.module?.file ?? source.fileName) ?? this.load(source));
    if (loaded && !from.packageName) this.roots.add(loaded);
    if (loaded && isOfProject && !ts.isCallExpression(specifier.parent)) this.entries.set(specifier, loaded);
    return loaded;
  }

  private load(source: Source): Loaded {
    const { heap } = this.machine;
    const { module } = source;
    const isEsm = !!module && !module.isScript && !module.isCommonJs;
    const holder = heap.thing({ prototype: unknown(), isFrozen: isEsm, isNamespace: isEsm, isModule: !isEsm });
    const loaded: Loaded = { ...source, holder, scope: new Scope(undefined, module), isEsm, loads: new Set() };
    this.files.set(module?.file ?? source.fileName, loaded);
    holder.home = loaded;
    if (module) heap.load(loaded, () => this.run(loaded, module));
    else this.isMissingCode ||= /\.[cm]?[jt]sx?$/.test(source.fileName);
    return loaded;
  }

  private run(loaded: Loaded, module: Module): void {
    const { machine } = this;
    const { heap } = machine;
    const { scope, holder, packageName } = loaded;
    heap.place = module.file;
    hoistVars(machine, module.root, scope);
    hoist(machine, module.root.body, scope);
    const exported = loaded.isEsm ? undefined : heap.thing();
    if (exported) heap.define(holder, "exports", exported);
    const given = exported
      ? { module: holder, exports: exported, this: exported }
      : packageName
        ? { this: UNDEFINED }
        : {};
    for (const [name, value] of Object.entries({
      ...given,
      ...((exported || !packageName) && { require: builtin("require") }),
    })) {
      const variable = module.topLevel.get(name) ?? globalVariable(name);
      if (variable.kind === "global" || (variable.kind === "var" && exported))
        scope.cells.set(variable, name === "require" ? constantCell(machine, name, value) : heap.cell(name, value));
    }
    this.depth++;
    this.unfinished.set(loaded, () => false);
    if (loaded.isEsm) this.link(loaded, module);
    if (!packageName) this.beforeOwn(loaded, module);
    machine.run(module, scope);
    if (!packageName) this.afterOwn(loaded, module);
    if (--this.depth === 0) this.finishCycle();
    else if (!loaded.isEsm || [...loaded.loads].every((other) => !this.unfinished.has(other)))
      this.unfinished.delete(loaded);
  }

  private beforeOwn(loaded: Loaded, { file, isScript }: Module): void {
    const { heap } = this.machine;
    // Any script can name the variables of another.
    if (isScript && !usesCommonJs(file)) for (const cell of loaded.scope.cells.values()) heap.exposeCell(cell, OPEN);
    if (this.project.graph.isInCycle(file)) this.expose(loaded, EXPORTED);
    heap.drain();
  }

  private afterOwn(loaded: Loaded, { file, isScript, isCommonJs, topLevel }: Module): void {
    const { heap, operations } = this.machine;
    heap.place = undefined;
    const exported = isCommonJs ? finalValueOf(loaded.holder.properties.get("exports")?.cell) : undefined;
    // In a loop of files, `require` may give an object that is half filled. A library's users may set `lib.debug = true`.
    const isSettled = !this.project.graph.isInLoop(file) && !this.project.publishes;
    if (isThing(exported) && isSettled) {
      loaded.holder.isExports = true;
      exported.isExports ||= !exported.code && exported.home === loaded;
    }
    this.expose(loaded, EXPORTED);
    // A file that tests for `module` may be loaded as a script, too.
    for (const variable of isScript ? topLevel.values() : []) {
      const cell = loaded.scope.cellOf(variable);
      if (cell) heap.exposeCell(cell, EXPORTED);
      if (cell)
        heap.each(heap.flowIn(cell), (item) => isThing(item) && heap.add(operations.field(variable.name), item));
    }
    heap.place = this.blindImport ?? (isCommonJs && this.packages ? this.findOtherLoader() : undefined);
    if (heap.place) this.expose(loaded, STORED);
  }

  private findOtherLoader(): TS.Node | undefined {
    const { project } = this;
    this.otherLoaders ??= project.program
      .getSourceFiles()
      .flatMap((file) => (project.isOwn(file) && otherLoaderIn(file)) || []);
    return this.otherLoaders[0];
  }

  private importBlindly(place: TS.Node | undefined): void {
    if (this.blindImport || !this.packages) return;
    this.blindImport = place;
    for (const loaded of this.files.values()) if (!loaded.packageName) this.expose(loaded, STORED);
  }

  /** In a cycle, each round carries a re-export one file further. */
  private finishCycle(): void {
    const publishers = this.unfinished.size > 1 ? [...this.unfinished.values()] : [];
    while (publishers.map((publish) => publish()).includes(true));
    for (const link of this.unlinked) link();
    this.unlinked = [];
    this.unfinished.clear();
  }

  /** An import is another name for the exporter's own cell. */
  private link(loaded: Loaded, module: Module): void {
    const { machine, project } = this;
    const { heap } = machine;
    const { scope, holder, packageName } = loaded;
    const namespaces = new Map<TS.Node, Thing | undefined>();
    const wholes = new Map<TS.Node, Cell>();
    for (const variable of module.variables.values()) {
      if (variable.imported) scope.cells.delete(variable);
      else if (variable.exportName === "default" && !scope.cells.has(variable))
        scope.cells.set(variable, heap.cellFor(variable));
    }
    const importedBy = ({ imported }: Variable): Cell | undefined =>
      imported &&
      (wholes.get(imported.gateway.specifier) ??
        importedCell(machine, namespaces.get(imported.gateway.specifier), imported.path[0]));
    const bindings: Bindings = {
      machine,
      cellOf: (variable) => (variable.imported ? importedBy(variable) : scope.cellOf(variable)),
      namespaceOf: (specifier) => namespaces.get(specifier),
    };
    const publish = (): boolean => publishExports(module, holder, bindings);
    this.unfinished.set(loaded, publish);
    if (!this.packages) return void publish();

    const edges = new Map(
      packageName ? [] : project.graph.possibleEdges(module.file).map((edge) => [edge.specifier, edge]),
    );
    for (const specifier of packageName
      ? module.file.statements.flatMap((each) => specifierOf(each) ?? [])
      : edges.keys()) {
      const edge = edges.get(specifier);
      const hasAttributes = !!(specifier.parent as TS.ImportDeclaration).attributes;
      const other = hasAttributes ? undefined : this.find(specifier, loaded, edge ? this.kindOf(edge) : "import");
      if (!other) continue;
      loaded.loads.add(other);
      if (packageName) this.innerEntries.set(specifier, other);
      // A module in a cycle with this one shows its exports before it has run.
      this.unfinished.get(other)?.();
      namespaces.set(
        specifier,
        this.namespaceOf(other, edge ? this.interopOf(edge) : this.packages.isBundled ? "either" : "whole"),
      );
      if (edge && ts.isImportEqualsDeclaration(edge.statement))
        wholes.set(specifier, constantCell(machine, "module", this.givenByRequire(other)));
    }
    publish();
    for (const variable of [...module.topLevel.values()].filter(({ imported }) => imported)) {
      const flow = new Flow<Possible>();
      heap.add(flow, UNTRACKED);
      const link = (): boolean => {
        const cell = importedBy(variable);
        // What was done with the stand-in was done with what the name turns out to mean.
        if (cell && scope.cells.has(variable)) heap.pipe(heap.flowIn(cell), flow);
        scope.cells.set(variable, cell ?? constantCell(machine, variable.name, { kind: "unknown", flow }));
        return !!cell;
      };
      if (!link() && namespaces.has(variable.imported?.gateway.specifier as TS.Node)) this.unlinked.push(link);
    }
    if (packageName) this.unlinked = this.unlinked.filter((link) => !link());
  }
}

function assignsExports({ statements }: TS.SourceFile): boolean {
  return statements.some((node) => ts.isExportAssignment(node) && node.isExportEquals);
}
