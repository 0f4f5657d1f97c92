import { createRequire } from "node:module";
import * as esbuild from "esbuild";
import { expect, test } from "vitest";
import { Project } from "./support/project";
import { mathFile } from "./support/sample";

const inlinable = createRequire(import.meta.url)("ts-inlinable/esbuild") as () => esbuild.Plugin;

/** The plugin, with every file that it asks esbuild to watch added to `watched`. */
function recording(watched: string[]): esbuild.Plugin {
  const { name, setup } = inlinable();
  const onLoadOf =
    (build: esbuild.PluginBuild): esbuild.PluginBuild["onLoad"] =>
    (options, load) =>
      build.onLoad(options, async (file) => {
        const result = await load(file);
        watched.push(...(result?.watchFiles ?? []));
        return result;
      });
  return { name, setup: (build) => setup({ ...build, onLoad: onLoadOf(build) }) };
}

test("each build names each file to watch once, however many files it loads", async () => {
  const callers = ["a", "b", "c"];
  const sources = {
    "src/math.ts": mathFile(3),
    "src/main.ts": callers.map((name) => `import "./${name}.js";\n`).join(""),
    ...Object.fromEntries(
      callers.map((name, index) => [
        `src/${name}.ts`,
        `import { scale } from "./math.js";\nconsole.log(scale(${index}));\n`,
      ]),
    ),
  };
  const project = Project.with(sources);
  const watched: string[] = [];
  const context = await esbuild.context({
    absWorkingDir: project.root,
    entryPoints: ["src/main.ts"],
    outfile: "bundle.js",
    bundle: true,
    plugins: [recording(watched)],
  });
  try {
    const inputs = ["tsconfig.json", ...Object.keys(sources)].map((name) => project.path(name)).sort();
    for (let build = 0; build < 2; build++) {
      await context.rebuild();
      expect(watched.splice(0).sort()).toEqual(inputs);
    }
    expect((await project.run(process.execPath, "bundle.js")).stdout).toBe("0\n3\n6\n");
  } finally {
    await context.dispose();
  }
});
