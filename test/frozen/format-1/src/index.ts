export { audit, blend, cube, isDebug, issue, MASK, negate, quarter } from "./functions.js";
export * from "./containers.js";
