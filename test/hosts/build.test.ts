import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { readOptions } from "../../dist/options.js";
import { isLong } from "../support/long";
import { checkout, COMMAND, PATIENTLY, Project, tsconfig } from "./support/project";
import { CALL_OF_SCALE, mathFile, REFUSED, SAMPLE, SOLUTION } from "./support/sample";

const TSC = path.join(checkout, "node_modules/typescript/bin/tsc");

test("--version and --help load no compiler", async () => {
  const project = Project.with({
    "spy.cjs": `process.on("exit", () => console.log(Object.keys(require.cache).filter((name) => /node_modules.(typescript|unplugin)/.test(name))));`,
  });
  const { version } = JSON.parse(fs.readFileSync(path.join(checkout, "package.json"), "utf8"));
  expect(await project.node("-r", "./spy.cjs", COMMAND, "--version")).toBe(`${version}\n[]\n`);
  expect(await project.node("-r", "./spy.cjs", COMMAND, "--help")).toMatch(/build.*check.*explain.*bench.*diff.*\[\]/s);
  expect(await project.node("-r", "./spy.cjs", "-e", `require("ts-inlinable")`)).toBe("[]\n");
});

test.each([
  ["a type error", {}],
  ...(isLong
    ? [
        ["a type error under noEmitOnError", { noEmitOnError: true }],
        ["an unknown option", { strct: true }],
      ]
    : []),
])("%s: the messages, exit code and files are tsc's", async (_, options) => {
  const files = { "tsconfig.json": tsconfig(options), "src/main.ts": `export const n: number = "one";\n` };
  const [ours, theirs] = [Project.with(files), Project.with(files)];
  const expected = await theirs.run(process.execPath, TSC);
  expect(expected.status).not.toBe(0);
  expect(await ours.inlinable("build")).toEqual(expected);
  expect(ours.has("dist")).toBe(theirs.has("dist"));
});

test("our errors are printed as tsc's are, in colour only when asked or on a terminal", async () => {
  const project = Project.with({ "src/main.ts": REFUSED });
  const { status, stdout } = await project.inlinable("build");
  expect(status).toBe(2);
  expect(stdout).toMatch(/^src\/main\.ts\(3,34\): error TS9900011: Cannot inline 'walk'/);
  expect(stdout).not.toContain("\x1b");
  if (isLong) expect((await project.inlinable("build", "--pretty")).stdout).toContain("\x1b[");
});

test.each([
  [["biuld"], "Did you mean build?"],
  [["build", "--optimize", "fast"], "none, size, speed"],
  [["build"], "no tsconfig.json"],
  // Each of these loads a compiler, and takes the same way out as that one.
  ...(isLong
    ? [
        [["build", "--outDr", "x"], "Did you mean 'outDir'?"],
        [["build", "-p", "absent"], "Cannot find 'absent'"],
        [["build", "--build", "--auto"], "Set it in each tsconfig"],
        [["diff", "absent", "."], "'absent' does not exist"],
      ]
    : []),
])("%j is refused in plain words", async (args, message) => {
  const { status, stdout, stderr } = await new Project().inlinable(...args);
  expect(stdout + stderr).toContain(message);
  expect(stdout + stderr).not.toMatch(/^\s+at /m);
  expect(status).toBe(1);
});

test.each(isLong ? [[["build"]], [["build", "--build"]]] : [[["build"]]])(
  "%j names a tsconfig that is nested too deeply",
  async (args) => {
    const project = Project.with({
      "tsconfig.json": `{ "extends": "./base.json" }`,
      "base.json": `{ "deep": ${"[".repeat(20_000)}${"]".repeat(20_000)} }`,
    });
    expect(await project.inlinable(...args)).toMatchObject({
      status: 1,
      stderr: "error: Cannot read 'base.json': it is nested too deeply.\n",
    });
  },
);

test("an option that is nested too deeply to print is refused by name", () => {
  const auto = JSON.parse("[".repeat(20_000) + "]".repeat(20_000));
  expect(readOptions({ auto }).errors).toEqual([
    { key: "auto", message: expect.stringContaining("'auto' cannot be so deeply nested a value") },
  ]);
});

