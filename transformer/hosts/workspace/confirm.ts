// A program starts from the disk and TypeScript's resolver. Before a file's output is taken from it, the host must
// confirm all that the output could rest on: where each import in reach leads, and the text of each file that it loads.
import type TS from "typescript";
import { withoutMapComment } from "../../map-comments";
import { componentOf } from "./components";
import { reach } from "./dependencies";
import type { Host, Unknown } from "./host";
import type { Programs } from "./programs";
import { Questions, type Steps } from "./steps";
import type { Unit } from "./unit";

type Waiting = Set<Promise<void> | undefined>;

interface Confirmed {
  unit: Unit;
  file: TS.SourceFile;
  /** False when the file has nothing to inline, and the program has an older text of it. */
  isCurrent: boolean;
}

function specifiersOf(file: TS.SourceFile): string[] {
  // The compiler also lists imports that it would add itself, such as the JSX runtime's.
  const { imports = [] } = file as TS.SourceFile & { imports?: TS.StringLiteralLike[] };
  return imports.filter(({ pos }) => pos >= 0).map(({ text }) => text);
}

/** Whether no plugin has rewritten a package's file. A loader that reads its source map takes the comment off. */
export function isTextOf(file: TS.SourceFile, text: string): boolean {
  const codeIn = (whole: string): string => withoutMapComment(whole.replace(/^\uFEFF/, "")).trimEnd();
  return text === file.text || codeIn(text) === codeIn(file.text);
}

export class Confirmation {
  private readonly imports = new Questions();
  private readonly texts = new Questions();
  private readonly loads = new Questions();
  private readonly packageTexts = new Map<string, string | Unknown | undefined>();
  private hasAskedAll = false;

  constructor(private readonly programs: Programs) {}

  forget(): void {
    this.imports.forget();
    this.texts.forget();
    this.loads.forget();
  }

  hand(fileName: string, text: string): void {
    const { sources } = this.programs;
    const { version } = sources;
    sources.hand(fileName, text);
    this.texts.markAnswered(fileName);
    if (sources.version === version) return;
    for (const unit of this.programs.loaded) {
      const file = unit.fileNamed(fileName);
      if (file && unit.read.has(file)) this.programs.drop(unit);
    }
  }

  *confirm(fileName: string, host: Host): Steps<Confirmed | undefined> {
    const { programs } = this;
    for (;;) {
      const found = programs.find(fileName);
      if (!found) return undefined;
      const { unit, file } = found;
      const waiting: Waiting = new Set();
      if (this.confirmImports(unit, file, host, waiting)) {
        const isCurrent = this.isCurrent(file);
        if (!unit.session.mayChange(file) && (isCurrent || this.bringsNothingNew(file))) return { ...found, isCurrent };
        if (this.confirmTexts(unit, file, host, waiting) && this.confirmInstalled(unit, host, waiting))
          return { ...found, isCurrent: true };
      }
      waiting.delete(undefined);
      if (waiting.size > 0) yield Promise.all(waiting);
    }
  }

  /** The same for a file of a listed package. The first tsconfig that would change it has it. */
  *confirmInPackage(fileName: string, host: Host): Steps<Confirmed | undefined> {
    const { programs } = this;
    for (const config of programs.wantsFromPackage(fileName) ? programs.packagesToHandOver.keys() : []) {
      for (;;) {
        const [unit, waiting]: [Unit, Waiting] = [programs.unitFor(config), new Set()];
        if (this.confirmInstalled(unit, host, waiting)) {
          const file = unit.session.packageFiles.find((each) => each.fileName === fileName);
          if (file) return { unit, file, isCurrent: true };
          break;
        }
        waiting.delete(undefined);
        if (waiting.size > 0) yield Promise.all(waiting);
      }
    }
    return undefined;
  }

  private confirmInstalled(unit: Unit, host: Host, waiting: Waiting): boolean {
    if (unit.areInstalledConfirmed) return true;
    const verdict = this.programs.installed.confirm(unit.session, unit.installedUses, host);
    if (verdict === false) this.programs.drop(unit);
    else if (verdict !== true) waiting.add(verdict.then(() => {}));
    return (unit.areInstalledConfirmed = verdict === true && this.confirmLoads(unit, host, waiting));
  }

