import vm from "node:vm";
import { jsxRuntime } from "./jsx-runtime.mjs";
import { Trace } from "./trace.mjs";

// The text of functions and of the engine's errors may differ between builds, so it must not reach a value.
const PRELUDE = `
Function.prototype.toString = () => "function";
Error.prototype.toString = function () { return this.name; };
Symbol.dispose ??= Symbol("dispose");
// Programs share the sandbox, and a shrunk one may lose the declaration of a variable named after a global.
for (const name of ["Math", "Number", "Array", "Object"]) {
  Object.defineProperty(globalThis, name, { value: Object.freeze(globalThis[name]), writable: false });
}
`;
const START = new vm.Script("start()");

let sandbox;

function createSandbox() {
  // With its own microtask queue, async callers finish within the run and within its time limit.
  const context = vm.createContext({}, { microtaskMode: "afterEvaluate" });
  vm.runInContext(PRELUDE, context);
  return context;
}

const fileOf = (specifier) => specifier.replace(/^\.\/(.*?)(\.js)?$/, "$1.js");

function loadCommonJs(output, trace) {
  const compile = (text) => vm.compileFunction(text, ["exports", "require"], { parsingContext: sandbox });
  const factories = new Map(Object.entries(output).map(([name, text]) => [name, compile(text)]));
  const loaded = new Map();
  const require = (specifier) => {
    const name = fileOf(specifier);
    if (!loaded.has(name)) {
      loaded.set(name, {});
      factories.get(name)(loaded.get(name), require);
    }
    return loaded.get(name);
  };
  sandbox.start = () => {
    try {
      require("./main.js");
    } catch (error) {
      trace.log("uncaught", error);
    }
  };
  return (timeout) => START.runInContext(sandbox, { timeout });
}

async function loadEsm(output, trace) {
  const compile = (text) => new vm.SourceTextModule(text, { context: sandbox });
  const modules = new Map(Object.entries(output).map(([name, text]) => [name, compile(text)]));
  const main = modules.get("main.js");
  await main.link((specifier) => modules.get(fileOf(specifier)));
  return async (timeout) => {
    // A finished evaluation settles only on the sandbox's own queue, so wait one turn for a timeout and no longer.
    const evaluation = main.evaluate({ timeout }).catch((error) => {
      if (isTimeout(error)) throw error;
    });
    await Promise.race([evaluation, new Promise(setImmediate)]);
    if (main.status === "errored") trace.log("uncaught", main.error);
  };
}

function isTimeout(error) {
  return error?.code === "ERR_SCRIPT_EXECUTION_TIMEOUT";
}

function underFrames(count, action) {
  return count === 0 ? action() : underFrames(count - 1, action);
}

/** Runs emitted JavaScript. Output that does not parse or link gives a trace with a `loadError`. */
export async function execute(output, options, { timeout, spentFrames = 0 }) {
  sandbox ??= createSandbox();
  // ES5 has no names for function expressions, so TypeScript does not keep them when it lowers to that.
  const { module = "CommonJS", showsNames = options.target !== "ES5" } = options;
  const files = { ...output, ...(options.jsx === "automatic" && jsxRuntime(module)) };
  const trace = new Trace({ showsNames });
  sandbox.console = { log: trace.log };
  let run;
  try {
    run = await (module === "CommonJS" ? loadCommonJs : loadEsm)(files, trace);
  } catch (error) {
    return Object.assign(trace, { loadError: `${error.name}: ${error.message}` });
  }
  try {
    await underFrames(spentFrames, () => run(timeout));
  } catch (error) {
    if (!isTimeout(error)) throw error;
    trace.cutShort = "timed out";
    trace.lines.push("(timed out)");
    // Its queue may still hold this program's microtasks.
    sandbox = undefined;
  }
  return trace;
}
