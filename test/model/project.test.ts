// What the model follows in the project's own files, and what it says where it gives up.
import { expect, it } from "vitest";
import { compare } from "../support/build";

const VEC = `class Vec { constructor(x) { this.x = x; } twice() { return this.x * 2; } }`;
const USE = `for (let i = 0; i < 2; i++) console.log(new Vec(i).twice());`;
const LOOSE = { options: { auto: true }, compilerOptions: { noCheck: true } };

const outcomeOf = (calls, name) => calls.find(({ callee }) => callee === name);

it("follows a CommonJS file's exports, into a file that patches one", () => {
  const build = (patch) =>
    compare(
      `// file: main.js
      "use strict";
      ${VEC}
      exports.Vec = Vec;
      exports.run = () => { ${USE} };
      require("./patch.js");
      exports.run();
      // file: patch.js
      const { Vec } = require("./main.js");
      ${patch}`,
      { ...LOOSE, type: "commonjs", compilerOptions: { allowJs: true, noCheck: true } },
    );
  expect(outcomeOf(build("new Vec(1) instanceof Vec;").calls, "twice").outcome).toBe("inlined");
  expect(outcomeOf(build("Vec.prototype.twice = () => -1;").calls, "twice").outcome).toBe("kept");
});

it.each([
  ["a cycle of re-exports", `import { Vec } from "./ring.js"; Vec.prototype.twice = () => -1;`],
  ["a dynamic import", `(await import("./vec.js")).Vec.prototype.twice = () => -1; export {};`],
  ["a computed import", `(await import("./v" + "ec.js")).Vec.prototype.twice = () => -1; export {};`],
  ["an import alias", `import * as all from "./vec.js"; import V = all.Vec; V.prototype.twice = () => -1;`],
])("sees a patch through %s", (_name, patch) => {
  const { output } = compare(
    `// file: main.ts
    import "./patch.js";
    import { Vec } from "./vec.js";
    ${USE}
    // file: patch.ts
    ${patch}
    // file: ring.ts
    export * from "./ring2.js";
    export * from "./vec.js";
    // file: ring2.ts
    export * from "./ring.js";
    // file: vec.ts
    export ${VEC}`,
    LOOSE,
  );
  expect(output).toBe("-1\n-1\n");
});

it.each([
  "[new Vec(1)].map(Object.getPrototypeOf)[0]",
  "Object.getPrototypeOf.bind(Object)(new Vec(1))",
  "Object.getPrototypeOf(...[new Vec(1)])",
  "new (class { take = Reflect.getPrototypeOf; })().take(new Vec(1))",
])("sees a patch of %s", (prototype) => {
  expect(compare(`${VEC} ${prototype}.twice = () => -1; ${USE} export {};`, LOOSE).output).toBe("-1\n-1\n");
});

it("sees a static field run the setter of a base", () => {
  const { output } = compare(
    `class Base { static set fast(twice) { this.prototype.twice = twice; } }
    class Vec extends Base { twice() { return 2; } static fast = () => -1; }
    ${USE} export {};`,
    { ...LOOSE, compilerOptions: { noCheck: true, useDefineForClassFields: false } },
  );
  expect(output).toBe("-1\n-1\n");
});

it("names the place where it gave up", () => {
  const { calls } = compare(
    `// file: main.ts
    import { Vec } from "./vec.js";
    import { show } from "./show.js";
    class Clock { static now() { return 1; } }
    const Ops = { add(a, b) { return a + b; } };
    show(Vec);
    if (Date.now() < 0) Clock.now = () => 2;
    new Set().add(Ops);
    for (let i = 0; i < 2; i++) console.log(new Vec(i).x, Clock.now(), Ops.add(i, 1));
    // file: show.ts
    export function show(kind) {
      console.log(typeof Reflect.apply(String, null, [kind]));
    }
    // file: vec.ts
    export ${VEC}`,
    LOOSE,
  );
  const reasonFor = (name) => calls.findLast(({ callee }) => callee === name).reason;
  expect(reasonFor("Vec")).toMatch(/^its class is handed to code that may change it, at \S*show\.ts:2:\d+$/);
  expect(reasonFor("now")).toMatch(/^it is replaced, at \S*main\.ts:6:\d+$/);
  expect(reasonFor("add")).toMatch(/^its object is handed to code that may change it, at \S*main\.ts:7:\d+$/);
});

it("gives up what arrives where too many things do", () => {
  const classes = Array.from({ length: 40 }, (_, index) => `Kind${index}`);
  const { output } = compare(
    `${classes.map((name) => `class ${name} { size() { return 1; } }`).join("\n")}
    function patch(kind) { kind.prototype.size = () => 2; }
    [0].forEach(() => { ${classes.map((name) => `patch(${name});`).join(" ")} });
    for (let i = 0; i < 1; i++) console.log(new Kind0().size(), new Kind39().size());
    export {};`,
    LOOSE,
  );
  expect(output).toBe("2 2\n");
});
