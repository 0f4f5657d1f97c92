import path from "node:path";
import type { InputPluginOption, Plugin } from "rollup" with { "resolution-mode": "import" };
import { NAME, type Traits } from "../workspace/host";
import type { PluginOptions } from "../workspace/options";
import { Workspace } from "../workspace/workspace";
import * as family from "./rollup-family";
import { CompiledOnLoad, compilesAsItLoads, optionsOfRollupTypeScript } from "./rollup-typescript";

async function flattened(option: InputPluginOption): Promise<unknown[]> {
  const plugins = await option;
  return Array.isArray(plugins) ? (await Promise.all(plugins.map(flattened))).flat() : [plugins];
}

/** List it before the plugin that compiles TypeScript. */
function inlinable(options?: PluginOptions): Plugin {
  const traits: Traits = { root: process.cwd(), skipping: "declared", loadsPackages: true };
  const workspace = new Workspace(traits, options);
  let logLevel: string | undefined;
  let arrivals = new family.Arrivals();
  let compiler: ConstructorParameters<typeof CompiledOnLoad>[1] | undefined;
  let compiledOnLoad: CompiledOnLoad | undefined;

  return {
    name: NAME,
    async options(input) {
      // These two are Rolldown's.
      const { cwd = process.cwd(), tsconfig } = input as { cwd?: string; tsconfig?: unknown };
      logLevel = input.logLevel;
      traits.root = cwd;
      traits.tsconfig = typeof tsconfig === "string" ? tsconfig : undefined;
      traits.skipping = family.skippingUnder(input.treeshake);
      const plugins = await flattened(input.plugins);
      const theirs = plugins.find(compilesAsItLoads);
      if (!theirs) return null;
      compiler = theirs.load;
      traits.compilerOptions = optionsOfRollupTypeScript;
      const wrapped: Plugin = {
        ...theirs,
        load: {
          handler(id) {
            return compiledOnLoad?.load(this, id);
          },
        },
      };
      return { ...input, plugins: plugins.map((plugin) => (plugin === theirs ? wrapped : plugin)) as Plugin[] };
    },
    buildStart() {
      workspace.invalidate();
      arrivals = new family.Arrivals();
      compiledOnLoad = compiler && new CompiledOnLoad(workspace, compiler, arrivals);
    },
    resolveId(specifier, importer) {
      return family.resolvePaths(this, workspace, specifier, importer);
    },
    shouldTransformCachedModule: ({ id, meta }) =>
      (NAME in meta || family.isWanted(id, workspace)) && !compiledOnLoad?.handled.has(id)
        ? family.mustTransformAgain(workspace, id, meta)
        : null,
    async transform(code, id) {
      if (!family.isWanted(id, workspace) || compiledOnLoad?.handled.has(id)) return null;
      arrivals.arrive(id, code);
      const result = await workspace.transform(id, code, arrivals.hostFor(this, path.normalize));
      family.report(this, result);
      const { output } = result;
      if (!output) return null;
      const map = output.map(family.followsCallees(this));
      return { code: output.code, map, meta: { [NAME]: true }, ...family.shakingOf(result) };
    },
    buildEnd(failure) {
      family.endBuild(this, workspace, failure, { logLevel });
    },
  };
}

export = inlinable;
