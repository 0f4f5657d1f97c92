// `ts-inlinable diff`: does a library's new build break clients that hold copies from the old one?
import { loadDiff } from "../../session";
import { compilerFor } from "../compiler";

export function diff(oldPath: string, newPath: string): number {
  const { diffBuilds, formatDiff } = loadDiff();
  const result = diffBuilds(oldPath, newPath, compilerFor("."));
  console.log(formatDiff(result).trimEnd());
  return result.isBreaking ? 1 : 0;
}
