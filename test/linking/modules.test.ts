// Import cycles, inheritance, scripts and CommonJS, which the fuzzer does not generate.
import { describe, expect, it } from "vitest";
import { compare } from "../support/build";

function expectInlined(source, setUp) {
  const { errors, calls, emitted } = compare(source, setUp);
  expect(errors).toEqual([]);
  expect(new Set(calls.map(({ outcome }) => outcome))).toEqual(new Set(["inlined"]));
  return emitted;
}

describe.each(["module", "commonjs"])("as %s", (type) => {
  it("a cycle in which each body needs the other file's names", () => {
    expectInlined(
      `// file: even.ts
      import { isOdd, visits } from "./odd.js";
      import { note } from "./log.js";
      console.log("even runs");
      let depth = 0;
      /* @inline always */
      export function evenStep(n: number) { depth++; return note(n === 0 || isOdd(n - 1)) && visits.length >= 0; }
      export const report = () => depth;
      // file: odd.ts
      import { evenStep } from "./even.js";
      console.log("odd runs");
      export const visits: number[] = [];
      export function isOdd(n: number): boolean { visits.push(n); return n !== 0 && evenStep(n - 1); }
      // file: log.ts
      console.log("log runs");
      export function note(value: boolean) { console.log(value); return value; }
      // file: main.ts
      import { evenStep, report } from "./even.js";
      console.log(evenStep(4), report());`,
      { type },
    );
  });

  it("a constant that a cycle reads too early", () => {
    const { output } = compare(
      `// file: size.ts
      import "./early.js";
      let SIZE = 4;
      const FIXED = 5;
      /* @inline always */
      export function size() { return FIXED + SIZE; }
      // file: early.ts
      import { size } from "./size.js";
      try { console.log(size()); } catch (error) { console.log((error as Error).name); }
      // file: main.ts
      import { size } from "./size.js";
      console.log(size());`,
      { type },
    );
    expect(output).toBe("ReferenceError\n9\n");
  });

  it("default exports of every form, and a namespace through a barrel", () => {
    expectInlined(
      `// file: arrow.ts
      const offsets = [1];
      /* @inline always */
      export default (x: number) => x + offsets[0];
      // file: named.ts
      const offsets = [2];
      /* @inline always */
      function shift(x: number) { return x + offsets[0]; }
      export default shift;
      // file: deep/tools.ts
      const offsets = [3];
      export namespace Tools { const steps = [4]; /* @inline always */ export const add = (x: number) => x + offsets[0] + steps[0]; }
      export class Maker { /* @inline always */ static make() { return [this.name, offsets[0]]; } }
      // file: barrel.ts
      export * as all from "./deep/tools.js";
      // file: main.ts
      import arrow from "./arrow.js";
      import named from "./named.js";
      import { all } from "./barrel.js";
      class Mine extends all.Maker {}
      console.log(arrow(1), named(1), all.Tools.add(1), all.Maker.make(), Mine.make());`,
      { type },
    );
  });

  it("an import that is also used as a type, a decorator's argument or metadata", () => {
    const emitted = expectInlined(
      `// file: lib.ts
      export interface Shape { size: number }
      export class Service {}
      /* @inline always */
      export function twice(x: number) { return x * 2; }
      // file: main.ts
      import { Service, Shape, twice } from "./lib.js";
      Object.assign(Reflect, { metadata: (_key: string, types: { name: string }[]) => () => console.log(types.map(({ name }) => name)) });
      const inject = (value: unknown) => (..._args: unknown[]) => console.log(typeof value);
      class Client { constructor(@inject(twice) _service: Service) {} }
      const shape: Shape = { size: twice(2) };
      console.log(shape, Client.name);`,
      { type, compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true } },
    );
    expect(emitted["main.js"]).not.toContain("Shape");
  });
});

it("export = and import = require", () => {
  expectInlined(
    `// file: half.ts
    /* @inline always */
    function half(x: number) { return x / 2; }
    export = half;
    // file: main.ts
    import half = require("./half");
    console.log(half(5));`,
    { type: "commonjs" },
  );
});

it("a CommonJS .js file keeps a function that module.exports may replace", () => {
  const { errors } = compare(
    `// file: lib.js
    /** @inline always */
    function one() { return 1; }
    module.exports = { one, two: one() + 1 };
    // file: main.js
    const lib = require("./lib.js");
    lib.one = () => 7;
    console.log(lib.one(), lib.two);`,
    { type: "commonjs", compilerOptions: { allowJs: true } },
  );
  expect(errors).toEqual([]);
});

it("a script keeps its globals, and adds none that another script could have", () => {
  const emitted = expectInlined(
    `/* @inline always */
    function square(x: number) { return x * x; }
    let n = 2;
    console.log(square(n++));`,
    { type: "commonjs", compilerOptions: { moduleDetection: "legacy" } },
  );
  expect(emitted["main.js"]).toMatch(/function square[^]*const x\$[0-9a-f]{6} = n\+\+/);
});
