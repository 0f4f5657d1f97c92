// Each package changes something after it was defined. A copy of the first version would print another number.
import { expect, it } from "vitest";
import { compareWithPackages } from "./support";

const ops = `"use strict"; const ops = { add(a, b) { return a + b; } }; exports.ops = ops; const other = (a, b) => a * b;`;
const vec = `"use strict"; function Vec(x) { this.x = x; } Vec.prototype.get = function () { return this.x; }; exports.Vec = Vec;
  const other = function () { return -1; };`;

const changesOfOps = {
  assignment: `exports.change = () => { ops.add = other; };`,
  alias: `exports.change = () => { set(); function set() { alias.add = other; } }; var alias = ops;`,
  "local alias": `exports.change = () => { const set = () => { alias.add = other; }; const alias = ops; set(); };`,
  receiver: `ops.swap = function () { this.add = other; }; exports.change = () => ops.swap();`,
  "late method": `exports.change = () => { ops.swap = function () { this.add = other; }; ops.swap(); };`,
  parameter: `const patch = (target) => { target.add = other; }; exports.change = () => patch(ops);`,
  arguments: `function patch(first) { arguments[0].add = other; } exports.change = () => patch(ops);`,
  "computed key": `exports.change = () => { for (const key of ["add"]) ops[key] = other; };`,
  reflection: `exports.change = () => Object.assign(ops, { add: other });`,
  container: `const all = [ops]; exports.change = () => all.forEach((each) => { each.add = other; });`,
  map: `const all = new Map(); all.set(Object, ops); exports.change = () => { all.get(Object).add = other; };`,
  result: `const find = () => ops; exports.change = () => { find().add = other; };`,
  getter: `const holder = { get it() { return ops; } }; exports.change = () => { holder.it.add = other; };`,
  pattern: `exports.change = () => { [ops.add] = [other]; };`,
  global: `globalThis.shared = ops; exports.change = () => { shared.add = other; };`,
  eval: `exports.change = () => eval("ops.add = other");`,
  call: `function set() { this.add = other; } exports.change = () => set.call(ops);`,
  "unknown test": `if (process.argv.length > 0) ops.add = other; exports.change = () => {};`,
  "early return": `exports.change = () => {}; (function () { if (!process.argv) return; ops.add = other; })();`,
  try: `try { ops.add = other; JSON.parse("{"); ops.add = () => 0; } catch {} exports.change = () => {};`,
  constructor: `class Installer { done = (ops.add = other); } exports.change = () => new Installer();`,
  "copy taken after a constructor ran": `new (function () { ops.add = other; })(); exports.ops = { add: ops.add }; exports.change = () => {};`,
  "replaced hook": `let hook = (target) => {}; exports.swap = () => { hook = (target) => { target.add = other; }; };
    exports.a = () => hook(ops); exports.z = () => hook(ops); exports.change = () => { exports.swap(); exports.a(); };`,
  "replaced key": `var key = "none"; const set = () => { ops[key] = other; }; if (!process.argv) set();
    exports.change = () => { key = "add"; set(); };`,
  "inherited object": `function Holder() {} Holder.prototype.ops = ops; exports.change = () => { new Holder().ops.add = other; };`,
  heir: `const base = { ops }; exports.change = () => { Object.create(base).ops.add = other; };`,
  "inherited method": `exports.ops = Object.assign(Object.create({ swap() { this.add = other; } }), ops);
    exports.change = () => exports.ops.swap();`,
  "value of a global's assignment": `exports.change = () => { (globalThis.unread = ops).add = other; };`,
  "deleted flag": `const flags = { slow: 1 }; delete flags.slow; if (!("slow" in flags)) ops.add = other; exports.change = () => {};`,
  "grown list": `const list = [1]; if (process.argv) list[1] = 2; if (list.length > 1) ops.add = other; exports.change = () => {};`,
  "shortened list": `const list = [other, ops.add]; const kinds = [0, 1];
    kinds.forEach((_, index) => { kinds.pop(); ops.add = list[index]; }); exports.change = () => {};`,
  "getter as a value": `const { get } = Object.getOwnPropertyDescriptor({ get it() { return 0; } }, "it");
    if ({ get }.get) ops.add = process.argv ? other : 0; exports.change = () => {};`,
  "function in a sloppy block": `exports.change = () => {}; require("./sloppy.js");`,
  "late import": `exports.change = () => {}; exports.later = () => import("./late.js");`,
  super: `exports.ops = { add: ops.add, swap() { super.add = other; } }; exports.change = () => exports.ops.swap();`,
  "late require": `exports.change = () => require("./late.js");`,
};
const changesOfVec = {
  prototype: `exports.change = () => { Vec.prototype.get = other; };`,
  mixin: `const mix = (maker, members) => Object.assign(maker.prototype, members); exports.change = () => mix(Vec, { get: other });`,
  "new prototype": `exports.change = () => { Vec.prototype = { get: other }; };`,
  "prototype as receiver": `Vec.prototype.swap = function () { this.get = other; }; exports.change = () => Vec.prototype.swap();`,
  setter: `exports.change = () => Object.defineProperty(Vec.prototype, "x", { set() {}, get: other, configurable: true });`,
};

