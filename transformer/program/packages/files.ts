// Finds, parses and lifts the JavaScript of installed packages.
import fs from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import path from "node:path";
import type { ResolveFunction } from "enhanced-resolve";
import type TS from "typescript";
import type { Module } from "../../ir/variables";
import { liftModule } from "../../lift/module";
import { readMarkers } from "../../markers/read";
import { cached } from "../../memo";
import { ts } from "../../typescript";

export type ImportKind = "import" | "require";

/** The file that an import loads. Undefined if that is not known, or is no file. */
export type Resolve = (specifier: string, importer: string, kind: ImportKind) => string | undefined;

/** `three` for `three/addons/math/Capsule.js`. Undefined for a path. */
export function packageNameIn(specifier: string): string | undefined {
  return /^(?:@[^/]+\/)?[^./#][^/]*/.exec(specifier)?.[0];
}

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
      conditionNames: ["node", "module-sync", kind],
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

/** A watcher or a bundler makes many programs, and a package rarely changes between them. */
const lifted = new Map<string, { text: string; version: string; module: Module | undefined }>();

/** Undefined for a file that is not JavaScript, or does not parse. */
export function liftInstalled(fileName: string, text: string): Module | undefined {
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
    return liftModule(file, markers, { isAlwaysStrict: fileName.endsWith(".mjs"), importsBack: () => false }, false);
  } catch (error) {
    // Text nested without end overflows the parser's stack.
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
