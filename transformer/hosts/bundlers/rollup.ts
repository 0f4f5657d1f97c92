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
    ...sharedHooks(workspace, (context, _id, { errors }) => {
      if (errors.length > 0) context.error(toRollupError(errors));
    }),
    ...aliasHooks(workspace),
    rollup: buildEndHook(workspace),
  }))() as Plugin;
}

export = inlinable;
