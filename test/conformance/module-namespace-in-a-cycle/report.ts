import * as settings from "./settings.js";

/* @inline always */
function scaled(value: number) {
  return value * settings.factor;
}
function attempt() {
  try {
    return scaled(2);
  } catch {
    return "not yet";
  }
}
export const early = attempt();
export const late = attempt;
