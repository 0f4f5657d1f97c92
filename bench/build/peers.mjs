// Each peer turns a whole bundled program into an optimised one, with the strongest safe settings it has.
import { execFileSync } from "node:child_process";
import { build } from "esbuild";
import { JAR_PATH } from "google-closure-compiler";
import { getNativeImagePath } from "google-closure-compiler/lib/utils.js";
import { minify } from "terser";
import { annotateMarkedCalls } from "./terser-annotations.mjs";

export async function terser(program) {
  const { code } = await minify(annotateMarkedCalls(program), { module: true, ecma: 2020, compress: { passes: 3 } });
  return code;
}

export function closure(program) {
  const nativeImage = getNativeImagePath();
  const [command, ...launch] = nativeImage ? [nativeImage] : ["java", "-jar", JAR_PATH];
  const flags = [
    "--compilation_level=ADVANCED",
    "--language_in=UNSTABLE",
    "--language_out=NO_TRANSPILE",
    "--rewrite_polyfills=false",
    "--assume_function_wrapper",
    // The input has no Closure types, and its JSDoc is written for TypeScript.
    "--jscomp_off=*",
    "--warning_level=QUIET",
  ];
  return execFileSync(command, [...launch, ...flags], { input: program, encoding: "utf8", stdio: "pipe" });
}

export async function esbuild(program) {
  // Only when bundling does esbuild substitute top-level constants.
  const options = { stdin: { contents: program }, bundle: true, minify: true, format: "esm", write: false };
  return (await build(options)).outputFiles[0].text;
}
