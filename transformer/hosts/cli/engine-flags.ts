// A compiler has thousands of warm functions and few hot ones, so V8's optimiser costs its other threads more than it
// saves the main one. The command's process is ours alone, and those that `bench` and `tune` time do not inherit this.
import v8 from "node:v8";

/** By Node's major version, since V8 prints an error for a flag that it does not know. Each is six times the default. */
const OPTIMISE_LATER: Partial<Record<string, string>> = {
  20: "--interrupt-budget=400000",
  22: "--invocation-count-for-turbofan=18000",
  24: "--invocation-count-for-turbofan=18000",
};

export function suitEngineToCompiling(): void {
  if (process.versions.bun) return;
  v8.setFlagsFromString("--no-turbo-inlining");
  const later = OPTIMISE_LATER[process.versions.node.split(".")[0]];
  if (later) v8.setFlagsFromString(later);
}
