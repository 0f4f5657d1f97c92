import commonjs from "@rollup/plugin-commonjs";
import { nodeResolve } from "@rollup/plugin-node-resolve";
import { rollup } from "rollup";

const ENTRY = "\0entry";

/** @param {string} entry The text of a module. */
async function rollUp(entry) {
  /** @type {import("rollup").Plugin} */
  const provideEntry = {
    name: "entry",
    resolveId: (id) => (id === ENTRY ? id : null),
    load: (id) => (id === ENTRY ? entry : null),
  };
  const build = await rollup({
    input: ENTRY,
    plugins: [provideEntry, nodeResolve(), commonjs({ include: /node_modules/ })],
    onwarn(warning) {
      if (warning.code === "UNRESOLVED_IMPORT") throw new Error(warning.message);
    },
  });
  const { output } = await build.generate({ format: "es" });
  return output[0].code;
}

/**
 * Joins a row's modules into one script that sets `globalThis.workload` to its `run`. Hermes has no modules and the
 * peers want a whole program, so every column is bundled alike. Rollup drops unused code and inlines nothing.
 * @param {string} moduleFile
 */
export function bundle(moduleFile) {
  // The key is quoted so that Closure Compiler does not rename it.
  const entry = `import { run } from ${JSON.stringify(moduleFile)};\nglobalThis["workload"] = run;`;
  return rollUp(entry);
}

/**
 * Drops the branches of a bundle that are taken only if a global exists.
 * @param {string} program
 * @param {string} name
 */
export function withoutGlobal(program, name) {
  return rollUp(program.replaceAll(`typeof ${name} `, '"undefined" '));
}
