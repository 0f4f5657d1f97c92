// Packages in a temporary folder, built and run as their authors would.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import type TS from "typescript";
import type { Options, ReportedCall } from "../../../transformer/index";
import { rejectInternalFault } from "../../support/internal-fault";

export const checkout = path.resolve(import.meta.dirname, "../../..");
const require = createRequire(import.meta.url);
export const inlinable: typeof import("../../../transformer/index") = require(path.join(checkout, "dist/index.js"));
export const ts: typeof TS = require("typescript");
export const COMPILERS = ["typescript", "typescript-5.9"] as const;

export type Files = Record<string, string | object>;
export type Format = "module" | "commonjs";

export const COMPILER_OPTIONS = {
  target: "es2022",
  module: "nodenext",
  lib: ["es2020"],
  types: [],
  strict: true,
  skipDefaultLibCheck: true,
  rootDir: "src",
  outDir: "dist",
};

export interface BuildSettings {
  /** As in a tsconfig. */
  compilerOptions?: object;
  compiler?: (typeof COMPILERS)[number];
}

export interface Build {
  /** Each as "file:line:column message". */
  errors: string[];
  calls: ReportedCall[];
}

const defaultLibraries = new Map<string, TS.SourceFile | undefined>();

/** Parsing the default library would be most of each build. */
export function withSharedLibraries<Host extends Pick<TS.CompilerHost, "getSourceFile">>(host: Host): Host {
  const { getSourceFile } = host;
  host.getSourceFile = (name, ...rest) => {
    if (!/[\\/]lib\.[\w.]+\.d\.ts$/.test(name)) return getSourceFile(name, ...rest);
    if (!defaultLibraries.has(name)) defaultLibraries.set(name, getSourceFile(name, ...rest));
    return defaultLibraries.get(name);
  };
  return host;
}

export function describeDiagnostic({ file, start, messageText, code }: TS.Diagnostic): string {
  const place = file?.getLineAndCharacterOfPosition(start ?? 0);
  const where = file && place ? `${path.basename(file.fileName)}:${place.line + 1}:${place.character + 1} ` : "";
  return rejectInternalFault(`${where}${ts.flattenDiagnosticMessageText(messageText, "\n")} (TS${code})`);
}

export class Folder {
  constructor(readonly root: string) {}

  path(...parts: string[]): string {
    return path.join(this.root, ...parts);
  }

  write(files: Files): this {
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
      fs.writeFileSync(this.path(name), typeof content === "string" ? content : JSON.stringify(content));
    }
    return this;
  }

  read(name: string): string {
    return fs.readFileSync(this.path(name), "utf8");
  }

  /** An emitted file without its comments. */
  code(name: string): string {
    const file = ts.createSourceFile(name, this.read(name), ts.ScriptTarget.Latest);
    return ts.createPrinter({ removeComments: true }).printFile(file);
  }

  /** Every file in a subfolder, by name. */
  snapshot(folder = "dist"): Record<string, string> {
    const names = ts.sys.readDirectory(this.path(folder)).filter((name) => !name.endsWith(".tsbuildinfo"));
    return Object.fromEntries(names.map((name) => [path.relative(this.root, name), fs.readFileSync(name, "utf8")]));
  }

  remove(name: string): void {
    fs.rmSync(this.path(name), { recursive: true, force: true });
  }

  /** Compiles src/ into dist/. */
  tryBuild(plugin: Options | "plain" = {}, { compilerOptions, compiler = "typescript" }: BuildSettings = {}): Build {
    const instance: typeof TS = require(compiler);
    const config = { compilerOptions: { ...COMPILER_OPTIONS, ...compilerOptions }, include: ["src"] };
    const { options, fileNames, errors } = instance.parseJsonConfigFileContent(config, instance.sys, this.root);
    const program = instance.createProgram(
      fileNames,
      options,
      withSharedLibraries(instance.createCompilerHost(options)),
    );
    const attachment = plugin === "plain" ? undefined : inlinable.attach(program, plugin, instance);
    const diagnostics = [...errors, ...instance.getPreEmitDiagnostics(program), ...program.emit().diagnostics];
    return { errors: diagnostics.map(describeDiagnostic), calls: attachment?.calls() ?? [] };
  }

  build(plugin: Options | "plain" = {}, settings: BuildSettings = {}): ReportedCall[] {
    const { errors, calls } = this.tryBuild(plugin, settings);
    if (errors.length > 0) throw new Error(`${this.root} does not build:\n${errors.join("\n")}`);
    return calls;
  }

  buildLibrary(plugin: Options | "plain" = {}, settings: BuildSettings = {}): this {
    this.build(plugin, { ...settings, compilerOptions: { declaration: true, ...settings.compilerOptions } });
    return this;
  }

  /** Copies what a registry would serve: the manifest and the build, with no sources. */
  install(library: Folder): this {
    const target = path.join("node_modules", JSON.parse(library.read("package.json")).name);
    this.remove(target);
    for (const name of ["package.json", "dist"])
      fs.cpSync(library.path(name), this.path(target, name), { recursive: true });
    return this;
  }

  node(...args: string[]): { status: number | null; stdout: string; stderr: string } {
    return spawnSync(process.execPath, args, { cwd: this.root, encoding: "utf8" });
  }

  /** The `result` that an emitted file exports, from a fresh process. */
  run(name = "dist/main.js"): unknown {
    const print = "console.log(JSON.stringify(main.result ?? main.default.result))";
    const { status, stdout, stderr } = this.node("-e", `import("./${name}").then((main) => ${print})`);
    if (status !== 0) throw new Error(stderr);
    return JSON.parse(stdout);
  }
}

export class Workspace extends Folder implements Disposable {
  constructor() {
    super(fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "inlinable-library-"))));
  }

  /** A package whose exports map hides all but its index. */
  package(name: string, sources: Files, manifest: object = {}, folder = name): Folder {
    return new Folder(this.path(folder)).write({
      "package.json": { name, version: "1.0.0", type: "module", exports: { ".": "./dist/index.js" }, ...manifest },
      ...Object.fromEntries(Object.entries(sources).map(([file, text]) => [`src/${file}`, text])),
    });
  }

  [Symbol.dispose](): void {
    this.remove(".");
  }
}

export function calleesOf(calls: ReportedCall[], outcome: ReportedCall["outcome"]): string[] {
  return [...new Set(calls.filter((call) => call.outcome === outcome).map(({ callee }) => callee))].sort();
}
