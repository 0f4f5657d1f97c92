// One tsconfig's program, over the texts and imports that are known of the host so far.
import type TS from "typescript";
import { Session, type Hosting } from "../../session";
import type { Compiler } from "../compiler";
import { IN_MEMORY } from "../emit-in-memory";
import { createPlainProgram } from "../plugin-entry";
import { mayRewritePackages, type Config } from "./configs";
import { IN_PACKAGE, type Traits } from "./host";
import type { InstalledImports, Uses } from "./installed";
import type { Resolutions } from "./resolutions";
import type { Sources } from "./sources";

/** The project's options, changed to describe a build in which a host compiles the files and joins them. */
export function hostedOptions(ts: Compiler, options: TS.CompilerOptions, traits: Traits): TS.CompilerOptions {
  const { target = ts.ScriptTarget.ES2022, moduleResolution, module = ts.ModuleKind.Preserve } = options;
  const followsNode = module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext;
  const changed: TS.CompilerOptions = {
    ...options,
    ...IN_MEMORY,
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    customConditions:
      followsNode && moduleResolution !== ts.ModuleResolutionKind.Bundler
        ? ["node", ...(options.customConditions ?? [])]
        : options.customConditions,
    // To a host every file is a module, so none sees another's functions as globals.
    moduleDetection: ts.ModuleDetectionKind.Force,
    target: Math.max(target, ts.ScriptTarget.ES2015),
    isolatedModules: true,
    outDir: undefined,
    sourceRoot: undefined,
    mapRoot: undefined,
    ...traits.compilerOptions?.(ts, options),
  };
  // This is where errors in our options find their place.
  return Object.defineProperty(changed, "configFile", { value: options.configFile, writable: true });
}

export interface Shared {
  ts: Compiler;
  sources: Sources;
  resolutions: Resolutions;
  installed: InstalledImports;
  traits: Traits;
  /** The unit of another tsconfig that the file belongs to. */
  otherUnitOf(file: TS.SourceFile, config: Config): Unit | undefined;
}

export class Unit {
  readonly session: Session;
  readonly versions: { sources: number; resolutions: number };
  /** The files for which the host has confirmed every import, however indirect. */
  readonly resolved = new Set<TS.SourceFile>();
  /** Those for which it has also given the text of every marked file in reach. */
  readonly searched = new Set<TS.SourceFile>();
  /** Those for which it has given the text of every file that they load. */
  readonly read = new Set<TS.SourceFile>();
  readonly installedUses: Uses = new Map();
  /** The host has confirmed all of those. */
  areInstalledConfirmed = false;
  /** The files of packages that the host is sure to take from this unit. Absent until it has been asked. */
  handed: Set<string> | undefined;

  constructor(
    private readonly shared: Shared,
    readonly config: Config,
    options: TS.CompilerOptions,
    adopted: Iterable<string>,
  ) {
    const { ts, sources, resolutions, traits } = shared;
    const { skipping, isEsm } = traits;
    const { target, useDefineForClassFields } = config.compilerOptions;
    this.versions = { sources: sources.version, resolutions: resolutions.version };
    const hosting: Hosting = {
      resolveInstalled: shared.installed.resolverFor(this.installedUses),
      skipping,
      // Each compiler has a default of its own.
      followsTsconfig: !!traits.followsTsconfig && (target ?? useDefineForClassFields) !== undefined,
      mayAssignFieldsOfJavaScript: ({ fileName }) =>
        !traits.followsTsconfig && (!!traits.compilesPackages || !IN_PACKAGE.test(fileName)),
      renamesClasses: traits.renamesClasses,
      loadsPackages: !!traits.loadsPackages && mayRewritePackages(ts, config),
      keepsLinksOf: ({ fileName }) => !!this.handed?.has(fileName),
      whyWithheld: ({ fileName }) => resolutions.behind(fileName)?.why,
      linkingSessionOf: (file) => (shared.otherUnitOf(file, config) ?? this).session,
    };
    // References are left out: a host takes a referenced project's sources, so their bodies are ours to copy.
    const rootNames = [...config.fileNames, ...adopted];
    const program = createPlainProgram(ts, { rootNames, options, host: this.compilerHost(options) });
    // An ES module sees no later value of a CommonJS export, so a copy must know the format of each file.
    if (isEsm)
      Object.assign(program, {
        getEmitModuleFormatOfFile: ({ fileName }: TS.SourceFile) =>
          isEsm(fileName) ? ts.ModuleKind.ESNext : ts.ModuleKind.CommonJS,
      });
    this.session = new Session(program, config.options, ts, hosting);
  }

  fileNamed(fileName: string): TS.SourceFile | undefined {
    const file = this.session.program.getSourceFile(fileName);
    return file && this.session.compiles(file) ? file : undefined;
  }

  forgetAnswers(): void {
    this.areInstalledConfirmed = false;
    for (const files of [this.resolved, this.searched, this.read]) files.clear();
  }

  private compilerHost(options: TS.CompilerOptions): TS.CompilerHost {
    const { ts, sources, resolutions } = this.shared;
    return {
      ...ts.createCompilerHost(options),
      jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors,
      getSourceFile: (fileName, request) => {
        const behind = resolutions.behind(fileName);
        if (!behind) return sources.parse(fileName, request as TS.CreateSourceFileOptions);
        // Even a const enum's values must not be taken from a stand-in.
        const text = sources.textOf(behind.fileName)?.replace(/\bconst(?=\s+enum\b)/g, "     ");
        return text === undefined ? undefined : ts.createSourceFile(fileName, text, request);
      },
      resolveModuleNameLiterals: (literals, importer, _reference, _options, file) =>
        literals.map((literal) => ({
          resolvedModule: resolutions.resolve(literal, importer, ts.getModeForUsageLocation(file, literal, options)),
        })),
    };
  }
}
