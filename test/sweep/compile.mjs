import { createRequire } from "node:module";
import ts from "typescript";
import { CallTally } from "../fuzz/call-tally.mjs";
import { ROOT, TRANSFORMER } from "./paths.mjs";

const FORMAT_HOST = { getCanonicalFileName: (name) => name, getCurrentDirectory: () => ROOT, getNewLine: () => "\n" };

const isOurs = ({ code }) => code > 9900000 && code < 9901000;

function createProgram(configFile, outDir) {
  const overrides = { outDir, declaration: false, declarationMap: false, incremental: false, noCheck: true };
  const host = {
    ...ts.sys,
    onUnRecoverableConfigFileDiagnostic(diagnostic) {
      throw new Error(ts.formatDiagnostic(diagnostic, FORMAT_HOST));
    },
  };
  const { fileNames, options, errors } = ts.getParsedCommandLineOfConfigFile(configFile, overrides, host);
  if (errors.length > 0) throw new Error(ts.formatDiagnostics(errors, FORMAT_HOST));
  return ts.createProgram(fileNames, options);
}

export function compilePlain(configFile, outDir) {
  createProgram(configFile, outDir).emit();
}

/** Builds with `auto: "all"`. Nothing here is marked `always`, so any diagnostic of ours is a problem. */
export function compileInlined(configFile, outDir, options) {
  const program = createProgram(configFile, outDir);
  const inliner = createRequire(import.meta.url)(TRANSFORMER).attach(program, { ...options, auto: "all" }, ts);
  const diagnostics = [...program.emit().diagnostics, ...program.getSemanticDiagnostics()].filter(isOurs);
  const problems = ts
    .sortAndDeduplicateDiagnostics(diagnostics)
    .map((each) => ts.formatDiagnostic(each, FORMAT_HOST).trim());
  const tally = new CallTally();
  tally.add(inliner.calls());
  if (tally.inlined === 0) problems.push("No call was inlined, so the comparison shows nothing.");
  return { tally, problems };
}
