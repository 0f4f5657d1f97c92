import vm from "node:vm";
import { jsxRuntime } from "./jsx-runtime.mjs";
import { installedFiles, isEsModule, resolve } from "./packages.mjs";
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
// Nor is the build bound to see a patch of a built-in, which a shrunk program may come to make.
{
  const generators = Object.getPrototypeOf(function* () {});
  const shared = [Object.prototype, Function.prototype, Array.prototype, generators, generators.prototype];
  const { ownKeys, getOwnPropertyDescriptor, getPrototypeOf } = Reflect;
  const state = () =>
    shared.flatMap((each) => [getPrototypeOf(each), ...ownKeys(each).map((key) => getOwnPropertyDescriptor(each, key).value)]);
  const first = state();
  globalThis.isPristine = () => {
    try {
      const now = state();
      return now.length === first.length && now.every((value, index) => value === first[index]);
    } catch {
      return false;
    }
  };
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

/** Compiles CommonJS modules, and gives the function that loads one by the name of its file. */
function commonJsLoader(files) {
  const compile = (text) => vm.compileFunction(text, ["exports", "require", "module"], { parsingContext: sandbox });
  const factories = new Map(files.map(([name, text]) => [name, compile(text)]));
  const loaded = new Map();
  const load = (name) => {
    if (!loaded.has(name)) {
      const module = { exports: {} };
      loaded.set(name, module);
      factories.get(name)(module.exports, (specifier) => load(resolve(specifier, name)), module);
    }
    return loaded.get(name).exports;
  };
  return load;
}

function loadCommonJs(output, trace) {
  const load = commonJsLoader(Object.entries(output));
  sandbox.start = () => {
    try {
      load("main.js");
    } catch (error) {
      trace.log("uncaught", error);
    }
  };
  return (timeout) => START.runInContext(sandbox, { timeout });
}

/** The files of CommonJS packages as ES modules see them. Node finds their names by a lexer: here, any word will do. */
function viewsOfCommonJs(files) {
  const load = commonJsLoader(files);
  const names = [...new Set(["default", ...files.flatMap(([, text]) => text.match(/\w+/g) ?? [])])];
  return files.map(([file]) => {
    const evaluate = () => {
      const exported = load(file);
      for (const name of names) {
        const own = Object.hasOwn(exported, name) ? exported[name] : undefined;
        view.setExport(name, name === "default" ? exported : own);
      }
    };
    const view = new vm.SyntheticModule(names, evaluate, { context: sandbox, identifier: file });
    return [file, view];
  });
}

async function loadEsm(output, trace) {
  const commonJs = Object.entries(installedFiles(output)).filter(([, text]) => !isEsModule(text));
  const modules = new Map(viewsOfCommonJs(commonJs));
  for (const [identifier, text] of Object.entries(output))
    if (!modules.has(identifier))
      modules.set(identifier, new vm.SourceTextModule(text, { context: sandbox, identifier }));
  const main = modules.get("main.js");
  await main.link((specifier, { identifier }) => modules.get(resolve(specifier, identifier)));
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
  if (sandbox && !sandbox.isPristine()) {
    trace.cutShort = "patches a built-in";
    sandbox = undefined;
  }
  return trace;
}
