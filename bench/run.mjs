// The speed benchmark. See --help.
import { installOnDemand } from "./install.mjs";

installOnDemand();
// Imported late: it needs the packages that were just installed.
const { runBenchmark } = await import("./benchmark.mjs");
await runBenchmark(process.argv.slice(2));
