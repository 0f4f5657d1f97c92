import { describe, expect, test } from "vitest";
import { compare, Project } from "../support/build";
import { isLong } from "../support/long";

const [ALLOCATES, UNSEEN] = [9900070, 9900071];

const HELPERS = `
/* @frozen */
export class Vec {
  constructor(public x: number, public y: number) {}
  add(other: Vec) { return new Vec(this.x + other.x, this.y + other.y); }
  dot(other: Vec) { return this.x * other.x + this.y * other.y; }
  /* @inline never */ norm() { return Math.sqrt(this.add(this).dot(this)); }
  /* @inline never */ get size() { return this.x + this.y; }
  /* @inline never */ get parts() { return [this.x, this.y]; }
  /* @inline never */ set both(n: number) { kept = { n }; }
}
export class Open { run() { return 1; } get size() { return 1; } }
export class Money { valueOf() { return [1].length; } get 0() { return [1]; } }
export class Boxed { @((_: unknown, __: unknown) => ({ get: () => [1] })) accessor items: number[] = []; }
export let kept: unknown;
export function pair(n: number) { return [n, n + 1]; }
export function viaPair(n: number) { return pair(n)[0]; }
/* @inline always */ export const remember = (n: number) => { kept = boxed(n); };
/* @inline always */ const boxed = (n: number) => ({ n });
function hidden(n: number) { return n * 2; }
function hiddenList(n: number) { return [n]; }
/* @inline always */ export const viaHidden = (n: number) => hidden(n) + 1;
/* @inline always */ export const viaHiddenList = (n: number) => hiddenList(n).length;
export function fail(detail: object): never { throw new Error(JSON.stringify(detail)); }
export function positive(n: number) { if (n < 0) throw new RangeError("negative"); return n; }
export function isEven(n: number): boolean { return n <= 0 || isOdd(n - 1); }
function isOdd(n: number): boolean { return n > 0 && isEven(n - 1); }
export function ping(n: number): number { return n <= 0 ? 0 : pong(n - 1); }
function pong(n: number): number { return ping(n) + pair(n).length; }
export function* count() { yield 1; }
export let swappable = (n: number) => n;
export function swap() { swappable = (n) => [n].length; }
/* @specialize */ export function repeat(n: number, f: (n: number) => number): number { return n <= 0 ? 0 : f(n) + repeat(n - 1, f); }
`;

const PARAMETERS =
  "n: number, v: H.Vec, open: H.Open, list: number[], data: Float64Array, f: () => number, more?: More";

const CLEAN = {
  arithmetic: "return Math.max(n, abs(data[0])) + list.length + v.x;",
  "an instance that vanishes": "return v.add(new H.Vec(n, 1)).dot(v);",
  "a literal in a function with no call": "const p = { x: n, y: 2 }; const [a, b] = [p.x, p.y]; return a * b;",
  "a kept method whose own objects vanish": "return v.norm() + v.size;",
  "a private function of another file": "return H.viaHidden(n);",
  "a throw": "if (n < 0) { const detail = { n }; throw new Error(JSON.stringify(detail)); } return H.positive(n);",
  "a function that always throws": "if (n < 0) H.fail({ n }); return n;",
  "a catch that throws again": "try { return H.positive(n); } catch (cause) { throw new Error(`${n}`, { cause }); }",
  "mutual recursion": "return H.isEven(n);",
  "quiet methods": "data.fill(n); return list.indexOf(n) + Number(table.has(n)) + 'ab'.charCodeAt(1);",
  "objects that are not converted": "return Boolean(v) && Array.isArray(list) && v != null && more?.v == v;",
  "a specialised copy": "return H.repeat(n, (k) => k * 2);",
};

