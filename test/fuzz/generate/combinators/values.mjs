// The numbers, tests and callbacks that a program hands to its library.

/** What every program has. Only `Item`, `Note` and `mixes` have types that promise anything, and those are true. */
export const SUPPORT = `
const kept: any[] = [];
let state: any = 1;
/* @inline never */ function seen(x: any): any { console.log(x); return x; }
function checked(x: any): any { if (x % 5 === 4) throw new RangeError(); return x; }
function double(x: any): any { return x * 2; }
const adder: any = (k: any) => (x: any) => x + k;
/* @inline never */ function opaque(x: any): any { return x; }
/* @inline never */ function keep(x: any): any { kept.push(x); return x; }
/* @inline never */ function inspect(x: any): any {
  if (Object(x) !== x) return seen(x);
  // Some engines give a sloppy function these two, and a strict copy of it lacks them.
  const keys = Reflect.ownKeys(x).filter((key) => key !== "caller" && key !== "arguments");
  console.log(x, keys.length, Object.keys(x).join(), Object.isFrozen(x), typeof x === "function" && x.length);
  return x;
}
/* @inline never */ function meddle(x: any): any {
  if (Array.isArray(x)) x.pop(); else { delete x.a; x.c = 9; }
  if (typeof x === "function") seen(keep(x)(x));
  return x;
}
function* closing(end: any): any { try { for (let k = 0; k < end; k++) yield seen(k); } finally { seen(state++); } }
type Note = { size: number; limit?: number; label: string | undefined; tags: number[]; next: Note | null };
const notes: Note[] = [
  { size: 1, label: undefined, tags: [], next: null }, { size: 2, limit: 3, label: "b", tags: [3, 1], next: null },
  { size: 0, limit: undefined, label: "", tags: [2], next: { size: 5, label: "c", tags: [], next: null } },
];
const mixes: (string | number | null | number[] | Note)[] = ["a", 1, null, [2, 3], notes[1], "", 0];
type Item = { kind: "a"; n: number; inner: { m: number } } | { kind: "b"; n: number; list: number[] } | { kind: "c"; n: number; inner: { m: number } | null };
const items: Item[] = [
  { kind: "a", n: 1, inner: { m: 2 } }, { kind: "b", n: 2, list: [1, 2] }, { kind: "c", n: 0, inner: null },
  { kind: "b", n: NaN, list: [] }, { kind: "c", n: -0, inner: { m: 1 } }, { kind: "a", n: 3, inner: { m: 0 } },
];
const odds: any[] = [
  { get kind() { return seen("a"); }, get n() { return seen(state++); }, inner: { get m() { return seen(1); } } },
  new Proxy({ kind: "b", n: 1, list: [2] }, {
    has: (target: any, key: any) => (console.log("has", key), key in target),
    get: (target: any, key: any) => (console.log("get", key), target[key]),
  }),
  Object.create({ kind: "a", n: 2 }), [1, , 2], null, "a", { kind: "c", n: { valueOf: () => seen(2) }, inner: undefined },
];`.trim();

/** Rarely one of the things that should stop a call from melting, or that it must survive. */
export const spoil = (at, ...choices) => (at.dice.chance(at.mischief) ? at.dice.pick(choices) : undefined);
export const digit = (at) => String(at.dice.between(0, 4));
export const knowing = (at, ...numbers) => ({ ...at, numbers: [...numbers, ...numbers, ...at.numbers] });

/** Sometimes shows an object or a closure to code that keeps it. */
export const leaking = (at, text) =>
  spoil(at, `keep(${text})`, `inspect(${text})`, `(${test(at)} ? keep : (it: any) => it)(${text})`) ?? text;

const EFFECTS = [
  (_at, operand) => `seen(${operand()})`,
  (_at, operand) => `seen(${operand()})`,
  (_at, operand) => `checked(${operand()})`,
  (at, operand) => `(${at.dice.pick(at.variables)} += ${operand()})`,
  (at, operand) => `(${at.dice.pick(at.variables)} = ${operand()})`,
  (at) => `${at.dice.pick(at.variables)}++`,
  (at, operand) => (at.changes.length > 0 ? `(${at.dice.pick(at.changes)}, ${operand()})` : operand()),
];

export function number(at, depth = 1) {
  const { dice } = at;
  if (depth === 0 || dice.chance(0.3)) return dice.chance(0.25) ? digit(at) : dice.pick(at.numbers);
  const operand = () => number(at, depth - 1);
  if (at.nesting > 0 && dice.chance(0.15)) return at.useLibrary({ ...at, nesting: at.nesting - 1 });
  if (dice.chance(at.effects)) return dice.pick(EFFECTS)(at, operand);
  if (dice.chance(0.15)) return `(${test(at)} ? ${operand()} : ${operand()})`;
  return `(${operand()} ${dice.pick(["+", "+", "*", "-"])} ${operand()})`;
}

