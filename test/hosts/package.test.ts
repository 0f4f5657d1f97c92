// The package as users get it. These tests install from the npm registry.
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { checkout, CONSOLE, Project, tsconfig } from "./support/project";
import { recipeFile } from "./support/recipes";
import { CALL_OF_SCALE, SAMPLE } from "./support/sample";
import { isLong } from "../support/long";

const INSTALL = ["install", "--save-dev", "--prefer-offline", "--strict-peer-deps", "--no-audit", "--no-fund"];
const APPLICATION = {
  ...SAMPLE,
  "src/main.ts": `import { Int32 } from "ts-inlinable/runtime";
${SAMPLE["src/main.ts"]}console.log(/* @inline always */ Int32.wrappingAdd(Int32.max, count()));
`,
  "package.json": { type: "module" },
  "src/console.d.ts": CONSOLE,
  "tsconfig.json": tsconfig(),
};

const PRINTED = "3 1\n6 2\n-2147483647\n";

const source = new Project();
const tarball = source.path("ts-inlinable.tgz");
const repository = source.path("repository");

beforeAll(async () => {
  // npm runs `prepare` for a folder that it packs, and other tests are using dist/. So it gets a copy with no scripts.
  const manifest = JSON.parse(fs.readFileSync(path.join(checkout, "package.json"), "utf8"));
  source.write({ "built/package.json": { ...manifest, scripts: {} } });
  const bundled = manifest.bundleDependencies.map((name: string) => `node_modules/${name}`);
  for (const part of [...manifest.files, ...bundled])
    fs.cpSync(path.join(checkout, part), source.path("built", part), { recursive: true, dereference: true });
  const packed = await source.succeed("npm", "pack", "./built", "--silent");
  fs.renameSync(source.path(packed.trim()), tarball);
});

async function expectInlinedBuild(project: Project, version: string): Promise<void> {
  expect(JSON.parse(project.read("node_modules/typescript/package.json")).version).toMatch(`${version}.`);
  fs.rmSync(project.path("dist"), { recursive: true, force: true });
  await project.succeed("npx", "ts-inlinable", "build");
  expect(project.read("dist/main.js")).not.toMatch(CALL_OF_SCALE);
  expect(project.read("dist/main.js")).not.toContain("wrappingAdd");
  expect(await project.node("dist/main.js")).toBe(PRINTED);
}

describe("installed from a tarball", () => {
  test.runIf(isLong).each(["5.9", "6.0"])("beside TypeScript %s", async (version) => {
    const project = new Project(APPLICATION);
    await project.succeed("npm", ...INSTALL, tarball, `typescript@${version}`);
    await expectInlinedBuild(project, version);
  });

  test("beside TypeScript 7, where the plugins work too and the API says what to use, and then beside 5.9", async () => {
    const project = new Project({ ...APPLICATION, ...recipeFile("esbuild") });
    await project.succeed("npm", ...INSTALL, tarball, "typescript@7", "esbuild");
    await expectInlinedBuild(project, "7");

    await project.node("build.mjs");
    expect(project.read("dist/main.js")).not.toMatch(CALL_OF_SCALE);
    expect(await project.node("dist/main.js")).toBe(PRINTED);
    const { stderr } = await project.run(process.execPath, "-e", `require("ts-inlinable").attach({})`);
    expect(stderr).toMatch(/cannot run inside TypeScript 7.*The ts-inlinable command/);

    fs.rmSync(project.path("node_modules/typescript"), { recursive: true });
    project.link("typescript", path.join(checkout, "node_modules/typescript-5.9"));
    await expectInlinedBuild(project, "5.9");
  });
});

test.runIf(isLong)("installed from a git URL, where npm builds it", async () => {
  const git = (...args: string[]): Promise<string> => source.succeed("git", "-C", repository, ...args);
  const tracked = await source.succeed("git", "-C", checkout, "ls-files", "-z", "-co", "--exclude-standard");
  for (const name of tracked.split("\0").filter((each) => each && fs.existsSync(path.join(checkout, each))))
    fs.cpSync(path.join(checkout, name), path.join(repository, name));
  await git("init");
  await git("add", ".");
  await git("-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "--no-gpg-sign", "-m", "Copy");

  const project = new Project(APPLICATION);
  await project.succeed("npm", ...INSTALL, `git+${pathToFileURL(repository)}`, "typescript@7");
  await expectInlinedBuild(project, "7");
});

test("publint finds nothing", async () => {
  const publint = path.join(checkout, "node_modules/publint/src/cli.js");
  expect(await source.node(publint, "run", tarball, "--strict")).not.toMatch(/Errors|Warnings/);
});

test("the types are right under every module resolution", async () => {
  const attw = path.join(checkout, "node_modules/@arethetypeswrong/cli/dist/index.js");
  expect(await source.node(attw, tarball, "--no-definitely-typed")).toContain("No problems found");
});
