// The `packages` option: all that the rest of the core asks about the JavaScript of the listed packages.
import type TS from "typescript";
import { digest } from "../../digest";
import type { Callee } from "../../inline/callee";
import { literal } from "../../ir/build";
import type * as IR from "../../ir/nodes";
import { mayStop } from "../../ir/timing";
import { rootObjectOf, staticKey } from "../../ir/traverse";
import type { Variable } from "../../ir/variables";
import { boundaryOf } from "../../later-tools/directives";
import { cached } from "../../memo";
import { packageNameIn } from "../../package-name";
import { because, type Reason } from "../../reasons";
import { ts } from "../../typescript";
import { obstacleToWalking } from "../callees/generators";
import { packageOf } from "../link/package-json";
import type { Loaded, Loader } from "../model/loader";
import { peekProperty } from "../model/look-up";
import { prototypeOf, type Model } from "../model/model";
import type { WithModels } from "../model/models";
import { isOwn, isThing, UNDEFINED, type Value } from "../model/values";
import { Bodies } from "./bodies";
import { InstalledClasses } from "./classes";
import { PackageGraph } from "./graph";
import { OwnVariables } from "./own-variables";
import { findUnreached } from "./reachable";

export interface Analysis {
  model: Model;
  /** The packages' files. */
  files: Loaded[];
  /** A file could not be read and may do anything to the others, or what they do depends on their order. */
  isSpoilt: boolean;
  /** The packages with a "use client" file or the like. Any of their exports may pass through it. */
  withBoundaries: Set<string | undefined>;
  graph: PackageGraph;
  own: OwnVariables;
  bodies: Bodies;
  classes: InstalledClasses;
  /** By entry of the `frozen` option. */
  frozen: Map<string, Value | undefined>;
}

export class Installed {
  private done: Analysis | undefined;
  private unreached: Set<TS.Node | undefined> | undefined;
  private seers: Set<TS.SourceFile> | undefined;
  private readonly bySource = new Map<TS.SourceFile, Loaded>();
  private readonly manifests = new Map<Loaded, ReturnType<typeof packageOf>>();

  constructor(private readonly project: WithModels) {}

  get names(): readonly string[] {
    return this.project.models.packageNames;
  }

  lists(specifier: string): boolean {
    return this.names.includes(packageNameIn(specifier) ?? "");
  }

  /** The file's imports of listed packages. */
  importsIn(file: TS.SourceFile & { imports?: TS.StringLiteralLike[] }): TS.StringLiteralLike[] {
    return (file.imports ?? []).filter(({ text, pos }) => pos >= 0 && this.lists(text));
  }

  /** Whether an own file imports a listed package, itself or through other own files. It needs no checker. */
  isSeenBy(file: TS.SourceFile): boolean {
    return this.names.length > 0 && this.filesThatSee.has(file);
  }

  private get filesThatSee(): Set<TS.SourceFile> {
    if (this.seers) return this.seers;
    const { graph } = this.project;
    const seers = (this.seers = new Set());
    const sees = (file: TS.SourceFile): boolean =>
      this.importsIn(file).length > 0 || graph.dependenciesOf(file).some((each) => seers.has(each));
    for (const group of graph.dependencyOrder.map((files) => files.filter((file) => this.project.isOwn(file))))
      if (group.some(sees)) for (const file of group) seers.add(file);
    return seers;
  }

  /** Undefined if no own file imports a listed package. */
  get analysis(): Analysis | undefined {
    if (this.done || this.names.length === 0 || this.filesThatSee.size === 0) return this.done;
    const { ofProgram: model, packages } = this.project.models;
    const { loader } = model;
    const files = [...loader.files.values()].filter(({ packageName }) => packageName);
    for (const loaded of files) {
      this.manifestOf(loaded);
      if (loaded.module) this.bySource.set(loaded.module.file, loaded);
    }
    const entries = this.project.settings.frozen?.filter((entry) => this.lists(entry.split("#")[0])) ?? [];
    const frozen = new Map(entries.map((entry) => [entry, frozenBy(entry, loader, this.project)]));
    const { heap } = loader.machine;
    const own = new OwnVariables(packages.areOptimised ? files : [], loader.machine.wrapperRuns, model.names);
    const bodies = new Bodies(heap, model.names, own);
    const classes = new InstalledClasses(model, bodies, new Set([...frozen.values()].filter((value) => !!value)));
    const isSpoilt = packages.isIncomplete || loader.isOrderSeen || loader.machine.isOverBudget;
    const withBoundaries = new Set(
      files.flatMap(({ module, packageName }) => (module && boundaryOf(module.file) ? [packageName] : [])),
    );
    const graph = new PackageGraph(loader);
    return (this.done = { model, files, isSpoilt, withBoundaries, graph, own, bodies, classes, frozen });
  }

