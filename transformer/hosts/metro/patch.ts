// A Metro transformer runs in a worker, which can ask no resolver: it cannot know whether `./pixel` is pixel.ios.ts. And
// its result is cached under the file's own text. So we work in the main process, one step before the transformer, and
// hand Metro the new text. Its cache is then keyed by that text, and can never hold a stale copy.
//
// Metro has no option for this, so two of its methods are wrapped. They do nothing new for a config without our key.
// Neither is one of the Bundler's: Expo and NativeWind bind those to the instance before we can reach its class.
import { AsyncLocalStorage } from "node:async_hooks";
import { createRequire } from "node:module";
import { cached } from "../../memo";
import type { PluginOptions } from "../workspace/options";
import { MetroGraph, type GraphOptions, type Transform } from "./graph";

export const OPTIONS_KEY = "tsInlinable";

/** What lies under that key in the config's `transformer`. */
export class Settings {
  constructor(readonly options: PluginOptions) {}

  /** Metro hashes that config into every cache key. Our options show in the text, so they need not empty the cache. */
  toJSON(): undefined {
    return undefined;
  }
}

interface Transformer {
  _config?: { projectRoot: string; transformer: { [OPTIONS_KEY]?: Settings } };
  transformFile(fileName: string, options: { type: string }, text?: Buffer, ...rest: unknown[]): ReturnType<Transform>;
}

interface DeltaCalculator {
  _options: GraphOptions;
  getGraph(): object;
  _getChangedDependencies(modified: Set<string>, deleted: Set<string>, added?: Set<string>): Promise<unknown>;
}

const patched = new WeakSet<object>();
/** By Metro's own graph. */
const graphs = new WeakMap<object, MetroGraph>();
/** Those for which both wrappers have run. */
const served = new WeakSet<MetroGraph>();
/** The graph that a transform is for. Only it knows how to resolve. */
const building = new AsyncLocalStorage<MetroGraph>();

function patchLoaded<Instance extends object>(
  fileName: RegExp,
  method: keyof Instance,
  patch: (prototype: Instance) => void,
): void {
  for (const [name, module] of Object.entries(createRequire(__filename).cache)) {
    const prototype = fileName.test(name) && (module?.exports.default ?? module?.exports)?.prototype;
    if (typeof prototype?.[method] !== "function" || patched.has(prototype)) continue;
    patched.add(prototype);
    patch(prototype);
  }
}

function patchTransformer(prototype: Transformer): void {
  const { transformFile } = prototype;
  prototype.transformFile = function (this: Transformer, fileName, options, text, ...rest) {
    const [graph, config] = [building.getStore(), this._config];
    const ours = config?.transformer[OPTIONS_KEY]?.options;
    const theirs: Transform = (given = text) => transformFile.call(this, fileName, options, given, ...rest);
    if (!graph || !ours) return theirs();
    served.add(graph);
    if (text || options.type !== "module") return theirs();
    return graph.transform({ transformer: this, root: config.projectRoot, options: ours }, fileName, theirs);
  };
}

function patchDeltaCalculator(prototype: DeltaCalculator): void {
  const { _getChangedDependencies: getChanged } = prototype;
  prototype._getChangedDependencies = async function (this: DeltaCalculator, modified, deleted, added) {
    const graph = cached(graphs, this.getGraph(), () => new MetroGraph(this._options));
    // A live server transforms again only the files that were edited.
    for (const caller of await graph.outdatedBy([...modified, ...deleted, ...(added ?? [])]))
      if (!deleted.has(caller)) modified.add(caller);
    const result = await building.run(graph, () => getChanged.call(this, modified, deleted, added));
    graph.finish();
    return result;
  };
}

export function patchLoadedMetro(): void {
  patchLoaded(/[\\/]metro[\\/].*DeltaBundler[\\/]Transformer\.js$/, "transformFile", patchTransformer);
  patchLoaded(/[\\/]metro[\\/].*DeltaCalculator\.js$/, "_getChangedDependencies", patchDeltaCalculator);
}

/** Whether the patches took effect when Metro built this graph. */
export function wasBuiltThroughUs(metrosGraph: object): boolean {
  const graph = graphs.get(metrosGraph);
  return !!graph && served.has(graph);
}
