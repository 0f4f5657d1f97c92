// A loader is called for one file at a time. This finds the workspace of the build that the call belongs to.
import { cached } from "../../memo";
import { Workspace } from "../workspace/workspace";
import { LoaderHosts, type Context } from "./loader-context";
import { TsLoader } from "./ts-loader";

export interface Build {
  workspace: Workspace;
  hosts: LoaderHosts;
  compilation?: object;
}

const builds = new WeakMap<object, Map<string, Build>>();
const NO_COMPILER = {};

export function buildsOf(compiler: object): Build[] {
  return [...(builds.get(compiler)?.values() ?? [])];
}

export function buildOf(context: Context): Build & { isNew: boolean } {
  const { _compiler, _compilation, _module, rootContext: root } = context;
  const options = context.getOptions();
  // Turbopack's are stand-ins, and one process may serve both its browser and its server.
  const isReal = !!_compiler?.hooks;
  const ofCompiler = cached(builds, isReal ? _compiler.root : NO_COMPILER, () => new Map<string, Build>());
  const build = cached(ofCompiler, JSON.stringify([root, options, _module?.layer, _compiler?.name]), (): Build => {
    const tsLoader = TsLoader.after(context);
    const skipping = isReal && _compiler.options.optimization.sideEffects === false ? "none" : "declared";
    const compilerOptions = tsLoader?.compilerOptions.bind(tsLoader);
    return {
      workspace: new Workspace(
        { root, skipping, compilerOptions, followsTsconfig: !!tsLoader, loadsPackages: true },
        options,
      ),
      hosts: new LoaderHosts(),
    };
  });
  const isNew = !isReal || build.compilation !== _compilation;
  if (isNew) {
    Object.assign(build, { compilation: _compilation, hosts: new LoaderHosts() });
    build.workspace.invalidate();
  }
  return { ...build, isNew };
}
