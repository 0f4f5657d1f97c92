// The core as hosts see it: one program and its options in; transformers, diagnostics and a report out.
import { createRequire } from "node:module";
import path from "node:path";
import type TS from "typescript";
import { digest } from "./digest";
import { misleadsTreeShaking } from "./later-tools/tree-shaking";
import { certainRequiresIn } from "./lift/common-js";
import { answerFromNotes } from "./lower/es5/notes";
import { lowerFile, type Elision, type Mapping } from "./lower/file";
import { cached } from "./memo";
import { NO_WHOLE_LIBRARY, readOptions, type Options } from "./options";
import { processFile, type Outcome } from "./pipeline";
import { readPlan, withPlan, type PlanFile } from "./plan-file";
import type { VersionOf } from "./program/fingerprints";
import { bindingsOf, specifierOf, type ModuleStatement } from "./program/link/graph";
import type { Extent } from "./program/model/models";
import type { ImportKind, Resolve } from "./program/packages/files";
import { hasWork, packagesThatMayChange } from "./program/packages/in-place";
import { ReceiptWriter } from "./program/plan/receipt";
import { listFunctions, surveyAround, type ListedFunction, type Neighbourhood } from "./program/plan/survey";
import type { Seen } from "./program/plan/untyped-calls";
import { joinUsed, usedIn, type UsedOfPlan } from "./program/plan/used";
import { Project, type ClassRenaming } from "./program/project";
import { publishDeclarations } from "./program/publish/declarations";
import { Shares } from "./program/shares";
import { directoryOf, publishes } from "./program/sources";
import { Studies } from "./program/studies";
import type { Problem } from "./reasons";
import { AllocationCheck } from "./report/allocations/no-allocation";
import { objectsIn, type ReportedObject } from "./report/allocations/objects";
import { callsIn, type CallRow } from "./report/calls";
import { toDiagnostic } from "./report/diagnostics";
import { FinishedCode } from "./report/finished";
import { frozenEntryProblems } from "./report/frozen-entries";
import { gainsIn, type Gains } from "./report/gains";
import { placeOfOption } from "./report/option-places";
import { packageProblems } from "./report/package-entries";
import { planRemarks } from "./report/plan-remarks";
import { faultIn } from "./report/problems";
import { remarksOn, reportedRemark, type ReportedRemark } from "./report/remarks";
import { reportedCall, reportedOptions, writeReport, type ReportedCall } from "./report/report";
import { HostedProject } from "./splice/hosted-project";
import { KEEPS_ALL } from "./splice/imports";
import { KeptModules, type Skipping } from "./splice/kept-modules";
import { spliceFile, type Spliced } from "./splice/splice";
import { ts, useTypeScript } from "./typescript";

export { resolveAsNode, type ImportKind } from "./program/packages/files";
export { installedAt, packageOf } from "./program/link/package-json";
export { readReceipt, type Receipt, type Resolution } from "./program/plan/receipt";
export { withMethod } from "./program/plan/calls";
export type { Seen };
export type { ClassRenaming } from "./program/project";
export { CODES } from "./reasons";
export type { Fix, Marker } from "./report/fixes";
export type { Location } from "./report/location";
export { REPORT_VERSION, type Report } from "./report/report";
export { WHOLE_PROGRAM } from "./report/whole-program";
export { edited, type Edit, type Mark, type MarkedText } from "./splice/text";
export type { Gains, ListedFunction, Neighbourhood, Skipping, Spliced, UsedOfPlan };

/** What a host that compiles the files itself tells the core. */
export interface Hosting {
  skipping: Skipping;
  /** Why nothing may be copied from a source file. */
  whyWithheld(file: TS.SourceFile): string | undefined;
  /** The session whose options decide a file's hidden exports. */
  linkingSessionOf(file: TS.SourceFile): Session | undefined;
  /** Where an import of a listed package, or one inside it, leads. */
  resolveInstalled: Resolve;
  /** It loads the files of listed packages through us, and not from the disk. */
  loadsPackages: boolean;
  /** It is sure to do so for this file, and with the text that the disk has. */
  keepsLinksOf(file: TS.SourceFile): boolean;
  /** Its compiler certainly takes from the tsconfig whether class fields are defined or assigned. */
  followsTsconfig: boolean;
  mayAssignFieldsOfJavaScript(file: TS.SourceFile): boolean;
  renamesClasses: ClassRenaming | undefined;
}