  /** The project's first import of this entry of a listed package, if its JavaScript was read. */
  importOf(specifier: string): TS.StringLiteralLike | undefined {
    return [...(this.analysis?.model.loader.entries.keys() ?? [])].find(({ text }) => text === specifier);
  }

  /** The file of a package that holds the syntax. */
  fileOf(node: TS.Node): Loaded | undefined {
    return this.bySource.size > 0 ? this.bySource.get(node.getSourceFile()) : undefined;
  }

  /** The files whose code may be changed where it stands. */
  get changeable(): TS.SourceFile[] {
    return (this.analysis?.files ?? []).flatMap((each) => (this.isChangeable(each) && each.module?.file) || []);
  }

  private isChangeable({ packageName }: Loaded): boolean {
    return this.mayBeCopied(packageName);
  }

  mayBeCopied(packageName: string | undefined): boolean {
    return !!this.done && !this.done.isSpoilt && !this.done.withBoundaries.has(packageName);
  }

  /** Whether the project's imports may lead to this syntax of a package. */
  isReached(node: TS.Node): boolean {
    this.unreached ??= findUnreached((this.analysis as Analysis).model);
    return !this.unreached.has(ts.findAncestor(node, ({ parent }) => ts.isSourceFile(parent)));
  }

  isInCycle(file: TS.SourceFile): boolean {
    const loaded = this.fileOf(file);
    return !!loaded && !!this.done?.graph.isInCycle(loaded);
  }

  /** Whether the file defines links for the bodies that the options say may be copied. */
  mayGainLinks(file: TS.SourceFile): boolean {
    const loaded = this.project.models.optimisesPackages && this.fileOf(file);
    return !!loaded && this.isChangeable(loaded) && !!this.done?.graph.mayGainLinks(loaded);
  }

  manifestOf(loaded: Loaded): ReturnType<typeof packageOf> {
    return cached(this.manifests, loaded, () => packageOf(loaded.fileName));
  }

  /** Such as `three@0.188.0`. */
  releaseOf(loaded: Loaded): string {
    const { version } = this.manifestOf(loaded);
    return typeof version === "string" ? `${loaded.packageName}@${version}` : loaded.packageName;
  }

  get isCurrent(): boolean {
    return (this.analysis?.files ?? []).every(
      (each) =>
        ts.sys.readFile(each.fileName) === each.text &&
        packageOf(each.fileName).version === this.manifestOf(each).version,
    );
  }

  /** It changes with the packages' text, and with what the project does to their objects. */
  get fingerprint(): string {
    const { files = [], model } = this.analysis ?? {};
    const texts = files.map((each) => [this.releaseOf(each), digest(each.text, 24)]);
    return JSON.stringify([texts, model?.loader.machine.heap.losses.toSorted()]);
  }

  /** What a name or a path that leads into a package always holds. */
  valueOf(node: IR.Node): Value | undefined {
    const root = this.names.length > 0 ? rootObjectOf(node) : undefined;
    // The model knows whether a package's own code can find its variable empty.
    if (root?.kind !== "Identifier" || (root.isEarly && !this.homeOf(root.variable))) return undefined;
    const { module, kind } = root.variable;
    const analysis =
      (module ? this.isSeenBy(module.file) || this.bySource.has(module.file) : kind === "import") && this.analysis;
    if (!analysis || analysis.isSpoilt) return undefined;
    // While the package loads, `settings?.rate` may find no settings yet.
    if (this.project.models.optimisesPackages && mayStop(node) && node.origin && this.fileOf(node.origin))
      return undefined;
    let isOfPackage = false;
    let crossesBoundary = false;
    const value = analysis.model.valueOf(node as IR.Expression, (tracked) => {
      isOfPackage ||= !isOwn(tracked);
      crossesBoundary ||= analysis.withBoundaries.has(tracked.home?.packageName);
    });
    if (crossesBoundary || (isThing(value) && analysis.withBoundaries.has(value.home?.packageName))) return undefined;
    // That a property is missing may only mean that we have not seen it.
    return (isThing(value) ? !isOwn(value) : isOfPackage && value !== UNDEFINED) ? value : undefined;
  }

