// One tsconfig's program, kept up to date across a bundler's builds.
import path from "node:path";
import type TS from "typescript";
import { digest } from "../../digest";
import type { Options } from "../../options";
import { Session } from "../../session";
import type { Compiler } from "../compiler";
import { fingerprints } from "../fingerprints";
import { createPlainProgram, optionsFor } from "../plugin-entry";
import { bundlerOptions } from "./compiler-options";
import { SourceCache } from "./source-cache";

/** A session, and what was worked out from it. */
interface Current {
  session: Session;
  prints?: Map<TS.SourceFile, string>;
  inputs?: string[];
}

export class BundledProject {
  readonly options: TS.CompilerOptions;
  private readonly sources: SourceCache;
  private readonly adopted = new Set<string>();
  private current: Current | undefined;

  constructor(
    private readonly ts: Compiler,
    private config: TS.ParsedCommandLine,
    private readonly given: Options,
  ) {
    this.options = bundlerOptions(ts, config.options);
    this.sources = new SourceCache(ts, this.options);
  }

  private get state(): Current {
    return (this.current ??= { session: this.createSession() });
  }

  get session(): Session {
    return this.state.session;
  }

  private createSession(): Session {
    const { ts, options } = this;
    // References are left out: a bundler takes a referenced project's sources, so their bodies are ours to copy.
    const rootNames = [...this.config.fileNames, ...this.adopted];
    const program = createPlainProgram(ts, { rootNames, options, host: this.sources.host });
    return new Session(program, optionsFor(options, this.given), ts);
  }

  /** Whether a program was needed so far. */
  get isLoaded(): boolean {
    return this.current !== undefined;
  }

  /** Catches up with the disk. `config` has the same options as before, but may list other files. */
  refresh(config: TS.ParsedCommandLine): void {
    const hasEdits = this.sources.dropStale();
    if (hasEdits || config.fileNames.join() !== this.config.fileNames.join()) this.current = undefined;
    this.config = config;
  }

  /** Adds a file that the bundler reached and the tsconfig does not, such as a test. */
  adopt(fileName: string): void {
    if (this.adopted.has(fileName)) return;
    this.adopted.add(fileName);
    this.current = undefined;
  }

  ownFile(fileName: string): TS.SourceFile | undefined {
    if (this.config.fileNames.length + this.adopted.size === 0) return undefined;
    const { project } = this.session;
    const file = project.program.getSourceFile(fileName);
    return file && project.isOwn(file) ? file : undefined;
  }

  /** Differs after any edit that can change the file's output. */
  fingerprintOf(file: TS.SourceFile): string {
    const { session, state } = this;
    if (!session.mayChange(file)) return "";
    state.prints ??= fingerprints(session);
    return digest(`${state.prints.get(file)}${JSON.stringify(this.options)}`, 24);
  }

  /** The files whose edits can change some output. */
  get inputs(): string[] {
    const { session, state } = this;
    state.inputs ??= [...new Set([...session.files, ...session.project.markedFiles])].map(({ fileName }) =>
      path.resolve(fileName),
    );
    return state.inputs;
  }
}
