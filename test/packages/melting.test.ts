// A package's combinators are worked out in the build, and what cannot be stays as it was written.
import { expect, it } from "vitest";
import { compareWithPackages } from "./support";

const [MELTED, NOT_MELTED] = [9900106, 9900120];

const LIBRARY = `// file: node_modules/lib/package.json
  { "name": "lib", "version": "1.2.3", "type": "module", "exports": "./index.js" }
  // file: node_modules/lib/index.js
  const Present = { has: true };
  const nothing = Object.create({ has: false });
  export const none = () => nothing;
  export const some = (value) => Object.assign(Object.create(Present), { value });
  export var map = function (f) { return (it) => (it.has ? some(f(it.value)) : none()); };
  export const keepIf = (test) => (it) => (it.has && test(it.value) ? it : none());
  export const pipe = (value, ...steps) => steps.reduce((last, step) => step(last), value);
  export const flow = (first, second) => (value) => second(first(value));
  const fits = (pattern, value) =>
    typeof pattern === "function" ? pattern(value) : Object.keys(pattern).every((key) => fits(pattern[key], value[key]));
  export const all = (pattern, list) => list.every((item) => fits(pattern, item));
  export const visits = (list, ...steps) => { let n = 0; if (Array.isArray(list)) list.forEach(() => steps[0](n++)); return n; };
  export const tried = (...steps) => { try { return steps[0](); } catch { return 0; } };`;

const MAIN = `// file: main.ts
  import { all, flow, keepIf, map, pipe, some, tried, visits } from "lib";
  const halve = flow(some, map((n) => n / 2));
  /* @inline never */ function subject(n: number, points: { x: number }[], sparse: any) {
    console.log(pipe(some(n), map((x) => x + 1), keepIf((x) => x > 1)));
    console.log(halve(n).value);
    console.log(all({ x: (x) => x >= n }, points));
    console.log(visits(sparse, (count) => count));
    console.log(tried(() => n));
  }
  for (const n of [0, 1, 2]) subject(n, [{ x: 1 }, { x: 2 }], [1, , 2]);`;

it.each([{}, { trust: "types" }, { trust: "types", verify: true }])("melts a package's combinators with %j", (more) => {
  const { calls, code } = compareWithPackages(`${MAIN}\n${LIBRARY}`, { options: { auto: "all", ...more } });
  const melted = calls.filter((call) => call.code === MELTED).map(({ callee }) => callee);
  expect(melted).toEqual(expect.arrayContaining(["pipe", "map", "keepIf", "halve", "all"]));
  expect(code).toContain("tried(() => n)");
  expect(calls.find(({ callee }) => callee === "tried")).toMatchObject({
    code: NOT_MELTED,
    reason: expect.stringContaining("'try'"),
  });
});

it("follows a package's object through an array method", () => {
  const { project } = compareWithPackages(
    `// file: main.ts
    import { configure, tune, withMode, withRate } from "lib";
    configure({ mode: 3 });
    tune({ rate: 4 });
    console.log(withMode((mode) => mode), withRate((rate) => rate));
    // file: node_modules/lib/index.js
    "use strict";
    const options = { mode: 1 };
    exports.configure = (given) => [options].forEach((each) => Object.assign(each, given));
    const limits = { rate: 1 };
    const all = [limits];
    exports.tune = (given) => all.forEach((each) => Object.assign(each, given));
    exports.withRate = (...steps) => steps[0](limits.rate);
    exports.withMode = (...steps) => steps[0](options.mode);`,
    { options: { auto: "all" } },
  );
  expect(project.output("inlined")).toBe("3 4\n");
});

it("takes no pattern for options that a call might merge into, and reads a constant that may have changed", () => {
  const { calls, project } = compareWithPackages(
    `// file: main.ts
    import { anyText, fits, orElse, pipe, retag, wrap } from "lib";
    /* @inline never */ function subject(value: unknown) {
      console.log(fits(anyText, value), pipe(wrap(value), orElse(0)));
    }
    for (const value of ["a", null]) subject(value);
    retag(wrap(null));
    subject(null);
    // file: node_modules/lib/package.json
    { "name": "lib", "version": "1.2.3", "type": "module", "exports": "./index.js" }
    // file: node_modules/lib/index.js
    const test = Symbol();
    export const anyText = { [test]: (value) => typeof value === "string" };
    export const fits = (...given) => given[0][test](given[1]);
    const nothing = { tag: "none" };
    export const none = () => nothing;
    export const wrap = (value) => (value === null ? none() : { tag: "some", value });
    export const orElse = (other) => (it) => (it.tag === "none" ? other : it.value);
    export const pipe = (value, ...steps) => steps.reduce((last, step) => step(last), value);
    export const retag = (it) => { it.tag = "some"; };`,
    { options: { auto: "all" } },
  );
  expect(project.output("inlined")).toBe("true a\nfalse 0\nfalse undefined\n");
  const melted = calls.filter((call) => call.code === MELTED).map(({ callee }) => callee);
  expect(melted).toEqual(expect.arrayContaining(["fits", "pipe"]));
});

it("sees what a package's constant gains under a symbol", () => {
  const { project } = compareWithPackages(
    `// file: main.ts
    import { mark, withMark } from "lib";
    mark();
    console.log(withMark((mark) => mark));
    // file: node_modules/lib/index.js
    "use strict";
    const key = Symbol();
    const state = { [key]: 1 };
    const inherited = Object.create(state);
    exports.mark = () => { state[key] = 2; inherited[key] = 3; };
    exports.withMark = (...steps) => steps[0](state[key] + " " + inherited[key]);`,
    { options: { auto: "all" } },
  );
  expect(project.output("inlined")).toBe("2 3\n");
});

const GIVES_CALL = `class Marker {
    static [Symbol.hasInstance](it) { Object.defineProperty(it, "call", { value: () => "own", configurable: true }); return true; }
  }
  void (double instanceof Marker);`;

it.each([
  ["the project", GIVES_CALL.replace("(it)", "(it: object)"), ""],
  ["the package", "", GIVES_CALL],
  ["a store in the package", "", `const { ...copy } = { double }; copy.double.call = () => "own";`],
])("sees %s give a package's function a 'call' of its own", (_by, inProject, inPackage) => {
  const { project } = compareWithPackages(
    `// file: main.ts
    import { change, double } from "lib";
    ${inProject}
    for (let i = 0; i < 2; i++) {
      change();
      console.log(double.call(undefined, i));
    }
    // file: node_modules/lib/index.js
    "use strict";
    function double(n) { return n * 2; }
    exports.double = double;
    exports.change = () => { ${inPackage} };`,
    { options: { auto: "all" } },
  );
  expect(project.output("inlined")).toBe("own\nown\n");
});
