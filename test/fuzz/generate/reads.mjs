// Untyped programs that read the same fields and elements again and again, under `wholeProgram`. Most hide one piece of code
// behind a read, a store or an operator, which changes a field and which the build must see.
import { Dice } from "./dice.mjs";
import { braces, guarded } from "./syntax.mjs";
import { pickTarget } from "./targets.mjs";

/** The DOM has an `x` too. */
const KEYS = ["mass", "mass", "spin", "x"];
const TOUCH = "held.mass++, held.spin++, held.x++, held.beads[0]++, count++";
const BODY = `{ ${TOUCH}; return 3; }`;
const DESCRIPTOR = `{ get: function () ${BODY}, set: function (v: any) ${BODY}, configurable: true }`;

/** Each gives a statement that may leave something odd in `odd`, or change `it`. */
export const HIDDEN = {
  getterOfLiteral: [2, (key) => `odd = { ...plain(), get ${key}() ${BODY}, set ${key}(v: any) {} };`],
  setterOfLiteral: [1, (key) => `odd = { beads: [1], get ${key}() { return 1; }, set ${key}(v: any) ${BODY} };`],
  quietGetter: [2, (key) => `odd = { beads: [1], get ${key}() { return held.spin + count; }, set ${key}(v: any) {} };`],
  freshGetter: [1, () => "odd = { mass: 1, get beads() { return [held.mass]; } };"],
  callingGetter: [1, (key) => `odd = { beads: [1], get ${key}() { return touch(); }, set ${key}(v: any) {} };`],
  chainedGetter: [
    1,
    (key) => `odd = { beads: [1], get ${key}() { return this.deep; }, set ${key}(v: any) {}, get deep() ${BODY} };`,
  ],
  computedGetter: [1, (key) => `odd = { beads: [1], get [opaque("${key}")]() ${BODY} };`],
  computedSetter: [1, (key) => `odd = { beads: [1], set [opaque("${key}")](v: any) ${BODY} };`],
  getterOfHeir: [2, (key) => `odd = new Late(1); odd.${key};`],
  getterOfLocalHeir: [1, (key) => `odd = new (class extends Body { get ${key}() ${BODY} set ${key}(v: any) {} })(1);`],
  defined: [2, (key) => `odd = new Body(2); Object.defineProperty(odd, "${key}", ${DESCRIPTOR});`],
  definedByName: [1, (key) => `odd = new Body(2); Object.defineProperty(odd, opaque("${key}"), ${DESCRIPTOR});`],
  definedFromAfar: [1, (key) => `odd = new Body(2); Object.defineProperty(odd, "${key}", opaque(${DESCRIPTOR}));`],
  definedTogether: [1, (key) => `odd = new Body(2); Object.defineProperties(odd, { ${key}: ${DESCRIPTOR} });`],
  definedByAlias: [
    1,
    (key) => `odd = new Body(2); { const { defineProperties: all } = Object; all(odd, { ${key}: ${DESCRIPTOR} }); }`,
  ],
  definedOldStyle: [1, (key) => `odd = new Body(2); odd.__defineGetter__("${key}", function () ${BODY});`],
  created: [1, (key) => `odd = Object.create(new Body(2), { ${key}: ${DESCRIPTOR} });`],
  createdByAlias: [1, (key) => `odd = opaque(Object).create(new Body(2), { ${key}: ${DESCRIPTOR} });`],
  reparented: [
    1,
    (key) => `odd = new Body(2); delete odd.${key}; Object.setPrototypeOf(odd, Late.prototype); odd.${key};`,
  ],
  compiled: [
    1,
    (key) => `odd = new Function("touch", "return { beads: [1], get ${key}() { return touch(); } }")(touch);`,
  ],
  createdByName: [1, (key) => `odd = Object[opaque("create")](new Body(2), { ${key}: ${DESCRIPTOR} });`],
  proxy: [1, () => `odd = new Proxy(new Body(2), { get: (to: any, name: any) => (${TOUCH}, to[name]) });`],
  element: [1, () => `odd = new Body(2); odd.beads = { length: 2, get 0() ${BODY}, set 0(v: any) ${BODY}, 1: 1 };`],
  computedElement: [1, () => `odd = new Body(2); odd.beads = { length: 2, get [opaque(0)]() ${BODY}, 1: 1 };`],
  length: [1, () => "odd = new Body(2); odd.beads = { 0: 1, 1: 2, get length() { touch(); return 2; } };"],
  valueOf: [3, (key) => `odd = new Body(2); odd.${key} = { valueOf() ${BODY} };`],
  quietValueOf: [2, (key) => `odd = new Body(2); odd.${key} = { valueOf() { return held.spin * 2 + count; } };`],
  assignedValueOf: [1, (key) => `odd = new Body(2); odd.${key} = {}; odd.${key}.valueOf = function () ${BODY};`],
  namedValueOf: [1, (key) => `odd = new Body(2); odd.${key} = { [opaque("valueOf")]: touch };`],
  callingToString: [1, (key) => `odd = new Body(2); odd.${key} = { toString() { return "" + touch(); } };`],
  mappingToString: [1, (key) => `odd = new Body(2); odd.${key} = { toString() { return [1].map(touch).join(); } };`],
  forwardingToString: [
    1,
    (key) => `odd = new Body(2); odd.${key} = { toString() { return this.spell(); }, spell() ${BODY} };`,
  ],
  toPrimitive: [1, (key) => `odd = new Body(2); odd.${key} = { [Symbol.toPrimitive]() ${BODY} };`],
  heldToPrimitive: [1, (key) => `odd = new Body(2); odd.${key} = { [opaque(Symbol.toPrimitive)]: touch };`],
  join: [1, (key) => `odd = new Body(2); odd.${key} = [1]; odd.${key}.join = touch;`],
  tag: [1, (key) => `odd = new Body(2); odd.${key} = { get [Symbol.toStringTag]() ${BODY} };`],
  message: [
    1,
    (key) => `odd = new Body(2); odd.${key} = Object.defineProperty(new TypeError(), "message", ${DESCRIPTOR});`,
  ],
  alias: [3, () => "odd = held;"],
  sharedBeads: [2, () => "odd = new Body(2); odd.beads = held.beads;"],
  typedBeads: [1, () => "odd = new Body(2); odd.beads = new Uint8Array(3);"],
  frozen: [1, () => "odd = Object.freeze(new Body(2));"],
  space: [1, () => "odd = Space;"],
  missing: [3, () => "odd = undefined;"],
  missingLimb: [2, () => "odd = new Body(2); odd.limb = odd.beads = null;"],
};

