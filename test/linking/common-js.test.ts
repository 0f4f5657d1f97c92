// The project's own JavaScript, written with `require` and `exports`.
import type { Plugin } from "esbuild";
import { describe, expect, test } from "vitest";
import { bundlerNamed } from "../hosts/support/bundlers";
import { Project as Bundled, tsconfig } from "../hosts/support/project";
import { filesOf, Project } from "../support/build";

const ALL = { auto: "all" };
const SLOPPY = { module: "CommonJS", strict: false, alwaysStrict: false, ignoreDeprecations: "6.0" };

/** Builds and runs both ways, requires the same output, and gives what is emitted for main.js. */
function compare(source: string, compilerOptions: object = {}, options: object = ALL): string {
  const project = new Project(source, { type: "commonjs", compilerOptions: { allowJs: true, ...compilerOptions } });
  project.build("plain");
  const built = project.build("inlined", options);
  expect(built.errors).toEqual([]);
  expect(project.output("plain")).not.toBe("");
  expect(project.output("inlined")).toBe(project.output("plain"));
  return built.emitted["main.js"];
}

const LINKED = `
  // file: deep.js
  "use strict";
  const STEPS = [];
  module.exports = { log(step) { return STEPS.push(step); } };
  // file: vec.js
  class Vec { constructor(x) { this.x = x; } twice() { return new Vec(2 * this.x); } }
  module.exports = Vec;
  // file: lib.js
  "use strict";
  const { log } = require("./deep");
  let count = 0;
  function next(by) { return (count += by) + log(by); }
  exports.next = next;
  exports.half = (x) => x / 2;
  exports.LIMIT = 3;
  exports.read = function () { return count; };
  // file: main.js
  const { next, LIMIT } = require("./lib");
  const lib = require("./lib");
  const Vec = require("./vec");
  class Heir extends Vec { sum() { return this.x + 1; } }
  function run() {
    "use strict";
    for (let i = 0; i < LIMIT; i++) console.log(next(i), lib.half(i), lib.read(), new Heir(i).twice().x);
  }
  run();
  console.log(Object.keys(lib), Object.keys(Vec), Object.keys(require("./deep")));`;
