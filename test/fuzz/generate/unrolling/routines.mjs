// Functions marked @specialize, which call themselves and each other, and the callbacks that they are given.
import { braces } from "../syntax.mjs";
import { closureScope, inside, statements } from "./statements.mjs";
import { value } from "./values.mjs";

const MARKERS = ["", "", "", "", "/* @inline */ ", "/* @inline never */ "];

function callback(scope) {
  const { dice } = scope;
  const known = [...scope.callbacks, ...scope.callbacks, ...scope.named];
  if (known.length > 0 && dice.chance(0.45)) return dice.pick(known);
  if (dice.chance(0.04)) return dice.pick(["undefined", "Math.abs", "(n ? seen : boxed)"]);
  const x = scope.nextName("x");
  const inner = { ...closureScope(scope, { variables: [x] }), depth: 3 };
  if (dice.chance(0.5)) return `(${x}: any) => ${value(inner, 1)}`;
  const body = braces([...statements(inner, 1, 2), `return ${value(inner, 1)};`]);
  return dice.chance(0.8) ? `(${x}: any) => ${body}` : `function (${x}: any) ${body}`;
}

/** What a routine may do with a callback besides calling it. */
function useAsValue({ dice }) {
  return dice.pick([
    "console.log(first === second);",
    "console.log(kept.indexOf(first)); kept.push(first);",
    "later.push(() => second(count));",
    "if (level === 1) first = second;",
    "console.log(second?.(1));",
    "console.log(arguments.length);",
    "count = 1;",
  ]);
}

export function routine(module, prefix) {
  const { dice } = module;
  const name = module.nextName("routine");
  const isGenerator = module.year > 5 && dice.chance(0.1);
  const callWith = (scope, level) => {
    const count = dice.pick(["1", "2", "2", "n", ...scope.counters, ...scope.bounds, ...scope.bounds]);
    const rest = dice.pick([`, ${count}`, `, ${count}`, `, ${count}, seen(4)`, "", ", undefined", `, ...[${count}]`]);
    const call = `${name}(${level}, ${callback(scope)}, ${callback(scope)}${rest})`;
    return isGenerator ? `[...${call}].length` : call;
  };
  const recursion = (scope) => `(level > 0 ? ${callWith(scope, "level - 1")} : 1)`;
  const scope = {
    ...inside(module, { callbacks: ["first", "second"], constants: ["level", "count"] }),
    functions: [...module.functions, recursion, recursion],
    bounds: ["count"],
    returns: true,
    calls: { left: 2 },
    depth: 2,
  };
  const body = [
    ...(dice.chance(0.3) ? [useAsValue(scope)] : []),
    ...statements(scope, 1, 2),
    ...(isGenerator ? ["yield first(level);"] : []),
    `return ${dice.chance(0.6) ? `${recursion(scope)} + ` : ""}${value(scope)};`,
  ];
  const outerCall = (caller) => callWith(caller, dice.pick(["1", "2", "n", "seen(1)"]));
  module.functions.push(outerCall, outerCall);
  module.exports.push(name);

  const count = dice.pick(["count: any = 2", "count: any = 2", "count: any = level + 1", "count?: any"]);
  const parameters = `(level: any, first: any, second: any, ${count}${dice.chance(0.2) ? ", ...more: any[]" : ""}): any`;
  const published = prefix && module.publishes ? "/** @inlinable */ " : "";
  const head = `${published}${dice.pick(MARKERS)}/* @specialize */ ${prefix}`;
  return isGenerator || dice.chance(0.7) || body[0].includes("arguments")
    ? `${head}function${isGenerator ? "*" : ""} ${name}${parameters} ${braces(body)}`
    : `${head}const ${name} = ${parameters} => ${braces(body)};`;
}

/** A function that is passed by its name. */
export function namedCallback(scope, prefix = "") {
  const name = scope.nextName("callback");
  const inner = { ...closureScope(scope, { variables: ["x"] }), depth: 3, calls: { left: 1 } };
  const body = braces([...statements(inner, 0, 1), `return ${value(inner)};`]);
  scope.named = [...scope.named, name];
  return `${prefix}const ${name} = (x: any): any => ${body};`;
}

/** Statements for a function's body: routines and callbacks of its own, and then a call. */
export function routineCalls(scope) {
  const { dice } = scope;
  Object.assign(scope, { functions: [...scope.functions], exports: [] });
  const lines = [
    ...(dice.chance(0.3) ? [namedCallback(scope)] : []),
    ...(dice.chance(0.1) ? [routine(scope, "")] : []),
  ];
  if (scope.functions.length === 0) return lines;
  return [
    ...lines,
    `try { console.log(${dice.pick(scope.functions)(scope, 1)}); } catch (error) { console.log(error); }`,
  ];
}
