import path from "node:path";
import { buildSync } from "esbuild";
import { benchFolder, scratchFolder } from "../paths.mjs";

/**
 * Bundles an entry point with the benchmark package. Hermes needs that, and it halves a Node process's start-up.
 * @param {string} name
 * @param {import("esbuild").BuildOptions} options
 */
export function bundleMain(name, options) {
  const outfile = path.join(scratchFolder, name);
  buildSync({
    entryPoints: [path.join(benchFolder, "measure", name)],
    outfile,
    bundle: true,
    minify: true,
    ...options,
  });
  return outfile;
}