const FAULTY: Record<string, [body: string, code: number, message: RegExp]> = {
  object: ["return { n };", ALLOCATES, /but it makes an object: it is returned/],
  instance: ["return v.add(v);", ALLOCATES, /calls 'Vec.add', which makes an instance of 'Vec'/],
  closure: ["return () => n;", ALLOCATES, /makes a closure/],
  "built-in class": ["return new Map().size;", ALLOCATES, /an instance of 'Map'/],
  "regular expression": ["return /a/;", ALLOCATES, /a regular expression/],
  iterator: ["for (const each of list) n += each; return n;", ALLOCATES, /an iterator for 'for...of'/],
  spread: ["return Math.max(...list);", ALLOCATES, /an iterator for a spread/],
  arguments: ["return arguments.length;", ALLOCATES, /'arguments' object/],
  "kept calls": ["return H.viaPair(n);", ALLOCATES, /calls 'viaPair', which calls 'pair', which makes an array/],
  "inlined calls": ["H.remember(n);", ALLOCATES, /calls 'remember', which calls 'boxed', which makes an object/],
  "a linked callee": [
    "return H.viaHiddenList(n);",
    ALLOCATES,
    /'viaHiddenList', which calls 'hiddenList', which makes/,
  ],
  recursion: ["return H.ping(n);", ALLOCATES, /'ping', which calls 'pong', which calls 'pair'/],
  getter: ["return v.parts.length;", ALLOCATES, /calls 'Vec.parts', which makes an array/],
  setter: ["v.both = n;", ALLOCATES, /calls 'Vec.both', which makes an object/],
  generator: ["return H.count();", ALLOCATES, /calls 'count', which makes a generator/],
  "a caught throw": ["try { return H.positive(n); } catch { return 0; }", ALLOCATES, /'RangeError'/],
  "a swallowed throw": ["try { throw [n]; } catch { return 0; }", ALLOCATES, /makes an array/],
  "a path that may not throw": ["const made = H.pair(n); if (n) return made; throw 1;", ALLOCATES, /'pair'/],
  "work before a throw": ["while (n--) data[0] = H.viaPair(n); throw 1;", ALLOCATES, /'pair'/],
  "a specialised copy": ["return H.repeat(n, (k) => H.viaPair(k));", ALLOCATES, /'pair', which makes an array/],
  parameter: ["return f();", UNSEEN, /calls 'f', whose body cannot be seen: it is a parameter/],
  "open method": ["return open.run();", UNSEEN, /calls 'run'.*Mark class 'Open' \/\* @frozen/],
  "open getter": ["return open.size;", UNSEEN, /the getter 'size'/],
  "getter in a pattern": ["const { parts } = v; return parts;", UNSEEN, /a getter in a pattern/],
  "reassigned function": ["return H.swappable(n);", UNSEEN, /calls 'swappable'/],
  "built-in function": ["return Object.keys(v);", UNSEEN, /'keys', a built-in/],
  "built-in method": ["return data.subarray(1);", UNSEEN, /'subarray', a built-in/],
  growth: ["return list.push(n);", UNSEEN, /'push', a built-in/],
  "a method that only shares a name": ["return (list as { at(n: number): unknown }).at(0);", UNSEEN, /calls 'at'/],
  conversion: ["return `${list}`;", UNSEEN, /converts an object/],
  "loose equality": ["return more!.either == 0;", UNSEEN, /converts an object/],
  "a value of any type": ["return `${more!.unknown}`;", UNSEEN, /converts an object/],
  "an argument of Math": ["return Math.abs(more!.money);", UNSEEN, /converts an object/],
  "a computed key": ["return list[more!.money];", UNSEEN, /converts an object/],
  "an outdated narrowing": [
    "if (typeof more!.either !== 'number') return; H.isEven(n); return more!.either + 1;",
    UNSEEN,
    /converts/,
  ],
  "getter in a nested assignment": ["({ v: { parts: list } } = more!);", UNSEEN, /a getter in a pattern/],
  "numbered getter": ["return more!.money[n as 0];", UNSEEN, /the getter/],
  "decorated accessor": ["return more!.boxed.items;", UNSEEN, /the getter 'items'/],
};

/** One function a line, from line 2. */
function programOf(bodies: string[], ending = "") {
  const lines = bodies.map((body, index) => `/* @noAllocation */ export function f${index}(${PARAMETERS}) { ${body} }`);
  const head = `import * as H from "./helpers.js"; const abs = Math.abs; const table = new Set<number>();
  type More = { money: H.Money; either: H.Money | number; boxed: H.Boxed; v: H.Vec; unknown: unknown };`.replace(
    "\n",
    "",
  );
  return { "helpers.ts": HELPERS, "main.ts": [head, ...lines, ending].join("\n") };
}

describe.each([{}, { auto: true, verify: true }, { optimize: "none" }])("under %j", (options) => {
  test("functions that make nothing build, and run as before", () => {
    const bodies = Object.values(CLEAN);
    const runs = bodies.map(
      (_, index) => `f${index}(3, new H.Vec(1, 2), new H.Open(), [3], new Float64Array(2), () => 1)`,
    );
    expect(compare(programOf(bodies, `console.log(${runs.join()});`), { options }).errors).toEqual([]);
  });
});

describe.each([{}, { optimize: "none", verify: true }])("under %j", (options) => {
  const cases = Object.entries(FAULTY);
  const { errors } = new Project(programOf(cases.map(([, [body]]) => body))).build("out", options);
  test.each(cases.map(([name, rest], index) => [name, index, ...rest] as const))(
    "%s is an error",
    (_name, index, _body, code, message) => {
      const own = errors.filter(({ at, code }) => code > 9900000 && at.startsWith(`main.ts:${index + 2}:`));
      expect(own).toMatchObject([{ code, message: expect.stringMatching(message) }]);
    },
  );
});

