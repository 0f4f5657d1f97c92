// A package's own functions, optimised in the package's files.
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import * as esbuild from "esbuild";
import { describe, expect, test } from "vitest";
import { BUNDLERS, bundlerNamed } from "../hosts/support/bundlers";
import { COMMAND, PATIENTLY, Project, tsconfig, type Files } from "../hosts/support/project";
import { isLong } from "../support/long";
import { callsIn, MAIN, plan, PLAN, SUMS, TWICE } from "./sums";

const WHOLE = { packages: ["lib"], wholeProgram: true, auto: "all" };

/** The names in `files` are those of the package `lib`, whose entry is index.js. */
function projectWith(main: string, files: Files, manifest: object = {}): Project {
  return Project.with({
    "tsconfig.json": tsconfig({ strict: false, sourceMap: true }),
    "src/main.ts": main,
    "src/lib.d.ts": `declare module "lib";`,
    "node_modules/lib/package.json": { name: "lib", version: "1.0.0", type: "module", main: "index.js", ...manifest },
    ...Object.fromEntries(Object.entries(files).map(([name, text]) => [`node_modules/lib/${name}`, text])),
  });
}

/** Bundles and runs both ways, requires the same output, and gives our bundle. */
async function compare(project: Project, options: object = WHOLE, config: object = {}): Promise<string> {
  const { build } = bundlerNamed("esbuild");
  const outputOf = async (given: object | false): Promise<string> => {
    await build(project, { options: given, config: { outExtension: { ".js": ".cjs" }, format: "cjs", ...config } });
    return project.node("esbuild/main.cjs");
  };
  const plain = await outputOf(false);
  expect(plain).not.toBe("");
  expect(await outputOf(options)).toBe(plain);
  return project.read("esbuild/main.cjs");
}

/** Rollup finds no package without a plugin. */
const finding = (project: Project): object => ({
  name: "find",
  resolveId: (id: string) => (id === "lib" ? project.path("node_modules/lib/index.js") : null),
});

describe.each(BUNDLERS)("$name", ({ name, build, watch }) => {
  const bundle = `${name}/main.js`;
  const request = (project: Project): object => ({ before: name === "rollup" ? [finding(project)] : [] });
  const sums = (): Project => projectWith(MAIN, { "index.js": SUMS, "twice.js": TWICE }, { sideEffects: false });

  test("optimises a plan's functions, links to private state, and keeps licence, map and tree shaking", async () => {
    const project = sums();
    project.write({ "inlining.plan.json": PLAN });
    await build(project, request(project));
    expect(await project.node(bundle)).toBe("18 3 6\n18 3 13\n");
    const code = project.read(bundle);
    expect(callsIn(code)).toEqual(["checked(coldIndex"]);
    expect(code).toContain("Copyright the authors of lib");
    if (name !== "webpack") expect(code).not.toContain("shaken out");
    expect(project.read("node_modules/lib/index.js")).toBe(SUMS);

    const lines = code.split("\n");
    const line = lines.findLastIndex((text) => text.includes("new RangeError"));
    const place = { line: line + 1, column: lines[line].indexOf("new RangeError") };
    const { source, line: original } = originalPositionFor(new TraceMap(project.read(`${bundle}.map`)), place);
    expect(`${source}:${original}`).toMatch(/lib\/index\.js:5$/);
  });

  test.runIf(isLong)("in watch mode, follows a plan and a patch by the project", async () => {
    const project = sums();
    project.write({ "inlining.plan.json": plan([]) });
    const state = async (): Promise<[string, number]> => [
      (await project.run(process.execPath, bundle)).stdout,
      callsIn(project.read(bundle)).length,
    ];
    const stop = await watch(project, request(project));
    try {
      await expect.poll(state, PATIENTLY).toEqual(["18 3 6\n18 3 13\n", 4]);
      project.write({ "inlining.plan.json": PLAN });
      await expect.poll(state, PATIENTLY).toEqual(["18 3 6\n18 3 13\n", 1]);

      const main = `import { total, Scale } from "lib";\nconsole.log(total(3));\n`;
      project.write({
        "node_modules/lib/index.js": `export const Scale = { by(x) { return x * 5; } };
          export function total(n) { let sum = 0; for (let i = 0; i < n; i++) sum += Scale.by(i); return sum; }`,
        "src/main.ts": main,
        "inlining.plan.json": plan(["lib/index.js#total"]),
      });
      await expect.poll(state, PATIENTLY).toEqual(["15\n", 0]);
      expect(project.read(bundle)).not.toContain("Scale.by(i)");
      project.write({ "src/main.ts": main.replace("console", "Scale.by = (x) => x;\nconsole") });
      await expect.poll(state, PATIENTLY).toEqual(["3\n", 0]);
    } finally {
      await stop();
    }
  });
});

