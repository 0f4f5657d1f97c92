// `--import ts-inlinable/register` on each Node, against what that Node makes of the files once tsc has compiled them.
import { beforeAll, describe, expect, test } from "vitest";
import { tsconfig, type Project } from "../hosts/support/project";
import { nodeOf, projectWith } from "./support/installed";

const counter = (name: string): string => `let calls = 0;
export let last = "none";
console.log("loading ${name}");
/* @inline always */
export function bump(): string { last = "${name}" + ++calls; return last; }
/* @inline always */
export function peek(): string { return last + 7001; }
`;
const uses = (specifier: string, name: string): string =>
  `import * as ${name} from "${specifier}";\nconsole.log(${name}.bump(), ${name}.bump(), ${name}.peek());\n`;

const FILES = {
  "tsconfig.json": tsconfig({ noCheck: true, allowJs: false }),
  "src/old.cts": counter("old"),
  "src/barrel.cts": `export * from "./old.cjs";\nexport default 1;\nconsole.log(typeof require.cache, require.main === module);`,
  "src/assigned.cts": "export = { one: 1 };",
  "src/nested/package.json": { type: "commonjs" },
  "src/nested/old.ts": counter("nested"),
  "src/modern.ts": counter("modern"),
  "node_modules/plain/package.json": { name: "plain", exports: { import: "./new.mjs", require: "./old.cjs" } },
  "node_modules/plain/new.mjs": `import "./old.cjs";\nconsole.log("loading plain");`,
  "node_modules/plain/old.cjs": `console.log(typeof require.cache, typeof require.extensions);`,
  "src/middle.ts": `import "plain";\n${uses("./modern.js", "modern")}${uses("./old.cjs", "old")}
export const place = typeof import.meta.url;
export const probe = () => modern.peek() + old.peek();`,

  "src/imports.mts": `${uses("./barrel.cjs", "barrel")}${uses("./nested/old.js", "nested")}${uses("./modern.js", "modern")}
import assigned from "./assigned.cjs";
import { createRequire } from "node:module";
console.log(Object.keys(barrel), assigned, createRequire(import.meta.url)("./middle.js").place, modern.bump());
console.error(String(() => barrel.peek() + nested.peek()));`,
  "src/requires.cts": `import { place, probe } from "./middle.js";\n${uses("./old.cjs", "old")}
console.log(place, require.main === module);
import("./modern.js").then((modern) => console.log(modern.bump()));
console.error(String(probe));`,

  "src/ping.ts": `import { pong } from "./pong.js";\nexport function ping() { return 1; }\nconsole.log(pong());`,
  "src/pong.ts": `import { ping } from "./ping.js";\nexport const pong = () => ping() + 1;`,
  "src/cycle.cts": `import "./ping.js";`,
};

let project: Project;
beforeAll(async () => {
  project = projectWith(FILES, []);
  await project.node("node_modules/typescript/bin/tsc");
  project.write({ "dist/nested/package.json": { type: "commonjs" } });
});

const NODES = [process.execPath, nodeOf(22), nodeOf(24), nodeOf(26)];

describe.each([...new Set(NODES)])("%s", (node) => {
  const registered = (file: string): ReturnType<Project["run"]> =>
    project.run(node, "--import", "ts-inlinable/register", `src/${file}`);

  test.each(["imports.mts", "requires.cts"])("%s loads each module once, in order, with no warning", async (file) => {
    const { stdout, stderr } = await registered(file);
    expect(stdout, stderr).toBe(await project.succeed(node, `dist/${file.replace(/ts$/, "js")}`));
    expect(stderr).toMatch(/^\(\) =>.*7001.*7001/s);
    expect(stderr).not.toContain("Warning");
  });

  test("a required cycle of ES modules runs, or on Node 20 is refused with the way out", async () => {
    const { stdout, stderr } = await registered("cycle.cts");
    if ((await project.succeed(node, "-v")).startsWith("v20.")) expect(stderr).toMatch(/ping\.ts.*cycle.*import\(\)/);
    else expect(stdout, stderr).toBe("2\n");
  });
});
