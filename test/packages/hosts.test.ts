// Which file of a package each host copies from, and what happens when that file changes.
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { createServer } from "vite";
import { describe, expect, test } from "vitest";
import { BUNDLERS, bundlerNamed, viteConfig } from "../hosts/support/bundlers";
import { COMMAND, PATIENTLY, Project, tsconfig } from "../hosts/support/project";
import { isLong } from "../support/long";

const entry = (factor: number): string => `/*! Copyright the authors of lib */
export function scale(x) {
  if (x < 0) throw new RangeError("negative input");
  return x * ${factor};
}
export const unused = () => "shaken out";
`;
const manifest = (fields: object = {}): object => ({ name: "lib", version: "1.0.0", type: "module", ...fields });
const OPTIONS = { packages: ["lib"] };

function projectWith(files: object = {}, compilerOptions: object = {}): Project {
  return Project.with({
    "tsconfig.json": tsconfig({ plugins: [{ name: "ts-inlinable", ...OPTIONS }], ...compilerOptions }),
    "src/main.ts": `import { scale } from "lib";\nfor (const input of [2]) console.log(scale(input));\n`,
    "node_modules/lib/package.json": manifest({ main: "index.js" }),
    "node_modules/lib/index.d.ts": "export function scale(x: number): number;\n",
    "node_modules/lib/index.js": entry(3),
    ...files,
  });
}

/** What the output prints, and whether it still makes the call. */
async function stateOf(project: Project, file: string): Promise<[string, boolean]> {
  return [(await project.run(process.execPath, file)).stdout, /scale\)?\(input/.test(project.read(file))];
}

/** Rollup finds no package without a plugin. */
const finding = (project: Project, file: string): object => ({
  name: "find",
  resolveId: (id: string) => (id === "lib" ? project.path("node_modules/lib", file) : null),
});

describe.each(BUNDLERS)("$name", ({ name, build, watch }) => {
  const bundle = `${name}/main.js`;

  test("copies from the entry that it bundles, with its licence and a map into it", async () => {
    const project = projectWith(
      {
        "node_modules/lib/package.json": manifest({ exports: { browser: "./browser.js", default: "./index.js" } }),
        "node_modules/lib/browser.js": entry(50).replace("lib */", "lib for browsers */"),
      },
      { removeComments: true, sourceMap: true },
    );
    await build(project, { before: name === "rollup" ? [finding(project, "browser.js")] : [] });
    expect(await stateOf(project, bundle)).toEqual(["100\n", false]);
    const lines = project.read(bundle).split("\n");
    expect(lines.join("\n")).toContain("/*! lib@1.0.0 Copyright the authors of lib for browsers */");
    if (name !== "webpack") expect(lines.join("\n")).not.toMatch(/shaken out|function scale/);

    const line = lines.findLastIndex((text) => text.includes("new RangeError"));
    const place = { line: line + 1, column: lines[line].indexOf("new RangeError") };
    const { source, line: original } = originalPositionFor(new TraceMap(project.read(`${bundle}.map`)), place);
    expect(`${source}:${original}`).toMatch(/lib\/browser\.js:3$/);
  });

  test("in watch mode, follows a patch", async () => {
    const project = projectWith();
    const stop = await watch(project, { before: name === "rollup" ? [finding(project, "index.js")] : [] });
    try {
      await expect.poll(() => stateOf(project, bundle), PATIENTLY).toEqual(["6\n", false]);
      expect(project.read(bundle)).toContain("/*! lib@1.0.0 Copyright the authors of lib */");
      project.write({ "node_modules/lib/index.js": entry(40) });
      await expect.poll(() => stateOf(project, bundle), PATIENTLY).toEqual(["80\n", false]);
    } finally {
      await stop();
    }
  });
});

test("an alias is followed, and an external package stays a call", async () => {
  const { build } = bundlerNamed("esbuild");
  const project = projectWith({ "node_modules/lib/fork.js": entry(7) });
  await build(project, { config: { alias: { lib: "lib/fork.js" } } });
  expect(await stateOf(project, "esbuild/main.js")).toEqual(["14\n", false]);
  await build(project, { config: { external: ["lib"] } });
  expect(await stateOf(project, "esbuild/main.js")).toEqual(["6\n", true]);
});

