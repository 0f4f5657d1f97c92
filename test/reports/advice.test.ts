// Follows each kind of advice as a user would, builds, and compares what the program prints.
import path from "node:path";
import { expect, test } from "vitest";
import { checkout, compare, Project } from "../support/build";
import { isLong } from "../support/long";

// Each trial with a marker checks the library anew.
const compilerOptions = { lib: ["ES2015"] };
const big = (name: string, length = 12): string =>
  Array.from({ length }, (_, index) => `${name} * ${index + 2}`).join(" + ");

const SOURCE = `
// file: shapes.ts
export class Vec {
  constructor(public x: number, public y: number) {}
  dot(other: Vec) { return this.x * other.x + this.y * other.y; }
  scaled(k: number) { return new Vec(this.x * k, this.y * k); }
  wide() { return ${big("this.x", 60)}; }
}
export class Shape {
  area() { return 0; }
  name() { return "shape"; }
  depth(n: number): number { return n > 0 ? this.depth(n - 1) + 1 : 0; }
}
export class Square extends Shape { override area() { return 1; } }
export class Inner { a() { return 1; } }
export class Outer { sum(it: Inner) { return it.a() + it.a() + it.a() + it.a() + it.a() + it.a(); } }
export class Clock { now() { return 1; } zone() { return 2; } }
export const fake = (clock: Clock) => void (clock.now = () => 5);
export default class { one() { return 1; } }
// file: main.ts
import Unnamed, { Clock, fake, Inner, Outer, Shape, Square, Vec } from "./shapes.js";
import { Box, half } from "front";
const large = (n: number) => ${big("n")};
export const dot = (a: Vec, b: Vec) => a.scaled(2).scaled(3).dot(b); // frozen entry
export const one = (it: Unnamed) => it.one(); // frozen marker
export const named = (shape: Shape) => shape.name(); // member
export const costly = (n: number) => large(n); // call
export function apply(f: (n: number) => number, n: number) { return f(n) + ${big("n", 90)}; } // specialize
export const boxed = (box: Box) => half(box.get()); // package
export function local(n: number) { const pair = { n, m: n + 1 }; return pair.n * pair.m; } // noAllocation
export function indexed(n: number) {
  const parts = [${big("n", 40).replaceAll(" +", ",")}]; // unroll
  let sum = 0;
  for (let i = 0; i < 40; i++) sum += parts[i] * (${big("sum")}) % 7;
  return sum;
}
const twice = (n: number) => n * 2;
export function total(list: number[]) {
  let sum = 0;
  for (const n of list) sum += twice(n); // trust
  return sum;
}

export const wide = (a: Vec) => a.wide(); // too large
export const both = (outer: Outer, it: Inner) => outer.sum(it); // needs another
export const deep = (shape: Shape) => shape.depth(3); // recursive
export const time = (clock: Clock) => clock.now(); // replaced
export function unknownTurns(n: number) {
  const parts = [n, n + 1]; // unknown turns
  let sum = 0;
  for (let i = 0; i < n; i++) sum += parts[i];
  return sum;
}
export function noisy(n: number) { const pair = { n }; console.log(pair.n); } // calls unseen code

const all: unknown[] = [];
export const fresh = (n: number) => ({ n }); // returned
export function pushed(n: number) { all.push([n]); } // pushed
export function stored(n: number) { all[n] = { n }; } // stored
export function counter(n: number) { return () => n; } // closure returned
export function sums(n: number) { const add = () => ++n; return /* @inline never */ add() + n; } // closure assigns
export const sticky = (text: string) => /a/g.test(text); // pattern with state

const clock = new Clock();
fake(clock);
noisy(1), pushed(1), pushed(2), stored(2), stored(3);
console.log(dot(new Vec(1, 2), new Vec(3, 4)), one(new Unnamed()), named(new Square()), costly(2), boxed(new Box()));
console.log(/* @inline never */ local(3), indexed(4), total([1, 2]), wide(new Vec(1, 2)), deep(new Square()));
console.log(apply(twice, 1), time(clock), /* @inline never */ unknownTurns(2), fresh(1), all, counter(1)(), sums(1), sticky("a"));
`;

/** `front` only passes on what `back` defines. */
function projectOf(source: string | Record<string, string>) {
  const project = new Project(source, { compilerOptions });
  for (const name of ["front", "back"])
    project.write(`node_modules/${name}/package.json`, JSON.stringify({ name, type: "module", exports: "./index.js" }));
  for (const name of ["index.js", "index.d.ts"])
    project.write(`node_modules/front/${name}`, `export { half, Crate as Box } from "back";`);
  project.write(
    "node_modules/back/index.js",
    "export const half = (n) => n / 2;\nexport class Crate { get() { return 1; } }",
  );
  project.write(
    "node_modules/back/index.d.ts",
    "export declare function half(n: number): number;\nexport declare class Crate { get(): number }",
  );
  return project;
}

