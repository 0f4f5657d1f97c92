import { repository } from "../examples/noble-hashes/scratch-project.mjs";

/** An uncaught exception, or a message of TypeScript, Hermes or Closure Compiler. */
const ERROR_LINE = /^(?:Uncaught )?\w*error\b.*|\berror(?: TS\d+:|:| -) .*/im;

/**
 * The line of a tool's output that says best what went wrong, fit to go into the results.
 * @param {string} output
 */
export function describeFailure(output) {
  return (output.match(ERROR_LINE)?.[0] ?? output.trim().split("\n")[0]).replaceAll(repository, "");
}