test("a file that another plugin rewrites is left to it", async () => {
  const project = projectWith(MAIN, { "index.js": SUMS, "twice.js": TWICE });
  project.write({ "inlining.plan.json": PLAN });
  const rival: esbuild.Plugin = {
    name: "rival",
    setup: (build) => build.onLoad({ filter: /lib.index\.js$/ }, () => ({ contents: `console.log("first");${SUMS}` })),
  };
  await bundlerNamed("esbuild").build(project, { config: { plugins: [rival] } });
  expect(await project.node("esbuild/main.js")).toBe("first\n18 3 6\n18 3 13\n");
});

test("a file that another plugin loads is left alone, and no link of it is used", async () => {
  const project = projectWith(MAIN, { "index.js": SUMS, "twice.js": TWICE });
  project.write({ "inlining.plan.json": PLAN });
  const rival: esbuild.Plugin = {
    name: "rival",
    setup: (build) => build.onLoad({ filter: /twice\.js$/ }, () => ({ contents: TWICE })),
  };
  await bundlerNamed("esbuild").build(project, { before: [rival] });
  expect(await project.node("esbuild/main.js")).toBe("18 3 6\n18 3 13\n");
  expect(callsIn(project.read("esbuild/main.js"))).toEqual(["twice(hotIndex", "checked(coldIndex", "next(input"]);
});

test("the report has a package's calls, and its own source map is followed", async () => {
  const source = `const half = (x: number): number => {
    if (x < 0) throw new RangeError("negative input");
    return x / 2;
  };
  export function unused(n: number): number { return half(n); }
  export function total(n: number): number { let sum = 0; for (let i = 0; i < n; i++) sum += half(i); return sum; }`;
  const { code, map } = await esbuild.transform(source, { loader: "ts", sourcemap: true, sourcefile: "../src/lib.ts" });
  const project = projectWith(`import { total } from "lib";\nconsole.log(total(4));`, {
    "index.js": `${code}//# sourceMappingURL=maps/index.js.map\n`,
    "maps/index.js.map": map,
  });
  const lines = (await compare(project, { ...WHOLE, report: "report.json" })).split("\n");
  // No import leads to `unused`.
  expect(JSON.parse(project.read("report.json")).calls.filter(({ file }) => file !== "src/main.ts")).toMatchObject([
    { file: "node_modules/lib/index.js", callee: "half", outcome: "inlined" },
  ]);
  const line = lines.findLastIndex((text) => text.includes("new RangeError"));
  const place = { line: line + 1, column: lines[line].indexOf("new RangeError") };
  const found = originalPositionFor(new TraceMap(project.read("esbuild/main.cjs.map")), place);
  expect(`${found.source}:${found.line}`).toBe("../node_modules/lib/src/lib.ts:2");
});

test.each([false, true])("a scratch object dissolves, and an instance vanishes (verify: %s)", async (verify) => {
  const project = projectWith(`import { area } from "lib";\nconsole.log(area({ x: 3, y: 4 }, 2));`, {
    "index.js": `const SCALE = 3;
      class Vec {
        constructor(x = 0, y = 0) { this.x = x; this.y = y; }
        set(x, y) { this.x = x; this.y = y; return this; }
        product() { return this.x * this.y * SCALE; }
      }
      const _vec = /* @__PURE__ */ new Vec();
      export function area({ x, y }, n) {
        let sum = 0;
        for (let i = 0; i < n; i++) sum += _vec.set(+x, +y).product() + new Vec(i, 2).product();
        return sum;
      }`,
  });
  const code = await compare(project, { ...WHOLE, verify });
  if (!verify) expect(code.slice(code.indexOf("function area"))).not.toMatch(/_vec\.|new Vec|product|SCALE/);
});

