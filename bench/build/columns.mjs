// The kinds of column. Each takes a module from a build; a peer then optimises its bundle.
import { PLAIN, tunedBuild } from "./builds.mjs";

/** @import { Build, Column } from "../types/harness.js" */

/**
 * @param {string} name
 * @param {Build} build
 * @returns {Column}
 */
export function compiled(name, build) {
  return { name, id: name, build, suits: () => true, appliesTo: () => true, moduleOf: (row) => row.module };
}

/**
 * @param {string} name
 * @returns {Column}
 */
export function rewritten(name) {
  return {
    ...compiled(name, PLAIN),
    appliesTo: (row) => row.rewrites?.includes(name) ?? false,
    moduleOf: (row) => `${row.module}.${name}`,
  };
}

/**
 * @param {string} name
 * @param {Column["optimise"]} optimise
 * @returns {Column}
 */
export function peer(name, optimise) {
  return { ...compiled(name, PLAIN), appliesTo: (row) => row.group.hasPeers, optimise };
}

/**
 * @param {{ hasJit: boolean }} engines
 * @returns {Column}
 */
export function tuned({ hasJit }) {
  const id = hasJit ? "tuned" : "tuned-jitless";
  return { ...compiled("tuned", tunedBuild(hasJit)), id, suits: (engine) => engine.hasJit === hasJit };
}
