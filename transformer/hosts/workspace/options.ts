import type { Options } from "../../options";

/** Each of these overrides the ts-inlinable entry in the tsconfig's "plugins", if it has one. */
export interface PluginOptions extends Options {
  /** The tsconfig or its folder, relative to the bundler's root. Default: the nearest tsconfig.json. */
  tsconfig?: string;
}
