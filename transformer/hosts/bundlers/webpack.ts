import { createWebpackPlugin } from "unplugin";
import type { Compiler, WebpackError, WebpackPluginInstance } from "webpack";
import { describeError, type BuildError } from "./errors";
import { aliasHooks, NAME, sharedHooks } from "./hooks";
import type { PluginOptions } from "./options";
import { Workspace } from "./workspace";

/** The key under which a module remembers what it was built from. webpack's caches keep it with the module. */
const FINGERPRINT = "tsInlinableFingerprint";

function toWebpackError({ webpack }: Compiler, error: BuildError, resource?: string): WebpackError {
  const result = new webpack.WebpackError(describeError(error));
  const { place } = error;
  if (place && place.file === resource) result.loc = { start: { line: place.line, column: place.column } };
  return result;
}

function followCallees(compiler: Compiler, workspace: Workspace): void {
  compiler.hooks.compilation.tap(NAME, (compilation) => {
    compiler.webpack.NormalModule.getCompilationHooks(compilation).needBuild.tap(NAME, ({ buildInfo, resource }) => {
      const builtFrom: unknown = buildInfo?.[FINGERPRINT];
      // Any other answer than undefined would end webpack's own checks.
      return (builtFrom !== undefined && builtFrom !== workspace.fingerprintOf(resource) ? true : undefined) as boolean;
    });
  });
  compiler.hooks.afterCompile.tap(NAME, (compilation) => {
    if (compilation.compiler.isChild()) return;
    compilation.fileDependencies.addAll(workspace.inputs);
    compilation.errors.push(...workspace.writeReports().map((error) => toWebpackError(compiler, error)));
  });
}

function inlinable(options?: PluginOptions): WebpackPluginInstance {
  return createWebpackPlugin<undefined, false>((_options, meta) => {
    const workspace = new Workspace(options);
    const { compiler } = (meta as Extract<typeof meta, { framework: "webpack" }>).webpack;
    workspace.root = compiler.options.context ?? process.cwd();
    return {
      ...sharedHooks(workspace, (context, id, { errors }) => {
        const native = context.getNativeBuildContext?.();
        const module = native?.framework === "webpack" ? native.loaderContext?._module : undefined;
        if (module?.buildInfo) module.buildInfo[FINGERPRINT] = workspace.fingerprintOf(id);
        for (const error of errors) module?.addError(toWebpackError(compiler, error, id));
      }),
      ...aliasHooks(workspace),
      // If we ran first, ts-loader would type-check our JavaScript, and the source map would lose the callees.
      enforce: "post",
      webpack: () => followCallees(compiler, workspace),
    };
  })();
}

export = inlinable;
