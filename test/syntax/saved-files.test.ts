// Source as editors, formatters and package managers leave it gives the clean file's result.
import fs from "node:fs";
import prettier from "prettier";
import { expect, it } from "vitest";
import { compare, Project } from "../support/build";

const LIBRARY = `const größen = [2];
/**
 * Scales a number.
 * @inline always
 */
export function vergrößern(π: number) {
  return \`\${π * größen[0]}
\`;
}
// @inline always
export const plus = (a: number, b: number) => a + b;
export const minus = (a: number, b: number) => a - b;
`;
const MAIN = `import { minus, plus, vergrößern } from "./lib.js";
const aVeryLongNameThatMakesTheFormatterBreakTheLine = Number("4");
console.log(JSON.stringify(vergrößern(1)), plus(1, 2), aVeryLongNameThatMakesTheFormatterBreakTheLine * (/* @inline always */ minus(aVeryLongNameThatMakesTheFormatterBreakTheLine, 1)), (/* @inline always */ minus(5, 1)).toFixed(1));
`;
const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");

it.each([
  ["unchanged", (text) => text],
  ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
  ["CR", (text) => text.replaceAll("\n", "\r")],
  ["a byte-order mark", (text) => `\ufeff${text}`],
  ["UTF-16 LE", utf16],
  ["UTF-16 BE", (text) => utf16(text).swap16()],
  ["tabs", (text) => text.replace(/^ +/gm, "\t").replaceAll("@inline ", "@inline\t")],
  ["a shebang", (text) => `#!/usr/bin/env node\n${text}`],
  ["another letter case", (text) => text.replaceAll("@inline always", "@Inline ALWAYS")],
  ["extra spaces", (text) => text.replaceAll("@inline always", "  @inline   ( always )  ")],
  ["a no-break space", (text) => text.replaceAll("@inline always", "@inline\u00a0always")],
  ["no spaces", (text) => text.replaceAll("/* @inline always */", "/*@inline always*/")],
  ["a wrapped JSDoc line", (text) => text.replace("@inline always\n */", "@inline\n * always\n */")],
  ["Prettier's layout", (text) => prettier.format(text, { parser: "typescript", printWidth: 30 })],
])("%s", async (_name, save) => {
  const { errors, calls, output } = compare({ "lib.ts": await save(LIBRARY), "main.ts": await save(MAIN) });
  expect(errors).toEqual([]);
  expect(calls.map(({ callee, code }) => `${callee} ${code}`)).toEqual(
    ["vergrößern", "plus", "minus", "minus"].map((name) => `${name} 9900100`),
  );
  expect(output).toBe('"2\\n" 3 12 4.0\n');
});

it("paths with spaces, and a tsconfig with comments that extends another", () => {
  const project = new Project({ "my lib/lib ü.ts": LIBRARY, "main.ts": MAIN.replace("./lib.js", "./my lib/lib ü.js") });
  project.compile("plain");
  project.write(
    "base config/base.json",
    '{ /* shared */ "compilerOptions": { "plugins": [{ "transform": "ts-inlinable", },], }, }',
  );
  project.write(
    "built.json",
    '\ufeff// A comment.\n{ "extends": ["./tsconfig.json", "./base config/base.json"], "compilerOptions": { "outDir": "out" } }',
  );
  expect(project.tspc(["-p", "built.json"])).toMatchObject({ status: 0, stdout: "" });
  expect(project.read("out/main.js")).not.toMatch(/(vergrößern|plus|minus)\(/);
  expect(project.output("out")).toBe(project.output("plain"));
});

it("a package linked as pnpm links it", () => {
  const library = new Project(
    `// file: index.ts
    /* @usableFromInline */ const table = [7];
    /* @inlinable */ export function first() { return table[0]; }`,
    { compilerOptions: { declaration: true } },
  );
  expect(library.build("lib", {}).errors).toEqual([]);
  const client = new Project('import { first } from "sample";\nconsole.log(/* @inline always */ first());');
  const store = "node_modules/.pnpm/sample@1.0.0/node_modules/sample";
  client.write("package.json", '{ "type": "module" }');
  client.write(`${store}/package.json`, '{ "name": "sample", "type": "module", "exports": "./index.js" }');
  fs.cpSync(library.path("lib"), client.path(store), { recursive: true });
  fs.symlinkSync(client.path(store), client.path("node_modules/sample"));

  expect([client.build("plain").errors, client.build("out", {}).errors]).toEqual([[], []]);
  expect(client.read("out/main.js")).not.toMatch(/first\(|pnpm/);
  expect([client.output("plain"), client.output("out")]).toEqual(["7\n", "7\n"]);
});
