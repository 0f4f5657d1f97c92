// Numbers, tests and iterables.
import { arrayChain, numberFromChain } from "./chains.mjs";
import { deeper, insideFunction } from "./scope.mjs";

export function marker({ dice }) {
  return dice.chance(0.12) ? dice.pick(["/* @inline */ ", "/* @inline */ ", "/* @inline never */ "]) : "";
}

function atom({ dice, numbers }) {
  return numbers.length > 0 && dice.chance(0.8) ? dice.pick(numbers) : String(dice.between(0, 5));
}

const noisy = (produce) => (scope) => (scope.isQuiet ? undefined : produce(scope));

const NUMBERS = {
  atom: [12, atom],
  arithmetic: [10, (scope) => `(${number(scope)} ${scope.dice.pick(["+", "+", "-", "*"])} ${atom(scope)})`],
  fraction: [1, (scope) => `(${atom(scope)} * 100.5)`],
  choice: [2, (scope) => `(${test(scope)} ? ${number(scope)} : ${number(scope)})`],
  field: [2, () => "box.size"],
  length: [1, ({ dice, arrays }) => `${dice.pick(arrays).name}.length`],
  element: [2, ({ dice, arrays }) => `(${dice.pick(arrays).name}[${dice.between(0, 2)}] ?? 0)`],
  logged: [3, noisy((scope) => `note(${number(scope)})`)],
  checked: [1, noisy((scope) => `check(${number(scope)})`)],
  counted: [2, noisy(({ dice, assignable }) => `(${dice.pick([...assignable, "box.size"])}++)`)],
  yielded: [3, (scope) => (scope.mayYield ? `((yield ${number(scope)}) ?? ${atom(scope)})` : undefined)],
  awaited: [3, (scope) => (scope.mayAwait ? `(await ${number(scope)})` : undefined)],
  chain: [2, noisy(numberFromChain)],
  spread: [1, noisy((scope) => `Math.max(${atom(scope)}, ...${iterable(scope)})`)],
};

export function number(scope) {
  return scope.depth <= 0 ? atom(scope) : scope.dice.choose(NUMBERS, deeper(scope));
}

export function test(scope) {
  const { dice } = scope;
  const left = number(deeper(scope));
  return dice.chance(0.5) ? `${left} % ${dice.between(2, 3)} === ${dice.between(0, 1)}` : `${left} > ${atom(scope)}`;
}

function argument(scope, { kind, isOptional }) {
  if (isOptional && scope.dice.chance(0.5)) return "undefined";
  if (kind === "iterable") return iterable(deeper(scope));
  return kind === "callback" ? `() => ${number(insideFunction(scope))}` : number(deeper(scope));
}

/** A call of a generator, or an instance of an iterable class. */
export function generatorCall(scope, mustBeGenerator = false) {
  const candidates = scope.generators.filter(({ isInstance }) => !(isInstance && mustBeGenerator));
  if (candidates.length === 0) return undefined;
  const { write, parameters } = scope.dice.pick(candidates);
  return write(parameters.map((parameter) => argument(scope, parameter)).join(", "), marker(scope));
}

function counting(scope) {
  const { dice } = scope;
  const bound = () => `${atom(scope)} % 4`;
  const inputs = `${bound()}, ${bound()}`;
  return marker(scope) + dice.pick([`range(${inputs})`, `stride(${inputs}, ${dice.pick([2, -1, 0.75, 0])})`]);
}

const ITERABLES = {
  generator: [24, (scope) => (scope.depth < 0 ? undefined : generatorCall(scope))],
  variable: [6, ({ dice, iterables }) => (iterables?.length ? dice.pick(iterables) : undefined)],
  array: [3, ({ dice, arrays }) => dice.pick(arrays).name],
  view: [2, ({ dice, arrays }) => `${dice.pick(arrays).name}.${dice.pick(["keys", "values"])}()`],
  literal: [1, (scope) => `[${atom(scope)}, ${atom(scope)}]`],
  chain: [2, (scope) => (scope.depth > 0 ? arrayChain(scope).text : undefined)],
  counting: [8, (scope) => (scope.hasRuntime ? counting(scope) : undefined)],
  handWritten: [2, ({ dice }) => `traced(${dice.between(0, 3)})`],
};

export function iterable(scope) {
  return scope.dice.choose(ITERABLES, scope);
}
