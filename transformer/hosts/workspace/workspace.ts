// TypeScript in, TypeScript out: what every host that compiles files itself asks of us.
import path from "node:path";
import type TS from "typescript";
import { digest } from "../../digest";
import { cached } from "../../memo";
import { PLAN_FILE } from "../../plan-file";
import { CODES, edited, type Edit, type Session, type Spliced } from "../../session";
import type { Compiler } from "../compiler";
import { NO_GAINS, noteCompiled, noteFile } from "../summary";
import { withSlashes } from "../tsconfig";
import { COMPONENT_FILE, componentOf, scriptsOf } from "./components";
import { folderOf } from "./configs";
import { Confirmation, isTextOf } from "./confirm";
import { dependenciesOf, importsIn, reach } from "./dependencies";
import { toBuildError, type BuildError } from "./errors";
import { isInPackage, type Host, type Traits } from "./host";
import type { PluginOptions } from "./options";
import { Programs } from "./programs";
import { toSourceMap, type SourceMap } from "./source-map";
import { runAsync, runSync, type Steps } from "./steps";

export interface Output {
  code: string;
  /** Some hosts follow only one source in a plugin's map. */
  map(withCallees: boolean): SourceMap;
  /** The other files that code was copied from. */
  callees: string[];
}

/** One file of a program, and what became of it. */
export interface Part {
  session: Session;
  file: TS.SourceFile;
  spliced?: Spliced;
}

export interface Transformed {
  /** Absent when the file is left as it is, or has errors. */
  output?: Output;
  errors: BuildError[];
  warnings: BuildError[];
  /** A component has one for each script. */
  parts: Part[];
}

export class Workspace {
  private state: { programs: Programs; confirmation: Confirmation } | undefined;
  private isStale = false;
  private readonly given = new Set<TS.SourceFile>();
  private readonly givenConfigs = new Set<string>();
  private readonly warned = new WeakSet<Session>();
  private readonly digests = new WeakMap<Session, string>();

  constructor(
    private readonly traits: Traits,
    private readonly options: PluginOptions = {},
  ) {}

  /** Says that files, or the host's answers, may have changed. They are looked at when something is next asked. */
  invalidate(): void {
    this.isStale = true;
    this.given.clear();
    this.givenConfigs.clear();
  }

  get isLoaded(): boolean {
    return !!this.state?.programs.loaded.length;
  }

  private get current(): { programs: Programs; confirmation: Confirmation } {
    if (!this.state) {
      const programs = new Programs(this.traits, this.options);
      this.state = { programs, confirmation: new Confirmation(programs) };
    } else if (this.isStale) {
      this.state.programs.refresh();
      this.state.confirmation.forget();
    }
    this.isStale = false;
    return this.state;
  }

  get ts(): Compiler {
    return this.current.programs.ts;
  }

  transform(id: string, text: string, host: Host): Promise<Transformed> {
    return runAsync(this.steps(id, text, host));
  }

  /** For a host whose answers are no promises. */
  transformSync(id: string, text: string, host: Host): Transformed {
    return runSync(this.steps(id, text, host));
  }

