// The text of each file as the host sees it, and its syntax, kept from one build to the next.
import fs from "node:fs";
import type TS from "typescript";
import { cached } from "../../memo";
import type { Compiler } from "../compiler";
import { stampOf } from "../stamp";
import { componentOf, scriptsOf } from "./components";

interface Source {
  stamp: string;
  onDisk: string | undefined;
  /** What the host made of it before our turn. */
  handed?: string;
  parsed?: TS.SourceFile;
}

/** The compiler's own declarations never change, and take longest to parse. */
const libraries = new Map<string, TS.SourceFile | undefined>();

function stampOfSource(fileName: string): string {
  return stampOf(fs.statSync(componentOf(fileName), { throwIfNoEntry: false }));
}

export class Sources {
  /** Counts the times that a text changed. */
  version = 0;
  private readonly files = new Map<string, Source>();
  private readonly libraryFolder: string;

  constructor(private readonly ts: Compiler) {
    this.libraryFolder = ts.createCompilerHost({}).getDefaultLibLocation?.() as string;
  }

  private sourceOf(fileName: string): Source {
    return cached(this.files, fileName, () => ({ stamp: stampOfSource(fileName), onDisk: this.readDisk(fileName) }));
  }

  private readDisk(fileName: string): string | undefined {
    const component = componentOf(fileName);
    const text = this.ts.sys.readFile(component);
    if (component === fileName || text === undefined) return text;
    return scriptsOf(this.ts, component, text).find((script) => script.fileName === fileName)?.text;
  }

  onDisk(fileName: string): string | undefined {
    return this.sourceOf(fileName).onDisk;
  }

  textOf(fileName: string): string | undefined {
    const { handed, onDisk } = this.sourceOf(fileName);
    return handed ?? onDisk;
  }

  /** Undefined says that the host takes the file as it is on the disk. */
  hand(fileName: string, text: string | undefined): void {
    const source = this.sourceOf(fileName);
    const before = this.textOf(fileName);
    if ((text ?? source.onDisk) === before) return;
    source.handed = text;
    this.version++;
  }

  /** Programs share the result, so it must not depend on one's options. */
  parse(fileName: string, request: TS.CreateSourceFileOptions): TS.SourceFile | undefined {
    const { ts } = this;
    const options = { ...request, languageVersion: ts.ScriptTarget.Latest };
    const create = (text: string | undefined): TS.SourceFile | undefined =>
      text === undefined ? undefined : ts.createSourceFile(fileName, text, options);
    if (fileName.startsWith(`${this.libraryFolder}/lib.`))
      return cached(libraries, fileName, () => create(ts.sys.readFile(fileName)));
    const [source, text] = [this.sourceOf(fileName), this.textOf(fileName)];
    if (source.parsed?.text !== text) source.parsed = create(text);
    return source.parsed;
  }

  /** Forgets the files that were edited or deleted, and says whether there were any. */
  dropStale(): boolean {
    const before = this.files.size;
    for (const [fileName, source] of this.files) {
      const stamp = stampOfSource(fileName);
      if (stamp === source.stamp) continue;
      if (this.readDisk(fileName) === source.onDisk) source.stamp = stamp;
      else this.files.delete(fileName);
    }
    return this.files.size < before;
  }
}
