// Each bundler optimises a package where it stands, through its own command, and with its cache warm.
import { expect, test } from "vitest";
import type { Files } from "../hosts/support/project";
import { callsIn, MAIN, plan, PLAN, SUMS, TWICE } from "../packages/sums";
import { hostNamed, projectFor, type Host } from "./support/hosts";

const SOURCES: Files = {
  "src/main.ts": MAIN,
  "src/lib.d.ts": `declare module "lib";`,
  "node_modules/lib/package.json": { name: "lib", version: "1.0.0", type: "module", main: "index.js" },
  "node_modules/lib/index.js": SUMS,
  "node_modules/lib/twice.js": TWICE,
};

/** What a recipe needs besides, to bundle a package through us. */
const EDITS: Record<string, [file: string, from: string, to: string]> = {
  Vite: ["vite.config.mjs", "plugins:", `ssr: { noExternal: true }, plugins:`],
  Rollup: [
    "rollup.config.mjs",
    "plugins: [",
    `plugins: [{ name: "find", resolveId: (id) => (id === "lib" ? process.cwd() + "/node_modules/lib/index.js" : null) }, `,
  ],
  Rspack: [
    "rspack.config.mjs",
    "rules: [",
    `rules: [{ test: /node_modules[\\\\/]lib[\\\\/].*js$/, use: "ts-inlinable/loader" }, `,
  ],
};

function filesOf({ name, files }: Host): Files {
  const [file, from, to] = EDITS[name] ?? [];
  if (!file) return SOURCES;
  expect(files[file]).toContain(from);
  return { ...SOURCES, [file]: (files[file] as string).replace(from, () => to) };
}

test.each([
  { name: "Vite", hasLinks: true },
  { name: "Rollup", hasLinks: true },
  { name: "Rolldown", hasLinks: true },
  { name: "esbuild", hasLinks: true },
  { name: "webpack", hasLinks: true },
  { name: "Bun.build", hasLinks: true },
  { name: "Rspack", hasLinks: false },
  { name: "Metro", hasLinks: false },
])("$name", async ({ name, hasLinks }) => {
  const host = hostNamed(name);
  const project = projectFor(host, filesOf(host));
  const callsUnder = async (given: object): Promise<string[]> => {
    project.write({ "inlining.plan.json": given });
    expect(await host.run(project)).toBe("18 3 6\n18 3 13\n");
    return callsIn(project.read("dist/main.js"));
  };
  expect(await callsUnder(plan([]))).toHaveLength(4);
  expect(await callsUnder(PLAN)).toEqual(
    hasLinks ? ["checked(coldIndex"] : ["twice(hotIndex", "checked(coldIndex", "next(input"],
  );
});
