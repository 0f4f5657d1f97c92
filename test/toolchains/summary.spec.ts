// What each host's own command prints after a production build.
import { describe, expect, test } from "vitest";
import { COMMAND, tsconfig, type Files } from "../hosts/support/project";
import { recipe } from "../hosts/support/recipes";
import { VECTORS, VECTORS_SUMMARY } from "../hosts/support/sample";
import { hostNamed, projectFor, type Host } from "./support/hosts";
import { BUN } from "./support/installed";
import { onTerminal } from "./support/terminal";

const node = (...args: string[]): string[] => [process.execPath, ...args];
const cached = (config: string, type: string): Files => ({
  "test.config.mjs": `import config from "./${config}";
export default { ...config, mode: "production", cache: { type: "${type}" } };`,
});
const compiler = (files: Files, ...packages: string[]): Host => ({ files, packages }) as Host;

const BUILDS: [name: string, host: Host, command: string[], files?: Files][] = [
  ["Vite", hostNamed("Vite"), node("node_modules/vite/bin/vite.js", "build", "--ssr", "src/main.ts")],
  ["Rollup", hostNamed("Rollup"), node("node_modules/rollup/dist/bin/rollup", "--config")],
  ["Rolldown", hostNamed("Rolldown"), node("node_modules/rolldown/bin/cli.mjs", "--config")],
  ["tsdown", hostNamed("tsdown"), node("node_modules/tsdown/dist/run.mjs", "-f", "esm", "-f", "cjs")],
  ["esbuild", hostNamed("esbuild"), node("build.mjs")],
  [
    "webpack",
    hostNamed("webpack"),
    node("node_modules/webpack-cli/bin/cli.js", "-c", "test.config.mjs"),
    cached("webpack.config.mjs", "filesystem"),
  ],
  [
    "Rspack",
    hostNamed("Rspack"),
    node("node_modules/@rspack/cli/bin/rspack.js", "build", "-c", "test.config.mjs"),
    cached("rspack.config.mjs", "persistent"),
  ],
  ["Bun.build", hostNamed("Bun.build"), [BUN, "build.ts"]],
  ["The command", compiler({}), node(COMMAND, "build")],
  [
    "ts-patch",
    compiler({ "base.json": tsconfig({ lib: ["es2022", "dom"] }) }, "ts-patch"),
    node("node_modules/ts-patch/bin/tspc.js"),
    { "tsconfig.json": recipe("ts-patch").replace("{", `{ "extends": "./base.json",`) },
  ],
];

describe.skipIf(process.platform === "win32").each(BUILDS)("%s", (name, host, command, files = {}) => {
  test("says nothing when piped, and on a terminal ends with one line, with its cache warm", async () => {
    const project = projectFor(host, { ...VECTORS, ...files });
    const { status, stdout, stderr } = await project.run(command[0], ...command.slice(1));
    expect([status, stdout + stderr]).toEqual([0, expect.not.stringMatching(/ts-inlinable: |TS9900007/)]);
    // A loader that has no file to work on is not even loaded.
    if (name === "Rspack") project.write({ "src/main.ts": `${VECTORS["src/main.ts"]}\n` });
    const printed = await onTerminal(project, command);
    expect(printed.slice(printed.indexOf("ts-inlinable: "))).toBe(VECTORS_SUMMARY);
    expect(project.read(name === "tsdown" ? "dist/main.mjs" : "dist/main.js")).not.toMatch(/add\)?\(/);
  });

  // A compiler has no input but its tsconfig.
  if (host.name)
    test("warns when its input is JavaScript that no tsconfig lists", async () => {
      const redirected = (text: string): string =>
        text.replace("src/main.ts", "built.js").replace("/\\.ts$/", "/\\.[jt]s$/");
      const configs = Object.entries(host.files).flatMap(([file, text]) =>
        typeof text === "string" ? [[file, redirected(text).replace(/module: .*ts-loader.*/, "")]] : [],
      );
      const project = projectFor(host, { ...VECTORS, ...Object.fromEntries(configs), ...files, "built.js": "f();" });
      const { status, stderr } = await project.run(command[0], ...command.slice(1).map(redirected));
      expect([status, stderr.match(/TS9900007/g)?.length]).toEqual([0, 1]);
    });
});
