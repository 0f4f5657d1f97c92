import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import ts from "typescript";

export const checkout = path.resolve(import.meta.dirname, "../../..");

export interface PluginOptions {
  optimize?: "none" | "size" | "speed";
}

type Attach = (program: ts.Program, options: PluginOptions, compiler: typeof ts) => ts.Program;
const { attach }: { attach: Attach } = createRequire(import.meta.url)(path.join(checkout, "dist/index.js"));

/** A package in a temporary folder that depends on the built checkout. */
export class Project implements Disposable {
  readonly root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "runtime-client-")));

  constructor(sources: Record<string, string>, manifest: object = { type: "module" }) {
    fs.mkdirSync(this.path("src"));
    fs.mkdirSync(this.path("node_modules"));
    fs.writeFileSync(this.path("package.json"), JSON.stringify(manifest));
    for (const [name, text] of Object.entries(sources)) fs.writeFileSync(this.path("src", name), text);
    this.link("ts-inlinable", checkout);
  }

  path(...parts: string[]): string {
    return path.join(this.root, ...parts);
  }

  link(name: string, target: string): void {
    fs.symlinkSync(target, this.path("node_modules", name), "junction");
  }

  /** Compiles src/ into dist/, with the transformer unless `plugin` is "plain". Throws on any diagnostic. */
  build(plugin: PluginOptions | "plain", overrides: ts.CompilerOptions = {}): void {
    const program = ts.createProgram(ts.sys.readDirectory(this.path("src")), {
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.NodeNext,
      lib: ["lib.es2022.d.ts"],
      types: [],
      strict: true,
      skipDefaultLibCheck: true,
      rootDir: this.path("src"),
      outDir: this.path("dist"),
      ...overrides,
    });
    if (plugin !== "plain") attach(program, plugin, ts);
    const diagnostics = [...ts.getPreEmitDiagnostics(program), ...program.emit().diagnostics];
    if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
  }

  /** An emitted file, without its comments. */
  emitted(name: string): string {
    const text = fs.readFileSync(this.path("dist", name), "utf8");
    return ts
      .createPrinter({ removeComments: true })
      .printFile(ts.createSourceFile(name, text, ts.ScriptTarget.Latest));
  }

  /** The `result` that an emitted file exports, from a fresh process. */
  run(name: string): unknown {
    const script = `import("./dist/${name}").then(({ result }) => console.log(JSON.stringify(result)))`;
    return JSON.parse(execFileSync(process.execPath, ["-e", script], { cwd: this.root, encoding: "utf8" }));
  }

  [Symbol.dispose](): void {
    fs.rmSync(this.root, { recursive: true, force: true });
  }
}
