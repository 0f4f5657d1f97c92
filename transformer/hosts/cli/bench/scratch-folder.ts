import fs from "node:fs";
import os from "node:os";
import path from "node:path";

/** Runs `work` with an empty folder from which the packages that `directory` can import are found too. */
export async function withScratchFolder<Result>(
  directory: string,
  work: (folder: string) => Promise<Result>,
): Promise<Result> {
  const folder = fs.mkdtempSync(path.join(nearestNodeModules(directory) ?? os.tmpdir(), ".ts-inlinable-"));
  const remove = (): void => fs.rmSync(folder, { recursive: true, force: true });
  const interrupt = (): void => {
    remove();
    process.kill(process.pid, "SIGINT");
  };
  process.once("SIGINT", interrupt);
  try {
    return await work(folder);
  } finally {
    process.off("SIGINT", interrupt);
    remove();
  }
}

function nearestNodeModules(directory: string): string | undefined {
  const candidate = path.join(directory, "node_modules");
  if (fs.existsSync(candidate)) return candidate;
  const parent = path.dirname(directory);
  return parent === directory ? undefined : nearestNodeModules(parent);
}
