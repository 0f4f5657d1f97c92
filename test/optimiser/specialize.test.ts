// `@specialize`: which copies are made, where they stand, and what the report says of each call.
import { describe, expect, it } from "vitest";
import { calleesOf, Workspace } from "../library/support/workspace";
import { compare, Project } from "../support/build";

const [SPECIALIZED, NOTHING_KNOWN, TOO_MANY_COPIES] = [9900160, 9900161, 9900162];

const FOLD = `
  /* @specialize */
  function fold(list: number[], at: number, step: (total: number, item: number) => number, start = 0): number {
    return at === list.length ? start : step(fold(list, at + 1, step, start), list[at]);
  }`;

function built(source, setUp = {}) {
  const { calls, errors, emitted } = compare(source, setUp);
  expect(errors).toEqual([]);
  return { calls, code: emitted["main.js"], emitted };
}

const copiesOf = (name, code) => code.match(new RegExp(`(function\\*?|const) ${name}(Copy)?\\d*\\b`, "g"))?.length ?? 0;
const reasonsAfter = (line, calls) => calls.filter((call) => call.line > line).map(({ reason }) => reason);

it("shares one copy among the calls that pass the same functions and constants", () => {
  const { code, calls } = built(`${FOLD}
    const add = (a: number, b: number) => a + b;
    function larger(a: number, b: number) { return a > b ? a : b; }
    const again = (list: number[]) => fold(list, 0, add);
    console.log(fold([1, 2], 0, add, 0), again([3]), fold([1, 2], 1, add, 5), fold([4, 9], 0, larger));
    console.log(fold([1], 1, add, -0));
    export {};`);
  expect(calls.filter(({ code }) => code === SPECIALIZED)).toHaveLength(5);
  expect(copiesOf("fold", code)).toBe(4);
  expect(code).not.toMatch(/step|add\(|larger\(/);
});

it("moves a copy to the top level unless it needs its caller's variables", () => {
  const { code } = built(`${FOLD}
    class Scale {
      #by = 3;
      offset = 1;
      apply(list: number[]) { return fold(list, 0, (a, b) => a + b * this.#by + this.offset); }
    }
    function product(list: number[]) { return fold(list, 0, (a, b) => a * b, 1); }
    function counted(list: number[]) {
      let calls = 0;
      return [fold(list, 0, (a, b) => a + b + calls++), calls];
    }
    console.log(new Scale().apply([1, 2]), product([2, 3]), counted([5, 6]));
    export {};`);
  expect(code.match(/^function fold\d*/gm)).toHaveLength(1);
  expect(copiesOf("fold", code)).toBe(3);
  expect(code).not.toContain("(a, b)");
});

it("follows a callback through mutual recursion, helpers, generators and async functions", () => {
  const { code } = built(`
    type Test = (n: number) => boolean;
    /* @inline always */ const passes = (n: number, test: Test) => test(n);
    /* @_specialize */ function even(n: number, test: Test): number { return n && +passes(n, test) + odd(n - 1, test); }
    /* @specialize */ const odd = (n: number, test: Test): number => n && 10 * +test(n) + even(n - 1, test);
    /* @specialize */ function* down(n: number, test: Test): Generator<number> {
      if (test(n)) yield n;
      if (n > 0) yield* down(n - 1, test);
    }
    /* @specialize */ async function first(n: number, test: Test): Promise<number> {
      await null;
      return test(n) ? n : first(n + 1, test);
    }
    for (let limit = 2; limit < 4; limit++) {
      console.log(even(limit * 4, (n) => n > limit), [...down(5, (n) => n % limit === 0)]);
      console.log(await first(0, (n) => n > limit));
    }
    export {};`);
  expect(code).not.toMatch(/\btest\b/);
});

it("makes no copy for a constant or a closure that changes at each level", () => {
  const { code } = built(`
    /* @specialize */ function nest(n: number, then: (n: number) => number): number {
      return n === 0 ? then(0) : nest(n - 1, (inner) => then(inner + n));
    }
    /* @specialize */ function ping(n: number): number { return n && 1 + pong(n - 1); }
    /* @specialize */ function pong(n: number): number { return n && 2 + ping(n - 1); }
    console.log(nest(100, (n) => -n), ping(100));
    export {};`);
  expect(copiesOf("nest", code)).toBe(2);
  expect(copiesOf("ping", code) + copiesOf("pong", code)).toBeLessThanOrEqual(4);
});

it("declares no copy inside more than two others", () => {
  const levels = [4, 3, 2, 1].map(
    (n) => `/* @specialize */ function level${n}(f: () => number): number { return level${n + 1}(() => f() + ${n}); }`,
  );
  const { code } = built(`const level5 = (f: () => number) => f();
    ${levels.join("\n")}
    console.log(level1(() => 0));
    export {};`);
  expect(code).toContain("level3Copy");
  expect(code).toMatch(/\blevel4\(\(\) =>/);
});

it("unrolls a marked loop in each copy, and keeps it in the general version", () => {
  const { code } = built(`
    /* @specialize */ export function power(x: number, exponent: number) {
      let result = 1;
      /* @unroll */ for (let i = 0; i < exponent; i++) result *= x;
      return result;
    }
    const x = JSON.parse("3");
    /* @unroll */ for (let n = 2; n < 4; n++) console.log(power(x, n), power(x, x));`);
  expect(copiesOf("power", code)).toBe(3);
  expect(code.match(/for \(/g)).toHaveLength(1);
});

it("stops at 32 copies of a function", () => {
  const { calls, code } = built(`
    /* @specialize */ function times(x: number, by: number) { return x * by; }
    const x = JSON.parse("3");
    ${Array.from({ length: 34 }, (_, n) => `console.log(times(x, ${n % 33}));`).join("\n")}
    export {};`);
  expect(calls.map(({ code }) => code)).toEqual([...Array(32).fill(SPECIALIZED), TOO_MANY_COPIES, SPECIALIZED]);
  expect(calls[32].reason).toBe("not specialised: this file has reached the limit of 32 copies of it");
  expect(copiesOf("times", code)).toBe(33);
});

it("says why a call has no copy", () => {
  const { calls } = built(`
    /* @specialize */ function apply(f: () => number) { return f(); }
    /* @specialize */ function counts(f: () => number) { return f() + arguments.length; }
    /* @specialize */ function bound(this: unknown, f: () => number) { return [typeof this, f()]; }
    /* @specialize */ function swaps(f: () => number) { f = () => 2; return f(); }
    /* @specialize */ function huge(n: number) { return [${"n, ".repeat(4000)}].length; }
    let changing = () => 1;
    changing = () => 2;
    console.log(apply(changing), apply(...([() => 1] as [() => number])), swaps(() => 1));
    console.log(counts(() => 1), bound(() => 1), huge(1), /* @inline never */ apply(() => 1));
    function late(k: number, value = apply(() => k)) { return value; }
    console.log(late(4));
    export {};`);
  expect(calls.slice(0, 3).map(({ code }) => code)).toEqual(Array(3).fill(NOTHING_KNOWN));
  expect(reasonsAfter(9, calls)).toEqual([
    "not specialised: it uses 'arguments'",
    "not specialised: it uses 'this', or is called as a method",
    expect.stringMatching(/^not specialised: its \d+ nodes are over the limit of 4000 for a copy$/),
    "the call is marked '@inline never'",
    "not specialised: there is no room for a copy in this position",
  ]);
});

it.each(["size", "none"])("makes no copy under optimize %s", (optimize) => {
  const { calls } = built(`${FOLD}\nconsole.log(fold([1], 0, (a, b) => a + b));`, { options: { optimize } });
  expect(reasonsAfter(5, calls)).toEqual([`not specialised: 'optimize' is "${optimize}"`]);
});

it("is a remark, and no error, where it cannot apply", () => {
  const project = new Project(`
    /* @specialize */ class Heap {
      /* @specialize */ sort(by: () => number) { return by(); }
    }
    /** @specialize for numbers */ type Pair = [number, number];
    /* @specialize */ const size = 4;
    /* @specialize */ declare function elsewhere(): void;
    /* @specialize */ console.log(size);
    // @specialize`);
  expect(project.build("inlined", { report: "report.json" }).errors).toEqual([]);
  const { remarks } = JSON.parse(project.read("report.json"));
  expect(remarks.map(({ line, code }) => [line, code])).toEqual([2, 3, 5, 6, 7, 8, 9].map((line) => [line, 9900190]));
});

describe("a function from elsewhere", () => {
  const library = (published) => `
    ${published ? "/** @usableFromInline */" : ""} let steps = 0;
    export const stepsTaken = () => steps;
    /** @specialize ${published ? "@inlinable" : ""} */
    export function search(low: number, high: number, isPast: (n: number) => boolean): number {
      steps++;
      if (low >= high) return low;
      const middle = (low + high) >> 1;
      return isPast(middle) ? search(low, middle, isPast) : search(middle + 1, high, isPast);
    }`;
  const calls = `[search(0, 99, (n) => n * n > 50), ...[7, 8].map((k) => search(0, 99, (n) => n > k)), stepsTaken()]`;

  it.each(["module", "commonjs"])("is copied into another file of a %s project", (type) => {
    const main = `import { search, stepsTaken } from "./search.js";\nconsole.log(${calls});`;
    const { code } = built({ "search.ts": library(false), "main.ts": main }, { type });
    expect(copiesOf("search", code)).toBe(2);
    expect(code).not.toContain("isPast");
  });

  it("is copied from a package that publishes its body", () => {
    using workspace = new Workspace();
    const installed = workspace.package("lib", { "index.ts": library(true) }, { type: "module" }).buildLibrary({});
    const main = `import { search, stepsTaken } from "lib";\nexport const result = ${calls};`;
    const client = workspace.package("client", { "main.ts": main }, { type: "module" }).install(installed);
    client.build("plain");
    const expected = client.run();
    expect(calleesOf(client.build({}), "inlined")).toEqual(["search"]);
    expect(copiesOf("search", client.read("dist/main.js"))).toBe(2);
    expect(client.read("dist/main.js")).not.toContain("isPast");
    expect(client.run()).toEqual(expected);
  });
});
