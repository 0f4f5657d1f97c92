// The `packages` option: all that the rest of the core asks about the JavaScript of the listed packages.
import type TS from "typescript";
import { digest } from "../../digest";
import { startsEarly, type Callee } from "../../inline/callee";
import { literal } from "../../ir/build";
import type * as IR from "../../ir/nodes";
import { rootObjectOf, staticKey } from "../../ir/traverse";
import type { Variable } from "../../ir/variables";
import { cached } from "../../memo";
import { because, type Reason } from "../../reasons";
import { ts } from "../../typescript";
import type { WithGraph } from "../link/graph";
import { packageOf } from "../link/package-json";
import { Application } from "./application";
import { Bodies } from "./bodies";
import { InstalledClasses, prototypeOf } from "./classes";
import { packageNameIn, resolveAsNode, type Resolve } from "./files";
import { Loader, type Loaded } from "./loader";
import { peek, peekProperty } from "../model/look-up";
import { isThing, UNDEFINED, type Value } from "../model/values";

export interface Analysis {
  loader: Loader;
  application: Application;
  bodies: Bodies;
  classes: InstalledClasses;
  /** By entry of the `frozen` option. */
  frozen: Map<string, Value | undefined>;
}

export class Installed {
  /** Set by a host that resolves imports itself. */
  resolveInHost: Resolve | undefined;
  private done: Analysis | undefined;
  private seers: Set<TS.SourceFile> | undefined;
  private readonly bySource = new Map<TS.SourceFile, Loaded>();
  private readonly manifests = new Map<Loaded, ReturnType<typeof packageOf>>();

  constructor(private readonly project: WithGraph) {}

  /** A library's users may install another version, so there the option is an error and does nothing. */
  get names(): readonly string[] {
    return (!this.project.publishes && this.project.settings.packages) || [];
  }

  lists(specifier: string): boolean {
    return this.names.includes(packageNameIn(specifier) ?? "");
  }

  /** The file's imports of listed packages. */
  specifiersIn(file: TS.SourceFile & { imports?: TS.StringLiteralLike[] }): string[] {
    return (file.imports ?? []).flatMap(({ text, pos }) => (pos >= 0 && this.lists(text) ? [text] : []));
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
      this.specifiersIn(file).length > 0 || graph.dependenciesOf(file).some((each) => seers.has(each));
    for (const group of graph.dependencyOrder.map((files) => files.filter((file) => this.project.isOwn(file))))
      if (group.some(sees)) for (const file of group) seers.add(file);
    return seers;
  }

  /** Undefined if no own file imports a listed package. */
  get analysis(): Analysis | undefined {
    if (this.done || this.names.length === 0 || this.filesThatSee.size === 0) return this.done;
    const isBundled = !!this.resolveInHost;
    const loader = new Loader(this.names, this.resolveInHost ?? resolveAsNode, isBundled ? "either" : "whole");
    // Creating the checker is what sets each node's parent.
    void this.project.checker;
    const application = new Application(this.project, loader, isBundled, this.filesThatSee);
    loader.finish();
    for (const loaded of loader.files.values()) {
      this.manifestOf(loaded);
      if (loaded.module) this.bySource.set(loaded.module.file, loaded);
    }
    const entries = this.project.settings.frozen?.filter((entry) => this.lists(entry.split("#")[0])) ?? [];
    const frozen = new Map(entries.map((entry) => [entry, frozenBy(entry, application, this.project)]));
    const { heap } = loader.machine;
    const bodies = new Bodies(heap, application.scope);
    const classes = new InstalledClasses(heap, bodies, new Set([...frozen.values()].filter((value) => !!value)));
    return (this.done = { loader, application, bodies, classes, frozen });
  }

  /** The project's first import of this entry of a listed package, if its JavaScript was read. */
  importOf(specifier: string): TS.StringLiteralLike | undefined {
    return [...(this.analysis?.application.entries.keys() ?? [])].find(({ text }) => text === specifier);
  }

