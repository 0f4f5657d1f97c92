// Big and deep input ends in right code or a clear refusal, never in a crash.
import { expect, it } from "vitest";
import { compare, Project } from "../support/build";
import { isLong } from "../support/long";

function chain(length, bodyOf) {
  const links = Array.from(
    { length },
    (_, index) => `/* @inline always */ function f${index}(x: number): number { ${bodyOf(`f${index + 1}`)} }`,
  );
  return `${links.join("\n")}\nfunction f${length}(x: number) { return x + 1; }\n`;
}

it.runIf(isLong)("refuses a chain that doubles 40 times, by name and in a 512 MB heap", () => {
  const project = new Project(
    `${chain(40, (next) => `return ${next}(x) + ${next}(x + 1);`)}export const run = (x: number) => f0(x);`,
  );
  const { status, stdout, stderr } = project.compile("out", {}, [], ["--max-old-space-size=512"]);
  expect({ status, stderr }).toEqual({ status: 2, stderr: "" });
  expect(stdout).toMatch(
    /main\.ts\(42,35\): error TS9900023: Cannot inline 'f0': .* limit of 100000 nodes: f0 -> f1 -> f2 -> f3 -> f4 -> \.\.\. -> f38 -> f39\./,
  );
});

it("inlines a chain as deep as the limit", () => {
  const { errors, emitted } = compare(
    `${chain(64, (next) => `for (const y of [x]) if (y > 0) return ${next}(y + 1); return 0;`)}console.log(f0(1));`,
  );
  expect(errors).toEqual([]);
  expect(emitted["main.js"].match(/\bf\d+\(/g)).toEqual(["f64(", "f64("]);
});

it("refuses a deeper one", () => {
  const { errors } = compare(`${chain(400, (next) => `return ${next}(x) + 1;`)}console.log(f0(1));`);
  expect(new Set(errors.map(({ code }) => code))).toEqual(new Set([9900022]));
  expect(errors.at(-1).message).toMatch(/more than 64 deep: f0 -> f1 /);
});

const TWICE = "/* @inline always */ const twice = (x: number) => x + x;\nlet n = 0;\n";

it.each([
  ...(isLong ? [["a sum of 5,000 calls", `console.log(${Array(5000).fill("twice(n++)").join(" + ")});`]] : []),
  ["600 conditions", `console.log(${Array(600).fill("twice(++n)").join(" && ")});`],
  ["150 nested calls", `console.log(${"twice(".repeat(150)}++n${")".repeat(150)});`],
  [
    "5,000 statements",
    `function run(x: number) { ${"x = twice(x ^ 1) % 1001;".repeat(5000)} return x; }\nconsole.log(run(n));`,
  ],
  [
    "300 else-ifs",
    `${Array.from({ length: 300 }, (_, index) => `if (twice(n++) === ${index + 290}) console.log(${index});`).join(" else ")}`,
  ],
  [
    "1,000 early returns",
    `/* @inline always */ function find(x: number) { ${Array.from({ length: 1000 }, (_, index) => `if (x === ${index}) return twice(${index});`).join("")} }\nconsole.log(find(n + 700));`,
  ],
])("inlines %s", (_name, code) => {
  const { errors, emitted } = compare(TWICE + code, { compilerOptions: { noCheck: true } });
  expect(errors).toEqual([]);
  expect(emitted["main.js"]).not.toContain("twice");
});

it("keeps the calls in syntax nested past its limit, and says so", () => {
  const { errors } = compare(`${TWICE}console.log(twice(1), ${"- ".repeat(600)}twice(n + 1));`, {
    compilerOptions: { noCheck: true },
  });
  expect(errors).toMatchObject([{ code: 9900019, message: expect.stringMatching(/deeply nested/) }]);
});

it("pastes one level of a long chain of small functions under auto, and all of a short one", () => {
  const steps = Array.from(
    { length: 40 },
    (_, index) => `export function f${index}(x: number): number { return f${index + 1}(x) ^ ${1000 + index}; }`,
  );
  const source = `${steps.join("\n")}\nfunction f40(x: number) { return x; }\nconsole.log([5].map(f0));`;
  const { emitted } = compare(source, { options: { auto: true } });
  expect(emitted["main.js"].match(/1020/g)).toHaveLength(2);
  expect(emitted["main.js"]).not.toMatch(/return f3[7-9]\(/);
});

it("leaves a huge wrapper's own code alone, and optimises each function in it", () => {
  const padding = `function padding(x: number) { ${"x = x * 3 + 1;".repeat(3000)} return x; }`;
  const { calls } = compare(
    `class Counter { count = 0; next() { return ++this.count; } }
    const twice = (x: number) => x + x;
    (function () {
      ${padding}
      let base = twice(2);
      function lost(other?: Counter) { return (other ?? new Counter()).next() + base++; }
      function won() { const counter = new Counter(); return counter.next() + base; }
      console.log([undefined, { count: 0, next: () => 7 }].map(lost), [0].map(won), padding.length);
    })();`,
    { options: { auto: true }, compilerOptions: { noCheck: true } },
  );
  const outcomesOf = (name) => calls.filter(({ callee }) => callee === name).map(({ outcome }) => outcome);
  expect(["twice", "next"].map(outcomesOf)).toEqual([["kept"], ["kept", "inlined"]]);
});

it('pastes one level of a recursion between unmarked functions under auto: "all"', () => {
  const ring = [0, 1, 2, 3, 4].map(
    (index) =>
      `function f${index}(n: number): string { return n < 1 ? "leaf${index}" : f${(index + 1) % 5}(n - 1) + f${(index + 2) % 5}(n - 2); }`,
  );
  const { emitted } = compare(`${ring.join("\n")}\nconsole.log([5].map(f0));`, { options: { auto: "all" } });
  // Its own body, and a copy in each of its two callers.
  expect(emitted["main.js"].match(/leaf3/g)).toHaveLength(3);
});

it.each([102, 150, 250])("does the first part of a sum of %i terms once", (terms) => {
  const sum = `count++${" + n".repeat(terms)}`;
  const { project } = compare(
    `${TWICE}let count = 0;
    function declared() { const total = ${sum}; return twice(total); }
    const mapped = [1].sort().map(() => ${sum});
    function unused(list: number[]) { let none: any; list.sort().map((each) => (count++, none)${" - each + none".repeat(terms / 2)} + 0); }
    let first = 1, second = ${sum};
    unused([1]);
    console.log(declared(), twice(${sum}), mapped, first, second, count);`,
    { options: { auto: "all" } },
  );
  expect(project.output("inlined")).toMatch(/ 5\n$/);
});

it.each(["size", "speed"])("does it once in a callback that is otherwise as it was written, for %s", (optimize) => {
  const { project } = compare(
    `const box = { size: 1 };
    /* @inline never */ function subject(list: any) {
      let none: any;
      const value = list.sort().map((each: any) => (box.size++, none)${" - each + none".repeat(90)} + 0);
    }
    const run = subject;
    run([0]);
    console.log(box.size);`,
    { options: { optimize } },
  );
  expect(project.output("inlined")).toBe("2\n");
});
