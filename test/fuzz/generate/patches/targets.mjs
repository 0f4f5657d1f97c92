// What the transformer would like to inline or fold, with the patches that would make that wrong.
import { braces } from "../syntax.mjs";
import {
  constructorOf,
  instanceOf,
  property,
  prototypeOf,
  resultOf,
  subclassOf,
  superConstructor,
  whileConstructing,
} from "./routes.mjs";
import { setPrototype } from "./writes.mjs";

/**
 * @typedef {object} Target
 * @property {Members} [members] Those of the value that has the target's name.
 * @property {() => string} declare Asked last, since routes add members.
 * @property {(name: string, input: string) => string} use A number that depends on the patched property.
 * @property {[Function, Members?][]} path The steps from the name to the holder, each with the members of where it leads.
 * @property {import("./writes.mjs").Patch} patch
 * @property {(holder: string) => string} [write] The one way to make the patch.
 */

/** The members of a class or an object literal, to which a route may add its own. */
class Members {
  hooks = new Set();
  #lines = [];

  /** @param {"static" | "instance" | "literal"} kind */
  constructor(module, kind) {
    this.module = module;
    this.kind = kind;
  }

  add(text) {
    this.#lines.push({ static: `static ${text}`, instance: text, literal: `${text},` }[this.kind]);
    return this;
  }

  addValue(name, value) {
    return this.add(this.kind === "literal" ? `${name}: ${value}` : `${name} = ${value};`);
  }

  get lines() {
    return this.#lines;
  }
}

const REPLACEMENT = "function (k: any) { return 1000 + k; }";
const method = (more) => ({ key: '"size"', value: REPLACEMENT, holds: "function", ...more });
const number = (key, more) => ({ key, value: "1000", holds: "number", ...more });

/** A class whose constructor takes `x`, with the paths from its name to itself and to its prototype. */
function classOf({ dice, module }, name, base) {
  const [statics, methods] = [new Members(module, "static"), new Members(module, "instance")];
  const constructing = [base ? "super(x);" : "this.x = x;"];
  const [instance, subclass, prototype] = [[instanceOf, methods], [subclassOf], [property("prototype")]];
  const [constructor, base1] = [[constructorOf, statics], [prototypeOf]];
  const toClass = () =>
    dice.chance(0.55)
      ? []
      : dice.pick([
          [instance, constructor],
          [instance, base1, constructor],
          [prototype, constructor],
          [subclass, [prototypeOf, statics]],
          [subclass, instance, [constructorOf], base1],
          [[superConstructor, statics]],
          [[whileConstructing(module, constructing), statics]],
        ]);
  const toPrototype = () =>
    dice.chance(0.65)
      ? [...toClass(), prototype]
      : dice.pick([
          [instance, base1],
          [subclass, prototype, base1],
          [subclass, instance, base1, base1],
        ]);
  const declare = () => {
    const body = [
      ...(base ? [] : ["declare x: number;"]),
      `constructor(x: any) ${braces(constructing)}`,
      ...statics.lines,
      ...methods.lines,
    ];
    const rest = `${base ? `extends ${base} ` : ""}${braces(body)}`;
    return dice.chance(0.8) ? `class ${name} ${rest}` : `const ${name} = class ${rest};`;
  };
  return { members: statics, methods, toClass, toPrototype, declare };
}

const SIZE = "size(k: number) { return this.x * 2 + k; }";
const useMethod = (name, input) => `new ${name}(${input}).size(1)`;
const useFunction = (name, input) => `${name}.size(${input})`;

/** A class with a base, which only the class leads to. */
function derived(at, name) {
  const [base, heir] = [classOf(at, `${name}Base`), classOf(at, name, `${name}Base`)];
  return { base, heir, members: heir.members, declare: () => `${base.declare()}\n${heir.declare()}` };
}

function literalOf({ dice, module }, name, wrap = (text) => text) {
  const members = new Members(module, "literal");
  const declare = () => `const ${name} = ${wrap(`${braces(members.lines)}${dice.chance(0.2) ? " as const" : ""}`)};`;
  return { members, declare };
}

const tableOf = (name, contents) => ({ declare: () => `const ${name} = ${contents};` });

