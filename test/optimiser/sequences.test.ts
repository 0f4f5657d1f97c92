// Generators and array methods as loops: the traps, the remarks and the limits.
import { describe, expect, it } from "vitest";
import { compare } from "../support/build";
import { itRunsTheSame } from "../support/programs";

const ARRAYS = { lib: ["ES2022"] };

it("keeps an array method under auto alone, and makes a checked loop of a marked one", () => {
  const { calls } = compare(
    `export const list = [1, 2, 3];
    for (let i = 0; i < 2; i++) console.log(list.map((n) => n + i), list./* @inline */ filter((n) => n > i));`,
    { options: { auto: true }, compilerOptions: ARRAYS },
  );
  expect(calls.map(({ callee, code }) => `${callee} ${code}`)).toEqual(["map 9900113", "filter 9900109"]);
});

describe("yield*", () => {
  const closing = (body, refusal = "// refused: TS9900011") => `${refusal}
    /* @inline always */ function* inner() { ${body} }
    function* outer() { yield* inner(); yield "after"; }
    const walk = outer();
    console.log(walk.next(), walk.return(7), walk.next(), walk.next());`;

  itRunsTheSame({
    "runs the delegate's finally": closing(`try { yield 1; } finally { console.log("closed"); }`, ""),
    "ends though the delegate's finally returns": closing("try { yield 1; } finally { return 5; }"),
    "ends though the delegate's finally breaks": closing("for (;;) try { yield 1; } finally { break; }"),
    "goes on after a yield in the delegate's finally": closing("try { yield 1; } finally { yield 2; }"),
    "ends though the delegate catches its own closing": closing(
      "try { try { yield 1; } finally { throw 2; } } catch {}",
    ),
    "of an async generator is kept": `// refused: TS9900011
      /* @inline always */ async function* inner() { yield 1; }
      (async () => { for await (const n of inner()) console.log(n); })();`,
  });
});

describe("always on [Symbol.iterator]", () => {
  const WALK = `class Walk {
    constructor(public size: number) {}
    /* @inline always */ *[Symbol.iterator]() { try { for (let i = 0; i < this.size; i++) yield i; } finally { console.log("closed"); } }
  }`;

  it("reaches every consumer of a value of that type, in another file too", () => {
    const { calls, errors, emitted } = compare(`
      // file: walk.ts
      export ${WALK}
      // file: main.ts
      import { Walk } from "./walk.js";
      function* use(walk: Walk) {
        for (const n of walk) { if (n === 2) break; walk.size++; }
        const [first, second] = walk;
        console.log(first, second, [...walk]);
        yield* walk;
      }
      console.log(Array.from(use(new Walk(2))));`);
    expect(errors).toEqual([]);
    expect(calls.map(({ callee, outcome }) => `${callee} ${outcome}`)).toEqual(
      Array(4).fill("Symbol.iterator inlined"),
    );
    expect(emitted["main.js"]).not.toMatch(/ of |\* walk|\.\.\.walk|= walk;/);
  });

  const USE = "function use(walk: Walk) { for (const n of walk) console.log(n); }";
  it.each([
    ["an override", "class Odd extends Walk { *[Symbol.iterator]() { yield 9; } }\nuse(new Odd(1));"],
    ["an assignment", "const odd = new Walk(1);\nodd[Symbol.iterator] = function* () { yield 9; };\nuse(odd);"],
    ["a literal that stands in", "use({ size: 1, *[Symbol.iterator]() { yield 9; } });"],
  ])("is refused with %s", (_, rival) => {
    const { errors } = compare(`${WALK}\n${USE}\n${rival}`);
    expect(errors).toMatchObject([
      { code: 9900014, message: expect.stringContaining("'Symbol.iterator': it is overridden") },
    ]);
  });

  it("is an error on one that is static, or no generator", () => {
    const { errors } = compare(`
      class A { /* @inline always */ static *[Symbol.iterator]() { yield 1; } }
      class B { /* @inline always */ [Symbol.iterator]() { return [2].values(); } }
      console.log(...A, ...new B());`);
    expect(errors.map(({ code }) => code)).toEqual([9900003, 9900003]);
  });
});

