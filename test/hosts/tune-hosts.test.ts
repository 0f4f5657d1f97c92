// `tune --build`: each trial's plan reaches the host, past whatever the user's own last build left in its caches.
import { describe, expect, it } from "vitest";
import { isLong } from "../support/long";
import { COMMAND, tsconfig } from "./support/project";
import { BREAKS_PROMISE, kernelOf, PLAN, program } from "./support/tuning";

const esbuild = (plugins = "inlinable()") => ({
  "tsconfig.json": tsconfig({ noEmit: true, outDir: undefined }),
  "build.mjs": `import { build } from "esbuild";
    import inlinable from "ts-inlinable/esbuild";
    await build({ entryPoints: ["src/main.ts"], bundle: true, sourcemap: true, outdir: "dist", plugins: [${plugins}] });`,
});

const webpack = (cache) => ({
  "tsconfig.json": tsconfig({ sourceMap: true }),
  "build.mjs": `import webpack from "webpack";
    import inlinable from "ts-inlinable/webpack";
    const compiler = webpack({
      mode: "development", devtool: "source-map", entry: "./src/main.ts", plugins: [inlinable()],
      cache: ${cache},
      resolve: { extensionAlias: { ".js": [".ts"] } },
      module: { rules: [{ test: /\\.ts$/, loader: "ts-loader", options: { transpileOnly: true } }] },
    });
    compiler.run((failure, stats) => {
      if (failure || stats.hasErrors()) throw new Error(failure ?? stats.toString());
      compiler.close(() => {});
    });`,
});

const incremental = (more = {}) => ({ "tsconfig.json": tsconfig({ incremental: true, sourceMap: true, ...more }) });

const OTHER_HOSTS = [
  {
    host: "Vite",
    files: {
      "vite.config.mjs": `import inlinable from "ts-inlinable/vite"; export default { plugins: [inlinable()] };`,
    },
    packages: ["vite"],
    build: "node node_modules/vite/bin/vite.js build --ssr src/main.ts --sourcemap --outDir web",
    out: "web",
  },
  { host: "webpack", files: webpack(`{ type: "filesystem" }`), packages: ["webpack", "ts-loader"] },
  {
    host: "ts-patch",
    files: incremental({ plugins: [{ transform: "ts-inlinable" }] }),
    packages: ["ts-patch"],
    build: "node node_modules/ts-patch/bin/tspc.js",
  },
  { host: "the command", files: incremental(), build: `node "${COMMAND}" build --build` },
];

describe.concurrent("tune --build", () => {
  it.runIf(isLong).each([{ host: "esbuild", files: esbuild(), packages: ["esbuild"] }, ...OTHER_HOSTS])(
    "races what $host builds, with the heat of a profile",
    async ({ files, packages = [], build = "node build.mjs", out }) => {
      const project = program("", files, ...packages);
      const main = `${out ?? "dist"}/main.js`;
      await project.succeed("sh", "-c", build);
      const expected = await project.node("--cpu-prof", "--cpu-prof-name=run.cpuprofile", main, "long");
      const flags = ["--no-promises", "--profile", "run.cpuprofile", "--build", build, ...(out ? ["--out", out] : [])];
      const { status, stdout, stderr } = await project.inlinable("tune", ...flags, "--", "node", main);
      expect([status, stdout + stderr]).toEqual([0, expect.stringContaining("Wrote")]);
      expect(JSON.parse(project.read(PLAN)).hot).toContain("src/main.ts#kernel");
      expect(kernelOf(project, main)).not.toMatch(/mix\)?\(/);
      expect(await project.node(main)).toBe(expected);

      const raced = project.read(main);
      await project.succeed("sh", "-c", build);
      expect(project.read(main)).toBe(raced);
    },
    600_000,
  );

  it.runIf(isLong)("has the host check the promises, and profiles its bundle", async () => {
    const project = program(BREAKS_PROMISE, esbuild(), "esbuild");
    const { stdout } = await project.inlinable("tune", "--build", "node build.mjs", "--", "node", "dist/main.js");
    expect(stdout).toMatch(/broken: .*Vec.scaled[^]*Wrote/);
  });

  it.runIf(isLong)("is not needed by a command that bundles, which then leaves no trial's build behind", async () => {
    const project = program("if (slowCalls < 2) process.exit(1);", esbuild(), "esbuild");
    const command = ["sh", "-c", "node build.mjs && node dist/main.js"];
    expect((await project.inlinable("tune", "--no-promises", "--", ...command)).stderr).toMatch(/a build on trial/);
    expect(project.has("dist")).toBe(false);
  });

  it.each([
    ["never reaches us", esbuild(""), [], /never gave this project to ts-inlinable[^]*has our plugin/],
    ...(isLong
      ? [
          ["turns the plan off", esbuild("inlinable({ plan: false })"), [], /never gave this project/],
          ["fails", { "build.mjs": `throw new Error("Boom");` }, [], /build command failed[^]*Boom/],
          ["writes elsewhere", esbuild(), ["--out", "web"], /wrote nothing to 'web'/],
          [
            "leaves the folder as it was",
            { ...esbuild(), "web/a.js": "" },
            ["--out", "web"],
            /wrote the same to 'web'/,
          ],
        ]
      : []),
  ])("refuses a build that %s", async (_name, files, flags, message) => {
    const project = program("", files, "esbuild");
    const args = ["tune", "--build", "node build.mjs", ...flags, "--", "node", "dist/main.js"];
    expect(await project.inlinable(...args)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
    expect([project.has(PLAN), flags.length === 0 && project.has("dist")]).toEqual([false, false]);
  });
});
