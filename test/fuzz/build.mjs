import ts from "typescript";

const LIBRARY_PATH = "/lib/lib.d.ts";

// A checker takes ten times as long to start on the real library as a whole program takes to build.
const LIBRARY = `
interface Array<T> { length: number; [index: number]: T; push(...items: T[]): number }
interface ReadonlyArray<T> { readonly length: number; readonly [index: number]: T }
interface Boolean {} interface Number {} interface String {} interface Object {} interface RegExp {}
interface Function { readonly name: string } interface CallableFunction {} interface NewableFunction {}
interface IArguments { length: number; [index: number]: any }
interface Math {
  max(...values: number[]): number; min(...values: number[]): number; imul(x: number, y: number): number;
  abs(x: number): number; floor(x: number): number; fround(x: number): number; clz32(x: number): number;
}
declare var Math: Math, NaN: number, Infinity: number;
declare var Number: (value: any) => number, Array: { of(...items: any[]): any[] };
declare var console: { log(...values: any[]): void };
`;
const library = ts.createSourceFile(LIBRARY_PATH, LIBRARY, ts.ScriptTarget.ESNext);

/** A `ts.Program` for a generated program, held in memory and by default not type-checked. */
export function createCompilation({ options, files }, { noCheck = true, declaration = false } = {}) {
  const readFile = (path) => files[path.slice("/src/".length)];
  const host = {
    getSourceFile: (path, version) =>
      path === LIBRARY_PATH ? library : ts.createSourceFile(path, readFile(path), version),
    getDefaultLibFileName: () => LIBRARY_PATH,
    getCurrentDirectory: () => "/src",
    getCanonicalFileName: (path) => path,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => "\n",
    fileExists: (path) => readFile(path) !== undefined,
    readFile,
    resolveModuleNameLiterals: (literals) =>
      literals.map(({ text }) => {
        const stem = text.replace(/^\.\/(.*?)(\.js)?$/, "/src/$1");
        const extension = [".ts", ".d.ts"].find((each) => readFile(stem + each));
        return { resolvedModule: extension && { resolvedFileName: stem + extension, extension } };
      }),
  };
  const compilerOptions = {
    target: ts.ScriptTarget[options.target ?? "ES2022"],
    module: ts.ModuleKind[options.module ?? "CommonJS"],
    moduleDetection: ts.ModuleDetectionKind.Force,
    types: [],
    noCheck,
    declaration,
  };
  const roots = Object.keys(files).map((name) => `/src/${name}`);
  return ts.createProgram(roots, compilerOptions, host);
}

function emit(compilation) {
  const output = {};
  const { diagnostics } = compilation.emit(undefined, (path, text) => (output[path.slice("/src/".length)] = text));
  return { output, diagnostics };
}

/** Gives undefined where TypeScript itself crashes, as when one pattern assigns an export and a property. */
export function emitPlain(compilation) {
  try {
    return emit(compilation).output;
  } catch {
    return undefined;
  }
}

export function emitInlined(compilation, attach, { optimize, auto = false }) {
  // `attach` replaces methods. Giving it a copy lets all modes share one parse and one checker.
  const copy = { ...compilation };
  const inliner = attach(copy, { optimize, auto }, ts);
  const { output, diagnostics } = emit(copy);
  return { output, diagnostics: [...diagnostics, ...copy.getSemanticDiagnostics()], calls: inliner.calls() };
}

/** Builds all but main.ts as a library, then main.ts against its declarations. Undefined if TypeScript writes none. */
export function emitAsLibraryAndClient({ options, files: { "main.ts": main, ...files } }, attach) {
  const library = emitInlined(createCompilation({ options, files }, { declaration: true }), attach, options);
  const having = (suffix) => Object.entries(library.output).filter(([name]) => name.endsWith(suffix));
  if (having(".d.ts").length < Object.keys(files).length) return undefined;
  const clientFiles = { ...Object.fromEntries(having(".d.ts")), "main.ts": main };
  const client = emitInlined(createCompilation({ options, files: clientFiles }), attach, options);
  return {
    output: { ...Object.fromEntries(having(".js")), ...client.output },
    diagnostics: [...library.diagnostics, ...client.diagnostics],
    calls: [...library.calls, ...client.calls],
  };
}

// "Cannot find name", "has no exported member" and the like.
const UNRESOLVED = new Set([1192, 2304, 2305, 2306, 2307, 2459, 2460, 2552, 2613, 2614, 2708, 2724, 18004]);

/** The names and imports that lead nowhere. A generated program has none, and shrinking must not add any. */
export function countUnresolvedNames(program) {
  const diagnostics = createCompilation(program, { noCheck: false }).getSemanticDiagnostics();
  return diagnostics.filter(({ code }) => UNRESOLVED.has(code)).length;
}
