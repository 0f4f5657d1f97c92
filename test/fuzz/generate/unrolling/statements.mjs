// Loops of every form that can be unrolled, some that cannot, and what their bodies may do to get in the way.
import { braces } from "../syntax.mjs";
import { condition, element, place, store, value } from "./values.mjs";

const TYPED_ARRAYS = "Int8 Uint8 Uint8Clamped Int16 Uint16 Int32 Uint32 Float32 Float64".split(" ");

export function inside(scope, added = {}) {
  const inner = { ...scope, depth: scope.depth + 1 };
  for (const list of ["counters", "constants", "variables", "arrays", "labels", "callbacks"])
    inner[list] = [...scope[list], ...(added[list] ?? [])];
  return inner;
}

export function statements(scope, least, most) {
  return scope.dice.several(least, most, () => scope.dice.choose(scope.depth > 2 ? SIMPLE : STATEMENTS, scope));
}

const block = (scope, added) => braces(statements(inside(scope, added), 1, scope.depth < 2 ? 3 : 2));

export function localArray(scope) {
  const { dice } = scope;
  const [name, type, length] = [scope.nextName("list"), `${dice.pick(TYPED_ARRAYS)}Array`, dice.between(2, 4)];
  const items = () => dice.several(length, length, () => value(scope, 1)).join(", ");
  const made = dice.pick([
    () => `new ${type}(${length})`,
    () => `new ${type}(${length})`,
    () => `new ${type}([${items()}])`,
    () => `${type}.of(${items()})`,
    () => `new ${dice.pick([type, "Array"])}(${length}).fill(${dice.pick(["1", "300.5"])})`,
    () => `[${items()}]`,
    () => `[${items()}]`,
    () => dice.pick(["[]", `new Array(${length})`]),
  ])();
  scope.arrays.push(name);
  return `const ${name}: any = ${made};`;
}

function loop(scope, header, added) {
  const label = scope.nextName("loop");
  const body = block(scope, { ...added, labels: [label] });
  const marker = scope.dice.chance(0.8) ? "/* @unroll */ " : "";
  return `${marker}${body.includes(`${label};`) ? `${label}: ` : ""}for (${header}) ${body}`;
}

function countingLoop(scope) {
  const { dice, arrays, tables, counters, bounds } = scope;
  const [i, other] = [scope.nextName("i"), scope.nextName("step")];
  // A loop over a plain array that its body lengthens would not end.
  const lengths = [...arrays, ...tables.map(({ name }) => name)].map((name) => `Math.min(${name}.length, 4)`);
  const bound = dice.pick(["0", "2", "3", "3", ...counters, ...bounds, ...bounds, ...lengths.slice(0, 4)]);
  const keyword = dice.pick(["let", "let", "let", "var"]);
  const [start, test, update] = dice.pick([
    [`${i} = 0`, `${i} < ${bound}`, `${i}++`],
    [`${i} = 0`, `${i} < ${bound}`, `++${i}`],
    [`${i} = ${bound}`, `${i} > 0`, `${i} -= 2`],
    [`${i} = 1`, `${i} <= 4`, `${i} = ${i} << 1`],
    [`${i} = 0, ${other} = ${value(scope, 1)}`, `${i} < ${bound}`, `${i}++, ${other} += ${i}`],
    [`${i} = 0, ${other} = ${bound}`, `${i} < ${other}`, `${store(scope)}, ${i}++`],
  ]);
  const hasOther = start.includes(other);
  const text = loop(scope, `${keyword} ${start}; ${test}; ${update}`, {
    counters: [i],
    constants: hasOther ? [other] : [],
  });
  if (keyword === "var") scope.constants.push(i);
  return text;
}

