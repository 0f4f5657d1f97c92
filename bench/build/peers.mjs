// Each peer turns a whole bundled program into an optimised one, with the strongest safe settings it has.
import { execFileSync } from "node:child_process";
import { build } from "esbuild";
import { JAR_PATH } from "google-closure-compiler";
import { getNativeImagePath } from "google-closure-compiler/lib/utils.js";
import { minify } from "terser";
import { withoutGlobal } from "./bundle.mjs";
import { annotateMarkedCalls } from "./terser-annotations.mjs";

/** @import { Row } from "../types/harness.js" */

/** @param {string} program */
export async function terser(program) {
  const { code } = await minify(annotateMarkedCalls(program), { module: true, ecma: 2020, compress: { passes: 3 } });
  return code;
}

/**
 * @param {string} program
 * @param {Row} row
 */
export async function closure(program, { group }) {
  const { level = "ADVANCED", absentGlobal } = group.closure ?? {};
  const nativeImage = getNativeImagePath();
  const [command, ...launch] = nativeImage ? [nativeImage] : ["java", "-jar", JAR_PATH];
  const flags = [
    `--compilation_level=${level}`,
    "--language_in=UNSTABLE",
    "--language_out=NO_TRANSPILE",
    "--rewrite_polyfills=false",
    "--assume_function_wrapper",
    // The input has no Closure types, and its JSDoc is written for TypeScript.
    "--jscomp_off=*",
    "--warning_level=QUIET",
  ];
  // As a module: a script may not declare `class Body`, which is a global of the browser.
  const input = `${absentGlobal ? await withoutGlobal(program, absentGlobal) : program}\nexport {};`;
  return execFileSync(command, [...launch, ...flags], { input, encoding: "utf8", stdio: "pipe" });
}

/** @param {string} program */
export async function esbuild(program) {
  // Only when bundling does esbuild substitute top-level constants.
  const result = await build({ stdin: { contents: program }, bundle: true, minify: true, format: "esm", write: false });
  return result.outputFiles[0].text;
}
