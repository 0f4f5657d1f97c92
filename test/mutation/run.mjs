// Switches off each safety check in turn, and requires that a fixture, a conformance program or the fuzzer notices.
// Usage: node test/mutation/run.mjs [--runs N] [PART_OF_A_CHECK...]
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import ts from "typescript";
import { CHECKS } from "./checks.mjs";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: "string", default: "300" } },
});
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
  const args = [
    "--experimental-vm-modules",
    "--no-warnings",
    path.join(import.meta.dirname, "witness.mjs"),
    mutant,
    edit ? values.runs : "0",
  ];
  const { stdout, stderr, status } = spawnSync(process.execPath, args, { encoding: "utf8" });
  if (status !== 0) throw new Error(stderr);
  return stdout.trim();
}

const chosen = CHECKS.filter(
  (check) => positionals.length === 0 || positionals.some((part) => check.join(" ").includes(part)),
);
const edits = chosen.map((check) => ({ file: check[0], check: check[1], code: switchOff(check) }));
const falseWitness = witnessAgainst(undefined);
if (falseWitness) throw new Error(`${falseWitness} fails with every check on.`);

let noticed = 0;
for (const edit of edits) {
  const witness = witnessAgainst(edit);
  if (witness) noticed++;
  console.log(`${witness || "NOT NOTICED"}: ${edit.file}: ${edit.check}`);
}
console.log(`${noticed} of ${edits.length} switched-off checks were noticed`);
process.exitCode = noticed === edits.length ? 0 : 1;
