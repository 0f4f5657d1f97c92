// Which tsconfig a file belongs to. The answer depends on the disk alone, never on what was loaded before.
import path from "node:path";
import type TS from "typescript";
import { cached } from "../../memo";
import type { Options } from "../../options";
import type { Compiler } from "../compiler";
import { hasEntry, optionsFor } from "../plugin-entry";
import { readConfig, withReferences } from "../tsconfig";

const UNKNOWN_OPTION_OR_VALUE = [5023, 5025, 6046];
const NO_INPUTS = [18002, 18003];

export interface Config {
  /** Differs after any edit that matters. */
  key: string;
  compilerOptions: TS.CompilerOptions;
  fileNames: Set<string>;
  /** Ours. */
  options: Options;
  /** The tsconfig whose entry gave them. */
  optionsFrom: TS.CompilerOptions;
}

/** For one that was read from a file. */
export function folderOf({ compilerOptions }: Config): string {
  return path.dirname(compilerOptions.configFilePath as string);
}

/** No compiler follows us in a package's file, and what we write there needs ES2015. */
export function mayRewritePackages(ts: Compiler, { compilerOptions: { target } }: Config): boolean {
  return target === undefined || target >= ts.ScriptTarget.ES2015;
}

export class Configs {
  /** The host's own tsconfig and those that it references. Those with files come first. */
  readonly main: Config[];
  readonly errors: TS.Diagnostic[];
  /** Every tsconfig read so far. */
  readonly files = new Set<string>();
  private readonly inherited: TS.CompilerOptions;
  private readonly families = new Map<string, Config[]>();
  private readonly members = new Map<unknown, Config>();
  private readonly nearest = new Map<string, string | undefined>();
  private readonly owners = new Map<string, Config>();

  constructor(
    private readonly ts: Compiler,
    configPath: string | undefined,
    private readonly given: Options,
  ) {
    const parsed = configPath ? this.read(configPath) : [{ options: {}, fileNames: [], errors: [] }];
    this.inherited = (parsed.find(({ options }) => hasEntry(options)) ?? parsed[0]).options;
    this.main = parsed.map((each) => this.toConfig(each));
    if (configPath) this.families.set(configPath, this.main);
    // Options of a newer TypeScript are for that compiler to judge.
    this.errors = parsed
      .flatMap((config) => ts.getConfigFileParsingDiagnostics(config))
      .filter(({ code }) => !UNKNOWN_OPTION_OR_VALUE.includes(code) && !NO_INPUTS.includes(code));
  }

  /** One of the host's that lists the file, or else the nearest one above the file, as for a symlinked package. */
  of(fileName: string): Config {
    return cached(this.owners, fileName, () => {
      const lists = ({ fileNames }: Config): boolean => fileNames.has(fileName);
      const own = this.main.find(lists);
      if (own) return own;
      const directory = path.posix.dirname(fileName);
      const above = cached(this.nearest, directory, () => this.ts.findConfigFile(directory, this.ts.sys.fileExists));
      const family = above
        ? cached(this.families, above, () => this.read(above).map((each) => this.toConfig(each)))
        : [];
      return family.find(lists) ?? this.main[0];
    });
  }

  private read(configPath: string): TS.ParsedCommandLine[] {
    const family = withReferences(this.ts, readConfig(this.ts, configPath));
    for (const { options } of family) {
      const file = options.configFile as TS.TsConfigSourceFile | undefined;
      for (const name of file ? [file.fileName, ...(file.extendedSourceFiles ?? [])] : []) this.files.add(name);
    }
    // A tsconfig that only references others, as Vite's templates have, has no options to speak of.
    return family.toSorted((a, b) => Number(!a.fileNames.length) - Number(!b.fileNames.length));
  }

  private toConfig({ options: compilerOptions, fileNames }: TS.ParsedCommandLine): Config {
    return cached(this.members, compilerOptions.configFilePath, () => {
      const optionsFrom = hasEntry(compilerOptions) ? compilerOptions : this.inherited;
      const options = optionsFor(optionsFrom, this.given);
      const key = JSON.stringify([compilerOptions, fileNames, options]);
      return { key, compilerOptions, fileNames: new Set(fileNames), options, optionsFrom };
    });
  }
}