  /** For a host that answers at once or later, as it is run. */
  *steps(id: string, given: string, host: Host): Steps<Transformed> {
    const { programs, confirmation } = this.current;
    const { ts, configs } = programs;
    const [fileName, text] = [withSlashes(id), given.replace(/^\uFEFF/, "")];
    if (configs.errors.length > 0)
      return { errors: configs.errors.map((error) => toBuildError(ts, error)), warnings: [], parts: [] };

    const isComponent = COMPONENT_FILE.test(fileName);
    const scripts = isComponent ? scriptsOf(ts, fileName, text) : [{ fileName, text, end: text.length }];
    const [parts, edits, diagnostics]: [Part[], Edit[], TS.Diagnostic[]] = [[], [], []];
    for (const script of scripts)
      if (programs.resolutions.isSource(script.fileName)) confirmation.hand(script.fileName, script.text);
    for (const { fileName: name, end } of scripts) {
      const own = isInPackage(name) ? undefined : yield* confirmation.confirm(name, host);
      const found = own ?? (yield* confirmation.confirmInPackage(name, host));
      if (!found || (!own && !isTextOf(found.file, text))) continue;
      const { unit, file, isCurrent } = found;
      const { session, config } = unit;
      const spliced = isCurrent ? session.splice(file) : undefined;
      parts.push({ session, file, spliced });
      if (spliced) noteCompiled(session, file);
      else noteFile(name, NO_GAINS);
      edits.push(...(spliced?.edits ?? []).map((edit) => (isComponent ? withinScript(edit, end) : edit)));
      // Options that a symlinked package only inherits are checked where they were written.
      const checksOptions = config.optionsFrom === config.compilerOptions || config.key === configs.main[0].key;
      diagnostics.push(...(checksOptions ? session.optionDiagnostics() : []), ...session.diagnosticsOf(file));
    }

    const problems = (isWarning: boolean): BuildError[] =>
      diagnostics
        .filter(({ code }) => (code === CODES.foreignSyntax) === isWarning)
        .map((each) => toBuildError(ts, each));
    const unwarned = parts
      .map(({ session }) => session)
      .filter((session) => !this.warned.has(session) && this.warned.add(session));
    const ofPlan = unwarned.flatMap((session) => session.planWarnings()).map((each) => toBuildError(ts, each));
    const [errors, warnings] = [problems(false), [...problems(true), ...ofPlan]];
    if (errors.length > 0 || edits.length === 0) return { errors, warnings, parts };
    const marked = edited(parts[0].file, edits, 0, text.length, text);
    const sources = new Set(edits.flatMap(({ marks }) => marks.map(({ file }) => componentOf(file.fileName))));
    sources.delete(fileName);
    const maps = new Map<boolean, SourceMap>();
    const output: Output = {
      code: marked.text,
      map: (withCallees) => cached(maps, withCallees, () => toSourceMap(marked, { fileName, text }, withCallees)),
      callees: [...sources],
    };
    return { output, errors, warnings, parts };
  }

  /** The files whose edits make this result stale. */
  dependenciesOf(result: Transformed): string[] {
    return [...this.pathsOf(dependenciesOf(this.ts, result)), ...installedInputsOf(result.parts), ...this.configFiles];
  }

  /** The plans whose arrival makes it stale. Else a caller that is built again would import links that the cache lacks. */
  missingPlansOf({ parts }: Transformed): string[] {
    return parts.flatMap(({ session: { project } }) => {
      const plan = path.resolve(project.directory, PLAN_FILE);
      return project.settings.plan === undefined && !this.ts.sys.fileExists(plan) ? [plan] : [];
    });
  }

  /** The same as `dependenciesOf`, less those that were given since the last `invalidate`. A barrel's files would be named by each caller. */
  newInputsOf({ parts }: Transformed): string[] {
    const files = parts.flatMap(({ session, file }) => [...reach([file], importsIn(session), this.given)]);
    for (const file of files) this.given.add(file);
    const configs = [...this.configFiles, ...installedInputsOf(parts)].filter(
      (name) => this.givenConfigs.size < this.givenConfigs.add(name).size,
    );
    return [...this.pathsOf(files), ...configs];
  }

  pathsOf(files: TS.SourceFile[]): string[] {
    const { resolutions } = this.current.programs;
    const names = files.map(({ fileName }) => resolutions.behind(fileName)?.fileName ?? componentOf(fileName));
    return [...new Set(names)].map((name) => path.normalize(name));
  }

  private get configFiles(): string[] {
    return [...this.current.programs.configs.files].map((name) => path.resolve(name));
  }

  /** Every file that some output may rest on. A callee that was inlined everywhere may be in no bundle. */
  get inputs(): string[] {
    const sessions = this.current.programs.loaded.map(({ session }) => session);
    return [
      ...this.configFiles,
      ...this.pathsOf(sessions.flatMap((each) => [...each.files, ...each.markedFiles])),
      ...sessions.flatMap((each) => each.installedInputsOf()),
    ];
  }

  /** False for a file of a package that nothing asks to change. A host need not even read that for us. */
  wants(id: string): boolean {
    return !isInPackage(id) || this.mayBeOfPackage(id);
  }

  /** Whether it is no source file, and may be one of a package that is optimised where it stands. */
  mayBeOfPackage(id: string): boolean {
    if (!this.traits.loadsPackages) return false;
    const { programs } = this.current;
    return programs.wantsFromPackage(id) && !programs.resolutions.isSource(withSlashes(id));
  }

