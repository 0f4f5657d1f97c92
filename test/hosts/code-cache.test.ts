// The command keeps the compiler's bytecode. Whatever state that is in, the code on disk is what runs.
import fs from "node:fs";
import Module from "node:module";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { checkout, Project } from "./support/project";

const LIBRARY = "node_modules/large/index.js";
const CACHE = "node_modules/.cache/ts-inlinable/large-index.js.bin";
const library = (word) => `exports.say = () => require("node:path").basename(__dirname) + " ${word}";`;

function setUp(word = "one") {
  const project = new Project({
    [LIBRARY]: library(word),
    "main.cjs": `
      const { requireWithCodeCache } = require(${JSON.stringify(path.join(checkout, "dist/hosts/cli/code-cache.js"))});
      if (process.argv[2] === "disabled") process.env.NODE_DISABLE_COMPILE_CACHE = "1";
      const loaded = requireWithCodeCache(require.resolve("large"));
      console.log(loaded.say(), loaded === require("large"));`,
  });
  return { project, run: (...args) => project.node("main.cjs", ...args) };
}

// Later versions of Node keep the cache themselves.
describe.skipIf("enableCompileCache" in Module)("the bytecode cache", () => {
  test("is written once, and then used as it is", async () => {
    const { project, run } = setUp("ünï");
    expect(await run()).toBe("large ünï true\n");
    const { mtimeMs } = fs.statSync(project.path(CACHE));
    expect(await run()).toBe("large ünï true\n");
    expect(fs.statSync(project.path(CACHE)).mtimeMs).toBe(mtimeMs);
  });

  test("is not used for another file of the same length", async () => {
    const { project, run } = setUp();
    await run();
    project.write({ [LIBRARY]: library("two") });
    expect(await run()).toBe("large two true\n");
  });

  test.each([
    ["empty", (bytes) => bytes.subarray(0, 0)],
    ["cut short", (bytes) => bytes.subarray(0, -40)],
    ["overwritten", (bytes) => bytes.fill(0xab, bytes.length - 200)],
  ])("is replaced when it is %s", async (_, damage) => {
    const { project, run } = setUp();
    await run();
    const damaged = damage(fs.readFileSync(project.path(CACHE)));
    fs.writeFileSync(project.path(CACHE), damaged);
    expect(await run()).toBe("large one true\n");
    expect(fs.readFileSync(project.path(CACHE)).equals(damaged)).toBe(false);
  });

  test("is done without where it cannot be written", async () => {
    const { project, run } = setUp();
    project.write({ "node_modules/.cache": "a file in the folder's place" });
    expect(await run()).toBe("large one true\n");
  });

  test("is off under NODE_DISABLE_COMPILE_CACHE", async () => {
    const { project, run } = setUp();
    expect(await run("disabled")).toBe("large one true\n");
    expect(project.has(CACHE)).toBe(false);
  });
});