  constantOf(node: IR.Node): IR.Literal | undefined {
    const value = this.valueOf(node);
    return value?.kind === "Literal" ? literal(value.value) : undefined;
  }

  calleeOf(node: IR.Expression): Callee | undefined {
    const value = this.valueOf(node);
    const name = node.kind === "Member" ? staticKey(node.key) : (node as IR.Identifier).variable?.name;
    const callee = isThing(value) ? this.done?.bodies.calleeOf(value, name ?? "function") : undefined;
    if (callee && obstacleToWalking(callee, this.project.models, false)) return undefined;
    return callee?.body?.receiver && node.kind === "Member" ? { ...callee, receiver: "class" } : callee;
  }

  classOf(node: IR.Expression): IR.KnownClass | undefined {
    const value = this.valueOf(node);
    return value && this.done?.classes.of(value);
  }

  /** The class that an entry of the `frozen` option names. */
  frozenClassOf(entry: string): IR.KnownClass | undefined {
    const { analysis } = this;
    // A plan's entry is no error, so one that the package's own subclasses may break has to be left out here.
    const isInDoubt =
      this.project.settings.planned?.frozen.includes(entry) && prototypeOf(analysis?.frozen.get(entry))?.heirs;
    return analysis?.isSpoilt || isInDoubt ? undefined : analysis?.classes.of(analysis.frozen.get(entry));
  }

  /** The file of a package that a variable, or the one that a link stands for, belongs to. */
  homeOf(variable: Variable): Loaded | undefined {
    const module = variable.module ?? this.done?.bodies.homes.get(variable)?.module;
    return module && this.bySource.get(module.file);
  }

  /** Why a function that a listed package's types declare has no body here. */
  whyUnknown(name: string, declaration: TS.Node): Reason {
    const files = this.analysis?.files ?? [];
    const broken = files.find(({ fileName }) => fileName === this.project.models.packages.unreadable?.fileName);
    const text = broken
      ? `'${this.releaseOf(broken)}' loads '${broken.fileName.split(/[\\/]/).at(-1)}', which does not parse as JavaScript`
      : files.some(({ packageName }) => packageName === name)
        ? `'${name}' defines it in a way that cannot be followed, or some code may replace it`
        : `the build does not say which file of '${name}' it loads`;
    return because("noBody", text, declaration);
  }
}

/** With two copies of a class loaded, a value of its type may be of either. */
function frozenBy(entry: string, loader: Loader, { graph }: WithModels): Value | undefined {
  const at = entry.lastIndexOf("#");
  const values = new Set<Value | undefined>();
  for (const [specifier, loaded] of loader.entries) {
    if (specifier.text !== entry.slice(0, at)) continue;
    const edge = graph.edgeOf({ importer: specifier.getSourceFile(), specifier });
    const namespace = loader.namespaceOf(loaded, loader.interopOf(edge));
    const main = peekProperty(namespace, "default");
    const isNamed = isThing(main) && main.code?.body?.origin && nameOfFunction(main) === entry.slice(at + 1);
    const named = peekProperty(namespace, entry.slice(at + 1));
    values.add(isThing(named) || !isNamed ? named : main);
  }
  return values.size === 1 ? [...values][0] : undefined;
}

function nameOfFunction(value: Value): string | undefined {
  const code = isThing(value) ? value.code : undefined;
  return ((code?.class?.syntax ?? code?.body)?.origin as TS.FunctionExpression | undefined)?.name?.text;
}
