// Where each import leads. TypeScript's answer is a guess that serves until the host gives another.
import path from "node:path";
import type TS from "typescript";
import { cached } from "../../memo";
import { packageOf } from "../../session";
import type { Compiler } from "../compiler";
import { withSlashes } from "../tsconfig";
import { componentOf } from "./components";
import type { Config } from "./configs";
import { EXTERNAL, isInPackage, type Resolved } from "./host";

export const TYPESCRIPT_SOURCE = /(?<!\.d(\.\w+)?)\.[cm]?tsx?$/;
const JAVASCRIPT = /\.([cm]?)jsx?$/;
const EXTENSION = /(\.d)?\.\w+$/;

/** A file, and why nothing may be copied from it. */
export interface Target {
  fileName: string;
  why?: string;
}

export interface Surroundings {
  configOf(fileName: string): Config;
  optionsOf(config: Config): TS.CompilerOptions;
}

export class Resolutions {
  /** Counts the times that an import turned out to lead elsewhere. */
  version = 0;
  private readonly guesses = new Map<string, TS.ResolvedModuleFull | undefined>();
  private readonly caches = new Map<string, TS.ModuleResolutionCache>();
  private readonly corrections = new Map<string, Target | undefined>();
  private readonly withheld = new Map<string, string>();
  /** A withheld file stands in the program under another name, since other imports may still reach the file itself. */
  private readonly standIns = new Map<string, Target>();
  private readonly reasons = new Map<string, number>();

  constructor(
    private readonly ts: Compiler,
    private readonly surroundings: Surroundings,
  ) {}

  forgetGuesses(): void {
    this.guesses.clear();
    this.caches.clear();
  }

  forgetWithheld(): void {
    if (this.withheld.size > 0) this.version++;
    this.withheld.clear();
  }

  withhold(fileName: string, why: string): void {
    this.withheld.set(fileName, why);
    this.version++;
  }

  behind(standIn: string): Target | undefined {
    return this.standIns.get(standIn);
  }

  /** Whether the host compiles the file from source, so that it comes to us. */
  isSource(fileName: string): boolean {
    if (isInPackage(fileName)) return false;
    if (TYPESCRIPT_SOURCE.test(fileName)) return true;
    const options = JAVASCRIPT.test(fileName) ? this.surroundings.configOf(fileName).compilerOptions : {};
    return !!(options.allowJs ?? options.checkJs);
  }

  guess(specifier: string, importer: string, mode?: TS.ResolutionMode): TS.ResolvedModuleFull | undefined {
    return cached(this.guesses, `${importer}\0${specifier}`, () => {
      const { ts, surroundings } = this;
      // A package's own imports are resolved under the host's tsconfig.
      const config = surroundings.configOf(isInPackage(importer) ? "" : importer);
      const options = surroundings.optionsOf(config);
      const cache = cached(this.caches, config.key, () => ts.createModuleResolutionCache("/", (name) => name, options));
      return ts.resolveModuleName(specifier, importer, options, ts.sys, cache, undefined, mode).resolvedModule;
    });
  }

  /** What a program is told. */
  resolve(literal: TS.StringLiteralLike, importer: string, mode: TS.ResolutionMode): TS.ResolvedModuleFull | undefined {
    const standIn = this.standIns.get(importer);
    const from = standIn?.fileName ?? importer;
    const [guess, key] = [this.guess(literal.text, from, mode), `${from}\0${literal.text}`];
    const target = this.corrections.has(key)
      ? this.corrections.get(key)
      : guess && { fileName: guess.resolvedFileName };
    if (!target) return undefined;
    const { fileName } = target;
    const extension = EXTENSION.exec(fileName)?.[0] as string;
    if (isInPackage(fileName))
      return fileName === guess?.resolvedFileName
        ? guess
        : { resolvedFileName: fileName, extension, isExternalLibraryImport: true };

    // `with { type: "text" }` gives the file's text, not its exports.
    const hasAttributes = !!(literal.parent as TS.ImportDeclaration | undefined)?.attributes;
    const why =
      standIn?.why ??
      target.why ??
      this.withheld.get(fileName) ??
      (hasAttributes ? "its import has attributes, which may change what it gives" : undefined);
    // A symlinked package's source is compiled like the project's own, however it was reached.
    return { resolvedFileName: why && this.isSource(fileName) ? this.standInFor(fileName, why) : fileName, extension };
  }

  private standInFor(fileName: string, why: string): string {
    const number = cached(this.reasons, why, () => this.reasons.size);
    const name = fileName.replace(/\.\w+$/, `.withheld${number}$&`);
    this.standIns.set(name, { fileName, why });
    return name;
  }

  /** Takes the host's answer. `hasBodies` says whether a declaration file leads to published bodies. */
  correct(specifier: string, importer: string, answer: Resolved, hasBodies: (fileName: string) => boolean): void {
    const guessed = this.guess(specifier, importer)?.resolvedFileName;
    const key = `${importer}\0${specifier}`;
    const before = this.corrections.has(key) ? this.corrections.get(key) : guessed && { fileName: guessed };
    const target = this.targetFor(specifier, importer, guessed, answer, hasBodies);
    if (JSON.stringify(target) === JSON.stringify(before)) return;
    this.corrections.set(key, target);
    this.version++;
  }

  private targetFor(
    specifier: string,
    importer: string,
    guessed: string | undefined,
    answer: Resolved,
    hasBodies: (fileName: string) => boolean,
  ): Target | undefined {
    const guess = guessed === undefined ? undefined : { fileName: guessed };
    const file = typeof answer === "string" ? withSlashes(answer) : undefined;
    if (answer === undefined || (file && file === guessed)) return guess;

    const isOnDisk = !!file && path.isAbsolute(file) && !file.includes("\0") && this.ts.sys.fileExists(file);
    const beside = isOnDisk && JAVASCRIPT.test(file) ? file.replace(JAVASCRIPT, ".d.$1ts") : undefined;
    if (beside && beside === guessed) return guess;
    if (isOnDisk && this.isSource(file)) return { fileName: file };

    const isGuessSource = guessed !== undefined && this.isSource(guessed);
    if (!isGuessSource && (guessed === undefined || answer === EXTERNAL || !hasBodies(guessed))) return guess;
    if (beside && this.ts.sys.fileExists(beside)) return { fileName: beside };
    if (!isGuessSource) return isOnDisk && this.isPlainBuild(specifier, importer, file) ? guess : undefined;
    const why =
      typeof answer === "object"
        ? answer.why
        : answer === EXTERNAL
          ? `the build leaves '${specifier}' out of the bundle`
          : `the build takes '${specifier}' from another module than TypeScript does`;
    return { fileName: guessed as string, why };
  }

  /** Whether a package gives the file to any importer. Under a condition such as "browser" it may give other code. */
  private isPlainBuild(specifier: string, importer: string, fileName: string): boolean {
    const { ts, surroundings } = this;
    const options = { ...surroundings.optionsOf(surroundings.configOf(importer)), noDtsResolution: true };
    const gives = (mode: TS.ResolutionMode): boolean =>
      ts.resolveModuleName(specifier, componentOf(importer), options, ts.sys, undefined, undefined, mode).resolvedModule
        ?.resolvedFileName === fileName;
    if (gives(ts.ModuleKind.ESNext) || gives(ts.ModuleKind.CommonJS)) return true;
    const { directory, name } = packageOf(fileName);
    if (!directory || name !== specifier) return false;
    const entry: unknown = ts.readConfigFile(path.join(directory, "package.json"), ts.sys.readFile).config?.module;
    return typeof entry === "string" && withSlashes(path.join(directory, entry)) === fileName;
  }
}
