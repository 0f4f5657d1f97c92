/* eslint-disable @typescript-eslint/no-require-imports -- the only way to import `module.exports = function` */
import type { PluginOptions } from "../workspace/options";
import rollup = require("./rollup");

/** For Rolldown and tsdown. Its hooks are Rollup's, whose types a project with only Rolldown does not have. */
function inlinable(options?: PluginOptions): { name: string } {
  return rollup(options);
}

export = inlinable;