function tableLoop(scope) {
  const { dice, tables } = scope;
  const [a, b] = [scope.nextName("a"), scope.nextName("b")];
  const { name, shape } = dice.pick([
    ...tables,
    ...scope.arrays.map((array) => ({ name: array, shape: "flat" })),
    { name: `[${value(scope, 1)}, ${value(scope, 1)}]`, shape: "flat" },
  ]);
  if (shape === "flat" && dice.chance(0.15)) return loop(scope, `${place(scope)} of ${name}`, {});
  const keyword = dice.pick(["const", "const", "let", "var"]);
  const patterns = {
    flat: [a],
    rows: [`[${a}, ${b}]`, `[, ${a} = 5, ${b} = seen(6)]`],
    records: [`{ a: ${a}, b: ${b} }`],
  };
  const names = shape === "flat" ? [a] : [a, b];
  return loop(scope, `${keyword} ${dice.pick(patterns[shape])} of ${name}`, {
    [keyword === "const" ? "constants" : "variables"]: names,
  });
}

function jump({ dice, labels, returns }) {
  const jumps =
    labels.length > 0 ? ["break", "continue", `break ${dice.pick(labels)}`, `continue ${dice.pick(labels)}`] : [];
  return dice.pick([...jumps, ...jumps, ...(returns ? ["return total"] : []), "throw total"]);
}

export function closureScope(scope, added) {
  return { ...inside(scope, added), labels: [], returns: true };
}

/** What stops a table or an array from being constant, or a counter from being known. */
function mischief(scope) {
  const { dice, tables, arrays, counters } = scope;
  if (!dice.chance(scope.mischief * 4)) return undefined;
  const target = dice.pick([
    ...arrays,
    ...tables.flatMap(({ name, shape }) => (shape === "flat" ? [name] : [name, `${name}[0]`])),
  ]);
  if (!target || (counters.length > 0 && dice.chance(0.15)))
    return counters.length > 0 ? `if (fuel-- > 0) ${dice.pick(counters)}++;` : undefined;
  return dice.pick([
    `spoil(${target});`,
    `kept.push(${target});`,
    `${target}.reverse?.();`,
    `${target}.pop?.();`,
    `delete ${target}[0];`,
    `{ const alias: any = ${target}; alias[1] = alias[0]; }`,
    `for (const row of [${target}]) row[0] = row[1];`,
    `{ const [row]: any = [...[${target}]]; row.a = 8; }`,
    `if (${target}.length < 5) ${target}[${target}.length] = ${target}[0];`,
    `new Uint8Array(${target}[key] ?? 1).fill(1);`,
  ]);
}

const SIMPLE = {
  store: [10, (scope) => `${store(scope, 2)};`],
  log: [5, (scope) => `console.log(${value(scope)});`],
  swap: [
    1,
    (scope) => element(scope) && `[${element(scope)}, ${element(scope)}] = [${value(scope, 0)}, ${value(scope, 0)}];`,
  ],
  exit: [4, (scope) => `if (${condition(scope)}) ${jump(scope)};`],
  closure: [3, (scope) => `later.push(() => ${value(closureScope(scope))});`],
  mischief: [3, mischief],
  declaration: [
    3,
    (scope) => {
      const [name, keyword] = [scope.nextName("v"), scope.dice.pick(["const", "let", "var"])];
      const text = `${keyword} ${name}: any = ${keyword === "var" ? `${name} + ` : ""}${value(scope)};`;
      scope[keyword === "const" ? "constants" : "variables"].push(name);
      return text;
    },
  ],
};

const STATEMENTS = {
  ...SIMPLE,
  array: [2, localArray],
  countingLoop: [9, countingLoop],
  tableLoop: [5, tableLoop],
  branch: [2, (scope) => `if (${condition(scope)}) ${block(scope)} else ${block(scope)}`],
  switch: [
    1,
    (scope) => `switch (${value(scope, 0)}) { case 1: ${block(scope)} case 2: break; default: ${block(scope)} }`,
  ],
  catch: [2, (scope) => `try ${block(scope)} catch (error) { console.log(error, ${value(scope, 1)}); }`],
  finally: [2, (scope) => `try ${block(scope)} finally ${block(scope)}`],
  function: [
    1,
    (scope) => {
      const name = scope.nextName("local");
      const text = `function ${name}(x: any): any { return x + ${value(closureScope(scope))}; }`;
      return scope.year > 5 ? `{ ${text} later.push(${name}); console.log(${name}, ${name}(1)); }` : undefined;
    },
  ],
};
