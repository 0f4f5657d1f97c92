// Usage: node run.mjs [ROUNDS]
// Builds the example with and without the transformer, checks that both give the same numbers, and times them.
import assert from "node:assert";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";

const { resolve } = createRequire(import.meta.url);
const folder = import.meta.dirname;
const rounds = Number(process.argv[2] ?? 5);
if (!Number.isInteger(rounds) || rounds < 1) {
  console.error("Usage: node run.mjs [ROUNDS], where ROUNDS is a whole number from 1.");
  process.exit(2);
}

/**
 * @param {string[]} args
 * @returns {string}
 */
function node(...args) {
  return execFileSync(process.execPath, args, { cwd: folder, encoding: "utf8", stdio: "pipe" });
}

// Outside this repository, the first command is `npx ts-inlinable build`.
node("../../dist/hosts/cli/main.js", "build", "--report", "dist/report.json");
node(resolve("typescript/bin/tsc"), "--outDir", "dist/plain", "--noCheck");

const { calls } = JSON.parse(fs.readFileSync(path.join(folder, "dist/report.json"), "utf8"));
const copied = calls.filter((call) => call.outcome === "inlined" && call.package);
console.log(`Inlined from ${copied[0].package}: ${[...new Set(copied.map(({ callee }) => callee))].join(", ")}`);

const [plain, inlined] = await Promise.all(["plain", "inlined"].map((build) => import(`./dist/${build}/orbits.mjs`)));
assert.deepStrictEqual(inlined.simulate(200), plain.simulate(200));
console.log("After 200 steps both builds have every body in the same place, to the last bit.");

// A process for each measurement keeps the builds from sharing JIT state, and alternating spreads the noise over both.
for (const flags of [[], ["--jitless"]]) {
  const best = { plain: Infinity, inlined: Infinity };
  for (let round = 0; round < rounds; round++)
    for (const build of ["plain", "inlined"])
      best[build] = Math.min(best[build], Number(node(...flags, "time.mjs", build)));
  const times = `plain ${best.plain.toFixed(2)} ms, inlined ${best.inlined.toFixed(2)} ms`;
  console.log(`${["node", ...flags].join(" ")}: ${times}, ${(best.plain / best.inlined).toFixed(2)} times as fast`);
}
