// An optional value with operators that are curried, or that count their arguments to serve both ways.
import { call, callback, hereOrAtLoad, leaking, number, predicate, spoil, step, test } from "./values.mjs";

const FORMS = ["record", "frozen", "created", "created", "class"];
const formOf = (lib) => lib.trait("option", FORMS);
const hasPipeMethod = (lib) => ["created", "class"].includes(formOf(lib));
const isDual = (lib) => lib.trait("dual", [true, false]);

/** Declares an operator on `self` with one more parameter. */
function operator(lib, name, parameter, body) {
  if (!isDual(lib)) return lib.define(name, parameter, `return (self) => { ${body} };`);
  const arity = lib.dice.pick(["2", "2", `(given) => ${lib.use("isOption")}(given[0])`]);
  return `const ${name}: any = ${lib.dice.pick(["", "/* @__PURE__ */ "])}${lib.use("dual")}(${arity}, (self, ${parameter}) => { ${body} });`;
}

const pipeMethod = (lib) => `pipe() { return ${lib.use("runSteps")}(this, arguments); }`;

export const PARTS = {
  BRAND: (lib) => `const BRAND: any = ${lib.dice.pick(['Symbol.for("option")', 'Symbol("option")', '"~option"'])};`,
  dual: (lib) =>
    lib.define(
      "dual",
      "arity, body",
      `if (typeof arity === "function") return function () { return arity(arguments) ? body.apply(this, arguments) : (self) => body(self, ...arguments); }; ${lib.dice.pick(
        [
          "if (arity < 2) throw new RangeError(); return function (self, that) { if (arguments.length >= 2) return body(self, that); return function (later) { return body(later, self); }; };",
          "return function () { if (arguments.length >= arity) return body.apply(this, arguments); const given = arguments; return (self) => body(self, ...given); };",
          "return (...given) => (given.length < body.length ? (self) => body(self, ...given) : body(...given));",
        ],
      )}`,
    ),
  Common: (lib) => {
    const brand = lib.use("BRAND");
    const odd = lib.rarely('set value(it) { console.log("set", it); }', "get extra() { return 1; }");
    return formOf(lib) === "class"
      ? `class Common { constructor(tag) { (this as any).tag = tag; } get [${brand}]() { return true; } ${pipeMethod(lib)} ${odd} }`
      : `const Common: any = { [${brand}]: true, ${pipeMethod(lib)}, ${odd} };`;
  },
  Present: (lib) =>
    formOf(lib) === "class"
      ? `class Present extends ${lib.use("Common")} { constructor(value) { super("some"); (this as any).value = value; } }`
      : `const Present: any = ${lib.dice.pick([`Object.assign(Object.create(${lib.use("Common")}), { tag: "some" })`, '{ ...Common, tag: "some" }', '{ __proto__: Common, tag: "some" }'])};`,
  some: (lib) => {
    const record = () => `{ [${lib.use("BRAND")}]: true, tag: "some", value }`;
    const bodies = {
      record: () => `return ${record()};`,
      frozen: () => `return Object.freeze(${record()});`,
      created: () => `const it = Object.create(${lib.use("Present")}); it.value = value; return it;`,
      class: () => `return new ${lib.use("Present")}(value);`,
    };
    return lib.define("some", "value", bodies[formOf(lib)]());
  },
  none: (lib) => {
    if (formOf(lib) === "class") return `const none: any = new ${lib.use("Common")}("none");`;
    if (formOf(lib) === "created") return `const none: any = Object.create(${lib.use("Common")}); none.tag = "none";`;
    return `const none: any = { [${lib.use("BRAND")}]: true, tag: "none" };`;
  },
  isOption: (lib) =>
    lib.define("isOption", "it", `return typeof it === "object" && it !== null && ${lib.use("BRAND")} in it;`),
  isNone: (lib) =>
    lib.define(
      "isNone",
      "it",
      `return ${lib.dice.pick(['it.tag === "none"', 'it.tag !== "some"', `it === ${lib.use("none")}`, '!("value" in it)'])};`,
    ),
  fromNullable: (lib) =>
    lib.define("fromNullable", "it", `return it == null ? ${lib.use("none")} : ${lib.use("some")}(it);`),
  map: (lib) =>
    operator(
      lib,
      "map",
      "f",
      `return ${lib.use("isNone")}(self) ? ${lib.dice.pick(["self", lib.use("none")])} : ${lib.use("some")}(f(self.value));`,
    ),
  chain: (lib) =>
    operator(lib, "chain", "f", `if (${lib.use("isNone")}(self)) return ${lib.use("none")}; return f(self.value);`),
  filter: (lib) =>
    operator(lib, "filter", "f", `return !${lib.use("isNone")}(self) && f(self.value) ? self : ${lib.use("none")};`),
  update: (lib) =>
    operator(lib, "update", "f", `if (!${lib.use("isNone")}(self)) self.value = f(self.value); return self;`),
  orElse: (lib) => operator(lib, "orElse", "f", `return ${lib.use("isNone")}(self) ? f() : self;`),
  getOrElse: (lib) => operator(lib, "getOrElse", "f", `return ${lib.use("isNone")}(self) ? f() : self.value;`),
  fold: (lib) =>
    lib.dice.chance(0.5)
      ? operator(
          lib,
          "fold",
          "{ onNone, onSome }",
          `return ${lib.use("isNone")}(self) ? onNone() : onSome(self.value);`,
        )
      : operator(lib, "fold", "cases", 'return cases[self.tag === "none" ? "onNone" : "onSome"](self.value);'),
  Monad: (lib) =>
    `const Monad: any = { of: ${lib.use("some")}, map: (self, f) => ${lib.use("map")}(f)(self), chain: (self, f) => ${lib.use("chain")}(f)(self) };`,
  tap: (lib) =>
    `const tap: any = ((M) => (f) => (self) => M.chain(self, (value) => M.map(f(value), () => value)))(${lib.use("Monad")});`,
};