  /** A link can be imported only from a file that the host takes from this very unit. */
  private confirmLoads(unit: Unit, host: Host, waiting: Waiting): boolean {
    const { programs } = this;
    const [first] = programs.packagesToHandOver.keys();
    const isOwner = host.knowsLoads && first?.key === unit.config.key && programs.unitFor(first) === unit;
    const files = isOwner
      ? unit.session.linkablePackageFiles.filter((each) => programs.wantsFromPackage(each.fileName))
      : [];
    const asked = files.flatMap(({ fileName }) => {
      const take = (answer: string | Unknown | undefined): void => void this.packageTexts.set(fileName, answer);
      return this.loads.ask(fileName, () => host.read?.(fileName), take) ?? [];
    });
    for (const each of asked) waiting.add(each);
    if (asked.length > 0) return false;
    const isHanded = (file: TS.SourceFile): boolean => {
      const text = this.packageTexts.get(file.fileName) ?? file.text;
      return typeof text === "string" && isTextOf(file, text);
    };
    const handed = files.filter(isHanded).map(({ fileName }) => fileName);
    const isSame = [...(unit.handed ??= new Set(handed))].join("\0") === handed.join("\0");
    if (!isSame) programs.drop(unit);
    return isSame;
  }

  private isCurrent({ fileName, text }: TS.SourceFile): boolean {
    return text === this.programs.sources.textOf(fileName);
  }

  /** Another plugin may rewrite every file. One that gains neither a marker nor an import needs no new program. */
  private bringsNothingNew(file: TS.SourceFile): boolean {
    const text = this.programs.sources.textOf(file.fileName) as string;
    const tagsOf = (source: string): string[] => source.match(/(?<!["'/])@\w+/g) ?? [];
    const known = new Set([...tagsOf(file.text), ...specifiersOf(file)]);
    const imported = this.programs.ts.preProcessFile(text).importedFiles.map(({ fileName }) => fileName);
    return [...tagsOf(text), ...imported].every((each) => known.has(each));
  }

  private confirmImports(unit: Unit, start: TS.SourceFile, host: Host, waiting: Waiting): boolean {
    const { session, resolved, versions } = unit;
    const { resolutions } = this.programs;
    // One alias that TypeScript does not know is likely used all over, and each surprise costs a new program.
    const asksAll = resolutions.version > 0 && !this.hasAskedAll;
    this.hasAskedAll ||= asksAll;
    const own = (file: TS.SourceFile): TS.SourceFile[] =>
      session.dependenciesOf(file).filter((other) => session.compiles(other));
    const files = reach(asksAll ? session.files : [start], own, resolved);

    const hasBodies = (fileName: string): boolean => {
      const file = session.program.getSourceFile(fileName);
      return !file || session.seesMarkers(file);
    };
    for (const file of files) {
      const { fileName } = file;
      for (const specifier of specifiersOf(file)) {
        waiting.add(
          this.imports.ask(
            `${fileName}\0${specifier}`,
            () => host.resolve(specifier, componentOf(fileName)),
            (answer) => resolutions.correct(specifier, fileName, answer, hasBodies),
          ),
        );
      }
    }
    waiting.delete(undefined);
    if (waiting.size > 0 || versions.resolutions !== resolutions.version) return false;
    for (const file of files) resolved.add(file);
    return true;
  }

  private confirmTexts(unit: Unit, start: TS.SourceFile, host: Host, waiting: Waiting): boolean {
    const { session, searched, read, versions, config } = unit;
    const { sources, resolutions } = this.programs;
    const own = (files: TS.SourceFile[]): TS.SourceFile[] => files.filter((other) => session.compiles(other));
    const inReach = reach([start], (file) => own(session.dependenciesOf(file)), searched);
    // A file that is imported for its types may be one that the host must not load. Only a promise about a class lets
    // a method be copied from there.
    const namesClasses = Object.keys(config.options).includes("frozen") || !!session.project.settings.wholeProgram;
    const mayLend = (file: TS.SourceFile): boolean =>
      session.markedFiles.has(file) || (namesClasses && /\bclass\b/.test(file.text));
    const files = reach([start, ...[...inReach].filter(mayLend)], (file) => own(session.loadedBy(file)), read);

    for (const { fileName } of files) {
      waiting.add(
        this.texts.ask(
          fileName,
          () => host.read?.(fileName),
          (answer) =>
            typeof answer === "object"
              ? resolutions.withhold(fileName, answer.why)
              : sources.hand(fileName, answer?.replace(/^\uFEFF/, "")),
        ),
      );
    }
    waiting.delete(undefined);
    if (waiting.size > 0 || versions.resolutions !== resolutions.version) return false;
    if (![...files].every((file) => this.isCurrent(file))) {
      this.programs.drop(unit);
      return false;
    }
    for (const file of inReach) searched.add(file);
    for (const file of files) read.add(file);
    return true;
  }
}