test("the marker stands on each kind of function, even one that is inlined away, and is otherwise a remark", () => {
  const project = new Project(`
    /** Docs. @_noAllocation */ export const arrow = () => [1];
    export class C { /* @noAllocation */ method() { return [1]; }
      /* @noAllocation */ get part() { return [1]; }
      /* @noAllocation */ field = () => [1]; }
    export function outer() { /* @noAllocation */ function inner() { return [1]; } return inner; }
    /* @inline always @noAllocation */ function gone() { return [1]; }
    /* @noAllocation */ export async function later() {}
    /* @noAllocation */ export const value = gone();
    export class D { /* @noAllocation */ constructor() {} }
    /* @noAllocation */ declare function absent(): void;`);
  const { errors } = project.build("out", { report: "report.json" });
  const names = errors.map(({ message }) => /^'(.*?)' is marked/.exec(message)?.[1]);
  expect(names).toEqual(["arrow", "C.method", "C.part", "C.field", "inner", "gone", "later"]);
  const { remarks } = JSON.parse(project.read("report.json"));
  expect(remarks.map(({ line, code }) => [line, code])).toEqual([9, 10, 11].map((line) => [line, 9900190]));
});

test("a build for size is judged as it is emitted, and trust turns 'for...of' into a count", () => {
  const project = new Project(programOf([CLEAN["an instance that vanishes"], FAULTY.iterator[0]]));
  const linesUnder = (options) => new Set(project.build("out", options).errors.map(({ at }) => at.split(":")[1]));
  expect(linesUnder({ optimize: "size" })).toEqual(new Set(["2", "3"]));
  expect(linesUnder({ trust: "types" })).toEqual(new Set());
});

test("an array method needs the promise that the receiver is an array", () => {
  const project = new Project(programOf(["return /* @inline */ list.some((each) => each > n);"]));
  const advice = { message: expect.stringContaining(`trust: "types" leaves only the loop`) };
  expect(project.build("out", {}).errors).toMatchObject([advice, advice]);
  expect(project.build("out", { trust: "types" }).errors).toEqual([]);
});

test("a package's code is followed where it is published or listed, and otherwise cannot be seen", () => {
  const library = new Project(
    `
    /* @inlinable @inline never */ export function twice(n: number) { return Math.abs(n) * 2; }
    /* @inlinable @inline never */ export function listed(n: number) { return [n]; }
    export function secret(n: number) { return n; }
    export class Box { n = 1; /* @inline never */ size() { return this.inner(); } inner() { return this.n; } }`,
    { compilerOptions: { declaration: true } },
  );
  const client = new Project(`import { Box, listed, secret, twice } from "lib";
    /* @noAllocation */ export const a = (n: number) => twice(n);
    /* @noAllocation */ export const b = (n: number) => listed(n);
    /* @noAllocation */ export const c = (n: number) => /* @inline never */ secret(n);
    /* @noAllocation */ export const d = (box: Box) => /* @inline never */ box.size();`);
  for (const [name, text] of Object.entries(library.build("out", {}).emitted))
    client.write(`node_modules/lib/${name}`, text);
  client.write("node_modules/lib/package.json", `{ "name": "lib", "type": "module", "exports": "./main.js" }`);
  const messagesUnder = (options) => client.build("out", options).errors.map(({ message }) => message);
  const ofListed = expect.stringMatching(/^'b' .* calls 'listed', which makes an array/);
  expect(messagesUnder({})).toEqual([
    ofListed,
    expect.stringMatching(/^'c' .* calls 'secret', whose body cannot be seen.*Add "lib" to the 'packages' option/),
    expect.stringMatching(/^'d' .* calls 'size'/),
  ]);
  expect(messagesUnder({ packages: ["lib"], frozen: ["lib#Box"] })).toEqual([ofListed]);
});

test.runIf(isLong)(
  "an incremental build notices a body that starts to allocate two files away, and prints the chain",
  () => {
    const leaf = (body: string) => `export function leaf(n: number): number { return ${body}; }`;
    const project = new Project(
      {
        "main.ts": `import { middle } from "./middle.js";\n/* @noAllocation */ export const top = () => middle(1);`,
        "middle.ts": `import { leaf } from "./leaf.js";\nexport function middle(n: number): number { return leaf(n); }`,
        "leaf.ts": leaf("n"),
      },
      { compilerOptions: { incremental: true } },
    );
    const build = () =>
      project.node(["node_modules/ts-inlinable/dist/hosts/cli/main.js", "build", "--pretty", "false"]);
    project.write(
      "tsconfig.json",
      JSON.stringify({ compilerOptions: { ...project.compilerOptions, outDir: "out" }, include: ["src"] }),
    );
    expect(build()).toMatchObject({ status: 0, stdout: "" });
    project.write("src/leaf.ts", leaf("new Set([n]).size"));
    const { status, stdout } = build();
    expect(stdout).toMatch(
      /^src\/main\.ts\(2,46\): error TS9900070: .*\n +middle\.ts:2:52 - 'middle' calls 'leaf'\.\n +leaf\.ts:1:50 - 'leaf' makes an instance of 'Set'\.\n/,
    );
    expect(status).not.toBe(0);
    project.write("src/leaf.ts", leaf("n + 1"));
    expect(build()).toMatchObject({ status: 0, stdout: "" });
  },
);
