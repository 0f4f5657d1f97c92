import type TS from "typescript";
import type { Compiler } from "../compiler";
import { IN_MEMORY } from "../emit-in-memory";

/** The project's options, changed to give what a bundler takes: ES modules, each with a source map. */
export function bundlerOptions(ts: Compiler, options: TS.CompilerOptions): TS.CompilerOptions {
  const { target = ts.ScriptTarget.ES2022, moduleResolution, module = ts.ModuleKind.Preserve } = options;
  const followsNode = module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext;
  const changed: TS.CompilerOptions = {
    ...options,
    ...IN_MEMORY,
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    customConditions:
      followsNode && moduleResolution !== ts.ModuleResolutionKind.Bundler
        ? ["node", ...(options.customConditions ?? [])]
        : options.customConditions,
    // To a bundler every file is a module, so none sees another's functions as globals.
    moduleDetection: ts.ModuleDetectionKind.Force,
    // ES5 output iterates differently, and bundlers never go that low.
    target: Math.max(target, ts.ScriptTarget.ES2015),
    // Files that pass through are compiled one by one, and import a const enum like any other.
    preserveConstEnums: true,
    rewriteRelativeImportExtensions: false,
    // Comments such as webpackChunkName are meant for the bundler.
    removeComments: false,
    sourceMap: true,
    inlineSources: true,
    outDir: undefined,
    sourceRoot: undefined,
    mapRoot: undefined,
  };
  // This is where errors in our options find their place.
  return Object.defineProperty(changed, "configFile", { value: options.configFile, writable: true });
}
