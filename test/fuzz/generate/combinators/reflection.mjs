// Functions that ask about their operands, read tables and paths, or keep a list. Some operands have true, narrowed types.
import { call, callback, digit, hereOrAtLoad, leaking, number, predicate, step, test } from "./values.mjs";

const KEYS = ["size", "limit", "label", "kind", "inner", "list", "length"];

const QUESTIONS = [
  "(typeof it).length",
  "+(it == null)",
  "+(it === undefined)",
  "+!it",
  "+Array.isArray(it)",
  "+(it instanceof Array)",
  '+(typeof it === "object" && it !== null && key in it)',
  "+(Object(it) === it && key in it)",
  "(typeof it?.[key]).length",
  "String(it?.[Symbol.toStringTag]).length",
  "(Array.isArray(it) ? it.reduce((sum, each) => sum + each, 1) : 0)",
  "(Array.isArray(it) ? it.map((each, index) => index).length : 0)",
  "(Array.isArray(it) && it.some((each) => each === undefined) ? 1 : 2)",
];

const WAYS_TO_ADD = [
  "hooks.push(f);",
  "hooks.push.apply(hooks, [f]);",
  "Array.prototype.unshift.call(hooks, f);",
  "hooks[hooks.length] = f;",
  "[hooks].forEach((list) => list.push(f));",
  "[f].reduce((list, each) => (list.push(each), list), hooks);",
];

export const PARTS = {
  describe: (lib) => {
    const answers = lib.dice.several(1, 3, () => `out = out * 3 + ${lib.dice.pick(QUESTIONS)};`).join(" ");
    return lib.define("describe", "it, ...keys", `let out = 0; for (const key of keys) { ${answers} } return out;`);
  },
  dispatch: (lib) =>
    lib.define(
      "dispatch",
      "key, table, ...given",
      lib.dice.pick([
        "return table[key](...given);",
        "const handler = table[key] ?? table.other; return handler(...given);",
        "return Object.hasOwn(table, key) ? table[key].apply(table, given) : given.length;",
        "const { [key]: handler = () => -1 } = table; return handler.call(undefined, ...given);",
        "return table[key]?.(...given) ?? 0;",
      ]),
    ),
  follow: (lib) =>
    lib.define(
      "follow",
      "it, ...paths",
      lib.dice.pick([
        'return paths.flatMap((path) => path.split(".")).reduce((inner, key) => inner?.[key], it);',
        'for (const path of paths) for (const key of path.split(".")) { if (it == null) return -1; it = it[key]; } return it;',
        'const [path] = paths, dot = path.indexOf("."); return dot < 0 ? it?.[path] : follow(it?.[path.slice(0, dot)], path.slice(dot + 1));',
      ]),
    ),
  range: (lib) =>
    lib.define(
      "range",
      "end, ...steps",
      `let k = 0; const next = () => (k < end ? { done: false, value: steps.reduce((out, f) => f(out), k++) } : { done: true });
      return ${lib.dice.pick(["{ [Symbol.iterator]: () => ({ next }) }", "{ next, [Symbol.iterator]() { return this; } }"])};`,
    ),
  search: (lib) => {
    const { dice } = lib;
    const last = () => dice.pick(["then(0)", "then(found)", "found", "then(found) + 1", "+(found === -1)"]);
    const leave = dice.pick(["break;", "{ found = item; break; }", `return ${last()};`, "throw then(item);"]);
    const body = `let found = -1; for (const item of items) if (tests.some((f) => f(item))) ${leave} return ${last()};`;
    return lib.define("search", "items, then, ...tests", body);
  },
  Sealed: (lib) =>
    `class Sealed { ${lib.dice.pick([
      "constructor(public value: any) {} get() { return this.value; }",
      "#value; constructor(value) { this.#value = value; } get() { return this.#value; }",
      "value: any; first: any; constructor(value) { this.value = this.first = value; } get() { return this.value + this.first; }",
      'value: any; constructor(value) { this.value = value; console.log("made"); } get() { return this.value; }',
    ])} map(...steps) { return seal(steps.reduce((out, f) => f(out), this.get())); } }`,
  // Hoisted, since the class names it in turn.
  seal: (lib) => `function seal(value): any { return new ${lib.use("Sealed")}(value); }`,
  hooks: () => "const hooks: any = [(x) => x + 1];",
  addHook: (lib) => lib.define("addHook", "f", `if (${lib.use("hooks")}.length < 3) { ${lib.dice.pick(WAYS_TO_ADD)} }`),
  runHooks: (lib) =>
    lib.define("runHooks", "a, ...steps", `for (const f of [...${lib.use("hooks")}, ...steps]) a = f(a); return a;`),
};