test("under 'auto' a class's declared fields get a first value, and nothing else changes", async () => {
  const project = projectWith(`import { Vec } from "lib";\nconsole.log(new Vec(1.5), new Vec(2).sum(3));`, {
    "index.js": `const twice = (x) => 2 * x;
      export class Vec {
        x;
        constructor(x) { this.x = x * 0.5; }
        sum() { for (const each of arguments) return twice(each); }
      }`,
  });
  const code = await compare(project, { packages: ["lib"], auto: true });
  expect(code).toMatch(/x = 0;[^]*twice\(each\)/);
});

test("fields that a compiler has lowered get a first value, whichever helper defines them", async () => {
  const classes = ["Assigned", "Esbuild", "Babel", "Native", "Watched"];
  const project = projectWith(
    `import { ${classes.join()} } from "lib";
    class Spy extends Assigned { set x(value: unknown) { console.log(value); } }
    console.log(JSON.stringify([${classes.map((name) => `new ${name}(1.5)`).join()}, new Spy(2)]));`,
    {
      "index.js": `var defineOwn = Object.defineProperty;
      var put = (o, k, value) => k in o ? defineOwn(o, k, { enumerable: !0, configurable: !0, writable: !0, value }) : o[k] = value;
      var field = (o, k, value) => put(o, typeof k !== "symbol" ? k + "" : k, value);
      function keyOf(k) { if ("object" != typeof k || !k) return k; return String(k); }
      function define(o, k, value) { return (k = keyOf(k)) in o ? put(o, k, value) : o[k] = value, o; }
      function watch(o, k, value) { console.log(value); o[k] = value; }
      export class Assigned { constructor(x) { this.x = void 0; this.x = x; } }
      export class Esbuild { constructor(x) { field(this, "x"); field(this, "list", []); this.x = x; } }
      export class Babel { constructor(x) { define(this, "x", void 0); this.x = x; } }
      export class Native {
        constructor(x) {
          Object.defineProperty(this, "x", { enumerable: true, configurable: true, writable: true, value: void 0 });
          this.x = x;
        }
      }
      export class Watched { constructor(x) { watch(this, "x", void 0); this.x = x; } }`,
    },
  );
  for (const options of [{ packages: ["lib"], auto: true }, WHOLE]) {
    const mended = [...(await compare(project, options)).matchAll(/new\.target === (\w+)\$class \? 0/g)];
    expect(mended.map(([, name]) => name)).toEqual(classes.slice(0, -1));
  }
});

test("code that runs while its package loads sees the values of that time", async () => {
  const loop = (value: string): string => `for (const once of [1]) return ${value};`;
  const project = projectWith(`import { seen, all } from "lib";\nconsole.log(seen, all());`, {
    "index.js": `export const seen = [];
      let size = 1;
      const getSize = () => size;
      function twice() { return getSize() * 2; }
      seen.push(twice());
      size = 2;

      const Steps = { step: () => "first" };
      function step() { ${loop("Steps.step()")} }
      seen.push(step());
      Steps.step = () => "second";

      const Limits = {};
      const getLimit = () => Limits.most;
      function limit() { return getLimit(); }
      seen.push(limit());
      Limits.most = 9;

      class Named { static of() { return "base"; } }
      class Renamed extends Named {}
      function name() { return Renamed.of(); }
      seen.push(name());
      Renamed.of = () => "heir";

      const Store = { cache: undefined };
      const same = (x) => x;
      function fill() { const before = same(Store.cache); Store.cache = {}; return before; }
      seen.push(fill());

      const Hooks = {};
      var settings;
      class Point { constructor() { this.x = 1; } }
      function optional() {
        for (const once of [1]) try { return same([Hooks.ready?.(), settings?.rate, new Point().norm?.()]); } finally {}
      }
      seen.push(optional());
      Hooks.ready = () => "ready";
      settings = { rate: 2 };
      Point.prototype.norm = function () { return 3; };

      class Cell { constructor() { this.x = 1; } }
      function stored() { for (const once of [1]) try { return same(new Cell().x); } finally {} }
      seen.push(stored());
      Object.defineProperty(Cell.prototype, "x", { get() { return 5; }, set(value) {} });

      export const all = () => [twice(), step(), limit(), name()];`,
  });
  await compare(project);
});

