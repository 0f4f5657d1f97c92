// A bundle with the plugin must do what the same bundle does without it, whatever the bundler was told.
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import webpack from "webpack";
import { isLong } from "../support/long";
import { bundlerNamed, BUNDLERS, TS_LOADER, type Request } from "./support/bundlers";
import { Project, tsconfig, type Files } from "./support/project";

const ALWAYS = "/* @inline always */";
const BUNDLED = { module: "preserve", moduleResolution: "bundler" };
/** Prints a result, and whether the function that computes it still makes a call. */
const SHOW = `const show = (get: () => unknown) => console.log(get(), /\\w\\)?\\(/.test(String(get).slice(2)) ? "call" : "copy");\n`;

function projectWith(files: Files): Project {
  return Project.with({ "tsconfig.json": tsconfig(BUNDLED), ...files });
}

/** What the bundle prints with the plugin. The long run also sees that without it, it prints the same, all by calls. */
async function printed(name: string, project: Project, request: () => Request = () => ({})): Promise<string> {
  const { build } = bundlerNamed(name);
  const printedBy = (given: Request): Promise<string> =>
    build(project, given).then(() => project.node(`${name}/main.js`));
  const plain = isLong ? await printedBy({ ...request(), options: false }) : undefined;
  const inlined = await printedBy(request());
  if (isLong) expect(inlined.replaceAll("copy", "call")).toBe(plain);
  return inlined;
}

const where = (place: string): string => `${ALWAYS}\nexport function where() { return "${place}"; }\n`;

describe("a body comes from the file that the bundler takes", () => {
  const files = {
    "package.json": {
      type: "module",
      imports: { "#platform": { browser: "./src/browser.ts", default: "./src/server.ts" } },
    },
    "src/browser.ts": where("browser"),
    "src/server.ts": where("server"),
    "src/unlisted.ts": where("alias"),
    "src/env.ts": "export const DEBUG = true;\n",
    "src/env.prod.ts": "export const DEBUG = false;\n",
    "src/main.ts": `import { where } from "#platform";
import { where as aliased } from "only-the-bundler";
import { DEBUG } from "./env";
${SHOW}${ALWAYS}
function mode() { return DEBUG ? "debug" : "release"; }
show(() => where()); show(() => aliased()); show(() => mode());`,
  };
  const configs = (project: Project): Record<string, object> => {
    const alias = { "only-the-bundler": project.path("src/unlisted.ts") };
    return {
      vite: { resolve: { alias: { ...alias, "./env": project.path("src/env.prod.ts") } } },
      esbuild: { alias, resolveExtensions: [".prod.ts", ".ts"] },
      webpack: {
        resolve: { alias },
        plugins: [new webpack.NormalModuleReplacementPlugin(/env\.ts$/, "./env.prod.ts")],
      },
    };
  };

  test.each(["vite", "esbuild", "webpack"])("%s", async (name) => {
    const project = projectWith(files);
    const output = await printed(name, project, () => ({ config: configs(project)[name] }));
    expect(output).toBe("browser copy\nalias copy\nrelease copy\n");
  });

  test("and where that has no source, `always` says so", async () => {
    const project = projectWith({
      "src/server.ts": where("server"),
      "src/main.ts": `import { where } from "./server";\nwhere();`,
    });
    const refusal = /main\.ts:2:0.*Cannot inline 'where': the build leaves '\.\/server' out of the bundle/;
    await expect(bundlerNamed("esbuild").build(project, { config: { external: ["./server"] } })).rejects.toThrow(
      refusal,
    );
  });
});

describe("a copy has what other plugins did to the callee, in an import cycle too", () => {
  const files = {
    "stamp.cjs": `module.exports = (text) => text.replaceAll("__CHANNEL__", "beta");`,
    "src/flags.ts": `import "./main";\n${ALWAYS}\nexport function banner() { return "__CHANNEL__"; }`,
    "src/main.ts": `import { banner } from "./flags";\n${SHOW}show(() => banner());`,
  };
  const stamp = (text: string): string => text.replaceAll("__CHANNEL__", "beta");
  const transform = (text: string, id: string) => (id.endsWith("flags.ts") ? stamp(text) : null);
  const loading = () => ({
    name: "stamp",
    setup: (build) =>
      build.onLoad({ filter: /flags\.ts$/ }, ({ path }) => ({
        contents: stamp(fs.readFileSync(path, "utf8")),
        loader: "ts",
      })),
  });
  const configs = (project: Project): Record<string, object> => ({
    vite: { plugins: [{ name: "stamp", enforce: "pre", transform }] },
    esbuild: { plugins: [loading()] },
    webpack: { module: { rules: [{ test: /flags\.ts$/, loader: project.path("stamp.cjs") }] } },
  });

  test.each(["vite", "esbuild", "webpack"])("%s", async (name) => {
    const project = projectWith(files);
    expect(await printed(name, project, () => ({ config: configs(project)[name] }))).toBe("beta copy\n");
  });

  test("esbuild says when an earlier plugin keeps the callee from us", async () => {
    const build = bundlerNamed("esbuild").build(projectWith(files), { before: [loading()] });
    await expect(build).rejects.toThrow("the plugin 'stamp' loads its file first");
  });
});

