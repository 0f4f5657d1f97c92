// A builder that tries patterns in turn, and a recursion over each pattern that reflects on it.
import { callback, digit, hereOrAtLoad, leaking, number, predicate, spoil, test } from "./values.mjs";

/** Declares a maker of patterns. `body` has `value` and `select`, and gives whether it matches. */
const patternMaker = (lib, name, parameters, body) =>
  lib.define(name, parameters, `return ${lib.use("patternOf")}((value, select) => { ${body} });`);
const isWrapped = (lib) => lib.trait("protocol", [true, false]);

const OVER_KEYS = [
  (holds) => `return Reflect.ownKeys(pattern).every((key) => ${holds("pattern[key]")});`,
  (holds) => `return Object.keys(pattern).every((key) => ${holds("pattern[key]")});`,
  (holds) => `return Object.entries(pattern).every(([key, part]) => ${holds("part")});`,
  (holds) => `for (const key in pattern) if (!(${holds("pattern[key]")})) return false; return true;`,
  (holds) =>
    `let all: any = true; for (const key of Object.keys(pattern)) all = ${holds("pattern[key]")} && all; return all;`,
];

/** The body of `with`. `next(state)` is the builder to go on with. */
function clause(lib, { input, state }, next) {
  const [fits, picked] = [lib.use("fits"), lib.use("ANONYMOUS")];
  return `if (${state}.isDone) return ${next(state)};
    const handler = given[given.length - 1], patterns: any = [given[0]];
    let guard: any = undefined;
    if (given.length === 3 && typeof given[1] === "function") guard = given[1];
    else if (given.length > 2) patterns.push(...given.slice(1, ${lib.dice.pick(["-1", "given.length - 1"])}));
    let hasPicks = false; const picks: any = {};
    const select = (key, value) => { hasPicks = true; picks[key] = value; };
    const isDone = patterns.some((pattern) => ${fits}(pattern, ${input}, select)) && (!guard || Boolean(guard(${input})));
    const outcome = isDone ? { isDone: true, result: handler(hasPicks ? (${picked} in picks ? picks[${picked}] : picks) : ${input}, ${input}) } : ${lib.use("UNDECIDED")};
    return ${next("outcome")};`;
}

function methods(lib, own, next) {
  const { input, state } = own;
  return [
    `with(...given) { ${clause(lib, own, next)} }`,
    `otherwise(handler) { return ${state}.isDone ? ${state}.result : handler(${input}); }`,
    `exhaustive(fail: any = ${lib.use("unmatched")}) { if (${state}.isDone) return ${state}.result; return fail(${input}); }`,
  ];
}

