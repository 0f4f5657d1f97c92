// Which of the project's files a path means. The path may be from another checkout, or be a sibling package's
// `src/index.ts`, so that its end alone proves nothing.
import path from "node:path";
import type TS from "typescript";
import { cached } from "../../../memo";
import { packageOf, type ListedFunction, type Session } from "../../../session";
import type { Compiler } from "../../compiler";
import { isInside, packageAt, partsOf, realPathOf, sharedEnding } from "./addresses";
import { readText } from "./disk";
import { PackageFiles } from "./package-files";

/** A script of a profile, or a source of a map. */
export interface Mention {
  address: string;
  /** The file of this machine that it names, if there is one. */
  local?: string;
  /** What it held when it was built. */
  text?: string;
}

/** `built` is `file` itself, unless that has been edited since the build. */
export interface Match {
  file: TS.SourceFile;
  built: TS.SourceFile;
}

interface Claim extends Match {
  /** What stands in the path where the project's folder would. */
  root: string;
  isSameText: boolean;
  /** How many parts of the path agree, less those that do not. */
  closeness: number;
}

/** The root of a path that is the project's own. */
const HERE = "/";

function stemOf(name: string): string {
  return name.replace(/\.[cm]?[jt]sx?$/, "");
}

function isSame(first: string, second: string): boolean {
  const plain = (text: string): string => text.replaceAll("\r\n", "\n").replace(/^\uFEFF/, "");
  return first === second || plain(first) === plain(second);
}

export class ProjectFiles {
  private readonly owners = new Map<TS.SourceFile, Session>();
  private readonly byStem = new Map<string, TS.SourceFile[]>();
  private readonly lists = new Map<TS.SourceFile, ListedFunction[]>();
  private readonly outputs = new Map<TS.SourceFile, string>();
  private byName: Map<string, ListedFunction[]> | undefined;
  /** Where its source and its builds lie. */
  readonly folders: string[];
  /** Those that the sessions list. */
  readonly packages: PackageFiles;
  private readonly readers = new Map<TS.SourceFile, Session>();

  constructor(
    readonly ts: Compiler,
    sessions: Session[],
  ) {
    for (const session of sessions)
      for (const file of session.files) {
        this.owners.set(file, session);
        cached(this.byStem, stemOf(path.basename(file.fileName)), () => []).push(file);
      }
    for (const session of sessions)
      for (const { module } of session.project.installed.analysis?.files ?? [])
        if (module) this.readers.set(module.file, session);
    this.packages = new PackageFiles([...this.readers.keys()]);
    this.folders = sessions.flatMap(({ project: { directory, options } }) =>
      [directory, options.outDir ?? directory].map(realPathOf),
    );
  }

  sessionOf(file: TS.SourceFile): Session {
    return (this.owners.get(file) ?? this.readers.get(file)) as Session;
  }

  holds(fileName: string): boolean {
    return this.folders.some((folder) => isInside(folder, fileName) && !packageAt(path.relative(folder, fileName)));
  }

  /** Its top level comes first, and a function comes before those inside it. */
  functionsIn(file: TS.SourceFile, built = file): ListedFunction[] {
    return cached(this.lists, built, () => this.sessionOf(file).functionsIn(built));
  }

  get allFunctions(): ListedFunction[] {
    return [...this.owners.keys()].flatMap((file) => this.functionsIn(file));
  }

  functionsNamed(name: string): ListedFunction[] {
    if (!this.byName) {
      this.byName = new Map();
      for (const listed of this.allFunctions) cached(this.byName, listed.name, () => []).push(listed);
    }
    return this.byName.get(name) ?? [];
  }

  /** Where `tsc` would write it. */
  outputOf(file: TS.SourceFile): string {
    return cached(this.outputs, file, () => {
      const { files, project } = this.sessionOf(file);
      const options = { ...project.options, outFile: undefined, declaration: false, composite: false };
      const config = { options, fileNames: files.map(({ fileName }) => fileName), errors: [] };
      return this.ts.getOutputFileNames(config, file.fileName, false)[0] ?? file.fileName;
    });
  }

