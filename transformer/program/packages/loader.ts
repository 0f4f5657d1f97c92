// Works out what each module of the listed packages exports, in the order in which the engine would load them.
import type TS from "typescript";
import type * as IR from "../../ir/nodes";
import { globalVariable, type Module, type Variable } from "../../ir/variables";
import { cached } from "../../memo";
import { ts } from "../../typescript";
import { specifierOf } from "../link/graph";
import { liftInstalled, packageNameIn, resolveAsNode, type ImportKind, type Resolve } from "./files";
import { Interpreter } from "../model/interpreter";
import { peekProperty } from "../model/look-up";
import { binding, importedCell, publishExports, type Bindings } from "../model/module-exports";
import { getProperty } from "../model/properties";
import { hoist, hoistVars, runHoisted } from "../model/statements";
import { builtin, isThing, Scope, truthOf, unknown, type Cell, type Thing, type Value } from "../model/values";

/** The most JavaScript that is read from one package, in characters. */
export const LARGEST_PACKAGE = 6_000_000;

/** What `import x from` gives for CommonJS: `module.exports`, its `default`, or that only under `__esModule`. */
export type Interop = "whole" | "default" | "flagged" | "either";

export interface Loaded {
  fileName: string;
  /** The listed name through which it was reached. */
  packageName: string;
  text: string;
  module?: Module;
  /** An ES module's namespace, or CommonJS's `module`. */
  holder: Thing;
  isEsm: boolean;
  loads: Set<Loaded>;
}

export class Loader {
  readonly machine = new Interpreter((...request) => this.require(...request));
  readonly files = new Map<string, Loaded>();
  /** The packages that passed the limit. */
  readonly tooLarge = new Set<string>();
  /** Some module could not be read and may do anything to the others, or what they do depends on their order. */
  isSpoilt = false;
  /** Imports of names that a module in the same cycle had yet to pass on. */
  private unlinked: (() => boolean)[] = [];
  private readonly entries = new Set<Loaded>();
  private readonly sizes = new Map<string, number>();
  private readonly views = new Map<Loaded, Map<Interop, Thing>>();
  private readonly byModule = new Map<Module, Loaded>();

  /** `inner` is how one package's ES module sees another's CommonJS. */
  constructor(
    private readonly names: readonly string[],
    private readonly resolve: Resolve,
    private readonly inner: Interop,
  ) {}

  /** Loads what an import of the application names. */
  enter(specifier: string, importer: string, kind: ImportKind): Loaded | undefined {
    const loaded = this.load(specifier, importer, kind, undefined);
    if (loaded) this.entries.add(loaded);
    return loaded;
  }

  /** After the last entry: gives up what later code may change, and what only some entries change. */
  finish(): void {
    const { heap } = this.machine;
    for (const { holder } of this.entries) heap.expose(holder, "reached");
    heap.settle();
    const closures = [...this.entries].map((entry) => {
      const reached = new Set<object | undefined>([entry]);
      for (const each of reached) for (const next of (each as Loaded).loads) reached.add(next);
      return reached;
    });
    const { cells, isOrderSeen } = heap.crossings.resolve(closures);
    for (const cell of cells) heap.unsettle(cell);
    heap.settle();
    this.isSpoilt ||=
      isOrderSeen || this.tooLarge.size > 0 || [...this.files.values()].some((file) => this.isUnreadable(file));
  }

  /** What `require` gives. */
  exportsOf({ isEsm, holder }: Loaded): Value {
    return isEsm ? holder : getProperty(this.machine, holder, "exports");
  }

  /** What `import * as` gives. */
  namespaceOf(loaded: Loaded, interop: Interop): Thing {
    if (loaded.isEsm) return loaded.holder;
    const views = cached(this.views, loaded, () => new Map<Interop, Thing>());
    return cached(views, interop, () => {
      const { heap } = this.machine;
      const exported = this.exportsOf(loaded);
      // The exports are the view's prototype, so that a later change of one shows.
      const view = heap.thing({ isSealed: true, shows: exported });
      view.prototype = isThing(exported) ? exported : unknown();
      const isFlagged =
        (isThing(exported) && exported.isNamespace) || truthOf(peekProperty(exported, "__esModule") ?? unknown());
      const takesDefault = interop === "default" || (interop !== "whole" && isFlagged);
      const isUnsure = takesDefault === undefined || (takesDefault && interop === "either");
      if (isUnsure || !takesDefault)
        view.properties.set("default", binding(heap.cell("default", isUnsure ? unknown() : exported)));
      return view;
    });
  }

  private require(specifier: string, { module }: Scope, isCertain: boolean, kind: ImportKind): Value {
    const from = module && this.byModule.get(module);
    if (!from) return unknown();
    const loaded = this.load(specifier, from.fileName, kind, from);
    if (loaded) (isCertain ? from.loads : this.entries).add(loaded);
    if (loaded && !isCertain) this.machine.heap.expose(loaded.holder, "reached");
    return loaded ? this.exportsOf(loaded) : unknown();
  }

