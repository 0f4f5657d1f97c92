import { execFile } from "node:child_process";
import path from "node:path";
import { promisify } from "node:util";
import { ScratchProject } from "../../examples/noble-hashes/scratch-project.mjs";

/** @import { CompileOptions } from "../../examples/noble-hashes/scratch-project.mjs" */

const SCRIPT = `import fs from "node:fs";
import { build } from "esbuild";
import inlinable from "ts-inlinable/esbuild";

const tsconfig = process.argv[2];
const { outDir, plugins } = JSON.parse(fs.readFileSync(tsconfig, "utf8")).compilerOptions;
await build({
  entryPoints: ["src/*.ts"],
  outdir: outDir,
  tsconfig,
  bundle: true,
  format: "esm",
  target: "es2022",
  sourcemap: true,
  logLevel: "warning",
  plugins: plugins.length > 0 ? [inlinable()] : [],
});
`;

/** A project that esbuild bundles with our plugin, as an application is. Its packages stay installed. */
export class BundledProject extends ScratchProject {
  /** @param {string} folder */
  constructor(folder) {
    super(folder, { module: "Preserve" });
    this.write("build.mjs", SCRIPT);
  }

  /**
   * @param {string} name
   * @param {CompileOptions} options
   */
  async compile(name, { plugin } = {}) {
    const { config, output } = this.configure(name, plugin);
    await promisify(execFile)(process.execPath, ["build.mjs", config], { cwd: this.folder, maxBuffer: Infinity });
    return output;
  }

  /**
   * What makes `tune` build with esbuild.
   * @param {string} name
   */
  tuningFlags(name) {
    const { config, output } = this.configure(name, {});
    return ["--build", `"${process.execPath}" build.mjs ${config}`, "--out", path.relative(this.folder, output)];
  }
}
