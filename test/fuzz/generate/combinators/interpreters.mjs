// Interpreters of a literal: a tree of expressions, and a list of instructions whose handlers are written at random.
import { call, callback, digit, hereOrAtLoad, number, spoil, step } from "./values.mjs";

const KEYS = ["a", "b", "c"];

/** The values that a handler has in sight. `r` and `s` are records, which may be one object, and `list` is an array. */
class Handler {
  constructor(lib) {
    this.lib = lib;
    this.dice = lib.dice;
  }

  record() {
    return this.dice.pick(["m.r", "m.r", "m.s"]);
  }

  key() {
    const { dice } = this;
    return (
      this.lib.rarely('"__proto__"', '"toString"', "m.x % 2") ||
      dice.pick(["key", "key", "1", "0", ...KEYS.map((key) => `"${key}"`)])
    );
  }

  field() {
    return `${this.record()}[${this.key()}]`;
  }

  value(depth = 1) {
    const { dice } = this;
    if (depth === 0) return dice.pick(["m.x", "m.x", "k", "local", "m.list.length", String(dice.between(0, 3))]);
    const inner = () => this.value(depth - 1);
    return dice.pick([
      inner,
      () => `f(${inner()})`,
      () => `f(${inner()})`,
      () => `(${inner()} ${dice.pick(["+", "-", "*"])} ${inner()})`,
      () => `(${this.field()} ?? ${inner()})`,
      () => `(m.list[${dice.pick(["0", "1", "k", "m.list.length - 1", "m.x % 2"])}] ?? ${inner()})`,
      () => `(m.list.${dice.pick(["pop()", "shift()", "at(-1)", "find((each) => each > 1)"])} ?? ${inner()})`,
      () => `m.list.${dice.pick(["indexOf", "push", "unshift", "lastIndexOf"])}(${inner()})`,
      () => `m.list.${dice.pick(["reduce", "reduceRight"])}((sum, each, index) => sum * 2 + each + index, ${inner()})`,
      () =>
        `${dice.pick(["Object.keys", "Reflect.ownKeys", "Object.values", "Object.entries", "Object.getOwnPropertyNames"])}(${this.record()}).length`,
      () => `m.later(${inner()})`,
      () => `(${this.test()} ? ${inner()} : ${inner()})`,
      () => `local++`,
    ])();
  }

  test() {
    const { dice } = this;
    return dice.pick([
      () => `m.x % ${dice.between(2, 3)} === 0`,
      () => `f(${this.value(0)}) > 2`,
      () => `k > ${dice.between(0, 3)}`,
      () => `${this.key()} in ${this.record()}`,
      () => `Object.hasOwn(${this.record()}, ${this.key()})`,
      () => "m.r === m.s",
      () => `m.list.${dice.pick(["some", "every"])}((each) => f(each) > 1)`,
      () => `m.list.includes(${dice.pick([this.value(0), "NaN", "undefined"])})`,
      () => `typeof ${this.field()} === "number"`,
      () => `(${this.test()} ${dice.pick(["&&", "||"])} m.x > 1)`,
    ])();
  }

  change() {
    const { dice, lib } = this;
    const odd = lib.rarely(
      `console.log(${dice.pick(["m", "m.r", "m.list", "m.later"])});`,
      `Object.freeze(${this.record()});`,
      `Object.defineProperty(${this.record()}, "b", { get: () => f(1), configurable: true });`,
      "m.list.length = 3;",
      `${lib.use("shared")}.a = ${this.value()};`,
      `m.s = ${lib.use("shared")};`,
    );
    if (odd) return odd;
    return dice.pick([
      () => `m.x = ${this.value()};`,
      () => `m.x += ${this.value()};`,
      () => `local = ${this.value()};`,
      () => `${this.field()} ${dice.pick(["=", "=", "??=", "||="])} ${this.value()};`,
      () => `delete ${this.field()};`,
      () => `${this.record()} = ${this.record()};`,
      () => `${this.record()} = { ...${this.record()}, [${this.key()}]: ${this.value()} };`,
      () => `${this.record()} = Object.create(${this.record()});`,
      () =>
        `${this.record()} = Object.fromEntries(Object.entries(${this.record()}).map(([name, each]) => [name, f(each)]));`,
      () => `Object.assign(${this.record()}, ${this.record()}, { b: ${this.value()} });`,
      () => `{ const { a = ${this.value()}, ...others } = ${this.record()}; m.s = others; m.x += a; }`,
      () => `[m.r, m.s] = [m.s, m.r];`,
      () =>
        `touch(${dice.pick([this.record(), this.record(), "m.list", `Object.getPrototypeOf(m.r) === Object.prototype ? m.s : Object.getPrototypeOf(m.r)`])});`,
      () => `m.list.push(${this.value()});`,
      () => `m.list[${dice.between(0, 2)}] = ${this.value()};`,
      () =>
        `m.list = ${dice.pick(["m.list.slice(1)", "m.list.slice(-2)", "[k, ...m.list]", "m.list.concat(m.x, [k])", "m.list.map(f)", "m.list.filter((each) => each % 2)", "m.list.reverse()", "m.list.flatMap((each) => (each > 1 ? [] : each))", "Array.from(m.list)", `Object.values(${this.record()})`])};`,
      () =>
        `{ const own: any = (y) => ${dice.pick(["+(y === own)", "(own.c ?? 0) + k", "(m.r.a ?? 0) + k", "local"])}; touch(own); }`,
      () => `m.later = (y) => ${dice.pick(["y + local++", "y + m.x", "f(y) + k", "(local += y)"])};`,
    ])();
  }

