// Switches off each safety check in turn, and requires that a conformance program, a fixture or the fuzzer notices.
// Usage: npm run mutate -- [--runs N] [--only PATTERN_OF_PROGRAM_NAMES] [PART_OF_A_CHECK...]
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { parseArgs } from "node:util";
import ts from "typescript";
import { CHECKS } from "./checks.mjs";
import { switchOff } from "./switch-off.mjs";
import { Witnesses } from "./witness.mjs";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: "string", default: "300" }, only: { type: "string", default: "" } },
});
const require = createRequire(import.meta.url);
// Programs under test may leave promises rejected.
process.on("unhandledRejection", () => {});
const root = path.resolve(import.meta.dirname, "../..");
const copy = path.join(root, `.scratch/mutant-${process.pid}`);
process.on("exit", () => fs.rmSync(copy, { recursive: true, force: true }));

function load() {
  for (const loaded of Object.keys(require.cache)) if (loaded.startsWith(copy)) delete require.cache[loaded];
  // Node would otherwise keep every earlier mutant alive, as a child of this module.
  return createRequire(import.meta.url)(copy).attach;
}

const compiled = (source) =>
  ts.transpileModule(source, { compilerOptions: { target: "ES2022", module: "CommonJS" } }).outputText;
/** The tests that have been seen to pass. */
const passing = new Set();

async function witnessAgainst([file], source, witnesses) {
  const target = path.join(copy, file.replace(/\.ts$/, ".js"));
  const original = fs.readFileSync(target);
  fs.writeFileSync(target, compiled(source));
  const witness = await witnesses.find(load());
  fs.writeFileSync(target, original);
  return witness;
}

/** The fuzzer's programs pass through no bundler and hold no JavaScript, so a check on those names its test. */
function testAgainst([file, , , [testFile, name]], source) {
  const target = path.join(root, "dist", file.replace(/\.ts$/, ".js"));
  const original = fs.readFileSync(target);
  const vitest = [path.join(root, "node_modules/vitest/vitest.mjs"), "run", `test/${testFile}`, "-t", name];
  const passes = () => spawnSync(process.execPath, vitest, { cwd: root }).status === 0;
  if (!passing.has(name) && !passes()) throw new Error(`'${name}' fails with every check on.`);
  passing.add(name);
  try {
    fs.writeFileSync(target, compiled(source));
    return passes() ? undefined : name;
  } finally {
    fs.writeFileSync(target, original);
  }
}

const chosen = CHECKS.filter(
  (check) => positionals.length === 0 || positionals.some((part) => check.join(" ").includes(part)),
);
if (chosen.length === 0) throw new Error(`No check matches: ${positionals.join(", ")}`);
const sources = chosen.map(switchOff);
fs.cpSync(path.join(root, "dist"), copy, { recursive: true });
const witnesses = new Witnesses(require(path.join(root, "dist")).attach, Number(values.runs), values.only);

let noticed = 0;
for (const [index, check] of chosen.entries()) {
  const witness = check[3]
    ? testAgainst(check, sources[index])
    : await witnessAgainst(check, sources[index], witnesses);
  if (witness) noticed++;
  console.log(`${witness ?? "NOT NOTICED"}: ${check[0]}: ${check[1]}`);
}
console.log(`${noticed} of ${chosen.length} switched-off checks were noticed`);
process.exitCode = noticed === chosen.length ? 0 : 1;
