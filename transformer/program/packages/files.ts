// Finds, parses and lifts the JavaScript of installed packages.
import fs from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import path from "node:path";
import type { ResolveFunction } from "enhanced-resolve";
import type TS from "typescript";
import { createVariable, type Module } from "../../ir/variables";
import { liftModule } from "../../lift/module";
import { readMarkers } from "../../markers/read";
import { cached } from "../../memo";
import { packageNameIn } from "../../package-name";
import { ts } from "../../typescript";

export type ImportKind = "import" | "require";

/** The file that an import loads. Undefined if that is not known, or is no file. */
export type Resolve = (specifier: string, importer: string, kind: ImportKind) => string | undefined;

/** The package that a declaration file describes, be it the package's own or one of `@types`. */
export function packageNameOfTypes(fileName: string): string | undefined {
  const inside = /.*\/node_modules\/(.*)/.exec(fileName)?.[1];
  const name = inside && packageNameIn(inside);
  return name?.replace(/^@types\/(?:(.+)__)?/, (_, scope?: string) => (scope ? `@${scope}/` : ""));
}

const resolvers = new Map<ImportKind, ResolveFunction>();

/** Node's own `require.resolve` remembers its answers, which would outlive an upgrade in watch mode. */
export const resolveAsNode: Resolve = (specifier, importer, kind) => {
  const resolve = cached(resolvers, kind, () => {
    const { create } = createRequire(__filename)("enhanced-resolve") as typeof import("enhanced-resolve");
    return create.sync({
      conditionNames: ["node", "node-addons", "module-sync", kind],
      extensions: [".js", ".json", ".node"],
      fileSystem: fs as unknown as import("enhanced-resolve").FileSystem,
    });
  });
  try {
    return (!isBuiltin(specifier) && resolve(path.dirname(path.resolve(importer)), specifier)) || undefined;
  } catch {
    // Loading the program reports an import that leads nowhere.
    return undefined;
  }
};

/** A file of a listed package or of the project. */
export interface Source {
  fileName: string;
  /** The listed name through which it was reached. Empty for a file of the project. */
  packageName: string;
  text: string;
  /** Absent for a file that is not JavaScript, or does not parse. */
  module?: Module;
}

/** The most JavaScript that is read from one package, in characters. */
export const LARGEST_PACKAGE = 6_000_000;

/** The files of the listed packages that one program loads. */
export class PackageFiles {
  readonly sources = new Map<string, Source>();
  /** The packages that passed the limit. */
  readonly tooLarge = new Set<string>();
  readonly isBundled: boolean;
  private hasStandIn = false;
  private readonly sizes = new Map<string, number>();
  private readonly lexed = new Map<string, Set<string>>();

  constructor(
    readonly names: readonly string[],
    private readonly resolveInHost: Resolve | undefined,
    /** Their own functions are optimised where they stand. */
    readonly areOptimised: boolean,
  ) {
    this.isBundled = !!resolveInHost;
  }

  /** Some module could not be read, and may do anything to the others. */
  get isIncomplete(): boolean {
    return this.hasStandIn || this.tooLarge.size > 0 || !!this.unreadable;
  }

  get unreadable(): Source | undefined {
    return [...this.sources.values()].find(({ module, fileName }) => !module && /\.[cm]?js$/.test(fileName));
  }

  find(specifier: string, from: Pick<Source, "fileName" | "packageName">, kind: ImportKind): Source | undefined {
    const packageName = packageNameIn(specifier) ?? from.packageName;
    if (!this.names.includes(packageName) || this.tooLarge.has(packageName)) return undefined;
    const fileName = (this.resolveInHost ?? resolveAsNode)(specifier, from.fileName, kind);
    // The host puts something that we cannot read in the place of one of the package's own files.
    this.hasStandIn ||= !fileName && !packageNameIn(specifier) && !!resolveAsNode(specifier, from.fileName, kind);
    if (!fileName || this.sources.has(fileName)) return this.sources.get(fileName ?? "");
    const size = (this.sizes.get(packageName) ?? 0) + (ts.sys.getFileSize?.(fileName) ?? 0);
    this.sizes.set(packageName, size);
    if (size > LARGEST_PACKAGE) return void this.tooLarge.add(packageName);
    const text = ts.sys.readFile(fileName);
    if (text === undefined) return undefined;
    return cached(this.sources, fileName, () => ({
      fileName,
      packageName,
      text,
      module: liftInstalled(fileName, text),
    }));
  }

  /** Node gives an ES module only the names of CommonJS that its lexer finds in the text. */
  namesSeenByNode({ fileName, text }: Source): Set<string> {
    const known = this.lexed.get(fileName);
    if (known) return known;
    const names = cached(this.lexed, fileName, () => new Set<string>());
    const { exports: own, reexports } = lex(text);
    const others = reexports.flatMap((name) => this.sources.get(resolveAsNode(name, fileName, "require") ?? "") ?? []);
    for (const name of [...own, ...others.flatMap((other) => [...this.namesSeenByNode(other)])]) names.add(name);
    return names;
  }
}

function lex(text: string): { exports: string[]; reexports: string[] } {
  const { parse } = createRequire(__filename)("cjs-module-lexer") as typeof import("cjs-module-lexer");
  try {
    return parse(text);
  } catch {
    // Node, too, takes such a module to have no names.
    return { exports: [], reexports: [] };
  }
}

/** A watcher or a bundler makes many programs, and a package rarely changes between them. */
const lifted = new Map<string, { text: string; version: string; module: Module | undefined }>();

function liftInstalled(fileName: string, text: string): Module | undefined {
  const known = lifted.get(fileName);
  if (known?.text === text && known.version === ts.version) return known.module;
  const module = /\.[cm]?js$/.test(fileName) ? lift(fileName, text) : undefined;
  lifted.set(fileName, { text, version: ts.version, module });
  return module;
}

function lift(fileName: string, text: string): Module | undefined {
  const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
  // A package's comments were not written for us, whatever they say.
  const markers = readMarkers(ts.createSourceFile("empty.js", "", options));
  try {
    const file = ts.createSourceFile(fileName.replaceAll("\\", "/"), text, options, true);
    if ((file as TS.SourceFile & { parseDiagnostics: unknown[] }).parseDiagnostics.length > 0) return undefined;
    // With a variable of its own, each file's `exports.add` can be followed.
    const given = ts.isExternalModule(file) ? [] : [createVariable("exports", "var")];
    const host = { given, isAlwaysStrict: fileName.endsWith(".mjs"), isInstalled: true, importsBack: () => false };
    return liftModule(file, markers, host, false);
  } catch (error) {
    // Text nested without end overflows the parser's stack.
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
