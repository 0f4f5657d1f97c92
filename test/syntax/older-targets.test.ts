// TypeScript compiles our output for the target, relying on what its checker noted on the source and on some globals.
import { describe, expect, it } from "vitest";
import { compare, inlinable, Project } from "../support/build";
import { itRunsTheSame } from "../support/programs";

const HELPERS = `
  /* @inline always */ export function adder(n) { return (x) => x + n; }
  /* @inline always */ export function add(a, b) { return a + b; }
  /* @inline always */ export function sum(xs) { let s = 0; for (const x of xs) s += x; return s; }
  /* @inline always */ export function times(n, visit) { for (let i = 0; i < n; i++) visit(i); }
  /* @inline always */ export function attempt(f) { try { return f(); } catch (e) { return "caught " + e; } }
  /* @inline always */ export function readers(n) {
    const out = [];
    for (let i = 0; i < n; i++) { out.push(() => i); if (i === 1) { i++; continue; } if (i > 3) break; }
    return out;
  }`;

/** `show` calls the closures that a program has collected in `fs`. */
const program = (text) => `import { add, adder, attempt, readers, sum, times } from "./helpers";
  const fs = [];
  const show = () => console.log(fs.map((f) => f(0)).join());
  ${text}`;

const ES5_PROGRAMS = {
  "a caught variable has the name of the global that a power needs": `
    async function power() {
      try {
        try { let power = fs.push(0) ** 2; console.log(power); } catch { console.log("caught"); }
        finally { var g = add(fs.length, 1); }
      } catch (Math) {}
    }
    power();`,
  "a closure is made in each kind of loop": `
    for (let i = 0; i < 2; i++) fs.push(adder(i));
    for (var j = 0; j < 2; j++) fs.push(adder(j));
    for (const k in { a: 1, b: 2 }) fs.push(adder(k));
    for (const v of [7, 8]) fs.push(adder(v));
    while (j < 4) fs.push(adder(j++));
    do fs.push(adder(j++)); while (j < 6);
    show();`,
  "a copied loop makes closures, steps its counter and jumps": "fs.push(...readers(9)); show();",
  "a callback makes closures in a copied loop":
    "times(3, (i) => { const twice = 2 * i; fs.push(() => twice + i); }); show();",
  "the loop that gains a closure assigns to its counter and leaves by label": `
    function find() {
      outer: for (let i = 0; i < 9; i++) {
        for (let j = 0; j < 3; j++) {
          fs.push(adder(10 * i + j));
          if (j === 1) { i++; continue outer; }
          if (i > 3) return i;
        }
      }
    }
    console.log(find()); show();`,
  "a header that makes closures is rebuilt": `
    for (let i = add(0, 0); fs.push(() => i) && add(i, 0) < 2; fs.push(() => i), i = add(i, 1));
    show();`,
  "a rebuilt literal names a variable that TypeScript renames": `
    function y() { let x = 1; { let x = add(fs.length, 2); let y = fs.length; const both = [{ x, y }]; console.log(both); } return x; }
    console.log(y());`,
  "what a rebuilt for...of iterates holds an 'in'": `
    for (const v of ("length" in fs) ? [add(fs.length, 1)] : [0]) console.log(v);`,
  "a copied header makes closures": `
    /* @inline always */ function fill() { for (let i = (fs.push(() => i), 0); fs.push(() => i) && i < 2; i++); }
    fill(); show();`,
  "a header's declaration gains a closure": `
    for (let size = fs.length + 2, read = adder(size), i = 0; i < size; i++) fs.push(read, adder(i));
    show();`,
  "this and arguments are read in a loop that becomes a function": `
    /* @inline always */ function make() {
      return function () { for (let i = 0; i < 2; i++) { const got = arguments[i] + this.k; fs.push(() => got); } };
    }
    make().call({ k: 1 }, 5, 6);
    (function () { for (let i = 0; i < 2; i++) fs.push(adder(arguments[i] + this.k)); }).call({ k: 2 }, 5, 6);
    show();`,
  "a rebuilt declaration hides an outer variable": `
    function f(x) {
      if (x) { const x = add(fs.length, 2); console.log(x, add(x, x)); }
      { const [x] = [add(1, fs.length)]; console.log({ x }); }
      for (let x = add(0, fs.length); x < 1; x++) console.log(x);
      return x;
    }
    console.log(f(9));`,
  "a block's variable has the name of one that a copy reads": `
    let scale = 3; scale++;
    /* @inline always */ function scaled(n) { return n * scale; }
    /* @inline always */ function probe() { return typeof missing; }
    function f() { { let scale = fs.length, missing = fs; console.log(scale, missing); } return [scaled(2), probe()]; }
    console.log(f());`,
  "two expansions in sibling blocks each keep a variable": `
    function f(a) { if (a) { fs.push(adder(a++)); } { fs.push(adder(a++)); } { const n = a++; fs.push(adder(n)); } { const n = a++; fs.push(adder(n)); } }
    f(1); show();`,
  "a let starts each turn undefined": `
    for (let i = 0; i < 3; i++) { let fs; times(i === 1 ? 1 : 0, () => { fs = i; }); console.log(fs); }
    /* @inline always */ function once(set) { let seen; if (set) seen = 1; return seen; }
    for (const set of [true, false]) console.log(once(set));`,
  "a copied variable stands in a catch clause": `
    function f(e) { try { throw 1; } catch (s) { console.log(sum([s, e]), s, attempt(() => { throw s + e; })); } return e; }
    console.log(f(5));`,
  "a let is declared again": `// refused: TS9900012
    /* @inline always */ function same() { let a = 1; var a; return a; }
    /* @inline always */ function inner() { { let a = 1; var a; } return a; }
    console.log(same(), inner());`,
  "a getter's object is missing": `
    class Shape { /* @inline always */ get sides() { return 4; } }
    const sidesOf = (shape: Shape) => { try { return shape.sides; } catch (error) { return error.name; } };
    console.log(sidesOf(new Shape()), sidesOf(fs[0]));`,
  "an empty pattern is declared": `
    /* @inline always */ function open(list) { var [] = list; }
    open({ [Symbol.iterator]: () => (console.log("opened"), [][Symbol.iterator]()) });
    console.log("done");`,
  "a generator catches": `
    function* g() {
      for (let i = 0; i < 2; i++) {
        try { yield adder(i); throw i; } catch (e) { yield adder(add(e, 10)); console.log(e); }
      }
    }
    /* @inline always */ function make() { return function* () { try { yield adder(0); throw 4; } catch (e) { yield () => e; } }; }
    for (const it of [g(), make()()]) for (let r = it.next(); !r.done; r = it.next()) fs.push(r.value);
    show();`,
  "a generator's blocks declare functions": `
    /* @inline always */ function keep(k) { if (k) { fs.push(read); function read() { return k + read.name; } } }
    function* g(f) {
      { function f() {} console.log(sum([1]), f.name); }
      keep(f + 1); yield; keep(f + 2);
      console.log(f);
    }
    const steps = g(0); steps.next(); steps.next(); show();`,
  "an async function makes closures in a loop": `
    (async () => { for (let i = 0; i < 2; i++) { try { fs.push(adder(await i)); throw i; } catch (e) { await 0; console.log(add(e, 1)); } } show(); })();`,
  "copied classes keep their names and their blocks": `
    /* @inline always */ function shapes(k) {
      class Base { size() { return k; } }
      { class Shape extends Base { size() { return super.size() + 1; } } fs.push(() => new Shape().size() + Shape.name + Base.name); }
    }
    function f(Shape) { for (let i = 0; i < 2; i++) shapes(i); return Shape; }
    console.log(f("mine")); show();`,
  "a decorated class stands in a block": `
    for (let i = 0; i < 2; i++) { @((c) => c) class D { static k = i; m() { return sum([D.k]); } } fs.push(adder(new D().m())); }
    show();`,
  "classes of sibling blocks are kept by copied closures": `
    /* @inline always */ function later(make) { return () => new make().id; }
    function f() { { class C { id = 1; } fs.push(later(C)); } { class C { id = 2; } fs.push(later(C)); } }
    f(); show();`,
};