test("Vite's dev server copies from a pre-bundled package's own file", async () => {
  const project = projectWith();
  const optimizeDeps = { include: ["lib"] };
  const server = await createServer({
    ...viteConfig(project),
    optimizeDeps,
    server: { middlewareMode: true, ws: false },
  });
  try {
    const { code } = await server.transformRequest("/src/main.ts");
    expect(code).toMatch(/\.vite\/deps\/lib[^]*input \* 3/);
  } finally {
    await server.close();
  }
});

test("a package's own require is not taken for an import", async () => {
  const project = projectWith({
    "node_modules/lib/package.json": manifest({
      main: "index.cjs",
      imports: { "#factor": { import: "./a.cjs", require: "./b.cjs" } },
    }),
    "node_modules/lib/index.cjs": `"use strict"; const { factor } = require("#factor"); exports.scale = (x) => x * factor;`,
    "node_modules/lib/a.cjs": "exports.factor = 1;",
    "node_modules/lib/b.cjs": "exports.factor = 5;",
  });
  await bundlerNamed("esbuild").build(project);
  expect(await project.node("esbuild/main.js")).toBe("10\n");
});

test.runIf(isLong)("webpack's cache on disk does not outlive an upgrade", async () => {
  const project = projectWith();
  const config = { cache: { type: "filesystem", cacheDirectory: project.path("cache") } };
  await bundlerNamed("webpack").build(project, { config });
  project.write({
    "node_modules/lib/package.json": manifest({ main: "index.js", version: "2.0.0" }),
    "node_modules/lib/index.js": entry(40),
  });
  await bundlerNamed("webpack").build(project, { config });
  expect(await stateOf(project, "webpack/main.js")).toEqual(["80\n", false]);
});

test.each(["module", "commonjs"])("register copies from what Node loads for a %s project", async (type) => {
  const project = projectWith({
    "package.json": { type },
    "src/main.ts": `import { scale } from "lib";
      const run = (input: number) => scale(input);
      console.log(run(2), String(run).includes("scale"));`,
    "node_modules/lib/package.json": manifest({ exports: { import: "./a.cjs", require: "./b.cjs" } }),
    "node_modules/lib/a.cjs": `"use strict"; const { factor } = require("./factor"); exports.scale = (x) => x * factor;`,
    "node_modules/lib/b.cjs": `"use strict"; exports.scale = (x) => x * 5;`,
    "node_modules/lib/factor/index.js": `exports.factor = 4;`,
    "node_modules/lib/factor/package.json": {},
  });
  const printed = await project.node("--import", "ts-inlinable/register", "src/main.ts");
  expect(printed).toBe(type === "module" ? "8 false\n" : "10 false\n");
});

test("the command re-emits after a patch, and until then 'verify' tells", async () => {
  const project = projectWith({}, { plugins: [], incremental: true, removeComments: true, sourceMap: true });
  const build = () => project.node(COMMAND, "build", "--packages", "lib", "--verify", "--report", "report.json");
  await build();
  expect(await stateOf(project, "dist/main.js")).toEqual(["6\n", false]);
  expect(project.read("dist/main.js")).toContain("/*! lib@1.0.0 Copyright the authors of lib */");
  expect(JSON.parse(project.read("dist/main.js.map")).sources).toContain("../node_modules/lib/index.js");
  expect(JSON.parse(project.read("report.json")).calls).toMatchObject([{ callee: "scale", package: "lib@1.0.0" }]);

  project.write({ "node_modules/lib/index.js": entry(40) });
  const { stderr } = await project.run(process.execPath, "dist/main.js");
  expect(stderr).toContain("the installed 'lib' is the unchanged lib@1.0.0");
  await build();
  expect(await stateOf(project, "dist/main.js")).toEqual(["80\n", false]);
});

test.runIf(isLong)("the command's watch mode follows a patch", async () => {
  const project = projectWith();
  const { child, output } = project.start(process.execPath, COMMAND, "build", "--watch");
  await expect.poll(() => output.stdout, PATIENTLY).toContain("Watching for file changes");
  project.write({ "node_modules/lib/index.js": entry(40) });
  await expect.poll(() => stateOf(project, "dist/main.js"), PATIENTLY).toEqual(["80\n", false]);
  child.kill();
});
