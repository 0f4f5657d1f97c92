// What a bundler plugin asks of TypeScript: the projects under its root, and each file's output.
import path from "node:path";
import type TS from "typescript";
import { compilerFor, type Compiler } from "../compiler";
import { configPathOf, readConfig, withReferences, withSlashes } from "../tsconfig";
import { BundledProject } from "./bundled-project";
import { compileFile, type Compiled } from "./compile-file";
import { toBuildError, type BuildError } from "./errors";
import type { PluginOptions } from "./options";

const TYPESCRIPT = /(?<!\.d)\.[cm]?tsx?$/;
const UNKNOWN_OPTION_OR_VALUE = [5023, 5025, 6046];
const NO_INPUTS = [18002, 18003];

interface Loaded {
  ts: Compiler;
  /** Keyed by compiler options, so that an edited tsconfig starts afresh. */
  projects: Map<string, BundledProject>;
  configFiles: string[];
  configErrors: TS.Diagnostic[];
}

export class Workspace {
  /** The bundler's root. Hosts set it before they ask anything. */
  root = process.cwd();
  /** The tsconfig that the bundler itself was told to use. */
  defaultConfig: string | undefined;
  private loaded: Loaded | undefined;
  private isStale = true;

  constructor(private readonly options: PluginOptions = {}) {}

  /** Says that files may have changed. The disk is read again when something is next asked. */
  invalidate(): void {
    this.isStale = true;
  }

  private get state(): Loaded {
    if (this.isStale || !this.loaded) this.loaded = this.load();
    this.isStale = false;
    return this.loaded;
  }

  private load(): Loaded {
    const { tsconfig = this.defaultConfig, ...given } = this.options;
    const ts = this.loaded?.ts ?? compilerFor(this.root);
    const configPath = tsconfig
      ? configPathOf(ts, path.resolve(this.root, tsconfig))
      : ts.findConfigFile(withSlashes(this.root), ts.sys.fileExists);
    const configs = configPath
      ? withReferences(ts, readConfig(ts, configPath))
      : [{ options: {}, fileNames: [], errors: [] }];

    const projects = new Map<string, BundledProject>();
    // A tsconfig that only references others, as Vite's templates have, comes last: it has no options to speak of.
    for (const config of configs.toSorted((a, b) => Number(!a.fileNames.length) - Number(!b.fileNames.length))) {
      const key = JSON.stringify(config.options);
      const known = this.loaded?.projects.get(key);
      known?.refresh(config);
      projects.set(key, known ?? new BundledProject(ts, config, given));
    }
    return {
      ts,
      projects,
      configFiles: configs.flatMap(({ options }) => {
        const file = options.configFile as TS.TsConfigSourceFile | undefined;
        return file ? [file.fileName, ...(file.extendedSourceFiles ?? [])].map((name) => path.resolve(name)) : [];
      }),
      // Options of a newer TypeScript are for that compiler to judge.
      configErrors: configs
        .flatMap((config) => ts.getConfigFileParsingDiagnostics(config))
        .filter(({ code }) => !UNKNOWN_OPTION_OR_VALUE.includes(code) && !NO_INPUTS.includes(code)),
    };
  }

  /** The first project that has the file compiles it, so a caller and its callee get the same options. */
  private find(id: string): { project: BundledProject; file: TS.SourceFile } | undefined {
    const fileName = withSlashes(id);
    const { ts, projects } = this.state;
    for (const project of projects.values()) {
      const file = project.ownFile(fileName);
      if (file) return { project, file };
    }
    if (!TYPESCRIPT.test(fileName) || fileName.includes("/node_modules/") || !ts.sys.fileExists(fileName))
      return undefined;
    const [project] = projects.values();
    project.adopt(fileName);
    const file = project.ownFile(fileName);
    return file && { project, file };
  }

  compile(id: string): Compiled {
    const { ts, configErrors } = this.state;
    if (configErrors.length > 0) return { errors: configErrors.map((error) => toBuildError(ts, error)) };
    const found = this.find(id);
    return found ? compileFile(ts, found.project.session, found.file) : { errors: [] };
  }

  /** Differs after any edit that can change what `compile` gives. */
  fingerprintOf(id: string): string {
    const found = this.find(id);
    const faults = this.state.configErrors.length + (found?.project.session.optionDiagnostics().length ?? 0);
    return `${faults}:${found?.project.fingerprintOf(found.file) ?? ""}`;
  }

  /** The project's files that this one imports, however indirectly. */
  importsOf(id: string): string[] {
    const found = this.find(id);
    if (!found) return [];
    const { project } = found.project.session;
    const reached = new Set([found.file]);
    for (const file of reached)
      for (const other of project.graph.dependenciesOf(file)) if (project.isOwn(other)) reached.add(other);
    return [...reached].slice(1).map(({ fileName }) => fileName);
  }

  /** The source file that the tsconfig's `paths` give for an import. */
  resolveAlias(specifier: string, importer: string): string | undefined {
    const { ts, projects } = this.state;
    const matches = ({ options }: BundledProject): boolean =>
      Object.keys(options.paths ?? {}).some((pattern) => {
        const [prefix, suffix] = pattern.split("*");
        return suffix === undefined ? specifier === prefix : specifier.startsWith(prefix) && specifier.endsWith(suffix);
      });
    if (ts.isExternalModuleNameRelative(specifier) || ![...projects.values()].some(matches)) return undefined;
    const found = this.find(importer);
    if (!found || !matches(found.project)) return undefined;
    const { project, file } = found;
    const target = ts.resolveModuleName(specifier, file.fileName, project.options, ts.sys).resolvedModule;
    return target && project.ownFile(target.resolvedFileName) ? path.resolve(target.resolvedFileName) : undefined;
  }

  /** The files to watch. A callee that was inlined everywhere is in no bundle, so the bundler would not watch it. */
  get inputs(): string[] {
    return this.inputLists.flat();
  }

  /** The same files, in lists that keep their identity until the disk is read again or a project gains a file. */
  get inputLists(): string[][] {
    return [this.state.configFiles, ...this.loadedProjects.map((project) => project.inputs)];
  }

  writeReports(): BuildError[] {
    const { ts } = this.state;
    // Projects may share one `report` option. The first is the one that the bundle is of.
    const errors = this.loadedProjects.toReversed().flatMap(({ session }) => session.writeReport());
    return errors.map((error) => toBuildError(ts, error));
  }

  private get loadedProjects(): BundledProject[] {
    return [...this.state.projects.values()].filter(({ isLoaded }) => isLoaded);
  }
}
