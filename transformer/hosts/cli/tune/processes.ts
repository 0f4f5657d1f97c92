// Starts a process so that it can be ended with all that it starts.
import { spawnSync, type spawn as Spawn } from "node:child_process";
import { createRequire } from "node:module";

/** On Windows `npm` is a batch file, which needs a shell. This one quotes the arguments for it. */
export const spawn = createRequire(__filename)("cross-spawn") as typeof Spawn;

const IS_WINDOWS = process.platform === "win32";

/** The option of `spawn` that gives the process a group of its own. On Windows it would open a console instead. */
export const OWN_GROUP = { detached: !IS_WINDOWS };

/** Ends a process that is running, and those that it started. */
export function endTree(pid: number): void {
  if (IS_WINDOWS) spawnSync("taskkill", ["/pid", String(pid), "/t", "/f"], { windowsHide: true });
  else endLeftovers(pid);
}

/** Ends what a process left running in its group. Windows has no groups, and may have given the number away. */
export function endLeftovers(pid: number): void {
  try {
    if (!IS_WINDOWS) process.kill(-pid, "SIGKILL");
  } catch {
    // Nothing is left.
  }
}
