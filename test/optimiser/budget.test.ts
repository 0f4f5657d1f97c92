// How much the cost model may add to a program, and where that goes.
import { describe, expect, it } from "vitest";
import { compare, Project } from "../support/build";
import { isLong } from "../support/long";

const [INLINED, NO_GAIN, TOO_LARGE, OVER_BUDGET] = [9900101, 9900113, 9900114, 9900119];
const MIX = `function mix(x: number) { ${"x = (x * 31 + 7) ^ (x >>> 3);".repeat(4)} return x; }`;
const looping = (name: string, calls: number): string =>
  `/* @inline never */ export function ${name}(x: number) { for (let i = 0; i < 2; i++) { ${"x = mix(x);".repeat(calls)} } return x; }`;
const sizeOf = (files: Record<string, string>): number => Object.values(files).join("").length;
const codesOf = (calls: { callee: string; code: number }[], name: string): number[] =>
  calls.flatMap(({ callee, code }) => (callee === name ? code : []));

describe("a small program", () => {
  const source = `${MIX}
    ${looping("first", 60)}
    const pair = (x: number) => ({ low: x & 255, high: x >>> 8 });
    /* @inline never */ function last(x: number) {
      for (let i = 0; i < 2; i++) for (let j = 0; j < 2; j++) x = mix(x) + pair(x).high;
      return x;
    }
    console.log(first(1), last(1));`;

  it("grows by at most 4 kB, which goes to the deepest loop although that comes last", () => {
    const { calls, emitted, plain } = compare(source, { options: { auto: true } });
    const growth = sizeOf(emitted) - sizeOf(plain);
    expect(growth).toBeGreaterThan(2_000);
    expect(growth).toBeLessThan(4_096);
    expect(codesOf(calls, "mix").slice(-2)).toEqual([OVER_BUDGET, INLINED]);
    expect(codesOf(calls, "pair")).toEqual([INLINED]);
    expect(calls.find(({ code }) => code === OVER_BUDGET).reason).toContain("'ts-inlinable tune'");
  });

  it.each([
    ["a marker", source.replace("function mix", "/* @inline */ function mix"), true],
    ['auto: "all"', source, "all"],
  ])("is not limited under %s", (_, text, auto) => {
    const { calls } = new Project(text).build("inlined", { auto });
    expect(calls.filter(({ callee, outcome }) => callee === "mix" && outcome === "kept")).toEqual([]);
  });
});

it("limits a frozen class's members too", () => {
  const { calls, emitted, plain } = compare(`
    /* @frozen */ class Hash { state = 1; stir(x: number) { ${"this.state = (this.state * 31) ^ x;".repeat(6)} } }
    /* @inline never */ function run(hash: Hash) { for (let i = 0; i < 2; i++) { ${"hash.stir(i);".repeat(40)} } return hash.state; }
    console.log(run(new Hash()));`);
  expect(sizeOf(emitted) - sizeOf(plain)).toBeLessThan(4_096);
  expect(new Set(codesOf(calls, "stir"))).toEqual(new Set([INLINED, OVER_BUDGET]));
});

describe("a program of many files", () => {
  const names = Array.from({ length: 12 }, (_, index) => `part${index}`);
  const filler = (name: string): string => `export const text = "${name.repeat(1_200)}";`;
  const files = {
    "mix.ts": `export ${MIX}`,
    ...Object.fromEntries(
      names.map((name) => [`${name}.ts`, `import { mix } from "./mix.js"; ${filler(name)} ${looping(name, 10)}`]),
    ),
    "zone.ts": `import { mix } from "./mix.js"; ${looping("zone", 10).replace("for", "for (const _ of [0]) for")}`,
    "main.ts": [...names, "zone"]
      .map((name) => `import { ${name} } from "./${name}.js"; console.log(${name}(1));`)
      .join("\n"),
  };

  it("grows by at most a tenth, of which a small hot file may have a large part", () => {
    const { calls, emitted, plain } = compare(files, { options: { auto: true } });
    const growth = sizeOf(emitted) / sizeOf(plain) - 1;
    expect(growth).toBeGreaterThan(0.06);
    expect(growth).toBeLessThan(0.1);
    expect(
      codesOf(
        calls.filter(({ file }) => file.endsWith("zone.ts")),
        "mix",
      ),
    ).toEqual(Array(10).fill(INLINED));
  });

  it.runIf(isLong)("emits a file again in an incremental build when another takes its share", () => {
    const sources = {
      "mix.ts": files["mix.ts"],
      "warm.ts": `import { mix } from "./mix.js"; ${looping("warm", 24)}`,
      "zone.ts": `import { mix } from "./mix.js"; export const zone = mix;`,
    };
    const project = new Project(sources, { compilerOptions: { incremental: true } });
    const build = (): string => {
      expect(project.compile("out", { auto: true, transformProgram: true }).status).toBe(0);
      return project.read("out/warm.js");
    };
    const before = build();
    project.write("src/zone.ts", files["zone.ts"]);
    const after = build();
    expect(after.length).toBeLessThan(before.length);
    expect(after).toBe(project.build("fresh", { auto: true }).emitted["warm.js"]);
  });
});

