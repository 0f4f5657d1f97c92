// Programs of small idioms on hostile data: `__proto__` keys, getters, holes, NaN, -0, and collections that change while
// they are walked. Under `trust` the data is still odd, but true to its types.
import { Dice } from "./dice.mjs";
import { braces, guarded } from "./syntax.mjs";
import { pickTarget } from "./targets.mjs";

const NUMBERS = ["0", "-0", "1", "2", "3", "7", "NaN", "-1"];
const KEYS = ['"a"', '"b"', '"1"', '"0"', '"__proto__"', '"toString"', '"length"'];
const COUNTED = '{ valueOf() { console.log("valueOf"); return 2; } }';
const MANY_PAIRS = '.concat("cdefghijklmnopqrs".split("").map((key: string, at: number) => [key, at]))';
const OWN_ITERATOR = "{ [Symbol.iterator]: () => [ownPair(), ownPair()][Symbol.iterator]() }";

const PRELUDE = `enum Kind { Low = -1, Zero, High = 7, Name = "a" }
const TABLE = [[1, 2], [NaN, -0], [3]];
const FEW = [1, NaN, -0];
const box: { size: number; kept: any[] } = { size: 1, kept: [] };
function note<T>(value: T): T { console.log("note", value); return value; }
function keep(value: any): boolean { box.kept.push(value); return box.kept.length % 3 > 0; }
function check(value: number): number { if (value === 3) throw value; return value; }
function ownPair(): any { return Object.assign([1, 2], { [Symbol.iterator]: () => [8, 9][Symbol.iterator]() }); }
const mapValues = (record: { [key: string]: number }, change: (value: number) => number): { [key: string]: number } =>
  Object.fromEntries(Object.entries(record).map(([key, value]: [string, number]) => [key, change(value)]));
const above = (list: number[], least: number): number[] => list.filter((n: number) => n > least);
const pairsOf = (record: { [key: string]: number }) => Object.entries(record).filter(([key]: [string, number]) => key !== "b");`;

/** Each parameter of a subject: its type, a value that has it, and values that only claim to. */
const INPUTS = {
  list: {
    type: "number[]",
    honest: (dice) => `[${dice.several(0, 4, () => dice.pick(NUMBERS))}]`,
    liars: ["[1, , 3]", "new Set([2, 1])", `[1, ${COUNTED}, 2]`, "{ length: 2, 0: 4 }", "null", "ownPair()", '"12"'],
  },
  rows: {
    type: "[number, number][]",
    honest: (dice) => `[${dice.several(0, 3, () => `[${dice.pick(NUMBERS)}, ${dice.pick(NUMBERS)}]`)}]`,
    liars: ["[ownPair(), new Set([1, 2])]", "[[1], , [2, 3]]"],
  },
  record: {
    type: "{ [key: string]: number }",
    honest: (dice) =>
      `Object.fromEntries([${dice.several(0, 4, () => `[${dice.pick(KEYS)}, ${dice.pick(NUMBERS)}]`)}]${dice.chance(0.15) ? MANY_PAIRS : ""})`,
    liars: [
      '{ get a() { console.log("get"); delete this.b; return 1; }, b: 2, c: 3 }',
      'new Proxy({ a: 1, b: 2 }, { ownKeys: () => note(["b", "a"]), get: (own: any, key: any) => own[note(key)] })',
      "Object.create({ a: 1 })",
      '"xy"',
      "undefined",
      `{ a: ${COUNTED} }`,
    ],
  },
  map: {
    type: "Map<string, number>",
    honest: (dice) => `new Map([${dice.several(0, 3, () => `[${dice.pick(KEYS)}, ${dice.pick(NUMBERS)}]`)}])`,
    liars: [`Object.assign(new Map([["a", 1]]), ${OWN_ITERATOR})`, "[ownPair()]"],
  },
  set: {
    type: "Set<number>",
    honest: (dice) => `new Set([${dice.several(0, 3, () => dice.pick(NUMBERS))}])`,
    liars: ["{ length: 1, 0: 5 }", "[1, , 2]"],
  },
  count: {
    type: "number",
    honest: (dice) => dice.pick(["0", "2", "3", "2.5", "-1", "NaN", "Infinity", "-0"]),
    liars: ['"2"', COUNTED, "undefined", "BigInt(2)"],
  },
};

