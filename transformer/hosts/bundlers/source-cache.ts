import type TS from "typescript";
import type { Compiler } from "../compiler";

/** Keeps parsed files from one build to the next, for as long as their text stays the same. */
export class SourceCache {
  readonly host: TS.CompilerHost;
  private readonly files = new Map<string, TS.SourceFile>();

  constructor(
    private readonly ts: Compiler,
    options: TS.CompilerOptions,
  ) {
    const plain = ts.createCompilerHost(options);
    this.host = {
      ...plain,
      jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors,
      getSourceFile: (fileName, ...rest) => {
        const file = this.files.get(fileName) ?? plain.getSourceFile(fileName, ...rest);
        if (file) this.files.set(fileName, file);
        return file;
      },
    };
  }

  /** Forgets the files that were edited or deleted, and says whether there were any. */
  dropStale(): boolean {
    const before = this.files.size;
    const libraries = this.host.getDefaultLibLocation?.();
    for (const [fileName, { text }] of this.files) {
      if (libraries && fileName.startsWith(libraries)) continue;
      if (this.ts.sys.readFile(fileName) !== text) this.files.delete(fileName);
    }
    return this.files.size < before;
  }
}
