// The real `tspc`: after an edit to a body, the caller prints the new value.
import { describe, expect, test } from "vitest";
import { isLong } from "../support/long";
import { replaceIn, SPELLINGS, tsconfig, tspc, Watcher, type Compiler } from "./support/rebuilds";
import { Workspace, type Folder } from "./support/workspace";

const SOURCES = {
  "value.ts": `/** @inline always */ export function value(): number { return 1; }`,
  "index.ts": `export { value } from "./value.js";`,
  "main.ts": `import { value } from "./index.js"; export const result = value();`,
};
const SUCCESS = { ok: true, output: "" };

function expectInlinedResult(project: Folder, value: number): void {
  expect(project.code("dist/main.js")).toContain(`result = ${value}`);
  expect(project.run()).toBe(value);
}

const SETUPS: [keyof typeof SPELLINGS, Compiler][] = [
  ["plain", "typescript"],
  ["transformProgram", "typescript-5.9"],
];

describe.each(isLong ? SETUPS : SETUPS.slice(0, 1))("the %s spelling on %s", (spelling, compiler) => {
  const projectIn = (workspace: Workspace, options?: object): Folder =>
    workspace.package("app", SOURCES).write({ "tsconfig.json": tsconfig(SPELLINGS[spelling], options) });

  test.each(["--incremental", "--build"])("%s follows an edit", (flag) => {
    using workspace = new Workspace();
    const project = projectIn(workspace, { incremental: true });
    expect(tspc(project, [flag], compiler)).toEqual(SUCCESS);
    expectInlinedResult(project, 1);
    replaceIn(project, "src/value.ts", "1", "2");
    expect(tspc(project, [flag], compiler)).toEqual(SUCCESS);
    expectInlinedResult(project, 2);
  });

  test("--watch follows an edit, also one made while another file has an error", async () => {
    using workspace = new Workspace();
    const project = projectIn(workspace, { noEmitOnError: true }).write({ "src/apart.ts": "export const apart = 1;" });
    using watcher = new Watcher(project, [], compiler);
    const edit = (file: string, old: string, replacement: string): Promise<string> => {
      replaceIn(project, file, old, replacement);
      return watcher.nextBuild();
    };
    expect(await watcher.nextBuild()).toContain("Found 0 errors");
    expect(await edit("src/value.ts", "1", "2")).toContain("Found 0 errors");
    expectInlinedResult(project, 2);
    expect(await edit("src/apart.ts", "export", "/* @inline alwyas */ export")).toContain("Found 1 error");
    expect(await edit("src/value.ts", "2", "3")).toContain("Found 1 error");
    expect(await edit("src/apart.ts", "/* @inline alwyas */", "")).toContain("Found 0 errors");
    expectInlinedResult(project, 3);
  });

  test("--noEmit reports the errors of a full build", () => {
    using workspace = new Workspace();
    const project = projectIn(workspace, { declaration: true }).write({
      "src/faults.ts": `const secret = [1];
        /** @inlinable */ export function leak(): number { return secret[0]; }
        export function walk(n: number): number { return n && /* @inline always */ again(n); }
        function again(n: number): number { return arguments[0] + n; }`,
    });
    const checked = tspc(project, ["--noEmit"], compiler);
    expect(checked.output).toMatch(/faults\.ts\(2,67\).*TS9900030.*'secret'[^]*TS9900018: Cannot inline 'again'/);
    expect(project.snapshot()).toEqual({});
    expect(checked).toEqual(tspc(project, [], compiler));
  });
});

test.runIf(isLong)("the plain spelling forgets an error in its options once it is put right", () => {
  using workspace = new Workspace();
  const project = workspace.package("app", SOURCES);
  project.write({ "tsconfig.json": tsconfig({ ...SPELLINGS.plain, optimise: "size" }, { incremental: true }) });
  expect(tspc(project, ["--build"]).output).toMatch(/TS9900001.*Did you mean 'optimize'\?/);
  replaceIn(project, "tsconfig.json", "optimise", "optimize");
  expect(tspc(project, ["--build"])).toEqual(SUCCESS);
});

describe("project references: app -> middle -> core", () => {
  function solutionIn(workspace: Workspace, plugin: object): { core: Folder; app: Folder } {
    const project = (name: string, sources: Record<string, string>, references: string[]): Folder =>
      workspace.package(name, sources).write({ "tsconfig.json": tsconfig(plugin, { composite: true }, references) });
    const core = project("core", { "value.ts": SOURCES["value.ts"], "index.ts": SOURCES["index.ts"] }, []);
    const wrapper = `import { value } from "../../core/dist/index.js";
      /** @inline always */ export function wrapped(): number { return value(); }`;
    project("middle", { "index.ts": wrapper }, ["core"]);
    const main = `import { wrapped } from "../../middle/dist/index.js"; export const result = wrapped();`;
    return { core, app: project("app", { "main.ts": main }, ["middle"]) };
  }

  test("--build carries an edit through a project whose own bodies stay the same", () => {
    using workspace = new Workspace();
    const { core, app } = solutionIn(workspace, SPELLINGS.transformProgram);
    expect(tspc(app, ["--build"])).toEqual(SUCCESS);
    expectInlinedResult(app, 1);
    replaceIn(core, "src/value.ts", "1", "2");
    expect(tspc(app, ["--build"])).toEqual(SUCCESS);
    expectInlinedResult(app, 2);

    const rebuilt = workspace.snapshot(".");
    expect(tspc(app, ["--build", "--force"])).toEqual(SUCCESS);
    expect(workspace.snapshot(".")).toEqual(rebuilt);
  });

  test.runIf(isLong)("so does --build --watch", async () => {
    using workspace = new Workspace();
    const { core, app } = solutionIn(workspace, SPELLINGS.transformProgram);
    using watcher = new Watcher(app, ["--build"], "typescript-5.9");
    expect(await watcher.nextBuild()).toContain("Found 0 errors");
    replaceIn(core, "src/value.ts", "1", "2");
    expect(await watcher.nextBuild()).toContain("Found 0 errors");
    expectInlinedResult(app, 2);
  });

  test.runIf(isLong)("the plain spelling names the key to add, and builds once it is added", () => {
    using workspace = new Workspace();
    const { app } = solutionIn(workspace, SPELLINGS.plain);
    expect(tspc(app, ["--build"])).toEqual({ ok: false, output: expect.stringContaining('"transformProgram": true') });
    solutionIn(workspace, SPELLINGS.transformProgram);
    expect(tspc(app, ["--build"])).toEqual(SUCCESS);
    expectInlinedResult(app, 1);
  });
});
