// Markers, options and the cost model, as the report tells them.
import { describe, expect, it } from "vitest";
import { compare } from "../support/build";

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
    const many = `/* @inline */ function large(x: number) ${LARGE}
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

describe("a function that always throws", () => {
  const THROWERS = `
    function raise(text: string): never { throw new RangeError("bad " + text); }
    /* @inline */ function reject(x: number) { raise(String(x)); }`;
  const run = (body) => `${THROWERS}
    /* @inline never */ function run(x: number) { ${body} return x; }
    for (const x of [1, -1]) try { console.log(run(x)); } catch (error) { console.log(String(error)); }`;

  it("stays a call, also behind another and under a hint", () => {
    expect(outcomes(run("if (x < 0) reject(x);"), { auto: true })).toEqual([
      "raise kept 9900112",
      "reject kept 9900112",
      "run kept 9900110",
    ]);
  });

  it("is not one that returns a rejected promise", () => {
    const source = `
      async function fail() { throw new RangeError("bad"); }
      function start() { return fail(); }
      const run = () => start().catch(() => console.log("rejected"));
      [0].forEach(run);`;
    expect(outcomes(source, { auto: true })).toContain("start inlined 9900101");
  });

  it("is inlined under always, or to spare the caller an object", () => {
    const forced = run("if (x < 0) /* @inline always */ reject(x);");
    expect(outcomes(forced, { auto: true })).toContain("reject inlined 9900100");
    const given = run("const p = { x }; if (x < 0) blame(p); x += p.x;");
    const blame = "function blame(p: { x: number }) { throw new Error('at ' + p.x); }";
    expect(outcomes(blame + given, { auto: true })).toContain("blame inlined 9900101");
  });
});

describe("hints that lead on to one another", () => {
  const LEVELS = 9;
  const levels = (declare) =>
    Array.from({ length: LEVELS }, (_, level) => declare(level, (level + 1) % LEVELS)).join("\n");
  const growthOf = (source) => {
    const { emitted, plain } = compare(source);
    const lengthOf = (files) => Object.values(files).join("").replace(/\s+/g, "").length;
    return lengthOf(emitted) / lengthOf(plain);
  };

  it("do not multiply a frozen class whose methods call each other", () => {
    const method = (level, next) => `
      level${level}(depth: number): number {
        if (depth <= 0) return this.peek();
        let value = this.level${next}(depth - 1);
        if (this.eat(${level})) value += this.level${next}(depth - 2);
        return this.eat(7) ? value ^ this.level${next}(depth - 3) : value;
      }`;
    const source = `
      /* @frozen */ class Parser {
        at = 0;
        constructor(readonly tokens: number[]) {}
        peek() { return this.tokens[this.at % this.tokens.length]; }
        eat(token: number) { return this.peek() === token && ++this.at > 0; }
        ${levels(method)}
      }
      console.log([new Parser([2, 1, 7, 0, 7, 3])].map((parser) => [parser.level0(5), parser.at]).join());`;
    expect(growthOf(source)).toBeLessThan(3);
    expect(outcomes(source, {})).toContain("eat inlined 9900101");
  });

  it("still paste a frozen member that makes many calls, if its receiver can then vanish", () => {
    const source = `
      /* @inline never */ const show = (x: number) => console.log(x);
      /* @frozen */ class Box {
        constructor(public low: number, public high: number) {}
        print() { show(this.low); show(this.high); show(this.high - this.low); }
      }
      /* @inline never */ function run(n: number) { const box = new Box(n, 2 * n); box.print(); }
      run(3);`;
    expect(outcomes(source, {})).toEqual(expect.arrayContaining(["Box inlined 9900105", "print inlined 9900101"]));
  });

  it("paste one level of a recursion through marked functions", () => {
    const declare = (level, next) => `
      /* @inline */ function level${level}(n: number): number {
        return n <= 0 ? ${level} : level${next}(n - 1) * 3 - level${next}(n - 2);
      }`;
    expect(growthOf(`${levels(declare)} console.log(level0(JSON.parse("6")));`)).toBeLessThan(4);
  });

  it("take back a wrapper by all the calls under it, in a callback too", () => {
    const source = `
      const log: number[] = [];
      /* @inline never */ const note = (x: number) => log.push(x);
      function twice(x: number) { log.push(x); log.push(-x); }
      function wrap(x: number) { twice(x); note(x); }
      const guarded = (body: () => void) => { try { body(); } finally { log.length %= 7; } };
      /* @inline never */ function run(n: number) { for (let i = 0; i < n; i++) guarded(() => wrap(i)); }
      run(3);
      console.log(log.join());`;
    expect(outcomes(source, { auto: true })).toEqual(
      expect.arrayContaining(["twice inlined 9900101", "wrap kept 9900113", "guarded inlined 9900101"]),
    );
  });

  it("do not count the calls that a constant removes", () => {
    const source = `
      const TRACE = false;
      /* @inline never */ const trace = (x: number) => console.log(x);
      function step(x: number) { if (TRACE) { trace(x); trace(x); trace(x); } return x * 3; }
      /* @inline never */ function run(x: number) { for (let i = 0; i < 3; i++) x = step(x); return x; }
      console.log(run(1));`;
    expect(outcomes(source, { auto: true })).toContain("step inlined 9900101");
  });
});
