import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { expect, test } from "vitest";
import { checkout } from "../support/build";
import { isLong } from "../support/long";

test.runIf(isLong)("examples/three builds both ways, and its inner loop makes no vector", () => {
  const output = execFileSync(process.execPath, ["examples/three/run.mjs", "1"], { cwd: checkout, encoding: "utf8" });
  expect(output).toMatch(/^Inlined from three@[^]*same place[^]*node --jitless: .* times as fast/);
  const code = fs.readFileSync(`${checkout}/examples/three/dist/inlined/orbits.mjs`, "utf8");
  expect(/function advance[^]*?\n\}/.exec(code)[0]).not.toMatch(/new |\.clone\(/);
});
