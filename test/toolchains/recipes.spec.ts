import { expect, test } from "vitest";
import { REFUSED } from "../hosts/support/sample";
import { HOSTS, projectFor } from "./support/hosts";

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
