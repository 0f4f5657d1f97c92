// Prints diagnostics as tsc does.
import type TS from "typescript";
import type { Compiler } from "../compiler";
import { counted } from "../summary";

/** tsc's own reporters, which the compiler exports and its typings leave out. */
interface Reporters {
  createWatchStatusReporter(system: TS.System, isPretty: boolean): TS.WatchStatusReporter;
}

export function isColourful(stream: NodeJS.WriteStream): boolean {
  return !!stream.isTTY && !process.env.NO_COLOR;
}

export class Reporter {
  private readonly isPretty: boolean;

  constructor(
    private readonly ts: Compiler,
    { pretty }: Record<string, unknown> = {},
    private readonly stream: NodeJS.WriteStream = process.stdout,
  ) {
    this.isPretty = typeof pretty === "boolean" ? pretty : isColourful(stream);
  }

  readonly report = (diagnostic: TS.Diagnostic): void => {
    const { ts } = this;
    const host: TS.FormatDiagnosticsHost = {
      getCanonicalFileName: (fileName) => fileName,
      getCurrentDirectory: ts.sys.getCurrentDirectory,
      getNewLine: () => ts.sys.newLine,
    };
    this.stream.write(
      this.isPretty
        ? ts.formatDiagnosticsWithColorAndContext([diagnostic], host) + ts.sys.newLine
        : ts.formatDiagnostic(diagnostic, host),
    );
  };

  reportAll(diagnostics: readonly TS.Diagnostic[]): void {
    for (const diagnostic of this.ts.sortAndDeduplicateDiagnostics(diagnostics)) this.report(diagnostic);
  }

  readonly summarize = (errorCount: number): void => {
    if (this.isPretty && errorCount > 0) this.stream.write(`Found ${counted(errorCount, "error")}.\n`);
  };

  get watchStatus(): TS.WatchStatusReporter {
    return (this.ts as unknown as Reporters).createWatchStatusReporter(this.ts.sys, this.isPretty);
  }
}

export { counted };
