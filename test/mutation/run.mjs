// Switches off each safety check in turn, and requires that a fixture, a conformance program or the fuzzer notices.
// Usage: npm run mutate -- [--runs N] [PART_OF_A_CHECK...]
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { parseArgs } from "node:util";
import ts from "typescript";
import { CHECKS } from "./checks.mjs";
import { findWitness } from "./witness.mjs";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: "string", default: "300" } },
});
const require = createRequire(import.meta.url);
// Programs under test may leave promises rejected.
process.on("unhandledRejection", () => {});
const root = path.resolve(import.meta.dirname, "../..");
const mutant = path.join(root, ".scratch/mutant");

function switchOff([file, check, replacement]) {
  const source = fs.readFileSync(path.join(root, "transformer", file), "utf8");
  const pattern = new RegExp(
    check
      .match(/\w+|\S/g)
      .map((token) => token.replace(/\W/, "\\$&"))
      .join("\\s*"),
  );
  if (!pattern.test(source)) throw new Error(`${file} no longer has the check: ${check}`);
  const compilerOptions = { target: "ES2022", module: "CommonJS" };
  return ts.transpileModule(
    source.replace(pattern, () => replacement),
    { compilerOptions },
  ).outputText;
}

/** What notices that the transformer is wrong, if anything does. */
function witnessAgainst(edit) {
  fs.rmSync(mutant, { recursive: true, force: true });
  fs.cpSync(path.join(root, "dist"), mutant, { recursive: true });
  if (edit) fs.writeFileSync(path.join(mutant, edit.file.replace(/\.ts$/, ".js")), edit.code);
  for (const loaded of Object.keys(require.cache)) if (loaded.startsWith(mutant)) delete require.cache[loaded];
  return findWitness(require(mutant).attach, edit ? Number(values.runs) : 0);
}

const chosen = CHECKS.filter(
  (check) => positionals.length === 0 || positionals.some((part) => check.join(" ").includes(part)),
);
const edits = chosen.map((check) => ({ file: check[0], check: check[1], code: switchOff(check) }));
const falseWitness = await witnessAgainst(undefined);
if (falseWitness) throw new Error(`${falseWitness} fails with every check on.`);

let noticed = 0;
for (const edit of edits) {
  const witness = await witnessAgainst(edit);
  if (witness) noticed++;
  console.log(`${witness || "NOT NOTICED"}: ${edit.file}: ${edit.check}`);
}
console.log(`${noticed} of ${edits.length} switched-off checks were noticed`);
process.exitCode = noticed === edits.length ? 0 : 1;
