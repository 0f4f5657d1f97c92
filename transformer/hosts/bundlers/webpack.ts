import type { Compiler, NormalModule, WebpackPluginInstance } from "webpack";
import { TRIAL_VARIABLE } from "../../plan-file";
import { packageOf } from "../../session";
import { describeError } from "../workspace/errors";
import { isInPackage, NAME, SOURCE_FILE } from "../workspace/host";
import type { PluginOptions } from "../workspace/options";
import { Workspace } from "../workspace/workspace";
import { buildsOf } from "./loader-builds";
import { LOADER } from "./loader-context";
import { sumUpBuildsOf } from "./webpack-summary";

const COMPILING_LOADER = /\b(ts|babel|swc|esbuild|sucrase)-loader\b/;

/** Just before TypeScript is compiled, so that a copy has what the other loaders did to the callee. */
function addLoader(
  { resource = "", rawRequest = "", type = "", loaders = [] }: Partial<NormalModule>,
  options: object,
  workspace: Workspace,
): void {
  const isCode = SOURCE_FILE.test(resource) && type.startsWith("javascript/") && !rawRequest.includes("!");
  if (!isCode || !workspace.wants(resource) || loaders.some(({ loader }) => loader === LOADER)) return;
  // Loaders run from the end of the list.
  const compiling = loaders.findLastIndex(({ loader }) => COMPILING_LOADER.test(loader));
  // That one reads a package's own source map, which ours has to follow.
  const mapping = isInPackage(resource) ? loaders.findIndex(({ loader }) => /\bsource-map-loader\b/.test(loader)) : -1;
  loaders.splice(compiling >= 0 ? compiling + 1 : mapping >= 0 ? mapping : loaders.length, 0, {
    loader: LOADER,
    options,
    ident: null,
    type: null,
  });
}

/** Where webpack finds nothing, an import still follows the tsconfig's `paths`. */
function followPaths(compiler: Compiler, workspace: Workspace): void {
  compiler.resolverFactory.hooks.resolver.for("normal").tap(NAME, (resolver) => {
    resolver.getHook("resolve").tapAsync({ name: NAME, stage: 100 }, (request, context, callback) => {
      const issuer = (request.context as { issuer?: string } | undefined)?.issuer;
      const specifier = request.request ?? "";
      const target = issuer && workspace.isAlias(specifier, issuer) && workspace.resolveSource(specifier, issuer);
      if (!target) return callback();
      resolver.doResolve(
        resolver.ensureHook("internal-resolve"),
        { ...request, request: target },
        null,
        context,
        callback,
      );
    });
  });
}

function apply(compiler: Compiler, options: PluginOptions): void {
  const root = compiler.options.context ?? process.cwd();
  const workspace = new Workspace({ root, skipping: "none", loadsPackages: true }, options);
  // The loader is no part of a module's name, so the cache on the disk would not notice it come, go or change.
  const { cache } = compiler.options;
  if (typeof cache === "object" && cache.type === "filesystem")
    cache.version = JSON.stringify([
      cache.version,
      NAME,
      packageOf(__filename).version,
      options,
      process.env[TRIAL_VARIABLE],
    ]);

  followPaths(compiler, workspace);
  sumUpBuildsOf(compiler, "'entry' leads to your TypeScript, and that no import names its loaders with '!'");
  compiler.hooks.compile.tap(NAME, () => workspace.invalidate());
  compiler.hooks.normalModuleFactory.tap(NAME, (factory) => {
    factory.hooks.afterResolve.tap({ name: NAME, stage: 100 }, ({ createData }) =>
      addLoader(createData as Partial<NormalModule>, options, workspace),
    );
  });
  // A package's module in a cache may be from before any plan asked for it, and lack the links that callers now import.
  compiler.hooks.compilation.tap(NAME, (compilation) => {
    compiler.webpack.NormalModule.getCompilationHooks(compilation).needBuild.tap(NAME, (module) => {
      if (!workspace.mayBeOfPackage(module.resource) || module.buildInfo?.[NAME] !== undefined)
        return undefined as never;
      addLoader(module, options, workspace);
      return module.loaders.some(({ loader }) => loader === LOADER) || (undefined as never);
    });
  });
  compiler.hooks.afterCompile.tap(NAME, (compilation) => {
    if (compilation.compiler.isChild() || compilation.errors.length > 0) return;
    const errors = (buildsOf(compiler)[0]?.workspace ?? workspace).writeReports();
    compilation.errors.push(...errors.map((error) => new compiler.webpack.WebpackError(describeError(error))));
  });
}

function inlinable(options: PluginOptions = {}): WebpackPluginInstance {
  return { apply: (compiler) => apply(compiler, options) };
}

export = inlinable;