test("incremental builds follow an edited callee, the tsconfig's options and the flags", async () => {
  const plugins = [{ name: "ts-inlinable", optimize: "none" }];
  const project = Project.with({
    ...SAMPLE,
    "src/math.ts": mathFile(3, "/* @inline optimized */"),
    "tsconfig.json": tsconfig({ incremental: true, plugins }),
  });
  await project.node(COMMAND, "build");
  expect(project.read("dist/main.js")).toMatch(CALL_OF_SCALE);
  await project.node(COMMAND, "build", "--optimize", "speed");
  expect(project.read("dist/main.js")).not.toMatch(CALL_OF_SCALE);

  project.write({ "src/math.ts": mathFile(40, "/* @inline optimized */") });
  await project.node(COMMAND, "build", "--optimize", "speed");
  expect(await project.node("dist/main.js")).toBe("40 1\n80 2\n");
  if (!isLong) return;
  project.write({ "dist/main.js": `${project.read("dist/main.js")}// not emitted again` });
  await project.node(COMMAND, "build", "--optimize", "speed");
  expect(project.read("dist/main.js")).toContain("// not emitted again");
});

test("--watch emits a caller again when its callee is edited", async () => {
  const project = Project.with({ ...SAMPLE, "tsconfig.json": tsconfig({ isolatedModules: true }) });
  const { child, output } = project.start(process.execPath, COMMAND, "build", "--watch");
  const builds = (): number => output.stdout.split("Found 0 errors").length - 1;
  await expect.poll(builds, PATIENTLY).toBe(1);
  project.write({ "src/math.ts": mathFile(40) });
  await expect.poll(builds, PATIENTLY).toBeGreaterThan(1);
  child.kill();
  expect(project.read("dist/main.js")).toContain("* 40");
  expect(await project.node("dist/main.js")).toBe("40 1\n80 2\n");
});

test("--build inlines across project references, and diff compares the library's builds", async () => {
  const project = Project.with(SOLUTION);
  if (isLong)
    expect((await project.inlinable("check", "-p", "app")).stderr).toContain("Run 'ts-inlinable build --build' first");
  await project.node(COMMAND, "build", "--build");
  expect(await project.node("app/dist/main.js")).toBe("6\n");
  if (isLong) expect(await project.node(COMMAND, "check")).toBe("");
  fs.cpSync(project.path("lib/dist"), project.path("old"), { recursive: true });

  project.write({ "lib/src/index.ts": SOLUTION["lib/src/index.ts"].replace("* 3", "* 40") });
  await project.node(COMMAND, "build", "--build");
  expect(project.read("app/dist/main.js")).not.toMatch(CALL_OF_SCALE);
  expect(await project.node("app/dist/main.js")).toBe("80\n");
  if (isLong) expect(await project.node(COMMAND, "diff", "old", "lib/dist")).toMatch(/until they rebuild.*scale/s);

  project.write({ "lib/dist/index.d.ts": "export {};" });
  const broken = await project.inlinable("diff", "old", "lib/dist");
  expect(broken).toMatchObject({ status: 1, stdout: expect.stringMatching(/Clients break.*scale/s) });
});

test("check reports marker and visibility errors, and writes nothing", async () => {
  const plugins = [{ name: "ts-inlinable", report: "report.json" }];
  const project = Project.with({
    "tsconfig.json": tsconfig({ declaration: true, incremental: true, plugins }),
    "src/marker.ts": "/* @inline alwyas */ export function one() { return 1; }\n",
    "src/visibility.ts": "let secret = 1;\n/** @inlinable */\nexport function peek() { return secret++; }\n",
  });
  const before = fs.readdirSync(project.root);
  const { status, stdout } = await project.inlinable("check");
  expect(stdout).toMatch(/^src\/marker\.ts\(1,\d+\).*always/m);
  expect(stdout).toMatch(/^src\/visibility\.ts\(3,33\).*secret/m);
  expect(status).toBe(1);
  expect(fs.readdirSync(project.root)).toEqual(before);
});
