// Layouts other than npm's. Every package is a local folder, so nothing is downloaded.
import path from "node:path";
import { describe, expect, test } from "vitest";
import { checkout, COMMAND, CONSOLE, Project, tsconfig } from "../hosts/support/project";
import { INSTALLED } from "./support/installed";

const YARN = path.join(INSTALLED, "@yarnpkg/cli-dist/bin/yarn.js");
const PNPM = path.join(INSTALLED, "pnpm/bin/pnpm.cjs");

const manifest = (name: string, rest: object = {}): object => ({ name, version: "1.0.0", type: "module", ...rest });

/** The project has no TypeScript, so the shipped one must find a base tsconfig, global types and a package's own imports. */
const FILES = {
  "package.json": manifest("app", {
    dependencies: {
      "@acme/base": "file:./base",
      "@types/host": "file:./host",
      listed: "file:./listed",
      published: "file:./published",
    },
  }),
  "yarn.lock": "",
  ".yarnrc.yml":
    "nodeLinker: pnp\nenableNetwork: false\nenableTelemetry: false\nenableImmutableInstalls: false\nglobalFolder: ./.yarn/global\n",
  ".npmrc": "offline=true\nstore-dir=.store\nupdate-notifier=false\n",
  "base/package.json": manifest("@acme/base"),
  "base/tsconfig.json": { compilerOptions: { target: "es2022", lib: ["es2022"], module: "nodenext", strict: true } },
  "host/package.json": manifest("@types/host"),
  "host/index.d.ts": CONSOLE,
  "listed/package.json": manifest("listed", { exports: "./index.js" }),
  "listed/index.js": "export function half(x) { return x / 7002; }",
  "listed/index.d.ts": "export declare function half(x: number): number;",
  "published/package.json": manifest("published", { exports: "./dist/index.js", files: ["dist"] }),
  "published/tsconfig.json": tsconfig({ declaration: true }),
  "published/src/index.ts": "/** @inlinable */\nexport function scale(x: number): number { return x * 7001; }",
  "tsconfig.json": {
    extends: "@acme/base/tsconfig.json",
    compilerOptions: {
      types: ["host"],
      rootDir: "src",
      outDir: "dist",
      plugins: [{ name: "ts-inlinable", packages: ["listed"] }],
    },
    include: ["src"],
  },
  "src/main.ts": `import { half } from "listed";
import { scale } from "published";
const both = (x: number) => [/* @inline always */ scale(x), /* @inline always */ half(x)];
console.log(both(7002).join(), String(both).match(/700\\d/g)?.join());`,
};

describe.each([
  ["Yarn's Plug'n'Play", YARN, ["node"]],
  ["pnpm", PNPM, ["exec", "node"]],
])("%s", (_, manager, node) => {
  test("the command and the register hook inline from a published package and from a listed one", async () => {
    const project = new Project(FILES);
    await project.node(COMMAND, "build", "--project", "published");
    await project.node(manager, "install");
    const run = (...args: string[]): Promise<string> => project.node(manager, ...node, ...args);
    await run(COMMAND, "build");
    expect(await run("dist/main.js")).toBe("49021002,1 7001,7002\n");
    const register = path.join(checkout, "dist/hosts/runners/register.js");
    expect(await run("--import", register, "src/main.ts")).toBe("49021002,1 7001,7002\n");
  });
});
