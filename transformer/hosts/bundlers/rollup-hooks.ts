// Vite takes Rollup's plugins, so the two share these.
import type { Plugin } from "rollup" with { "resolution-mode": "import" };
import { toRollupError } from "./errors";
import type { Workspace } from "./workspace";

export function buildEndHook(workspace: Workspace, isServer = (): boolean => false): Pick<Plugin, "buildEnd"> {
  return {
    buildEnd(failure) {
      // A dev server gets here only as it closes, when a newly watched file would keep the process alive.
      if (this.meta.watchMode && !isServer()) for (const input of workspace.inputs) this.addWatchFile(input);
      const errors = failure ? [] : workspace.writeReports();
      if (errors.length > 0) this.error(toRollupError(errors));
    },
  };
}
