// Markers on `new`, constructors and setters, and the entries of the `frozen` option.
import { beforeAll, describe, expect, it } from "vitest";
import { compare, Project } from "../support/build";

const POINT = "class P { constructor(public x: number) {} }";
const MARKED = "class P { § constructor(public x: number) {} }";
const CELL = "class C { v = 0; get m() { return this.v; } § set m(v: number) { console.log('set'); this.v = v; } }";
const VANISHES = "function f() { const p = new P(1); return p.x; } console.log(f());";

/** § stands for `always`. Each gives what became of its last use: an outcome, or an error's code and words. */
const CASES = [
  [`${POINT} function f() { const p = § new P(1); return p.x; } console.log(f());`, "inlined"],
  [`${POINT} function f() { const p = /* @inline */ new P(1); return p.x; } console.log(f());`, "inlined"],
  [`/* @frozen */ ${POINT} function f() { const p = /* @inline never */ new P(1); return p.x; } f();`, "kept"],
  [`${POINT} console.log(/* @inline */ new P(1));`, "kept"],
  [`${POINT} console.log(§ new P(1));`, 9900116, "needed as a whole"],
  [`console.log(§ new Map());`, 9900015, "not known"],
  [`${MARKED} ${VANISHES}`, "inlined"],
  [`${MARKED.replace("§", "/* @inline */")} ${VANISHES}`, "inlined"],
  [`/* @frozen */ ${MARKED.replace("§", "/* @inline never */")} ${VANISHES}`, "kept"],
  [`class P { § constructor(x: 1); constructor(public x: number) {} } ${VANISHES}`, "inlined"],
  [`${MARKED.replace("P", "B")} class P extends B {} ${VANISHES}`, "inlined"],
  [`${MARKED} console.log(/* @inline never */ new P(1));`, "kept"],
  [`${MARKED} console.log(new P(1));`, 9900116, "needed as a whole"],
  [`${MARKED} function f(K: typeof P) { return new K(1).x; } console.log(f(P));`, 9900015, "not named outright"],
  [`function g() { ${MARKED} return new P(1).x; } console.log(g());`, 9900015, "top level"],
  [`declare class P { § constructor(); }`, 9900003, "a constructor"],
  [`${CELL} function f(c: C) { c.m = 2; return c.v; } console.log(f(new C()));`, "inlined"],
  [`${CELL} function f(c: C) { return [c.m++, c.v]; } console.log(f(new C()));`, "inlined"],
  [`${CELL.replace("§", "/* @inline never */")} function f(c: C) { c.m = 2; } f(new C());`, undefined],
  [`const o = { v: 0, § set m(v: number) { this.v = v; } }; o.m = 2; console.log(o.v);`, "inlined"],
  [`${CELL} function f(c: C) { c.m ||= 2; } f(new C());`, 9900019, "a setter expands only"],
  [`${CELL} function f(c: C) { [c.m] = [2]; } f(new C());`, 9900019, "in a pattern"],
  [`${CELL} function f(c: C, n = (c.m = 2)) {} f(new C());`, 9900019, "a statement can stand"],
  [
    `${CELL} class D extends C { set m(v: number) {} } function f(c: C) { c.m = 2; } f(new D());`,
    9900014,
    "overridden",
  ],
  [
    `class C { § set m(v: number) { console.log(arguments.length); } } new C().m = 1;`,
    9900018,
    "Remove the setter's marker",
  ],
  [`class C { § set ["m"](v: number) {} }`, 9900003, "a member with a computed name"],
  [
    `const o = { § m() { return 1; } }; function f(p: typeof o) { return p.m(); } f(o);`,
    9900015,
    "only through the 'const'",
  ],
  [
    `function Old() {} § Old.prototype.m = function () {}; function f(p: any) { p.m(); } f(new (Old as any)());`,
    9900015,
    "straight from 'new'",
  ],
  [`§ const f = (source: string) => eval(source); f("1");`, 9900012, "its body has a direct 'eval'"],
  [`§ function f(source: string) { return eval(source); } f("1");`, 9900013, "a direct 'eval' may give its name"],
  [`§ function f() {} function g(source: string) { eval(source); } f();`, 9900013, "a direct 'eval' may give its name"],
];

describe("a marker", () => {
  let built;
  beforeAll(() => {
    const files = CASES.map(([text], index) => [
      `case${index}.ts`,
      `export {}; ${text.replaceAll("§", "/* @inline always */")}`.replace(/\bm\b/g, `m${index}`),
    ]);
    const main = CASES.map((_, index) => `import "./case${index}.js";`).join("");
    built = compare({ ...Object.fromEntries(files), "main.ts": main }, { compilerOptions: { declaration: true } });
  });

  it.each(CASES.map((row, index) => [row[0], index]))("%s", (_, index) => {
    const [, expected, words] = CASES[index];
    const errors = built.errors.filter(({ at }) => at.startsWith(`case${index}.ts:`));
    if (words) return expect(errors).toMatchObject([{ code: expected, message: expect.stringContaining(words) }]);
    expect(errors).toEqual([]);
    const outcomes = built.calls.filter(({ file }) => file === `src/case${index}.ts`).map(({ outcome }) => outcome);
    expect(outcomes.at(-1)).toBe(expected);
    if (expected === "inlined") expect(built.emitted[`case${index}.js`]).not.toMatch(/new P|\b[co]\.m\d+( =|\+\+)/);
  });
});

it("reports each entry of 'frozen' that names no class, where the tsconfig has it", () => {
  const project = new Project("export class Vec {}", { compilerOptions: { lib: ["ES5"] } });
  project.write("elsewhere.ts", "export class Unused {}");
  const frozen = ["./src/main.ts#Vec", "./elsewhere.ts#Unused", "./src/main.ts#Vex", "./src/none.ts#Vec", "none#Vec"];
  const { status, stdout } = project.compile("out", { frozen });
  const lineOf = (entry) => project.read("tsconfig.json").split(entry)[0].split("\n").length;
  const error = (entry, words) => expect.stringMatching(`^tsconfig.json\\(${lineOf(entry)},.*TS9900001: .*${words}`);
  expect(stdout.trim().split("\n")).toEqual([
    error(frozen[2], "'main.ts' has no class 'Vex'"),
    error(frozen[3], "'./src/none.ts' is neither a file"),
    error(frozen[4], "'none' is neither a file"),
  ]);
  expect(status).not.toBe(0);
});

it("remarks on a promise of purity that no call can use", () => {
  const PURE = "/* @effects(readnone) */";
  const lines = [
    `class C { ${PURE} static twice(x: number) { return x * 2; }`,
    `  ${PURE} half(x: number) { return x / 2; }`,
    `  ${PURE} get one() { return 1; } }`,
    `${PURE} function outer(x: number) {`,
    `  ${PURE} const inner = () => x; return inner(); }`,
    `namespace N { ${PURE} export const same = (x: number) => x; }`,
  ];
  const project = new Project(lines.join("\n"), { compilerOptions: { lib: ["ES5"] } });
  expect(project.build("out", { report: "report.json" }).errors).toEqual([]);
  expect(JSON.parse(project.read("report.json")).remarks).toMatchObject([
    ...[1, 2, 3].map((line) => ({ line, code: 9900190, text: expect.stringContaining("a member of a class") })),
    { line: 5, code: 9900190, text: expect.stringContaining("local function") },
  ]);
});