/** None lets a loop that sees the change go on for ever. */
const CHANGES = [
  "list.pop()",
  "list.length < 6 && list.push(5)",
  "list[0] = 4",
  "list.length > 1 && (list[1] = sum)",
  'delete record["b"]',
  'record["a"] = 9',
  'record["z"] = 1',
  "(record as { b: number }).b = 8",
  'map.delete("b")',
  'map.set("a", 6)',
  'own.set("z", 1)',
  'shared.set("z", sum)',
  'shared.delete("b")',
  "set.add(5)",
  "set.delete(1)",
  "sum += 1",
  "box.size++",
  "note(sum)",
];

const NUMBER = {
  name: [8, ({ dice, numbers }) => dice.pick(numbers)],
  literal: [2, ({ dice }) => dice.pick([...NUMBERS, "Kind.Low", "Kind.High", "-Kind.Low"])],
  field: [1, ({ dice }) => dice.pick(["box.size", "sum", "list.length"])],
  sum: [3, (scope) => `(${number(scope)} ${scope.dice.pick(["+", "-"])} ${scope.dice.pick(scope.numbers)})`],
  call: [1, (scope) => `${scope.dice.pick(["note", "check"])}(${number(scope)})`],
  change: [2, (scope) => `(${change(scope)}, ${number(scope)})`],
};
const number = (scope) => scope.dice.choose(NUMBER, scope);

/** A `map` over an array that shrinks leaves holes, which `trust` rules out. */
const change = ({ dice, keepsLength }) => dice.pick(CHANGES.slice(keepsLength ? 1 : 0));

const TEST = {
  compare: [4, (scope) => `${number(scope)} ${scope.dice.pick([">", "!==", "<="])} ${scope.dice.pick(NUMBERS)}`],
  includes: [2, (scope) => `[${scope.dice.several(1, 3, () => number(scope))}].includes(${number(scope)})`],
  table: [1, (scope) => `FEW.includes(${number(scope)})`],
};
const test = (scope) => scope.dice.choose(TEST, scope);

function key(scope) {
  const { dice, keys, trusts } = scope;
  const odd = ['["__proto__"] as any', '{ toString: () => note("k") } as any', "Symbol.iterator as any"];
  if (dice.chance(0.15)) return dice.pick(odd.slice(0, trusts ? 1 : 3));
  return dice.pick([...keys, ...keys, dice.pick(KEYS), "Kind.Name", number(scope)]);
}

/** A parameter or a loop's variable for an item, and the scope in which its parts have names. */
function binding(scope, kind) {
  const { dice, fresh } = scope;
  const [first, second] = [fresh(), fresh()];
  const adding = (numbers, keys = [], pair) => ({ ...scope, numbers: [...numbers, ...numbers, "sum"], keys, pair });
  if (kind === "number") return [first, "number", adding([first])];
  if (kind === "key") return [first, "string", adding([`${first}.length`], [first])];
  const [pattern, inner] = dice.pick([
    [`[${first}, ${second}]`, adding([second], [first])],
    [`[${first}, ${second}]`, adding([second], [first])],
    [`[, ${second}]`, adding([second])],
    [`[${first}]`, adding([], [first])],
    [`[${first}, ${second} = 5]`, adding([second], [first])],
    [`[${first} = note(1), ...${second}]`, adding([`${second}.length`], [first])],
    [first, adding([`${first}[1]`], [`${first}[0]`], first)],
  ]);
  return [pattern, "[any, number]", inner];
}

