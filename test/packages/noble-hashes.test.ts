import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { transformSync } from "esbuild";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { CHECKED_HASHES, findWrongDigests, HASHES, loadHash, messageOf } from "../../examples/noble-hashes/hashes.mjs";
import { copyNobleHashes, markHelpers } from "../../examples/noble-hashes/sources.mjs";
import { isLong } from "../support/long";

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "noble-hashes-")));
afterAll(() => fs.rmSync(scratch, { recursive: true }));

const UNCHECKED_HASHES = Object.keys(HASHES).filter((name) => !CHECKED_HASHES.includes(name));

describe.each(
  [
    { title: "2.0.1 with markers", version: "2.0.1", marked: true, plugin: {}, leastInlined: 100 },
    { title: '2.0.1 under auto: "all"', version: "2.0.1", marked: false, plugin: { auto: "all" }, leastInlined: 100 },
    { title: '2.5.1 under auto: "all"', version: "2.5.1", marked: false, plugin: { auto: "all" }, leastInlined: 500 },
  ].filter(({ marked }) => marked || isLong),
)("@noble/hashes $title", ({ version, marked, plugin, leastInlined }) => {
  let plainOutput: string;
  let build: { output: string; inlined: unknown[] };

  beforeAll(async () => {
    const project = copyNobleHashes(version, path.join(scratch, `${version}-${marked ? "marked" : "auto"}`));
    if (marked) markHelpers(project);
    [plainOutput, build] = await Promise.all([project.compile("plain"), project.compileInlined(plugin)]);
  });

  test(`inlines at least ${leastInlined} calls`, () => {
    expect(build.inlined.length).toBeGreaterThanOrEqual(leastInlined);
  });

  test.each(CHECKED_HASHES)("%s agrees with node:crypto", async (name) => {
    expect(await findWrongDigests(build.output, name)).toEqual([]);
  });

  test.each(UNCHECKED_HASHES)("%s, which node:crypto lacks, agrees with the plain build", async (name) => {
    const [inlined, plain] = await Promise.all([loadHash(build.output, name), loadHash(plainOutput, name)]);
    const message = messageOf(5000);
    expect(inlined(message)).toEqual(plain(message));
  });

  if (marked) {
    test("leaves no call of a marked helper in BLAKE2", () => {
      const calls = (output: string) =>
        fs
          .readFileSync(path.join(output, "blake2.js"), "utf8")
          .replace(/\/\/.*/g, "")
          .match(/(?:\bG[12]s|\brotr|\bu64\.\w+|= compress)\(/g);
      expect(calls(plainOutput)).not.toBeNull();
      expect(calls(build.output)).toBeNull();
    });
  }
});

test.runIf(isLong)('optimize: "size" makes no minified file larger', async () => {
  const version = "2.0.1";
  const project = copyNobleHashes(version, path.join(scratch, `${version}-size`));
  const [plain, build] = await Promise.all([
    project.compile("plain"),
    project.compileInlined({ auto: true, optimize: "size" }),
  ]);
  const sizeOf = (folder: string, name: string) =>
    transformSync(fs.readFileSync(path.join(folder, name), "utf8"), { minify: true, format: "esm" }).code.length;
  const growth = fs.readdirSync(plain).map((name) => [name, sizeOf(build.output, name) - sizeOf(plain, name)] as const);
  expect(build.inlined).not.toEqual([]);
  expect(growth.filter(([, bytes]) => bytes > 0)).toEqual([]);
});
