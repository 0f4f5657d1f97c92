// Usage: node build-cost.mjs [ROUNDS]
// Bundles the example with esbuild in four ways, each time in a new process, and prints the times and the sizes.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

const folder = import.meta.dirname;
const rounds = Number(process.argv[2] ?? 5);
if (!Number.isInteger(rounds) || rounds < 1) {
  console.error("Usage: node build-cost.mjs [ROUNDS], where ROUNDS is a whole number from 1.");
  process.exit(2);
}

const hot = ["normalize", "divideScalar", "cross"].map((name) => `three/build/three.core.js#Vector3.${name}`);
const plan = { version: 1, hot: ["src/orbits.mts#advance", ...hot], callees: [], promises: { wholeProgram: true } };
fs.mkdirSync(path.join(folder, "dist"), { recursive: true });
fs.writeFileSync(path.join(folder, "dist/plan.json"), JSON.stringify(plan));

const BUILD = `import { build } from "esbuild";
const options = JSON.parse(process.argv[1]);
const plugins = options ? [(await import("ts-inlinable/esbuild")).default(options)] : [];
const { outputFiles } = await build({
  entryPoints: ["src/orbits.mts"], bundle: true, minify: true, format: "esm", write: false, plugins,
});
console.log(outputFiles[0].contents.length);`;

const builds = [
  ["plain", null],
  ["packages", {}],
  ["a plan", { plan: "dist/plan.json" }],
  ["wholeProgram", { wholeProgram: true }],
].map(([name, options]) => ({ name, options, seconds: [], bytes: 0 }));

for (let round = 0; round < rounds; round++) {
  for (const build of builds) {
    const [args, start] = [["--input-type=module", "-e", BUILD, JSON.stringify(build.options)], performance.now()];
    build.bytes = Number(execFileSync(process.execPath, args, { cwd: folder, encoding: "utf8" }));
    build.seconds.push((performance.now() - start) / 1000);
  }
}
for (const { name, seconds, bytes } of builds) {
  const sorted = seconds.toSorted((a, b) => a - b).map((each) => each.toFixed(1));
  console.log(`${name}: ${sorted[rounds >> 1]} s (${sorted[0]} to ${sorted.at(-1)}), ${bytes} bytes`);
}