function callback(scope, kind, result, total = "") {
  const { dice } = scope;
  const [pattern, type, inner] = binding(scope, kind);
  const index = dice.chance(0.3) && scope.fresh();
  const numbers = [...inner.numbers, ...(index ? [index] : []), ...(total ? [total] : [])];
  const seesAll = index && dice.chance(0.2);
  const parameters = [
    total && `${total}: number`,
    `${pattern}: ${type}`,
    index && `${index}: number`,
    seesAll && "all: any",
  ];
  const abuses = [
    ...(inner.pair ? [`keep(${inner.pair})`, `${inner.pair}[0] = ["__proto__"]`, `${inner.pair}[1] = 8`] : []),
    ...(inner.pair ? ['box.kept.length > 0 && (box.kept[0][0] = "late")'] : []),
    ...(seesAll ? ["note(all)", "all && all.reverse()"] : []),
  ];
  const abuse = abuses.length > 0 && dice.chance(0.5) ? `${dice.pick(abuses)}, ` : "";
  const [head, value] = [`(${parameters.filter(Boolean).join(", ")})`, `(${abuse}${result({ ...inner, numbers })})`];
  if (dice.chance(0.88)) return `${head} => ${value}`;
  // None of these can be pasted.
  const name = scope.fresh();
  return dice.pick([
    `function ${name}${head} { box.kept.length > 99 && (${name} as any)(); return ${value}; }`,
    `function ${head} { note(arguments.length); return ${value}; }`,
    `function ${head} { note(typeof new.target); return ${value}; }`,
  ]);
}

const SOURCES = {
  number: ["list", "[...list]", "[...set]", "Array.from(set)", "Array.from(list)", "[...list.keys()]", "[...list, 2]"]
    .concat([
      "Object.values(record)",
      "[...map.values()]",
      "[...Array(3).keys()]",
      "new Array(2).fill(1)",
      "Array(count).fill(-0)",
      "made",
    ])
    .concat(["above(list, 0)", "[1, sum]", "FEW", "[...made]", "made.slice(1)"]),
  key: ["Object.keys(record)", "[...map.keys()]", "Object.keys(record).sort()"],
  pair: [
    "Object.entries(record)",
    "Object.entries(record)",
    "[...map]",
    "[...map.entries()]",
    "Array.from(map)",
    "rows",
  ]
    .concat(["[...own]", "[...shared.entries()]", "[...list.entries()]", "[...made.entries()]", "pairsOf(record)"])
    .concat(["Object.entries(mapValues(record, note))", "Object.entries(record).reverse().slice(1)"]),
};
/** These have no methods of an array. */
const ITERABLES = {
  number: ["set", "list.values()", "map.values()", "made.keys()"],
  key: ["map.keys()", "own.keys()"],
  pair: ["map", "map.entries()", "own", "shared", "list.entries()", "made.entries()", "TABLE", "[[1, 2], [sum, 3]]"],
};
const KINDS = ["number", "number", "key", "pair", "pair", "pair"];
const RESULTS = {
  number,
  key: (scope) => `String(${key(scope)})`,
  pair: (scope) => `[${key(scope)}, ${number(scope)}] as [any, number]`,
};

function source(scope) {
  const { dice } = scope;
  const [kind, made] = [dice.pick(KINDS), dice.pick(KINDS)];
  if (dice.chance(0.7)) return { kind, text: dice.pick(SOURCES[kind]) };
  if (dice.chance(0.6)) {
    const from = dice.pick([...SOURCES[kind], ...ITERABLES[kind], ...ITERABLES[kind]]);
    return { kind: made, text: `Array.from(${from}, ${callback(scope, kind, RESULTS[made])})` };
  }
  const [index, length] = [scope.fresh(), dice.pick(["count", "count", "3", "list.length"])];
  const each = `(_: any, ${index}: number) => ${RESULTS[made]({ ...scope, numbers: [index] })}`;
  const counted = [`Array.from({ length: ${length} }, ${each})`, `Array.from({ length: ${length} }).map(${each})`];
  return { kind: made, text: dice.pick([...counted, counted[0], `[...Array(${length})].map(${each})`]) };
}

