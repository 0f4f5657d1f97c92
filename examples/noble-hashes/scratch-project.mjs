import { execFile } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

/** @import { Options } from "../../transformer/options.js" */
/** @typedef {{ plugin?: Options, compiler?: keyof typeof COMPILERS, nodeOptions?: string[] }} CompileOptions */

export const repository = fileURLToPath(new URL("../..", import.meta.url));

const COMPILERS = {
  tsc: ["node_modules/typescript/bin/tsc"],
  tspc: ["node_modules/ts-patch/bin/tspc.js"],
  command: ["dist/hosts/cli/main.js", "build"],
};

const BASE_OPTIONS = {
  target: "ES2022",
  module: "NodeNext",
  lib: ["ES2022"],
  types: [],
  strict: true,
  skipLibCheck: true,
  rootDir: "src",
};

/** A throwaway ES module project that has this checkout installed as `ts-inlinable`. */
export class ScratchProject {
  /**
   * Empties `folder` first, so that nothing is left of an earlier build.
   * @param {string} folder
   * @param {object} compilerOptions
   */
  constructor(folder, compilerOptions = {}) {
    this.folder = folder;
    this.compilerOptions = { ...BASE_OPTIONS, ...compilerOptions };
    fs.rmSync(folder, { recursive: true, force: true });
    this.write("package.json", JSON.stringify({ private: true, type: "module" }));
    fs.mkdirSync(this.path("node_modules"));
    fs.symlinkSync(repository, this.path("node_modules/ts-inlinable"), "junction");
  }

  /** @param {string} file */
  path(file) {
    return path.join(this.folder, file);
  }

  /** @param {string} file */
  read(file) {
    return fs.readFileSync(this.path(file), "utf8");
  }

  /**
   * @param {string} file
   * @param {string} text
   */
  write(file, text) {
    fs.mkdirSync(path.dirname(this.path(file)), { recursive: true });
    fs.writeFileSync(this.path(file), text);
  }

  /**
   * Writes a tsconfig that compiles `src/` into `dist/<name>/`, with the transformer if `plugin` gives its options.
   * @param {string} name
   * @param {CompileOptions["plugin"]} [plugin]
   */
  configure(name, plugin) {
    const config = `tsconfig.${name}.json`;
    const outDir = `dist/${name}`;
    const plugins = plugin ? [{ transform: "ts-inlinable", ...plugin }] : [];
    const compilerOptions = { ...this.compilerOptions, outDir, plugins };
    this.write(config, JSON.stringify({ compilerOptions, include: ["src"] }, null, 2));
    return { config, output: this.path(outDir) };
  }

  /**
   * Compiles as `configure` says, and gives the folder of the output.
   * @param {string} name
   * @param {CompileOptions} options
   */
  async compile(name, { plugin, compiler = plugin ? "tspc" : "tsc", nodeOptions = [] } = {}) {
    const { config, output } = this.configure(name, plugin);
    const [script, ...words] = COMPILERS[compiler];
    const command = [...nodeOptions, path.join(repository, script), ...words, "-p", config];
    try {
      await promisify(execFile)(process.execPath, command, { cwd: this.folder, maxBuffer: Infinity });
    } catch (error) {
      const { stdout, stderr } = /** @type {{ stdout: string, stderr: string }} */ (error);
      throw new Error(`${compiler} -p ${this.path(config)} failed:\n${stdout}${stderr}`, { cause: error });
    }
    return output;
  }

  /**
   * Compiles with the transformer into `dist/inlined/`, and gives the report's rows by outcome.
   * @param {Options} plugin
   */
  async compileInlined(plugin = {}) {
    const output = await this.compile("inlined", { plugin: { ...plugin, report: "report.json" } });
    /** @type {{ calls: { outcome: string }[] }} */
    const { calls } = JSON.parse(this.read("report.json"));
    /** @param {string} outcome */
    const having = (outcome) => calls.filter((call) => call.outcome === outcome);
    return { output, inlined: having("inlined"), kept: having("kept") };
  }
}
