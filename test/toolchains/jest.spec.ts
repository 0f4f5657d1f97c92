// Jest's environments, and the hoisting of its mocks.
import { expect, test } from "vitest";
import type { Files, Result } from "../hosts/support/project";
import { hostNamed, projectFor } from "./support/hosts";

function jest(files: Files, config: object = {}): Promise<Result> {
  const host = hostNamed("Jest");
  const project = projectFor({ ...host, files: {}, packages: ["jest", "jest-environment-node"] }, files);
  const json = JSON.stringify({ transform: { "\\.ts$": "ts-inlinable/jest" }, ...config });
  return project.run(
    process.execPath,
    "node_modules/jest/bin/jest.js",
    "-i",
    "--no-watchman",
    "--no-cache",
    "-c",
    json,
  );
}

const platforms = (marker: string): Files => ({
  "package.json": { imports: { "#platform": { "react-native": "./src/phone.ts", default: "./src/server.ts" } } },
  "phone.cjs": `module.exports = class extends require("jest-environment-node").TestEnvironment {
  exportConditions() { return ["react-native"]; }
};`,
  "src/phone.ts": `/* ${marker} */ export const where = () => "phone";`,
  "src/server.ts": `/* ${marker} */ export const where = () => "server";`,
  "src/shared.ts": `import { where } from "#platform";\nexport const get = () => where();`,
});
const expecting = (place: string, isCopy: boolean, pragma = ""): string => `/** ${pragma} */
import { get } from "./shared";
test("where", () => expect([get(), String(get).includes("${place}")]).toEqual(["${place}", ${isCopy}]));`;
// In two parts, or vitest would take it for a pragma of this file.
const PRAGMA = ["@jest", "environment"].join("-");
const ON_PHONE = `${PRAGMA} ./phone.cjs`;
const WITH_OPTIONS = `${PRAGMA}-options {"customExportConditions": ["react-native"]}`;

test.each([
  ["the config's environment", "", { testEnvironment: "./phone.cjs" }],
  ["a docblock's environment", ON_PHONE, {}],
  ["a docblock's options", WITH_OPTIONS, {}],
])("a body comes from the file that is selected by %s", async (_, pragma, config) => {
  const files = { ...platforms("@inline always"), "src/one.test.ts": expecting("phone", true, pragma) };
  expect((await jest(files, config)).stderr).toMatch(/Tests: +1 passed, 1 total/);
});

test("a file that tests of two environments share keeps its call", async () => {
  const tests = { "src/a.test.ts": expecting("phone", false, ON_PHONE), "src/b.test.ts": expecting("server", false) };
  expect((await jest({ ...platforms("@inline"), ...tests })).stderr).toMatch(/Tests: +2 passed, 2 total/);
  expect((await jest({ ...platforms("@inline always"), ...tests })).stderr).toContain(
    "each of the tests' environments",
  );
});

test("a mock is hoisted with the constants that it reads, however `jest` is imported", async () => {
  const mocking = (head: string, name: string): string => `${head}
import { limits } from "./limits";
const BASE = 2, order = [String(limits.most)];
const LIMITS = { most: BASE + 3, unit: \`\${BASE}px\`, double: (n: number) => n * BASE } as const;
let mockLater = 1;
mockLater = 2;
${name}.mock("./limits", () => ({ limits: { ...LIMITS, later: () => mockLater } }));
test("hoisted", () => expect([limits.unit, limits.double(4), limits.later(), order]).toEqual(["2px", 8, 2, ["5"]]));`;
  const { stderr } = await jest({
    "src/limits.ts": "export const limits: any = {};",
    "src/global.test.ts": mocking("", "jest"),
    "src/renamed.test.ts": mocking(`import { jest as mocks } from "@jest/globals";`, "mocks"),
    "src/namespace.test.ts": mocking(`import * as globals from "@jest/globals";`, "globals.jest"),
  });
  expect(stderr).toMatch(/Tests: +3 passed, 3 total/);
});
