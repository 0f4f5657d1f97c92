// `verify: true`: a kept promise changes nothing, and a broken one throws where it was relied on.
import { createRequire } from "node:module";
import { build } from "esbuild";
import { beforeAll, describe, expect, it } from "vitest";
import { Project } from "../support/build";

const ALWAYS = "/* @inline always */";
const SHAPES = `
/* @frozen */
export class Vec {
  static readonly unit = new Vec(1, 0).plus(new Vec(0, 1));
  constructor(public x: number, public y: number) {}
  plus(other: Vec) { return new Vec(this.x + other.x, this.y + other.y); }
  copy() { return new (this.constructor as typeof Vec)(this.x, this.y); }
  ${ALWAYS} flipped() { const other = ${ALWAYS} new (this.constructor as typeof Vec)(this.y, this.x); return other.x; }
  ${ALWAYS} sum() {
    return this.x + this.y; // pasted field
  }
}
/* @frozen */
export class Pair {
  *[Symbol.iterator]() { yield 1; yield 2; }
}
export class Box {
  width = 1;
  ${ALWAYS} area(times = 1) { return this.width * times; }
  ${ALWAYS} get size() { console.log("get"); return this.width; }
  ${ALWAYS} set size(value: number) { console.log("set"); this.width = value; }
  ${ALWAYS} static of(width: number) { return width + 1; }
}
export const Ops = { ${ALWAYS} twice(x: number) { return x * 2; }, ${ALWAYS} half: (x: number) => x / 2 };
${ALWAYS} export function id<T>(value: T) { return value; }
${ALWAYS} export function scaled(value: number) {
  return value * 3; // pasted operand
}
${ALWAYS} export function orNine(value = 9) { return value; }
export function lie<T>(value: unknown): T { return value as T; }
export function patch(object: any, key: string, descriptor: object) { Object.defineProperty(object, key, descriptor); }
export function derive(Base: any, key: string): any {
  const Derived = class extends Base {};
  patch(Derived.prototype, key, { value: () => 7 });
  return new Derived(1, 2);
}
`;
const UNLOADED = `export class Ghost { ${ALWAYS} boo() { return 1; } }`;
const PRELUDE = `import { Box, Ops, Pair, Vec, derive, id, lie, orNine, patch, scaled } from "./shapes"; import type { Ghost } from "./ghost"; `;
const AREA = "function f(box: Box) { return box.area(); }";
const SUM = "function f(list: number[]) { let sum = 0; for (const item of list) sum += id(item); return sum; }";

