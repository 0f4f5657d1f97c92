// Each recipe of docs/setup.md, with what a user's project would have around it, and its disk cache turned on.
import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { checkout, tsconfig, type Files, type Project } from "../../hosts/support/project";
import { recipe, recipeFile } from "../../hosts/support/recipes";
import { BUN, INSTALLED, nodeOf, projectWith } from "./installed";

export interface Host {
  name: string;
  packages: string[];
  files: Files;
  /** It compiles with TypeScript and has no build without us, so `tsc` is its oracle. */
  isCompiler?: boolean;
  /** It does not take `./math.js` for math.ts. */
  needsBareImports?: boolean;
  /** Conformance programs whose syntax it refuses, or that it makes endless, with us or without. */
  cannotCompile?: string[];
  /** Conformance programs whose modules it loads at first use, so that their order of loading changes with the code. */
  loadsLazily?: string[];
  /** Builds and runs src/main.ts, which exports a promise `done` if it has to be waited for. */
  run(project: Project): Promise<string>;
}

const bundledBy =
  (args: string[], bundle = "dist/main.js") =>
  async (project: Project): Promise<string> => {
    await project.node(...args);
    return project.node(bundle);
  };

const between = (text: string): string => /<<([^]*)>>/.exec(text)?.[1] ?? text;

const VITEST_FILES: Files = {
  ...recipeFile("Vite"),
  "main.test.ts": `import { format } from "node:util";
test("main", async () => {
  let printed = "";
  console.log = (...values) => void (printed += format(...values) + "\\n");
  await (await import("./src/main")).done;
  process.stdout.write("<<" + printed + ">>");
}, 200_000);`,
};

const COMMONJS_OUTPUT = { "dist/package.json": { type: "commonjs" } };

export const METRO_PACKAGES = ["metro", "@react-native/metro-config", "@babel/runtime"];

export const metroFiles = (installed: string): Files => ({
  ...recipeFile("Metro"),
  ...COMMONJS_OUTPUT,
  // The packages are links, whose targets Metro must be told of, and there is no React Native to start up.
  "test.config.cjs": `const config = require("./metro.config.cjs");
const installed = ${JSON.stringify(installed)};
const runtime = ${JSON.stringify(path.join(checkout, "runtime/dist/esm"))};
const resolveRequest = (context, name, platform) =>
  context.resolveRequest(context, name === "ts-inlinable/runtime" ? runtime + "/index.js" : name, platform);
module.exports = {
  ...config,
  maxWorkers: 1,
  cacheStores: ({ FileStore }) => [new FileStore({ root: __dirname + "/node_modules/.cache" })],
  watchFolders: [__dirname, runtime, installed + "/metro-runtime", installed + "/@babel/runtime"],
  resolver: { ...config.resolver, resolveRequest, useWatchman: false, nodeModulesPaths: [installed] },
  serializer: { ...config.serializer, getModulesRunBeforeMainModule: () => [], getPolyfills: () => [] },
};`,
});

export const METRO_BUILD = [
  "node_modules/metro/src/cli.js",
  "build",
  "src/main.ts",
  "-c",
  "test.config.cjs",
  "-O",
  "dist/main.js",
];

