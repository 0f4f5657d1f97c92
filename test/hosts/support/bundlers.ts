// The four bundlers behind one interface, each with the plugin as a user would import it.
import { createRequire } from "node:module";
import typescript from "@rollup/plugin-typescript";
import * as esbuild from "esbuild";
import * as rollup from "rollup";
import * as vite from "vite";
import webpack from "webpack";
import type { Project } from "./project";

const require = createRequire(import.meta.url);
export const TS_LOADER = require.resolve("ts-loader");

export interface Request {
  /** Each entry's output is `<bundler>/<name>.js`. */
  entries?: Record<string, string>;
  /** The plugin's options, or false to leave it out. */
  options?: object | false;
  /** More of the bundler's configuration. Its plugins come after ours. */
  config?: object;
  /** Plugins that come before ours. */
  before?: object[];
  /** For Rollup's TypeScript plugin. */
  compilerOptions?: object;
  /** webpack's TypeScript loader. */
  loader?: object;
}

export interface Bundler {
  name: string;
  /** Rejects with the errors as the bundler words them. */
  build(project: Project, request?: Request): Promise<void>;
  /** Resolves to the function that stops watching. */
  watch(project: Project, request?: Request): Promise<() => Promise<unknown>>;
}

function plugins<Plugin>(bundler: string, { options = {}, before = [] }: Request, defaults: object = {}): Plugin[] {
  return [...before, ...(options ? [require(`ts-inlinable/${bundler}`)({ ...defaults, ...options })] : [])];
}

/** Vite's merge serves for any bundler's configuration. */
function extended<Config>(config: Config, request: Request = {}): Config {
  return vite.mergeConfig(config, request.config ?? {});
}

function entriesOf(project: Project, { entries = { main: "src/main.ts" } }: Request): Record<string, string> {
  return Object.fromEntries(Object.entries(entries).map(([name, file]) => [name, project.path(file)]));
}

export function viteConfig(project: Project, request: Request = {}): vite.InlineConfig {
  return {
    root: project.root,
    configFile: false,
    logLevel: "silent",
    plugins: plugins("vite", request),
    build: {
      outDir: "vite",
      target: "es2022",
      minify: false,
      sourcemap: true,
      lib: { entry: entriesOf(project, request), formats: ["es"] },
    },
  };
}

function rollupConfig(project: Project, request: Request): rollup.RollupOptions & { output: rollup.OutputOptions } {
  const [dir, tsconfig] = [project.path("rollup"), project.path("tsconfig.json")];
  return {
    input: entriesOf(project, request),
    output: { dir, sourcemap: true },
    onwarn: () => undefined,
    // Rollup runs in our working directory, so both plugins must be told where the project is.
    plugins: [
      ...plugins<rollup.Plugin>("rollup", request, { tsconfig }),
      typescript({ tsconfig, outDir: dir, filterRoot: project.root, compilerOptions: request.compilerOptions }),
    ],
  };
}

function esbuildConfig(project: Project, request: Request): esbuild.BuildOptions {
  return {
    absWorkingDir: project.root,
    entryPoints: entriesOf(project, request),
    outdir: "esbuild",
    bundle: true,
    format: "esm",
    sourcemap: true,
    logLevel: "silent",
    plugins: plugins("esbuild", request),
  };
}

function webpackConfig(project: Project, request: Request): webpack.Configuration {
  const { loader = { loader: TS_LOADER, options: { transpileOnly: true } } } = request;
  return {
    context: project.root,
    mode: "development",
    devtool: "source-map",
    entry: entriesOf(project, request),
    output: { path: project.path("webpack") },
    resolve: { extensions: [".ts", ".tsx", ".js"], extensionAlias: { ".js": [".ts", ".js"] } },
    module: { rules: [{ test: /\.tsx?$/, ...loader }] },
    plugins: plugins("webpack", request),
  };
}

export function runWebpack(config: webpack.Configuration): Promise<void> {
  return new Promise((resolve, reject) => {
    webpack(config, (failure, stats) => {
      if (failure || stats?.hasErrors()) reject(failure ?? new Error(stats?.toString("errors-only")));
      else resolve();
    });
  });
}

export const BUNDLERS: Bundler[] = [
  {
    name: "vite",
    build: async (project, request) => void (await vite.build(extended(viteConfig(project, request), request))),
    async watch(project) {
      const watcher = await vite.build(vite.mergeConfig(viteConfig(project), { build: { watch: {} } }));
      return () => (watcher as unknown as rollup.RollupWatcher).close();
    },
  },
  {
    name: "rollup",
    async build(project, request = {}) {
      const config = rollupConfig(project, request);
      const bundle = await rollup.rollup(config);
      await bundle.write(config.output);
      await bundle.close();
    },
    async watch(project, request = {}) {
      const watcher = rollup.watch(rollupConfig(project, request));
      return () => watcher.close();
    },
  },
  {
    name: "esbuild",
    build: async (project, request = {}) =>
      void (await esbuild.build(extended(esbuildConfig(project, request), request))),
    async watch(project) {
      const context = await esbuild.context(esbuildConfig(project, {}));
      await context.watch();
      return () => context.dispose();
    },
  },
  {
    name: "webpack",
    build: (project, request = {}) => runWebpack(extended(webpackConfig(project, request), request)),
    async watch(project) {
      const watching = webpack(webpackConfig(project, {})).watch({}, () => undefined);
      return () => new Promise((resolve) => watching?.close(resolve));
    },
  },
];

export function bundlerNamed(name: string): Bundler {
  return BUNDLERS.find((bundler) => bundler.name === name) as Bundler;
}
