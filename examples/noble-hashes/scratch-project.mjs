import { execFile } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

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
  /** Empties `folder` first, so that nothing is left of an earlier build. */
  constructor(folder, compilerOptions = {}) {
    this.folder = folder;
    this.compilerOptions = { ...BASE_OPTIONS, ...compilerOptions };
    fs.rmSync(folder, { recursive: true, force: true });
    this.write("package.json", JSON.stringify({ private: true, type: "module" }));
    fs.mkdirSync(this.path("node_modules"));
    fs.symlinkSync(repository, this.path("node_modules/ts-inlinable"), "junction");
  }

  path(file) {
    return path.join(this.folder, file);
  }

  read(file) {
    return fs.readFileSync(this.path(file), "utf8");
  }

  write(file, text) {
    fs.mkdirSync(path.dirname(this.path(file)), { recursive: true });
    fs.writeFileSync(this.path(file), text);
  }

  /** Compiles `src/` into `dist/<name>/`, with the transformer if `plugin` gives its options. */
  async compile(name, { plugin, compiler = plugin ? "tspc" : "tsc", nodeOptions = [] } = {}) {
    const config = `tsconfig.${name}.json`;
    const outDir = `dist/${name}`;
    const plugins = plugin ? [{ transform: "ts-inlinable", ...plugin }] : [];
    const compilerOptions = { ...this.compilerOptions, outDir, plugins };
    this.write(config, JSON.stringify({ compilerOptions, include: ["src"] }, null, 2));

    const [script, ...words] = COMPILERS[compiler];
    const command = [...nodeOptions, path.join(repository, script), ...words, "-p", config];
    try {
      await promisify(execFile)(process.execPath, command, { cwd: this.folder, maxBuffer: Infinity });
    } catch (error) {
      throw new Error(`${compiler} -p ${this.path(config)} failed:\n${error.stdout}${error.stderr}`, { cause: error });
    }
    return this.path(outDir);
  }

  /** Compiles with the transformer into `dist/inlined/`, and gives the report's rows by outcome. */
  async compileInlined(plugin = {}) {
    const output = await this.compile("inlined", { plugin: { ...plugin, report: "report.json" } });
    const { calls } = JSON.parse(this.read("report.json"));
    const having = (outcome) => calls.filter((call) => call.outcome === outcome);
    return { output, inlined: having("inlined"), kept: having("kept") };
  }
}