describe("array methods under trust", () => {
  itRunsTheSame(
    {
      "a first value is read after the stages before it": `
        const box = { size: 1 };
        function f(list: number[]) { return list.map((n) => (box.size += n)).reduce((_, n) => n, box.size); }
        function g(list: number[]) { return list.filter((n) => (box.size = n) > 9).reduce((_, n) => n, box.size); }
        console.log(f([1, 2]), g([1, 2]));`,
      "'super' is no value": `
        class Stack extends Array<number> {
          show() { for (const n of super.values()) console.log(n); return super.map((n) => n * 2); }
        }
        console.log((Stack.of(1, 2) as Stack).show().length, [1].some((n) => n > 0));`,
      "a missing receiver throws before the first value is computed": `
        function f(list?: number[]) { return list.reduce((a, b) => a + b, (console.log("first"), 0)); }
        try { f(); } catch { console.log("threw"); }`,
      "always on 'entries' is refused in a loop that cannot count": `// refused: TS9900015
        function f(list: number[]) { for (var entry of list./* @inline always */ entries()) console.log(entry); }
        f([1]);`,
    },
    { options: { auto: "all", trust: "types" }, compilerOptions: ARRAYS },
  );

  it("always on 'entries' holds whatever 'optimize' is", () => {
    const source = "for (const [at, n] of [4, 5]./* @inline always */ entries()) console.log(at, n);";
    const { errors, emitted } = compare(source, { options: { trust: "types", optimize: "none" } });
    expect(errors).toEqual([]);
    expect(emitted["main.js"]).not.toContain("entries(");
  });
});

describe("array methods without trust", () => {
  itRunsTheSame(
    {
      "a proxy sees the same reads in the same order": `
        const traps = Object.fromEntries(["get", "has", "getPrototypeOf"].map((trap) =>
          [trap, (...args: any[]) => (console.log(trap, args[1]), Reflect[trap](...args))]));
        function f(list: number[]) {
          console.log(list.map((n) => n + 1), list.filter((n) => n > 1), list.flatMap((n) => [n, n]));
          console.log(list.reduceRight((a, b) => a - b), list.find((n) => n > 1), list.every((n) => n < 2));
        }
        f(new Proxy([1, , 2], traps));`,
    },
    { options: { auto: "all" }, compilerOptions: ARRAYS },
  );
});

