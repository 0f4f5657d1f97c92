// Adds markers to a copy of @noble/hashes 2.0.1, builds it with and without the transformer, and compares the two.
import { execFileSync } from "node:child_process";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { CHECKED_HASHES, findWrongDigests, MESSAGE_LENGTHS } from "./hashes.mjs";
import { repository } from "./scratch-project.mjs";
import { copyNobleHashes, markHelpers } from "./sources.mjs";

const TIMED_HASHES = ["blake2s", "blake2b", "sha256", "sha512"];
const ROUNDS = 4;
const TIMER = fileURLToPath(new URL("time-hash.mjs", import.meta.url));

function printCalls({ inlined, kept }) {
  console.log(`\nCalls inlined: ${inlined.length} (kept: ${kept.length})`);
  const counts = new Map();
  for (const { file } of inlined) counts.set(file, (counts.get(file) ?? 0) + 1);
  for (const [file, count] of counts) console.log(`  ${file.padEnd(16)}${String(count).padStart(4)}`);
}

async function checkDigests(output) {
  console.log(`\nDigests of the inlined build against node:crypto, on ${MESSAGE_LENGTHS.length} messages each:`);
  let allMatch = true;
  for (const name of CHECKED_HASHES) {
    const wrong = await findWrongDigests(output, name);
    console.log(`  ${name.padEnd(11)}${wrong.length === 0 ? "match" : `DIFFER at lengths ${wrong.join(", ")}`}`);
    allMatch &&= wrong.length === 0;
  }
  return allMatch;
}

/** A process per measurement keeps the builds from sharing JIT state; alternating spreads the noise over both. */
function printTimes(plainOutput, inlinedOutput) {
  const printRow = (name, ...cells) => console.log(`  ${name.padEnd(9)}${cells.map((c) => c.padStart(10)).join("")}`);
  console.log(`\nTime to hash 1 MiB on Node ${process.versions.node}, best of ${ROUNDS} processes each:`);
  printRow("", "before", "after", "speed");
  for (const name of TIMED_HASHES) {
    const time = (output) => Number(execFileSync(process.execPath, [TIMER, output, name], { encoding: "utf8" }));
    let before = Infinity;
    let after = Infinity;
    for (let round = 0; round < ROUNDS; round++) {
      before = Math.min(before, time(plainOutput));
      after = Math.min(after, time(inlinedOutput));
    }
    printRow(name, `${before.toFixed(2)} ms`, `${after.toFixed(2)} ms`, `${(before / after).toFixed(2)}x`);
  }
}

const project = copyNobleHashes("2.0.1", path.join(repository, ".scratch", "noble-hashes"));
const markers = markHelpers(project);
console.log(`Marked ${markers} helpers of @noble/hashes 2.0.1 /* @inline always */ and changed nothing else.`);
console.log("Building with tsc (before) and with tspc and ts-inlinable (after)...");
const [plainOutput, build] = await Promise.all([project.compile("plain"), project.compileInlined()]);

printCalls(build);
if (await checkDigests(build.output)) printTimes(plainOutput, build.output);
else process.exitCode = 1;

const blake2 = (output) => path.relative(".", path.join(output, "blake2.js"));
console.log(`\nTo see what changed: diff ${blake2(plainOutput)} ${blake2(build.output)}`);