  private load(specifier: string, importer: string, kind: ImportKind, from: Loaded | undefined): Loaded | undefined {
    const packageName = packageNameIn(specifier) ?? from?.packageName;
    const fileName = packageName && this.names.includes(packageName) && this.resolve(specifier, importer, kind);
    // The host puts something that we cannot read in the place of one of the package's own files.
    if (!fileName && from && !packageNameIn(specifier) && resolveAsNode(specifier, importer, kind))
      this.isSpoilt = true;
    if (!fileName || this.files.has(fileName)) return this.files.get(fileName || "");
    const size = (this.sizes.get(packageName) ?? 0) + (ts.sys.getFileSize?.(fileName) ?? 0);
    this.sizes.set(packageName, size);
    if (size > LARGEST_PACKAGE) return void this.tooLarge.add(packageName);
    const text = ts.sys.readFile(fileName);
    if (text === undefined) return undefined;

    const { heap } = this.machine;
    const module = liftInstalled(fileName, text);
    const isEsm = !!module && !module.isScript;
    const holder = heap.thing({ prototype: unknown(), isSealed: isEsm, isNamespace: isEsm });
    const loaded: Loaded = { fileName, packageName, text, module, holder, isEsm, loads: new Set() };
    this.files.set(fileName, loaded);
    holder.home = loaded;
    if (module) heap.load(loaded, () => this.run(loaded, module));
    return loaded;
  }

  /** Whether it is code that we cannot parse. */
  isUnreadable({ module, fileName }: Loaded): boolean {
    return !module && /\.[cm]?js$/.test(fileName);
  }

  private run(loaded: Loaded, module: Module): void {
    const { machine } = this;
    const { heap } = machine;
    const scope = new Scope(undefined, module);
    this.byModule.set(module, loaded);
    hoistVars(machine, module.root, scope);
    hoist(machine, module.root.body, scope);
    if (loaded.isEsm) this.link(loaded, scope);
    else {
      const exported = heap.thing();
      heap.define(loaded.holder, "exports", exported);
      const given = { module: loaded.holder, exports: exported, this: exported, require: builtin("require") };
      for (const [name, value] of Object.entries(given)) {
        const variable = module.topLevel.get(name) ?? globalVariable(name);
        if (variable.kind === "global" || variable.kind === "var") scope.cells.set(variable, heap.cell(name, value));
      }
    }
    const whole: IR.FunctionNode = {
      kind: "Function",
      form: "arrow",
      parameters: [],
      body: module.root.body,
      isStrict: true,
    };
    if (module.dynamicScope) machine.later.abandon([{ ...whole, dynamicScope: module.dynamicScope }], scope);
    else runHoisted(machine, module.root.body, scope);
  }

  /** An import is another name for the exporter's own cell. */
  private link(loaded: Loaded, scope: Scope): void {
    const { heap } = this.machine;
    const module = scope.module as Module;
    const namespaces = new Map<TS.Node, Thing | undefined>();
    for (const variable of module.variables.values())
      if (variable.exportName === "default" && !scope.cells.has(variable))
        scope.cells.set(variable, heap.cell("default"));
    const importedBy = ({ imported }: Variable): Cell | undefined =>
      imported && importedCell(heap, namespaces.get(imported.gateway.specifier), imported.path[0]);
    const bindings: Bindings = {
      heap,
      cellOf: (variable) => (variable.imported ? importedBy(variable) : scope.cellOf(variable)),
      namespaceOf: (specifier) => namespaces.get(specifier),
    };
    for (const specifier of module.file.statements.flatMap((statement) => specifierOf(statement) ?? [])) {
      // A module in a cycle with this one sees its exports before it has run.
      publishExports(module, loaded.holder, bindings);
      const hasAttributes = !!(specifier.parent as TS.ImportDeclaration).attributes;
      const other = hasAttributes ? undefined : this.load(specifier.text, loaded.fileName, "import", loaded);
      if (other) loaded.loads.add(other);
      namespaces.set(specifier, other && this.namespaceOf(other, this.inner));
    }
    publishExports(module, loaded.holder, bindings);
    for (const variable of [...module.topLevel.values()].filter(({ imported }) => imported)) {
      const standIn = heap.cell(variable.name);
      const link = (): boolean => {
        const cell = importedBy(variable);
        // What was done with the stand-in was done with an object that we did not know.
        if (cell && standIn.exposure) heap.exposeCell(cell, "open");
        scope.cells.set(variable, cell ?? standIn);
        return !!cell;
      };
      if (!link() && namespaces.get(variable.imported?.gateway.specifier as TS.Node)) this.unlinked.push(link);
    }
    this.unlinked = this.unlinked.filter((link) => !link());
  }
}
