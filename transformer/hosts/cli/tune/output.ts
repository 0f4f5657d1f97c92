// The files that the command runs. Each build is kept in the scratch folder, and so is what was there before any.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { stampOf } from "../../stamp";

/** A symbolic link, or a file whose content the scratch folder holds under that name. */
type Entry = { link: string } | { content: string; mode?: number; modified?: Date | string };

/** By absolute path. */
export type Files = Map<string, Entry>;

/** All that it takes to undo our work, saved before each change. */
interface Journal {
  /** `null` for a file that was not there. */
  originals: [string, Entry | null][];
  /** Those that were there, which may be empty. */
  keptFolders: string[];
  madeFolders: string[];
  /** Where a build command writes. Nothing stays in it but the originals. */
  buildFolder?: string;
}

const JOURNAL = "output.json";

export interface Places {
  /** A folder of nothing but output, which is kept whole, since the command may delete it. */
  folder?: string;
  isWrittenByBuild: boolean;
  /** Besides those in the folder, the files in which an incremental build says that the output is up to date. */
  buildInfo: string[];
}

export class Output {
  private readonly originals = new Map<string, Entry | null>();
  private readonly keptFolders: string[];
  private readonly madeFolders = new Set<string>();
  /** What we last put at each path, and how the file then looked. */
  private readonly placed = new Map<string, { entry: Entry; stamp: string }>();

  constructor(
    private readonly scratch: string,
    private readonly places: Places,
  ) {
    const { folder, buildInfo } = places;
    this.keptFolders = foldersIn(folder);
    if (folder) this.noteMissingFolders(folder);
    for (const name of [...filesIn(folder), ...buildInfo]) this.originals.set(name, this.keepFile(name));
    this.save();
  }

  /** The output as it was found, with these texts written over it. */
  withTexts(texts: Iterable<[string, string]>, base: Iterable<[string, Entry | null]> = this.originals): Files {
    const files = this.withoutBuildInfo(base);
    for (const [given, text] of texts) {
      const name = path.resolve(given);
      files.set(name, { ...modeOf(files.get(name)), content: this.keep(text) });
    }
    return files;
  }

  /** What is in the folder now. */
  capture(): Files {
    return this.withoutBuildInfo(filesIn(this.places.folder).map((name) => [name, this.keepFile(name)]));
  }

  /** Of each of the files that is no link. */
  textsOf(files: Files, isWanted: (name: string) => boolean): string[] {
    return [...files].flatMap(([name, entry]) =>
      "content" in entry && isWanted(name) ? fs.readFileSync(path.join(this.scratch, entry.content), "utf8") : [],
    );
  }

  /** With no build info in place, no incremental build takes a trial's files for its own, even if we are killed. */
  install(files: Files): void {
    const strange = [...files.keys()].filter((name) => !this.originals.has(name));
    for (const name of strange) {
      this.originals.set(name, this.places.isWrittenByBuild ? null : this.keepFile(name));
      this.noteMissingFolders(path.dirname(name));
    }
    if (strange.length > 0) this.save();

    const { folder, isWrittenByBuild } = this.places;
    for (const name of [...this.originals.keys(), ...filesIn(isWrittenByBuild ? folder : undefined)])
      if (!files.has(name)) fs.rmSync(name, { force: true });
    for (const [name, entry] of files) {
      const placed = this.placed.get(name);
      const stamp = (): string => stampOf(fs.lstatSync(name, { throwIfNoEntry: false }));
      if (placed && isSame(placed.entry, entry) && placed.stamp === stamp()) continue;
      place(this.scratch, name, entry);
      this.placed.set(name, { entry, stamp: stamp() });
    }
  }

  /** Installs the files for good. */
  settle(files: Files): void {
    this.install(files);
    fs.rmSync(path.join(this.scratch, JOURNAL));
  }

  private isBuildInfo(name: string): boolean {
    return name.endsWith(".tsbuildinfo") || this.places.buildInfo.includes(name);
  }

  private withoutBuildInfo(entries: Iterable<[string, Entry | null]>): Files {
    return new Map([...entries].filter((pair): pair is [string, Entry] => !!pair[1] && !this.isBuildInfo(pair[0])));
  }

