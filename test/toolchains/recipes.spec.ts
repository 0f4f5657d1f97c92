import { expect, test } from "vitest";
import { CLOCK, FAKE_CLOCK, REFUSED } from "../hosts/support/sample";
import { HOSTS, projectFor, withOptions } from "./support/hosts";

/** The caller imports neither file that is edited. It prints its result, and whether it holds a copy. */
const program = (factor: number, offset: number, marker = "/* @inline always */") => ({
  "src/offset.ts": `export const OFFSET = ${offset};\n`,
  "src/math.ts": `import { OFFSET } from "./offset";
let calls = 0;
export const count = (): number => calls;
${marker}
export function scale(x: number): number {
  calls++;
  return x * ${factor} + OFFSET;
}
`,
});

const CALLER = {
  "src/index.ts": `export * from "./math";\n`,
  "src/main.ts": `import { count, scale } from "./index";
export const size = (input: number): number => scale(input);
console.log([2].map(size).join(), count(), /700\\d/.test(String(size)));
`,
};

test.each(HOSTS)("$name inlines, and follows each edit of a callee with its cache warm", async (host) => {
  const project = projectFor(host, { ...CALLER, ...program(7001, 1, "") });
  expect(await host.run(project)).toBe("14003 1 false\n");
  project.write(program(7001, 1));
  expect(await host.run(project)).toBe("14003 1 true\n");
  project.write({ "src/math.ts": program(7002, 1)["src/math.ts"] });
  expect(await host.run(project)).toBe("14005 1 true\n");
  project.write({ "src/offset.ts": program(7002, 5)["src/offset.ts"] });
  expect(await host.run(project)).toBe("14009 1 true\n");

  project.write({ "src/main.ts": REFUSED });
  await expect(host.run(project)).rejects.toThrow(/src\/main\.ts:3:3[34].*Cannot inline 'walk'/s);
});

test.each(HOSTS)(
  "$name notices, with its cache warm, a patch in a file that the caller does not import",
  async (host) => {
    const project = projectFor(host, CLOCK);
    expect(await host.run(project)).toBe("7001 true\n");
    project.write(FAKE_CLOCK);
    expect(await host.run(project)).toBe("2 false\n");
  },
);

test.each(HOSTS)("$name takes `auto`, and writes the report that shows it", async (host) => {
  const project = projectFor(host, {
    "src/math.ts": "export const scale = (x: number): number => x * 7001;\n",
    "src/main.ts": `import { scale } from "./math";
function total(count: number): number { let sum = 0; for (let n = 0; n < count; n++) sum += scale(n); return sum; }
console.log([3].map(total).join(), String(total).includes("7001"));`,
  });
  project.write(withOptions(host, { auto: true, report: "inlining.json" }));
  expect(await host.run(project)).toBe("21003 true\n");
  const { calls } = JSON.parse(project.read("inlining.json"));
  expect(calls).toContainEqual(expect.objectContaining({ callee: "scale", outcome: "inlined" }));
});

/** Each line breaks a promise, and so shows whether the build relied on it. */
const BROKEN_PROMISES = {
  "src/vec.ts": `export class Vec {\n  size(): number { return 1; }\n}\n`,
  "src/main.ts": `import { Vec } from "./vec";
/* @inline always */
function first(a: number, b: number): number { return a; }
const sizeOf = (v: Vec): number => v.size();
const skip = (n: number): number => first(3, n * 2);
const attempt = (run: (value: any) => number, value: any) => {
  try { return run(value); } catch (error) { return /@frozen|trust/.exec(String(error))?.[0]; }
};
let reads = 0;
console.log(attempt(sizeOf, { ["si" + "ze"]: () => 2 }), attempt(skip, { valueOf: () => ++reads }), reads);
export const kept = new Vec();
`,
};

test.each(HOSTS)("$name passes on its options, and follows a change of them with its cache warm", async (host) => {
  const promises = { frozen: ["./src/vec.ts#Vec"], trust: "types" };
  const project = projectFor(host, BROKEN_PROMISES);
  project.write(withOptions(host, promises));
  expect(await host.run(project)).toBe("1 3 0\n");
  project.write(withOptions(host, { ...promises, verify: true }));
  expect(await host.run(project)).toBe("@frozen trust 0\n");
});
