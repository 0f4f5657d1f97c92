// The mutation run is too slow for every change. These keep its list in step with the code.
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { CHECKS } from "./checks.mjs";
import { SOURCES, switchOff } from "./switch-off.mjs";

test("each check is still in its file, which parses without it", () => {
  const faults = CHECKS.flatMap((entry) => {
    try {
      const { parseDiagnostics } = ts.createSourceFile(entry[0], switchOff(entry), ts.ScriptTarget.Latest);
      return parseDiagnostics.length > 0 ? `${entry[0]} does not parse without: ${entry[1]}` : [];
    } catch (error) {
      return error.message;
    }
  });
  expect(faults).toEqual([]);
});

test("each file that defines a pass has a check", () => {
  const passes = fs
    .readdirSync(path.join(SOURCES, "simplify"))
    .map((name) => `simplify/${name}`)
    .filter((file) => /export const \w+: Pass\b/.test(fs.readFileSync(path.join(SOURCES, file), "utf8")));
  expect(passes).toContain("simplify/propagate.ts");
  expect(passes.filter((pass) => !CHECKS.some(([file]) => file === pass))).toEqual([]);
});