/** What a file's output rests on that any other file may change. It holds on to no program. */
export interface Questions {
  /** The files whose definitions, or whose packages, were asked about. */
  files: string[];
  extent: Extent | undefined;
  /** The file itself, if it asked for its share of the budget. */
  sharer?: string;
}

export interface ExplainedCall extends ReportedCall {
  /** For an inlined call, the code that its statement became. */
  became?: string;
}

const UNTOUCHED: Outcome = { decisions: [], problems: [] };

export class Session {
  readonly project: Project;
  private readonly plan: PlanFile | undefined;
  private readonly receipt: ReceiptWriter | undefined;
  private readonly studies: Studies;
  private readonly shares: Shares;
  private readonly keptModules: KeptModules;
  private readonly finished: FinishedCode;
  private readonly outcomes = new Map<TS.SourceFile, Outcome>();
  private readonly diagnostics = new Map<Problem, TS.Diagnostic>();
  private readonly optionProblems: Problem[];
  private readonly allocations = new Map<TS.SourceFile, Problem[]>();
  private changeable: TS.SourceFile[] | undefined;
  private entryProblems: Problem[] | undefined;
  private allocationCheck: AllocationCheck | undefined;

  constructor(
    program: TS.Program,
    readonly options: Options,
    private readonly compiler: typeof TS,
    private readonly hosting?: Hosting,
  ) {
    useTypeScript(compiler);
    const [directory, compilerOptions] = [directoryOf(program), program.getCompilerOptions()];
    const isRefused = options.wholeProgram === true && publishes(compilerOptions);
    const { settings: given, errors } = readOptions(isRefused ? { ...options, wholeProgram: undefined } : options);
    if (isRefused) errors.push({ key: "wholeProgram", message: NO_WHOLE_LIBRARY });
    this.plan = readPlan(given.plan, directory);
    if (given.plan && !this.plan)
      errors.push({
        key: "plan",
        message: `Cannot find the plan '${given.plan}'. Run 'ts-inlinable tune', or remove the option.`,
      });
    const settings = withPlan(given, this.plan, publishes(compilerOptions));
    this.project = hosting
      ? new HostedProject(program, settings, {
          followsTsconfig: hosting.followsTsconfig,
          mayAssignFieldsOfJavaScript: (file) => hosting.mayAssignFieldsOfJavaScript(file),
          renamesClasses: hosting.renamesClasses,
          whyWithheld: (file) => hosting.whyWithheld(file),
          keepsLinksOf: (file) => hosting.keepsLinksOf(file),
          linkingProjectOf: (file) => {
            const owner = this.project.installed.fileOf(file) ? this : hosting.linkingSessionOf(file);
            return owner === this ? undefined : owner?.project;
          },
        })
      : new Project(program, settings);
    this.project.models.optimisesPackages = !!hosting?.loadsPackages && packagesThatMayChange(settings).length > 0;
    this.receipt = this.plan?.trial?.itemises ? new ReceiptWriter(this.plan.fileName) : undefined;
    this.project.models.resolveInHost =
      hosting && (this.receipt?.watching(hosting.resolveInstalled) ?? hosting.resolveInstalled);
    this.keptModules = new KeptModules(this.project, hosting?.skipping ?? "none");
    this.studies = new Studies(this.project);
    this.shares = new Shares(this.project, this.studies);
    this.finished = new FinishedCode(this.project, (file) => this.outcomeOf(file));
    this.optionProblems = errors.map(({ key, message }) => ({
      name: "badOption",
      message,
      place: placeOfOption(this.project.options, key),
    }));
  }

  get program(): TS.Program {
    return this.project.program;
  }

  /** Whether this program compiles the file. */
  compiles(file: TS.SourceFile): boolean {
    return this.project.isOwn(file);
  }

  emitsEsm(file: TS.SourceFile): boolean {
    return this.project.emitsEsm(file);
  }

  /** The files with a marker or a published body. */
  get markedFiles(): ReadonlySet<TS.SourceFile> {
    useTypeScript(this.compiler);
    return this.project.markedFiles;
  }