describe.each([
  { compiler: "5.9", compilerOptions: { target: undefined, noCheck: false, strict: false } },
  { compiler: "6.0", compilerOptions: { target: "ES5", ignoreDeprecations: "6.0", downlevelIteration: true } },
])("for ES5, with TypeScript $compiler", (setUp) => {
  const programs = Object.entries(ES5_PROGRAMS).map(([name, text]) => [name, program(text)]);
  itRunsTheSame(Object.fromEntries(programs), { ...setUp, shared: { "helpers.ts": HELPERS } });
});

describe("for ES5 with iterators", () => {
  itRunsTheSame(
    {
      "a generator leaves an inlined one from inside its loop": `export {};
    /* @inline always */ function* steps() { for (let i = 0; i < 2; i++) yield i; yield 9; }
    /* @inline always */ function* cases(k) { switch (k) { case 0: yield 1; } yield 8; }
    function* g(k) {
      for (const n of steps()) { yield n; break; }
      for (const n of cases(k)) { yield n; break; }
    }
    for (let it = g(0), r = it.next(); !r.done; r = it.next()) console.log(r.value);`,
    },
    { compilerOptions: { target: "ES5", ignoreDeprecations: "6.0", downlevelIteration: true } },
  );
});

it.each(["change();", "(Shape as any).prototype = { area: () => 2 };"])(
  "sees a class for ES5 get another prototype by `%s`",
  (change) => {
    const { calls } = compare(
      `class Shape { area() { return 1; } }
    class Other { size() { return 3; } }
    /* @inline never */ function change() { (Shape as any).prototype = { area: () => 2 }; }
    ${change}
    for (let i = 0; i < 2; i++) console.log(new Shape().area(), new Other().size());
    export {};`,
      { options: { auto: "all" }, compilerOptions: { target: "ES5", ignoreDeprecations: "6.0" } },
    );
    expect(calls).toContainEqual(expect.objectContaining({ callee: "size", outcome: "inlined" }));
  },
);

