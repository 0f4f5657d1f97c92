// `@unroll`, constant tables and small arrays: what goes, what must stay, and the errors at each limit.
import { expect, it } from "vitest";
import { compare, Project } from "../support/build";

const [UNKNOWN_TURNS, TOO_MANY_TURNS, NOT_UNROLLABLE] = [9900060, 9900061, 9900062];

function built(source, setUp = {}) {
  const { errors, emitted } = compare(source, setUp);
  expect(errors).toEqual([]);
  return emitted["main.js"];
}

it("refuses each loop that it cannot write out, at its line and with the reason", () => {
  const loops = [
    ["for (let i = 0; i < n; i++) use(i);", UNKNOWN_TURNS, "its number of turns is not known"],
    ["for (const x of SHARED) use(x);", UNKNOWN_TURNS, "what it runs over is not a constant table"],
    ["for (let i = 0, k = n; i < 2; i++, k++) use(() => k);", UNKNOWN_TURNS, "a closure holds 'k'"],
    ["for (let i = 0; i < 1025; i++) use(i);", TOO_MANY_TURNS, "more than the limit of 1024 turns"],
    ["for (let i = 0; i >= 0; i++) if (i > n) break;", TOO_MANY_TURNS, "more than the limit of 1024 turns"],
    [`for (let i = 0; i < 999; i++) use([${"i, ".repeat(60)}]);`, TOO_MANY_TURNS, "the limit of 50000 nodes"],
    ["while (n-- > 0) use(n);", NOT_UNROLLABLE, "it is not a counting loop"],
    ["for (const key in SHARED) use(key);", NOT_UNROLLABLE, "it is a 'for...in' loop"],
    ["for (let i = 0; i < 4; i++) use(i++);", NOT_UNROLLABLE, "its counter is assigned outside its header"],
    ["for (shared = 0; shared < 4; shared++) use(0);", NOT_UNROLLABLE, "other code can reach its counter"],
    ["for (let i = 0; i < 2; i++) use`tag`;", NOT_UNROLLABLE, "a tagged template"],
    ["for (let i = 0; i < 2; i++) eval('i');", NOT_UNROLLABLE, "'eval'"],
  ];
  const { errors } = compare(`export const SHARED = [1, 2]; let shared = 0; const use = console.log;
    ${loops.map(([loop], index) => `function f${index}(n: number) { /* @unroll */ ${loop} }`).join("\n")}
    f0(2);`);
  const found = errors.map(({ at, code, message }) => [Number(at.split(":")[1]), code, message]);
  expect(found.sort(([a], [b]) => a - b)).toEqual(
    loops.map(([, code, text], index) => [index + 2, code, expect.stringContaining(text)]),
  );
});

it("blames the call when an inlined loop's count is unknown, and keeps the general version's loop", () => {
  const { errors } = compare(`
    /* @inline always */ export function repeat(count: number) {
      /* @unroll */ for (let i = 0; i < count; i++) console.log(i);
    }
    repeat(2);
    repeat(JSON.parse("2"));`);
  expect(errors).toMatchObject([{ code: UNKNOWN_TURNS, at: "main.ts:6:5", cause: "main.ts:3:21" }]);
});

it("is a remark before anything but a loop", () => {
  const project = new Project(
    `/* @unroll */ function f() {}\nf(); // @unroll\nfor (let i = 0; i < f.length; i++) f();`,
  );
  expect(project.build("inlined", { report: "report.json" }).errors).toEqual([]);
  const { remarks } = JSON.parse(project.read("report.json"));
  expect(remarks.map(({ line, code }) => [line, code])).toEqual([1, 2].map((line) => [line, 9900190]));
});

it.each(["speed", "none"])("writes out 1024 turns under optimize %s", (optimize) => {
  const source = `let sum = 0;\n/* @unroll */ for (let i = 0; i < 1024; i++) sum += i;\nconsole.log(sum);`;
  expect(built(source, { options: { optimize } })).not.toContain("for (");
});

it("turns a state array and a table of indexes into variables", () => {
  const code = built(
    `const PAIRS = [[0, 1], [2, 3], [1, 2]] as const;
    function mix(state: Int32Array, to: number, from: number) { state[to] += state[from] << 29; }
    /* @inline never */ function subject(seed: number) {
      const state = new Int32Array(4);
      for (let i = 0; i < 4; i++) state[i] = seed * (i + 7);
      /* @unroll */ for (const [a, b] of PAIRS) mix(state, a, b);
      return [state[0], state[1], state[2]];
    }
    console.log(subject(1e9));`,
    { options: { auto: true } },
  );
  expect(code.slice(code.indexOf("function subject"))).not.toMatch(/PAIRS|state\[|for \(|Int32Array/);
});

it("reads a table at run time if any code could change it", () => {
  const changes = [
    "T[0][0]++",
    "T.reverse()",
    "for (const row of T) row[0] = 9",
    "const [row] = T; row.fill(9)",
    "T.slice()[0][0] = 9",
    "T.forEach((row) => row.reverse())",
    "spoil(T[0])",
    "((rows = T) => rows.shift())()",
    "Object.assign(T, [[9]])",
  ];
  const cases = changes.map((change, index) =>
    `const T = [[1, 2], [3, 4]];
    { ${change}; }
    /* @unroll */ for (let i = 0; i < 1; i++) console.log(T[i][i]);`.replace(/\bT\b/g, `T${index}`),
  );
  built(`function spoil(row: number[]) { row[0] = 9; }
    ${cases.join("\n")}
    const SHALLOW = Object.freeze([[1]]), BYTES = new Uint8Array([1]);
    spoil(SHALLOW[0]);
    new Uint8Array(BYTES.buffer)[0] = 9;
    /* @unroll */ for (const row of SHALLOW) console.log(row[0], BYTES[0]);
    export {};`);
});

it("writes no bigint literal for a target that has none", () => {
  const code = built(
    `const PRIMES = [BigInt(2), BigInt(3)];
    /* @unroll */ for (const prime of PRIMES) console.log(prime);
    /* @unroll */ for (let i = 0; i < 1; i++) { const [first] = PRIMES; console.log(first); }
    export {};`,
    { compilerOptions: { target: "ES2019" } },
  );
  expect(code).not.toMatch(/\dn\b/);
});

it("leaves a typed array whose rounding it cannot write", () => {
  const code = built(
    `(globalThis as any).Float16Array ??= Float32Array;
    const HALVES = new Float16Array([0.1]);
    function subject(x: number) {
      const half = new Float16Array(1);
      /* @unroll */ for (let i = 0; i < 1; i++) half[i] = x + HALVES[i];
      return half[0];
    }
    console.log(subject(0.1));
    export {};`,
  );
  expect(code).toContain("new Float16Array(1)");
});
