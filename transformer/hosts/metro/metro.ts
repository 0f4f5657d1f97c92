// For React Native and Expo.
import type { PluginOptions } from "../workspace/options";
import { patchLoadedMetro, OPTIONS_KEY } from "./patch";

interface MetroConfig {
  transformer?: { getTransformOptions?(...args: unknown[]): unknown };
}

/** Whichever transformer the config names is given each file's text with its calls inlined. */
export function withInlinable<Config extends object>(config: Config, options: PluginOptions = {}): Config {
  if (config instanceof Promise) return config.then((ready: object) => withInlinable(ready, options)) as Config;
  if (typeof config === "function")
    return ((...args: unknown[]) => withInlinable(Reflect.apply(config, undefined, args) as object, options)) as Config;
  const { transformer = {} } = config as MetroConfig;
  patchLoadedMetro();
  return {
    ...config,
    transformer: {
      ...transformer,
      [OPTIONS_KEY]: options,
      // Metro may not be loaded yet when it reads its config. It calls this before it builds each graph.
      getTransformOptions(...args: unknown[]): unknown {
        if (!patchLoadedMetro()) throw new Error("ts-inlinable does not know this version of Metro.");
        return transformer.getTransformOptions?.(...args) ?? { transform: {} };
      },
    },
  };
}
