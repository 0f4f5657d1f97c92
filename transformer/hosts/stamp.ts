import type fs from "node:fs";

/** It differs once the file has been written or replaced, and is empty if there is none. */
export function stampOf(stats: fs.Stats | undefined): string {
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : "";
}
