import path from "node:path";

export const SWEEP = import.meta.dirname;
export const ROOT = path.join(SWEEP, "../..");
export const TRANSFORMER = path.join(ROOT, "dist/index.js");
export const INSTALLED = path.join(SWEEP, "node_modules");
export const SCRATCH = path.join(ROOT, ".scratch");