const project = projectOf(SOURCE);
expect(project.build("plain").errors).toEqual([]);
const expected = project.output("plain");
project.write("tsconfig.json", JSON.stringify({ compilerOptions: project.compilerOptions, include: ["src"] }));
const { stdout, stderr } = project.node([path.join(checkout, "dist/hosts/cli/main.js"), "explain", "--auto", "--json"]);
expect(stderr).toBe("");
const explained = JSON.parse(stdout);

/** The kept calls and the objects on the line that ends with this comment. */
function leftAt({ calls, objects = [] }, label: string) {
  const line = project.files["main.ts"].split("\n").findIndex((each) => each.endsWith(`// ${label}`)) + 1;
  expect(line).toBeGreaterThan(0);
  const rows = [...calls.filter(({ outcome }) => outcome === "kept"), ...objects];
  return rows.filter((row) => row.file === "src/main.ts" && row.line === line);
}

/** Builds with the fixes applied, which must succeed and print the same, and returns the report. */
function follow(...fixes) {
  const files = { ...project.files };
  for (const { marker } of fixes.filter((fix) => fix.marker).toSorted((a, b) => b.marker.column - a.marker.column)) {
    const name = path.basename(marker.file);
    const lines = files[name].split("\n");
    const text = lines[marker.line - 1];
    lines[marker.line - 1] = `${text.slice(0, marker.column - 1)}/* ${marker.text} */ ${text.slice(marker.column - 1)}`;
    files[name] = lines.join("\n");
  }
  const followed = projectOf(files);
  const [frozen, packages] = ["frozen", "packages"].map((key) => fixes.flatMap((fix) => fix[key] ?? []));
  const trust = fixes.find((fix) => fix.trust)?.trust;
  const wholeProgram = fixes.some((fix) => fix.wholeProgram);
  expect(
    followed.build("out", { auto: true, frozen, packages, trust, wholeProgram, report: "report.json" }).errors,
  ).toEqual([]);
  expect(followed.output("out")).toBe(expected);
  return JSON.parse(followed.read("report.json"));
}

const KINDS = {
  "frozen entry": { frozen: ["./src/shapes.ts#Vec"] },
  "frozen marker": { marker: { text: "@frozen" } },
  member: { marker: { text: "@inline always", name: "name" } },
  call: { marker: { text: "@inline always" } },
  specialize: { marker: { text: "@specialize" } },
  package: { packages: ["front", "back"], frozen: ["front#Box"] },
  noAllocation: { marker: { text: "@noAllocation" } },
  unroll: { marker: { text: "@unroll" } },
  trust: { trust: "types" },
};
const LABELS = Object.keys(KINDS);

test.for([LABELS, ...(isLong ? LABELS.map((label) => [label]) : [])].map((labels) => ({ labels })))(
  "advice that was tried works: $labels",
  ({ labels }) => {
    const rows = labels.map((label) => leftAt(explained, label).findLast((each) => each.fix));
    expect(rows).toMatchObject(labels.map((label) => ({ isTried: true, fix: KINDS[label] })));
    const after = follow(...rows.map(({ fix }) => fix));
    // The function itself stays, and its callers get a copy.
    for (const label of labels)
      if (label !== "specialize") expect(leftAt(after, label), label).toEqual([]);
      else expect(after.calls.filter(({ callee }) => callee === "apply")).toMatchObject([{ code: 9900160 }]);
  },
);

test.each([
  ["too large", /^Freezing 'Vec' would not be enough: its \d+ nodes are over/],
  [
    "recursive",
    /^Marking 'depth' .* would fail the build at src\/\w+\.ts:\d+:\d+\. Cannot inline 'depth': it calls itself/,
  ],
  ["needs another", /^Freezing 'Outer' would not be enough: its body would still make 6 calls/],
  ["unknown turns", /^Marking it .*@unroll.* would fail the build .*number of turns is not known/],
  ["calls unseen code", /^Marking 'noisy' .*@noAllocation.* would fail the build .*calls 'log'/],
])("advice that would not work gives way to its obstacle: %s", (label, obstacle) => {
  const rows = leftAt(explained, label);
  expect(rows).toMatchObject([{ obstacle: expect.stringMatching(obstacle) }]);
  expect([rows[0].help, rows[0].fix]).toEqual([undefined, undefined]);
});

test.each(["replaced", "returned", "pushed", "stored", "closure returned", "closure assigns", "pattern with state"])(
  "no advice is given that would change the results: %s",
  (label) => {
    const rows = leftAt(explained, label);
    expect(rows).not.toEqual([]);
    expect(rows.flatMap(({ help }) => help ?? [])).toEqual([]);
  },
);

test("following the suggestions removes what they said it would", () => {
  const { suggestions } = explained;
  expect(suggestions).toHaveLength(5);
  expect(suggestions.slice(0, 2).map(({ fix }) => fix.frozen)).toEqual([
    ["./src/shapes.ts#Inner"],
    ["./src/shapes.ts#Vec"],
  ]);
  expect(suggestions[1].calls.map(({ callee }) => callee)).toEqual(["scaled", "scaled", "dot"]);
  const after = follow(...suggestions.map(({ fix }) => fix));
  const isOn = (place) => (row) => row.file === place.file && row.line === place.line;
  for (const call of suggestions.flatMap(({ calls }) => calls)) {
    const rows = after.calls.filter(isOn(call)).filter(({ callee }) => callee === call.callee);
    expect(new Set(rows.map(({ outcome }) => outcome))).toEqual(new Set(["inlined"]));
  }
  for (const object of suggestions.flatMap(({ objects }) => objects))
    expect(after.objects.filter(isOn(object))).toEqual([]);
});

