// Builds two versions of a library and a client, mixes them, and prints which version each policy ran.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";

const require = createRequire(import.meta.url);
const example = import.meta.dirname;
const transformer = path.resolve(example, "../..");
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "library-evolution-"));

/**
 * Compiles sources of this example into the dist/ of a package in the scratch folder.
 * @param {string} folder
 * @param {string} name
 * @param {string[]} files
 */
function build(folder, name, files) {
  const root = path.join(scratch, folder);
  fs.cpSync(path.join(example, folder), root, { recursive: true });
  const compilerOptions = {
    target: "es2022",
    module: "nodenext",
    lib: ["es5"],
    types: [],
    declaration: true,
    outDir: "dist",
    plugins: [{ transform: transformer }],
  };
  fs.writeFileSync(
    path.join(root, "package.json"),
    JSON.stringify({ name, type: "module", exports: "./dist/index.js" }),
  );
  fs.writeFileSync(path.join(root, "tsconfig.json"), JSON.stringify({ compilerOptions, files }));
  execFileSync(process.execPath, [require.resolve("ts-patch/bin/tspc.js"), "-p", root], { stdio: "inherit" });
}

/** @param {string} version */
function install(version) {
  const target = path.join(scratch, "client/node_modules/evolving");
  fs.rmSync(target, { recursive: true, force: true });
  for (const name of ["package.json", "dist"])
    fs.cpSync(path.join(scratch, version, name), path.join(target, name), { recursive: true });
}

/**
 * @param {string} module
 * @returns {Record<string, string>}
 */
function run(module) {
  const args = [path.join(example, "print-uses.mjs"), path.join(scratch, "client/dist", module)];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8" }));
}

/**
 * @param {string} subject
 * @param {Record<string, Record<string, string>>} columns
 */
function printTable(subject, columns) {
  const answers = Object.values(columns);
  const rows = [
    [subject, ...Object.keys(columns)],
    ...Object.keys(answers[0]).map((policy) => [policy, ...answers.map((column) => column[policy])]),
  ];
  const widths = rows[0].map((_, index) => Math.max(...rows.map((row) => row[index].length)));
  const lines = rows.map((row) => row.map((cell, index) => cell.padEnd(widths[index])).join("   "));
  console.log(`${lines.map((line) => line.trimEnd()).join("\n")}\n`);
}

try {
  for (const version of ["version-1", "version-2"]) build(version, "evolving", ["index.ts"]);
  install("version-1");
  build("client", "client", ["existing.ts"]);
  const built = run("existing.js");
  install("version-2");
  const upgraded = run("existing.js");
  build("client", "client", ["existing.ts", "additions.ts"]);
  printTable("Changed in v2", { "Built on v1": built, "v2 swapped in": upgraded, Rebuilt: run("existing.js") });

  const onNewer = run("additions.js");
  install("version-1");
  printTable("Added in v2", { "Built on v2": onNewer, "Run on v1": run("additions.js") });

  const { diffBuilds, formatDiff } = require(transformer);
  console.log(formatDiff(diffBuilds(path.join(scratch, "version-1"), path.join(scratch, "version-2"))));
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}
