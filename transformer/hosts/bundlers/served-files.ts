// Vite's dev server loads a file again only when that file is edited. A caller must also follow its callees.
import type { DevEnvironment, EnvironmentModuleNode, ViteDevServer } from "vite" with { "resolution-mode": "import" };
import type { Compiled } from "./compile-file";
import { SOURCE_FILE, type LoadContext } from "./hooks";
import type { Workspace } from "./workspace";

function summaryOf({ output, errors }: Compiled): string {
  return JSON.stringify([output?.code, output?.map.mappings, errors]);
}

export class ServedFiles {
  private readonly files = new Map<string, { fingerprint: string; summary: string }>();
  private readonly outdatedBy = new Map<string, string[]>();

  constructor(
    private readonly workspace: Workspace,
    private readonly server: ViteDevServer,
  ) {}

  remember(id: string, compiled: Compiled): void {
    this.files.set(id, { fingerprint: this.workspace.fingerprintOf(id), summary: summaryOf(compiled) });
  }

  /** The output may no longer import its callees, and then Vite would not know of them. */
  watchCallees(id: string, context: LoadContext): void {
    const { config, watcher } = this.server;
    for (const fileName of this.workspace.importsOf(id)) {
      // vitest finds the tests to run again along the edges that this adds. They would spread a hot update too far.
      if (config.server.hmr === false) context.addWatchFile(fileName);
      else if (!fileName.startsWith(`${config.root}/`)) watcher.add(fileName);
    }
  }

  invalidateAfterEdit(edited: string): void {
    if (!SOURCE_FILE.test(edited) && !edited.endsWith(".json")) return;
    this.workspace.invalidate();
    const outdated = [...this.files.keys()].filter((id) => this.hasNewOutput(id));
    this.outdatedBy.set(edited, outdated);
    for (const environment of Object.values(this.server.environments)) {
      for (const module of this.modulesOutdatedBy(edited, environment))
        environment.moduleGraph.invalidateModule(module);
    }
  }

  modulesOutdatedBy(edited: string, { moduleGraph }: DevEnvironment): EnvironmentModuleNode[] {
    return (this.outdatedBy.get(edited) ?? []).flatMap((id) => [...(moduleGraph.getModulesByFile(id) ?? [])]);
  }

  /** The fingerprint alone would do, but it changes for every importer and would turn each hot update into a reload. */
  private hasNewOutput(id: string): boolean {
    const before = this.files.get(id);
    if (before?.fingerprint === this.workspace.fingerprintOf(id)) return false;
    this.remember(id, this.workspace.compile(id));
    return before?.summary !== this.files.get(id)?.summary;
  }
}
