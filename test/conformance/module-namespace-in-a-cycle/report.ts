import * as settings from "./settings.js";

/* @inline always */
function scaled(value: number) {
  return value * settings.factor;
}
function attempt() {
  try {
    // A bundler may turn the constant into a `var`, which is undefined until then.
    return scaled(2) || "not yet";
  } catch {
    return "not yet";
  }
}
export const early = attempt();
export const late = attempt;
