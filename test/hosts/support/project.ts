// A user's project in a folder outside the checkout.
import { spawn, type ChildProcess } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { expect } from "vitest";
import { cleanUps } from "../../support/clean-up";
import { rejectInternalFault } from "../../support/internal-fault";

export const checkout = path.resolve(import.meta.dirname, "../../..");
export const COMMAND = path.join(checkout, "dist/hosts/cli/main.js");

export type Files = Record<string, string | object>;

export interface Result {
  status: number | null;
  stdout: string;
  stderr: string;
}

export function tsconfig(compilerOptions: object = {}, rest: object = {}): object {
  const defaults = { target: "es2022", lib: ["es2022"], types: [], module: "nodenext", strict: true };
  return {
    compilerOptions: { ...defaults, skipLibCheck: true, rootDir: "src", outDir: "dist", ...compilerOptions },
    include: ["src"],
    ...rest,
  };
}

/** The DOM's declarations take longer to parse than the rest of a test. */
export const CONSOLE = "declare const console: { log(...values: unknown[]): void };\n";

export class Project {
  readonly root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "ts-inlinable-")));

  constructor(files: Files = {}) {
    cleanUps.push(() => fs.rmSync(this.root, { recursive: true, force: true }));
    this.write(files);
  }

  /** An ES module project with this checkout and its TypeScript installed. */
  static with(files: Files, ...packages: string[]): Project {
    const defaults = { "package.json": { type: "module" }, "tsconfig.json": tsconfig(), "src/console.d.ts": CONSOLE };
    const project = new Project({ ...defaults, ...files });
    project.link("ts-inlinable", checkout);
    for (const name of ["typescript", ...packages]) project.link(name);
    return project;
  }

  link(name: string, target = path.join(checkout, "node_modules", name)): void {
    const link = this.path("node_modules", name);
    fs.mkdirSync(path.dirname(link), { recursive: true });
    fs.rmSync(link, { force: true });
    fs.symlinkSync(target, link, "junction");
  }

  path(...parts: string[]): string {
    return path.join(this.root, ...parts);
  }

  write(files: Files): void {
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
      fs.writeFileSync(this.path(name), typeof content === "string" ? content : JSON.stringify(content, null, 2));
    }
  }

  read(name: string): string {
    return fs.readFileSync(this.path(name), "utf8");
  }

  has(name: string): boolean {
    return fs.existsSync(this.path(name));
  }

  /** Starts a process, which is ended after the file's tests if it is still running. */
  start(command: string, ...args: string[]): { child: ChildProcess; output: Result } {
    // A user's shell has none of what npm and vitest put into ours.
    const env = Object.fromEntries(
      Object.entries(process.env).filter(
        ([name]) => !/^(VITEST|NODE_ENV$|NODE_PATH$|npm_(package|lifecycle|config_local))/.test(name),
      ),
    );
    const child = spawn(command, args, { cwd: this.root, env });
    cleanUps.unshift(() => child.kill());
    const output: Result = { status: null, stdout: "", stderr: "" };
    child.stdout.setEncoding("utf8").on("data", (text: string) => (output.stdout += text));
    child.stderr.setEncoding("utf8").on("data", (text: string) => (output.stderr += text));
    return { child, output };
  }

  async run(command: string, ...args: string[]): Promise<Result> {
    const { child, output } = this.start(command, ...args);
    const result = await new Promise<Result>((resolve, reject) => {
      child.on("error", reject).on("close", (status) => resolve({ ...output, status }));
    });
    rejectInternalFault(result.stdout + result.stderr);
    return result;
  }

  /** Runs a process that must succeed, and returns what it printed. */
  async succeed(command: string, ...args: string[]): Promise<string> {
    const { status, stdout, stderr } = await this.run(command, ...args);
    expect(status, `${[command, ...args].join(" ")}\n${stdout}${stderr}`).toBe(0);
    return stdout;
  }

  node(...args: string[]): Promise<string> {
    return this.succeed(process.execPath, ...args);
  }

  inlinable(...args: string[]): Promise<Result> {
    return this.run(process.execPath, COMMAND, ...args);
  }

  /** What the program prints when tsc alone builds it. */
  async plainOutput(): Promise<string> {
    await this.node(path.join(checkout, "node_modules/typescript/bin/tsc"), "--outDir", "plain", "--noCheck");
    return this.node("plain/main.js");
  }
}

/** For `expect.poll`: long enough for a busy machine, and over as soon as the expectation holds. */
export const PATIENTLY = { timeout: 45_000, interval: 100 };