/** With `wanted`, its items are of that kind. */
function chain(scope, wanted) {
  const { dice } = scope;
  let { kind, text } = source(scope);
  const map = (made) => {
    text += `.map(${callback({ ...scope, keepsLength: scope.trusts }, kind, RESULTS[made])})`;
    kind = made;
  };
  for (let left = dice.between(0, 2); left > 0; left--) {
    if (dice.chance(0.45)) map(dice.pick(KINDS));
    else if (kind !== "pair" || dice.chance(0.8)) text += `.filter(${callback(scope, kind, test)})`;
    else
      text += `.sort(${dice.pick(["([, a]: any, [, b]: any) => a - b", "(a: any, b: any) => (a.push(1), keep(b), 0)"])})`;
  }
  if (wanted && kind !== wanted) map(wanted);
  return { kind, text };
}

function finished(scope) {
  const { kind, text } = chain(scope);
  const method = scope.dice.pick(["some", "every", "find", "findIndex", "forEach", "reduce", "reduce", "reduceRight"]);
  if (!method.startsWith("reduce")) return `${text}.${method}(${callback(scope, kind, test)})`;
  return `${text}.${method}(${callback(scope, kind, number, scope.fresh())}, ${number(scope)})`;
}

const VALUE = {
  chain: [2, (scope) => chain(scope).text],
  finished: [4, finished],
  object: [5, (scope) => `Object.fromEntries(${chain(scope, "pair").text})`],
  map: [2, (scope) => `[...new Map(${chain(scope, "pair").text})]`],
  ofMap: [1, ({ dice }) => `Object.fromEntries(${dice.pick(["map", "map.entries()", "own", "shared", "rows"])})`],
  ofList: [1, ({ dice }) => `Math.${dice.pick(["max(", "min(", "max(-0, "])}...${dice.pick(SOURCES.number)})`],
  extreme: [
    3,
    (scope) =>
      `Math.${scope.dice.pick(["max", "min"])}(${scope.dice.pick(["", "", "0, "])}...${chain(scope, "number").text})`,
  ],
  count: [
    2,
    (scope) => {
      const { kind, text } = chain(scope);
      return `${text}.filter(${callback(scope, kind, test)}).length`;
    },
  ],
  test: [1, test],
};

function loop(scope) {
  const { dice } = scope;
  const kind = dice.pick(KINDS);
  const [pattern, , inner] = binding(scope, kind);
  const body = dice.several(1, 3, () =>
    dice.pick([
      `sum += ${number(inner)};`,
      `sum += ${number(inner)};`,
      `console.log(${key(inner)}, ${number(inner)});`,
      `if (${test(inner)}) ${dice.pick(["break", "continue", "return sum"])};`,
      `${change(inner)};`,
      `keep(${inner.pair ?? `() => ${dice.pick(inner.numbers)}`});`,
    ]),
  );
  return `for (${dice.pick(["const", "const", "let"])} ${pattern} of ${dice.pick([...SOURCES[kind], ...ITERABLES[kind]])}) ${braces(body)}`;
}

function pattern(scope) {
  const { dice } = scope;
  const from = dice.pick([
    "list",
    "list",
    "made",
    // Its type says that there is a first row.
    scope.trusts ? "(rows[0] ?? [1, 2])" : "rows[0]",
    "Object.values(record)",
    "[...set]",
    `[${number(scope)}, sum]`,
  ]);
  const parts = dice.pick([
    "a, b",
    ", b",
    "a = 1, b",
    "a = list.push(1, 2), b",
    "a, b = note(2)",
    "a, ...b",
    ", , ...b",
    "a = list.pop(), ...b",
    "box.size, b",
  ]);
  if (dice.chance(0.5) && !parts.startsWith("box")) return `{ const [${parts}] = ${from}; console.log(b); }`;
  return `{ let a: any, b: any; [${parts}] = ${from}; console.log(a, b); }`;
}

/** A function that is kept, and takes its argument apart. */
function parameter(scope) {
  const [target, type, inner] = binding(scope, "pair");
  const given = scope.trusts ? "[1, sum]" : scope.dice.pick(["ownPair()", "rows[0]"]);
  return `{ const take = (${target}: ${type}) => ${number(inner)}; console.log(Reflect.apply(take, 0, [${given}]), take(${given})); }`;
}