/** A test that narrows the operand, and the operand. */
function narrowing(at) {
  const { dice, mix, note, item } = at;
  return dice.pick([
    [`typeof ${mix} === "${dice.pick(["string", "number", "object"])}"`, mix],
    [dice.pick([`${mix} === null`, `Array.isArray(${mix})`, `!${mix}`]), mix],
    [`${item}.kind === "${dice.pick(["a", "b", "c"])}"`, item],
    [`${note}.limit !== undefined`, dice.pick([note, `${note}.limit`])],
    [`${note}.next`, dice.pick([`${note}.next`, `${note}.tags`, `${note}.label`])],
    [test(at), dice.pick([`odds[${at.index} % 7]`, "async () => 1", "function* () {}", `[${number(at)}]`])],
  ]);
}

function described(at) {
  const { dice } = at;
  const [narrows, operand] = narrowing(at);
  const keys = dice.several(1, 2, () => `"${dice.pick(KEYS)}"`);
  const use = () => call(at, at.lib("describe"), [operand, ...keys]);
  if (dice.chance(0.3)) return use();
  return `${at.lib("pipe")}(${number(at)}, (x: any) => x + (${dice.pick(["", "!"])}(${narrows}) ? ${use()} : -${use()}))`;
}

function dispatched(at) {
  const { dice } = at;
  const [key, names] = dice.pick([
    [`${at.item}.kind`, ["a", "b", "c", "other"]],
    [`${at.index} % 3`, ["0", "1", "2"]],
    [`(${at.mix} as any)`, ["a", "null", "1", '"2,3"', "other"]],
  ]);
  const entries = (there) => names.filter(() => dice.chance(0.8)).map((name) => `${name}: ${step(there)}`);
  const table = hereOrAtLoad(
    at,
    (there) => `{ ${entries(there)} }`,
    (name) => `${name}.${dice.pick(["a", "other"])} = double`,
  );
  return call(at, at.lib("dispatch"), [key, table, number(at)]);
}

function followed(at) {
  const { dice } = at;
  const [start, ...paths] = dice.pick([
    [at.item, "inner.m", "list.0", "n"],
    [at.note, "next.size", "limit", "tags.length", "next.next.size"],
    [leaking(at, `{ a: { b: ${number(at)}, f: ${step(at)} } }`), "a.b", "a.c.d"],
  ]);
  const found = `${at.lib("follow")}(${start}, "${dice.pick(paths)}")`;
  return `(${dice.pick([found, found, `${found}?.valueOf()`, `${found}?.toFixed?.(0).length`])} ?? ${digit(at)})`;
}

function ranged(at) {
  const range = `${at.lib("range")}(${at.dice.chance(0.6) ? digit(at) : `${at.index} % 3`}, ${step(at)})`;
  const use = at.dice.pick(["[...all].length + [...all].length", "Math.max(0, ...all)", "[1, ...all, 2][1]"]);
  return `${at.lib("pipe")}(${range}, (all: any) => ${use})`;
}

function sealed(at) {
  const { dice } = at;
  const start = `${at.lib("seal")}(${number(at)})${dice.several(1, 2, () => `.map(${callback(at)})`).join("")}`;
  const change = dice.pick(["", "", "it.value = 7, ", "it.extra = 1, ", "Object.freeze(it), "]);
  const shown = dice.pick(["inspect(it)", "keep(it)", `(${test(at)} ? inspect(it) : it)`]);
  return `${at.lib("pipe")}(${start}, (it: any) => (${change}${shown}.get()))`;
}

function searched(at) {
  const items = at.dice.pick([`closing(${at.index} % 4)`, `closing(3)`, `${at.note}.tags`]);
  return call(at, at.lib("search"), [items, step(at), ...at.dice.several(1, 2, () => predicate(at))]);
}

function hooked(at) {
  if (at.dice.chance(0.6)) at.changes.push(`${at.lib("addHook")}(double)`);
  return call(at, at.lib("runHooks"), [number(at), step(at)]);
}

export const USES = {
  described: [7, described],
  dispatched: [3, dispatched],
  followed: [2, followed],
  ranged: [1, ranged],
  sealed: [2, sealed],
  searched: [2, searched],
  hooked: [1, hooked],
};