  /** The file of a package that holds the syntax. */
  fileOf(node: TS.Node): Loaded | undefined {
    return this.bySource.size > 0 ? this.bySource.get(node.getSourceFile()) : undefined;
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
    return [...(this.analysis?.loader.files.values() ?? [])].every(
      (each) =>
        ts.sys.readFile(each.fileName) === each.text &&
        packageOf(each.fileName).version === this.manifestOf(each).version,
    );
  }

  /** It changes with the packages' text, and with what the project does to their objects. */
  get fingerprint(): string {
    const { loader } = this.analysis ?? {};
    const files = [...(loader?.files.values() ?? [])].map((each) => [this.releaseOf(each), digest(each.text, 24)]);
    return JSON.stringify([files, loader?.machine.heap.losses.toSorted()]);
  }

  /** Whether a name or a path starts at something of a package. */
  covers(node: IR.Node): boolean {
    const root = this.names.length > 0 ? rootObjectOf(node) : undefined;
    return root?.kind === "Identifier" && !!this.analysis?.application.scope.cells.has(root.variable);
  }

  /** What a name or a path always holds. */
  valueOf(node: IR.Node): Value | undefined {
    if (!this.covers(node) || startsEarly(node)) return undefined;
    const { application, loader } = this.done as Analysis;
    const value = loader.isSpoilt ? undefined : peek(node as IR.Expression, application.scope);
    // That a property is missing may only mean that we have not seen it.
    return value === UNDEFINED || (isThing(value) && value.isOwn) ? undefined : value;
  }

  constantOf(node: IR.Node): IR.Literal | undefined {
    const value = this.valueOf(node);
    return value?.kind === "Literal" ? literal(value.value) : undefined;
  }

  calleeOf(node: IR.Expression): Callee | undefined {
    const value = this.valueOf(node);
    const name = node.kind === "Member" ? staticKey(node.key) : (node as IR.Identifier).variable?.name;
    const callee = isThing(value) ? this.done?.bodies.calleeOf(value, name ?? "function") : undefined;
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
    return analysis?.loader.isSpoilt || isInDoubt ? undefined : analysis?.classes.of(analysis.frozen.get(entry));
  }

  /** The file whose variable a link stands for. Undefined for a variable that is no link. */
  homeOf(variable: Variable): Loaded | undefined {
    const module = this.done?.bodies.homes.get(variable)?.module;
    return module && this.bySource.get(module.file);
  }

  /** Why a function that a listed package's types declare has no body here. */
  whyUnknown(name: string, declaration: TS.Node): Reason {
    const { loader } = this.analysis ?? {};
    const files = [...(loader?.files.values() ?? [])];
    const broken = files.find((file) => loader?.isUnreadable(file));
    const text = broken
      ? `'${this.releaseOf(broken)}' loads '${broken.fileName.split(/[\\/]/).at(-1)}', which does not parse as JavaScript`
      : files.some(({ packageName }) => packageName === name)
        ? `'${name}' defines it in a way that cannot be followed, or some code may replace it`
        : `the build does not say which file of '${name}' it loads`;
    return because("noBody", text, declaration);
  }
}

/** With two copies of a class loaded, a value of its type may be of either. */
function frozenBy(entry: string, application: Application, { graph }: WithGraph): Value | undefined {
  const at = entry.lastIndexOf("#");
  const values = new Set<Value | undefined>();
  for (const specifier of application.entries.keys()) {
    if (specifier.text !== entry.slice(0, at)) continue;
    const namespace = application.namespaceOf(graph.edgeOf({ importer: specifier.getSourceFile(), specifier }));
    const main = namespace && peekProperty(namespace, "default");
    const isNamed = isThing(main) && main.code?.body?.origin && nameOfFunction(main) === entry.slice(at + 1);
    const named = namespace && peekProperty(namespace, entry.slice(at + 1));
    values.add(isThing(named) || !isNamed ? named : main);
  }
  return values.size === 1 ? [...values][0] : undefined;
}

function nameOfFunction(value: Value): string | undefined {
  const code = isThing(value) ? value.code : undefined;
  return ((code?.class?.syntax ?? code?.body)?.origin as TS.FunctionExpression | undefined)?.name?.text;
}
