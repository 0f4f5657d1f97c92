// The speed benchmark of pipes, matchers and small idioms. See --help.
import { installOnDemand } from "./install.mjs";
import { everydayFolder } from "./paths.mjs";

installOnDemand();
installOnDemand(everydayFolder);
// Imported late: they need the packages that were just installed.
const { runBenchmark } = await import("./benchmark.mjs");
const { EVERYDAY } = await import("./suites/everyday.mjs");
await runBenchmark(EVERYDAY, process.argv.slice(2));