const CALLS = /next\(|half\(|read\(|log\(i|new Heir|twice|< LIMIT/;

describe.each([{ module: "NodeNext" }, SLOPPY])("with module $module", (compilerOptions) => {
  test("functions, classes and constants resolve, and private state is linked", () => {
    expect(compare(LINKED, compilerOptions).replace(/console\.log/g, "")).not.toMatch(CALLS);
  });
});

test("what some file replaces, or finds half loaded, is left to the program", () => {
  compare(
    `
    // file: clock.js
    exports.now = () => 1;
    // file: handed.js
    exports.now = () => 1;
    // file: patch.js
    require("./clock").now = () => 2;
    [require("./handed")].forEach(new Function("each", "each.now = () => 3"));
    // file: first.js
    exports.__esModule = true;
    const second = require("./second");
    exports.late = 2;
    exports.seen = () => second.get();
    // file: second.js
    const { late } = require("./first");
    const same = (x) => x;
    exports.get = () => same(late);
    // file: inner.js
    const { late } = require("./outer");
    const same = (x) => x;
    exports.get = () => same(late);
    // file: outer.js
    exports.__esModule = true;
    const inner = require("./inner");
    exports.late = 2;
    exports.seen = () => inner.get();
    // file: frozen.js
    let count = 0;
    function up() { return ++count; }
    Object.freeze(up);
    module.exports = up;
    // file: swapped.js
    let count = 0;
    const up = () => ++count;
    exports.up = up;
    if (count === 0) module.exports = { up };
    // file: shapes.js
    exports.Base = class { name() { return "base"; } };
    // file: rebase.js
    require("./shapes").Base = class { name() { return "other"; } };
    // file: dot.js
    const { Base } = require("./shapes");
    class Dot extends Base {}
    exports.name = function () { return new Dot().name(); };
    // file: main.js
    const dot = () => require("./dot");
    const clock = require("./clock");
    const handed = require("./handed");
    const first = require("./first");
    const never = () => require("./inner");
    console.log(require("./outer").seen());
    const up = require("./frozen");
    const swapped = require("./swapped");
    require("./patch");
    require("./rebase");
    console.log(dot().name());
    for (const once of [1]) console.log(clock.now(), handed.now(), first.seen(), up(), swapped.up());`,
    {},
    { ...ALL, wholeProgram: true },
  );
});

test.each([
  ["patch.js", `require.cache[require.resolve("./the.clock")].exports.now = () => 2;`],
  ["patch.js", `module.parent.require("./the.clock").now = () => 2;`],
  ["patch.js", `for (const each of ["./the.clock"].map(require)) each.now = () => 2;`],
  ["patch.js", `require("node:module").createRequire(__filename)("./the.clock").now = () => 2;`],
  ["patch.ts", `declare const require: Function; require("./the.clock").now = () => 2; export {};`],
])("an export may be replaced by another way of loading, as in %s: %s", (name, patch) => {
  compare(`
    // file: the.clock.js
    exports.now = () => 1;
    // file: ${name}
    ${patch}
    // file: main.js
    const clock = require("./the.clock");
    require("./patch");
    for (const once of [1]) console.log(clock.now());`);
});

test("links are not among the exports' names, and none is added to what a cycle has frozen", () => {
  const code = compare(
    `
    // file: tools.js
    const seen = [];
    function note() { return seen.push(...arguments); }
    class Tools { static add(x) { return note(x); } }
    module.exports = Tools;
    // file: lib.js
    "use strict";
    let count = 0;
    exports.next = () => ++count;
    // file: first.js
    require("./second");
    let count = 0;
    exports.next = () => ++count;
    // file: second.js
    Object.freeze(require("./first"));
    // file: main.js
    "use strict";
    const lib = require("./lib");
    const Tools = require("./tools");
    for (const key of Object.getOwnPropertyNames(Tools))
      if (typeof Tools[key] === "function") Tools[key] = Tools[key].bind(Tools);
    for (const once of [1]) console.log(Tools.add(1), lib.next(), Object.getOwnPropertyNames(Tools));
    try { require("./first"); } catch (error) { console.log(/__inline/.test(error.message)); }`,
    SLOPPY,
  );
  expect(code).not.toContain("lib.next(");
});

test("a script that may also be a module, or that requires a package, keeps its globals", () => {
  const script = (id: number, rest: string): string => `
    // file: ${id}.js
    let rate${id} = 2;
    function half${id}(x) { return x / rate${id}; }
    function use${id}() { for (;;) return half${id}(8); }
    ${rest}`;
  compare(
    `${script(0, `if (typeof(module) !== "undefined") module.exports = { use0 };`)}
    ${script(1, "try { module.exports = { use1 }; } catch {}")}
    ${script(2, `const os = require("node:os");`)}
    // file: main.js
    const vm = require("node:vm");
    const page = vm.createContext({ require });
    for (const id of [0, 1, 2]) {
      vm.runInContext(require("node:fs").readFileSync(__dirname + "/" + id + ".js", "utf8"), page);
      console.log(vm.runInContext("rate# = 4; [use#(), typeof half#]".replaceAll("#", id), page));
    }`,
    SLOPPY,
  );
});

test("a required file is copied as another plugin leaves it", async () => {
  const project = Bundled.with({
    "package.json": {},
    "tsconfig.json": tsconfig({ allowJs: true }),
    "src/main.js": `const { rate } = require("./rate");\nfor (const once of [1]) console.log(rate());`,
    "src/rate.js": "exports.rate = () => 1;",
  });
  const rival: Plugin = {
    name: "rival",
    setup: (build) => build.onLoad({ filter: /rate\.js$/ }, () => ({ contents: "exports.rate = () => 2;" })),
  };
  const config = { format: "iife", plugins: [rival] };
  await bundlerNamed("esbuild").build(project, { entries: { main: "src/main.js" }, options: ALL, config });
  expect(await project.node("esbuild/main.js")).toBe("2\n");
});

test("sloppy code takes a strict body only if that writes no property", () => {
  const code = compare(
    `// file: main.js
    const Tools = Object.freeze({
      read(target) { "use strict"; return target.x; },
      write(target) { "use strict"; target.x = 2; },
    });
    const frozen = Object.freeze({ x: 1 });
    try { for (const once of [1]) console.log(Tools.read(frozen)), Tools.write(frozen); } catch (error) { console.log(error.name); }
    exports.done = true;`,
    SLOPPY,
  );
  expect(code.match(/Tools\.\w+/g)).toEqual(["Tools.write"]);
});

test("a link loads no file sooner than the program does", () => {
  compare(`
    // file: lib.js
    console.log("lib");
    let count = 0;
    exports.next = () => ++count;
    // file: main.js
    console.log("main");
    const { next } = require("./lib");
    for (const once of [1]) console.log(next());`);
});

test("in a bundle they stay CommonJS, and sloppy code stays apart from strict", async () => {
  const files = filesOf(`${LINKED}
    const { store } = require("./strict");
    try { for (const once of [1]) store(Object.freeze({})); } catch (error) { console.log(error.name); }
    // file: strict.js
    "use strict";
    exports.store = (target) => { target.x = 1; };`);
  const project = Bundled.with({
    "package.json": {},
    "tsconfig.json": tsconfig({ allowJs: true, strict: false }),
    ...Object.fromEntries(Object.entries(files).map(([name, text]) => [`src/${name}`, text])),
  });
  const config = { format: "iife", tsconfigRaw: {} };
  await bundlerNamed("esbuild").build(project, { entries: { main: "src/main.js" }, options: ALL, config });
  expect(await project.node("esbuild/main.js")).toBe(await project.node("src/main.js"));
  expect(project.read("esbuild/main.js")).not.toMatch(/next\(i|half\(i|new Heir\(i/);
});
