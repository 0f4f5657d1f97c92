// Preloaded into a compiler process, to leave its CPU time and peak memory in the project's folder.
import fs from "node:fs";

process.on("exit", () => fs.writeFileSync("usage.json", JSON.stringify(process.resourceUsage())));