it("keeps every call whose function a package may replace", () => {
  const cases = [
    ...Object.values(changesOfOps).map((change) => [ops + change, "ops.add(3, 4)"]),
    ...Object.values(changesOfVec).map((change) => [vec + change, "new Vec(5).get()"]),
    // The same calls are inlined when nothing changes.
    [`${ops} exports.change = () => {};`, "ops.add(3, 4)"],
    [`${vec} exports.change = () => {};`, "new Vec(5).get()"],
  ];
  const files = cases.map(
    ([text], index) =>
      `// file: node_modules/p${index}/index.js\n${text}\n` +
      `// file: node_modules/p${index}/sloppy.js\nfunction add() { return 1; } if (process.argv) { function add() { return 2; } }\n` +
      `require("./index.js").ops.add = add;\n` +
      `// file: node_modules/p${index}/late.js\nrequire("./index.js").ops.add = () => 0;\n`,
  );
  const uses = cases.map(
    ([, use], index) =>
      `import p${index} from "p${index}"; for (const n of [0, 1]) { console.log(${index}, n, ${use.replace(/ops|Vec/, `p${index}.$&`)}); p${index}.change(); }`,
  );
  const { calls } = compareWithPackages(`// file: main.ts\n${uses.join("\n")}\n${files.join("")}`, {
    options: { auto: "all" },
  });
  const lines = calls
    .filter(({ callee, outcome }) => /^(add|get)$/.test(callee) && outcome === "inlined")
    .map(({ line }) => line);
  expect(lines).toEqual([cases.length - 1, cases.length]);
});

it.each([
  ["a prototype", `import { Vec } from "lib"; Vec.prototype.get = () => -1;`],
  ["a namespace", `import lib from "lib"; lib.ops.add = () => -1;`],
  ["an alias", `import { ops } from "./barrel.js"; const mine = ops; Object.assign(mine, { add: () => -1 });`],
  [
    "an instance",
    `import { Vec } from "lib"; const shared = Object.getPrototypeOf(new Vec(1)); shared.get = () => -1;`,
  ],
  ["an instance's class", `import { Vec } from "lib"; new Vec(1).constructor.prototype.get = () => -1;`],
  ["another entry", `import "lib/extras.js";`],
])("sees the project patch a package through %s", (_name, patch) => {
  const { inlined } = compareWithPackages(
    `// file: main.ts
    import { ops, Vec } from "lib";
    const show = () => { for (const n of [3]) console.log(ops.add(n, 4), new Vec(n).get()); };
    show();
    await import("./patch.js");
    show();
    // file: patch.ts
    ${patch}
    // file: barrel.ts
    export { ops } from "lib";
    // file: node_modules/lib/index.js
    ${ops} ${vec.replace("const other", "const unused")}
    // file: node_modules/lib/extras.js
    require("./index.js").Vec.prototype.get = () => -2;`,
  );
  expect(inlined.filter((name) => /^(add|get)$/.test(name))).toHaveLength(1);
});

