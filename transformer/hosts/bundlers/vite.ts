import { createVitePlugin } from "unplugin";
import type { Plugin } from "vite" with { "resolution-mode": "import" };
import { toRollupError } from "./errors";
import { aliasHooks, sharedHooks } from "./hooks";
import type { PluginOptions } from "./options";
import { buildEndHook } from "./rollup-hooks";
import { ServedFiles } from "./served-files";
import { Workspace } from "./workspace";

/** For builds, the dev server and vitest. */
function inlinable(options?: PluginOptions): Plugin {
  const workspace = new Workspace(options);
  let served: ServedFiles | undefined;
  return createVitePlugin(() => ({
    ...sharedHooks(workspace, (context, id, compiled) => {
      served?.remember(id, compiled);
      if (compiled.output) served?.watchCallees(id, context);
      if (compiled.errors.length > 0) context.error(toRollupError(compiled.errors));
    }),
    ...aliasHooks(workspace),
    enforce: "pre",
    vite: {
      ...(buildEndHook(workspace, () => served !== undefined) as Pick<Plugin, "buildEnd">),
      configResolved: ({ root }) => void (workspace.root = root),
      configureServer: (server) => void (served = new ServedFiles(workspace, server)),
      watchChange: (id) => served?.invalidateAfterEdit(id),
      hotUpdate({ file, modules }) {
        const callers = served?.modulesOutdatedBy(file, this.environment) ?? [];
        return callers.length > 0 ? [...new Set([...modules, ...callers])] : undefined;
      },
    },
  }))() as Plugin;
}

export = inlinable;
