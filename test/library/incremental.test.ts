// After every edit, an incremental build must leave the files and the errors that a clean build gives.
import { createRequire } from "node:module";
import { describe, expect, test } from "vitest";
import type TS from "typescript";
import { replaceIn } from "./support/rebuilds";
import {
  checkout,
  COMPILER_OPTIONS,
  COMPILERS,
  describeDiagnostic,
  inlinable,
  ts,
  withSharedLibraries,
  Workspace,
  type Folder,
} from "./support/workspace";

const require = createRequire(import.meta.url);
type Spelling = "plain" | "transformProgram";

interface Setup {
  spelling: Spelling;
  compilerOptions?: object;
  compiler?: (typeof COMPILERS)[number];
}

/** What ts-patch does with each spelling. rebuilds.test.ts runs the real one. */
function plugIn(program: TS.Program, spelling: Spelling, options: object, ts: typeof TS): void {
  if (spelling === "transformProgram") return void inlinable.default(program, undefined, options, { ts });
  const patched = Object.assign(program, { originalEmit: program.emit });
  program.emit = (...args) => {
    inlinable.default(program, options, { ts, addDiagnostic: () => {} });
    return patched.originalEmit(...args);
  };
}

/** One run of `tspc --incremental`. Returns its errors. */
function buildIncrementally(project: Folder, setup: Setup, outDir: string, plugin: object = {}): string[] {
  const ts: typeof TS = require(setup.compiler ?? "typescript");
  const incremental = { incremental: true, lib: ["es5"], outDir, tsBuildInfoFile: `${outDir}/state.tsbuildinfo` };
  const config = {
    compilerOptions: { ...COMPILER_OPTIONS, ...incremental, ...setup.compilerOptions },
    include: ["src"],
  };
  const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, project.root);
  const host = withSharedLibraries(ts.createIncrementalCompilerHost(options));
  const program = ts.createProgram(fileNames, options, host);
  plugIn(program, setup.spelling, plugin, ts);
  const builder = ts.createEmitAndSemanticDiagnosticsBuilderProgram(
    program,
    host,
    ts.readBuilderProgram(options, host),
  );
  const diagnostics = [...builder.getOptionsDiagnostics(), ...builder.getSemanticDiagnostics()];
  return ts.sortAndDeduplicateDiagnostics([...diagnostics, ...builder.emit().diagnostics]).map(describeDiagnostic);
}

function expectCleanResult(project: Folder, setup: Setup, step: string, plugin?: object): string[] {
  const errors = buildIncrementally(project, setup, "dist", plugin);
  project.remove("clean");
  expect(errors, step).toEqual(buildIncrementally(project, setup, "clean", plugin));
  // Under noEmitOnError a failed build leaves what the last good one wrote.
  if (errors.length > 0 && "noEmitOnError" in (setup.compilerOptions ?? {})) return errors;
  expect(Object.values(project.snapshot("dist")), step).toEqual(Object.values(project.snapshot("clean")));
  return errors;
}

const SOURCES = {
  "constants.ts": `export const BASE: number = 10;`,
  "helper.ts": `import { BASE } from "./constants.js";
    /** @inline always */ export function helper(x: number): number { return x + BASE; }`,
  "body.ts": `import { helper } from "./helper.js";
    /** @usableFromInline */ const SCALE: number = 2;
    /** @usableFromInline */ const list: number[] = [1];
    /** @inline always */ export function body(x: number): number { return helper(x) * SCALE + list[0]; }
    export function other(x: number): number { return x - 1; }
    export class Shape { /** @inline always */ sides(): number { return 3; } }`,
  "inner.ts": `export { body, other, Shape } from "./body.js";`,
  "outer.ts": `export * from "./inner.js";`,
  "main.ts": `import { body, other, Shape } from "./outer.js";
    export const result: number[] = [body(1), other(1), new Shape().sides()];`,
  "subclass.ts": `import { Shape } from "./outer.js"; export class Square extends Shape { corners(): number { return 4; } }`,
};

type Edit = [file: string, old: string, replacement: string];

const NEEDS_A_FRAME = /Cannot inline 'other'.*TS9900018/s;

