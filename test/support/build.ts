// Builds small programs in this process, plain and inlined, and runs them in Node.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import { expect } from "vitest";
import { cleanUps } from "./clean-up";
import { rejectInternalFault } from "./internal-fault";

const require = createRequire(import.meta.url);
export const checkout = path.resolve(import.meta.dirname, "../..");
export const inlinable = require(path.join(checkout, "dist/index.js"));
export const compilers = { "6.0": require("typescript"), "5.9": require("typescript-5.9") };

function scratchFolder() {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "inlinable-test-")));
  cleanUps.push(() => fs.rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Splits text at its `// file: name` lines. Text with none is main.ts. */
export function filesOf(source) {
  if (typeof source !== "string") return source;
  const [start, ...parts] = source.split(/^ *\/\/ file: (.+)\r?\n/m);
  if (parts.length === 0) return { "main.ts": start };
  return Object.fromEntries(parts.flatMap((name, index) => (index % 2 === 0 ? [[name, parts[index + 1]]] : [])));
}

const libraries = new Map();

export class Project {
  root = scratchFolder();

  constructor(source, { type = "module", compiler = "6.0", compilerOptions = {} } = {}) {
    this.ts = compilers[compiler];
    this.files = filesOf(source);
    this.compilerOptions = {
      target: "ES2022",
      module: "NodeNext",
      lib: ["ESNext"],
      types: [],
      strict: true,
      skipLibCheck: true,
      rootDir: "src",
      ...compilerOptions,
    };
    this.write("package.json", JSON.stringify({ name: "sample", type }));
    this.write("src/console.d.ts", "declare const console: { log(...values: unknown[]): void };");
    for (const [name, text] of Object.entries(this.files)) this.write(`src/${name}`, text);
    fs.mkdirSync(this.path("node_modules"));
    fs.symlinkSync(checkout, this.path("node_modules/ts-inlinable"));
  }

  path(name) {
    return path.join(this.root, name);
  }

  write(name, content) {
    fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
    fs.writeFileSync(this.path(name), content);
  }

  read(name) {
    return fs.readFileSync(this.path(name), "utf8");
  }

  program(outDir) {
    const { ts } = this;
    const config = { compilerOptions: { ...this.compilerOptions, outDir }, include: ["src"] };
    const { options, fileNames, errors } = ts.parseJsonConfigFileContent(
      config,
      ts.sys,
      this.root,
      {},
      this.path("tsconfig.json"),
    );
    expect(errors).toEqual([]);
    const host = ts.createCompilerHost(options);
    const { getSourceFile } = host;
    host.getSourceFile = (name, ...rest) => {
      if (name.startsWith(this.root)) return getSourceFile(name, ...rest);
      const key = `${ts.version} ${name}`;
      if (!libraries.has(key)) libraries.set(key, getSourceFile(name, ...rest));
      return libraries.get(key);
    };
    return ts.createProgram(fileNames, options, host);
  }

  /** With `options` the transformer is attached. */
  build(outDir, options) {
    const program = this.program(outDir);
    const attachment = options && inlinable.attach(program, options, this.ts);
    const emitted = {};
    const diagnostics = [...this.ts.getPreEmitDiagnostics(program)];
    const result = program.emit(undefined, (name, text) => {
      emitted[path.relative(this.path(outDir), name)] = text;
      this.write(path.relative(this.root, name), text);
    });
    const errors = [...diagnostics, ...result.diagnostics].map((diagnostic) => this.describe(diagnostic));
    for (const { code, at, message } of errors) rejectInternalFault(`${at} TS${code}: ${message}`);
    return { emitted, errors, calls: attachment?.calls() ?? [] };
  }

  describe({ code, file, start, messageText, relatedInformation }) {
    const place = file && file.getLineAndCharacterOfPosition(start);
    return {
      code,
      at: place && `${path.relative(this.path("src"), file.fileName)}:${place.line + 1}:${place.character + 1}`,
      message: typeof messageText === "string" ? messageText : messageText.messageText,
      cause: relatedInformation && this.describe(relatedInformation[0]).at,
    };
  }

  node(args) {
    const { status, stdout, stderr } = spawnSync(process.execPath, args, {
      cwd: this.root,
      encoding: "utf8",
      maxBuffer: 1 << 28,
    });
    rejectInternalFault(stdout + stderr);
    return { status, stdout, stderr };
  }

  /** Runs tspc with the given plugin entry, or tsc with none. */
  compile(outDir, entry, flags = [], nodeFlags = []) {
    const plugins = entry ? [{ transform: "ts-inlinable", ...entry }] : [];
    this.write(
      "tsconfig.json",
      JSON.stringify({ compilerOptions: { ...this.compilerOptions, outDir, plugins }, include: ["src"] }, null, 2),
    );
    return entry ? this.tspc(flags, nodeFlags) : this.node([require.resolve("typescript/bin/tsc"), ...flags]);
  }

  tspc(flags, nodeFlags = []) {
    return this.node([...nodeFlags, require.resolve("ts-patch/bin/tspc.js"), "--pretty", "false", ...flags]);
  }

  /** What the built entry prints. It must run to its end. */
  output(outDir) {
    const entry = Object.keys(this.files)
      .find((name) => /^main\./.test(name))
      .replace(/\.([cm]?)[jt]sx?$/, ".$1js");
    const { status, stdout, stderr } = this.node([`${outDir}/${entry}`]);
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    return stdout;
  }
}

/** Builds and runs a program both ways, and requires the same output. Our errors are returned, TypeScript's must be none. */
export function compare(source, { options = {}, ...setUp } = {}) {
  const project = new Project(source, setUp);
  const plain = project.build("plain");
  expect(plain.errors).toEqual([]);
  const inlined = project.build("inlined", options);
  const output = project.output("plain");
  expect(output).not.toBe("");
  expect(project.output("inlined")).toBe(output);
  return { ...inlined, plain: plain.emitted, output, project };
}
