// What is done with an object once it is reached.
import { braces } from "../syntax.mjs";

/**
 * @typedef {object} Patch
 * @property {string} key An expression.
 * @property {string} value An expression.
 * @property {"function" | "number" | "accessor" | "fixed"} holds An accessor is not assigned, and a fixed key only that.
 * @property {boolean} [isInherited]
 * @property {boolean} [isElement]
 */

const place = (holder, { key }) => (key.startsWith('"') ? `${holder}.${key.slice(1, -1)}` : `${holder}[${key}]`);
const record = ({ key }, value) => `{ ${key.startsWith('"') ? key.slice(1, -1) : `[${key}]`}: ${value} }`;
const descriptor = ({ value, holds }) =>
  holds === "accessor"
    ? `{ get() { return ${value}; }, set() {}, configurable: true }`
    : `{ value: ${value}, writable: true }`;

/** A way of writing, for the patches that `applies` to. */
const when = (applies, write) => (at, holder, patch) =>
  applies(patch) ? write(holder, patch, at.modules.fresh("write"), at.dice) : undefined;
const assigning = (write) => when(({ holds }) => holds !== "accessor", write);
const defining = (write) => when(({ holds }) => holds !== "fixed", write);

export const WRITES = {
  assignment: [8, assigning((holder, patch) => `${place(holder, patch)} = ${patch.value};`)],
  compound: [
    3,
    when(
      ({ holds }) => holds === "number",
      (holder, patch, _name, dice) => `${place(holder, patch)}${dice.pick([" += 1000", " *= 1000", "++", "--"])};`,
    ),
  ],
  logical: [1, assigning((holder, patch) => `${place(holder, patch)} &&= ${patch.value};`)],
  computedKey: [
    2,
    assigning((holder, { key, value }, name) => `const ${name} = [${key}];\n${holder}[${name}[0]] = ${value};`),
  ],
  patternTarget: [
    2,
    assigning((holder, patch, _name, dice) => {
      const [target, { value }] = [place(holder, patch), patch];
      return dice.pick([
        `[${target}] = [${value}];`,
        `({ it: ${target} } = { it: ${value} });`,
        `[${target} = ${value}] = [];`,
        `for (${target} of [${value}]);`,
      ]);
    }),
  ],
  wrapped: [
    2,
    when(
      ({ holds, key }) => holds === "function" && key.startsWith('"'),
      (holder, patch, name) =>
        `const ${name} = ${place(holder, patch)};\n${place(holder, patch)} = function (this: any, k: any) { return ${name}.call(this, k) + 1000; };`,
    ),
  ],
  deletion: [
    1,
    defining((holder, patch, _name, dice) =>
      dice.pick([`delete ${place(holder, patch)};`, `Reflect.deleteProperty(${holder}, ${patch.key});`]),
    ),
  ],
  objectAssign: [
    3,
    assigning((holder, patch, name, dice) => {
      const inputs = `${holder}, ${record(patch, patch.value)}`;
      return dice.pick([
        `Object.assign(${inputs});`,
        `Object.assign.call(null, ${inputs});`,
        `const { assign: ${name} } = Object;\n${name}(${inputs});`,
      ]);
    }),
  ],
  defineProperty: [
    3,
    defining(
      (holder, patch, _name, dice) =>
        `${dice.pick(["Object", "Object", "Reflect"])}.defineProperty(${holder}, ${patch.key}, ${descriptor(patch)});`,
    ),
  ],
  defineProperties: [
    1,
    defining((holder, patch) => `Object.defineProperties(${holder}, ${record(patch, descriptor(patch))});`),
  ],
  defineGetter: [1, defining((holder, { key, value }) => `${holder}.__defineGetter__(${key}, () => (${value}));`)],
  reflectSet: [
    2,
    assigning((holder, { key, value }, _name, dice) =>
      dice.pick([`Reflect.set(${holder}, ${key}, ${value});`, `Reflect.set({}, ${key}, ${value}, ${holder});`]),
    ),
  ],
  superAssignment: [
    1,
    assigning((holder, patch) => `({ run() { ${place("super", patch)} = ${patch.value}; } }).run.call(${holder});`),
  ],
  newPrototype: [
    4,
    when(
      ({ isInherited }) => isInherited,
      (holder, patch, _name, dice) => setPrototype(dice, holder, record(patch, patch.value)),
    ),
  ],
  mixin: [
    2,
    assigning((holder, patch, name, dice) => {
      const header = patch.key.startsWith("Symbol")
        ? `of Reflect.ownKeys(${name})`
        : dice.pick([`in ${name}`, `of Object.keys(${name})`, `of Object.getOwnPropertyNames(${name})`]);
      const copy = braces([`${holder}[${name}Key] = ${name}[${name}Key];`]);
      return `const ${name}: any = ${record(patch, patch.value)};\nfor (const ${name}Key ${header}) ${copy}`;
    }),
  ],
  mutator: [
    12,
    when(
      ({ isElement }) => isElement,
      (holder, { value }, _name, dice) => {
        if (dice.chance(0.1)) return `${holder}.length = 1;`;
        const [method, ...inputs] = dice.pick([
          ["fill", value],
          ["push", value],
          ["unshift", value],
          ["splice", 0, 1, value],
          ["copyWithin", 0, 1],
          ["sort", "() => -1"],
          ["reverse"],
          ["shift"],
          ["pop"],
        ]);
        return dice.chance(0.8)
          ? `${holder}.${method}(${inputs.join(", ")});`
          : `Array.prototype.${method}.call(${[holder, ...inputs].join(", ")});`;
      },
    ),
  ],
};

export function setPrototype(dice, holder, prototype) {
  return dice.pick([
    `Object.setPrototypeOf(${holder}, ${prototype});`,
    `Reflect.setPrototypeOf(${holder}, ${prototype});`,
    `${holder}.__proto__ = ${prototype};`,
  ]);
}

const always = (write) => when(() => true, write);

/** What real code does with its classes and tables all the time, and writes that narrowly miss. */
export const HARMLESS = {
  looked: [
    3,
    always(
      (holder, _patch, _name, dice) =>
        `console.log(${dice.pick([`typeof ${holder}`, `${holder} === null`, `!${holder}`])});`,
    ),
  ],
  tested: [2, always((holder) => `console.log(typeof ${holder} === "function" && [] instanceof ${holder});`)],
  read: [2, always((holder, patch) => `console.log(typeof ${place(holder, patch)}, ${patch.key} in ${holder});`)],
  aliased: [2, always((holder, _patch, name) => `const ${name} = ${holder};\nconsole.log(typeof ${name});`)],
  registered: [2, always((holder, _patch, name) => `const ${name}: any = {};\n${name}.it = ${holder};`)],
  keptAsType: [
    2,
    always(
      (holder, _patch, name) =>
        `const ${name}Type = ${holder};\nclass ${name} { type: any; constructor() { this.type = ${name}Type; } }\nconsole.log(new ${name}().type === ${name}Type);`,
    ),
  ],
  otherKey: [1, always((holder) => `${holder}.note = 1;`)],
  copy: [1, always((holder, patch) => `${place(`({ ...${holder} })`, patch)} = ${patch.value};`)],
};