it("answers the ES5 transformer when it is passed to emit", () => {
  const source = {
    "helpers.ts": HELPERS,
    "main.ts": program("for (let i = 0; i < 2; i++) fs.push(adder(i)); show();"),
  };
  const compilerOptions = { target: "ES5", module: "CommonJS", lib: ["ES5"], noCheck: true };
  const project = new Project(source, { type: "commonjs", compiler: "5.9", compilerOptions });
  const built = project.program("out");
  built.emit(undefined, undefined, undefined, false, { before: [inlinable.default(built, {}, { ts: project.ts })] });
  expect(project.read("out/main.js")).not.toContain("adder");
  expect(project.output("out")).toBe("0,1\n");
});

describe("where the caller hides a global that the compiled copy needs", () => {
  const shared = {
    "helpers.ts": `
      /* @inline always */ export function cube(x) { let y = x ** 1; y **= 3; return y; }
      /* @inline always */ export function square(list) { list[0] **= 2; return list; }
      /* @inline always */ export function tagged(o) { return { first: 0, ...o, tag: () => 1, ...o }; }
      /* @inline always */ export function others(o) { const { a, ...rest } = o; return rest; }
      /* @inline always */ export function around(visit) { { function Math() {} return [visit(), Math]; } }
      /* @inline always */ export function later(x) { return async () => x; }`,
  };
  const program = (text) => `import { around, cube, later, others, square, tagged } from "./helpers";
    const given = JSON.parse('{ "a": 3, "b": 4 }');
    ${text}`;
  const both = "console.log(cube(given.a), tagged(given))";
  itRunsTheSame(
    {
      "by a function": program(`export function Math() {} ${both};`),
      "by a local class": program(`(() => { class Math {} class Object {} ${both}; })();`),
      "by a parameter": program(`((Math, Object) => { ${both}; console.log(Math, Object); })(1, 2);`),
      "around a literal that gains a rest pattern": program(
        "((Object) => console.log({ x: given ? others(given) : 0 }, Object))(1);",
      ),
      "by a private constant": program(`const Promise = given.b;
        later(others(given))().then((rest) => console.log(rest, Promise));`),
      "by a function of the copy": program(`// refused: TS9900020
        console.log(around(() => given.a ** 2));`),
      "from a helper": program(`// refused: TS9900020
        export class Promise {} later(1)().then((x) => console.log(x));`),
      "from an assignment to a property": program(`// refused: TS9900020
        export function Math() {} console.log(square([given.a]));`),
    },
    { shared, compilerOptions: { target: "ES2015" } },
  );

  it("by an import of an ES module", () => {
    const main = `import * as Object from "./helpers.js"; console.log(Object.tagged([3]), Object.others({ a: 1, b: 2 }));`;
    const compilerOptions = { target: "ES2015", noCheck: true, lib: ["ES5"] };
    const { errors, emitted } = compare({ ...shared, "main.ts": main }, { compilerOptions });
    expect(errors.map(({ code }) => code)).toEqual([9900020]);
    expect(emitted["main.js"]).not.toContain("tagged");
  });
});

it("keeps the call of a package's body that ES5 would make iterate over arrays only", () => {
  const library = new Project(
    {
      "index.ts":
        "/* @inlinable @inline always */ export function size(xs: any) { let n = 0; for (const x of xs) n++; return n; }",
    },
    { type: "commonjs", compilerOptions: { declaration: true, lib: ["ES2015"] } },
  ).build("out", {});
  const source = "import { size } from 'sizes'; declare const Set: any; console.log(size(new Set([1, 2])));";
  for (const downlevelIteration of [false, true]) {
    const compilerOptions = { target: "ES5", module: "CommonJS", lib: ["ES5"], downlevelIteration };
    const client = new Project(source, { type: "commonjs", compiler: "5.9", compilerOptions });
    for (const [name, text] of Object.entries(library.emitted)) client.write(`node_modules/sizes/${name}`, text);
    const { errors } = client.build("out", {});
    expect(errors.map(({ code }) => code)).toEqual(downlevelIteration ? [] : [9900021]);
    expect(client.output("out")).toBe("2\n");
  }
});

it("assigns both an exported variable and its export in a copied pattern with a default, under CommonJS", () => {
  const state = `
    let level = 0;
    export { level };
    /* @inline always */ function load(from: { level?: number }) { ({ level = 5 } = from); }
    export function restore(text: string) { load(JSON.parse(text)); return level; }`;
  const main = `import * as state from "./state"; for (const text of ['{"level":2}', "{}"]) console.log(state.restore(text), state.level);`;
  const compilerOptions = { module: "CommonJS", moduleResolution: "Node10" };
  const { output, errors } = compare(
    { "state.ts": state, "main.ts": main },
    { type: "commonjs", compiler: "5.9", compilerOptions },
  );
  expect(errors).toEqual([]);
  expect(output).toBe("2 2\n5 5\n");
});