  private keepFile(name: string): Entry | null {
    const stats = fs.lstatSync(name, { throwIfNoEntry: false });
    if (stats?.isSymbolicLink()) return { link: fs.readlinkSync(name) };
    if (!stats?.isFile()) return null;
    return { content: this.keep(fs.readFileSync(name)), mode: stats.mode, modified: stats.mtime };
  }

  /** Builds share most of their files, so each content is stored once. */
  private keep(bytes: string | Buffer): string {
    const content = createHash("sha256").update(bytes).digest("hex");
    const copy = path.join(this.scratch, content);
    if (!fs.existsSync(copy)) fs.writeFileSync(copy, bytes);
    return content;
  }

  private noteMissingFolders(folder: string): void {
    for (let each = folder; !fs.existsSync(each); each = path.dirname(each)) this.madeFolders.add(each);
  }

  private save(): void {
    const { folder, isWrittenByBuild } = this.places;
    const journal: Journal = {
      // Build info vouches for the rest, so it is put back last.
      originals: [...this.originals].sort(([a], [b]) => Number(this.isBuildInfo(a)) - Number(this.isBuildInfo(b))),
      keptFolders: this.keptFolders,
      madeFolders: [...this.madeFolders],
      buildFolder: isWrittenByBuild ? folder : undefined,
    };
    const name = path.join(this.scratch, JOURNAL);
    fs.writeFileSync(`${name}.draft`, JSON.stringify(journal));
    fs.renameSync(`${name}.draft`, name);
  }
}

/** Leaves the output as it was found. It needs only the scratch folder, so another process can do it. */
export function restoreOutput(scratch: string): void {
  const name = path.join(scratch, JOURNAL);
  if (!fs.existsSync(name)) return;
  const { originals, keptFolders, madeFolders, buildFolder } = JSON.parse(fs.readFileSync(name, "utf8")) as Journal;
  for (const entry of entriesOf(buildFolder)) fs.rmSync(entry.name, { recursive: true });
  for (const folder of keptFolders) fs.mkdirSync(folder, { recursive: true });
  for (const [file, entry] of originals) {
    if (entry) place(scratch, file, entry);
    else fs.rmSync(file, { force: true });
    if (entry && "content" in entry && entry.modified) fs.utimesSync(file, new Date(), new Date(entry.modified));
  }
  for (const folder of madeFolders) removeIfEmpty(folder);
  fs.rmSync(name);
}

/** The names of those of `files` that `others` lacks, or has with another content. */
export function changedIn(files: Files, others: Files): string[] {
  return [...files].filter(([name, entry]) => !isSame(entry, others.get(name))).map(([name]) => name);
}

export function identityOf(entry: Entry): string {
  return "link" in entry ? `-> ${entry.link}` : entry.content;
}

function isSame(first: Entry, second: Entry | undefined): boolean {
  return !!second && identityOf(first) === identityOf(second);
}

function modeOf(entry: Entry | undefined): { mode?: number } {
  return entry && "content" in entry ? { mode: entry.mode } : {};
}

function place(scratch: string, name: string, entry: Entry): void {
  fs.mkdirSync(path.dirname(name), { recursive: true });
  // Writing through a link would change some other file.
  fs.rmSync(name, { force: true });
  if ("link" in entry) return fs.symlinkSync(entry.link, name);
  fs.copyFileSync(path.join(scratch, entry.content), name);
  if (entry.mode !== undefined) fs.chmodSync(name, entry.mode);
}

function entriesOf(folder: string | undefined): { name: string; kind: fs.Dirent }[] {
  if (!folder || !fs.existsSync(folder)) return [];
  return fs.readdirSync(folder, { withFileTypes: true }).map((kind) => ({ name: path.join(folder, kind.name), kind }));
}

function filesIn(folder: string | undefined): string[] {
  return entriesOf(folder).flatMap(({ name, kind }) =>
    kind.isDirectory() ? filesIn(name) : kind.isFile() || kind.isSymbolicLink() ? [name] : [],
  );
}

function foldersIn(folder: string | undefined): string[] {
  return entriesOf(folder).flatMap(({ name, kind }) => (kind.isDirectory() ? [name, ...foldersIn(name)] : []));
}

/** The command may have put files of its own there. */
function removeIfEmpty(folder: string): void {
  if (fs.existsSync(folder) && filesIn(folder).length === 0) fs.rmSync(folder, { recursive: true });
}
