// Links leave a module's own variables private, and still give copied bodies the right value at every moment.
import { describe, expect, it } from "vitest";
import { compare, Project } from "../support/build";

const ALWAYS = "/* @inline always */";

describe.each(["module", "commonjs"])("as %s", (type) => {
  function expectInlined(source, setUp) {
    const { errors, calls, ...rest } = compare(source, { type, ...setUp });
    expect(errors).toEqual([]);
    expect(new Set(calls.map(({ outcome }) => outcome))).toEqual(new Set(["inlined"]));
    return rest;
  }

  it("every kind of private name is reached, and only what may change is in an export list", () => {
    const { emitted } = expectInlined(
      `// file: lib.ts
      "use no memo";
      const table = [1, 2], { length } = table;
      let once = [3];
      var old = [4];
      var twice = [5];
      var twice = [6];
      let read = 0, written = 0;
      class Box { size = length; }
      ${ALWAYS} export function all() { return [table, length, once, old, twice, read, ++written, written, new Box(), helper()]; }
      export function change() { read++; written += 10; }
      function helper() { return helper.name; }
      // file: late.ts
      export const first = JSON.stringify(1);
      import { all } from "./lib.js";
      export const early = all();
      // file: main.ts
      import { all, change } from "./lib.js";
      import { early } from "./late.js";
      console.log(early, all());
      change();
      console.log(all(), all()[0] === all()[0]);`,
    );
    const listed = [...emitted["lib.js"].matchAll(/(\w+) as __inline_/g)].map(([, name]) => name);
    expect(listed.sort()).toEqual(type === "module" ? ["read", "twice"] : []);
    expect(emitted["lib.js"]).toMatch(/^("use strict";\n)?"use no memo";/);
  });

  it("a cycle sees each name as soon as it has its value, and not before", () => {
    const { output } = expectInlined(
      `// file: lib.ts
      import { look } from "./probe.js";
      const first = [look()], second = [look()];
      var old = [look()];
      const { a, b = look() } = { a: [1] } as { a: number[]; b?: unknown };
      class Box { static seen: unknown = look(); }
      look();
      function helper() { return helper.name; }
      ${ALWAYS} export function getFirst() { return first.length; }
      ${ALWAYS} export function getSecond() { return second.length; }
      ${ALWAYS} export function getOld() { return old?.length; }
      ${ALWAYS} export function getA() { return a; }
      ${ALWAYS} export function getBox() { return typeof Box; }
      ${ALWAYS} export function getHelper() { return helper(); }
      // file: probe.ts
      import * as lib from "./lib.js";
      export function look(): number {
        const reads = [() => lib.getFirst(), () => lib.getSecond(), () => lib.getOld(), () => lib.getA(), () => lib.getBox(), () => lib.getHelper()];
        console.log(...reads.map((read) => { try { return read(); } catch (error) { return (error as Error).name; } }));
        return 0;
      }
      look();
      // file: main.ts
      import "./lib.js";`,
    );
    expect(output).toContain("\n1 ReferenceError undefined ReferenceError ReferenceError helper\n");
  });
});

it("a cycle through JavaScript that the build does not see", () => {
  const project = new Project(
    `// file: bridge.d.ts
    export {};
    // file: lib.ts
    import "./bridge.js";
    function helper() { return helper.name; }
    ${ALWAYS} export function name() { return helper(); }
    // file: user.ts
    import { name } from "./lib.js";
    console.log(name());
    // file: main.ts
    import "./lib.js";`,
  );
  for (const outDir of ["plain", "inlined"]) project.write(`${outDir}/bridge.js`, `import "./user.js";`);
  project.build("plain");
  expect(project.build("inlined", {}).calls).toMatchObject([{ outcome: "inlined" }]);
  expect([project.output("plain"), project.output("inlined")]).toEqual(["helper\n", "helper\n"]);
});
