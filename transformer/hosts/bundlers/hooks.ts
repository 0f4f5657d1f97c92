// The hooks that the plugins share.
import type { UnpluginBuildContext, UnpluginContext, UnpluginOptions } from "unplugin";
import type { Compiled } from "./compile-file";
import type { Workspace } from "./workspace";

export const NAME = "ts-inlinable";
export const SOURCE_FILE = /\.[cm]?[jt]sx?$/;
export const NOT_OURS = [/[\\/]node_modules[\\/]/, /^\0/];

export type LoadContext = UnpluginBuildContext & UnpluginContext;

/** A bundler's own part in loading a file: reporting errors and watching. */
export type OnLoad = (context: LoadContext, id: string, compiled: Compiled) => void;

export function sharedHooks(workspace: Workspace, onLoad: OnLoad): UnpluginOptions {
  return {
    name: NAME,
    buildStart: () => workspace.invalidate(),
    // Not `transform`: Rollup follows only one source in a transform's map, and ours also lead to the callees' files.
    load: {
      filter: { id: { include: SOURCE_FILE, exclude: NOT_OURS } },
      handler(id) {
        const compiled = workspace.compile(id);
        onLoad(this, id, compiled);
        return compiled.output;
      },
    },
  };
}

/** Makes the bundler find what the tsconfig's `paths` name, so that it runs the same callee that we copy. */
export function aliasHooks(workspace: Workspace): Pick<UnpluginOptions, "resolveId"> {
  return { resolveId: (specifier, importer) => (importer ? workspace.resolveAlias(specifier, importer) : undefined) };
}