describe("the bundler's own compiler and options finish a changed file", () => {
  const files = {
    "src/main.ts": `${SHOW}${ALWAYS}
function one() { return 1; }
class Base { x = 5; }
class Derived extends Base { x!: number; }
console.log(new Derived().x);
show(() => one());
export {};`,
  };

  test("esbuild's tsconfigRaw", async () => {
    const config = { tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } } };
    expect(await printed("esbuild", projectWith(files), () => ({ config }))).toBe("5\n1 copy\n");
  });

  test("an option given to Rollup's TypeScript plugin alone", async () => {
    const compilerOptions = { useDefineForClassFields: false };
    expect(await printed("rollup", projectWith(files), () => ({ compilerOptions }))).toBe("5\n1 copy\n");
  });
});

test("ts-loader reports the type errors that it did before, and no others", async () => {
  const project = projectWith({
    "src/math.ts": `const table = [1];\n${ALWAYS}\nexport function each(visit: (n: number) => void) { for (const n of table) [n].forEach((m: number) => visit(m)); }`,
    "src/main.ts": `import { each } from "./math";\nexport function run() {\n  each((n: number) => console.log(n));\n  each((n: string) => console.log(n));\n}\nrun();`,
  });
  const errorsOf = (request: Request): Promise<unknown> =>
    bundlerNamed("webpack")
      .build(project, { ...request, loader: { loader: TS_LOADER, options: { instance: JSON.stringify(request) } } })
      .catch((error) => error.message.match(/\(\d+,\d+\)|TS\d+/g));
  if (isLong) expect(await errorsOf({ options: false })).toEqual(["(4,8)", "TS2345"]);
  expect(await errorsOf({})).toEqual(["(4,8)", "TS2345"]);
  expect(project.read("webpack/main.js")).not.toMatch(/\.each\)\(/);
});

test.each(BUNDLERS)("$name keeps the effects of a module whose only export was inlined", async ({ name }) => {
  const project = projectWith({
    "package.json": { type: "module", sideEffects: ["./src/style.ts"] },
    "src/style.ts": `console.log("styled");\nexport {};`,
    "src/button.ts": `import "./style";\n${where("button")}`,
    "src/plain.ts": where("plain"),
    "src/index.ts": `export * from "./button";\nexport const other = [0];`,
    "src/main.ts": `import { where, other } from "./index";\nimport { where as plain } from "./plain";\n${SHOW}show(() => where() + plain() + other[0]);`,
  });
  const config = { webpack: { mode: "production", optimization: { minimize: false } } }[name];
  expect(await printed(name, project, () => ({ config }))).toBe("styled\nbuttonplain0 copy\n");
  expect(project.read(`${name}/main.js`)).not.toContain('return "plain"');
});

describe.each(isLong ? ["vite", "esbuild"] : ["esbuild"])("workspaces in %s", (name) => {
  const table = (marker: string): string =>
    `const table = [10, 20];\n${marker}\nexport function lookUp(i: number) { return table[i]; }\n`;

  test("a linked package that exports source, with a tsconfig of its own", async () => {
    const project = projectWith({
      "models/package.json": { name: "models", type: "module", exports: "./src/index.ts" },
      "models/tsconfig.json": tsconfig({ ...BUNDLED, useDefineForClassFields: false }),
      "models/src/index.ts": `${table(ALWAYS)}class Base { x = 5; }\nexport class Derived extends Base { x!: number; }`,
      "src/main.ts": `import { Derived, lookUp } from "models";\n${SHOW}show(() => lookUp(1));\nconsole.log(new Derived().x);`,
    });
    project.link("models", project.path("models"));
    expect(await printed(name, project)).toBe("20 copy\n5\n");
  });

  test("a solution whose projects have different options", async () => {
    const entry = (auto: unknown) => ({ ...BUNDLED, composite: true, plugins: [{ name: "ts-inlinable", auto }] });
    const project = projectWith({
      "tsconfig.json": { files: [], references: [{ path: "lib" }, { path: "tsconfig.app.json" }] },
      "lib/tsconfig.json": tsconfig(entry(false)),
      "tsconfig.app.json": tsconfig(entry("all")),
      "lib/src/marked.ts": table("/** @inline always @export(interface) */"),
      "lib/src/unmarked.ts": table(""),
      "src/main.ts": `import { lookUp } from "../lib/src/marked";\nimport { lookUp as unmarked } from "../lib/src/unmarked";
/* @inline never */ ${SHOW}show(() => lookUp(0)); show(() => unmarked(1));`,
    });
    expect(await printed(name, project)).toBe("10 copy\n20 call\n");
  });
});

test("Rollup keeps the 'valueOf' of a literal that an expansion brings to an operator", async () => {
  const project = projectWith({
    "src/price.ts": `${ALWAYS} export const priceOf = (cents: number): any => ({ cents, valueOf: () => cents });
${ALWAYS} export const isDear = (price: any) => price > 3;`,
    "src/made.ts": `import { priceOf } from "./price";\nexport const made = (cents: number) => priceOf(cents) + 1;`,
    "src/given.ts": `import { isDear } from "./price";
export function given(cents: number) {
  const price = { valueOf: () => cents };
  return isDear(price);
}`,
    "src/main.ts": `import { given } from "./given";
import { made } from "./made";
for (const cents of [1, 5]) console.log(made(cents), given(cents));`,
  });
  expect(await printed("rollup", project)).toBe("2 false\n6 true\n");
});
