// The programs of a workspace, each rebuilt when the disk or the host has proved it wrong.
import path from "node:path";
import type TS from "typescript";
import { cached } from "../../memo";
import { packagesToHandOver } from "../../session";
import { compilerFor, type Compiler } from "../compiler";
import { configPathOf, withSlashes } from "../tsconfig";
import { COMPONENT_FILE, componentOf, scriptsOf } from "./components";
import { Configs, folderOf, mayRewritePackages, type Config } from "./configs";
import { isInPackage, packageNameOf, type Traits } from "./host";
import { InstalledImports } from "./installed";
import type { PluginOptions } from "./options";
import { Resolutions, TYPESCRIPT_SOURCE } from "./resolutions";
import { Sources } from "./sources";
import { hostedOptions, Unit, type Shared } from "./unit";

export class Programs implements Shared {
  readonly ts: Compiler;
  readonly sources: Sources;
  readonly resolutions: Resolutions;
  readonly installed = new InstalledImports();
  configs: Configs;
  private readonly options = new Map<string, TS.CompilerOptions>();
  /** By config. */
  private readonly units = new Map<string, Unit>();
  /** The same with the files that the host reached and no tsconfig does. A test's mock must not change the code under test. */
  private readonly widened = new Map<string, Unit>();
  private readonly adopted = new Set<string>();
  private toHandOver: Map<Config, string[]> | undefined;

  constructor(
    readonly traits: Traits,
    private readonly given: PluginOptions,
  ) {
    this.ts = compilerFor(traits.root);
    this.sources = new Sources(this.ts);
    this.resolutions = new Resolutions(this.ts, {
      configOf: (fileName) => this.configOf(fileName),
      optionsOf: (config) => this.optionsOf(config),
    });
    this.configs = this.readConfigs();
  }

  private readConfigs(): Configs {
    const { ts, traits } = this;
    const { tsconfig = traits.tsconfig, ...options } = this.given;
    // Hosts name files by their real paths.
    const root = withSlashes(ts.sys.realpath?.(traits.root) ?? traits.root);
    const found = tsconfig
      ? configPathOf(ts, path.resolve(root, tsconfig))
      : ts.findConfigFile(root, ts.sys.fileExists);
    return new Configs(ts, found, options);
  }

  /** Catches up with the disk. */
  refresh(): void {
    const before = this.configs;
    this.configs = this.readConfigs();
    this.toHandOver = undefined;
    const keysOf = ({ main }: Configs): string => main.map(({ key }) => key).join();
    const hasNewPlan = this.loaded.some(({ session }) => !session.isPlanCurrent);
    if (this.sources.dropStale() || hasNewPlan || keysOf(before) !== keysOf(this.configs)) {
      for (const cache of [this.units, this.widened, this.options]) cache.clear();
      this.resolutions.forgetGuesses();
    }
    this.resolutions.forgetWithheld();
    this.installed.forget();
    for (const unit of this.loaded) unit.forgetAnswers();
  }

  get loaded(): Unit[] {
    return [...this.units.values(), ...this.widened.values()];
  }

  /** The tsconfigs under which files of packages may change, each with those packages. */
  get packagesToHandOver(): Map<Config, string[]> {
    if (this.toHandOver) return this.toHandOver;
    const configs = this.traits.loadsPackages
      ? this.configs.main.filter((config) => config.fileNames.size > 0 && mayRewritePackages(this.ts, config))
      : [];
    const listed = configs.map((config): [Config, string[]] => {
      const { options, compilerOptions } = config;
      return [config, packagesToHandOver(options, compilerOptions, folderOf(config))];
    });
    return (this.toHandOver = new Map(listed.filter(([, names]) => names.length > 0)));
  }

  /** Whether the host is to give us this file, which is not the project's. A linked package is in no node_modules. */
  wantsFromPackage(fileName: string): boolean {
    const name = isInPackage(fileName) ? packageNameOf(fileName) : undefined;
    return [...this.packagesToHandOver.values()].some((names) => !name || names.includes(name));
  }

  configOf(fileName: string): Config {
    return fileName ? this.configs.of(fileName) : this.configs.main[0];
  }

  optionsOf(config: Config): TS.CompilerOptions {
    return cached(this.options, config.key, () => hostedOptions(this.ts, config.compilerOptions, this.traits));
  }

  /** Its imports are up to date. A text may be older than the host's, which matters only to the files that reach it. */
  unitFor(config: Config, units = this.units): Unit {
    const unit = units.get(config.key);
    if (unit?.versions.resolutions === this.resolutions.version) return unit;
    const made = new Unit(this, config, this.optionsOf(config), units === this.units ? [] : this.adopted);
    units.set(config.key, made);
    return made;
  }

  /** The one that also has the adopted files, if there are any. */
  widestUnitFor(config: Config): Unit {
    return this.unitFor(config, this.widened.has(config.key) ? this.widened : this.units);
  }

  drop(unit: Unit): void {
    for (const units of [this.units, this.widened])
      if (units.get(unit.config.key) === unit) units.delete(unit.config.key);
  }

  find(fileName: string): { unit: Unit; file: TS.SourceFile } | undefined {
    if (!this.resolutions.isSource(fileName)) return undefined;
    const config = this.configOf(fileName);
    const within = (unit: Unit): ReturnType<Programs["find"]> => {
      const file = unit.fileNamed(fileName);
      return file && { unit, file };
    };
    const found = config.fileNames.size > 0 ? within(this.unitFor(config)) : undefined;
    if (found || this.sources.textOf(fileName) === undefined) return found;
    const known = this.adopted.size > 0 ? within(this.unitFor(config, this.widened)) : undefined;
    if (known || !TYPESCRIPT_SOURCE.test(fileName)) return known;
    this.adopt(fileName);
    return within(this.unitFor(config, this.widened));
  }

  /** Its neighbours come along, or a folder of tests would cost a program for each. */
  private adopt(fileName: string): void {
    const { ts } = this;
    const isScript = componentOf(fileName) !== fileName;
    const neighbours = ts.sys
      .readDirectory(path.dirname(fileName), undefined, undefined, ["*"])
      .filter((name) => (isScript ? COMPONENT_FILE : TYPESCRIPT_SOURCE).test(name))
      .flatMap((name) =>
        isScript ? scriptsOf(ts, name, ts.sys.readFile(name) ?? "").map((each) => each.fileName) : name,
      );
    for (const name of [fileName, ...neighbours]) this.adopted.add(name);
    this.widened.clear();
  }

  otherUnitOf(file: TS.SourceFile, config: Config): Unit | undefined {
    if (this.configOf(file.fileName).key === config.key) return undefined;
    let found = this.find(file.fileName);
    if (found && found.unit.versions.sources !== this.sources.version) {
      this.drop(found.unit);
      found = this.find(file.fileName);
    }
    return found?.file === file ? found.unit : undefined;
  }
}
