// The command keeps its own bytecode and the compiler's. Whatever state that is in, the code on disk is what runs.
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
      const loaded = requireWithCodeCache(require.resolve("large"), { isEager: process.argv[2] === "eager" });
      console.log(loaded.say(), loaded === require("large"));`,
  });
  return { project, run: (...args) => project.node("main.cjs", ...args) };
}

// Later versions of Node keep the cache themselves.
describe.skipIf("enableCompileCache" in Module)("the bytecode cache", () => {
  test.each(["lazy", "eager"])("is written once, and then used as it is: %s", async (mode) => {
    const { project, run } = setUp("ünï");
    expect(await run(mode)).toBe("large ünï true\n");
    const { mtimeMs } = fs.statSync(project.path(CACHE));
    expect(await run(mode)).toBe("large ünï true\n");
    expect(fs.statSync(project.path(CACHE)).mtimeMs).toBe(mtimeMs);
  });

  test("holds functions that did not run only when eager", async () => {
    const unused = `exports.unused = (x) => { ${"x = (x * 31) ^ x.seed;".repeat(1000)} return x; };`;
    const sizeWhen = async (mode) => {
      const { project, run } = setUp();
      project.write({ [LIBRARY]: library("one") + unused });
      await run(mode);
      return fs.statSync(project.path(CACHE)).size;
    };
    expect(await sizeWhen("eager")).toBeGreaterThan((await sizeWhen("lazy")) + 5000);
  });

  test("follows relative requires as Node does, and notices a change in any of them", async () => {
    const { project, run } = setUp();
    const PART = "node_modules/large/parts/word.js";
    const part = (word) => `module.exports = ["${word}", require("../index.js").early, Math.random()];`;
    project.write({
      [LIBRARY]: `
        exports.early = "cycle";
        const word = require("./parts/word");
        const isOne = word === require("./parts/word.js") && word === require("large/parts/word");
        exports.say = () => [word[0], word[1], isOne, require("./data.json"), require("./parts")].join(" ");`,
      [PART]: part("one"),
      "node_modules/large/parts/index.js": `module.exports = "folder";`,
      "node_modules/large/data.json": `"json"`,
    });
    expect(await run("disabled")).toBe("one cycle true json folder true\n");
    expect(await run()).toBe("one cycle true json folder true\n");
    expect(fs.readFileSync(project.path(CACHE)).includes("word.js")).toBe(true);
    project.write({ [PART]: part("two") });
    expect(await run()).toBe("two cycle true json folder true\n");
  });

  test("of a linked package is kept in that package's own node_modules", async () => {
    const { project, run } = setUp();
    project.write({ "linked/large/index.js": library("one"), "linked/large/node_modules/.keep": "" });
    fs.rmSync(project.path("node_modules/large"), { recursive: true });
    fs.symlinkSync(project.path("linked/large"), project.path("node_modules/large"), "junction");
    expect(await run()).toBe("large one true\n");
    expect(project.has("linked/large/node_modules/.cache/ts-inlinable/index.js.bin")).toBe(true);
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
