// The speed benchmark of whole programs. See --help.
import { installOnDemand } from "./install.mjs";

installOnDemand();
// Imported late: they need the packages that were just installed.
const { runBenchmark } = await import("./benchmark.mjs");
const { PROGRAMS } = await import("./suites/programs.mjs");
await runBenchmark(PROGRAMS, process.argv.slice(2));
