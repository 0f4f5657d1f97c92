// Builds the example with and without the transformer, shows the emitted code beside the source, and runs both builds.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";

const { resolve } = createRequire(import.meta.url);
const folder = import.meta.dirname;

/**
 * @param {string[]} args
 * @returns {string}
 */
function node(...args) {
  return execFileSync(process.execPath, args, { cwd: folder, encoding: "utf8" });
}

/** @param {[string, string]} files */
function printSideBySide(...files) {
  const [left, right] = files.map((file) => [
    file,
    "",
    ...fs.readFileSync(path.join(folder, file), "utf8").split("\n"),
  ]);
  const width = Math.max(...left.map((line) => line.length));
  for (let row = 0; row < Math.max(left.length, right.length); row++) {
    console.log(`${(left[row] ?? "").padEnd(width)} │ ${right[row] ?? ""}`);
  }
  console.log();
}

node(resolve("ts-patch/bin/tspc.js"), "-p", ".");
node(resolve("typescript/bin/tsc"), "-p", ".", "--outDir", "dist/plain");
for (const name of ["hash", "pivot", "interval"]) printSideBySide(`src/${name}.mts`, `dist/inlined/${name}.mjs`);

const inlined = node("dist/inlined/main.mjs");
const plain = node("dist/plain/main.mjs");
if (inlined !== plain) throw new Error(`The builds disagree.\nInlined:\n${inlined}Plain:\n${plain}`);
console.log(`Both builds print:\n${inlined}`);