  /** Whether the file is one of those, or imports one however indirectly. */
  seesMarkers(file: TS.SourceFile): boolean {
    useTypeScript(this.compiler);
    return this.project.graph.seesMarkers(file);
  }

  /** Every file that `file` names, for types or for values. */
  dependenciesOf(file: TS.SourceFile): TS.SourceFile[] {
    return this.project.graph.dependenciesOf(file);
  }

  /** Those that it may load when it runs. */
  loadedBy(file: TS.SourceFile): TS.SourceFile[] {
    useTypeScript(this.compiler);
    const { graph } = this.project;
    // Creating the checker is what sets each node's parent.
    void this.project.checker;
    const imported = file.statements.flatMap((node) => {
      const [specifier, statement] = [specifierOf(node), node as ModuleStatement];
      const isTypeOnly = "isTypeOnly" in statement && statement.isTypeOnly;
      const loads = specifier && !isTypeOnly && (bindingsOf(statement)?.some((each) => graph.isValue(each)) ?? true);
      return loads ? [specifier] : [];
    });
    return [...imported, ...certainRequiresIn(file)].flatMap((specifier) => graph.targetOf(specifier, file) ?? []);
  }

  /** The plan, and the JavaScript and manifests of listed packages, that the output of one file, or of any, may rest on. */
  installedInputsOf(file?: TS.SourceFile): string[] {
    useTypeScript(this.compiler);
    const { installed } = this.project;
    const files = (!file || installed.isSeenBy(file) || installed.fileOf(file)) && installed.analysis?.files;
    const manifestOf = (directory?: string): string[] => (directory ? [path.join(directory, "package.json")] : []);
    return [
      ...(this.plan ? [this.plan.fileName] : []),
      ...new Set(
        [...(files || [])].flatMap((each) => [each.fileName, ...manifestOf(installed.manifestOf(each).directory)]),
      ),
    ];
  }

  /** Whether the disk still has what was read of them. */
  areInstalledInputsCurrent(): boolean {
    useTypeScript(this.compiler);
    return this.project.installed.isCurrent && this.isPlanCurrent;
  }

  get isPlanCurrent(): boolean {
    return readPlan(this.project.settings.plan, this.project.directory)?.text === this.plan?.text;
  }

  /** What no longer applies of the plan. None of it fails a build. */
  planWarnings(): TS.Diagnostic[] {
    useTypeScript(this.compiler);
    return planRemarks(this.project, this.plan).map((remark) => ({
      ...toDiagnostic(remark),
      category: ts.DiagnosticCategory.Warning,
    }));
  }

  functionsIn(file: TS.SourceFile): ListedFunction[] {
    useTypeScript(this.compiler);
    return listFunctions(this.project, file);
  }

  surveyAround(hot: string[], seen?: Seen): Neighbourhood {
    return surveyAround(this.project, new Set(hot), seen);
  }

  usedOfPlan(): UsedOfPlan {
    return joinUsed(
      [...this.files, ...this.packageFiles].map((file) => usedIn(this.project, file, this.outcomeOf(file))),
    );
  }

  importsOfListedPackages(): { specifier: string; importer: string; kind: ImportKind }[] {
    const { installed } = this.project;
    return (installed.names.length > 0 ? this.files : []).flatMap((file) =>
      installed.importsIn(file).map(({ text: specifier }) => ({
        specifier,
        importer: file.fileName,
        kind: this.project.emitsEsm(file) ? "import" : "require",
      })),
    );
  }

  /** The files that this program compiles. */
  get files(): TS.SourceFile[] {
    useTypeScript(this.compiler);
    return this.project.program.getSourceFiles().filter((file) => this.project.isOwn(file));
  }

  /** The files of listed packages that may change where they stand. */
  get packageFiles(): TS.SourceFile[] {
    useTypeScript(this.compiler);
    const { project } = this;
    const mayChange = (file: TS.SourceFile): boolean =>
      hasWork(project, file) || project.links.tableOf(project.moduleOf(file)).links.size > 0;
    return (this.changeable ??= project.models.optimisesPackages ? project.installed.changeable.filter(mayChange) : []);
  }

