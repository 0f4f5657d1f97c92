import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { describe, expect, test } from "vitest";
import { isLong } from "../support/long";
import { BUNDLERS, TS_LOADER } from "./support/bundlers";
import { PATIENTLY, Project, tsconfig } from "./support/project";
import { CALL_OF_SCALE, mathFile, REFUSED, SAMPLE } from "./support/sample";

const FEATURES = {
  "tsconfig.json": tsconfig({ module: "preserve", paths: { "@lib/*": ["./src/lib/*"] } }),
  "src/lib/math.ts": `${mathFile(3)}
export const enum Step { Two = 2 }
/* @inline always */
export const above = (a: number, b: number): boolean => a > (b | 0);
`,
  "src/untouched.ts": `import { Step } from "./lib/math";\nexport const step: number = Step.Two;\n`,
  "src/main.ts": `import { above, count, scale } from "@lib/math";
import { step } from "./untouched";

for (const input of [1, step]) {
  console.log(scale(input), count());
  console.log(input < step, above(input, Math.sqrt(step)));
}
`,
};
const FEATURES_PRINT = "3 1\ntrue false\n6 2\nfalse true\n";

describe.each(BUNDLERS)("$name", ({ name, build, watch }) => {
  const bundle = `${name}/main.js`;

  test("follows tsconfig paths, and maps an inlined line to the callee's file", async () => {
    const project = Project.with(FEATURES);
    await build(project);
    expect(await project.node(bundle)).toBe(FEATURES_PRINT);
    const lines = project.read(bundle).split("\n");
    expect(lines.join("\n")).not.toMatch(CALL_OF_SCALE);

    const map = new TraceMap(project.read(`${bundle}.map`));
    const placeOfLast = (text: string): string => {
      const index = lines.findLastIndex((line) => line.includes(text));
      const { source, line } = originalPositionFor(map, { line: index + 1, column: lines[index].indexOf(text) });
      return `${source?.replace(/.*src\//, "")}:${line}`;
    };
    const loop = lines.findIndex((line) => line.includes("for ("));
    expect(lines.findLastIndex((line) => line.includes("new RangeError"))).toBeGreaterThan(loop);
    expect(placeOfLast("new RangeError")).toBe("lib/math.ts:5");
    expect(placeOfLast("console.log")).toBe("main.ts:6");
    expect(map.sourcesContent).toContain(FEATURES["src/lib/math.ts"]);
  });

  test("leaves a project with nothing to inline exactly as it was", async () => {
    const project = Project.with({ ...SAMPLE, "src/math.ts": mathFile(3, "") });
    await build(project, { options: false });
    const without = project.read(bundle);
    await build(project);
    expect(project.read(bundle)).toBe(without);
  });

  test("fails at the line of a call that cannot be inlined", async () => {
    const project = Project.with({ "src/main.ts": REFUSED });
    await expect(build(project)).rejects.toThrow(/src\/main\.ts:3:3[34].*TS9900011: Cannot inline 'walk'/);
  });

  // The plugins share the code that reads options.
  test.runIf(isLong || name === "esbuild")(
    "fails on a misspelt option, and on a tsconfig that is not there",
    async () => {
      const project = Project.with(SAMPLE);
      await expect(build(project, { options: { optimise: "size" } })).rejects.toThrow(
        /TS9900001.*Did you mean 'optimize'\?/,
      );
      await expect(build(project, { options: { tsconfig: "absent.json" } })).rejects.toThrow(
        /Cannot read.*absent\.json/,
      );
    },
  );

  test("in watch mode, follows edits to a callee", async () => {
    const callee = (factor: number, marker = "/* @inline always */"): Record<string, string> => ({
      "src/math.ts": `${marker} export const scale = (x: number): number => x * ${factor};\n`,
    });
    const project = Project.with({
      ...(isLong ? callee(3, "") : callee(3)),
      "src/main.ts": `import { scale } from "./math.js";\nconsole.log(scale(2));\n`,
    });
    // Polling must not start a process each time.
    const runs = new Map<string, string>();
    const state = async (): Promise<[string | undefined, boolean]> => {
      const code = project.read(bundle);
      if (!runs.get(code)) runs.set(code, (await project.run(process.execPath, bundle)).stdout);
      return [runs.get(code), CALL_OF_SCALE.test(code)];
    };
    const stop = await watch(project);
    try {
      await expect.poll(state, PATIENTLY).toEqual(["6\n", isLong]);
      if (isLong) {
        project.write(callee(40));
        await expect.poll(state, PATIENTLY).toEqual(["80\n", false]);
      }
      project.write(callee(500));
      await expect.poll(state, PATIENTLY).toEqual(["1000\n", false]);
    } finally {
      await stop();
    }
  });
});

test.runIf(isLong)("webpack's warm cache notices a plan that arrives", async () => {
  const project = Project.with({
    "tsconfig.json": tsconfig({ module: "preserve" }),
    "src/main.ts":
      "const twice = (n: number) => n * 2;\nexport function run(n: number) { return twice(n); }\nconsole.log(run(2));",
  });
  project.write({
    "build.cjs": `
      const config = {
        context: __dirname, mode: "development", devtool: false, entry: "./src/main.ts", output: { filename: "main.cjs" },
        cache: { type: "filesystem" }, plugins: [require("ts-inlinable/webpack")()],
        module: { rules: [{ test: /\\.ts$/, loader: ${JSON.stringify(TS_LOADER)}, options: { transpileOnly: true } }] },
      };
      require("webpack")(config, (error, stats) => (process.exitCode = error || stats.hasErrors() ? 1 : 0));`,
  });
  project.link("webpack");
  await project.node("build.cjs");
  expect(project.read("dist/main.cjs")).toContain("return twice(n)");
  project.write({
    "inlining.plan.json": { version: 1, jit: true, hot: ["src/main.ts#run"], callees: [], promises: {} },
  });
  await project.node("build.cjs");
  expect(project.read("dist/main.cjs")).toContain("return n * 2");
  expect(await project.node("dist/main.cjs")).toBe("4\n");
});