function source(at) {
  const { dice } = at;
  return leaking(
    at,
    dice.pick([
      () => `${at.lib("some")}(${number(at)})`,
      () => `(${test(at)} ? ${at.lib("some")}(${number(at)}) : ${at.lib("none")})`,
      () => `${at.lib("fromNullable")}(${test(at)} ? ${number(at)} : ${dice.pick(["null", "undefined"])})`,
      () => spoil(at, '{ get tag() { return seen("some"); }, get value() { return seen(3); } }') ?? at.lib("none"),
    ])(),
  );
}

/** An operator's name and its argument. */
function link(at) {
  return at.dice.pick([
    () => ["map", step(at)],
    () => ["map", step(at)],
    () => ["update", step(at)],
    () => ["filter", predicate(at)],
    () => [at.dice.pick(["chain", "tap"]), callback(at, ["x"], source)],
    () => ["orElse", callback(at, [], source)],
  ])();
}

function ending(at) {
  if (at.dice.chance(0.5)) return ["getOrElse", callback(at, [])];
  return ["fold", leaking(at, `{ onNone: ${callback(at, [])}, onSome: ${step(at)} }`)];
}

const applied = (at, [name, input]) => `${at.lib(name)}(${input})`;

function chained(at) {
  const { dice, library } = at;
  const first = hereOrAtLoad(
    at,
    source,
    (name) => `${name}.tag = "none"`,
    (name) => `Reflect.set(${name}, "value", 8)`,
  );
  if (hasPipeMethod(library) && dice.chance(at.mischief))
    at.changes.push(`Object.getPrototypeOf(${at.lib("some")}(0)).pipe = () => 77`);
  if (isDual(library) && dice.chance(0.25)) {
    const links = [...dice.several(0, 3, () => link(at)).filter(([name]) => name !== "tap"), ending(at)];
    return links.reduce((self, [name, input]) => call(at, at.lib(name), [self, input]), first);
  }
  const stage = () => spoil(at, "keep", "inspect") ?? hereOrAtLoad(at, (there) => applied(there, link(there)));
  const stages = [...dice.several(0, 3, stage), applied(at, ending(at))];
  return hasPipeMethod(library) && dice.chance(0.5)
    ? `${first}.pipe(${stages})`
    : call(at, at.lib("pipe"), [first, ...stages]);
}

/** An operator may give back the object that it was given, or a shared one. */
function compared(at) {
  const other = at.dice.pick(["it", "it", at.lib("none"), "kept[0]"]);
  const after = at.dice.pick(["", ` + ${applied(at, ending(at))}(it)`]);
  return `${at.lib("pipe")}(${source(at)}, (it: any) => +(${applied(at, link(at))}(it) === ${other})${after})`;
}

export const USES = { chained: [6, chained], compared: [1, compared] };
