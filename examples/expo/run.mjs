// Usage: node run.mjs [ROUNDS]
// Exports the application with and without ts-inlinable, compares the two bundles, and times their routine on Hermes.
import assert from "node:assert";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import vm from "node:vm";
import { compiledIn, exportBundle, ownCode, scriptLoading, workletsIn } from "./bundle.mjs";

const folder = import.meta.dirname;
const rounds = Number(process.argv[2] ?? 9);
if (!Number.isInteger(rounds) || rounds < 1) {
  console.error("Usage: node run.mjs [ROUNDS], where ROUNDS is a whole number from 1.");
  process.exit(2);
}

const hermesFolder = { linux: "linux64-bin", darwin: "osx-bin", win32: "win64-bin" }[process.platform];
const hermesPath = path.join(folder, "node_modules/hermes-engine-cli", hermesFolder, "hermes");
const hermes = (...args) => execFileSync(hermesPath, args, { cwd: folder, encoding: "utf8" });

const CALLS = 40;
const MEASURE = `
var ropes = [], start = Date.now();
for (var call = 0; call < ${CALLS}; call++) ropes.push(loaded.settle(call / 10));
print(JSON.stringify({ milliseconds: (Date.now() - start) / ${CALLS}, ropes: ropes }));`;

// Outside this repository, `npm install --save-dev ts-inlinable` does this.
const link = path.join(folder, "node_modules/ts-inlinable");
if (!fs.existsSync(link)) fs.symlinkSync(path.join(folder, "../.."), link, "junction");

const [plain, inlined] = ["plain", "inlined"].map((build) => {
  const bundle = exportBundle(build);
  fs.writeFileSync(path.join(folder, `dist/${build}.js`), scriptLoading(bundle, "/src/rope.ts") + MEASURE);
  hermes("-O", "-w", "-emit-binary", "-out", `dist/${build}.hbc`, `dist/${build}.js`);
  const code = ownCode(bundle);
  const run = () => JSON.parse(hermes(`dist/${build}.hbc`));
  return { compiled: compiledIn(code), worklets: workletsIn(code), run };
});

assert.notDeepStrictEqual(plain.compiled, []);
assert.deepStrictEqual(inlined.compiled, plain.compiled);
console.log(`\nReact Compiler compiled the same in both: ${inlined.compiled.join(", ")}`);

assert.notStrictEqual(plain.worklets.size, 0);
assert.deepStrictEqual([...inlined.worklets.keys()], [...plain.worklets.keys()]);
console.log(`Both have the same worklets: ${[...inlined.worklets.keys()].join(", ")}`);
for (const [name, text] of inlined.worklets)
  if (text !== plain.worklets.get(name)) console.log(`  plain:   ${plain.worklets.get(name)}\n  inlined: ${text}`);

/** Calls a bead's worklet as the UI thread would: from its text, with copies of what it captures. */
function styleOfBead({ worklets }, y) {
  const named = (name) => vm.runInThisContext([...worklets].find(([each]) => each.startsWith(name))[1]);
  const values = { place: { x: 30, y }, phase: { get: () => y / 500 }, mix: named("mix"), flutter: named("flutter") };
  const [, captured] = /\[(.*?)\]=this\.__closure/.exec(named("App"));
  return named("App").call({ __closure: captured.split(",").map((name) => values[name]) });
}
for (let y = 0; y < 400; y += 7) assert.deepStrictEqual(styleOfBead(inlined, y), styleOfBead(plain, y));
console.log("A bead's worklet gives the same styles in both.");

// Alternating spreads the noise over both builds.
const pairs = Array.from({ length: rounds }, () => [plain.run(), inlined.run()]);
assert.ok(pairs[0][0].ropes.flat().every(({ x, y }) => Number.isFinite(x) && Number.isFinite(y)));
for (const [before, after] of pairs) assert.deepStrictEqual(after.ropes, before.ropes);
console.log(`In each of ${CALLS} winds, both put every bead in exactly the same place.`);

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1].toFixed(2);
const [before, after] = [0, 1].map((side) => median(pairs.map((pair) => pair[side].milliseconds)));
const gains = pairs.map(([slow, fast]) => slow.milliseconds / fast.milliseconds);
const range = `${Math.min(...gains).toFixed(2)} to ${Math.max(...gains).toFixed(2)}`;
const [, version] = /Hermes release version: (\S+)/.exec(hermes("-version"));
console.log(`Hermes ${version}: plain ${before} ms, inlined ${after} ms, ${median(gains)} times as fast (${range})`);