/** Advice that takes rewriting, and so cannot be tried: what it says, the code, and the code once it is followed. */
const HINTS: [RegExp, string, string][] = [
  [
    /Move the call to a statement/,
    `function root(n: number) { for (;;) if (n-- < 3) return n; } function run(n: number, out = [0]) { class C { static a = /* @inline */ root(n); } return C.a; }`,
    `function root(n: number) { for (;;) if (n-- < 3) return n; } function run(n: number, out = [0]) { const a = /* @inline */ root(n); class C { static a = a; } return C.a; }`,
  ],
  [
    /Define it once/,
    `let f = (n: number) => n; f = (n) => n + 1; const run = (n: number) => /* @inline */ f(n);`,
    `const f = (n: number) => n + 1; const run = (n: number) => /* @inline */ f(n);`,
  ],
  [
    /Declare it with 'const'/,
    `function run(n: number) { if (n) { var f = () => n / 2; } return n && f!(); }`,
    `function run(n: number) { const f = () => n / 2; return n && f(); }`,
  ],
  [
    /Name the class outright/,
    `class P { x = 1 } const all = [P]; const run = (n: number) => new all[n - n]().x;`,
    `class P { x = 1 } const run = (n: number) => new P().x;`,
  ],
  [
    /^Move it to the top level\.$/,
    `function run(n: number) { class P { x = 1 } return new P().x + n; }`,
    `class P { x = 1 } function run(n: number) { return new P().x + n; }`,
  ],
  [
    /by its name instead/,
    `const f = (n: number) => n + 1; const all = [f]; const run = (n: number) => all[n - n](n);`,
    `const f = (n: number) => n + 1; const run = (n: number) => f(n);`,
  ],
  [
    /Give it the type of a frozen class/,
    `class P { f() { return 1; } } const p: any[] = [new P()]; const run = (n: number) => p[n - n].f();`,
    `/* @frozen */ class P { f() { return 1; } } const p: P[] = [new P()]; const run = (n: number) => p[n - n].f();`,
  ],
  [
    /Give the receiver the type of a class/,
    `interface I { f(): number } class P { f() { return 1; } } const p: I[] = [new P()]; const run = (n: number) => p[n - n].f();`,
    `/* @frozen */ class P { f() { return 1; } } const p: P[] = [new P()]; const run = (n: number) => p[n - n].f();`,
  ],
  [
    /Object\.freeze/,
    `export const Ops = { f(n: number) { return n + 1; } }; const run = (n: number) => Ops.f(n);`,
    `export const Ops = Object.freeze({ f(n: number) { return n + 1; } }); const run = (n: number) => Ops.f(n);`,
  ],
  [
    /pass it the variables that it uses/,
    `function run(n: number) { const f = (k: number): number => k + n; return /* @inline never */ f(1); }`,
    `const f = (k: number, n: number): number => k + n; function run(n: number) { return /* @inline never */ f(1, n); }`,
  ],
  [
    /Make it a constant at the top level/,
    `const run = (n: number) => /5/.test(String(n));`,
    `const FIVE = /5/; const run = (n: number) => FIVE.test(String(n));`,
  ],
  [
    /^Loop by index/,
    `const list = [1, 2]; function run(n: number) { for (const k of list) n += k; return n; }`,
    `const list = [1, 2]; function run(n: number) { for (let i = 0; i < list.length; i++) n += list[i]; return n; }`,
  ],
];

test("each hint works, once the code is rewritten as it says", () => {
  const [before, after] = [1, 2].map((side) => {
    const files = HINTS.map((hint, index) => [`hint${index}.ts`, `${hint[side]}\nexport { run };`]);
    const imports = HINTS.map((_, index) => `console.log((await import("./hint${index}.js")).run(5));`);
    const source = { ...Object.fromEntries(files), "main.ts": `${imports.join("\n")}\nexport {};` };
    const built = compare(source, { compilerOptions, options: { auto: true, report: "report.json" } });
    expect(built.errors).toEqual([]);
    const { calls, objects = [] } = JSON.parse(built.project.read("report.json"));
    return { output: built.output, left: [...calls.filter(({ outcome }) => outcome === "kept"), ...objects] };
  });
  expect(after.output).toBe(before.output);
  HINTS.forEach(([hint], index) => {
    const [given, left] = [before, after].map((each) => each.left.filter(({ file }) => file === `src/hint${index}.ts`));
    const row = given.find(({ help }) => hint.test(help));
    expect.soft(row, `${hint} in ${JSON.stringify(given)}`).toBeDefined();
    const isSame = ({ callee, kind }): boolean => callee === row?.callee && kind === row?.kind;
    expect.soft(left.filter(isSame), `${hint}`).toEqual([]);
  });
});