it("keeps a body that needs private state, and names the variable", () => {
  const { calls } = compareWithPackages(`// file: main.ts
    import { next, scratch } from "lib";
    for (const n of [1, 2]) console.log(next(), scratch(n), scratch(n) === scratch(n));
    // file: node_modules/lib/index.js
    "use strict";
    let counter = 0;
    const temp = { x: 0 };
    exports.next = () => ++counter;
    exports.scratch = (x) => ((temp.x = x), temp);`);
  expect(calls.slice(0, 2)).toMatchObject([
    { outcome: "kept", reason: "it uses 'counter', which 'lib@1.2.3' keeps to itself", package: "lib@1.2.3" },
    { outcome: "kept", reason: "it uses 'temp', which 'lib@1.2.3' keeps to itself" },
  ]);
});

it("copies a private table that is only read", () => {
  const { inlined, kept } = compareWithPackages(
    `// file: main.ts
    import { digit, isDigits, count, bump } from "lib";
    for (const n of [0, 2, 9]) console.log(digit(n), isDigits(n), count(n), bump(n));
    // file: node_modules/lib/index.js
    "use strict";
    const DIGITS = ["zero", -0, 2 * 4], COUNTS = [1, 2, 3];
    exports.digit = (n) => DIGITS[n % DIGITS.length];
    exports.isDigits = (list) => list === DIGITS;
    exports.count = (n) => COUNTS[n];
    exports.bump = (n) => COUNTS[n + 2]++;`,
  );
  expect({ inlined, kept }).toEqual({ inlined: ["digit"], kept: ["isDigits", "count", "bump"] });
});

it("trusts nothing that depends on the order in which a package's entries load", () => {
  const { inlined } = compareWithPackages(`// file: main.ts
    import "./first.js";
    import "lib/fast.js";
    // file: first.ts
    await import("./a.js");
    await import("./z.js");
    export {};
    // file: a.ts
    import { pick } from "lib/pick.js";
    for (const n of [1]) console.log(pick(n));
    // file: z.ts
    import "lib/fast.js";
    // file: node_modules/lib/index.js
    exports.flags = {};
    // file: node_modules/lib/fast.js
    require("./index.js").flags.isFast = true;
    // file: node_modules/lib/pick.js
    "use strict"; exports.pick = require("./index.js").flags.isFast ? (n) => n + 1 : (n) => n - 1;`);
  expect(inlined).toEqual([]);
});

it("copies sloppy code's writes only where their object vanishes", () => {
  const { calls } = compareWithPackages(`// file: main.ts
    import { grow } from "lib";
    const fixed = Object.freeze({ x: 1 });
    export function run() {
      for (const n of [1, 2]) console.log(grow(fixed, n).x);
      for (const n of [1, 2]) console.log(grow({ x: 1 }, n).x);
    }
    run();
    // file: node_modules/lib/index.js
    exports.grow = function (out, by) { out.x += by; return out; };`);
  expect(calls.filter(({ callee }) => callee === "grow")).toMatchObject([
    { outcome: "kept", reason: expect.stringContaining("not strict code") },
    { outcome: "inlined" },
  ]);
});

it("makes no strict copy of a sloppy function that looks into its arguments", () => {
  const { calls } = compareWithPackages(`// file: main.ts
    import { tied, shifted, counted } from "lib";
    for (const n of [1, 2]) console.log(tied(n), shifted(n), counted(n));
    // file: node_modules/lib/index.js
    function assign(x) { x = 5; return arguments[0]; }
    function shift(x, y) { [].shift.call(arguments); return x; }
    function count(x) { return arguments.length; }
    exports.tied = function (n) { return assign(n); };
    exports.shifted = function (n) { return shift(n, 7); };
    exports.counted = function (n) { return count(n, n); };`);
  expect(calls.filter(({ outcome }) => outcome === "inlined").map(({ callee }) => callee)).toEqual(["counted"]);
});

it("never runs a package, and gives up on one that does not end", () => {
  const { project, inlined } = compareWithPackages(`// file: main.ts
    import { twice } from "lib";
    for (const n of [4]) console.log(twice(n));
    // file: node_modules/lib/index.js
    "use strict";
    require("node:fs").appendFileSync("loads.txt", "x");
    const spin = (n) => (n > 0 ? spin(n - 1) + spin(n - 1) : 0);
    if (!process.argv) { for (;;); }
    for (let i = 0; i < 1e6; i++) spin(1);
    exports.twice = (n) => n * 2;`);
  expect(inlined).toEqual(["twice"]);
  expect(project.read("loads.txt")).toBe("xx");
});
