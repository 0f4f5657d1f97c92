// Preloaded into a compiler process, to leave its peak resident memory, in KiB, in the project's folder.
import fs from "node:fs";

process.on("exit", () => fs.writeFileSync("peak-memory.txt", String(process.resourceUsage().maxRSS)));
