// For React Native and Expo.
import { noteBuildEnd } from "../summary";
import type { PluginOptions } from "../workspace/options";
import { printable } from "./graph";
import { OPTIONS_KEY, patchLoadedMetro, Settings, wasBuiltThroughUs } from "./patch";

interface Graph {
  transformOptions: { dev: boolean };
}

interface MetroConfig {
  transformer?: { getTransformOptions?(...args: unknown[]): unknown };
  serializer?: { experimentalSerializerHook?(graph: Graph, ...rest: unknown[]): unknown };
}

const NOT_PATCHED =
  "Metro built this bundle without ts-inlinable, so nothing was inlined. Call withInlinable last in the Metro config, " +
  "after any change of 'transformer'. If it is last, ts-inlinable does not know this version of Metro.";

const ADVICE = "Metro's entry point leads to your TypeScript, and not to JavaScript that was compiled before";

/** Whichever transformer the config names is given each file's text with its calls inlined. */
export function withInlinable<Config extends object>(config: Config, options: PluginOptions = {}): Config {
  if (config instanceof Promise) return config.then((ready: object) => withInlinable(ready, options)) as Config;
  if (typeof config === "function")
    return ((...args: unknown[]) => withInlinable(Reflect.apply(config, undefined, args) as object, options)) as Config;
  const { transformer, serializer } = config as MetroConfig;
  patchLoadedMetro();
  return {
    ...config,
    transformer: {
      ...transformer,
      [OPTIONS_KEY]: new Settings(options),
      // Metro may not be loaded yet when it reads its config. It calls this before it builds each graph.
      getTransformOptions(...args: unknown[]): unknown {
        patchLoadedMetro();
        return transformer?.getTransformOptions?.(...args) ?? { transform: {} };
      },
    },
    serializer: {
      ...serializer,
      // And this after it has built or updated one.
      experimentalSerializerHook(graph: Graph, ...rest: unknown[]): unknown {
        if (!wasBuiltThroughUs(graph)) throw printable([{ message: NOT_PATCHED }]);
        const { dev } = graph.transformOptions;
        noteBuildEnd({ advice: ADVICE, showsGains: !dev, isWatching: dev });
        return serializer?.experimentalSerializerHook?.(graph, ...rest);
      },
    },
  };
}
