// What the optimiser decides about classes and closures, and what it says. Each program is run both ways.
import { createRequire } from "node:module";
import { describe, expect, it } from "vitest";
import { compare } from "../support/build";

const require = createRequire(import.meta.url);
const outcomes = ({ calls }, ...names) =>
  calls
    .filter(({ callee }) => names.includes(callee))
    .map(({ callee, outcome, code }) => `${callee} ${outcome} ${code}`);

describe("a frozen class", () => {
  const position = `/* @frozen */ export class Position { constructor(public x: number) {} norm() { return this.x; } }`;
  const velocity = `class Velocity { constructor(public x: number) {} norm() { return -this.x; } }`;
  const measure = `const measure = (all: Position[]) => all[0].norm();`;

  it("may have a look-alike that is never passed as one", () => {
    const built = compare(
      `${position}\n${velocity}\n${measure}\nconsole.log(measure([new Position(1)]), new Velocity(1).norm());`,
    );
    expect(built.errors).toEqual([]);
    expect(outcomes(built, "norm")).toEqual(["norm inlined 9900101"]);
  });

  it.each(["measure([new Velocity(1)])", "measure(others)", "measure([shape])"])("rejects a stand-in: %s", (call) => {
    const values = `const others = [new Velocity(1)], shape: { x: number; norm(): number } = others[0];`;
    const { errors } = compare(`${position}\n${velocity}\n${measure}\n${values}\nconsole.log(${call}, shape.x);`);
    expect(errors).toMatchObject([{ code: 9900014, at: "main.ts:2:51", cause: "main.ts:1:72" }]);
  });

  it("can be named by the option, and rejects an override in another file", () => {
    const source = (extra) => ({
      "vec.ts": `export class Vec { constructor(public x: number) {} twice() { return new Vec(this.x * 2); } }`,
      "main.ts": `import { Vec } from "./vec.js";\n${extra}\nconst f = (v: Vec) => v.twice().twice().x;\nconsole.log(f(new Vec(2)));`,
    });
    const options = { frozen: ["./src/vec.ts#Vec"] };
    expect(compare(source(""), { options }).emitted["main.js"]).toContain("v.x * 2 * 2");
    const { errors } = compare(source("export class Big extends Vec { twice() { return this; } }"), { options });
    expect(errors).toMatchObject([{ code: 9900014, at: "main.ts:2:32" }]);
  });
});

describe("under auto and trust", () => {
  const options = { auto: true, trust: "types" };
  const runOf = (source) => /function run[^]*?\n}/.exec(compare(source, { options }).emitted["main.js"])[0];

  it("a value from outside is read once, not tested on each turn", () => {
    const run = runOf(`
      /* @frozen */ class Vec { constructor(readonly x: number) {} twice() { return new Vec(this.x * 2); } }
      export function run(v: Vec, n: number) { for (let i = 0; i < n; i++) v = v.twice(); return v.x; }
      console.log(run(new Vec(3), 0), run(new Vec(3), 4));`);
    expect(run).not.toMatch(/new |Unmade/);
  });

  it("a small exported function loses its scratch object and its constant record", () => {
    const run = runOf(`
      const temp = { x: 0 }, NONE = { found: false, value: 0 };
      const half = (n: number) => (n % 2 ? NONE : { found: true, value: n / 2 });
      const apply = (n: number, step: typeof half) => step(n);
      export function run(n: number) { const made = apply(n, half); temp.x = made.found ? made.value : 1; return temp.x * temp.x; }
      console.log(run(3), run(8));`);
    expect(run).not.toMatch(/temp\.|NONE(?!\.)|Unmade/);
  });

  it("a state stays in variables through a switch over actions from outside", () => {
    const run = runOf(`
      type Action = { type: "add"; by: number } | { type: "count" };
      function reduce(s: { sum: number; count: number }, a: Action) {
        switch (a.type) { case "add": return { ...s, sum: s.sum + a.by }; case "count": return { ...s, count: s.count + 1 }; }
      }
      export function run(all: Action[]) { let s = { sum: 0, count: 0 }; for (const a of all) s = reduce(s, a); return s.sum / s.count; }
      console.log(run([{ type: "add", by: 3 }, { type: "count" }, { type: "count" }]));`);
    expect(run).not.toContain("...");
  });

  it("a filled array is carried round a loop as variables", () => {
    const run = runOf(`
      function step(a: number[]) { const out = new Array<number>(2).fill(0); out[0] += a[1]; out[1] += a[0] + a[1]; return out; }
      export function run(n: number) { let pair = [0, 1]; for (let i = 0; i < n; i++) pair = /* @inline */ step(pair); return pair[0]; }
      console.log(run(10));`);
    expect(run).not.toMatch(/Array|\[/);
  });
});

it.each([
  ["ES2022", true],
  ["ES2022", false],
  ["ES2017", true],
  ["ES2017", false],
])("fields are set in TypeScript's order for %s with useDefineForClassFields %s", (target, useDefineForClassFields) => {
  const source = `
    const note = (text: string) => (console.log(text), text);
    class Base { first = note("base field"); shared?: string; constructor(public given = note("base default")) { this.shared = "base"; } }
    class Derived extends Base {
      second = note("field");
      // @ts-ignore
      shared?: string;
      constructor(public own = note("default")) { note("before"); super(); note("after"); }
    }
    /* @inline never */
    function run() { const made = new Derived(); return [made.first, made.second, made.shared, made.given, made.own]; }
    console.log(run());`;
  const built = compare(source, { options: { auto: true }, compilerOptions: { target, useDefineForClassFields } });
  expect(outcomes(built, "Derived")).toEqual(["Derived inlined 9900105"]);
});