/** Each is one line, and breaks one promise: the error's words, then the place if it is in a pasted body. */
const BROKEN = {
  "a stand-in for an iterable": [
    `function f(pair: Pair) { for (let i = 0; i < 9; i++) for (const n of pair) id(n); } f(lie([1]));`,
    "@frozen.*'Pair.Symbol.iterator'",
  ],
  "a getter that a call defines between two reads": [
    `function f(o: { n: number }) { const a = id(o.n); patch(o, "n", { get: () => 2 }); return a + o.n; } f({ n: 1 });`,
    "trust.*'n' is a field",
  ],
  "a getter on a module's object that other code has seen": [
    `const temp = { n: 1 }; function f() { return id(temp.n); } patch(temp, "n", { get: () => 2 }); f();`,
    "trust.*'n' is a field",
  ],
  "a getter in a variable's second value": [
    `function f(o: { n: number }, p: { n: number }) { let sum = id(o.n); for (let i = 0; i < 2; i++) { sum += o.n; o = p; } return sum; } f({ n: 1 }, { get n() { return 2; } });`,
    "trust.*'n' is a field",
  ],
  "an object in a field that was checked as a field": [
    `function f(o: { n: number }, n: number) { o.n = id(n); o.n += 1; } f({ n: 1 }, lie({ valueOf: () => 2 }));`,
    "trust.*primitive",
  ],
  "a spread of what a switch left unset": [
    `${ALWAYS} function pick(k: 1 | 2) { switch (k) { case 1: return { n: 1 }; case 2: return { n: 2 }; } } function f(k: 1 | 2) { const o = pick(k); return { ...o }; } f(lie(3));`,
    "trust.*neither null nor undefined",
  ],
  "a getter under a pattern": [
    `function f(o: { p: { n: number } }) { const { p: { n } } = o; return id(n); } f({ p: { get n() { return 1; } } });`,
    "trust.*pattern",
  ],
  "a getter under a loop's pattern": [
    `function f(all: { n: number }[]) { for (const { n } of all) id(n); } f([{ get n() { return 1; } }]);`,
    "trust.*pattern",
  ],
  "an array's own method": [
    `function f(list: number[]) { return ${ALWAYS} list.map((n) => n + 1); } const list = [1]; patch(list, "map", { value: () => [] }); f(list);`,
    "standard 'map'",
  ],
  "a map for an array's entries": [
    `function f(list: number[]) { for (const [i] of list.entries()) id(i); } f(lie(new Map()));`,
    "standard 'entries'",
  ],
  "a stand-in": [`${AREA} f(lie({ width: 1, area: () => 2 }));`, "@inline always says .* 'Box.area'"],
  "a hidden subclass": [`${AREA} f(derive(Box, "area"));`, "'Box.area'"],
  "an own property": [`${AREA} const b = new Box(); patch(b, "area", { value: () => 2 }); f(b);`, "'Box.area'"],
  "a replaced method": [
    `${AREA} patch(lie<any>(Box)["proto" + "type"], "area", { value: () => 2 }); f(new Box());`,
    "'Box.area'",
  ],
  "a replaced method of an object that vanishes": [
    `patch(Object.getPrototypeOf(Vec.unit), "sum", { value: () => 2 }); function f() { return new Vec(1, 2).sum(); } f();`,
    "'Vec.sum'",
  ],
  "an own property of an exact instance": [
    `function f() { const v = new Vec(1, 2); patch(v, "plus", { value: () => v }); return v.plus(v).x; } f();`,
    "@frozen says .* 'Vec.plus'",
  ],
  "a setter for the field of an object that vanishes": [
    `patch(Object.getPrototypeOf(Vec.unit), "x", { set() {} }); function f() { return new Vec(1, 2).y; } f();`,
    "@frozen says .* an accessor for a field",
  ],
  "a class that learns to answer instanceof": [
    `patch(Pair, lie(Symbol.hasInstance), { value: () => false }); function f() { const p = new Pair(); return p instanceof Pair; } f();`,
    "@frozen says .* another 'instanceof'",
  ],
  "a getter's stand-in": [`function f(box: Box) { return box.size; } f(lie({ size: 2 }));`, "'Box.size'"],
  "a setter's stand-in": [`function f(box: Box) { box.size = 2; } f(lie({ size: 2 }));`, "'Box.size'"],
  "a replaced static": [`patch(Box, "of", { value: () => 2 }); Box.of(1);`, "'Box.of'"],
  "a replaced member of a constant": [`patch(Ops, "twice", { value: () => 2 }); Ops.twice(1);`, "'twice'"],
  "a replaced arrow of a constant": [`patch(Ops, "half", { value: () => 2 }); Ops.half(1);`, "'half'"],
  "a stand-in for a class that is only a type": [
    `class Other {} patch(Other.prototype, "boo", { value: () => 2 }); function f(ghost: Ghost) { return ghost.boo(); } f(lie(new Other()));`,
    "'Ghost.boo'",
  ],
  "a hidden subclass's constructor": [
    `function f(v: Vec) { return v.copy(); } f(derive(Vec, "other"));`,
    "'Vec.constructor'",
    "this.constructor",
  ],
  "a frozen field that is a getter": [
    `const v = new Vec(1, 2); patch(v, "y", { get: () => 1 }); function f(v: Vec) { return v.sum(); } f(v);`,
    "@frozen says that 'y' is a field",
    "pasted field",
  ],
  "an operand with a valueOf": [
    `function f(x: number) { return scaled(x); } f(lie({ valueOf: () => 1 }));`,
    "trust.*operand",
    "pasted operand",
  ],
  "a bigint for a number": [`function f(x: number) { return Math.abs(id(x)); } f(lie(1n));`, "trust.*operand"],
  "an updated variable": [`function f(x: number) { x++; return id(x); } f(lie({}));`, "trust.*operand"],
  "an updated field": [`function f(o: { n: number }) { o.n += id(1); } f(lie({ n: {} }));`, "trust.*operand"],
  "a declared field that is a setter": [
    `function f(o: { n: number }) { o.n = id(1); } f({ set n(_: number) {} });`,
    "trust.*'n' is a field",
  ],
  "a getter in an optional chain": [
    `function f(o?: { p: { n: number } }) { return id(o?.p.n); } f({ p: { get n() { return 1; } } });`,
    "trust.*'n' is a field",
  ],
  "a missing object": [`function f(o: { n: number }) { return id(o.n); } f(lie(null));`, "trust.*neither null"],
  "a missing receiver": [`${AREA} f(lie(undefined));`, "trust.*neither null"],
  "a missing field with a default": [
    `function f(o: { n: number }) { return orNine(o.n); } f(lie({}));`,
    "trust.*'n' is not undefined",
  ],
  "an array-like": [`function f(list: number[]) { return id(list[0]); } f(lie({ 0: 1 }));`, "trust.*real array"],
  "a hole": [
    `function f(list: number[], i: number) { return id(list[i + 1]); } f(lie([1, , 3]), 0);`,
    "trust.*no holes",
  ],
  "a hole in a loop": [`${SUM} f(lie([1, , 3]));`, "trust.*no holes"],
  "a set in a loop": [`${SUM} f(lie(new Set([1])));`, "trust.*real array"],
  "a typed array's subclass with its own method": [
    `class Bytes extends Uint8Array {} patch(Bytes.prototype, "forEach", { value: { forEach() {} }.forEach }); function f(list: Uint8Array) { ${ALWAYS} list.forEach((n) => n); } f(Object.setPrototypeOf(new Uint8Array(1), Bytes.prototype));`,
    "standard 'forEach'",
  ],
  "a typed array for an array": [
    `function f(list: number[]) { return ${ALWAYS} list.map((n) => n * 200); } f(lie(new Uint8Array(1)));`,
    "standard 'map'",
  ],
  "an array for a typed array": [
    `function f(list: Uint8Array) { return ${ALWAYS} list.filter((n) => n > 0); } f(lie([2]));`,
    "standard 'filter'",
  ],
  "a hole that a callback makes": [
    `function f(list: number[]) { ${ALWAYS} list.forEach((n, i) => { console.log(n); delete list[i + 1]; }); } f([1, 2]);`,
    "trust.*no holes",
  ],
  "a buffer that is detached in a loop": [
    `function f(list: Uint8Array) { for (const n of list) structuredClone(id(n), { transfer: [list.buffer] }); } f(new Uint8Array(2));`,
    "trust.*detached",
  ],
  "an object for the index of a store": [
    `function f(list: number[], o: { i: number }) { list[o.i] = id(1); } f([], lie({ i: {} }));`,
    "trust.*operand",
  ],
  "a bigint past the end": [`function f(list: bigint[]) { return id(list[3] * list[3]); } f([]);`, "trust.*operand"],
  "a getter that would be read as its object arrives": [
    `function f(start: Vec, n: number) { let at = start; for (let i = 0; i < n; i++) at = at.plus(new Vec(1, 1)); return n ? at.y : 0; } const v = new Vec(1, 2); patch(v, "x", { get: () => 1 }); f(v, 0);`,
    "'x' is a field",
  ],
  "another iterator": [
    `${SUM} const list = [1]; patch(list, lie(Symbol.iterator), { value: () => [2].values() }); f(list);`,
    "standard iterator",
  ],
};

