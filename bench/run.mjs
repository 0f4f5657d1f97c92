// The speed benchmark of small kernels. See --help.
import { installOnDemand } from "./install.mjs";

installOnDemand();
// Imported late: they need the packages that were just installed.
const { runBenchmark } = await import("./benchmark.mjs");
const { KERNELS } = await import("./suites/kernels.mjs");
await runBenchmark(KERNELS, process.argv.slice(2));
