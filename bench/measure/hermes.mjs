import { execFileSync } from "node:child_process";
import fs from "node:fs";
import lodash from "lodash";
import { benchFolder } from "../paths.mjs";
import { bundleMain } from "./bundle-main.mjs";

/** Samples are longer than elsewhere because the fraction of the last millisecond is an estimate. */
const SAMPLE_MS = 5;

/** Hermes 0.12 has no classes and treats `let` as `var`, so Babel lowers those, as it does in React Native. */
async function lower(script) {
  const { transformSync } = await import("@babel/core");
  const plugins = ["class-properties", "classes", "block-scoping"].map((name) => `@babel/plugin-transform-${name}`);
  return transformSync(script, { plugins, cwd: benchFolder, configFile: false, sourceType: "script", compact: false })
    .code;
}

// The benchmark package looks for the global object under the name `global`.
const banner = { js: "globalThis.global = globalThis;" };
const mainScript = lodash.once(() => fs.readFileSync(bundleMain("hermes-main.mjs", { banner }), "utf8"));

/** Compiles a variant to optimised bytecode, as an app ships it, and gives the arguments that run it. */
export async function prepareForHermes(hermes, file, request) {
  const script = file.replace(/\.js$/, ".hermes.js");
  const bytecode = file.replace(/\.js$/, ".hbc");
  const parts = [
    await lower(fs.readFileSync(file, "utf8")),
    `globalThis.request = ${JSON.stringify({ ...request, sampleMs: SAMPLE_MS })};`,
    // Evaluated at run time, where it is compiled lazily: optimising lodash for every variant would take minutes.
    `(0, eval)(${JSON.stringify(mainScript())});`,
  ];
  fs.writeFileSync(script, parts.join("\n"));
  execFileSync(hermes, ["-O", "-w", "-emit-binary", "-out", bytecode, script], { stdio: "pipe" });
  return [bytecode];
}
