// What other files can change about a file's definitions, with `Clock.now = fake` or a subclass. A file that holds a
// copy need not import the one that does so. It does import the file that is patched, so that is where it counts.
import type TS from "typescript";
import { digest } from "../digest";
import { cached } from "../memo";
import { relativePath, ts } from "../typescript";
import { isStatic } from "./callees/class-parts";
import type { WithResolver } from "./callees/resolve";
import { setterNamesIn } from "./classes/setter-names";
import type { Extent } from "./model/models";
import { findFrozenEntry, rivalsOf } from "./promises/frozen";
import { findReplacement, findSubclass } from "./promises/overrides";

export class Answers {
  /** For each file, the files whose definitions were asked about while it was optimised. */
  private readonly asked = new Map<TS.SourceFile, Set<TS.SourceFile>>();
  private readonly breaches = new Map<TS.SourceFile, string[]>();
  private readonly doubts = new Map<Extent | undefined, Map<TS.SourceFile, string[]>>();
  private whole: string | undefined;

  constructor(private readonly project: WithResolver & { followsTsconfig: boolean }) {}

  noteQuestion(asker: TS.SourceFile, about: TS.Node | undefined): void {
    if (about) cached(this.asked, asker, () => new Set()).add(about.getSourceFile());
  }

  askedBy(file: TS.SourceFile): TS.SourceFile[] {
    return [...(this.asked.get(file) ?? [])];
  }

  /**
   * Empty while nothing anywhere casts doubt on the file's classes, namespaces and promised members.
   * `extent` is the model that the asker may have used.
   */
  about(file: TS.SourceFile, extent: Extent | undefined): string[] {
    // Each file asks about all the CommonJS files behind it.
    const known = cached(this.doubts, extent, () => new Map<TS.SourceFile, string[]>());
    return cached(known, file, () => this.findDoubts(file, extent));
  }

  private findDoubts(file: TS.SourceFile, extent: Extent | undefined): string[] {
    const { project } = this;
    const { models } = project;
    const isMarked = project.markedFiles.has(file);
    const breaches = isMarked ? cached(this.breaches, file, () => this.breachesIn(file)) : [];
    if (!project.isOwn(file))
      return isMarked && extent
        ? [...breaches, ...(models.ofPrototypes?.keysAssignedOnOtherPrototypes ?? [])]
        : breaches;
    const mayBeAsked = extent && /\b(class|this|namespace|enum|module|exports|yield)\b/.test(file.text);
    const setters = project.followsTsconfig
      ? []
      : [...setterNamesIn(project)].filter((name) => file.text.includes(name));
    return [...breaches, ...setters, ...((mayBeAsked && models[extent]?.doubtsIn(file)) || [])];
  }

  /** Under `wholeProgram`, any file's output may rest on the text of any other. */
  get ofWholeProgram(): string {
    const { project } = this;
    if (!project.settings.wholeProgram) return "";
    const files = project.program.getSourceFiles().filter((file) => !project.program.isSourceFileDefaultLibrary(file));
    const describe = ({ fileName, text }: TS.SourceFile): string =>
      `${relativePath(project.directory, fileName)} ${digest(text, 24)}`;
    return (this.whole ??= digest(files.map(describe).sort().join(), 24));
  }

  private breachesIn(file: TS.SourceFile): string[] {
    const { project } = this;
    const { methods, classes } = project.resolver;
    const own = project.program.getSourceFiles().filter((each) => project.isOwn(each));
    const marked = project.isOwn(file) ? [...project.markersOf(file).declarations.keys()] : methods.marked.in(file);
    const members = marked
      .flatMap((node) => (ts.isPropertyAssignment(node.parent) ? node.parent : node))
      .filter((node): node is TS.NamedDeclaration => ts.isClassElement(node) || ts.isObjectLiteralElement(node));
    const replaced = members.filter((member) => {
      const isOfInstances = ts.isClassElement(member) && !isStatic(member);
      return findReplacement(project, member, { isStatic: !isOfInstances, includesSubclasses: isOfInstances });
    });
    const frozen = [...classes.frozen.all].filter((owner) => owner.getSourceFile() === file);
    // A class that only the plan freezes is simply no longer frozen once something breaks the promise.
    const thawed = (project.settings.planned?.frozen ?? []).filter((entry) => {
      const owner = findFrozenEntry(entry, project);
      return typeof owner !== "string" && owner.getSourceFile() === file && !frozen.includes(owner);
    });
    return [
      ...thawed,
      ...[...replaced, ...frozen.flatMap((owner) => [...rivalsOf(project, owner)].map(([, member]) => member))].map(
        ({ pos }) => `replaced ${pos}`,
      ),
      ...frozen
        .filter((owner) => own.some((each) => findSubclass(project, owner, each)))
        .map(({ pos }) => `extended ${pos}`),
    ];
  }
}
