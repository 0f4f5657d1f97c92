import { execFileSync, execSync, spawnSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import path from "node:path";
import { compileInlined } from "./compile.mjs";
import { ROOT, SCRATCH } from "./paths.mjs";

function copyCheckout(copy) {
  rmSync(copy, { recursive: true, force: true });
  const listArguments = ["ls-files", "-z", "--cached", "--others", "--exclude-standard"];
  const files = execFileSync("git", listArguments, { cwd: ROOT, encoding: "utf8" }).split("\0");
  for (const file of files.filter((each) => each && existsSync(path.join(ROOT, each)))) {
    cpSync(path.join(ROOT, file), path.join(copy, file), { verbatimSymlinks: true });
  }
  symlinkSync(path.join(ROOT, "node_modules"), path.join(copy, "node_modules"), "junction");
  // The packaging tests ask git for the project's files.
  execFileSync("git", ["init", "--quiet"], { cwd: copy });
}

function readScripts(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".js"));
  return names.map((name) => readFileSync(path.join(folder, name), "utf8")).join("\n");
}

/** Runs the whole test suite against a transformer that has inlined its own source. */
export function selfBuild(options) {
  const copy = path.join(SCRATCH, "self-build");
  const dist = path.join(copy, "dist");
  copyCheckout(copy);
  // The usual build comes first, for the declarations and whatever else the tests need.
  execSync("npm run --silent build", { cwd: copy, stdio: "inherit" });
  const { tally, problems } = compileInlined(path.join(copy, "tsconfig.json"), dist, options);

  const inlinedScripts = readScripts(dist);
  const vitest = path.join(copy, "node_modules/vitest/vitest.mjs");
  const { status, signal } = spawnSync(process.execPath, [vitest, "run"], { cwd: copy, stdio: "inherit" });
  if (status !== 0) problems.push(`The test suite ended with ${signal ?? status}.`);
  if (readScripts(dist) !== inlinedScripts) problems.push("A test rebuilt dist/, so later tests ran the plain build.");
  return { folder: copy, tally, problems, checked: "the whole test suite" };
}
