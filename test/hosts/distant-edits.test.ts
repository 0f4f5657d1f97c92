// Edits that change a file's output although they are in no source file that it imports.
import { createServer, isRunnableDevEnvironment } from "vite";
import { expect, test } from "vitest";
import { bundlerNamed, viteConfig } from "./support/bundlers";
import { PATIENTLY, Project, tsconfig } from "./support/project";
import { CLOCK, FAKE_CLOCK } from "./support/sample";

const BUNDLED = { module: "preserve", moduleResolution: "bundler" };

test("the dev server takes a copy back when another file replaces the method", async () => {
  const project = Project.with({ "tsconfig.json": tsconfig(BUNDLED), ...CLOCK });
  const server = await createServer({ ...viteConfig(project), server: { middlewareMode: true, ws: false } });
  try {
    const { ssr } = server.environments;
    const time = async (): Promise<unknown> => {
      if (!isRunnableDevEnvironment(ssr)) return undefined;
      await ssr.runner.import("/src/setup.ts");
      const { stamp } = await ssr.runner.import("/src/stamp.ts");
      return [stamp(), String(stamp).includes("7001")];
    };
    expect(await time()).toEqual([7001, true]);
    await expect.poll(() => server.watcher.getWatched()[project.path("src")], PATIENTLY).toContain("setup.ts");
    project.write(FAKE_CLOCK);
    await expect.poll(time, PATIENTLY).toEqual([2, false]);
  } finally {
    await server.close();
  }
});

test("webpack in watch mode follows such a patch, and the declarations that it was told to trust", async () => {
  const project = Project.with({
    "tsconfig.json": tsconfig({ ...BUNDLED, plugins: [{ name: "ts-inlinable", trust: "types" }] }),
    ...CLOCK,
    "src/imported.d.ts": "export interface Imported { n: number }",
    "src/global.d.ts": "interface Global { n: number }",
    "src/skip.ts": `import type { Imported } from "./imported";
/* @inline always */ function first(a: number, b: number, c: number) { return a; }
export const skip = (i: Imported, g: Global) => first(1, i.n * 2, g.n * 2);`,
    "src/main.ts": `${CLOCK["src/main.ts"]}import { skip } from "./skip";
const loud: any = { n: { valueOf() { console.log("read"); return 1; } } };
[skip][0](loud, loud);`,
  });
  const printed = async (): Promise<string> => (await project.run(process.execPath, "webpack/main.js")).stdout;
  const stop = await bundlerNamed("webpack").watch(project);
  try {
    await expect.poll(printed, PATIENTLY).toBe("7001 true\n");
    project.write(FAKE_CLOCK);
    await expect.poll(printed, PATIENTLY).toBe("2 false\n");
    project.write({ "src/imported.d.ts": "export interface Imported { n: any }" });
    await expect.poll(printed, PATIENTLY).toBe("2 false\nread\n");
    project.write({ "src/global.d.ts": "interface Global { n: any }" });
    await expect.poll(printed, PATIENTLY).toBe("2 false\nread\nread\n");
  } finally {
    await stop();
  }
});
