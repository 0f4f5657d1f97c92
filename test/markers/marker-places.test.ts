// Wherever a marker stands, it takes effect or is an error. Each case is a file of one build.
import { createRequire } from "node:module";
import { describe, expect, it } from "vitest";
import { checkout, compare, compilers } from "../support/build";

const require = createRequire(import.meta.url);
const ALWAYS = "/* @inline always */";
const PRELUDE = `export {}; const f = (_?: unknown) => 1, o: any = { x: 1 }; function Old() {}\n`;

/** § stands for the marker, and each case gets a name of its own for `m`. */
function buildAll(lines) {
  const files = lines.map((line, index) => [
    `case${index}.ts`,
    PRELUDE + line.replaceAll("§", ALWAYS).replace(/\bm\b/g, `m${index}`),
  ]);
  const main = files.map(([name]) => `import "./${name.replace(".ts", ".js")}";\n`).join("") + "console.log(1);";
  const { errors, calls } = compare({ ...Object.fromEntries(files), "main.ts": main });
  return files.map(([name]) => ({
    errors: errors.filter(({ at }) => at.startsWith(`${name}:`)),
    outcomes: calls.filter(({ file }) => file === `src/${name}`).map(({ outcome }) => outcome),
  }));
}

it("names the place that does not support a marker", () => {
  const cases = [
    ["§ o.x = f();", "a property that is assigned"],
    ["/* @inline never */ o.x += f();", "a property that is assigned"],
    ["§ o.x++;", "a property that is assigned"],
    ["({ a: [§ o.x] } = { a: [1] });", "a property that is assigned"],
    ["for (§ o.x of [1]);", "a property that is assigned"],
    ["delete § o.x;", "a property that is assigned or deleted"],
    ["§ o.m = () => 1;", "a function that is only a value"],
    ["[1].map(§ (x) => x);", "a function that is only a value"],
    ["class A { § ['m']() {} }", "a member with a computed name"],
    ["class A { § m = () => 1; }", "a class field"],
    ["class A { § static { f(); } }", "a static block"],
    ["class A { /* @semantics(debugBuild) */ static m() { return true; } }", "a method or a getter"],
    ["const all = { § f };", "a shorthand property"],
    ["const all = { /* @inlinable */ m() {} };", "a member of a prototype or an object literal"],
    ["function g(§ m = () => 1) {}", "a parameter"],
    ["declare namespace N { § function m(): void; }", "a function that is only declared"],
    ["§ namespace N { export function m() {} }", "a namespace"],
  ];
  expect(buildAll(cases.map(([line]) => line)).map(({ errors }) => errors)).toMatchObject(
    cases.map(([, place]) => [{ code: 9900003, message: expect.stringContaining(`is not supported on ${place}`) }]),
  );
});

describe("always on a member of a prototype or an object literal", () => {
  it("expands its call, or fails there", () => {
    const lines = [
      "§ Old.prototype.m = function () { return 1; }; console.log(new (Old as any)().m());",
      "Old.prototype['m'] = § function () { return 1; }; console.log(new (Old as any)().m());",
      "Old.prototype = { § m() { return 1; } }; console.log(new (Old as any)().m());",
      "class A { m() { return 0; } } § A.prototype.m = () => 1; console.log(new A().m());",
      "interface A { m(): number } class A {} § A.prototype.m = () => 1; console.log(new A().m());",
      "const all = { § m() { return 1; } }; console.log(all.m());",
      "const all = { § m: () => 1 }; console.log(all.m());",
      "const all: Record<string, () => number> = { m: § () => 1 }; console.log(all.m());",
      "const all = { § get m() { return 1; } }; console.log(all.m);",
    ];
    const results = buildAll(lines).map(
      ({ errors, outcomes }) => errors.length + outcomes.filter((outcome) => outcome === "inlined").length,
    );
    expect(results).toEqual(lines.map(() => 1));
  });

  it("leaves other calls of that name alone", () => {
    const results = buildAll([
      "§ Old.prototype.m = function () {}; /* @inline never */ new (Old as any)().m();",
      "§ Old.prototype.m = function () {}; class A { m() {} } new A().m();",
      "export const all = { § m() {} }, other = { m() {} }; other.m(); f(all.m);",
    ]);
    expect(results.flatMap(({ errors }) => errors)).toEqual([]);
  });
});

describe("@frozen", () => {
  function read(text) {
    const ts = compilers["6.0"];
    require(`${checkout}/dist/typescript.js`).useTypeScript(ts);
    const file = ts.createSourceFile("main.ts", text, ts.ScriptTarget.Latest, true);
    const { frozenClasses, remarks, problems } = require(`${checkout}/dist/markers/read.js`).readMarkers(file);
    return { frozen: frozenClasses.size, remarks: remarks.length, problems };
  }

  it.each([
    "/* @frozen */ class A {}",
    "/** A point. @_fixed_layout */ export abstract class A {}",
    "export default /* @frozen */ class {}",
    "// @frozen\nconst A = class {} as object;",
    "use(/* @frozen */ class A {});",
    "/* @frozen */ @sealed class A {}",
    "@sealed /* @frozen */ class A {}",
    "/* @frozen */ exports.A = class {};",
  ])("%s marks the class", (text) => {
    expect(read(text)).toEqual({ frozen: 1, remarks: 0, problems: [] });
  });

  it.each([
    "/** @frozen */ const a = Object.freeze({});",
    "/* @frozen */ interface A {}",
    "/* @frozen */ declare class A {}",
    "class A { /* @frozen */ x = 1; }",
    "/* @frozen */ new (class {})();",
    "f();\n/* @frozen */",
  ])("%s is only a remark", (text) => {
    expect(read(text)).toEqual({ frozen: 0, remarks: 1, problems: [] });
  });
});
