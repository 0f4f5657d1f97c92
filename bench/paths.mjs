import path from "node:path";
import { fileURLToPath } from "node:url";

export const benchFolder = fileURLToPath(new URL(".", import.meta.url));

export const everydayFolder = path.join(benchFolder, "everyday");

/** Inside bench/, so that the programs built there can import the packages installed for the benchmark. */
export const scratchFolder = path.join(benchFolder, ".scratch");

/** @param {string} file */
export const installed = (file) => path.join(benchFolder, "node_modules", file);
