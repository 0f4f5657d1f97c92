// Runs the recipes of docs/setup.md as they are written there. The editor's is in editor.test.ts.
import fs from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { COMMAND, Project, tsconfig, type Files } from "./support/project";
import { recipe, recipeFile } from "./support/recipes";
import { CALL_OF_SCALE, SAMPLE } from "./support/sample";

// What `npx webpack --mode development` does.
const WEBPACK = `import webpack from "webpack";
import config from "./webpack.config.mjs";
webpack({ ...config, mode: "development" }, (failure, stats) => {
  console.log(failure ?? stats.toString());
  process.exitCode = failure || stats.hasErrors() ? 1 : 0;
});`;

interface Host {
  host: string;
  files: Files;
  packages?: string[];
  run: string[];
}

const HOSTS: Host[] = [
  { host: "The command", files: {}, run: [COMMAND, ...recipe("The command").trim().split(" ").slice(2)] },
  {
    host: "Vite",
    files: recipeFile("Vite"),
    packages: ["vite"],
    run: ["node_modules/vite/bin/vite.js", "build", "--ssr", "src/main.ts"],
  },
  {
    host: "Rollup",
    files: recipeFile("Rollup"),
    packages: ["rollup", "@rollup/plugin-typescript"],
    run: ["node_modules/rollup/dist/bin/rollup", "--config"],
  },
  { host: "esbuild", files: recipeFile("esbuild"), packages: ["esbuild"], run: ["build.mjs"] },
  {
    host: "webpack",
    files: { ...recipeFile("webpack"), "run.mjs": WEBPACK },
    packages: ["webpack", "ts-loader"],
    run: ["run.mjs"],
  },
  {
    host: "ts-patch",
    files: {
      "base.json": tsconfig(),
      "tsconfig.json": recipe("ts-patch").replace("{", `{ "extends": "./base.json",`),
    },
    packages: ["ts-patch"],
    run: ["node_modules/ts-patch/bin/tspc.js"],
  },
  { host: "Compiler API", files: recipeFile("Compiler API"), run: ["compile.mjs"] },
];

let expected: string;
beforeAll(async () => void (expected = await Project.with(SAMPLE).plainOutput()));

test.each(HOSTS)("$host", async ({ files, packages = [], run }) => {
  const project = Project.with({ ...SAMPLE, ...files }, ...packages);
  await project.node(...run);
  expect(await project.node("dist/main.js")).toBe(expected);
  expect(project.read("dist/main.js")).not.toMatch(CALL_OF_SCALE);
  expect(fs.readdirSync(project.path("src")).sort()).toEqual(["console.d.ts", "main.ts", "math.ts"]);
});