  /**
   * The file that each mention is, or was compiled from. They come from one build, in which the project had one folder:
   * the one that explains most of them. If `isHere`, that was the folder that it has now.
   */
  match(mentions: Mention[], isHere: boolean): (Match | undefined)[] {
    const claims = mentions.map((mention) => this.claimOf(mention, isHere));
    const votes = new Map<Session, Map<string, number>>();
    for (const { file, root, isSameText, closeness } of claims.filter((claim) => claim !== undefined)) {
      const roots = cached(votes, this.sessionOf(file), () => new Map());
      roots.set(root, (roots.get(root) ?? closeness / 1000) + (root === HERE ? Infinity : isSameText ? 2 : 1));
    }
    return claims.map((claim, index) => {
      const roots = claim && (votes.get(this.sessionOf(claim.file)) as Map<string, number>);
      const isOutvoted = roots && [...roots.values()].some((count) => count > (roots.get(claim.root) as number));
      // webpack gives one folder several names, such as one for each layer.
      return isOutvoted && (mentions[index].local || !claim.isSameText) ? undefined : claim;
    });
  }

  private claimOf({ address, local, text }: Mention, isHere: boolean): Claim | undefined {
    const parts = partsOf(local ?? address);
    const name = parts.at(-1) ?? "";
    const claims = (this.byStem.get(stemOf(name)) ?? []).flatMap((file): Claim[] => {
      const isSource = path.basename(file.fileName) === name;
      const fileName = isSource ? file.fileName : this.outputOf(file);
      if (local && local === realPathOf(fileName)) {
        const built = isSource && text !== undefined ? this.asBuilt(file, text) : file;
        return [{ file, built, root: HERE, isSameText: false, closeness: Infinity }];
      }
      const shared = sharedEnding(parts, partsOf(fileName));
      const inProject = partsOf(path.relative(this.sessionOf(file).project.directory, fileName)).length;
      const root = parts.slice(0, Math.max(parts.length - inProject, 0)).join("/");
      if (shared < Math.min(inProject, parts.length) || packageAt(`${root}/${name}`)) return [];

      const known = isSource ? (text ?? readText(local)) : undefined;
      const built = known === undefined ? file : this.asBuilt(file, known);
      const isSameText = known !== undefined && built === file;
      if (local && (isHere || !this.isOtherCheckout(local, file, isSameText))) return [];
      if (built !== file && !this.isEditOf(file, built)) return [];
      return [{ file, built, root, isSameText, closeness: 2 * shared - parts.length }];
    });
    const rank = ({ isSameText, closeness }: Claim): number => closeness + (isSameText ? 1000 : 0);
    const [best, next] = claims.sort((first, second) => rank(second) - rank(first));
    return next && rank(next) === rank(best) ? undefined : best;
  }

  private asBuilt(file: TS.SourceFile, text: string): TS.SourceFile {
    return isSame(text, file.text) ? file : this.ts.createSourceFile(file.fileName, text, file.languageVersion, true);
  }

  private isOtherCheckout(local: string, file: TS.SourceFile, isSameText: boolean): boolean {
    const [theirs, ours] = [local, file.fileName].map((fileName) => packageOf(fileName)?.name);
    const isSamePackage = packageOf(local)?.directory === packageOf(file.fileName)?.directory;
    return theirs === ours && (isSameText || (ours !== undefined && !isSamePackage));
  }

  /** Most of its functions are still there. */
  private isEditOf(file: TS.SourceFile, built: TS.SourceFile): boolean {
    const now = new Set(this.functionsIn(file).map(({ entry }) => entry));
    const then = this.functionsIn(file, built).slice(1);
    return 2 * then.filter(({ entry }) => now.has(entry)).length > then.length;
  }
}