function swap({ dice }) {
  const places = dice.several(2, 3, () => dice.pick(["sum", "box.size", "list[0]", "list[note(0)]", 'record["a"]']));
  return `[${places}] = [${[...places].reverse()}];`;
}

/** An array that is filled and then walked. */
function pushes(scope) {
  const { dice } = scope;
  const inner = { ...scope, numbers: ["n"] };
  const walking = { ...scope, numbers: ["picked[at]", "picked[at]", "at", "total"] };
  const extra = (...choices) => (dice.chance(0.3) ? dice.pick(choices) : "");
  return braces([
    "const picked: number[] = [], others: number[] = [];",
    `for (const n of above(list, -1)) { if (${test(inner)}) picked.push(${number(inner)}); else others.push(n); ${extra("if (n > 2) break;", "sum++;")} }`,
    "let total = 0;",
    extra("total = 5;", "note(total);", "sum = picked.length;", "box.size = total;"),
    `for (let at = 0; at < picked.length; at++) { ${dice.pick(["total", "total", "sum"])} += ${number(walking)}; ${extra("if (at) break;", "total += picked.length;")} }`,
    "console.log(total, others.length);",
  ]);
}

const STATEMENT = {
  value: [10, (scope) => `{ const value = ${scope.dice.choose(VALUE, scope)}; console.log(value); }`],
  argument: [1, (scope) => `keep(${scope.dice.choose(VALUE, scope)});`],
  loop: [5, loop],
  pattern: [2, pattern],
  parameter: [1, parameter],
  swap: [1, swap],
  pushes: [2, pushes],
};

/** Each takes away the proof that a constant's collection has the standard methods. */
const LEAKS = [`Object.assign(own, ${OWN_ITERATOR});`, `Object.assign(shared.set("q", 1), ${OWN_ITERATOR});`].concat([
  "delete made[0];",
  "made.length = 3;",
  "made.forEach((n: number, at: number, all: any) => delete all[at]);",
]);

function subject(scope, index) {
  const { dice, trusts } = scope;
  const parameters = Object.entries(INPUTS).map(([name, { type }]) => `${name}: ${type}`);
  const statements = dice.several(1, 2, () => dice.choose(STATEMENT, scope));
  const body = [
    "let sum: number = 0;",
    'const own: Map<string, number> = new Map([["a", 1], ["__proto__", 2]]);',
    "const made: number[] = Array.from([3, NaN, -0]);",
    ...(!trusts && dice.chance(0.15) ? [dice.pick(LEAKS)] : []),
    ...statements.map((text) => (dice.chance(0.5) ? guarded(text) : text)),
    "console.log(list, record, [...map], [...set]);",
    "return sum;",
  ];
  const input = ({ honest, liars }) => `${!trusts && dice.chance(0.25) ? dice.pick(liars) : honest(dice)} as any`;
  const calls = dice.several(3, 3, () =>
    guarded(`console.log(run${index}(${Object.values(INPUTS).map(input).join(", ")}));`),
  );
  return [
    `/* @inline never */ function subject${index}(${parameters.join(", ")}) ${braces(body)}`,
    `const run${index}: any = subject${index};`,
    ...calls,
  ].join("\n");
}

export function generateIdioms(random, without) {
  const dice = new Dice(random, without);
  const { year, ...targetOptions } = pickTarget(dice);
  const trusts = dice.chance(0.55);
  let serial = 0;
  const scope = { dice, trusts, numbers: ["sum"], keys: [], fresh: () => `v${serial++}` };
  const shared = 'const shared: Map<string, number> = new Map([["b", 3], ["1", NaN]]);';
  return {
    options: {
      ...targetOptions,
      ...(year === 5 && { downlevelIteration: true }),
      auto: dice.pick([true, "all", "all"]),
      ...(trusts && { trust: "types", verify: dice.chance(0.4) }),
    },
    files: {
      "main.ts": [PRELUDE, shared, ...dice.several(3, 3, (index) => subject(scope, index)), "console.log(box);"].join(
        "\n",
      ),
    },
  };
}