const KEPT = {
  "loops and patterns": `function f(pair: Pair, bytes: Uint8Array, all: { p?: { n: number } }[]) {
      for (const n of pair) for (const [i, byte] of ${ALWAYS} bytes.entries()) console.log(n, i, byte);
      for (const { p: { n } = { n: 0 } } of all) console.log(n);
      return [${ALWAYS} bytes.map((n) => n + 1), ${ALWAYS} all.filter(({ p }) => p)];
    }
    console.log(f(new Pair(), new Uint8Array(2), [{}, { p: { n: 1 } }]));`,
  members: `function f(box: Box) { box.size += 2; box.size++; return [box.area(box.size), Box.of(1), Ops.twice(2), Ops.half(2)]; }
    console.log(f(new Box()), f(new (class extends Box { extra = 1; })()), Object.getOwnPropertyNames(Box.prototype));`,
  "a static initialiser, and objects that vanish": `function f(v: Vec) { return ${ALWAYS} new Vec(1, 2).sum() + v.plus(v).copy().sum(); }
    function g() { const v = ${ALWAYS} new Vec(1, 2); return v.sum(); }
    console.log(f(Vec.unit), g(), Vec.unit);`,
  "a marker that only a promise can meet": `function f(v: Vec) { return v.flipped(); } console.log(f(new Vec(1, 2)));`,
  "a class for each call": `function make(n: number) {
      class Local { static first = new Local().one(); ${ALWAYS} one() { return 1; } }
      return new Local();
    }
    const made = [make(1), make(2)];
    console.log(made.map((each) => each.one()));`,
  "a function that is sent as text": `function f(list: number[], o: { n: number }) { return ${ALWAYS} list.reduce((a, b) => a + b, 0) + list[o.n + 0] * 2; }
    console.log(new Function("return " + f)()([1, 2], { n: 1 }));`,
  super: `class Wide extends Box { both() { return super.area(2) + this.area(); } } console.log(new Wide().both());`,
  "array idioms": `function f(list: number[], bytes: Uint8Array, i: number) {
      const memo = new Array<number>(4);
      memo[i] = id(1); memo[i + 1] ??= 2; list[list.length] = 5; bytes[i]++;
      for (const byte of bytes) list[0] += byte;
      return [list[9] ?? 0, list[i + 8] + 1, list[-1], memo[3] ?? 0, memo[0] === undefined, orNine(list[9]), list, bytes.length];
    }
    console.log(f([1], new Uint8Array(2), 1));`,
  "optional values": `function f(o: { p?: { n: number; m(): number }; list?: number[] } | null, text: string, n?: number) {
      return id([o?.p?.n, o?.p?.m(), o?.list?.[0], o?.list?.length, \`\${text}\${n}\`, n == null, delete o?.p]);
    }
    console.log(f(null, "a"), f({}, "b", 1), f({ p: { n: 1, m() { return this.n; } }, list: [2] }, "c"));`,
  "order of effects": `const note = <T,>(name: string, value: T) => (console.log(name), value);
    function f(any: any) { note("list", [1])[note("index", 0)] += note("box", new Box()).area(note("times", 2)) + any; }
    f({ valueOf: () => note("valueOf", 1) });`,
  "a file with its own Error and Array": `class Error {} const Array = 1; ${AREA} ${SUM.replace("f(", "g(")} console.log(f(new Box()), g([1]), Array, new Error());`,
};

