// Expressions over counters, tables and small arrays. A `scope` lists what the code at hand can name.

const CONSTANTS = ["0", "1", "2", "3", "7", "-1", "0.5", "2.5", "254.5", "300", "70000", "4294967297", "NaN", "-0"];
const OPERATORS = ["+", "+", "-", "*", "^", "|", "&", "<<", ">>>", "%"];

export function index(scope) {
  const { dice, counters } = scope;
  if (dice.chance(scope.mischief)) return dice.pick(["n", '"1"', "-1", "0.5", "9", '"length"', "-0"]);
  if (counters.length === 0 || dice.chance(0.3)) return String(dice.between(0, 2));
  const counter = dice.pick(counters);
  return dice.pick([counter, counter, counter, `${counter} + 1`, `${counter} & 1`, `2 - ${counter}`]);
}

export function element(scope) {
  return scope.arrays.length > 0 ? `${scope.dice.pick(scope.arrays)}[${index(scope)}]` : undefined;
}

export function place(scope) {
  const { dice, variables } = scope;
  return (dice.chance(0.6) && element(scope)) || dice.pick(variables);
}

export function store(scope, depth = 1) {
  const { dice } = scope;
  const target = place(scope);
  if (dice.chance(0.2)) return dice.pick([`${target}++`, `--${target}`]);
  return `${target} ${dice.pick(["=", "=", "=", "+=", "+=", "^=", "*=", ">>>=", ...(dice.chance(0.1) ? ["||="] : [])])} ${value(scope, depth)}`;
}

function entry(scope) {
  if (scope.tables.length === 0) return undefined;
  const { name, shape } = scope.dice.pick(scope.tables);
  if (scope.dice.chance(0.15)) return `${name}.length`;
  if (shape === "flat") return `${name}[${index(scope)}]`;
  const row = `${name}[${scope.dice.chance(0.8) ? `(${index(scope)}) & 1` : index(scope)}]`;
  return shape === "rows" ? `${row}[${index(scope)}]` : `${row}.${scope.dice.pick(["a", "b"])}`;
}

const LEAVES = {
  constant: [4, ({ dice }) => dice.pick(CONSTANTS)],
  name: [8, ({ dice, counters, constants, variables }) => dice.pick([...counters, ...constants, ...variables])],
  element: [5, element],
  length: [1, ({ dice, arrays }) => (arrays.length > 0 ? `${dice.pick(arrays)}.length` : undefined)],
  entry: [5, entry],
};

const VALUES = {
  leaf: [10, (scope) => scope.dice.choose(LEAVES, scope)],
  arithmetic: [8, (scope, depth) => `(${value(scope, depth)} ${scope.dice.pick(OPERATORS)} ${value(scope, depth)})`],
  conditional: [1, (scope, depth) => `(${condition(scope)} ? ${value(scope, depth)} : ${value(scope, depth)})`],
  store: [2, (scope, depth) => `(${store(scope, depth)})`],
  effect: [2, (scope, depth) => `seen(${value(scope, depth)})`],
  conversion: [1, (scope, depth) => `boxed(${value(scope, depth)})`],
  callback: [
    10,
    (scope, depth) =>
      scope.callbacks.length > 0 ? `${scope.dice.pick(scope.callbacks)}(${value(scope, depth)})` : undefined,
  ],
  call: [
    4,
    (scope, depth) =>
      scope.functions.length > 0 && scope.calls.left-- > 0 ? scope.dice.pick(scope.functions)(scope, depth) : undefined,
  ],
};

export function value(scope, depth = 2) {
  return depth <= 0 ? scope.dice.choose(LEAVES, scope) : scope.dice.choose(VALUES, scope, depth - 1);
}

export function condition(scope) {
  const { dice, counters } = scope;
  const left = counters.length > 0 && dice.chance(0.7) ? dice.pick(counters) : value(scope, 1);
  return `${left} ${dice.pick(["===", "===", ">", "<"])} ${dice.pick(["n", "n", "1", "2"])}`;
}
