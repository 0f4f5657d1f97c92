// Chains of array methods, with callbacks from pure to hostile.
import { braces } from "../syntax.mjs";
import { deeper, insideFunction, pickNames, withNumbers } from "./scope.mjs";
import { statements } from "./statements.mjs";
import { marker, number, test } from "./values.mjs";

function part(scope) {
  const { dice, arrays } = scope;
  const whole = dice.pick(arrays.filter(({ type }) => type === "number[]")).name;
  return dice.pick([whole, `[${number(scope)}, ${number(scope)}]`, `${test(scope)} ? [] : ${number(scope)}`]);
}

const RESULTS = { map: number, reduce: number, reduceRight: number, forEach: number, flatMap: part };

/** Statements that have one kind of effect, so that the stages around them may still fuse. */
const MILD = [
  (scope) => `if (${test(scope)}) throw ${number(scope)};`,
  (scope) => `box.size += ${number(scope)};`,
  (scope) => `${scope.dice.pick([...scope.assignable, "box.size"])} = ${number(scope)};`,
  (scope) => `${scope.dice.pick(scope.arrays).name}[0] = ${number(scope)};`,
];

function callback(outer, method, type) {
  const { dice, trusts } = outer;
  const named = outer.callbacks.filter((each) => each.result === (RESULTS[method] ?? test));
  if (named.length > 0 && dice.chance(0.15)) return dice.pick(named).name;

  const most = method.startsWith("reduce") ? 3 : 2;
  const count = most - dice.pick([1, 1, 1, 0, 0, 2]);
  const names = pickNames(outer, count);
  const list = count === most && dice.chance(0.4) ? [{ name: "list", type }] : [];
  const mood = dice.pick(["pure", "pure", "pure", "mild", "mild", "wild"]);
  const scope = insideFunction(withNumbers(outer, names, true), {
    arrays: [...outer.arrays.filter(({ name }) => list.length === 0 || name !== "list"), ...list],
    isQuiet: mood !== "wild",
    // A `map` over an array that shrinks leaves holes, which `trust` rules out.
    mayShrink: outer.mayShrink && !(trusts && method === "map"),
  });
  const parameters = [...names.map((name) => `${name}: number`), ...list.map(() => `list: ${type}`)].join(", ");
  const result = (RESULTS[method] ?? test)(scope);
  if (mood === "pure") return `(${parameters}) => ${result}`;
  const first = mood === "mild" ? [dice.pick(MILD)(scope)] : statements(scope, 1, 2);
  const body = braces([...first, `return ${result};`]);
  return dice.chance(0.2) && !body.includes("this.")
    ? `function (${parameters}) ${body}`
    : `(${parameters}) => ${body}`;
}

function link(scope, { text, type }, method, more = "") {
  return `${text}.${marker(scope)}${method}(${callback(scope, method, type)}${more})`;
}

export function arrayChain(scope, least = 1) {
  const { dice } = scope;
  const { name, type } = dice.chance(0.25)
    ? {
        name: `[${dice.several(1, 3, () => dice.pick([...scope.assignable, "box.size", "2"])).join(", ")}]`,
        type: "number[]",
      }
    : dice.pick(scope.arrays);
  const methods = ["map", "map", "filter", "filter", ...(type === "number[]" ? ["flatMap"] : [])];
  let chain = { text: name, type };
  for (let left = dice.between(least, 2); left > 0; left--)
    chain = { text: link(scope, chain, dice.pick(methods)), type };
  return chain;
}

export function numberFromChain(scope) {
  const { dice } = scope;
  const method = dice.pick(["reduce", "reduce", "reduceRight", "some", "every", "find", "findIndex"]);
  const initial = method.startsWith("reduce") && dice.chance(0.7) ? `, ${number(deeper(scope))}` : "";
  const text = link(scope, arrayChain(scope, 0), method, initial);
  if (method === "find") return `(${text} ?? -1)`;
  return method === "some" || method === "every" ? `(${text} ? 1 : 0)` : text;
}

export function forEachCall(scope) {
  return `${link(scope, arrayChain(scope, 0), "forEach")};`;
}