const UNTRUSTED = `function f(box: Box) { return box.area(lie(console.log("argument"))); }
  function g(box: Box) { return box.size; }
  function h(box: Box) { box.size = lie(console.log("value")); }
  for (const use of [f, g, h]) try { use(lie(null)); } catch (error) { console.log(String(error)); }
  function k(x: number) { return scaled(x); }
  console.log(k(lie({ valueOf: () => 2 })));`;

/** Loads each case afresh, since some patch the classes, and prints what it logs or throws. */
const runner = (count) => `declare const require: any;
  const all: string[][] = [], log = console.log, { format } = require("util");
  for (let index = 0; index < ${count}; index++) {
    const lines: string[] = (all[index] = []);
    for (const name of Object.keys(require.cache)) delete require.cache[name];
    console.log = (...values) => void lines.push(format.apply(null, values));
    try { require("./case" + index); } catch (error) { lines.push(String(error)); }
  }
  log(JSON.stringify(all));`;

function runAll(programs, options, compilerOptions = {}) {
  const files = Object.fromEntries(programs.map((text, index) => [`case${index}.ts`, PRELUDE + text]));
  const project = new Project(
    { ...files, "shapes.ts": SHAPES, "ghost.ts": UNLOADED, "main.ts": runner(programs.length) },
    { type: "commonjs", compilerOptions: { module: "CommonJS", noCheck: true, lib: ["ES2020"], ...compilerOptions } },
  );
  project.build("plain");
  const { errors } = project.build("verified", { ...options, verify: true });
  expect(errors).toEqual([]);
  return { plain: JSON.parse(project.output("plain")), verified: JSON.parse(project.output("verified")) };
}