it("spends a quarter of a huge file's share", () => {
  const loops = Array.from({ length: 8 }, (_, index) => looping(`part${index}`, 25)).join("\n");
  const { calls, emitted, plain } = compare(
    `${MIX} export const text = "${"x".repeat(1_050_000)}"; ${loops} console.log(part0(1), part7(2));`,
    { options: { auto: true } },
  );
  expect(sizeOf(emitted) - sizeOf(plain)).toBeGreaterThan(15_000);
  expect(sizeOf(emitted) - sizeOf(plain)).toBeLessThan(35_000);
  expect(new Set(codesOf(calls, "mix"))).toEqual(new Set([INLINED, OVER_BUDGET]));
});

it("leaves code that runs once alone, unless it feeds a loop", () => {
  const { calls } = compare(
    `const make = (x: number) => { ${"x = (x * 31 + 7) ^ (x >>> 3);".repeat(2)} return { x, y: 1 }; };
    const [start, again] = [make, make];
    function setUp() { return make(1).x; }
    class Tables { static first = setUp(); }
    function main() {
      let sum = make(Tables.first);
      for (let i = 0; i < 3; i++) sum = { x: sum.x + i, y: sum.y };
      return sum.x + sum.y;
    }
    function twice() { return make(Date.now() * 0).x; }
    console.log(main(), twice(), twice(), (() => make(4).x)(), start === again);`,
    { options: { auto: true } },
  );
  expect(codesOf(calls, "make")).toEqual([NO_GAIN, INLINED, INLINED, NO_GAIN]);
});

it.each([
  [false, [INLINED, TOO_LARGE]],
  [true, [INLINED]],
])("keeps a frame small for an interpreter, in a plan with jit: %s", (jit, expected) => {
  const project = new Project(`
    function fold(x: number) { const a = x * x, b = a ^ (a >>> 3), c = b + (b << 2); return c ^ (c >>> 5); }
    export function run(x: number) { ${"x = fold(x);".repeat(60)} return x; }
    console.log(run(3));`);
  project.write("inlining.plan.json", JSON.stringify({ version: 1, jit, hot: ["src/main.ts#run"] }));
  const { calls, emitted } = project.build("inlined", {});
  expect([...new Set(codesOf(calls, "fold"))]).toEqual(expected);
  const variables = emitted["main.js"].slice(emitted["main.js"].indexOf("function run")).match(/\b(const|let) /g);
  expect(variables.length < 128).toBe(!jit);
  expect(variables.length).toBeGreaterThan(90);
  project.build("plain");
  expect(project.output("inlined")).toBe(project.output("plain"));
});

it("expects nothing to vanish from a call on an object that the caller returns", () => {
  const { calls } = compare(
    `class Hash { state = 1; stir(x: number) { ${"this.state = (this.state * 31) ^ x;".repeat(4)} } }
    /* @inline never */ function made(x: number) { const hash = new Hash(); hash.stir(x); return hash; }
    /* @inline never */ function used(x: number) { const hash = new Hash(); hash.stir(x); return hash.state; }
    console.log(made(1).state, used(2));`,
    { options: { auto: true } },
  );
  expect(codesOf(calls, "stir")).toEqual([NO_GAIN, INLINED]);
});

it("pastes one level of a recursion with four calls only where a plan says that it is hot", () => {
  const project = new Project(`
    function tak(x: number, y: number, z: number): number { return y < x ? tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y)) : z; }
    for (const x of [6, 7]) console.log(tak(x, 4, 2));`);
  expect(codesOf(project.build("auto", { auto: true }).calls, "tak")).not.toContain(INLINED);
  project.write("inlining.plan.json", JSON.stringify({ version: 1, jit: true, hot: ["src/main.ts#tak"] }));
  expect(codesOf(project.build("inlined", {}).calls, "tak")).toContain(INLINED);
  project.build("plain");
  expect(project.output("inlined")).toBe(project.output("plain"));
});

it("does not make a function fail its @noAllocation", () => {
  const { errors } = compare(
    `const split = (x: number) => { ${"x = (x * 31 + 7) ^ (x >>> 3);".repeat(4)} return { low: x & 255, high: x >>> 8 }; };
    /* @noAllocation */ function run(x: number) { ${"x += split(x).high;".repeat(30)} return x; }
    console.log(run(1));`,
    { options: { auto: true } },
  );
  expect(errors).toEqual([]);
});

it("fuses some of a function's many loops over a generator, since each pays alone", () => {
  const { calls } = compare(
    `function* upTo(end: number) { for (let i = 0; i < end; i++) yield i * i + 1; }
    /* @inline never */ function run(x: number) { ${"for (const n of upTo(3)) x += n;".repeat(200)} return x; }
    console.log(run(1));`,
    { options: { auto: true } },
  );
  expect(new Set(codesOf(calls, "upTo"))).toEqual(new Set([INLINED, OVER_BUDGET]));
});