/** No edit changes a type. `fails` is part of the error that the step must give. */
const STEPS: { step: string; edits: Edit[]; fails?: RegExp }[] = [
  { step: "a body", edits: [["body.ts", "* SCALE", "/ SCALE"]] },
  { step: "the body again", edits: [["body.ts", "/ SCALE", "* SCALE"]] },
  { step: "a private constant", edits: [["body.ts", "= 2", "= 3"]] },
  { step: "a helper", edits: [["helper.ts", "x + BASE", "BASE - x"]] },
  { step: "a constant in an unmarked file", edits: [["constants.ts", "10", "20"]] },
  { step: "a variable that a link stands for", edits: [["body.ts", "const list", "let list"]] },
  {
    step: "a new marker",
    edits: [["body.ts", "export function other", "/** @inline always */ export function other"]],
  },
  { step: "a call that fails", edits: [["body.ts", "x - 1", "arguments[0] - 1"]], fails: NEEDS_A_FRAME },
  { step: "nothing", edits: [], fails: NEEDS_A_FRAME },
  { step: "a body, while it fails", edits: [["helper.ts", "BASE - x", "BASE * x"]], fails: NEEDS_A_FRAME },
  { step: "the fix", edits: [["body.ts", "arguments[0] - 1", "x - 2"]] },
  { step: "an override", edits: [["subclass.ts", "corners", "sides"]], fails: /subclass\.ts:1:73 .*TS9900014/s },
  {
    step: "a marker that is removed, and another that takes the symbol away",
    edits: [
      ["body.ts", "/** @inline always */ sides", "sides"],
      ["body.ts", "@inline always */ export function other", "@alwaysEmitIntoClient */ export function other"],
    ],
  },
  {
    step: "the last markers",
    edits: [
      ["helper.ts", "@inline always", ""],
      ...["@inline always", "@alwaysEmitIntoClient", "@usableFromInline", "@usableFromInline"].map((marker): Edit => [
        "body.ts",
        marker,
        "",
      ]),
    ],
  },
];

const SETUPS: Setup[] = [
  { spelling: "plain" },
  { spelling: "plain", compilerOptions: { declaration: true }, compiler: "typescript-5.9" },
  { spelling: "plain", compilerOptions: { noEmitOnError: true, assumeChangesOnlyAffectDirectDependencies: true } },
  { spelling: "transformProgram", compiler: "typescript-5.9" },
  { spelling: "transformProgram", compilerOptions: { composite: true, isolatedModules: true } },
  { spelling: "transformProgram", compilerOptions: { noEmitOnError: true, verbatimModuleSyntax: true } },
  { spelling: "transformProgram", compilerOptions: { noEmit: true } },
];

test.each(SETUPS)("edits to one project: %j", (setup) => {
  using workspace = new Workspace();
  // With the plain entry a new override is an error in its own file, but at the calls only once they are rebuilt.
  const main = setup.spelling === "plain" ? `import "./subclass.js"; ${SOURCES["main.ts"]}` : SOURCES["main.ts"];
  const project = workspace.package("app", { ...SOURCES, "main.ts": main });
  expect(buildIncrementally(project, setup, "dist")).toEqual([]);
  for (const { step, edits, fails } of STEPS) {
    for (const [file, old, replacement] of edits) replaceIn(project, `src/${file}`, old, replacement);
    const errors = expectCleanResult(project, setup, step);
    expect(errors.join("\n"), step).toMatch(fails ?? /^$/);
  }
  if ("noEmit" in (setup.compilerOptions ?? {})) return;
  const result = project.run();
  project.build("plain");
  expect(result).toEqual(project.run());
});

test("a failed build under noEmitOnError does not lose the edits made with the mistake", () => {
  using workspace = new Workspace();
  const setup: Setup = { spelling: "plain", compilerOptions: { noEmitOnError: true } };
  const project = workspace.package("app", { ...SOURCES, "apart.ts": "export const apart = 1;" });
  expect(buildIncrementally(project, setup, "dist")).toEqual([]);
  replaceIn(project, "src/constants.ts", "10", "20");
  replaceIn(project, "src/apart.ts", "export", "/* @inline alwyas */ export");
  expect(buildIncrementally(project, setup, "dist")).toHaveLength(1);
  replaceIn(project, "src/apart.ts", "/* @inline alwyas */", "");
  expect(expectCleanResult(project, setup, "the fix")).toEqual([]);
});