  /** What the output of a package's file rests on, even while it has none: a caller may come to need its links. */
  get inputsOfPackages(): { files: string[]; missing: string[] } {
    const { programs } = this.current;
    const sessions = [...programs.packagesToHandOver.keys()].map((config) => programs.unitFor(config).session);
    const files = sessions.flatMap((session) => [...this.pathsOf(session.files), ...session.installedInputsOf()]);
    const plans = programs.configs.main
      .filter(({ fileNames, options }) => fileNames.size > 0 && options.plan !== false)
      .map((config) => path.resolve(folderOf(config), String(config.options.plan ?? PLAN_FILE)));
    const missing = plans.filter((plan) => !programs.ts.sys.fileExists(plan));
    return { files: [...files, ...this.configFiles, ...plans.filter((plan) => !missing.includes(plan))], missing };
  }

  /** Whether the file is sure to be left as it is, as far as can be told without asking the host. */
  isFarFromMarkers(id: string): boolean {
    const found = this.current.programs.find(withSlashes(id));
    return !found || !found.unit.session.mayChange(found.file);
  }

  /** The file as the disk has it, in a program of which the host has confirmed nothing. */
  unconfirmed(id: string): Part | undefined {
    const { programs } = this.current;
    const found = programs.find(withSlashes(id));
    const isAsOnDisk = found && found.file.text === programs.sources.onDisk(found.file.fileName);
    return isAsOnDisk ? { session: found.unit.session, file: found.file } : undefined;
  }

  /** Whether any file of its program may change. */
  hasMarkersAround(id: string): boolean {
    const found = this.current.programs.find(withSlashes(id));
    return !!found && (found.unit.session.markedFiles.size > 0 || found.unit.session.mayChange(found.file));
  }

  /** Differs after an edit of any marked file of its program, or of one that those import. */
  markersDigestAround(id: string): string {
    const session = this.current.programs.find(withSlashes(id))?.unit.session;
    if (!session) return "";
    const textsOf = (): string[] => [...reach(session.markedFiles, importsIn(session))].map(({ text }) => text);
    return cached(this.digests, session, () => digest(JSON.stringify(textsOf()), 24));
  }

  /** The options of the tsconfig that a file belongs to. */
  compilerOptionsOf(id: string): TS.CompilerOptions {
    return this.current.programs.configOf(withSlashes(id)).compilerOptions;
  }

  /** The source file that TypeScript finds for an import. */
  resolveSource(specifier: string, importer: string): string | undefined {
    const { resolutions } = this.current.programs;
    const target = resolutions.guess(specifier, withSlashes(importer))?.resolvedFileName;
    return target && resolutions.isSource(target) ? path.normalize(target) : undefined;
  }

  /** Whether the import, as TypeScript resolves it, leads to a source file or to published bodies. */
  leadsToBodies(specifier: string, importer: string): boolean {
    const { resolutions, loaded } = this.current.programs;
    const target = resolutions.guess(specifier, withSlashes(importer))?.resolvedFileName;
    const publishes = ({ session }: { session: Session }): boolean => {
      const file = target && session.program.getSourceFile(target);
      return !!file && session.seesMarkers(file);
    };
    return !!target && (resolutions.isSource(target) || loaded.some(publishes));
  }

  /** Whether the importer's tsconfig has a pattern in `paths` for the specifier. */
  isAlias(specifier: string, importer: string): boolean {
    if (specifier.startsWith(".") || !path.isAbsolute(importer) || isInPackage(importer)) return false;
    return Object.keys(this.compilerOptionsOf(importer).paths ?? {}).some((pattern) => {
      const [prefix, suffix] = pattern.split("*");
      return suffix === undefined ? specifier === prefix : specifier.startsWith(prefix) && specifier.endsWith(suffix);
    });
  }

  writeReports(): BuildError[] {
    const { programs } = this.current;
    // Projects may share one `report` option. The first is the one that the bundle is of.
    const wanted = programs.configs.main.filter(
      ({ key, options }, index) =>
        options.report && (index === 0 || programs.loaded.some(({ config }) => config.key === key)),
    );
    return wanted
      .toReversed()
      .flatMap((config) => programs.widestUnitFor(config).session.writeReport())
      .map((error) => toBuildError(programs.ts, error));
  }
}

function installedInputsOf(parts: Part[]): string[] {
  return parts.flatMap(({ session, file }) => session.installedInputsOf(file));
}

/** What follows a component's script is our trailer, and a copied string must not close the element. */
function withinScript(edit: Edit, scriptEnd: number): Edit {
  const text = edit.text.replace(/<\/(script)/gi, "<\\/$1");
  return { ...edit, text, start: Math.min(edit.start, scriptEnd), end: Math.min(edit.end, scriptEnd) };
}
