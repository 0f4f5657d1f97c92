// What `explain` says of `wholeProgram`, and of the packages that a bundler optimises where they stand.
import { expect, it } from "vitest";
import { isLong } from "../support/long";
import { Project, tsconfig } from "../hosts/support/project";

const SHAPES = `
class Square { area() { return 4; } corners() { return 4; } }
class Circle { area() { return 3; } }
const shapes = [new Square(), new Circle()];
export function count(shape) { let sum = 0; for (let i = 0; i < 9; i++) sum += shape.corners(); return sum; }
export function total(shape) { let sum = 0; for (let i = 0; i < 9; i++) sum += shape.area(); return sum; }
export const run = (n) => count(shapes[n]) + total(shapes[n + 1]);`;

async function explained(project, ...flags) {
  const { status, stdout, stderr } = await project.inlinable("explain", "--json", ...flags);
  expect([status, stderr]).toEqual([0, ""]);
  const { calls, suggestions } = JSON.parse(stdout);
  return { suggestions, rowsOf: (callee) => calls.filter((call) => call.callee === callee) };
}

it("offers the promise for a call that it makes direct, and says what keeps another", async () => {
  const project = Project.with({ "src/main.js": SHAPES, "tsconfig.json": tsconfig({ allowJs: true }) });
  const before = await explained(project, "--auto");
  const fix = { wholeProgram: true };
  expect(before.rowsOf("corners")).toMatchObject([
    { outcome: "kept", isDirectInWholeProgram: true, fix, isTried: true },
  ]);
  expect(before.rowsOf("area").map((row) => row.isDirectInWholeProgram)).toEqual([undefined]);
  expect(before.suggestions).toContainEqual(
    expect.objectContaining({ fix, calls: [expect.objectContaining({ callee: "corners" })] }),
  );

  const after = await explained(project, "--whole-program", "--no-trials");
  expect(after.rowsOf("corners")).toMatchObject([{ outcome: "inlined" }]);
  expect(after.rowsOf("area")).toMatchObject([
    { outcome: "kept", reason: expect.stringMatching(/no single target.*another member has too, at src\/main.js:3/) },
  ]);
});

it.runIf(isLong)("shows one row for each call in a package that a bundler optimised", async () => {
  const project = Project.with(
    {
      "src/main.ts": `// @ts-nocheck\nimport { run } from "shapes";\nconsole.log(run(0));`,
      "node_modules/shapes/package.json": { name: "shapes", type: "module", main: "index.js" },
      "node_modules/shapes/index.js": SHAPES,
      "build.mjs": `import { build } from "esbuild";
        import inlinable from "ts-inlinable/esbuild";
        const plugins = [inlinable({ wholeProgram: true, packages: ["shapes"], report: "report.json" })];
        await build({ entryPoints: ["src/main.ts"], bundle: true, outdir: "dist", plugins });`,
    },
    "esbuild",
  );
  await project.node("build.mjs");
  const { rowsOf } = await explained(project, "--report", "report.json");
  const file = "node_modules/shapes/index.js";
  expect(rowsOf("corners")).toMatchObject([{ file, outcome: "inlined" }]);
  expect(rowsOf("area")).toMatchObject([
    { file, outcome: "kept", reason: expect.stringContaining("no single target") },
  ]);
});