describe("remarks", () => {
  function remarksOn(cases, declarations, options) {
    const source = `${cases.map(([code]) => `{ ${code} }`).join("\n")}\n`;
    const { calls, errors } = compare(
      `${declarations.replaceAll("\n", " ")} function run(list: number[], bytes: Uint8Array) {
      ${source} }\n/* @inline never */ run([1, 2, 3], Uint8Array.of(200, 3));`,
      { options },
    );
    expect(errors).toEqual([]);
    return cases.map(([code, callee], index) => {
      const call = calls.findLast((each) => each.line === index + 2 && each.callee === callee);
      return [code, callee, `${call?.outcome}: ${call?.reason}`];
    });
  }

  it("say why two stages are not fused", () => {
    const apart = (why) => `inlined: it became a loop of its own; not fused: ${why}`;
    const cases = [
      [
        "console.log(list.map((n) => n * 2).filter((n) => n > 2));",
        "filter",
        "inlined: it was fused into the loop of the stage before it",
      ],
      ["console.log(list.map((n) => 6n / big).some((n) => n > 2n));", "some", apart("the callback of 'map' may throw")],
      [
        "list.filter((n) => n > 1).forEach((n) => console.log(n));",
        "forEach",
        apart("the callback of 'forEach' may have effects"),
      ],
      [
        "console.log(list.map((n) => n + 1).map((n, _, all) => n / all.length));",
        "map",
        apart("the callback of 'map' takes the whole array"),
      ],
      [
        "console.log(list.map((n) => n + 1).reduceRight((a, b) => a - b));",
        "reduceRight",
        apart("'reduceRight' starts from the end"),
      ],
      [
        "console.log(list.flatMap((n) => [n, n]).filter((n) => n > 1));",
        "filter",
        apart("'flatMap' does not pass on one item at a time"),
      ],
      [
        "console.log(bytes.map((n) => n * 2).reduce((a, b) => a + b));",
        "reduce",
        apart("a typed array converts what 'map' gives it"),
      ],
      [
        "console.log(list.map((n) => n, list));",
        "map",
        "kept: it is not given just a callback, and for 'reduce' a first value",
      ],
      [
        "console.log(list.map(Math.random() < 2 ? Number : Math.abs));",
        "map",
        "kept: its callback is not known until the program runs",
      ],
    ];
    expect(remarksOn(cases, "let big = 2n; big++;", { auto: "all", trust: "types" })).toEqual(cases);
  });

  it("say what is checked without trust, and why a generator stays", () => {
    const generators = `
      function* two() { yield 1; yield 2; }
      function* late() { try { yield 1; } finally { yield 2; } }
      function* passing(items: Iterable<number>) { yield* items; }`;
    const cases = [
      [
        "console.log(list.map((n) => n * 2));",
        "map",
        "inlined: it became a loop, behind a check that the receiver is a plain array",
      ],
      ["console.log(bytes.map((n) => n * 2));", "map", "kept: nothing shows that the receiver is a typed array"],
      [
        "console.log(two().next());",
        "two",
        "kept: it is a generator, and no 'for...of', spread, pattern or 'yield*' here is the only use of what it returns",
      ],
      ["for (const n of late()) console.log(n);", "late", "kept: it yields in a 'finally' block"],
      [
        "for (const n of passing(new Set(list))) console.log(n);",
        "passing",
        "kept: it delegates with 'yield*' to something that cannot be inlined",
      ],
      [
        "for (const n of two()) console.log(class { static n = n; });",
        "two",
        "kept: the loop's body has syntax that cannot be repeated at each yield",
      ],
    ];
    expect(remarksOn(cases, generators, { auto: "all" })).toEqual(cases);
  });
});

describe("growth", () => {
  const count = (length, write) => Array.from({ length }, (_, index) => write(index));

  it.each([
    ["/* @inline */", {}, []],
    ["", { auto: "all" }, []],
    ["/* @inline always */", {}, [9900011, 9900023]],
  ])("a pipeline of 20 stages with two yields each, marked '%s' under %j", (marker, options, codes) => {
    const stages = count(
      20,
      (at) => `${marker} function* stage${at}(items: Iterable<number>) {
      for (const n of items) { if (n % 7 === 0) yield n + ${at}; yield n * 3 + 1; } }`,
    );
    const pipeline = `${count(20, (at) => `stage${at}(`).join("")}[0, 1, 2]${")".repeat(20)}`;
    const source = `${stages.join("\n")}\nfor (const n of ${pipeline}) console.log(n);`;
    const { emitted, errors, calls } = compare(source, { options });

    expect([...new Set(errors.map(({ code }) => code))].sort()).toEqual(codes);
    expect(emitted["main.js"].length).toBeLessThan(source.length * 10);
    expect(calls.filter(({ outcome }) => outcome === "inlined").length).toBeGreaterThan(2);
    expect(calls.map(({ reason }) => reason)).toContainEqual(
      expect.stringMatching(/^repeating the loop's body at each of its 2 yields/),
    );
  });

  it.each(["nothing", "types"])("16 callbacks inside one another, trusting %s", (trust) => {
    const nest = `${count(16, (at) => `list.forEach((n${at}) => {`).join("")} sum += n0 + n15; ${"});".repeat(16)}`;
    const source = `const list = [3];\nlet sum = 0;\n${nest}\nconsole.log(sum);`;
    const { emitted, plain, errors } = compare(source, { options: { auto: "all", trust } });
    expect(errors).toEqual([]);
    expect(emitted["main.js"]).toContain("for (");
    const [before, after] = [plain, emitted].map((files) => files["main.js"].replace(/\s+/g, " ").length);
    expect(after).toBeLessThan(before * 10);
  });
});
