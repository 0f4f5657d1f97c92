// Runs the real compiler command on a project, again and again.
import { spawn, spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { checkout, COMPILER_OPTIONS, type COMPILERS, type Folder } from "./workspace";
import { rejectInternalFault } from "../../support/internal-fault";

const { resolve } = createRequire(import.meta.url);
const TSPC = resolve("ts-patch/bin/tspc.js");

export type Compiler = (typeof COMPILERS)[number];

export const SPELLINGS = {
  plain: { transform: checkout },
  transformProgram: { transform: checkout, transformProgram: true },
};

export function tsconfig(plugin: object, compilerOptions: object = {}, references: string[] = []): object {
  return {
    compilerOptions: { ...COMPILER_OPTIONS, lib: ["es5"], plugins: [plugin], ...compilerOptions },
    include: ["src"],
    references: references.map((name) => ({ path: `../${name}` })),
  };
}

function environmentFor(compiler: Compiler): NodeJS.ProcessEnv {
  return { ...process.env, TSP_COMPILER_TS_PATH: path.dirname(resolve(`${compiler}/package.json`)) };
}

export function tspc(
  folder: Folder,
  args: string[],
  compiler: Compiler = "typescript",
): { ok: boolean; output: string } {
  const { status, stdout, stderr } = spawnSync(process.execPath, [TSPC, ...args], {
    cwd: folder.root,
    env: environmentFor(compiler),
    encoding: "utf8",
  });
  return { ok: status === 0, output: rejectInternalFault(stdout + stderr) };
}

export class Watcher implements Disposable {
  private readonly child;
  private output = "";

  constructor(folder: Folder, args: string[], compiler: Compiler = "typescript") {
    this.child = spawn(process.execPath, [TSPC, ...args, "--watch", "--preserveWatchOutput"], {
      cwd: folder.root,
      env: environmentFor(compiler),
    });
    for (const stream of [this.child.stdout, this.child.stderr]) stream.on("data", (text) => (this.output += text));
  }

  /** What the compiler prints up to the end of its next build. */
  async nextBuild(): Promise<string> {
    const deadline = Date.now() + 60_000;
    while (!this.output.includes("Watching for file changes")) {
      if (this.child.exitCode !== null || Date.now() > deadline) throw new Error(`No build came:\n${this.output}`);
      await sleep(25);
    }
    // `--build` says that it is watching just before it starts to.
    await sleep(500);
    const { output } = this;
    this.output = "";
    return output;
  }

  [Symbol.dispose](): void {
    this.child.kill();
  }
}

export function replaceIn(folder: Folder, name: string, old: string, replacement: string): void {
  const text = folder.read(name);
  if (!text.includes(old)) throw new Error(`${name} does not contain ${old}`);
  fs.writeFileSync(folder.path(name), text.replace(old, replacement));
}
