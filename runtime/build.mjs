// Builds runtime/dist with the transformer in dist/, which must be built first.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import ts from "typescript";
import { generate } from "./generator/generate.mjs";

const { attach } = createRequire(import.meta.url)("../dist/index.js");

const runtime = import.meta.dirname;
const generated = path.join(runtime, "generated");
const dist = path.join(runtime, "dist");
const { config } = ts.readConfigFile(path.join(runtime, "tsconfig.json"), ts.sys.readFile);
const project = ts.parseJsonConfigFileContent(config, ts.sys, runtime);

/** @param {readonly ts.Diagnostic[]} diagnostics */
function failOn(diagnostics) {
  if (diagnostics.length === 0) return;
  console.error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
  process.exit(1);
}

/**
 * @param {string} folder
 * @param {"module" | "commonjs"} type
 * @param {ts.ModuleKind} module
 */
function compile(folder, type, module) {
  const outDir = path.join(dist, folder);
  const options = { ...project.options, module, rootDir: generated, outDir, declaration: true, noEmit: false };
  const program = ts.createProgram(ts.sys.readDirectory(generated), options);
  attach(program, {}, ts);
  failOn(ts.getPreEmitDiagnostics(program));
  failOn(program.emit().diagnostics);
  fs.writeFileSync(path.join(outDir, "package.json"), `${JSON.stringify({ type, sideEffects: false }, null, 2)}\n`);
}

failOn(project.errors);
await generate(generated);
fs.rmSync(dist, { recursive: true, force: true });
compile("esm", "module", ts.ModuleKind.ES2020);
compile("cjs", "commonjs", ts.ModuleKind.CommonJS);
