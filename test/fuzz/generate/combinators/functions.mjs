// Pipes, composition, currying and factories, with state that they capture or that the library keeps.
import { atLoad, call, callback, digit, hereOrAtLoad, knowing, number, step } from "./values.mjs";

const nested = (count) => ["a", "f(a)", "g(f(a))", "h(g(f(a)))"][count];

export const PARTS = {
  pipe: (lib) =>
    lib.dice.pick([
      () => {
        const cases = [0, 1, 2, 3].map((count) => `case ${count + 1}: return ${nested(count)};`).join(" ");
        const rest =
          "var out = arguments[0]; for (var k = 1; k < arguments.length; k++) out = arguments[k](out); return out;";
        const opening = lib.rarely("a = a === 1 ? 2 : a;", "arguments[0] = arguments[0] === 1 ? 2 : a;");
        return lib.define(
          "pipe",
          "a, f, g, h",
          `${opening} switch (arguments.length) { ${cases} default: { ${rest} } }`,
        );
      },
      () =>
        lib.define(
          "pipe",
          "a, ...steps",
          `${lib.rarely("steps.reverse();", "steps.length = 1;")} for (const f of steps) a = f(a); return a;`,
        ),
      () => lib.define("pipe", "a, ...steps", "return steps.reduce((out, f) => f(out), a);"),
      () => lib.define("pipe", "a, ...steps", "steps.forEach((f) => { a = f(a); }); return a;"),
      () => lib.define("pipe", "a, f, ...rest", "return f === undefined ? a : pipe(f(a), ...rest);"),
      () =>
        lib.define(
          "pipe",
          "...all",
          "let out = all.shift(); while (all.length > 0) out = all.shift()(out); return out;",
        ),
      () => lib.define("pipe", "a", `return ${lib.use("runSteps")}(a, Array.prototype.slice.call(arguments, 1));`),
      () => lib.define("pipe", "a, ...steps", `return ${lib.use("runSteps")}(a, steps);`),
    ])(),
  runSteps: (lib) =>
    lib.define(
      "runSteps",
      "a, steps",
      lib.dice.pick([
        "switch (steps.length) { case 0: return a; case 1: return steps[0](a); case 2: return steps[1](steps[0](a)); } let out = a; for (let k = 0, end = steps.length; k < end; k++) out = steps[k](out); return out;",
        "let k = 0; while (k < steps.length) { const f = steps[k++]; a = f(a); } return a;",
        "const go = (value, k) => (k === steps.length ? value : go((0, steps[k])(value), k + 1)); return go(a, 0);",
      ]),
    ),
  compose: (lib) =>
    lib.define(
      "compose",
      "...steps",
      lib.dice.pick([
        "return (x) => steps.reduceRight((out, f) => f(out), x);",
        "if (steps.length === 1) return steps[0]; return steps.reduce((f, g) => (...given) => f(g(...given)));",
        "return function () { var k = steps.length - 1, out = steps[k].apply(this, arguments); while (k--) out = steps[k].call(this, out); return out; };",
        "const [last, ...others] = steps.reverse(); return function composed(...given) { let out = last(...given); for (const f of others) out = f(out); return out; };",
      ]),
    ),
  HOLE: (lib) => `const HOLE: any = ${lib.dice.pick(["{ isHole: true }", 'Symbol("hole")', 'Symbol.for("hole")'])};`,
  curry: (lib) =>
    lib.define(
      "curry",
      "f, arity: any = f.length",
      lib.dice.pick([
        "return function curried(...given) { return given.length >= arity ? f.apply(this, given) : (...more) => curried(...given, ...more); };",
        "const from = (given) => (...more) => { const all = given.concat(more); return all.length < arity ? from(all) : f(...all); }; return from([]);",
        "return function partly() { return arguments.length >= arity ? f.apply(null, arguments) : partly.bind(null, ...arguments); };",
        "const given: any = []; return function gather(...more) { given.push(...more); return given.length < arity ? gather : f(...given.splice(0)); };",
      ]),
    ),
  partial: (lib) =>
    lib.define(
      "partial",
      "f, ...fixed",
      `return (...more) => { let k = 0; return f(...fixed.map((each) => (each === ${lib.use("HOLE")} ? more[k++] : each)), ...more.slice(k)); };`,
    ),
  once: (lib) =>
    lib.define(
      "once",
      "f",
      "let isDone = false, out; return function () { if (!isDone) { isDone = true; out = f.apply(this, arguments); } return out; };",
    ),
  counting: (lib) =>
    lib.define(
      "counting",
      "f",
      lib.dice.pick([
        "let calls = 0; return (x) => f(x) + calls++;",
        "const box = { calls: 0 }; return (x) => f(x) + ++box.calls;",
        "const counted: any = (x) => f(x) + counted.calls++; counted.calls = 0; return counted;",
        "const past: any = []; return (x) => past.push(x) + f(x);",
      ]),
    ),
  attempt: (lib) =>
    lib.define(
      "attempt",
      "f, fallback",
      `return (...given) => { try { return f(...given); } catch (error) { return fallback(given.length); } ${lib.dice.pick(["", 'finally { console.log("tried"); }'])} };`,
    ),
  settings: (lib) => `const settings: any = { scale: ${lib.dice.between(1, 3)}, hooks: [] };`,
  offset: () => "let offset: any = 1;",
  configure: (lib) =>
    lib.define(
      "configure",
      "k",
      lib.dice.pick([
        () => `${lib.use("offset")} = k;`,
        () => `${lib.use("settings")}.scale = k;`,
        () => `Object.assign(${lib.use("settings")}, { scale: k });`,
        () => `if (${lib.use("settings")}.hooks.length < 2) settings.hooks.push((x) => x + k);`,
      ])(),
    ),
  scaled: (lib) => {
    const [settings, offset] = [lib.use("settings"), lib.use("offset")];
    return lib.define(
      "scaled",
      "f",
      lib.dice.pick([
        `return (x) => f(x) * ${settings}.scale + ${offset};`,
        `const { scale } = ${settings}, first = ${offset}; return (x) => f(x) * scale + first;`,
        `return (x) => ${offset} + ${settings}.hooks.reduce((out, hook) => hook(out), f(x));`,
      ]),
    );
  },
  // A library that uses its own combinators has calls to melt where it stands.
  derived: (lib) => {
    const [pipe, compose, curry] = ["pipe", "compose", "curry"].map((name) => lib.use(name));
    const sum = `const addBoth: any = ${curry}((x, y) => x + y);`;
    const stages = ["f", "addBoth(k)", "(x) => x * k", `${compose}(f, addBoth(1))`, `${lib.use("scaled")}(f)`];
    const body = `for (let k = 0; k < 2; k++) a = ${pipe}(a, ${lib.dice.several(1, 3, () => lib.dice.pick(stages))}); return a;`;
    const early = lib.dice.pick(["", "console.log(derived((x) => x + 1, 1));"]);
    return [sum, lib.define("derived", "f, a", body), early].join("\n");
  },
  // In sloppy code a parameter and its place in `arguments` are one variable.
  aliasing: (lib) => {
    const statements = [
      "a = f(a);",
      "arguments[1] = f(b);",
      "b = 5;",
      "arguments[2] = 6;",
      "delete arguments[1];",
      "arguments.length = 2;",
      "[].reverse.call(arguments); [].reverse.call(arguments);",
      "(() => { a++; })();",
    ];
    const body = lib.dice.several(1, 3, () => lib.dice.pick(statements)).join(" ");
    return lib.define(
      "aliasing",
      "f, a, b",
      `${body} return [a, b, arguments[1], arguments[2], arguments.length, typeof this].join().length + a + arguments[1];`,
    );
  },
};

