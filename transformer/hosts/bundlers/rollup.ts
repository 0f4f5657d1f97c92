import type { Plugin } from "rollup" with { "resolution-mode": "import" };
import { createRollupPlugin } from "unplugin";
import { toRollupError } from "./errors";
import { aliasHooks, sharedHooks } from "./hooks";
import type { PluginOptions } from "./options";
import { buildEndHook } from "./rollup-hooks";
import { Workspace } from "./workspace";

/** List it before the plugin that compiles TypeScript. */
function inlinable(options?: PluginOptions): Plugin {
  const workspace = new Workspace(options);
  return createRollupPlugin(() => ({
    ...sharedHooks(workspace, (context, _id, { errors, output, keepsUnusedArithmetic }) => {
      if (errors.length > 0) context.error(toRollupError(errors));
      // Rollup would drop `size * 2;`, and with it a call of size's valueOf.
      if (output && keepsUnusedArithmetic) Object.assign(output, { moduleSideEffects: "no-treeshake" });
    }),
    ...aliasHooks(workspace),
    rollup: buildEndHook(workspace),
  }))() as Plugin;
}

export = inlinable;
