// test/toolchains/summary.spec.ts asks the same of every host, on a real terminal.
import { expect, test } from "vitest";
import { COMMAND, Project } from "./support/project";
import { VECTORS, VECTORS_SUMMARY } from "./support/sample";

const AS_ON_TERMINAL = ["--import", "data:text/javascript,process.stdout.isTTY = process.stderr.isTTY = true"];
const WARNING = "warning TS9900007: No source file reached ts-inlinable";

function building(...entries: string[]): Project {
  const script = `import { build } from "esbuild";
import inlinable from "ts-inlinable/esbuild";
for (const entry of ${JSON.stringify(entries)})
  await build({ entryPoints: [entry], outdir: "dist", bundle: true, plugins: [inlinable()] });`;
  return Project.with(
    { ...VECTORS, "style.css": "a {}", "built.js": "console.log(1);", "build.mjs": script },
    "esbuild",
  );
}

test("several builds end with one line, in which a file counts once, and one of styles alone gets no warning", async () => {
  const project = building("style.css", "src/main.ts", "src/main.ts");
  expect(await project.run(process.execPath, ...AS_ON_TERMINAL, "build.mjs")).toEqual({
    status: 0,
    stdout: "",
    stderr: VECTORS_SUMMARY,
  });
});

test("a build that gives us no source file gets a warning, also when it is piped", async () => {
  const { status, stderr } = await building("built.js").run(process.execPath, "build.mjs");
  expect([status, stderr]).toEqual([0, expect.stringMatching(`^${WARNING}.*listed before.*allowJs.*\n$`)]);
});

test("the command says that a tsconfig of references needs --build", async () => {
  const project = Project.with({
    "tsconfig.json": { files: [], references: [{ path: "lib" }] },
    "lib/tsconfig.json": { compilerOptions: { composite: true } },
    "lib/index.ts": "export {};",
  });
  expect((await project.run(process.execPath, COMMAND, "build")).stderr).toMatch(new RegExp(`^${WARNING}.*'--build'`));
});
