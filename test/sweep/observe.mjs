// Usage: node observe.mjs EXERCISE BUILD
// Runs one exercise against one build of its package, and prints a line for each thing observed.
import path from "node:path";
import { pathToFileURL } from "node:url";
import { inspect } from "node:util";

const [exerciseFile, build] = process.argv.slice(2);
const IN_FULL = { depth: 12, maxArrayLength: null, maxStringLength: null, breakLength: Infinity, compact: true };

// Stacks may differ between builds, and so may the text of the errors that the engine throws.
Error.stackTraceLimit = 0;
const ENGINE_TEXT = /is not (a function|a constructor|iterable|defined)|Cannot (read|set|destructure|access)/;

function describeError(error) {
  return error instanceof Error ? `${error.name} ${ENGINE_TEXT.test(error.message) ? "" : error.message}` : error;
}

function print(label, outcome, value) {
  console.log(`${outcome} ${label}: ${inspect(value, IN_FULL).replace(/\n\s*/g, " ")}`);
}

/**
 * Records what `action` gives. An error ends the exercise, so that a wrong use of the package cannot pass unseen. One
 * from `verify` is recorded, for the comparison to judge.
 */
async function observe(label, action) {
  try {
    print(label, "gave", await action());
  } catch (error) {
    if (!String(error?.message).includes("broken promise at")) throw error;
    print(label, "threw", describeError(error));
  }
}

/** As `observe`, for input that the package may reject. */
async function attempt(label, action) {
  try {
    await observe(label, action);
  } catch (error) {
    print(label, "threw", describeError(error));
  }
}

/** A module's exports, without the hidden ones that only the inlined build has. */
async function load(file) {
  const exports = await import(pathToFileURL(path.join(build, file)).href);
  return Object.fromEntries(Object.entries(exports).filter(([name]) => !name.startsWith("__inline_")));
}

const { exercise } = await import(`./exercises/${exerciseFile}`);
await exercise({ load, observe, attempt });