export const PARTS = {
  MATCHER: (lib) => `const MATCHER: any = ${lib.dice.pick(['Symbol.for("matcher")', "Symbol()", '"$matcher"'])};`,
  ANONYMOUS: () => 'const ANONYMOUS = "$only";',
  UNDECIDED: () => "const UNDECIDED: any = { isDone: false, result: undefined };",
  Unmatched: () =>
    "class Unmatched extends RangeError { constructor(input) { super(); (this as any).input = input; } }",
  unmatched: (lib) =>
    lib.define(
      "unmatched",
      "input",
      `throw ${lib.dice.chance(0.5) ? `new ${lib.use("Unmatched")}(input)` : "{ input }"};`,
    ),
  isObject: (lib) =>
    lib.define(
      "isObject",
      "it",
      `return ${lib.dice.pick(['Boolean(it && typeof it === "object")', 'typeof it === "object" && it !== null', "Object(it) === it"])};`,
    ),
  patternOf: (lib) => {
    const key = lib.use("MATCHER");
    const core = isWrapped(lib)
      ? `{ [${key}]() { return { run: (value) => { const picks: any = {}; const isMatch = check(value, (key, picked) => { picks[key] = picked; }); return { isMatch, picks }; } }; } }`
      : `{ [${key}]: check }`;
    const chained = "{ or: (other) => union(pattern, other), select: (key) => select(key, pattern) }";
    const whole = lib.dice.pick([`Object.assign(pattern, ${chained})`, `{ ...pattern, ...${chained} }`]);
    // Hoisted, since the makers that it names need it in turn.
    return `function patternOf(check): any { const pattern: any = ${core}; return ${whole}; }`;
  },
  fits: (lib) => {
    const [key, isObject] = [lib.use("MATCHER"), lib.use("isObject")];
    const delegated = isWrapped(lib)
      ? `const { isMatch, picks } = pattern[${key}]().run(value); if (isMatch && picks) Object.keys(picks).forEach((key) => select(key, picks[key])); return isMatch;`
      : `return pattern[${key}](value, select);`;
    const presence = lib.dice.pick([
      "key in value && ",
      "key in value && ",
      "",
      "Object.prototype.hasOwnProperty.call(value, key) && ",
    ]);
    return lib.define(
      "fits",
      "pattern, value, select",
      `if (${lib.dice.pick([`pattern && pattern[${key}]`, `${isObject}(pattern) && ${key} in pattern`])}) { ${delegated} }
      if (!${isObject}(pattern)) return ${lib.dice.pick(["Object.is(value, pattern)", "value === pattern"])};
      if (!${isObject}(value)) return false;
      if (${lib.dice.pick(["Array.isArray(pattern)", "pattern instanceof Array"])}) return Array.isArray(value) && pattern.length === value.length && pattern.every((part, index) => fits(part, value[index], select));
      ${lib.dice.pick(OVER_KEYS)((part) => `${presence}fits(${part}, value[key], select)`)}`,
    );
  },
  when: (lib) => patternMaker(lib, "when", "f", "return Boolean(f(value));"),
  not: (lib) => patternMaker(lib, "not", "pattern", `return !${lib.use("fits")}(pattern, value, () => {});`),
  union: (lib) =>
    patternMaker(
      lib,
      "union",
      "...patterns",
      `return patterns.some((pattern) => ${lib.use("fits")}(pattern, value, select));`,
    ),
  select: (lib) =>
    patternMaker(
      lib,
      "select",
      "...given",
      `select(typeof given[0] === "string" ? given[0] : ${lib.use("ANONYMOUS")}, value); return given.length < 2 || ${lib.use("fits")}(given[1], value, select);`,
    ),
  listOf: (lib) =>
    patternMaker(
      lib,
      "listOf",
      "pattern",
      `if (!Array.isArray(value)) return false; const all: any = {};
      const isMatch = value.every((each) => ${lib.use("fits")}(pattern, each, (key, picked) => { all[key] = (all[key] || []).concat([picked]); }));
      for (const key of Object.keys(all)) select(key, all[key]); return isMatch;`,
    ),
  P: (lib) => {
    const makers = ["union", "select", "when", "not", "listOf"].map((name) => lib.use(name));
    const members = `{ ${makers}, any: when(() => true), number: when((it) => typeof it === "number") }`;
    return `const P: any = ${lib.dice.pick([members, `Object.freeze({ __proto__: null, ...${members} })`])};`;
  },
  match: (lib) => {
    const first = lib.use("UNDECIDED");
    const form = lib.dice.pick(["immutable", "immutable", "mutable", "closures"]);
    if (form === "closures") {
      const members = methods(lib, { input: "input", state: "state" }, (state) => `builder(input, ${state})`);
      return `function builder(input, state): any { return { ${members.join(",\n")} }; }\n${lib.define("match", "input", `return builder(input, ${first});`)}`;
    }
    const next = (state) => {
      if (state === "this.state") return "this";
      return form === "mutable" ? `(this.state = ${state}, this)` : `new Builder(this.input, ${state})`;
    };
    const members = methods(lib, { input: "this.input", state: "this.state" }, next);
    return `class Builder { constructor(public input: any, public state: any) {}\n${members.join("\n")} }\n${lib.define("match", "input", `return new Builder(input, ${first});`)}`;
  },
};

