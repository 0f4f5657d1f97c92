// Markers, options and the cost model, as the report tells them.
import { describe, expect, it } from "vitest";
import { compare } from "./support/build";

const LARGE = `{ ${"x = (x * 31 + 7) ^ (x >>> 3);".repeat(5)} return x; }`;

function outcomes(source, options) {
  const { calls, errors } = compare(source, { options });
  expect(errors).toEqual([]);
  return calls.map(({ callee, outcome, code }) => `${callee} ${outcome} ${code}`);
}

describe("optimize", () => {
  const source = `
    /* @inline always */ const forced = (x: number) => x * x + x;
    /* @inline */ const small = (x: number) => -x;
    /* @inline optimized */ const wide = (x: number) => x * x + x * 1000 - 1;
    const unmarked = (x: number) => x;
    const n = JSON.parse("3");
    console.log(forced(n), small(n), wide(n), unmarked(n));`;

  it.each([
    ["speed", ["forced inlined 9900100", "small inlined 9900101", "wide inlined 9900101"]],
    ["size", ["forced inlined 9900100", "small inlined 9900102", "wide kept 9900115"]],
    ["none", ["forced inlined 9900100", "small kept 9900111", "wide kept 9900111"]],
  ])("%s", (optimize, expected) => expect(outcomes(source, { optimize })).toEqual(expected));
});

it("keeps an assertion behind a module's flag, and no other call there", () => {
  const { calls } = compare(
    `const DEBUG = Date.now() < 0;
    const isValid = (n: number) => n >= 0;
    function check(n: number) { if (DEBUG) console.log(isValid(n)); }
    const twice = (n: number) => n * 2;
    function run(n: number) { for (let i = 0; i < 3; i++) { if (DEBUG) check(n); if (DEBUG) n = twice(n); } return n; }
    console.log(run(1));`,
    { options: { auto: true } },
  );
  const codeOf = (name) => calls.find(({ callee }) => callee === name).code;
  expect(["isValid", "check", "twice"].map(codeOf)).toEqual([9900112, 9900112, 9900101]);
});

it("keeps best-effort calls on cold paths", () => {
  const source = `
    /* @inline */ const text = (x: unknown) => "got " + x;
    function check(x: number) {
      if (x < 0) { console.log(text(x)); throw new Error(text(x)); }
      return text(x);
    }
    try { console.log(check(1), check(-1)); } catch (error) { console.log(text(error)); }`;
  expect(outcomes(source, {})).toEqual([
    "text kept 9900112",
    "text kept 9900112",
    "text inlined 9900101",
    "text kept 9900112",
  ]);
});

describe("auto", () => {
  const source = `
    const tiny = (x: number) => x + 1;
    function large(x: number) ${LARGE}
    function pair(x: number) { ${"x = (x * 31 + 7) ^ (x >>> 3);".repeat(5)} return { x, y: 1 }; }
    function* lazy() {}
    /* @inline never */ function run(n: number) {
      let sum = tiny(n) + large(n) + pair(n).x + new Set(lazy()).size;
      for (let i = 0; i < n; i++) sum += large(i);
      return sum;
    }
    console.log(run(3));`;

  it("is off by default", () => expect(outcomes(source, {})).toEqual(["run kept 9900110"]));

  it("weighs size, loops and what inlining exposes", () => {
    expect(outcomes(source, { auto: true })).toEqual([
      "tiny inlined 9900101",
      "large kept 9900113",
      "pair inlined 9900101",
      "lazy kept 9900011",
      "large inlined 9900101",
      "run kept 9900110",
    ]);
  });

  it('inlines all that is safe under "all"', () => {
    expect(outcomes(source, { auto: "all" }).filter((row) => row.includes("kept"))).toEqual([
      "lazy kept 9900011",
      "run kept 9900110",
    ]);
  });

  it("allows more where arguments are constant", () => {
    const constants = `
      function poly(x: number, a: number, b: number) { return a * x * x * x + b * x * x + a * b * x + a; }
      /* @inline never */ function run(x: number) { return poly(x, x, x) + poly(x, 2, 3); }
      console.log(run(2));`;
    expect(outcomes(constants, { auto: true }).slice(0, 2)).toEqual(["poly kept 9900113", "poly inlined 9900101"]);
  });

  it("stops growing a very large caller", () => {
    const many = `function large(x: number) ${LARGE}
      /* @inline never */ function run(x: number) { for (const _ of [0]) { ${"x = large(x);".repeat(200)} } return x; }
      console.log(run(1));`;
    const rows = outcomes(many, { auto: true });
    expect([rows[0], rows[199]]).toEqual(["large inlined 9900101", "large kept 9900114"]);
  });
});

it("writes the report, with paths relative to the tsconfig", () => {
  const source = `// file: lib/ma"in.ts\n/* @inline always */\nexport const f = () => 1;\n  f();\n// file: main.ts\nconsole.log(/* @inline never */ Math.abs(1));`;
  const { project } = compare(source, { options: { report: "reports/inlining.json" } });
  expect(JSON.parse(project.read("reports/inlining.json"))).toEqual({
    version: 1,
    calls: [
      {
        file: "src/main.ts",
        line: 1,
        column: 33,
        callee: "abs",
        outcome: "kept",
        reason: "the call is marked '@inline never'",
        code: 9900110,
      },
      {
        file: 'src/lib/ma"in.ts',
        line: 3,
        column: 3,
        callee: "f",
        outcome: "inlined",
        reason: "the function is marked '@inline always'",
        code: 9900100,
      },
    ],
  });
});
