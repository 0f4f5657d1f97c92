// A Metro transformer runs in a worker, which can ask no resolver: it cannot know whether `./pixel` is pixel.ios.ts. And
// its result is cached under the file's own text. So we work in the main process, one step before the transformer, and
// hand Metro the new text. Its cache is then keyed by that text, and can never hold a stale copy.
//
// Metro has no option for this, so two of its methods are wrapped. They do nothing new for a config without our key.
import { AsyncLocalStorage } from "node:async_hooks";
import { createRequire } from "node:module";
import { cached } from "../../memo";
import { MetroGraph, type GraphOptions, type Transform, type TransformOptions } from "./graph";
import type { PluginOptions } from "../workspace/options";

export const OPTIONS_KEY = "tsInlinable";

interface Bundler {
  _depGraph: { _config: { projectRoot: string; transformer: { [OPTIONS_KEY]?: PluginOptions } } };
  transformFile(fileName: string, options: TransformOptions, text?: Buffer): ReturnType<Transform>;
}

interface DeltaCalculator {
  _options: GraphOptions;
  _getChangedDependencies(modified: Set<string>, deleted: Set<string>, added: Set<string>): Promise<unknown>;
}

const patched = new WeakSet<object>();
const graphs = new WeakMap<DeltaCalculator, MetroGraph>();
/** The graph that a transform is for. Only it knows how to resolve. */
const building = new AsyncLocalStorage<MetroGraph>();

function loadedClasses<Instance>(fileName: RegExp, method: keyof Instance): Instance[] {
  return Object.entries(createRequire(__filename).cache).flatMap(([name, module]) => {
    const prototype = fileName.test(name) && (module?.exports.default ?? module?.exports)?.prototype;
    return typeof prototype?.[method] === "function" ? [prototype as Instance] : [];
  });
}

function patchBundler(prototype: Bundler): void {
  const { transformFile } = prototype;
  prototype.transformFile = function (this: Bundler, fileName, options, text) {
    const { projectRoot, transformer } = this._depGraph._config;
    const [graph, ours] = [building.getStore(), transformer[OPTIONS_KEY]];
    const theirs: Transform = (given = text) => transformFile.call(this, fileName, options, given);
    if (!graph || !ours || text || options.type !== "module") return theirs();
    return graph.transform({ bundler: this, root: projectRoot, options: ours }, fileName, options, theirs);
  };
}

function patchDeltaCalculator(prototype: DeltaCalculator): void {
  const { _getChangedDependencies: getChanged } = prototype;
  prototype._getChangedDependencies = async function (this: DeltaCalculator, modified, deleted, added) {
    const graph = cached(graphs, this, () => new MetroGraph(this._options));
    // A live server transforms again only the files that were edited.
    for (const caller of await graph.outdatedBy([...modified, ...deleted, ...(added ?? [])]))
      if (!deleted.has(caller)) modified.add(caller);
    const result = await building.run(graph, () => getChanged.call(this, modified, deleted, added));
    graph.finish();
    return result;
  };
}

/** Says whether there was a Metro to patch. */
export function patchLoadedMetro(): boolean {
  const bundlers = loadedClasses<Bundler>(/[\\/]metro[\\/]src[\\/]Bundler\.js$/, "transformFile");
  const calculators = loadedClasses<DeltaCalculator>(
    /[\\/]metro[\\/].*DeltaCalculator\.js$/,
    "_getChangedDependencies",
  );
  for (const each of bundlers) if (!patched.has(each)) patchBundler(each);
  for (const each of calculators) if (!patched.has(each)) patchDeltaCalculator(each);
  for (const each of [...bundlers, ...calculators]) patched.add(each);
  return bundlers.length > 0 && calculators.length > 0;
}