/** What would run the code that one of those has hidden in `other`. */
export function probesOf(key) {
  return [`other.${key} * 2`, `(other.${key} = 5)`, "other.beads[0]", "(other.beads[0] = 6)", "other.beads.length"];
}

function object({ dice, objects }) {
  const name = dice.pick(objects);
  return dice.chance(0.2) ? `${name}.limb` : name;
}

function place(at) {
  const { dice } = at;
  const index = () => dice.pick(["0", "0", "1", ...at.indexes]);
  return dice.choose({
    field: [6, () => `${object(at)}.${dice.pick(KEYS)}`],
    element: [3, () => `${object(at)}.beads[${index()}]`],
    keyed: [1, () => `${object(at)}[key]`],
  });
}

function value(at, depth = 2) {
  const { dice } = at;
  const inner = () => value(at, depth - 1);
  if (depth === 0) return dice.chance(0.85) ? place(at) : dice.pick(["2", "count", `${object(at)}.beads.length`]);
  return dice.choose({
    read: [2, () => place(at)],
    operator: [6, () => `(${inner()} ${dice.pick(["+", "-", "*", "<", "|"])} ${inner()})`],
    math: [1, () => `Math.${dice.pick(["max", "min"])}(${inner()}, ${inner()})`],
    choice: [1, () => `(${inner()} > 2 ? ${inner()} : ${inner()})`],
    optional: [1, () => `${object(at)}?.${dice.pick(KEYS)}`],
    test: [1, () => `(${dice.pick(at.objects)} ${dice.pick(["===", "!=="])} ${dice.pick(["undefined", "null"])})`],
    method: [2, () => (at.calls ? `${object(at)}.weigh(${object(at)}, ${inner()})` : undefined)],
  });
}

function statements(at, depth) {
  const { dice } = at;
  const inner = (more = {}) => braces(statements({ ...at, ...more }, depth - 1));
  const counter = `i${depth}`;
  const limit = () => dice.pick(["2", "0", `${object(at)}.beads.length`]);
  const sine = () => `Math.${dice.pick(["sin", "cos"])}(angle)`;
  const rules = {
    sum: [6, () => `sum += ${value(at)};`],
    again: [
      16,
      () => {
        const [read, between] = [dice.pick([place(at), "held.mass", "held.beads[0]"]), dice.pick(probesOf(at.oddKey))];
        return `console.log(${read}${dice.pick(["", " + 1"])}, ${dice.chance(0.7) ? between : value(at, 1)}, ${read});`;
      },
    ],
    store: [4, () => `${place(at)} ${dice.pick(["=", "=", "+="])} ${value(at, 1)} % 50;`],
    relink: [1, () => `${object(at)}.limb = ${object(at)};`],
    rebind: [1, () => `other = ${object(at)};`],
    shorten: [1, () => `${object(at)}.beads.length = 2;`],
    show: [1, () => `console.log(${value(at, 1)});`],
    call: [
      2,
      () => (at.calls ? `${object(at)}.absorb(${object(at)}, ${dice.pick([object(at), "undefined"])});` : undefined),
    ],
    recursion: [2, () => (at.calls ? `sum += descend(${dice.between(0, 4)}, ${object(at)});` : undefined)],
    loop: [
      3,
      () =>
        depth > 0
          ? `for (let ${counter} = 0; ${counter} < ${limit()}; ${counter}++) ${inner({ indexes: [...at.indexes, counter] })}`
          : undefined,
    ],
    branch: [1, () => (depth > 0 ? `if (${value(at, 1)} > 3) ${inner()}` : undefined)],
    caught: [1, () => (depth > 0 ? `try ${inner()} catch (error) { sum += 1; }` : undefined)],
    callback: [
      1,
      () =>
        `{ ${dice.pick(["const", "let"])} angle = ${dice.pick(["+", ""])}${place(at)}; ` +
        `opaque([1, 2]).forEach((each: any) => { sum += each * ${sine()} + ${sine()}; }); }`,
    ],
  };
  return dice.several(1, 4, () => dice.choose(rules));
}