describe("an edit in a file that the caller does not import", () => {
  const FILES = {
    "clock.ts": `export class Clock { /* @inline */ static now() { return 1; } }`,
    "use.ts": `import { Clock } from "./clock.js"; export function stamp() { return Clock.now(); }`,
    "main.ts": `import { Clock } from "./clock.js"; import { stamp } from "./use.js";
      Clock; export const result = /* @inline never */ stamp();`,
  };

  test.each(["plain", "transformProgram"] as const)(
    "that replaces a copied member, with the %s spelling",
    (spelling) => {
      using workspace = new Workspace();
      const project = workspace.package("app", FILES);
      buildIncrementally(project, { spelling }, "dist", { auto: true });
      expect(project.code("dist/use.js")).toContain("return 1");
      replaceIn(project, "src/main.ts", "Clock;", "Clock.now = () => 2;");
      expectCleanResult(project, { spelling }, "the assignment", { auto: true });
      expect(project.run()).toBe(2);
    },
  );

  test.each([false, true])("changes the caller's fingerprint only if it changes an answer; frozen: %s", (isFrozen) => {
    using workspace = new Workspace();
    const project = workspace.package("app", {
      ...FILES,
      "clock.ts": `${isFrozen ? "/* @frozen */" : ""}
        export class Clock { ticks = 0; static now() { return 1; } get time() { return 1; } tick() {} }`,
    });
    const { Session } = require(`${checkout}/dist/session.js`);
    const { fingerprints } = require(`${checkout}/dist/hosts/fingerprints.js`);
    const printWith = (code: string): string => {
      project.write({ "src/main.ts": `import { Clock } from "./clock.js"; ${code}` });
      const options = { noLib: true, types: [] };
      const program = ts.createProgram([project.path("src/main.ts"), project.path("src/use.ts")], options);
      return fingerprints(new Session(program, { auto: true }, ts)).get(
        program.getSourceFile(project.path("src/use.ts")),
      );
    };
    const untouched = printWith("");
    const patches = [
      "delete (Clock as any).now;",
      "const alias = Clock; [alias['now']] = [() => 2];",
      "(Clock as any)[String(1)] = 1;",
      "Clock.prototype.tick = () => {};",
      "Object.defineProperty(Clock.prototype, 'ticks', {});",
      "Object.assign(Clock, { now: () => 2 });",
      "export function patch(of: object) { Object.getPrototypeOf(of).tick = () => {}; }",
    ];
    // These matter only to code that was promised what class a receiver has.
    const breaches = [
      "new Clock().tick = () => {};",
      "class Fast extends Clock {}",
      "class Fast extends Clock { get time() { return 2; } }",
    ];
    const others = ["new Clock().ticks = 1;", "const other = { now() {} }; other.now = Clock.now;"];
    const seen = [...patches, ...breaches, ...others].filter((code) => printWith(code) !== untouched);
    expect(seen).toEqual(isFrozen ? [...patches, ...breaches] : patches);
  });

  test("that is a script with a copied class", () => {
    using workspace = new Workspace();
    const setup: Setup = { spelling: "transformProgram", compilerOptions: { moduleDetection: "legacy" } };
    const project = workspace.package("app", {
      "global.ts": `class Rate { /* @inline always */ of(): number { return 1; } }`,
      "main.ts": `export const of = (rate: Rate) => rate.of();`,
    });
    for (const value of [1, 2]) {
      expectCleanResult(project, setup, `value ${value}`);
      replaceIn(project, "src/global.ts", `${value}`, `${value + 1}`);
    }
    expectCleanResult(project, setup, "the last edit");
  });
});

test("two callees that trade contents", () => {
  using workspace = new Workspace();
  const rate = (value: number): string => `/* @inline always */ export function rate(): number { return ${value}; }`;
  const project = workspace.package("app", {
    "main.ts": `import * as a from "./a.js"; import * as b from "./b.js"; export const result = [a.rate(), b.rate()];`,
  });
  for (const [a, b] of [
    [1, 2],
    [10, 20],
    [20, 10],
  ]) {
    project.write({ "src/a.ts": rate(a), "src/b.ts": rate(b) });
    expect(buildIncrementally(project, { spelling: "transformProgram" }, "dist")).toEqual([]);
    expect(project.run()).toEqual([a, b]);
  }
});