export const HOSTS: Host[] = [
  {
    name: "Vite",
    packages: ["vite"],
    files: recipeFile("Vite"),
    run: bundledBy(["node_modules/vite/bin/vite.js", "build", "--ssr", "src/main.ts"]),
  },
  {
    name: "vitest",
    packages: ["vitest"],
    files: VITEST_FILES,
    run: async (project) =>
      between(await project.node("node_modules/vitest/vitest.mjs", "run", "--globals", "--experimental.fsModuleCache")),
  },
  {
    name: "vitest 5",
    packages: ["vitest-5"],
    files: VITEST_FILES,
    async run(project) {
      const args = ["node_modules/vitest-5/vitest.mjs", "run", "--globals", "--fsModuleCache"];
      const { status, stdout, stderr } = await project.run(nodeOf(24), ...args);
      expect([status, stderr], stdout + stderr).toEqual([0, expect.not.stringMatching(/deprecated/i)]);
      return between(stdout);
    },
  },
  {
    name: "Rollup",
    packages: ["rollup", "@rollup/plugin-typescript"],
    files: recipeFile("Rollup"),
    run: bundledBy(["node_modules/rollup/dist/bin/rollup", "--config"]),
  },
  {
    name: "Rolldown",
    packages: ["rolldown"],
    files: recipeFile("Rolldown"),
    run: bundledBy(["node_modules/rolldown/bin/cli.mjs", "--config"]),
  },
  {
    name: "tsdown",
    packages: ["tsdown"],
    files: recipeFile("tsdown"),
    run: bundledBy(["node_modules/tsdown/dist/run.mjs"], "dist/main.mjs"),
  },
  {
    name: "esbuild",
    packages: ["esbuild"],
    files: recipeFile("esbuild"),
    cannotCompile: ["loop-header-names-a-global-constant"],
    run: bundledBy(["build.mjs"]),
  },
  {
    name: "webpack",
    packages: ["webpack", "webpack-cli", "ts-loader"],
    files: {
      ...recipeFile("webpack"),
      ...COMMONJS_OUTPUT,
      "test.config.mjs": `import config from "./webpack.config.mjs";
export default { ...config, mode: "development", target: "node", cache: { type: "filesystem" } };`,
    },
    run: bundledBy(["node_modules/webpack-cli/bin/cli.js", "-c", "test.config.mjs"]),
  },
  {
    name: "Rspack",
    packages: ["@rspack/core", "@rspack/cli"],
    files: {
      ...recipeFile("Rspack"),
      ...COMMONJS_OUTPUT,
      "test.config.mjs": `import config from "./rspack.config.mjs";
export default { ...config, mode: "development", target: "node", cache: { type: "persistent" } };`,
    },
    run: bundledBy(["node_modules/@rspack/cli/bin/rspack.js", "build", "-c", "test.config.mjs"]),
  },
  {
    name: "Next",
    packages: ["next", "react", "react-dom", "@types/react", "@types/node"],
    needsBareImports: true,
    files: {
      "recipe.mjs": recipe("Next"),
      // The packages are links, and Turbopack reads nothing outside its root.
      "next.config.mjs": `import config from "./recipe.mjs";
export default {
  turbopack: { ...config.turbopack, root: "/" },
  typescript: { ignoreBuildErrors: true },
  experimental: { turbopackFileSystemCacheForBuild: true, turbopackMinify: false, cpus: 1 },
};`,
      ".env": "NEXT_TELEMETRY_DISABLED=1",
      "app/output/route.ts": `import { format } from "node:util";
export const dynamic = "force-static";
export async function GET() {
  let printed = "";
  console.log = (...values) => void (printed += format(...values) + "\\n");
  await ((await import("../../src/main")) as any).done;
  return new Response(printed);
}`,
    },
    async run(project) {
      await project.node("node_modules/next/dist/bin/next", "build");
      return project.read(".next/server/app/output.body");
    },
  },
  {
    name: "Metro",
    packages: METRO_PACKAGES,
    files: metroFiles(INSTALLED),
    cannotCompile: ["class-namespace-function", "instance-is-asked-about"],
    loadsLazily: ["module-side-effect-order/main", "module-circular-imports/main"],
    needsBareImports: true,
    // A minifier renames functions, and drops arithmetic whose result is unused.
    run: bundledBy([...METRO_BUILD, "--minify", "false"]),
  },
  {
    name: "Jest",
    packages: ["jest"],
    isCompiler: true,
    files: {
      ...recipeFile("Jest"),
      "main.test.ts": `import { format } from "node:util";
test("main", async () => {
  let printed = "";
  console.log = (...values) => void (printed += format(...values) + "\\n");
  await require("./src/main").done;
  process.stdout.write("<<" + printed + ">>");
}, 200_000);`,
    },
    run: async (project) =>
      between(
        await project.node("node_modules/jest/bin/jest.js", "--no-watchman", "--cacheDirectory", "node_modules/.cache"),
      ),
  },
  {
    name: "Node",
    packages: [],
    files: {},
    isCompiler: true,
    run: (project) => project.node(...recipe("Node").trim().split(" ").slice(1)),
  },
  {
    name: "Node 26",
    packages: [],
    files: {},
    isCompiler: true,
    run: (project) => project.succeed(nodeOf(26), ...recipe("Node").trim().split(" ").slice(1)),
  },
  {
    name: "Bun",
    packages: [],
    files: recipeFile("Bun"),
    run: (project) => project.succeed(BUN, "--preload", "./preload.ts", "src/main.ts"),
  },
  {
    name: "Bun.build",
    packages: [],
    files: recipeFile("Bun.build"),
    async run(project) {
      await project.succeed(BUN, "build.ts");
      return project.node("dist/main.js");
    },
  },
];

export function hostNamed(name: string): Host {
  return HOSTS.find((host) => host.name === name) as Host;
}

const BUNDLED = { module: "esnext", moduleResolution: "bundler", lib: ["es2023", "dom"], noCheck: true };

/** The files that give the host these options, in the way that docs/setup.md says. */
export function withOptions({ files }: Host, options: object): Files {
  const json = JSON.stringify(options);
  const edited = (text: string): string =>
    text
      .replace("inlinable()", `inlinable(${json})`)
      .replace("(__dirname))", `(__dirname), ${json})`)
      .replace(`"ts-inlinable/jest"`, `["ts-inlinable/jest", ${json}]`)
      .replace(`"ts-inlinable/loader"`, `{ loader: "ts-inlinable/loader", options: ${json} }`);
  const changed = Object.entries(files).filter(([, text]) => typeof text === "string" && edited(text) !== text);
  return changed.length > 0
    ? Object.fromEntries(changed.map(([name, text]) => [name, edited(text as string)]))
    : { "tsconfig.json": tsconfig({ ...BUNDLED, plugins: [{ name: "ts-inlinable", ...options }] }) };
}

export function projectFor({ files, packages }: Host, sources: Files): Project {
  const project = projectWith({ "tsconfig.json": tsconfig(BUNDLED), ...files, ...sources }, packages);
  fs.rmSync(project.path("src/console.d.ts"));
  return project;
}

export function dropExtensions(project: Project): void {
  for (const name of fs.readdirSync(project.path("src"), { recursive: true, encoding: "utf8" })) {
    const file = path.join("src", name);
    if (name.endsWith(".ts")) project.write({ [file]: project.read(file).replace(/("\.[^"]*)\.js"/g, '$1"') });
  }
}