const steps = (at, least = 0) => at.dice.several(least, 4, () => step(at));

/** A function of one number that the library makes. */
function made(at) {
  const { dice } = at;
  const inner = () => (dice.chance(0.2) ? made(at) : step(at));
  const binary = () => callback(at, ["x", "y"]);
  return dice.pick([
    () => call(at, at.lib("compose"), [inner(), ...steps(at).slice(1)]),
    () => `${at.lib("curry")}(${binary()}${dice.pick(["", ", 2"])})(${number(at)})`,
    () => `${at.lib("partial")}(${binary()}, ${dice.pick([`${at.lib("HOLE")}, `, ""])}${number(at)})`,
    () => `${at.lib(dice.pick(["once", "counting"]))}(${inner()})`,
    () => `${at.lib("attempt")}(${inner()}, ${step(at)})`,
    () => `(${binary()}).bind(undefined, ${number(at)})`,
    () => {
      if (dice.chance(0.5)) at.changes.push(`${at.lib("configure")}(${number(at.top.at, 0)} + 2)`);
      return `${at.lib("scaled")}(${inner()})`;
    },
  ])();
}

function piped(at) {
  if (at.dice.chance(0.85)) return call(at, at.lib("pipe"), [number(at), ...steps(at)]);
  const list = atLoad(
    at,
    (top) => `[${steps(top)}]`,
    (name) => `${name}[0] = double`,
    (name) => `${name}.reverse()`,
  );
  return `${at.lib("pipe")}(${number(at)}, ...${list})`;
}

function curried(at) {
  const make = (there) => `${there.lib("curry")}(${callback(there, ["x", "y", "z"])}${there.dice.pick(["", ", 3"])})`;
  const groups = at.dice.pick([[3], [1, 2], [2, 1], [1, 1, 1], [0, 4], [1, 0, 2]]);
  const inputs = groups.map((count) => `(${at.dice.several(count, count, () => number(at))})`);
  return hereOrAtLoad(at, make) + inputs.join("");
}

/** One closure is called twice, so what it captured must last. */
function reused(at) {
  const inside = knowing(at, "f(1)", `f(${digit(at)})`);
  return `${at.lib("pipe")}(${made(at)}, (f: any) => f(${number(at)}) + ${number(inside)}${at.dice.pick(["", " + f.length", " + f.name.length"])})`;
}

export const USES = {
  piped: [4, piped],
  made: [
    4,
    (at) =>
      call(
        at,
        hereOrAtLoad(at, made, (name) => `${name}.calls = 9`),
        [number(at)],
      ),
  ],
  curried: [2, curried],
  reused: [2, reused],
  derived: [2, (at) => call(at, at.lib("derived"), [`opaque(${step(at)})`, number(at)])],
  aliasing: [1, (at) => call(at, at.lib("aliasing"), [step(at), ...at.dice.several(1, 3, () => number(at))])],
};
