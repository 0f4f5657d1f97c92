import "./report.js";

export const factor = 3;
