import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { compare, Project } from "../support/build";

const SOURCE = `
// file: shapes.ts
export class Vec {
  constructor(public x: number, public y: number) {}
  dot(other: Vec) { return this.x * other.x + this.y * other.y; }
  static zero() { return new Vec(0, 0); } // zero
}
export class Shape { area() { return 0; } name() { return "shape"; } }
export class Square extends Shape { override area() { return 1; } }
export const pair = (n: number) => [n, n + 1]; // pair
export const wrap = (n: number) => pair(n * 2);
// file: main.ts
import { Shape, Square, Vec, wrap } from "./shapes.js";
interface Sink { take(value: object): void }
const abs = Math.abs;
let last: unknown;
/* @inline always */
const twice = (f: (n: number) => number) => f(f(1)); // twice
export const dot = (a: Vec, b: Vec) => a.dot(b); // dot
export const origin = () => Vec.zero(); // origin
export const area = (shape: Shape) => shape.area(); // area
export const named = (shape: Shape) => shape.name(); // named
export function apply(f: () => number) { return f(); } // apply
export function old(n: number) {
  if (n) {
    var half = () => n / 2;
  }
  return n && half!(); // half
}
export const make = (Class: typeof Vec) => new Class(1, 2); // make
export const builtIns = (list: number[]) => abs(list.indexOf(1)) + Math.max(1, 2) + new Map().size; // builtIns
export const copy = (list: number[], text: string) => list.slice(text.slice(1).length); // copy
export function feed(sink: Sink, n: number) {
  const message = { n }; // message
  const same = message;
  sink.take(same); // take
}
export function keep(n: number) {
  last = wrap(n); // keep
}
export function later(n: number) {
  const state = { n }; // state
  return () => state; // closure
}
export function vanishes(v: Vec, n: number) {
  if (n < 0) throw new RangeError(JSON.stringify({ n })); // throws
  return v.dot(new Vec(n, 2)); // vanishes
}
keep(1);
console.log(dot(origin(), make(Vec)), area(new Square()), last, later(1)(), vanishes(origin(), 2), twice((n) => n + 1));
`;

const { project, calls } = compare(SOURCE, { options: { auto: true, report: "report.json" } });
const report = JSON.parse(project.read("report.json"));

/** The line that ends with this comment. */
function lineOf(label: string) {
  for (const [name, text] of Object.entries<string>(project.files)) {
    const line = text.split("\n").findIndex((each) => each.endsWith(`// ${label}`)) + 1;
    if (line > 0) return { file: `src/${name}`, line };
  }
  throw new Error(`No line is labelled '${label}'.`);
}
const rowsAt = (list, label: string) =>
  list.filter(({ file, line }) => file === lineOf(label).file && line === lineOf(label).line);

test.each([
  ["dot", 9900140, /Mark class 'Vec' .*@frozen.*"\.\/src\/shapes\.ts#Vec"/],
  ["origin", 9900140, /Mark class 'Vec'/],
  ["named", 9900140, /Mark the member .*@inline always/],
  ["apply", 9900142, /Mark 'apply' .*@specialize/],
  ["take", 9900142, /the type of a class/],
  ["half", 9900142, /Declare it with 'const'/],
  ["make", 9900143, /Name the class/],
])("the call at '%s' has a reason and what would help", (label, code, help) => {
  expect(rowsAt(report.calls, label)).toMatchObject([{ outcome: "kept", code, help: expect.stringMatching(help) }]);
});

test("no promise is suggested that the project already breaks", () => {
  const [row] = rowsAt(report.calls, "area");
  expect(row.reason).toContain("'Square' overrides it");
  expect(row.help).toBeUndefined();
});

test("built-ins have no row, and a call that went with its function is not called kept", () => {
  expect(rowsAt(report.calls, "builtIns")).toEqual([]);
  expect(rowsAt(report.calls, "twice")).toMatchObject(Array(2).fill({ outcome: "inlined", code: 9900145 }));
  expect(calls).toEqual(report.calls);
});

test("each object that is left names the place where it escapes", () => {
  const objectsAt = (label: string) => rowsAt(report.objects, label);
  expect(objectsAt("message")).toMatchObject([
    { kind: "object", function: "feed", code: 9900152, escape: lineOf("take"), help: expect.stringMatching(/frozen/) },
  ]);
  expect(objectsAt("keep")).toMatchObject([
    { kind: "array", column: 10, from: lineOf("pair"), escape: lineOf("keep"), reason: "it is stored in 'last'" },
  ]);
  expect(objectsAt("state")).toMatchObject([{ code: 9900153, escape: lineOf("closure") }]);
  expect(objectsAt("closure")).toMatchObject([{ kind: "closure", code: 9900150 }]);
  expect(objectsAt("zero")).toMatchObject([{ what: "an instance of 'Vec'", function: "Vec.zero", code: 9900150 }]);
  expect(objectsAt("copy")).toMatchObject([{ kind: "array", what: "the result of 'slice'", code: 9900150 }]);
  expect(objectsAt("throws")).toEqual([]);
});