describe("an expansion is taken back", () => {
  it("when a closure in it would keep the caller's data alive, unless it is required", () => {
    const source = (marker) => `
      /* @inline ${marker} */ function counter() { let count = 0; return () => ++count; }
      function load(rows: number[]) { const table = rows.slice(); console.log(rows.map((row) => table[row])); return counter(); }
      function start() { return counter(); }
      console.log(load([0])(), start()());`;
    expect(outcomes(compare(source("optimized")), "counter")).toEqual([
      "counter kept 9900117",
      "counter inlined 9900101",
    ]);
    expect(outcomes(compare(source("always")), "counter")).toEqual([
      "counter inlined 9900100",
      "counter inlined 9900100",
    ]);
  });

  it("when its body would still be mostly calls, or its receiver has been seen by other code", () => {
    const built = compare(
      `class Box { constructor(public n: number) {} grown() { return new Box(this.n + 1); } }
      const thrice = (box: Box) => box.grown().grown().grown();
      /* @inline never */ function run(box: Box) {
        for (let i = 0; i < 2; i++) box = thrice(box);
        const fresh = new Box(1);
        console.log(box, fresh);
        return fresh.grown();
      }
      console.log(run(new Box(0)));`,
      { options: { auto: true } },
    );
    expect(outcomes(built, "thrice", "grown")).toEqual([
      ...Array(3).fill("grown kept 9900140"),
      "thrice kept 9900113",
      "grown kept 9900015",
    ]);
  });
});

it("a function that a loop calls is hot too", () => {
  const work = "n = (n * 31 + 7) ^ (n >>> 3);".repeat(5);
  const built = compare(
    `function mix(n: number) { ${work} return n; }
    /* @inline never */ function hot(n: number) { return mix(n); }
    /* @inline never */ function once(n: number) { return mix(n); }
    for (let i = 0; i < 2; i++) console.log(hot(i));
    console.log(once(1));`,
    { options: { auto: true } },
  );
  expect(outcomes(built, "mix")).toEqual(["mix inlined 9900101", "mix kept 9900113"]);
});

it("small functions that call one another grow by a bounded factor", () => {
  const functions = Array.from(
    { length: 12 },
    (_, i) =>
      `function h${i}(x: number): number { return x <= 0 ? ${i} : h${(i + 1) % 12}(x - 1) + h${(i * 5 + 2) % 12}(x - 2); }`,
  );
  const { emitted, plain } = compare(`${functions.join("\n")}\nconsole.log(h0(6));`, { options: { auto: true } });
  expect(emitted["main.js"].length).toBeLessThan(8 * plain["main.js"].length);
});

it("a large expansion in a branch of an expression becomes statements", () => {
  const { emitted } = compare(`
    /* @inline always */ function mix(n: number) { ${"n = (n * 31 + 7) ^ (n >>> 3);".repeat(12)} return n; }
    function run(n: number) { return 1 + (n > 0 ? mix(n) : mix(-n)); }
    console.log(run(1), run(-2));`);
  expect(Math.max(...emitted["main.js"].split("\n").map((line) => line.length))).toBeLessThan(80);
});

describe("the verifier", () => {
  const build = require("../../dist/ir/build.js");
  const { temporary } = require("../../dist/ir/variables.js");
  const { verifyTree } = require("../../dist/ir/verify.js");
  const [x, one] = [temporary("x"), build.literal(1)];
  const use = () => build.evaluate(build.reference(x));

  it.each([
    ["used outside its scope", [build.when(build.literal(true), [build.declare(x)]), use()]],
    ["stands in two places", [build.evaluate(one), build.evaluate(one)]],
    ["has no target", [build.breakOut({ names: ["gone"] })]],
    ["constant 'x' is assigned", [build.declare(x, build.literal(1)), build.store(x, build.literal(2))]],
    ["has no result", [build.evaluate({ kind: "Inlined", body: [] })]],
  ])("finds that something %s", (message, body) => {
    expect(() => verifyTree({ kind: "Block", body }, "a pass")).toThrow(message);
  });

  it("names the pass and prints the tree", () => {
    const tree = { kind: "Block", body: [build.store(x, build.binary(build.literal("a"), "+", build.reference(x)))] };
    expect(() => verifyTree(tree, "fold", new Set())).toThrow(/^After fold, .*\n\{\n {2}x'0 = \("a" \+ x'0\)\n\}/);
  });
});

it("keeps an instance whose class an importer hands to code that patches prototypes", () => {
  const { calls } = compare(
    `// file: shapes.ts
    export class Square { constructor(public side: number) {} area() { return this.side ** 2; } }
    export class Circle { constructor(public radius: number) {} area() { return this.radius * 3; } }
    // file: logged.ts
    export function logged(maker: { prototype: { area(): number } }) { maker.prototype.area = () => -1; }
    // file: main.ts
    import { logged } from "./logged.js";
    import { Circle, Square } from "./shapes.js";
    logged(Square);
    export function run() { for (const n of [2]) console.log(new Square(n).area(), new Circle(n).area()); }
    run();`,
    { options: { auto: true } },
  );
  expect(calls.filter(({ callee, outcome }) => callee === "area" && outcome === "inlined")).toHaveLength(1);
});