test("changes outside the sources", () => {
  using workspace = new Workspace();
  const project = workspace.package("app", { ...SOURCES, "constants.ts": `export const BASE = 1;` });
  replaceIn(project, "src/body.ts", "export function other", "/** @inlinable */ export function other");
  const setup: Setup = { spelling: "transformProgram" };
  const library: Setup = { ...setup, compilerOptions: { declaration: true } };
  expect(buildIncrementally(project, setup, "dist")).toEqual([]);
  expectCleanResult(project, setup, "optimize", { optimize: "none" });
  expectCleanResult(project, library, "declaration", { optimize: "none" });
  replaceIn(project, "package.json", '"app"', '"renamed"');
  expectCleanResult(project, library, "the package's name");
  replaceIn(project, "package.json", '"renamed"', '"app"');
  expectCleanResult(project, library, "the package's name alone");
});

describe("an installed package", () => {
  function clientOf(workspace: Workspace, declaration: string, main: string): { library: Folder; client: Folder } {
    const library = workspace.package("lib", { "deep.ts": declaration, "index.ts": `export * from "./deep.js";` });
    return { library, client: workspace.package("app", { "main.ts": main }).install(library.buildLibrary()) };
  }

  const USES = {
    "an expanded body": ["/** @inline always */ export function value() { return 1; }", "value()"],
    "a private copy": ["/** @alwaysEmitIntoClient */ export function value() { return 1; }", "[0].map(value)[0]"],
    "a constant": ["/** @inlinable */ export const value: number = 1;", "/* @inline always */ read()"],
  };

  test.each(Object.entries(USES))("%s follows an upgrade, or the build names the key to add", (_, [source, use]) => {
    using workspace = new Workspace();
    const main = `import { value } from "lib"; function read() { return value; } export const result = ${use};`;
    const { library, client } = clientOf(workspace, source, main);
    expect(buildIncrementally(client, { spelling: "plain" }, "refused").join()).toMatch(
      /"transformProgram": true.*TS9900005/,
    );

    const setup: Setup = { spelling: "transformProgram" };
    expect(buildIncrementally(client, setup, "dist")).toEqual([]);
    replaceIn(library, "src/deep.ts", "1;", "2;");
    client.install(library.buildLibrary());
    expect(client.run()).toBe(1);
    expectCleanResult(client, setup, "the upgrade");
    expect(client.run()).toBe(2);
  });
});

describe("the plain spelling under isolatedModules, where TypeScript re-emits only the edited file", () => {
  const setup: Setup = { spelling: "plain", compilerOptions: { isolatedModules: true } };

  test("names the key to add when a file takes a constant from another", () => {
    using workspace = new Workspace();
    const project = workspace.package("app", {
      "constants.ts": "export const BASE = 1;",
      "main.ts": `import { BASE } from "./constants.js";
        /** @inline always */ function add(x: number) { return x + BASE; } export const result = add(1);`,
    });
    expect(buildIncrementally(project, setup, "dist").join()).toMatch(/"transformProgram": true.*TS9900005/);
  });

  test("names it when an edit first gives an untouched file something to copy", () => {
    using workspace = new Workspace();
    const project = workspace.package("app", {
      "one.ts": "export function one() { return 1; }",
      "main.ts": `import { one } from "./one.js"; export const result = one();`,
    });
    expect(buildIncrementally(project, setup, "dist")).toEqual([]);
    replaceIn(project, "src/one.ts", "export", "/** @alwaysEmitIntoClient */ export");
    expect(buildIncrementally(project, setup, "dist").join()).toMatch(/"transformProgram": true.*TS9900005/);
    expect(buildIncrementally(project, setup, "dist").join()).toMatch(/"transformProgram": true.*TS9900005/);
  });

  test("builds a file that depends on no other", () => {
    using workspace = new Workspace();
    const project = workspace.package("app", {
      "main.ts": `/** @inline always */ function one() { return 1; } export const result = one();`,
    });
    expect(buildIncrementally(project, setup, "dist")).toEqual([]);
    expect(project.code("dist/main.js")).toContain("result = 1");
  });
});
