import "./report.js";

// Vite would paste a plain 3 into report.ts by itself.
export const factor = Math.clz32(2 ** 28);