export function test(at) {
  const subject = at.dice.chance(at.effects / 2) ? `seen(${at.dice.pick(at.numbers)})` : at.dice.pick(at.numbers);
  return `${subject} ${at.dice.pick(["% 2 === 0", "% 3 !== 0", "> 1", "< 3"])}`;
}

/** A function of `names`, whose result `make` writes. */
export function callback(at, names = ["x"], make = (inside) => number(inside, at.dice.between(1, 2))) {
  const { dice } = at;
  const inside = knowing(at, ...names);
  const parameters = names.map((name) => `${name}: any`).join(", ");
  const result = () => make(inside);
  const arrow = () => `(${parameters}) => (${result()})`;
  const block = (statements) => `(${parameters}) => { ${statements} }`;
  if (dice.chance(0.65)) return leaking(at, arrow());
  const [first = "unused"] = names;
  const forms = [
    () => block(`if (${test(inside)}) return ${result()}; return ${result()};`),
    () => block(`${dice.pick(at.variables)} += ${number(inside)}; return ${result()};`),
    () =>
      block(`for (let k = 0; k < 3; k++) if (${test(knowing(inside, "k"))}) return ${result()}; return ${result()};`),
    () => block(`try { return ${result()}; } finally { seen(${number(inside, 0)}); }`),
    () => block(`try { checked(${number(inside)}); } catch { return ${result()}; } return ${result()};`),
    () => block(`${names[0] ?? "state"} = ${number(inside)}; return ${result()};`),
    () => block(`if (${test(inside)}) keep(() => ${number(inside, 0)}); return ${result()};`),
    () =>
      `function (this: any${parameters && ", "}${parameters}) { seen(typeof this + arguments.length); return ${result()}; }`,
    () => `(...given: any[]) => { const [${names.join(", ")}] = given; seen(given.length); return ${result()}; }`,
    () => `(${[`${first}: any = seen(7)`, ...names.slice(1)].join(", ")}) => (${result()})`,
    () => `(seen(${digit(at)}), ${arrow()})`,
    () => `(${test(at)} ? ${arrow()} : ${arrow()})`,
    () => spoil(at, "undefined", `opaque(${arrow()})`) ?? arrow(),
  ];
  return dice.pick(forms)();
}

/** A function from a number to a number. */
export function step(at) {
  const named = [() => "double", () => "seen", () => `adder(${number(at)})`];
  return at.dice.chance(0.25) ? at.dice.pick(named)() : callback(at);
}

export const predicate = (at) => callback(at, ["x"], (inside) => (at.dice.chance(0.8) ? test(inside) : "x % 2"));

/** Declares a value while the program loads, and gives its name. `changes` may later be made to it. */
export function atLoad(at, make, ...changes) {
  const { dice, top } = at;
  const text = make(top.at);
  const name = `made${top.lines.length}`;
  const isReplaced = dice.chance(at.mischief);
  top.lines.push(`${isReplaced ? "let" : "const"} ${name}: any = ${text};`);
  if (isReplaced) at.changes.push(`${name} = ${make({ ...top.at, changes: [] })}`);
  for (const change of changes) if (dice.chance(at.mischief * 3)) at.changes.push(change(name));
  return name;
}

/** The value where it is used, or one that was made while the program loaded. */
export const hereOrAtLoad = (at, make, ...changes) =>
  at.dice.chance(0.25) ? atLoad(at, make, ...changes) : leaking(at, make(at));

/** Calls `callee` directly, or by one of the routes that hide the arguments. */
export function call(at, callee, inputs) {
  const { dice } = at;
  if (dice.chance(0.8)) return `${callee}(${inputs.join(", ")})`;
  const cut = dice.between(0, inputs.length);
  const [before, after] = [inputs.slice(0, cut), inputs.slice(cut)];
  const receiver = dice.pick(["undefined", "null", "seen(0)"]);
  return dice.pick([
    `${callee}(${[...before, `...[${after}]`]})`,
    `${callee}(${[`...[${before}]`, ...after]})`,
    `${callee}.apply(${receiver}, [${inputs}])`,
    `${callee}.call(${[receiver, ...inputs]})`,
    `${callee}.bind(${[receiver, ...before]})(${after})`,
    `Reflect.apply(${callee}, ${receiver}, [${inputs}])`,
    `${callee}?.(${inputs})`,
    spoil(at, `${callee}(...opaque([${inputs}]))`) ?? `${callee}(${inputs})`,
  ]);
}