export const SUPPORT = `
  export let count = 0;
  /* @inline never */ export function opaque(x: any) { return x; }
  /* @inline never */ export function touch() ${BODY}
  export function plain() { return { mass: 1, spin: 2, x: 3, beads: [4, 5], limb: held }; }`;

export function generateReads(random, without) {
  const dice = new Dice(random, without);
  const { year, target, module } = pickTarget(dice, dice.pick([2015, 2018, 2022, 2022, Infinity, undefined]));
  const oddKey = dice.pick(KEYS);
  const inMethod = { dice, oddKey, objects: ["this", "this", "other"], indexes: [], calls: false };
  const body = (at, depth) => [
    "let sum: any = 0;",
    `const key = opaque(${dice.pick(["0", "0", "1", '"spin"'])});`,
    ...statements(at, depth),
  ];
  const oddities = dice.several(1, dice.pick([1, 1, 2]), () => dice.choose(HIDDEN, oddKey));
  const uses = (name) => oddities.some((text) => text.includes(name));
  const library = [
    SUPPORT,
    `export class Body ${braces([
      "constructor(k: any) { this.mass = k; this.spin = k + 1; this.x = k + 2; this.beads = [k, 7, 8]; this.limb = this; }",
      `weigh(other: any, k: any) { return ${value(inMethod).replaceAll("[key]", ".spin")} + k; }`,
      `absorb(other: any, to: any) ${braces(["if (to === undefined) to = new Body(4);", ...body({ ...inMethod, objects: [...inMethod.objects, "to"] }, 1), "to.spin = sum % 9;"])}`,
    ])}`,
    uses("Late")
      ? `export class Late extends Body { get ${oddKey}() ${BODY} set ${oddKey}(v: any) {} }`
      : "export class Late {}",
    "export const held = new Body(1);",
    `function descend(depth: any, other: any): any ${braces([
      "if (depth <= 0) return other.mass;",
      ...body({ ...inMethod, objects: ["other", "held"] }, 0).slice(0, 3),
      dice.pick([
        "return sum + descend(depth - 1, other.limb);",
        "for (let turn = 0; turn < 2; turn++) sum += descend(--depth, other); return sum;",
        "try { return descend(depth - 2, held) + descend(depth - 1, other); } finally { count++; }",
        "const later = () => depth; return descend(depth - 1, other) + opaque(later)();",
      ]),
    ])}`,
  ];
  const objects = ["held", "held", "first", "other", "other", "local", ...(uses("Space") ? ["Space"] : [])];
  const subject = [
    "const local = new Body(6);",
    ...body({ dice, oddKey, objects, indexes: [], calls: true }, 2),
    "return sum;",
  ];
  const inSpace =
    "export function grow(it: any) { const before = limb.mass; it.limb = new Body(9); return before + limb.mass; }";
  const main = [
    uses("Space")
      ? `namespace Space { export let mass = 1, spin = 1, x = 1, beads = [1, 2], limb = held; ${inSpace} }`
      : "",
    "let odd: any = new Body(3);",
    `/* @inline never */ function subject(first: any, other: any) ${braces(subject)}`,
    ...["", ...oddities].flatMap((oddity) => [
      guarded(oddity),
      ...["held, odd", "odd, held", "odd, odd"].map((args) => guarded(`console.log(subject(${args}));`)),
      "console.log(held.mass, held.spin, held.x, held.beads[0], count);",
    ]),
    uses("Space") ? "console.log(Space.grow(opaque(Space)));" : "",
  ];
  const hot = ["subject", "descend", "Body.weigh", "Body.absorb", "Space.grow"]
    .slice(0, uses("Space") ? 5 : 4)
    .map((name) => `main.ts#${name}`);
  const calls = ["weigh", "absorb"].map((name) => `main.ts#subject -> Body.${name}`);
  const plans = [
    undefined,
    { hot, recursion: dice.between(1, 3) },
    { hot, jit: false },
    { hot, jit: false, calls, testsMethods: true },
  ];
  const options = {
    target,
    module,
    ...(year === 5 && { downlevelIteration: true }),
    wholeProgram: dice.chance(0.9),
    auto: dice.pick([true, "all"]),
    verify: dice.chance(0.2),
    hot: dice.pick(plans),
  };
  return { options, files: { "main.ts": [...library, ...main].join("\n") } };
}
