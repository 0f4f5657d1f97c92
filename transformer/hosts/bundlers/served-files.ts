// One environment of Vite's dev server, which is also how vitest loads files. It transforms a file again only when that
// file is edited, so a caller must be made to follow its callees.
import fs from "node:fs";
import type { PluginContext } from "rollup" with { "resolution-mode": "import" };
import type { DevEnvironment, EnvironmentModuleNode } from "vite" with { "resolution-mode": "import" };
import { withSlashes } from "../tsconfig";
import { IN_PACKAGE, NOT_HANDED, type Host, type Resolved, type Unknown } from "../workspace/host";
import { Memory } from "../workspace/memory";
import type { Transformed, Workspace } from "../workspace/workspace";
import { isOurs, resolveIn, toResolved } from "./rollup-family";

/** An option of a transform that we started, to learn what the plugins before ours make of a file. */
export const PROBE = Symbol("probe");

/** Ends such a transform at our plugin. Vite passes on an error with `pluginCode` as it is. */
export class Probed extends Error {
  readonly pluginCode = "probe";

  constructor(readonly text: string) {
    super();
  }
}

export class ServedFiles implements Host {
  private readonly memory: Memory;
  private readonly outdatedBy = new Map<string, string[]>();

  constructor(
    readonly workspace: Workspace,
    private readonly environment: DevEnvironment,
  ) {
    this.memory = new Memory(workspace, this);
  }

  /** Under `bundledDev`, Rolldown runs the plugins, and transforms a file again when one that it watches is edited. */
  get isBundled(): boolean {
    return !!(this.environment.config as { isBundled?: boolean }).isBundled;
  }

  transform(context: PluginContext, fileName: string, text: string): Promise<Transformed> {
    if (!this.isBundled) return this.memory.transform(fileName, text);
    // Aliases are then Rolldown's own plugin, and only the context of a hook that is still running can ask it.
    return this.workspace.transform(fileName, text, {
      resolve: (specifier, importer) => resolveIn(context, specifier, importer),
      read: (other) => this.read(other),
    });
  }

  async resolve(specifier: string, importer: string): Promise<Resolved> {
    // As for the dependency scanner, this gives a package's own file and not its pre-bundled copy.
    const found = await this.environment.pluginContainer
      .resolveId(specifier, importer, { scan: true } as object)
      .catch(() => null);
    if (found && IN_PACKAGE.test(found.id) && isOurs(found.id) && this.isPrebundled(specifier))
      return { why: `Vite pre-bundles '${specifier}' under 'preserveSymlinks'; list it in 'optimizeDeps.exclude'` };
    return found ? toResolved(specifier, found) : undefined;
  }

  private isPrebundled(specifier: string): boolean {
    const { options } = this.environment.depsOptimizer ?? {};
    if (!options || /^[./]/.test(specifier)) return false;
    const names = (name: string): boolean => specifier === name || specifier.startsWith(`${name}/`);
    return !!options.include?.some(names) || (!options.noDiscovery && !options.exclude?.some(names));
  }

  async read(fileName: string): Promise<string | Unknown> {
    if (this.isDenied(fileName)) return { why: "Vite's 'server.fs.deny' forbids serving its file" };
    const { pluginContainer } = this.environment;
    try {
      const loaded = await pluginContainer.load(fileName);
      const text = (typeof loaded === "string" ? loaded : loaded?.code) ?? fs.readFileSync(fileName, "utf8");
      const moduleType = /\.[cm]?([jt]sx?)$/.exec(fileName)?.[1];
      await pluginContainer.transform(text, fileName, { moduleType, [PROBE]: true } as object);
      return NOT_HANDED;
    } catch (error) {
      return error instanceof Probed ? error.text : { why: "the build fails to load its file" };
    }
  }

  /** A copy of a body would serve it. Whatever else a served file imports, Vite allows. */
  private isDenied(fileName: string): boolean {
    const { config } = this.environment;
    if (config.consumer === "server" || !config.server.fs.strict) return false;
    return (config as { fsDenyGlob?(fileName: string): boolean }).fsDenyGlob?.(fileName) ?? true;
  }

  async followEdit(edited: string): Promise<void> {
    this.outdatedBy.set(edited, (await this.memory.followEdits([edited])).map(withSlashes));
    for (const module of this.modulesOutdatedBy(edited)) this.environment.moduleGraph.invalidateModule(module);
  }

  modulesOutdatedBy(edited: string): EnvironmentModuleNode[] {
    const { moduleGraph } = this.environment;
    return (this.outdatedBy.get(withSlashes(edited)) ?? []).flatMap((id) => [
      ...(moduleGraph.getModulesByFile(id) ?? []),
    ]);
  }
}