function numberPattern(at, depth = 1) {
  const { dice } = at;
  const P = at.lib("P");
  const inner = () => numberPattern(at, 0);
  const leaves = [
    () => dice.pick([digit(at), digit(at), "NaN", "-0", "undefined"]),
    () => number(at),
    () => `${P}.${dice.pick(["any", "number", "select()", 'select("p")', 'select("q")'])}`,
    () => `${P}.when(${predicate(at)})`,
  ];
  const branches = [
    () => `${P}.not(${inner()})`,
    () => `${P}.union(${dice.several(0, 3, inner)})`,
    () => `${P}.select("p", ${inner()})`,
    () => `${P}.when(${predicate(at)}).${dice.pick([`or(${inner()})`, 'select("q")'])}`,
  ];
  return dice.pick(depth > 0 && dice.chance(0.35) ? branches : leaves)();
}

function itemPattern(at) {
  const { dice } = at;
  const entries = [
    () => `kind: "${dice.pick(["a", "b", "c"])}"`,
    () => `n: ${numberPattern(at)}`,
    () => `inner: ${dice.pick([() => "null", () => "{}", () => `{ m: ${numberPattern(at)} }`])()}`,
    () =>
      `list: ${dice.chance(0.5) ? `[${dice.several(0, 2, () => numberPattern(at))}]` : `${at.lib("P")}.listOf(${numberPattern(at)})`}`,
  ];
  const chosen = entries.filter((_, index) => dice.chance([0.7, 0.5, 0.2, 0.2][index])).map((entry) => entry());
  const odd = spoil(
    at,
    "get n() { return seen(1); }",
    "__proto__: { n: 1 }",
    '["__proto__"]: {}',
    "1: undefined",
    "[Symbol.iterator]: undefined",
    "...opaque({ n: 2 })",
    "toString: undefined",
  );
  return `{ ${[...(dice.chance(0.2) ? chosen.reverse() : chosen), ...(odd ? [odd] : [])].join(", ")} }`;
}

const SUBJECTS = [
  (at) => [at.item, itemPattern],
  (at) => [at.item, itemPattern],
  (at) => [`odds[${at.index} % 7]`, itemPattern],
  (at) => [number(at), numberPattern],
  (at) => [`{ kind: ${test(at)} ? "a" : "b", n: ${number(at)} }`, itemPattern],
  (at) => [`[${at.item}, ${number(at)}]`, (there) => `[${itemPattern(there)}, ${numberPattern(there)}]`],
];

function handler(at) {
  return at.dice.pick([
    () => callback(at, []),
    () => callback(at, []),
    () => `(picked: any) => (${at.dice.pick(["inspect", "seen", "keep"])}(picked), ${number(at)})`,
    () => `(picked: any) => picked?.${at.dice.pick(["p", "q", "n"])} ?? ${number(at)}`,
    () => `(picked: any, whole: any) => +(picked === whole)`,
  ])();
}

function matched(at) {
  const { dice } = at;
  const [subject, patternOf] = dice.pick(SUBJECTS)(at);
  const changes = patternOf === itemPattern ? [(name) => `${name}.kind = "b"`, (name) => `delete ${name}.n`] : [];
  const pattern = () => hereOrAtLoad(at, patternOf, ...changes);
  const clauses = dice.several(1, 4, () => {
    const more = dice.pick([() => [], () => [], () => [], () => [pattern()], () => [callback(at, [], test)]])();
    return `.with(${[pattern(), ...more, handler(at)].join(", ")})`;
  });
  const ending = () => (dice.chance(0.8) ? `.otherwise(${handler(at)})` : ".exhaustive()");
  const start = leaking(at, `${at.lib("match")}(${subject})${clauses[0]}`);
  if (dice.chance(0.9)) return start + clauses.slice(1).join("") + ending();
  // A builder that is used twice shows whether it changes.
  return `((begun: any) => begun${clauses.slice(1).join("")}${ending()} + begun${ending()})(${start})`;
}

export const USES = { matched: [8, matched] };
