import type { PluginContext } from "rollup" with { "resolution-mode": "import" };
import type { Environment, Plugin, ResolvedConfig, ViteDevServer } from "vite" with { "resolution-mode": "import" };
import { digest } from "../../digest";
import { cached } from "../../memo";
import { withSlashes } from "../tsconfig";
import { COMPONENT_FILE } from "../workspace/components";
import { NAME, SOURCE_FILE } from "../workspace/host";
import type { PluginOptions } from "../workspace/options";
import { Workspace } from "../workspace/workspace";
import * as family from "./rollup-family";
import { PROBE, Probed, ServedFiles } from "./served-files";

/** The queries that leave a file what it is. Any other, such as `?raw`, asks for something else. */
const PLAIN_QUERY = /\?(?:(?:worker_file|import|(?:type|t|v)=[^&]*)&?)*$/;

type DefineCacheKey = (generate: (module: { id: string; environment: Environment }) => unknown) => void;

interface VitestContext {
  defineCacheKeyGenerator?: DefineCacheKey;
  /** Its name before vitest 5. */
  experimental_defineCacheKeyGenerator?: DefineCacheKey;
}

function fileOf(id: string, workspace: Workspace): string | undefined {
  const fileName = id.replace(PLAIN_QUERY, "");
  return family.isWanted(fileName, workspace) || family.isOurs(fileName, COMPONENT_FILE) ? fileName : undefined;
}

/** Last of the plugins that see TypeScript, so that a copy has what the others did to the callee. And only once. */
function takeLastTurn({ plugins }: ResolvedConfig): void {
  const list = plugins as Plugin[];
  const ours = list.find(({ name }) => name === NAME) as Plugin;
  const others = list.filter(({ name }) => name !== NAME);
  const last = list.findLast(({ enforce }) => enforce === "pre") as Plugin;
  const turn = list.slice(0, list.indexOf(last) + 1).filter(({ name }) => name !== NAME).length;
  list.splice(0, list.length, ...others.toSpliced(turn, 0, ours));
}

function createPlugin(options: PluginOptions | undefined, isForWorker: boolean): Plugin {
  // The browser's environment and the server's may take different files for one import.
  const workspaces = new Map<string, Workspace>();
  const served = new Map<Environment, ServedFiles>();
  const arrivals = new Map<string, family.Arrivals>();
  let server: ViteDevServer | undefined;

  const workspaceOf = ({ name, mode, config }: Environment): Workspace =>
    cached(workspaces, `${mode} ${name}`, () => {
      const skipping = mode === "build" ? family.skippingUnder(config.build.rollupOptions.treeshake) : "none";
      return new Workspace(
        { root: config.root, skipping, followsTsconfig: true, loadsPackages: mode === "build" },
        options,
      );
    });
  const servedBy = (environment: Environment): ServedFiles | undefined =>
    environment.mode === "dev"
      ? cached(served, environment, () => new ServedFiles(workspaceOf(environment), environment))
      : undefined;

  const plugin: Plugin = {
    name: NAME,
    enforce: "pre",
    // Vite builds each worker apart, with none of the page's plugins.
    config: () => (isForWorker ? undefined : { worker: { plugins: () => [createPlugin(options, true)] } }),
    configResolved: takeLastTurn,
    configureServer: (given) => void (server = given),
    buildStart() {
      if (this.environment.mode !== "build") return;
      workspaceOf(this.environment).invalidate();
      arrivals.delete(this.environment.name);
    },
    resolveId(specifier, importer) {
      return family.resolvePaths(this as unknown as PluginContext, workspaceOf(this.environment), specifier, importer);
    },
    async transform(code, id, request) {
      if (request && PROBE in request) throw new Probed(code);
      const { environment } = this;
      const fileName = fileOf(id, workspaceOf(environment));
      if (!fileName) return null;
      const context = this as unknown as PluginContext;
      const files = servedBy(environment);
      const arrived = cached(arrivals, environment.name, () => new family.Arrivals());
      if (!files) arrived.arrive(fileName, code);
      const result = await (files?.transform(context, fileName, code) ??
        workspaceOf(environment).transform(fileName, code, arrived.hostFor(context)));

      const { output } = result;
      if (files?.isBundled) {
        // A file that holds no copy watches nothing, or each hot update would spread to all that import the edited file.
        const inputs = output || result.errors.length > 0 ? files.workspace.dependenciesOf(result) : [];
        for (const input of inputs) this.addWatchFile(input);
      } else if (files && server) {
        // Vite watches its root, and what it has served.
        const root = `${server.config.root}/`;
        const inputs = output || result.errors.length > 0 ? files.workspace.newInputsOf(result) : [];
        for (const input of inputs) if (!withSlashes(input).startsWith(root)) server.watcher.add(input);
        // vitest finds the tests to run again along the edges that this adds. They would spread a hot update too far.
        if (server.config.server.hmr === false) for (const callee of output?.callees ?? []) this.addWatchFile(callee);
      }
      family.report(context, result);
      const withCallees = !!files || family.followsCallees(context);
      return output ? { code: output.code, map: output.map(withCallees), meta: { [NAME]: true } } : null;
    },
    async watchChange(id) {
      if (!SOURCE_FILE.test(id) && !COMPONENT_FILE.test(id) && !id.endsWith(".json")) return;
      for (const files of served.values()) await files.followEdit(withSlashes(id));
    },
    hotUpdate({ file, modules }) {
      const callers = servedBy(this.environment)?.modulesOutdatedBy(file) ?? [];
      return callers.length > 0 ? [...new Set([...modules, ...callers])] : undefined;
    },
    buildEnd(failure) {
      if (isForWorker) return;
      const context = this as unknown as PluginContext;
      const { mode, config } = this.environment;
      if (mode === "build") return family.endBuild(context, workspaceOf(this.environment), failure, config);
      // A dev server gets here only as it closes, when a newly watched file would keep the process alive.
      for (const { workspace } of served.values()) if (workspace.isLoaded) family.writeReports(context, workspace);
    },
  };

  return Object.assign(plugin, {
    // Before version 8, Vite builds with Rollup, which would reuse a caller because its own text is the same.
    shouldTransformCachedModule(this: { environment: Environment }, { id, meta }: { id: string; meta: object }) {
      const workspace = workspaceOf(this.environment);
      const fileName = NAME in meta ? id : fileOf(id, workspace);
      return fileName ? family.mustTransformAgain(workspace, fileName, meta) : null;
    },
    // So would vitest's cache on the disk. A file that reaches a marker stays out of it.
    configureVitest(vitest: VitestContext) {
      const define = vitest.defineCacheKeyGenerator ?? vitest.experimental_defineCacheKeyGenerator;
      define?.(({ id, environment }) => {
        const workspace = workspaceOf(environment);
        const fileName = fileOf(id, workspace);
        if (!fileName) return undefined;
        const isCacheable = !COMPONENT_FILE.test(fileName) && workspace.isFarFromMarkers(fileName);
        // An alias that only Vite knows may still lead to one.
        return isCacheable && digest(JSON.stringify(options ?? {}) + workspace.markersDigestAround(fileName), 24);
      });
    },
  });
}

/** For builds, the dev server and vitest. */
function inlinable(options?: PluginOptions): Plugin {
  return createPlugin(options, false);
}

export = inlinable;