test("a module in a cycle may be called before it has run", async () => {
  const project = projectWith(`import { early, late } from "lib";\nconsole.log(early, late());`, {
    "index.js": `export { early } from "./first.js"; export { late } from "./second.js"; import "./second.js";`,
    "first.js": `import { late } from "./second.js"; export var rate = 3; export const early = late();`,
    "second.js": `import { rate } from "./first.js";
      function getRate() { return rate; }
      export function late() { return getRate(); }
      console.log(late());`,
  });
  await compare(project);
});

test("a module whose only export was inlined keeps its stylesheet", async () => {
  const files = {
    "index.js": `import { cls } from "./button.js";\nexport function label(n) { return cls(n); }`,
    "button.js": `import "./theme.js";\nconsole.log("button");\nexport const cls = (n) => "b" + n;`,
    "theme.js": `console.log("theme");`,
  };
  for (const call of ["label(2)", "[2].map(label).join()"]) {
    const main = `import { label } from "lib";\nconsole.log(${call});`;
    const code = await compare(projectWith(main, files, { sideEffects: ["./theme.js"] }));
    expect(code).not.toMatch(/return cls\(|label\(2/);
  }
});

test("a package whose list of side effects is empty leaves the bundle with its last call", async () => {
  const files = { "index.js": `export const label = (n) => "b" + n;` };
  const main = `import { label } from "lib";\nconsole.log(label(2));`;
  expect(await compare(projectWith(main, files, { sideEffects: [] }))).not.toContain("label");
});

test("a build for ES5 leaves packages as they are", async () => {
  const project = projectWith(MAIN, { "index.js": SUMS, "twice.js": TWICE });
  project.write({ "tsconfig.json": tsconfig({ target: "es5" }), "inlining.plan.json": PLAN });
  await bundlerNamed("esbuild").build(project);
  expect(callsIn(project.read("esbuild/main.js"))).toContain("checked(hotIndex");
});

test("links do not show in a namespace", async () => {
  const counter = (name: string): string => `let count = 0; export function ${name}() { return ++count; }`;
  const project = projectWith(
    `import * as lib from "lib";\nfor (const once of [1]) console.log(lib.up(), Object.keys(lib).sort(), lib.names());`,
    {
      "index.js": `import * as inner from "./inner.js"; export { down } from "./deeper.js"; ${counter("up")}
        export function names() { const found = []; for (const name in inner) found.push(name); return found; }`,
      "inner.js": `export * from "./deeper.js";`,
      "deeper.js": counter("down"),
    },
  );
  expect(await compare(project)).not.toMatch(/ up\(\), /);
});

test("nor do they among the exports of a file that passes the package on", async () => {
  const project = projectWith(`import * as all from "./barrel";\nconsole.log(Object.keys(all));`, {
    "index.js": `let count = 0; export function up() { return ++count; }`,
  });
  project.write({ "src/barrel.ts": `export * from "lib";` });
  await compare(project);
});

test("a small package may grow by 4 kB, which its files share", async () => {
  const names = Array.from({ length: 12 }, (_, index) => `sum${index}`);
  const calls = Array.from({ length: 6 }, (_, index) => `clamp(index + ${index}, n)`).join(" + ");
  const fileFor = (
    name: string,
  ): string => `export function clamp(x, most) { return x < 0 ? 0 : x > most ? most : x * x; }
    export function ${name}(n) { let sum = 0; for (let index = 0; index < n; index++) sum += ${calls}; return sum; }`;
  const project = projectWith(`import { all } from "lib";\nconsole.log(all.map((sum) => sum(3)));`, {
    "index.js": `${names.map((name) => `import { ${name} } from "./${name}.js";`).join("\n")}\nexport const all = [${names}];`,
    ...Object.fromEntries(names.map((name) => [`${name}.js`, fileFor(name)])),
  });
  const left = (await compare(project, { packages: ["lib"], wholeProgram: true })).match(/clamp\d*\(index/g) ?? [];
  expect(left.length).toBeGreaterThan(0);
  expect(left.length).toBeLessThan(names.length * 5);
});

const VEC = `var Vec = (function () {
    function Vec(x) { this.x = x; }
    Vec.isVec = function (x) { return x instanceof Vec; };
    return Vec;
  })();
  var made = 0;
  function count(target, x) { made++; target.last = x; return x; }
  exports.RATE = void 0;
  exports.RATE = 7;
  exports.scale = function (x) { return x * exports.RATE; };
  exports.total = function (n, target) {
    var sum = 0;
    for (var index = 0; index < n; index++) sum += exports.scale(index) + count(target, index) + Vec.isVec(target);
    return [sum, made, target.last];
  };`;
const umd = (body: string): string => `(function (root, factory) {
    if (typeof exports === "object") factory(exports); else factory((root.lib = {}));
  })(this, function (exports) { ${body} });`;

test("CommonJS and UMD are optimised, and keep their mode", async () => {
  const formats = [`"use strict"; ${VEC}`, VEC, umd(`"use strict"; ${VEC}`), umd(VEC)];
  const project = projectWith(
    `import { all } from "lib";
    for (const { total } of all) {
      console.log(total(3, {}));
      try { console.log(total(2, Object.freeze({}))); } catch (error) { console.log(error.name); }
    }`,
    {
      "index.js": `exports.all = [${formats.map((_, index) => `require("./${index}.js")`)}];`,
      ...Object.fromEntries(formats.map((text, index) => [`${index}.js`, text])),
    },
    { type: "commonjs" },
  );
  // With no "use strict" of esbuild's own.
  const code = await compare(project, WHOLE, { format: "iife", tsconfigRaw: {} });
  expect(code.match(/scale\(index|count\(target, index|isVec\(target/g)).toBeNull();
});

test("each run of a wrapper has its own variables, and an outer name is empty until the wrapper returns", async () => {
  const project = projectWith(
    `import { all } from "lib";\nconsole.log(all());`,
    {
      "index.js": `"use strict";
        var scaled = (function (make) { return [make(2), make(3)]; })(function (rate) {
          function scale(x) { return x * rate; }
          return function (x) { return scale(x); };
        });
        var later = (function (make) { return [make(4), function () { return make(5); }]; })(function (rate) {
          function scale(x) { return x * rate; }
          return function (x) { return scale(x); };
        });
        var Tools = {};
        function applyTool() { return Tools.label(); }
        var Shape = (function () {
          function Shape() {}
          Tools.label = function () { return typeof Shape; };
          console.log(applyTool());
          return Shape;
        })();
        exports.all = function () { return [scaled[0](1), scaled[1](1), later[0](1), later[1]()(1), applyTool()]; };`,
    },
    { type: "commonjs" },
  );
  await compare(project);
});

test.runIf(isLong)(
  "where Node loads the package, no link is used, and a remark says what a bundler would do",
  async () => {
    const project = projectWith(MAIN, { "index.js": SUMS, "twice.js": TWICE });
    project.write({ "inlining.plan.json": PLAN });
    await project.node(COMMAND, "build", "--report", "report.json");
    expect(await project.node("dist/main.js")).toBe("18 3 6\n18 3 13\n");
    expect(JSON.parse(project.read("report.json")).remarks).toMatchObject([
      { file: "src/main.ts", text: expect.stringMatching(/^'lib' is loaded from the disk.*1 hot function/) },
    ]);
  },
);
