import ts from "typescript";
import { library } from "./library.mjs";
import { install, ownFiles, writePlan } from "./packages.mjs";

const JSX_OPTIONS = {
  classic: { jsx: ts.JsxEmit.React, jsxFactory: "h", jsxFragmentFactory: "null" },
  automatic: { jsx: ts.JsxEmit.ReactJSX },
  preserve: { jsx: ts.JsxEmit.Preserve, jsxFactory: "h", jsxFragmentFactory: "null" },
};

/** A `ts.Program` for a generated program, held in memory and by default not type-checked. */
export function createCompilation({ options, files }, { noCheck = true, ...overrides } = {}) {
  const root = install(files) ?? "/src";
  const readFile = (path) => files[path.slice(root.length + 1)];
  const host = {
    getSourceFile: (path, version) =>
      path === library.fileName ? library : ts.createSourceFile(path, readFile(path), version),
    getDefaultLibFileName: () => library.fileName,
    getCurrentDirectory: () => root,
    getCanonicalFileName: (path) => path,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => "\n",
    fileExists: (path) => readFile(path) !== undefined,
    readFile,
    resolveModuleNameLiterals: (literals) =>
      literals.map(({ text }) => {
        const stem = text.replace(/^\.\/(.*?)(\.js)?$/, `${root}/$1`);
        const extension = [".ts", ".tsx", ".d.ts"].find((each) => readFile(stem + each));
        return { resolvedModule: extension && { resolvedFileName: stem + extension, extension } };
      }),
  };
  const compilerOptions = {
    target: ts.ScriptTarget[options.target ?? "ES2022"],
    module: ts.ModuleKind[options.module ?? "CommonJS"],
    moduleDetection: ts.ModuleDetectionKind.Force,
    downlevelIteration: options.downlevelIteration,
    useDefineForClassFields: options.useDefineForClassFields,
    ...JSX_OPTIONS[options.jsx],
    ignoreDeprecations: "6.0",
    strict: true,
    types: [],
    noCheck,
    ...overrides,
  };
  const roots = Object.keys(ownFiles(files)).map((name) => `${root}/${name}`);
  return Object.assign(ts.createProgram(roots, compilerOptions, host), { isThorough: options.isThorough });
}

/**
 * To emit, TypeScript checks every property access, in case it names a const enum or an import. That is a tenth of a
 * run, and the answer is known where the program has neither.
 */
function spareNeedlessChecks(compilation) {
  const texts = compilation.getSourceFiles().map(({ text }) => text);
  const resolver = compilation.getTypeChecker().getEmitResolver(undefined, undefined, true);
  if (!texts.some((text) => /\bconst enum\b/.test(text))) resolver.getConstantValue = () => undefined;
  if (!texts.some((text) => /\bimport\b/.test(text))) resolver.markLinkedReferences = () => {};
}

function compileJsx(text) {
  const compilerOptions = { ...JSX_OPTIONS.classic, target: ts.ScriptTarget.ESNext, module: ts.ModuleKind.Preserve };
  return ts.transpileModule(text, { fileName: "file.jsx", compilerOptions }).outputText;
}

function emit(compilation) {
  if (!compilation.isThorough) spareNeedlessChecks(compilation);
  const output = {};
  const root = compilation.getCurrentDirectory();
  const { diagnostics } = compilation.emit(undefined, (path, text) => {
    output[path.slice(root.length + 1).replace(/\.jsx$/, ".js")] = path.endsWith(".jsx") ? compileJsx(text) : text;
  });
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

export function emitInlined(
  compilation,
  attach,
  { optimize, auto = false, frozen, trust, wholeProgram, verify, packages, hot },
) {
  // `attach` replaces methods. Giving it a copy lets all modes share one parse and one checker.
  const copy = { ...compilation };
  const inliner = attach(
    copy,
    { optimize, auto, frozen, trust, wholeProgram, verify, packages, plan: hot && writePlan(hot) },
    ts,
  );
  const { output, diagnostics } = emit(copy);
  return {
    output,
    diagnostics: [...diagnostics, ...copy.getOptionsDiagnostics(), ...copy.getSemanticDiagnostics()],
    calls: inliner.calls(),
  };
}

/** Builds all but main.ts as a library, then main.ts against its declarations. Undefined if TypeScript writes none. */
export function emitAsLibraryAndClient({ options, files: all }, attach) {
  const entry = "main.tsx" in all ? "main.tsx" : "main.ts";
  const { [entry]: main, ...files } = all;
  const library = emitInlined(createCompilation({ options, files }, { declaration: true }), attach, options);
  const having = (suffix) => Object.entries(library.output).filter(([name]) => name.endsWith(suffix));
  if (having(".d.ts").length < Object.keys(files).length) return undefined;
  const clientFiles = { ...Object.fromEntries(having(".d.ts")), [entry]: main };
  const client = emitInlined(createCompilation({ options, files: clientFiles }), attach, options);
  return {
    output: { ...Object.fromEntries(having(".js")), ...client.output },
    diagnostics: [...library.diagnostics, ...client.diagnostics],
    calls: [...library.calls, ...client.calls],
  };
}

// "Cannot find name", "has no exported member" and the like.
const UNRESOLVED = new Set([1192, 2304, 2305, 2306, 2307, 2459, 2460, 2552, 2613, 2614, 2708, 2724, 18004]);

/**
 * The errors that shrinking must not add to: names and imports that lead nowhere, and in a program whose promises rest
 * on its types, any error at all.
 */
export function errorsThatMatter(program) {
  const diagnostics = createCompilation(program, { noCheck: false }).getSemanticDiagnostics();
  return diagnostics.filter(({ code }) => program.options.wellTyped || UNRESOLVED.has(code));
}