  /** Those from which a copied body may need an import of its own. */
  get linkablePackageFiles(): TS.SourceFile[] {
    const { installed, models } = this.project;
    const { graph, model } = (models.optimisesPackages && installed.analysis) || {};
    // To ask about any other would make a bundler load it.
    const certain = new Set(
      [...(model?.loader.entries.values() ?? [])].flatMap((entry) => [...(graph?.loadedWith(entry) ?? [])]),
    );
    return [...certain].flatMap(({ module, isEsm }) => (isEsm && module?.file) || []);
  }

  /** False when the file can be passed through without a closer look. It does not need the checker in an unmarked project. */
  mayChange(file: TS.SourceFile): boolean {
    useTypeScript(this.compiler);
    const { project } = this;
    if (project.installed.fileOf(file)) return this.packageFiles.includes(file);
    return (
      project.isOwn(file) &&
      (!!project.settings.auto || project.graph.seesMarkers(file) || project.installed.isSeenBy(file))
    );
  }

  /** Whether the file's JavaScript differs from the plain build's. */
  changes(file: TS.SourceFile): boolean {
    return !!this.outcomeOf(file).rewritten;
  }

  /** For each file, a digest of all that its output depends on: what it imports, and its share of the budget. */
  fingerprints(versionOf: VersionOf): Map<TS.SourceFile, string> {
    useTypeScript(this.compiler);
    const prints = [...this.project.fingerprints(versionOf)];
    return new Map(prints.map(([file, print]) => [file, digest(JSON.stringify([print, this.shares.of(file)]), 24)]));
  }

  /** Whether a file that it does not import could change its output, with `Clock.now = fake`, a subclass or a claim on the budget. */
  usesMembers(file: TS.SourceFile): boolean {
    return this.questionsOf(file).files.length > 0;
  }

  questionsOf(file: TS.SourceFile): Questions {
    const { answers, installed, models } = this.project;
    const isChanged = this.changes(file);
    const restsOnPackages = installed.fileOf(file) || (isChanged && installed.isSeenBy(file));
    const asked = restsOnPackages ? [file, ...answers.askedBy(file)] : answers.askedBy(file);
    const sharer = this.shares.wasAskedBy(file) ? file.fileName : undefined;
    return {
      files: [...asked.map(({ fileName }) => fileName), ...(sharer ? [sharer] : [])],
      extent: models.asked,
      sharer,
    };
  }

  /** It differs after any edit, anywhere, that changes what can be relied on in those files. */
  answersTo({ files: names, extent, sharer }: Questions): string {
    useTypeScript(this.compiler);
    const { answers, installed, program } = this.project;
    const files = names.map((fileName) => program.getSourceFile(fileName));
    const share = files.map((file) => file && file.fileName === sharer && this.shares.of(file));
    return digest(
      JSON.stringify([
        installed.fingerprint,
        answers.ofWholeProgram,
        share,
        files.map((file) => file && answers.about(file, extent)),
      ]),
      24,
    );
  }

  /** Whether Rollup, as it shakes the file's output, could lose a `valueOf` or an error that a conversion causes. */
  mustNotBeShaken(file: TS.SourceFile): boolean {
    // A package is better off without those than without tree shaking.
    const root = !this.project.installed.fileOf(file) && this.outcomeOf(file).rewritten?.root;
    return !!root && misleadsTreeShaking(root);
  }

  private outcomeOf(file: TS.SourceFile): Outcome {
    // A file that does not parse has TypeScript's errors, and a tree that cannot be trusted.
    const isSound = (): boolean =>
      !!this.project.installed.fileOf(file) || this.project.program.getSyntacticDiagnostics(file).length === 0;
    return this.mayChange(file)
      ? cached(this.outcomes, file, () => (isSound() ? this.process(file) : UNTOUCHED))
      : UNTOUCHED;
  }

  private process(file: TS.SourceFile): Outcome {
    const outcome = processFile(this.studies, this.shares.meansOf(file), file);
    this.receipt?.noteUsed(file.fileName, usedIn(this.project, file, outcome));
    return outcome;
  }

  /** Errors in the options. */
  optionDiagnostics(): TS.Diagnostic[] {
    useTypeScript(this.compiler);
    return this.toDiagnostics([
      ...this.optionProblems,
      ...(this.entryProblems ??= [...frozenEntryProblems(this.project), ...packageProblems(this.project)]),
    ]);
  }