test("following the advice gets the calls inlined and removes the objects", () => {
  expect(rowsAt(report.objects, "vanishes")).toHaveLength(1);
  const options = { auto: true, frozen: ["./src/shapes.ts#Vec"], report: "report.json" };
  const after = JSON.parse(compare(SOURCE, { options }).project.read("report.json"));
  for (const label of ["dot", "origin"]) expect(rowsAt(after.calls, label)).toMatchObject([{ outcome: "inlined" }]);
  expect(rowsAt(after.objects, "vanishes")).toEqual([]);
});

test("a package's call says how to list it, and with no 'auto' an unmarked call has no row", () => {
  project.write("node_modules/tiny/package.json", `{ "name": "tiny", "type": "module", "exports": "./index.js" }`);
  project.write(
    "node_modules/tiny/index.js",
    "export const half = (n) => n / 2;\nexport class Box { get() { return 1; } }",
  );
  project.write(
    "node_modules/tiny/index.d.ts",
    "export declare function half(n: number): number;\nexport declare class Box { get(): number }",
  );
  project.write("src/user.ts", `import { Box, half } from "tiny";\nexport const use = (box: Box) => half(box.get());`);
  const rowsUnder = (options) => project.build("out", options).calls.filter(({ file }) => file === "src/user.ts");
  expect(rowsUnder({ auto: true })).toMatchObject([
    { callee: "half", code: 9900141, help: `Add "tiny" to the 'packages' option.` },
    { callee: "get", code: 9900141, help: `Add "tiny" to the 'packages' option, and "tiny#Box" to 'frozen'.` },
  ]);
  const followed = rowsUnder({ auto: true, packages: ["tiny"], frozen: ["tiny#Box"] });
  expect(followed.map(({ outcome }) => outcome)).toEqual(["inlined", "inlined"]);
  expect(rowsUnder({})).toEqual([]);
});

test("an object that is made late is one row, and a default says when it is made", () => {
  const { project: late, calls: lateCalls } = compare(
    `class Hit { constructor(public t: number) {} }
    export function trace(t: number) {
      const hit = new Hit(t);
      if (hit.t < 0) console.log(hit);
      if (hit.t > 9) console.log(hit);
      return hit.t;
    }
    export function fill(t: number, out = new Hit(0)) { out.t = t; return out; }
    export const maybe = (given?: Hit) => fill(1, given);
    export const always = () => fill(2);
    console.log(trace(10), maybe(), always());`,
    { options: { auto: true, report: "report.json" } },
  );
  const byDefault = "it is the default of 'out', and is made only when the argument is left out";
  expect(JSON.parse(late.read("report.json")).objects).toMatchObject([
    { line: 3, escape: { line: 4 }, reason: "it is made only where it is needed: it is passed to 'log'" },
    { line: 8, reason: byDefault },
    { line: 9, reason: byDefault },
    { line: 10, reason: "it is returned" },
  ]);
  expect(lateCalls.filter(({ callee }) => callee === "Hit")).toMatchObject([{ line: 8, reason: byDefault }]);
});

test("a minified package's names come from its source map, and the package has the name that was imported", () => {
  const { code, map } = transformSync(
    `let counter = 0;
    export class Point { constructor(x) { this.x = x; } }
    export function remember(value) { globalThis.kept = value; return new.target ? 0 : 1; }
    export function point(x) { return new Point(x); }
    export function keep(x) { return remember([x]); }
    export function next() { return ++counter; }`,
    { minify: true, format: "esm", sourcemap: true },
  );
  const user = new Project(
    `import { keep, next, point } from "small-es";\nexport const use = (n: number) => keep(n) + next() && point(n);`,
  );
  user.write("node_modules/small-es/package.json", `{ "name": "small-es", "type": "module", "exports": "./index.js" }`);
  user.write("node_modules/small-es/index.js", `${code}//# sourceMappingURL=index.js.map`);
  user.write("node_modules/small-es/index.js.map", map);
  const helpOfFirst = () => user.build("out", { auto: true }).calls[0].help;
  expect(helpOfFirst()).toBe(`Add "small-es" to the 'packages' option.`);
  user.write("node_modules/@types/small-es/package.json", `{ "types": "index.d.ts" }`);
  user.write("node_modules/@types/small-es/index.d.ts", `export * from "small";`);
  user.write(
    "node_modules/@types/small/index.d.ts",
    ["keep", "next", "point"].map((name) => `export function ${name}(n?: number): number;`).join("\n"),
  );
  expect(helpOfFirst()).toBe(`Add "small-es" to the 'packages' option.`);
  const reportOf = () => {
    expect(user.build("out", { auto: true, packages: ["small-es"], report: "report.json" }).errors).toEqual([]);
    return JSON.parse(user.read("report.json"));
  };
  const { calls: listed, objects } = reportOf();
  expect(listed.find(({ callee }) => callee === "next").reason).toContain("'counter'");
  expect(objects).toMatchObject([{ reason: "it is passed to 'remember'" }, { what: "an instance of 'Point'" }]);
  user.write("node_modules/small-es/index.js", `${code}//# sourceMappingURL=package.json`);
  expect(reportOf().objects[1].what).toMatch(/^an instance of '\w'$/);
});