describe.each([
  ["ES2022", {}],
  ["ES5", { target: "ES5", downlevelIteration: true, ignoreDeprecations: "6.0" }],
])("for %s", (_, compilerOptions) => {
  const [broken, kept] = [Object.entries(BROKEN), Object.entries(KEPT)];
  let outputs;
  beforeAll(() => {
    const programs = [...broken.map(([, [text]]) => text), ...kept.map(([, text]) => text)];
    outputs = runAll(programs, { trust: "types" }, compilerOptions);
  });

  it.each(broken.map(([name, rest], index) => [name, index, ...rest]))(
    "catches %s",
    (_, index, ...[, words, pasted]) => {
      const line = pasted && SHAPES.split("\n").findIndex((text) => text.includes(pasted)) + 1;
      const place = pasted ? `shapes.ts:${line}` : `case${index}.ts:1`;
      expect(outputs.verified[index].at(-1)).toMatch(new RegExp(`^Error: .* at src/${place}: .*${words}`));
    },
  );

  it.each(kept.map(([name], index) => [name, broken.length + index]))("leaves alone %s", (_, index) => {
    expect(outputs.plain[index].join()).not.toMatch(/^$|Error:/);
    expect(outputs.verified[index]).toEqual(outputs.plain[index]);
  });
});

it("checks no type without trust, and fails for a missing receiver as the plain build does", () => {
  const { plain, verified } = runAll([UNTRUSTED], {});
  expect(plain[0].filter((line) => line.startsWith("TypeError"))).toHaveLength(3);
  expect(verified).toEqual(plain);
});

it("still fails for a marker that the real build cannot meet", () => {
  const project = new Project(`${ALWAYS} async function f() {} f();`, { compilerOptions: { lib: ["ES2015"] } });
  expect(project.build("out", { verify: true }).errors).toMatchObject([{ code: 9900011 }]);
});

it("checks a prototype's member, in a file whose name is odd", () => {
  const project = new Project(
    {
      "main.ts": `import "./it's \`$\{odd}\`.js";`,
      "it's `${odd}`.ts": `export {}; function Old(this: any) { this.n = 1; }
        ${ALWAYS} Old.prototype.get = function () { return this.n; };
        function f(key: string) { const old = new (Old as any)(); old[key] = () => 2; return old.get(); }
        console.log(f("other"));
        try { f("get"); } catch (error) { console.log(String(error)); }`,
    },
    { compilerOptions: { noCheck: true, lib: ["ES5"] } },
  );
  expect(project.build("out", { verify: true }).errors).toEqual([]);
  expect(project.output("out")).toMatch(
    /^1\nError: .* at src\/it's `\$\{odd\}`\.ts:3: @inline always says .* 'get'\n$/,
  );
});