export const TARGETS = {
  method: [
    4,
    (at, name) => {
      const made = classOf(at, name);
      made.methods.add(SIZE);
      return { ...made, use: useMethod, path: made.toPrototype(), patch: method() };
    },
  ],
  getter: [
    2,
    (at, name) => {
      const made = classOf(at, name);
      made.methods.add("get size() { return this.x * 2; }");
      const use = (name, input) => `new ${name}(${input}).size`;
      return { ...made, use, path: made.toPrototype(), patch: number('"size"', { holds: "accessor" }) };
    },
  ],
  fieldBehindSetter: [
    1,
    (at, name) => {
      const made = classOf(at, name);
      made.methods.add(SIZE);
      return { ...made, use: useMethod, path: made.toPrototype(), patch: number('"x"', { holds: "accessor" }) };
    },
  ],
  staticMethod: [
    3,
    (at, name) => {
      const made = classOf(at, name);
      made.members.add("size(k: number) { return k * 2; }");
      return { ...made, use: useFunction, path: made.toClass(), patch: method() };
    },
  ],
  staticField: [
    2,
    (at, name) => {
      const made = classOf(at, name);
      const isNested = at.dice.chance(0.6);
      made.members.addValue(isNested ? "settings" : "rate", isNested ? "{ rate: 2 }" : "2");
      made.members.add(
        `size(k: number) { return k * ${at.dice.pick([name, "this"])}${isNested ? ".settings" : ""}.rate; }`,
      );
      const path = [...made.toClass(), ...(isNested ? [[property("settings")]] : [])];
      return { ...made, use: useFunction, path, patch: number('"rate"') };
    },
  ],
  inheritedMethod: [
    3,
    (at, name) => {
      const { base, heir, ...made } = derived(at, name);
      base.methods.add(SIZE);
      const isOverridden = at.dice.chance(0.3);
      if (isOverridden) heir.methods.add("size(k: number) { return super.size(k) + 1; }");
      const isAtHeir = at.dice.chance(0.5);
      const toBase = () =>
        at.dice.pick([
          [...heir.toPrototype(), [prototypeOf]],
          [[prototypeOf, base.members], ...base.toPrototype()],
        ]);
      return {
        ...made,
        use: useMethod,
        path: isAtHeir ? heir.toPrototype() : toBase(),
        patch: method({ isInherited: isAtHeir }),
      };
    },
  ],
  inheritedStatic: [
    1,
    (at, name) => {
      const { base, heir, ...made } = derived(at, name);
      base.members.add("size(k: number) { return k * 2; }");
      const isAtHeir = at.dice.chance(0.5);
      const path = [...heir.toClass(), ...(isAtHeir ? [] : [[prototypeOf, base.members]])];
      return { ...made, use: useFunction, path, patch: method({ isInherited: isAtHeir }) };
    },
  ],
  baseConstructor: [
    1,
    (at, name) => {
      const { base, heir, ...made } = derived(at, name);
      base.methods.add(SIZE);
      const write = (holder) => setPrototype(at.dice, holder, "function (this: any) { this.x = 1000; }");
      return { ...made, use: useMethod, path: heir.toClass(), patch: method(), write };
    },
  ],
  sharedInstance: [
    2,
    (at, name) => {
      const made = classOf(at, `${name}Class`);
      made.methods.add(SIZE);
      const [path, patch] = at.dice.pick([
        [[], method({ isInherited: true })],
        [[], number('"x"')],
        [[[prototypeOf]], method()],
        [[[constructorOf, made.members], [property("prototype")]], method()],
      ]);
      const declare = () => `${made.declare()}\nconst ${name} = new ${name}Class(3);`;
      return { members: made.methods, declare, use: useFunction, path, patch };
    },
  ],
  constructorFunction: [
    3,
    ({ dice }, name) => {
      const size = "function (this: any, k: number) { return this.x * 2 + k; }";
      const methods = dice.pick([
        `${name}.prototype.size = ${size};`,
        `${name}.prototype.size = ${size};`,
        `${name}.prototype = { constructor: ${name}, size: ${size} };`,
        `Object.assign(${name}.prototype, { size: ${size} });`,
      ]);
      const prototype = [property("prototype")];
      const [path, patch] = dice.pick([
        [[prototype], method()],
        [[prototype], method()],
        [[[instanceOf], [prototypeOf]], method()],
        [[[instanceOf], [constructorOf], prototype], method()],
        [[], { key: '"prototype"', value: `{ size: ${REPLACEMENT} }`, holds: "fixed" }],
      ]);
      return {
        declare: () => `function ${name}(this: any, x: number) { this.x = x; }\n${methods}`,
        use: useMethod,
        path,
        patch,
      };
    },
  ],
  generator: [
    2,
    ({ dice, year }, name) => {
      // A lowered generator's objects do not inherit from its prototype.
      if (year === 5) return undefined;
      const iterator = "function () { return [1000].values(); }";
      const toPrototype = dice.pick([[[property("prototype")]], [[resultOf], [prototypeOf]]]);
      const [path, patch] = dice.pick([
        [toPrototype, { key: "Symbol.iterator", value: iterator, holds: "function", isInherited: true }],
        [toPrototype, { key: '"next"', value: "function () { return { done: true }; }", holds: "fixed" }],
        [[], { key: '"prototype"', value: `{ [Symbol.iterator]: ${iterator} }`, holds: "fixed" }],
      ]);
      const declare = () => `function* ${name}(k: number) { yield k; yield 2; }`;
      return { declare, use: (name, input) => `${name}(${input})`, isIterable: true, path, patch };
    },
  ],
  namespace: [
    2,
    ({ dice }, name) => {
      const size = "export function size(k: number) { return k * rate; }";
      const lines = ["export const rate = 2;", size, `export class Item { constructor(public x: number) {} ${SIZE} }`];
      const useItem = (name, input) => useMethod(`${name}.Item`, input);
      const [use, path, patch] = dice.pick([
        [useFunction, [], method()],
        [useFunction, [], number('"rate"')],
        [useItem, [], { key: '"Item"', value: "class { size() { return 1000; } }", holds: "fixed" }],
        [useItem, [[property("Item")], [property("prototype")]], method()],
      ]);
      return { declare: () => `namespace ${name} ${braces(lines)}`, use, path, patch };
    },
  ],
  objectMethod: [
    3,
    (at, name) => {
      const made = literalOf(at, name);
      made.members.add(at.dice.pick(["size(k: number) { return k * 2; }", "size: (k: number) => k * 2"]));
      return { ...made, use: useFunction, path: [], patch: method() };
    },
  ],
  setting: [
    3,
    (at, name) => {
      const isNested = at.dice.chance(0.5);
      const made = literalOf(at, name, (text) => (isNested && at.dice.chance(0.3) ? `Object.freeze(${text})` : text));
      const rate = isNested ? "limits.rate" : "rate";
      made.members.add(isNested ? "limits: { rate: 2 }" : "rate: 2");
      const hasMethod = at.dice.chance(0.4);
      if (hasMethod) made.members.add(`size(k: number) { return k * ${at.dice.pick([name, "this"])}.${rate}; }`);
      const use = hasMethod ? useFunction : (name, input) => `${name}.${rate} * ${input}`;
      return { ...made, use, path: isNested ? [[property("limits")]] : [], patch: number('"rate"') };
    },
  ],
  functionProperty: [
    1,
    ({ dice }, name) => {
      const declare = () => `function ${name}(k: number) { return k * ${name}.rate; }\n${name}.rate = 2;`;
      const [use, patch] = dice.pick([
        [(name, input) => `${name}(${input})`, number('"rate"')],
        [(name, input) => `${name}.call(null, ${input})`, method({ key: '"call"', isInherited: true })],
      ]);
      return { declare, use, path: [], patch };
    },
  ],
  table: [
    3,
    ({ dice }, name) => {
      const patch = number("0", { isElement: true });
      if (dice.chance(0.3))
        return { ...tableOf(name, "[3, 5, 7]"), use: (name) => name, isIterable: true, path: [], patch };
      const use = (name, input) => `${name}[0] * ${input} + ${name}.length`;
      return { ...tableOf(name, dice.pick(["[3, 5, 7]", "[3, 5, 7] as const"])), use, path: [], patch };
    },
  ],
  nestedTable: [
    3,
    ({ dice }, name) => {
      const [contents, read, patch] = dice.pick([
        ["[[3, 5], [7, 9]]", "[0]", number("0", { isElement: true })],
        ["Object.freeze([[3, 5], [7, 9]])", "[0]", number("0", { isElement: true })],
        ["[{ rate: 3 }, { rate: 5 }]", ".rate", number('"rate"')],
      ]);
      return {
        ...tableOf(name, contents),
        use: (name, input) => `${name}[0]${read} * ${input}`,
        path: [[property("0")]],
        patch,
      };
    },
  ],
  tableOfFunctions: [
    1,
    (_at, name) => ({
      ...tableOf(name, "[(k: number) => k * 2, (k: number) => k + 7]"),
      use: (name, input) => `${name}[0](${input})`,
      path: [],
      patch: method({ key: "0", isElement: true }),
    }),
  ],
};
