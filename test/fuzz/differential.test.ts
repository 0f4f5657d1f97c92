import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { programOfSeed } from "./arbitrary.mjs";
import { createCompilation, errorsThatMatter } from "./build.mjs";
import { runCampaign } from "./campaign.mjs";
import { formatFailure } from "./failure-report.mjs";
import { FAMILIES } from "./families.mjs";
import { hasMisreadName } from "./misread-names.mjs";
import { formatProgram, parseProgram } from "./program-file.mjs";
import { simplifications } from "./shrink.mjs";
import { isLong } from "../support/long";

const SCALE = isLong ? 2 : 1;

// Instances are taken apart only for speed.
test.each([
  ["functions", isLong ? 240 : 80, ["speed", "size", "speed", "none"]],
  ["objects", 20 * SCALE, ["speed"]],
  ["promises", 8 * SCALE, ["speed"]],
])("programs of the family %s behave the same with and without inlining", async (family, runs, modes) => {
  const modeOf = (seed) => modes[seed % modes.length];
  const { failures, checked, threw, skipped, tally } = await runCampaign({ seed: 1, runs, family, modeOf });

  expect(failures.map((failure) => `Seed ${failure.seed}: ${formatFailure(failure)}`).join("\n")).toBe("");
  // Agreement would mean little if programs died early, were not compared, or had their calls kept.
  expect(checked).toBe(runs);
  expect(threw).toBeLessThan(runs * 0.25);
  expect([...skipped.values()].reduce((sum, count) => sum + count, 0)).toBeLessThan(runs * 0.1);
  expect(tally.inlined, tally.format()).toBeGreaterThan(runs * 5);
  if (family === "functions") expect(tally.shareOfCandidates, tally.format()).toBeGreaterThan(isLong ? 0.7 : 0.6);
});

// These throw on purpose, and many of their generators and objects must stay, so they have bounds of their own.
test.each(["sequences", "unions", "unrolling"])(
  "programs of the family %s behave the same for speed",
  async (family) => {
    const runs = 10 * SCALE;
    const campaign = { seed: 1, runs, family, modeOf: () => "speed" };
    const { failures, checked, skipped, tally } = await runCampaign(campaign);

    expect(failures.map((failure) => `Seed ${failure.seed}: ${formatFailure(failure)}`).join("\n")).toBe("");
    expect(checked).toBe(runs);
    expect([...skipped.values()].reduce((sum, count) => sum + count, 0)).toBeLessThan(runs * 0.1);
    expect(tally.inlined, tally.format()).toBeGreaterThan(runs * 2);
  },
);

test("patches are seen, in the project and in a package, and calls that none touches are inlined", async () => {
  const runs = 30 * SCALE;
  const campaign = { seed: 1, runs, family: "patches", modeOf: () => "speed" };
  const { failures, checked, threw, skipped, tally } = await runCampaign(campaign);

  expect(failures.map((failure) => `Seed ${failure.seed}: ${formatFailure(failure)}`).join("\n")).toBe("");
  expect(checked).toBe(runs);
  expect(threw).toBeLessThan(runs * 0.1);
  expect([...skipped.values()].reduce((sum, count) => sum + count, 0)).toBeLessThan(runs * 0.1);
  // The helpers of the routes are inlined whatever is patched, but only targets are named `size`.
  expect(tally.inlinedOf("size").own, tally.format()).toBeGreaterThan(runs * 0.3);
  expect(tally.inlinedOf("size").packaged, tally.format()).toBeGreaterThan(runs * 0.2);
});

const witnesses = new URL("../mutation/witnesses/", import.meta.url);

test.each(fs.readdirSync(witnesses))("the witness %s behaves the same, with calls inlined", async (name) => {
  const saved = parseProgram(fs.readFileSync(new URL(name, witnesses), "utf8"));
  const { failures, skipped, tally } = await runCampaign({ saved, modeOf: () => "speed", shrink: false });

  expect(failures.map(formatFailure)).toEqual([]);
  expect([...skipped.keys()]).toEqual([]);
  expect(tally.inlined, tally.format()).toBeGreaterThan(0);
});

test.each([
  ["promises", 30 * SCALE],
  ["sequences", 12 * SCALE],
])("a program of the family %s is well typed", (family, length) => {
  const programs = Array.from({ length }, (_, seed) => programOfSeed(seed, family));
  expect(programs.flatMap(errorsThatMatter).map(({ messageText }) => messageText)).toEqual([]);
  const illTyped = { options: programs[0].options, files: { "main.ts": "const x: number = null;" } };
  expect(errorsThatMatter(illTyped).map(({ code }) => code)).toEqual([2322]);
});

test.each(Object.keys(FAMILIES))("programs of the family %s can be shrunk", (family) => {
  for (let seed = 0; seed < 30; seed++) expect(simplifications(programOfSeed(seed, family)).length).toBeGreaterThan(20);
});

test.runIf(isLong)("a miscompile is found, shrunk, and still fails when read back", async () => {
  const transformer = fileURLToPath(new URL("faulty-transformer.cjs", import.meta.url));
  const { failures } = await runCampaign({
    seed: 1,
    runs: 2000,
    family: "functions",
    modeOf: () => "speed",
    transformer,
  });

  expect(failures.map(({ failure }) => failure.kind)).toEqual(["different trace"]);
  const text = formatProgram(failures[0].program);
  expect(text).toContain(" * ");
  expect(text.length).toBeLessThan(600);

  const replayed = await runCampaign({ saved: parseProgram(text), shrink: false, transformer });
  expect(replayed.failures.map(({ failure }) => failure.detail)).toEqual([failures[0].failure.detail]);
});

test.each([
  ["ESNext", "function f(x = size()) { function size() {} }", true],
  ["ESNext", "function f(x = () => size()) { function size() {} }", true],
  ["ESNext", "function f(x = size?.()) { let size; }", false],
  ["ES2016", "function f(x = size?.()) { let size; }", true],
  ["ESNext", "function f(x = size()) { { function size() {} } }", false],
  ["ESNext", "function f(x = size, size) {}", false],
  ["ESNext", "function f(x = 1) { function size() {} size(); }", false],
  ["ES2019", "class Box { x = size; constructor(size) {} }", true],
  ["ES2022", "class Box { x = size; constructor(size) {} }", false],
  ["ES2019", "class Box { size = this.size; constructor(size) {} }", false],
])("for %s, TypeScript misreads a name in `%s`: %s", (target, code, isMisread) => {
  const files = { "main.ts": `import { size } from "./lib.js";\n${code}` };
  expect(hasMisreadName(createCompilation({ options: { target }, files }))).toBe(isMisread);
});