  statement(depth) {
    const { dice } = this;
    if (depth === 0 || dice.chance(0.55)) return this.change();
    const block = () => `{ ${this.statements(depth - 1)} }`;
    const leave = () => `if (${this.test()}) ${dice.pick(["break", "continue", "return"])};`;
    return dice.pick([
      () => `if (${this.test()}) ${block()}`,
      () => `if (${this.test()}) ${block()} else ${block()}`,
      () => `if (${this.test()}) ${dice.pick(["return;", "return;", "throw m.r;"])}`,
      () => `for (let k = 0; k < ${dice.pick(["2", "2", "m.x % 3"])}; k++) { ${block()} ${leave()} ${this.change()} }`,
      () =>
        `for (const key ${dice.pick([`in ${this.record()}`, `of Object.keys(${this.record()})`])}) { ${leave()} ${block()} }`,
      () => `{ let turns = 0; for (const k of m.list) { if (turns++ > 3) break; ${block()} } }`,
      () => `m.list.slice(0, 3).forEach((k) => ${block()});`,
      () => `try ${block()} catch { ${this.change()} }`,
      () => `try ${block()} finally { ${this.change()} }`,
      () =>
        `switch (${dice.pick(["k", "m.x % 3"])}) { case 0: ${block()} case 1: ${block()} break; default: ${block()} }`,
    ])();
  }

  statements(depth) {
    return this.dice.several(1, depth + 1, () => this.statement(depth)).join(" ");
  }
}

const OPERATIONS = ["first", "second", "third"];

export const PARTS = {
  shared: () => "const shared: any = { a: 1 };",
  handlers: (lib) => {
    const handler = (name) =>
      `${name}(m, { key = "a", k = 1, f = (y) => y, touch = () => {} }: any) { let local: any = k; ${new Handler(lib).statements(2)} }`;
    return `const handlers: any = {\n${OPERATIONS.map(handler).join(",\n")}\n};`;
  },
  execute: (lib) => {
    const result = lib.dice.pick([
      "m.x + m.later(1)",
      "m.x + m.list.length + (m.r.a ?? 0) + (m.s.b ?? 0) + +(m.r === m.s)",
      "(console.log(Object.keys(m.r).join(), Object.values(m.s).join(), m.list.join()), m.later(m.x))",
      "(console.log(m), m.x)",
    ]);
    return lib.define(
      "execute",
      "x, ...instructions",
      `const m: any = { x, r: { a: x }, s: { b: 2, a: 1 }, list: [x, 2], later: (y) => y };
      for (const instruction of instructions) ${lib.use("handlers")}[instruction.operation](m, instruction);
      return ${result};`,
    );
  },
  evaluate: (lib) =>
    lib.define(
      "evaluate",
      "node, scope",
      `if (typeof node === "string") return scope[node];
      if (typeof node === "function") return node(scope.v);
      if (!Array.isArray(node)) return node;
      const [operator, ...operands] = node;
      switch (operator) {
        case "+": return ${lib.dice.pick(["operands.map((each) => evaluate(each, scope)).reduce((sum, each) => sum + each, 0)", "operands.reduceRight((sum, each) => sum + evaluate(each, scope), 0)"])};
        case "if": return ${lib.dice.pick(["evaluate(operands[evaluate(operands[0], scope) % 2 ? 1 : 2], scope)", "evaluate(node[1], scope) % 2 ? evaluate(node[2], scope) : evaluate(node[3], scope)"])};
        case "let": { const w = evaluate(operands[0], scope); return evaluate(operands[1], ${lib.dice.pick(["{ ...scope, w }", "Object.assign(Object.create(scope), { w })", "Object.assign(scope, { w })"])}); }
        case "set": return (scope.v = evaluate(operands[0], scope));
        case "repeat": { let out: any = 0; for (let turns = evaluate(operands[0], scope) % 3; turns > 0; turns--) out += evaluate(operands[1], scope); return out; }
        default: throw new RangeError();
      }`,
    ),
  register: (lib) => lib.define("register", "name, handler", `${lib.use("handlers")}[name] = handler;`),
};

function tree(at, depth) {
  const { dice } = at;
  if (depth === 0) return dice.pick([() => '"v"', () => '"w"', () => digit(at), () => number(at), () => step(at)])();
  const [operator, count] =
    spoil(at, ["?", 1]) ??
    dice.pick([
      ["+", dice.between(0, 3)],
      ["if", 3],
      ["let", 2],
      ["set", 1],
      ["repeat", 2],
    ]);
  return `[${[`"${operator}"`, ...dice.several(count, count, () => tree(at, dice.between(0, depth - 1)))].join(", ")}]`;
}

function instruction(at) {
  const { dice } = at;
  const fields = [
    `key: "${dice.pick(KEYS)}"`,
    `k: ${dice.chance(0.6) ? digit(at) : number(at)}`,
    `f: ${callback(at)}`,
    "touch: meddle",
  ];
  return `{ ${[`operation: "${dice.pick(OPERATIONS)}"`, ...fields.filter(() => dice.chance(0.6))].join(", ")} }`;
}

function executed(at) {
  if (at.dice.chance(at.mischief)) at.changes.push(`${at.lib("register")}("first", (m: any) => m.x++)`);
  const instructions = at.dice.several(1, 3, () => hereOrAtLoad(at, instruction, (name) => `${name}.k = 3`));
  return call(at, at.lib("execute"), [number(at), ...instructions]);
}

function evaluated(at) {
  const node = hereOrAtLoad(
    at,
    (there) => tree(there, 3),
    (name) => `${name}[1] = 4`,
  );
  const scope = hereOrAtLoad(
    at,
    (there) => `{ v: ${number(there)}, w: ${digit(there)} }`,
    (name) => `${name}.w++`,
  );
  return call(at, at.lib("evaluate"), [node, scope]);
}

export const USES = { executed: [7, executed], evaluated: [3, evaluated] };
