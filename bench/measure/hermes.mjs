import { execFileSync } from "node:child_process";
import fs from "node:fs";
import lodash from "lodash";
import { makeUnlessFresh } from "../build/cache.mjs";
import { benchFolder } from "../paths.mjs";
import { bundleMain } from "./bundle-main.mjs";

/** @import { Request } from "../types/harness.js" */

/** Samples are longer than elsewhere because the fraction of the last millisecond is an estimate. */
const SAMPLE_MS = 5;

/** Hermes 0.12 has no classes and treats `let` as `var`, so Babel lowers those, as it does in React Native. */
const PLUGINS = ["class-static-block", "class-properties", "classes", "block-scoping"].map(
  (name) => `@babel/plugin-transform-${name}`,
);

/** @param {string} file */
async function lower(file) {
  const script = fs.readFileSync(file, "utf8");
  const lowered = file.replace(/\.js$/, ".lowered.js");
  await makeUnlessFresh(lowered, [script, ...PLUGINS], async () => {
    const { transformSync } = await import("@babel/core");
    const options = { plugins: PLUGINS, cwd: benchFolder, compact: false };
    fs.writeFileSync(lowered, transformSync(script, { ...options, configFile: false, sourceType: "script" }).code);
  });
  return fs.readFileSync(lowered, "utf8");
}

// The benchmark package looks for the global object under the name `global`.
const banner = { js: "globalThis.global = globalThis;" };
const mainScript = lodash.once(() => fs.readFileSync(bundleMain("hermes-main.mjs", { banner }), "utf8"));

/**
 * Compiles a variant to optimised bytecode, as an app ships it, and gives the arguments that run it.
 * @param {string} hermes
 * @param {string} file
 * @param {Request} request
 */
export async function prepareForHermes(hermes, file, request) {
  const script = file.replace(/\.js$/, ".hermes.js");
  const bytecode = file.replace(/\.js$/, ".hbc");
  const parts = [
    await lower(file),
    `globalThis.request = ${JSON.stringify({ ...request, sampleMs: SAMPLE_MS })};`,
    // Evaluated at run time, where it is compiled lazily: optimising lodash for every variant would take minutes.
    `(0, eval)(${JSON.stringify(mainScript())});`,
  ];
  await makeUnlessFresh(bytecode, [hermes, ...parts], async () => {
    fs.writeFileSync(script, parts.join("\n"));
    execFileSync(hermes, ["-O", "-w", "-emit-binary", "-out", bytecode, script], { stdio: "pipe" });
  });
  return [bytecode];
}