  /** Errors in one file, or in all. */
  diagnosticsOf(file?: TS.SourceFile): TS.Diagnostic[] {
    return (file ? [file] : this.files).flatMap((each) =>
      this.toDiagnostics([...this.outcomeOf(each).problems, ...this.allocationsIn(each)]),
    );
  }

  private allocationsIn(file: TS.SourceFile): Problem[] {
    if (!this.wasOptimised(file) || this.project.markersOf(file).allocationFree.size === 0) return [];
    return cached(this.allocations, file, () => {
      try {
        return (this.allocationCheck ??= new AllocationCheck(this.release().finished)).problemsIn(file);
      } catch (error) {
        if (error instanceof ts.OperationCanceledException) throw error;
        return [faultIn(file, undefined, error)];
      }
    });
  }

  /** A debug build and one with checks keep objects on purpose, so the build that ships is judged in their place. */
  private release(): Session {
    const { optimize, verify } = this.project.settings;
    if (optimize !== "none" && !verify) return this;
    const { hosting } = this;
    const options: Options = { ...this.options, optimize: optimize === "none" ? "speed" : optimize };
    const session: Session = new Session(
      this.program,
      options,
      this.compiler,
      hosting && {
        ...hosting,
        linkingSessionOf: (file) => {
          const owner = hosting.linkingSessionOf(file);
          return owner === this ? session : owner;
        },
      },
    );
    // A plan can turn it on too, whatever the options say.
    session.project.settings.verify = false;
    return session;
  }

  private toDiagnostics(problems: Problem[]): TS.Diagnostic[] {
    return problems.map((problem) => cached(this.diagnostics, problem, () => toDiagnostic(problem)));
  }

  /** A `before` transformer. It must run first, since it works from the checked source. */
  readonly before: TS.TransformerFactory<TS.SourceFile> = (context) => {
    useTypeScript(this.compiler);
    answerFromNotes(context);
    return (input) => this.transform(input, context);
  };

  /** The same code, with a map that leads from all that a statement became to that statement, and never into a callee. */
  readonly beforeMappedByStatement: TS.TransformerFactory<TS.SourceFile> = (context) => {
    useTypeScript(this.compiler);
    answerFromNotes(context);
    const onStatement = ({ pos, end }: TS.Node, emitted: TS.Statement): void =>
      void (emitted.pos < 0 && ts.setSourceMapRange(emitted, { pos, end }));
    return (input) => this.transform(input, context, { writesMap: false, onStatement });
  };

  private transform(input: TS.SourceFile, context: TS.TransformationContext, mapping?: Mapping): TS.SourceFile {
    const file = ts.getOriginalNode(input) as TS.SourceFile;
    const outcome = this.outcomeOf(file);
    const { rewritten } = outcome;
    if (!rewritten) return input;
    if (input !== file) {
      outcome.problems.push({
        name: "badOption",
        place: { file, start: 0, length: 0 },
        message: "Another transformer changed this file first. List ts-inlinable before it.",
      });
      return input;
    }
    const elision = (context as unknown as { getEmitResolver(): Elision }).getEmitResolver();
    const { sourceMap, inlineSourceMap } = context.getCompilerOptions();
    const writesMap = sourceMap || inlineSourceMap;
    return this.guard(file, input, () => lowerFile(this.project, rewritten, elision, mapping ?? { writesMap }));
  }

  /** The same change as edits of the file's text. Undefined if there is none. */
  splice(file: TS.SourceFile): Spliced | undefined {
    const { rewritten } = this.outcomeOf(file);
    const spliced =
      rewritten && this.guard(file, undefined, () => spliceFile(this.project, rewritten, this.keptModules));
    return spliced?.edits.length ? spliced : undefined;
  }

  /** An `afterDeclarations` transformer, which publishes bodies. */
  readonly afterDeclarations: TS.TransformerFactory<TS.SourceFile | TS.Bundle> = () => (output) => {
    const file = ts.isSourceFile(output) ? this.project.program.getSourceFile(output.fileName) : undefined;
    if (
      !file ||
      !this.project.publishes ||
      !this.mayChange(file) ||
      !ts.isExternalModule(file) ||
      !this.project.graph.seesMarkers(file)
    )
      return output;
    return this.guard(file, output, () =>
      publishDeclarations(output as TS.SourceFile, this.project.moduleOf(file), this.project),
    );
  };

