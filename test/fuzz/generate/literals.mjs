import { call } from "./calls.mjs";
import { expression, leaf, operand } from "./expressions.mjs";
import { callback, insideFunction } from "./functions.mjs";
import { pickReference } from "./scope.mjs";

const SMALL = ["0", "1", "2", "3", "5", "7", "-1"];
const EDGES = ["-0", "0.5", "2147483648", "1e21", '""', '"1"', '"s"', "true", "false", "null"];
const GLOBALS = { undefined: "void 0", NaN: "0 / 0", Infinity: "1 / 0" };

export function primitive({ dice, scope }) {
  if (dice.chance(0.65)) return dice.pick(SMALL);
  if (dice.chance(0.65)) return dice.pick(EDGES);
  const name = dice.pick(Object.keys(GLOBALS));
  return scope.lookUp(name) ? GLOBALS[name] : name;
}

/** The body of a getter or a conversion: code that runs where no call is written, and changes a variable. */
export function hook(at, label) {
  const serial = at.dice.between(10, 99);
  const changed = pickReference(insideFunction(at), ({ kind, isMutable }) => kind === "value" && isMutable);
  return `console.log("${label}${serial}"); ${changed ? `${changed.text} = ${serial}; ` : ""}`;
}

function hookResult(at) {
  return leaf(insideFunction(at), "value");
}

export function convertible(at) {
  const method = at.dice.pick(["valueOf", "valueOf", "toString"]);
  return `{ ${method}() { ${hook(at, method)}return ${primitive(at)}; } }`;
}

function field(at, key) {
  const named = at.scope.lookUp(key);
  if (named?.isReady && named.kind === "value" && at.dice.chance(0.4)) return key;
  return `${key}: ${expression(at, "value")}`;
}

function accessors(at, key) {
  return `get ${key}() { ${hook(at, "get")}return ${hookResult(at)}; }, set ${key}(to) { ${hook(at, "set")}}`;
}

export function key(at) {
  if (at.dice.chance(0.5)) return at.dice.pick(['"x"', '"y"']);
  return `${operand(at, "value")} ? "x" : "y"`;
}

export function spreadRecord(at) {
  const isLoweredWrongly = at.year < 2018 && (at.scope.lookUp("Object") || !at.dice.allows("hidden-builtins"));
  return at.depth > 0 && !isLoweredWrongly ? `{ ...${operand(at, "record")}, ${field(at, "y")} }` : undefined;
}

const RECORDS = {
  plain: [12, (at) => `{ ${field(at, "x")}, ${field(at, "y")} }`],
  reversed: [2, (at) => `{ ${field(at, "y")}, ${field(at, "x")} }`],
  partial: [1, (at) => `{ ${field(at, at.dice.pick(["x", "y"]))} }`],
  repeated: [1, (at) => `{ ${field(at, "x")}, ${field(at, "y")}, ${field(at, "x")} }`],
  accessors: [2, (at) => `{ ${accessors(at, "x")}, ${field(at, "y")} }`],
  computed: [1, (at) => `{ ${field(at, "x")}, [${key(at)}]: ${expression(at, "value")} }`],
  spread: [1, (at) => spreadRecord(at)],
  inherited: [1, (at) => (at.depth > 0 ? `{ __proto__: ${expression(at, "record")}, ${field(at, "y")} }` : undefined)],
};

const LISTS = {
  pair: [10, (at) => `[${expression(at, "value")}, ${expression(at, "value")}]`],
  anyLength: [2, (at) => `[${at.dice.several(0, 3, () => expression(at, "value")).join(", ")}]`],
  hole: [1, (at) => `[, ${expression(at, "value")}]`],
  spread: [2, (at) => (at.depth > 0 ? `[...${iterable(at)}, ${expression(at, "value")}]` : undefined)],
};

/** An object with objects inside, and a method that shows which receiver it got. */
function holder(at) {
  const report = `console.log(this?.items, a); return a;`;
  const run = at.dice.pick([
    () => `run(a) { ${report} }`,
    () => `run: ${expression(at, "callback")}`,
    ...(at.dice.allows("own-call")
      ? [() => `run: ((f) => ((f.call = f.apply = () => "own"), f))(function (a) { ${report} })`]
      : []),
    () => `get run() { ${hook(at, "run")}return function (a) { ${report} }; }, set run(to) {}`,
  ]);
  return `{ inner: ${expression(at, "record")}, items: ${expression(at, "list")}, ${run()} }`;
}

/** A list, or an iterator that shows when it is advanced and closed. */
export function iterable(at, chanceOfList = 0.8) {
  if (!at.hasIterators || at.dice.chance(chanceOfList)) return operand(at, "list");
  const generator = pickReference(at, (binding) => binding.returns === "iterator");
  if (generator) return call(at, generator);
  const steps = `${hook(at, "next")}yield ${hookResult(at)}; console.log("second"); yield ${primitive(at)}; console.log("last");`;
  return `(function* () { try { ${steps} } finally { console.log("closed"); } })()`;
}

const LITERALS = {
  value: primitive,
  bigint: (at) => at.dice.pick(["0n", "1n", "-3n", "9007199254740993n"]),
  record: (at) => at.dice.choose(RECORDS, at),
  list: (at) => at.dice.choose(LISTS, at),
  holder,
  callback: (at) => callback(at),
};

export function literal(at, kind) {
  return LITERALS[kind](at);
}
