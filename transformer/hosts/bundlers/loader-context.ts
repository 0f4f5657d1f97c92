// What a loader can learn from its host. webpack tells all; Rspack and Turbopack only lend their resolver.
import path from "node:path";
import type { LoaderContext, Module, NormalModule } from "webpack";
import type { ImportKind } from "../../session";
import { withSlashes } from "../tsconfig";
import { EXTERNAL, NOT_HANDED, type Host, type Resolved, type Unknown } from "../workspace/host";
import type { PluginOptions } from "../workspace/options";

export type Context = LoaderContext<PluginOptions>;

export const LOADER = path.join(__dirname, "loader.js");
const CAPTURE = path.join(__dirname, "capture-loader.js");

/** For one build. */
export class LoaderHosts {
  /** The files that were taken to reach us as they are on the disk, with no way to be sure. */
  readonly assumed = new Set<string>();
  private readonly modules = new Map<string, NormalModule>();

  hostFor(context: Context): Host {
    const factory = context._compilation?.params?.normalModuleFactory;
    return typeof factory?.create === "function"
      ? {
          knowsKinds: true,
          knowsLoads: true,
          resolve: (...edge) => this.moduleFor(context, ...edge),
          read: (fileName) => this.textOf(context, fileName),
        }
      : {
          resolve: (specifier, importer) => resolveOnly(context, specifier, importer),
          read: (fileName) => this.assumeDisk(context, fileName),
        };
  }

  /** The factory also applies externals, replacements and rules, which the resolver knows nothing of. */
  private moduleFor(
    { _compilation, _compiler, _module }: Context,
    specifier: string,
    importer: string,
    kind?: ImportKind,
  ): Promise<Resolved> {
    const { ModuleDependency } = (_compiler as NonNullable<typeof _compiler>).webpack.dependencies;
    const dependency = Object.defineProperty(new ModuleDependency(specifier), "category", {
      value: kind === "require" ? "commonjs" : "esm",
    });
    const issuer = path.normalize(importer);
    const request = {
      context: path.dirname(issuer),
      dependencies: [dependency],
      contextInfo: { issuer, issuerLayer: _module?.layer ?? null, compiler: _compiler?.name },
      resolveOptions: (this.modules.get(importer) ?? _module)?.resolveOptions,
    };
    return new Promise((resolve) =>
      _compilation?.params.normalModuleFactory.create(request, (error, result) =>
        resolve(error ? undefined : this.remember(result?.module)),
      ),
    );
  }

  private remember(module: Module | undefined): Resolved {
    if (module && "externalType" in module) return EXTERNAL;
    const normal = module as NormalModule | undefined;
    if (!normal?.resource || !normal.type.startsWith("javascript/") || normal.rawRequest.includes("!"))
      return module?.identifier() ?? "ignored";
    this.modules.set(withSlashes(normal.resource), normal);
    return normal.resource;
  }

  private textOf(context: Context, fileName: string): Promise<string | Unknown> | Unknown | undefined {
    const module = this.modules.get(fileName);
    if (!module) return undefined;
    const turn = module.loaders.findIndex(({ loader }) => loader === LOADER);
    if (turn < 0) return NOT_HANDED;
    const earlier = module.loaders.slice(turn + 1).map(({ loader, options, ident }) => {
      if (ident) return `${loader}??${ident}`;
      return options ? `${loader}?${typeof options === "string" ? options : JSON.stringify(options)}` : loader;
    });
    if (earlier.length === 0) return undefined;
    return new Promise((resolve) =>
      context.loadModule(`!!${[CAPTURE, ...earlier, module.resource].join("!")}`, (error, source) =>
        resolve(error ? { why: "the build fails to load its file" } : (JSON.parse(String(source)) as string)),
      ),
    );
  }

  private assumeDisk({ loaders, loaderIndex }: Context, fileName: string): Unknown | undefined {
    if (loaderIndex < loaders.length - 1)
      return {
        why: "another loader runs before ts-inlinable's, and this bundler does not tell what it makes of the file",
      };
    this.assumed.add(fileName);
    return undefined;
  }
}

async function resolveOnly(context: Context, specifier: string, importer: string): Promise<Resolved> {
  // Turbopack has no compiler, and refuses options that it does not know.
  const options = context._compiler?.options;
  const resolve = context.getResolve(options?.resolve ? { dependencyType: "esm" } : {});
  const found = (await resolve(path.dirname(importer), specifier).catch(() => undefined)) as string | false | undefined;
  const isReplaced = (plugin: unknown): boolean => {
    const { name, _args: [pattern] = [] } = (plugin ?? {}) as { name?: string; _args?: RegExp[] };
    return (
      name === "NormalModuleReplacementPlugin" && [specifier, found || ""].some((each) => each.search(pattern) >= 0)
    );
  };
  if (options?.plugins?.some(isReplaced))
    return { why: "NormalModuleReplacementPlugin may put another file in its place" };
  return found === false ? "ignored" : found;
}