  private guard<Result>(file: TS.SourceFile, untouched: Result, transform: () => Result): Result {
    try {
      return transform();
    } catch (error) {
      const outcome = this.outcomeOf(file);
      this.outcomes.set(file, { ...outcome, problems: [...outcome.problems, faultIn(file, undefined, error)] });
      return untouched;
    }
  }

  /** Every call that was considered, in source order. */
  calls(file?: TS.SourceFile): ReportedCall[] {
    return (file ? [file] : [...this.files, ...this.packageFiles]).flatMap((each) =>
      this.rowsIn(each).map((row) => reportedCall(row, this.project)),
    );
  }

  private rowsIn(file: TS.SourceFile): CallRow[] {
    const isEveryCall = this.wasOptimised(file) && !!this.project.settings.auto;
    return callsIn(this.finished, file, this.outcomeOf(file).decisions, isEveryCall);
  }

  private wasOptimised(file: TS.SourceFile): boolean {
    const outcome = this.outcomeOf(file);
    return outcome !== UNTOUCHED && !outcome.isIncomplete;
  }

  gainsIn(file: TS.SourceFile): Gains {
    const { rewritten, copied = [] } = this.outcomeOf(file);
    return rewritten ? gainsIn(this.finished.of(file), copied) : { calls: 0, objects: 0 };
  }

  /** The objects that optimised functions still make, in one file or in all. */
  objects(file?: TS.SourceFile): ReportedObject[] {
    return (file ? [file] : this.files)
      .filter((each) => this.wasOptimised(each))
      .flatMap((each) => objectsIn(this.finished, each));
  }

  /** The same, with the code that each inlined call's statement became. */
  explain(file: TS.SourceFile): ExplainedCall[] {
    const { rewritten } = this.outcomeOf(file);
    const emitted = new Map<TS.Node, TS.Statement[]>();
    if (rewritten)
      lowerFile(this.project, rewritten, KEEPS_ALL, {
        onStatement: (source, statement) => cached(emitted, source, () => []).push(statement),
      });
    const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
    return this.rowsIn(file).map((decision) => {
      const statement = ts.findAncestor(decision.node, (node) => ts.isStatement(node) && !ts.isBlock(node));
      const became = emitted
        .get(statement as TS.Node)
        ?.map((part) => printer.printNode(ts.EmitHint.Unspecified, part, file));
      return { ...reportedCall(decision, this.project), became: decision.isInlined ? became?.join("\n") : undefined };
    });
  }

  /** The remarks on one file, or on all. */
  remarks(file?: TS.SourceFile): ReportedRemark[] {
    useTypeScript(this.compiler);
    const ofPlan = file
      ? []
      : planRemarks(this.project, this.plan).map((remark) => reportedRemark(remark, this.project));
    return [
      ...ofPlan,
      ...(file ? [file] : this.files).flatMap((each) => remarksOn(this.project, each, this.outcomeOf(each).remarks)),
    ];
  }

  /** Writes the report, if the options ask for one. */
  writeReport(): TS.Diagnostic[] {
    const { report } = this.project.settings;
    if (!report) return [];
    const { directory } = this.project;
    const contents = {
      options: reportedOptions(this.options, directory),
      calls: this.calls(),
      objects: this.objects(),
      remarks: this.remarks(),
    };
    try {
      writeReport(path.resolve(directory, report), contents);
      return [];
    } catch (error) {
      const message = `Cannot write the report to '${report}': ${(error as Error).message}`;
      return [
        toDiagnostic({ name: "reportNotWritten", message, place: placeOfOption(this.project.options, "report") }),
      ];
    }
  }
}

/** The listed packages of which some file may change under these options. It needs no program. */
export function packagesToHandOver(options: Options, compilerOptions: TS.CompilerOptions, directory: string): string[] {
  const { settings } = readOptions(options);
  if (publishes(compilerOptions)) return [];
  return packagesThatMayChange(withPlan(settings, readPlan(settings.plan, directory), false));
}

/** Every build loads this file, and few compare libraries. */
export function loadDiff(): typeof import("./program/publish/diff") {
  return createRequire(__filename)("./program/publish/diff");
}

export type { BuildDiff, Change, Effect } from "./program/publish/diff";
export { toDiagnostic, type ReportedCall, type ReportedObject, type ReportedRemark };