it("checks a class of a package that was built without it", () => {
  const library = new Project(
    { "index.ts": `export class Box { width = 1; /* @inlinable */ ${ALWAYS} area() { return this.width * 2; } }` },
    { compilerOptions: { declaration: true, lib: ["ES5"] } },
  );
  const { emitted, errors } = library.build("out", {});
  expect(errors).toEqual([]);
  const client = new Project(
    `import { Box } from "boxes";
    function f(box: Box) { try { return box.area(); } catch (error) { return /main.ts:2: @inline always/.test(String(error)); } }
    const hidden = new (class extends (Box as any) { area() { return 0; } })();
    const own = Object.defineProperty(new Box(), "ar" + "ea", { value: () => 0 });
    console.log([new Box(), new (class extends Box {})(), hidden, own, { width: 1, ["ar" + "ea"]: () => 0 }].map(f as any).join());`,
    { compilerOptions: { noCheck: true, lib: ["ES5"] } },
  );
  client.write("node_modules/boxes/package.json", JSON.stringify({ name: "boxes", type: "module", main: "index.js" }));
  for (const [name, text] of Object.entries(emitted)) client.write(`node_modules/boxes/${name}`, text);
  expect(client.build("out", { verify: true }).errors).toEqual([]);
  expect(client.output("out")).toBe("2,2,true,true,true\n");
});

it("checks a frozen class of a package", () => {
  const library = new Project(
    {
      "index.ts": `/** @frozen @inlinable */ export class Box { constructor(public width: number) {} area() { return this.width * this.width; } }`,
    },
    { compilerOptions: { declaration: true, lib: ["ES5"] } },
  );
  const client = new Project(
    `import { Box } from "boxes";
    function f(box: Box) { try { return box.area() + new Box(1).area() + box.width; } catch (error) { return /main.ts:2: @frozen/.test(String(error)); } }
    const hidden = new (class extends (Box as any) { area() { return 0; } })(2);
    const getter = Object.defineProperty(new Box(2), "width", { get: () => 0 });
    console.log([new Box(2), hidden, getter].map(f as any).join());`,
    { compilerOptions: { noCheck: true, lib: ["ES5"] } },
  );
  client.write("node_modules/boxes/package.json", JSON.stringify({ name: "boxes", type: "module", main: "index.js" }));
  for (const [name, text] of Object.entries(library.build("out", {}).emitted))
    client.write(`node_modules/boxes/${name}`, text);
  expect(client.build("out", { verify: true }).errors).toEqual([]);
  expect(client.output("out")).toBe("7,true,true\n");
});

it("checks in a minified bundle", async () => {
  const cases = [BROKEN["a hidden subclass"][0], BROKEN["a hole in a loop"][0], ...Object.values(KEPT)];
  const files = Object.fromEntries(cases.map((text, index) => [`case${index}.ts`, PRELUDE + text]));
  const loads = cases.map((_, index) => `await import("./case${index}").catch((error) => console.log(String(error)));`);
  const project = new Project({ ...files, "shapes.ts": SHAPES, "ghost.ts": UNLOADED, "main.ts": loads.join("\n") });
  const compilerOptions = { target: "ES2022", module: "Preserve", lib: ["ES2020"], types: [], strict: true };
  project.write("tsconfig.json", JSON.stringify({ compilerOptions, include: ["src"] }));
  const inlinable = createRequire(import.meta.url)("ts-inlinable/esbuild");
  const run = async (outdir, plugins) => {
    const shape = { bundle: true, minify: true, keepNames: true, format: "esm", logLevel: "silent" };
    await build({ ...shape, absWorkingDir: project.root, entryPoints: ["src/main.ts"], outdir, plugins });
    return project.output(outdir).split("\n");
  };
  expect(await run("verified", [inlinable({ trust: "types", verify: true })])).toEqual([
    expect.stringMatching(/src\/case0.ts:1: @inline always/),
    expect.stringMatching(/src\/case1.ts:1: trust/),
    ...(await run("plain", [])),
  ]);
});
