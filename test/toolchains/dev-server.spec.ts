// The command `vite`, asked for a page's scripts as a browser would ask.
import { stripVTControlCharacters } from "node:util";
import { expect, test } from "vitest";
import { PATIENTLY, tsconfig, type Files, type Project } from "../hosts/support/project";
import { hostNamed, projectFor } from "./support/hosts";

const math = (factor: number): string => `/* @inline always */\nexport const scale = (x: number) => x * ${factor};\n`;

async function serving(options: string, files: Files): Promise<[Project, () => Promise<string>]> {
  const host = hostNamed("Vite");
  const project = projectFor(host, {
    "vite.config.mjs": (host.files["vite.config.mjs"] as string).replace("plugins:", `${options} plugins:`),
    "index.html": `<script type="module" src="/src/main.ts"></script>`,
    "lib/package.json": { name: "lib", type: "module", exports: "./index.ts" },
    "lib/index.ts": math(7001),
    ...files,
  });
  project.link("lib", project.path("lib"));
  const args = ["node_modules/vite/bin/vite.js", "--host", "127.0.0.1", "--port", "0"];
  const { output } = project.start(process.execPath, ...args);
  const origin = (): string | undefined => /http:\/\/[\d.]+:\d+/.exec(stripVTControlCharacters(output.stdout))?.[0];
  await expect.poll(origin, PATIENTLY).toBeDefined();
  const get = async (url: string): Promise<string> =>
    (await fetch(origin() + url, { headers: { accept: url === "/" ? "text/html" : "*/*" } })).text();
  const scripts = async (): Promise<string> => {
    const urls = [...(await get("/")).matchAll(/src="(\/(?:assets|src)\/[^"]+)"/g)];
    return (await Promise.all(urls.map(([, url]) => get(url)))).join("\n") + output.stderr;
  };
  return [project, scripts];
}

test.each([false, true])(
  "with bundledDev %s, a caller follows an alias, and each edit of its callee",
  async (isBundled) => {
    const alias = `resolve: { alias: { "~/math": import.meta.dirname + "/src/index.ts" } },`;
    const [project, scripts] = await serving(`experimental: { bundledDev: ${isBundled} }, ${alias}`, {
      "tsconfig.json": tsconfig({ module: "preserve", paths: { "~/math": ["./src/decoy.ts"] } }),
      "src/decoy.ts": math(1),
      "src/index.ts": `export * from "./math";`,
      "src/math.ts": math(7001),
      "src/main.ts": `import { scale } from "~/math";\nconsole.log(scale(Date.now()));`,
    });
    await expect.poll(scripts, PATIENTLY).toContain("Date.now() * 7001");
    for (const factor of [7002, 7003]) {
      project.write({ "src/math.ts": math(factor) });
      await expect.poll(scripts, PATIENTLY).toContain(`Date.now() * ${factor}`);
    }
  },
);

test.each([
  ["is inlined", `optimizeDeps: { exclude: ["lib"] },`, "Date.now() * 7001"],
  ["is inlined when it is bundled", "experimental: { bundledDev: true },", "Date.now() * 7001"],
  ["must not be pre-bundled", "", "list it in 'optimizeDeps.exclude'"],
])("under preserveSymlinks, a linked package %s", async (_, options, expected) => {
  const [, scripts] = await serving(`resolve: { preserveSymlinks: true }, ${options}`, {
    "src/main.ts": `import { scale } from "lib";\nconsole.log(scale(Date.now()));`,
  });
  await expect.poll(scripts, PATIENTLY).toContain(expected);
});
