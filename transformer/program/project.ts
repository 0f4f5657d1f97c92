// One program, and what the core has learnt about it so far.
import type TS from "typescript";
import type { Markers } from "../ir/policy";
import type { Module } from "../ir/variables";
import { isCommonJsModule } from "../lift/common-js";
import { liftModule } from "../lift/module";
import { fingerprints, type VersionOf } from "./fingerprints";
import { Installed } from "./packages/installed";
import { ImportGraph } from "./link/graph";
import { LinkTables } from "./link/links";
import { readMarkers } from "../markers/read";
import { cached } from "../memo";
import type { Settings } from "../options";
import { Answers } from "./answers";
import { Models } from "./model/models";
import { targetOf, ts } from "../typescript";
import { fileOfFrozenEntry } from "./promises/frozen";
import { isVariable, Resolver, type WithResolver } from "./callees/resolve";
import { RECORD_OPENING } from "./publish/format";
import { Packages } from "./publish/packages";
import { directoryOf, publishes } from "./sources";
import type { Members } from "./whole/members";

/** Parts of the compiler that its typings leave out. Both supported versions have them. */
interface ProgramInternals {
  getEmitModuleFormatOfFile(file: TS.SourceFile): TS.ModuleKind;
  isSourceOfProjectReferenceRedirect(fileName: string): boolean;
}

/** Which classes get another `name` from the bundler after us: those that mention themselves, and perhaps more. */
export type ClassRenaming = "self-mentioning" | "with static blocks too";

export class Project implements WithResolver {
  readonly options: TS.CompilerOptions;
  readonly graph: ImportGraph = new ImportGraph(this, (file) => this.installed.isInCycle(file));
  readonly models: Models = new Models(this, (variable) => {
    const entity = this.resolver.behind(variable);
    return entity && isVariable(entity) ? entity : undefined;
  });
  readonly installed: Installed = new Installed(this);
  readonly resolver: Resolver = new Resolver(this);
  readonly links: LinkTables = new LinkTables(this);
  readonly packages: Packages = new Packages(this);
  readonly answers: Answers = new Answers(this);
  private readonly markers = new Map<TS.SourceFile, Markers>();
  private readonly modules = new Map<TS.SourceFile, Module>();

  private readonly frozenFiles = new Map<string, TS.SourceFile | undefined>();
  private marked: Set<TS.SourceFile> | undefined;

  constructor(
    readonly program: TS.Program,
    readonly settings: Settings,
  ) {
    this.options = program.getCompilerOptions();
  }

  get directory(): string {
    return directoryOf(this.program);
  }

  get checker(): TS.TypeChecker {
    return this.program.getTypeChecker();
  }

  get target(): TS.ScriptTarget {
    return targetOf(this.options);
  }

  get isHosted(): boolean {
    return false;
  }

  /** Whether the host is sure to load this very file of a package through us, so that its links will be there. */
  keepsLinksOf(_file: TS.SourceFile): boolean {
    return false;
  }

  /** Whether the compiler after us treats class fields as the tsconfig says. Babel and SWC have settings of their own. */
  get followsTsconfig(): boolean {
    return true;
  }

  /** Babel may: its loose mode assigns a field, and its Flow plugin removes one that has no initialiser. */
  mayAssignFieldsOfJavaScript(_file: TS.SourceFile): boolean {
    return false;
  }

  get renamesClasses(): ClassRenaming | undefined {
    return undefined;
  }

  get hasWithheldFiles(): boolean {
    return false;
  }

  get members(): Members {
    return this.resolver.members;
  }

  get publishes(): boolean {
    return publishes(this.options);
  }

  isOwn(file: TS.SourceFile): boolean {
    if (file.isDeclarationFile || file.fileName.endsWith(".json") || this.installed.fileOf(file)) return false;
    const isReferenced = (this.program as unknown as ProgramInternals).isSourceOfProjectReferenceRedirect(
      file.fileName,
    );
    return !isReferenced && !this.program.isSourceFileFromExternalLibrary(file);
  }

  /** The options that a file is transformed with. */
  settingsOf(_file: TS.SourceFile): Settings {
    return this.settings;
  }

  emitsEsm(file: TS.SourceFile): boolean {
    if (this.installed.fileOf(file)) return ts.isExternalModule(file);
    if (/\.c?jsx?$/.test(file.fileName) && this.checker && isCommonJsModule(file)) return false;
    return (this.program as unknown as ProgramInternals).getEmitModuleFormatOfFile(file) >= ts.ModuleKind.ES2015;
  }

  get markedFiles(): Set<TS.SourceFile> {
    this.marked ??= new Set(this.program.getSourceFiles().filter((file) => this.isMarked(file)));
    return this.marked;
  }

  private isMarked(file: TS.SourceFile): boolean {
    if (
      this.settings.frozen?.some(
        (entry) => cached(this.frozenFiles, entry, () => fileOfFrozenEntry(entry, this)) === file,
      )
    )
      return true;
    if (!this.isOwn(file)) return !this.program.isSourceFileDefaultLibrary(file) && file.text.includes(RECORD_OPENING);
    const { calls, declarations, frozenClasses, unrolled, allocationFree, problems } = this.markersOf(file);
    return (
      problems.length > 0 || [calls, declarations, frozenClasses, unrolled, allocationFree].some(({ size }) => size > 0)
    );
  }

  /** For each file, a digest of the options and of all that it may copy. */
  fingerprints(versionOf: VersionOf): Map<TS.SourceFile, string> {
    return fingerprints(this, versionOf);
  }

  /** The files that may hold copies of something on which any other file may have cast doubt since the last build. */
  get filesNearDoubts(): TS.SourceFile[] {
    if (this.settings.wholeProgram) return this.program.getSourceFiles().filter((file) => this.isOwn(file));
    const affected = new Set(
      this.program.getSourceFiles().filter((file) => this.answers.about(file, "ofProgram").length > 0),
    );
    for (const group of affected.size > 0 ? this.graph.dependencyOrder : []) {
      const isAffected = (file: TS.SourceFile): boolean =>
        this.graph.dependenciesOf(file).some((other) => affected.has(other));
      if (group.some(isAffected)) for (const file of group) affected.add(file);
    }
    return [...affected].filter((file) => this.isOwn(file));
  }

  markersOf(file: TS.SourceFile): Markers {
    // Creating the checker is what sets each node's parent.
    const read = (): Markers => readMarkers(file, () => void this.checker);
    return this.installed.fileOf(file)?.module?.markers ?? cached(this.markers, file, read);
  }

  moduleOf(file: TS.SourceFile): Module {
    const installed = this.installed.fileOf(file)?.module;
    if (installed) return installed;
    return cached(this.modules, file, () => {
      const { alwaysStrict, strict } = this.options;
      const host = {
        checker: this.checker,
        options: this.options,
        isHosted: this.isHosted,
        isAlwaysStrict: alwaysStrict ?? (parseInt(ts.version) >= 6 || !!strict),
        importsBack: (specifier: TS.StringLiteralLike): boolean =>
          this.graph.shareCycle(file, this.graph.targetOf(specifier)),
      };
      return liftModule(file, this.markersOf(file), host, this.graph.isInCycle(file));
    });
  }
}
