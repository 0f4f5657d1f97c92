// Untyped programs that call methods on `this`, on named objects, on fields and on anything, under `wholeProgram` or in
// a plan's hot code. Most do one thing that gives some receiver another member, by a route that the build must see.
import { Dice } from "./dice.mjs";
import { braces, guarded } from "./syntax.mjs";
import { pickTarget } from "./targets.mjs";

/** No built-in has any of these but `has`. */
const NAMES = ["weigh", "stir", "probe", "has"];
const OTHER = "function (this: any, k: any) { console.log('other', k); return 70; }";

const SUPPORT = [
  "export function seen(x: any) { console.log(x); return x; }",
  "/* @inline never */ export function opaque(x: any) { return x; }",
];

/** What a package that is not listed does. The build cannot see it, so it breaks the promise. */
const OUTSIDE = `
  exports.shadow = function (it) { for (const key of ${JSON.stringify(NAMES)}) if (it) it[key] = function () { return 80; }; };
  exports.patch = function (it) { if (it) exports.shadow(Object.getPrototypeOf(it)); };
  exports.heir = function (it) { const made = Object.create(it); exports.shadow(made); return made; };`;

function number({ dice, numbers }) {
  const plain = dice.pick([...numbers, String(dice.between(0, 9))]);
  return dice.chance(0.15) ? `seen(${plain})` : plain;
}

/** Calls go only to later names, so none recurses. */
function bodyOf(at, index, mark) {
  const { dice } = at;
  const inner = { ...at, numbers: ["k", "this.value"] };
  const later = at.names.slice(index + 1);
  const call = () =>
    `${dice.pick(["this", "this", "this", "this.limb?", "this.limb"])}.${dice.pick(later)}(${number(inner)})`;
  const results = [
    `k + ${mark}`,
    `this.value + ${mark}`,
    `this.rank + ${mark}`,
    ...(later.length > 0 ? [call(), call()] : []),
  ];
  return braces([dice.pick(["", "", "this.value += 1;", "if (k === 2) return 0;"]), `return ${dice.pick(results)};`]);
}

/** Each runs before the function may be given another prototype. */
function usesOfFirstPrototype(name, key) {
  const ask = (it) => `for (let i = 0; i < 1; i++) ${guarded(`seen(${it}.${key}(1));`)}`;
  return [
    `const early${name} = new ${name}(3); later.push(() => early${name}.${key}(1));`,
    `const first${name} = ${name}.prototype; later.push(() => first${name}.${key}(1));`,
    `${name}.prototype.${key} = ${OTHER}; ${ask(`${name}.prototype`)}`,
    `function make${name}() { return new ${name}(3); } ${ask(`make${name}()`)}`,
    `${name}.prototype = { ${key}: ${OTHER} };`,
    ask(`new ${name}(3)`),
  ];
}

function declaration(at, name, index) {
  const { dice } = at;
  const base = index > 1 && dice.chance(0.5) ? at.classes[index - 1] : undefined;
  const own = at.names.flatMap((key, place) =>
    dice.chance(index === 0 ? 0.9 : at.overriding) ? [[key, bodyOf(at, place, 10 * index + place)]] : [],
  );
  if (index === 0 || dice.chance(at.overriding))
    own.push([
      at.walker,
      `{ for (let n = 0; n < 2; n++) k(n + ${index}); ${dice.pick(["", "", "return typeof k;"])} }`,
    ]);
  const parent = base ?? (index === 1 && dice.chance(0.8) ? at.classes[0] : undefined);
  const limb =
    index === 0 ? "value > 2 && value < 5 ? null : new A(3)" : dice.pick(["new A(3)", "new A(3)", "new A(3)", "null"]);
  const fields = `this.value = value; this.limb = ${limb};`;
  const rank = index === 0 || dice.chance(at.overriding) ? `{ return this.value * ${index + 2}; }` : undefined;
  if (at.style === "class") {
    const members = own.map(([key, body]) => `${key}(k: any): any ${body}`);
    const construct = `constructor(value: any) { ${parent ? "super(value);" : ""} ${fields} }`;
    const parts = [construct, ...members, rank ? `get rank(): any ${rank}` : ""];
    return `export class ${name}${parent ? ` extends ${parent}` : ""} ${braces(parts)}`;
  }
  const functions = own.map(([key, body]) => [key, `function (this: any, k: any) ${body}`]);
  const literal = `{ ${functions.map(([key, code]) => `${key}: ${code}`).join(", ")} }`;
  return [
    `export function ${name}(this: any, value: any) { ${parent ? `${parent}.call(this, value);` : ""} ${fields} }`,
    dice.chance(0.25) ? dice.pick(usesOfFirstPrototype(name, dice.pick(at.names))) : "",
    parent ? `${name}.prototype = Object.create(${parent}.prototype);` : "",
    parent && dice.chance(0.5) ? `${name}.prototype.constructor = ${name};` : "",
    ...(dice.chance(0.2)
      ? [parent ? `Object.assign(${name}.prototype, ${literal});` : `${name}.prototype = ${literal};`]
      : functions.map(([key, code]) => `${name}.prototype.${key} = ${code};`)),
    rank
      ? `Object.defineProperty(${name}.prototype, "rank", { get: function (this: any) ${rank}, configurable: true });`
      : "",
  ].join("\n");
}

/** Each gets an expression for a victim, a member's name and a class, and gives statements. */
export const MISCHIEF = {
  assign: [2, (_, it, key) => `${it}.${key} = ${OTHER};`],
  assignData: [1, (_, it, key) => `${it}.${key} = 5;`],
  throughPattern: [1, (_, it, key) => `({ a: ${it}.${key} } = { a: ${OTHER} });`],
  computed: [2, (_, it, key) => `${it}[opaque("${key}")] = ${OTHER};`],
  joined: [1, (_, it, key) => `${it}["${key.slice(0, 2)}" + opaque("${key.slice(2)}")] = ${OTHER};`],
  templated: [1, (_, it, key) => `${it}[\`\${opaque("${key[0]}")}${key.slice(1)}\`] = ${OTHER};`],
  split: [1, (_, it, key) => `"${key} more".split(" ").forEach((name) => { ${it}[name] = ${OTHER}; });`],
  lowerCased: [1, (_, it, key) => `${it}[opaque("_${key.toUpperCase()}").slice(1).toLowerCase()] = ${OTHER};`],
  inPieces: [
    1,
    (_, it, key) =>
      `${it}[["${key.slice(0, 2)}", "${key.slice(2).padEnd(2, "_")}"].join("").replace("_", "")] = ${OTHER};`,
  ],
  compiled: [1, (_, it, key) => `new Function("it", "it.${key} = () => 77")(${it});`],
  firstKey: [1, (_, it, key) => `{ for (var first in opaque({ ${key}: 1 })) break; ${it}[first] = ${OTHER}; }`],
  byNameOfFunction: [
    1,
    (_, it, key) =>
      `[function ${key}() { return 78; }].map((each) => Object.defineProperty(${it}, each.name, { value: each }));`,
  ],
  trapped: [1, (_, it, key) => `new Proxy(${it}, { get(to, name) { to[name] = ${OTHER}; } }).${key};`],
  reparentByAlias: [
    1,
    (_, it, __, made) => `{ const { setPrototypeOf } = Object; setPrototypeOf(${it}, ${made}.prototype); }`,
  ],
  adopt: [
    1,
    (_, __, key, made) =>
      `{ const heir = { ${key}: ${OTHER} }; Object.setPrototypeOf(heir, ${made}.prototype); things.push(heir); }`,
  ],
  borrowThroughSuper: [
    1,
    (_, __, key, made) =>
      `seen(class extends ${made} { go() { return super.weigh(1); } }.prototype.go.call({ ${key}: ${OTHER} }));`,
  ],
  define: [1, (_, it, key) => `Object.defineProperty(${it}, "${key}", { value: ${OTHER} });`],
  defineGetter: [
    1,
    (_, it, key) => `Object.defineProperties(${it}, { ${key}: { get() { seen(1); return ${OTHER}; } } });`,
  ],
  describe: [1, (_, it) => `Object.defineProperties(${it}, { rank: { value: 76 } });`],
  createWith: [
    1,
    (_, __, key, made) => `things.push(Object.create(${made}.prototype, { ${key}: { value: ${OTHER} } }));`,
  ],
  literalHeir: [1, (_, it, key) => `things.push({ __proto__: ${it}, ${key}: ${OTHER} });`],
  byEnum: [1, (_, it, key) => `{ enum Key { Only = "${key}" } ${it}[opaque(Key).Only] = ${OTHER}; }`],
  byKeysOfData: [1, (_, it, key) => `Object.keys({ ${key}: 1 }).forEach((name) => { ${it}[name] = ${OTHER}; });`],
  borrowByKeys: [
    1,
    (_, it, key) =>
      `{ const made = { value: 1 }; for (const name in { ${key}: 1 }) made[name] = ${it}[name]; things.push(made); }`,
  ],
  byOwnName: [1, (_, it, key) => `${it}[${it}.${key}.name] = ${OTHER};`],
  rewriteFields: [
    1,
    (_, it, __, made) => `for (const name of Object.keys(${it})) if (name.length === 4) ${it}[name] = new ${made}(6);`,
  ],
  reflect: [1, (_, it, key) => `Reflect.set(${it}, "${key}", ${OTHER});`],
  copyLiteral: [2, (_, it, key) => `Object.assign(${it}, { ${key}: ${OTHER} });`],
  copyByLoop: [
    1,
    (_, it, key) => `{ const from = { ${key}: ${OTHER} }; for (const name in from) ${it}[name] = from[name]; }`,
  ],
  copyInstance: [
    1,
    (_, it, __, made) => `{ const from = new ${made}(1); for (const name in from) ${it}[name] = from[name]; }`,
  ],
  copyField: [1, (_, it, key) => `{ class Bag { ${key} = ${OTHER}; } Object.assign(${it}, new Bag()); }`],
  copyData: [1, (_, it) => `Object.assign(${it}, JSON.parse('{"limb":{}}'));`],
  wrapListed: [
    2,
    (_, it) =>
      `for (const name of Object.getOwnPropertyNames(Object.getPrototypeOf(${it}))) if (name.length < 6 && name[0] !== "r") ${it}[name] = ${OTHER};`,
  ],
  wrapWalked: [
    1,
    (_, it) => `for (const name in ${it}) if (typeof ${it}[name] === "function") ${it}[name] = ${OTHER};`,
  ],
  byFunctionName: [
    1,
    (_, __, key) =>
      `{ function ${key}() { return 71; } const table = {}; table[${key}.name] = ${key}; things.push(table); }`,
  ],
  patchPrototype: [1, (_, __, key, made) => `${made}.prototype.${key} = ${OTHER};`],
  removeMember: [1, (_, __, key, made) => `delete ${made}.prototype.${key};`],
  reparent: [2, (_, it, __, made) => `Object.setPrototypeOf(${it}, ${made}.prototype);`],
  reparentByKey: [1, (_, it, __, made) => `${it}.__proto__ = ${made}.prototype;`],
  reparentByString: [1, (_, it, __, made) => `${it}[opaque("__proto__")] = ${made}.prototype;`],
  reparentByList: [
    1,
    (_, it, __, made) => `{ const keys = ["__proto__"]; if (!keys.includes("")) ${it}[keys[0]] = ${made}.prototype; }`,
  ],
  reparentByReflect: [1, (_, it, __, made) => `Reflect.set(${it}, "__proto__", ${made}.prototype);`],
  replacePrototype: [1, (_, __, key, made) => `${made}.prototype = { ${key}: ${OTHER} };`],
  borrow: [2, (_, it, key, made) => `seen(${made}.prototype.${key}.call(${it}, 1));`],
  construct: [1, (_, it) => `seen(typeof new (${it}).weigh(1));`],
  constructThroughAlias: [
    1,
    (_, __, ___, made) => `{ const Made = ${made}.prototype.weigh; seen(typeof new Made(1)); }`,
  ],
  borrowForLiteral: [1, (_, it, key) => `things.push({ value: 2, ${key}: ${it}.${key} });`],
  detach: [1, (_, it, key) => `{ const { ${key} } = ${it}; seen(${key}(1)); }`],
  mixIn: [
    1,
    ({ dice, classes }, _, __, made) =>
      `for (const name of Object.getOwnPropertyNames(${made}.prototype)) if (name.length === 5) ${dice.pick(classes)}.prototype[name] = ${made}.prototype[name];`,
  ],
  localSubclass: [
    2,
    (_, __, key, made) => `things.push(new (class extends ${made} { ${key}(k: any) { return 72; } })(1));`,
  ],
  localField: [1, (_, __, key, made) => `things.push(new (class extends ${made} { ${key} = ${OTHER}; })(1));`],
  localGetter: [1, (_, __, ___, made) => `things.push(new (class extends ${made} { get rank() { return 73; } })(1));`],
  ownRank: [1, (_, it) => `Object.defineProperty(${it}, "rank", { value: 74 });`],
  inherit: [1, (_, it, key) => `{ const heir = Object.create(${it}); heir.${key} = ${OTHER}; things.push(heir); }`],
  imitate: [2, (_, __, key) => `things.push({ ${key}(k: any) { return 75; } });`],
  proxy: [
    1,
    (_, it) =>
      `things.push(new Proxy(${it}, { get: (to, name) => (name.length === 4 && name[0] === "s" ? ${OTHER} : to[name]) }));`,
  ],
  otherPart: [2, (_, it, __, made) => `${it}.limb = new ${made}(4);`],
  noPart: [1, ({ dice }, it) => `${it}.limb = ${dice.pick(["{}", "undefined", "5"])};`],
  computedPart: [1, (_, it, __, made) => `${it}[opaque("limb")] = new ${made}(4);`],
  stranger: [
    3,
    ({ dice }) => `things.push(${dice.pick(["null", "undefined", "{}", "7", "new Set([1])", "[4]", "() => 1"])});`,
  ],
  dataStranger: [1, (_, __, key) => `things.push({ ${key}: 3 });`],
  replaceTool: [
    2,
    ({ dice }) => `${dice.pick(["Tools", "opaque(Tools)", "opaque(Kit).tools", "Kit.tools"])}.twice = ${OTHER};`,
  ],
  removeTool: [1, () => "delete opaque(Tools).twice;"],
  emptyTools: [1, () => "[Tools].map((all) => { for (const name in all) delete all[name]; });"],
  blankTools: [1, () => "[Tools].map((all, _, none) => { for (const name in all) all[name] = none[name]; });"],
  wrapTools: [1, () => `{ const all = opaque(Tools); Object.keys(all).forEach((name) => { all[name] = ${OTHER}; }); }`],
  replaceKit: [1, () => `opaque(Kit).tools = { twice: ${OTHER} };`],
};

const BREACHES = {
  shadow: [1, (_, it) => `outside.shadow(${it});`],
  patch: [1, (_, it) => `outside.patch(${it});`],
  heir: [1, (_, it) => `things.push(outside.heir(${it}));`],
};

function question(at) {
  const { dice } = at;
  const made = () => `new ${dice.pick(at.classes)}(${number(at)})`;
  const receiver = dice.pick([
    "it",
    "it",
    "it",
    "held",
    "held",
    "it.limb",
    "held.limb",
    "local",
    made(),
    `(i ? held : ${made()})`,
  ]);
  const argument = dice.pick([number(at), number(at), "it.value", `seen(it.value)`, "(it = held, 1)", "...[i]"]);
  const method = `${receiver}${dice.chance(0.1) ? "?." : "."}${dice.pick(at.names)}`;
  const asked = `${method}${dice.chance(0.1) ? "?." : ""}(${argument})`;
  return dice.pick([
    asked,
    asked,
    asked,
    `${receiver}.${at.walker}((k: any) => { ${dice.pick(["seen(k + i);", "it = held;", "return seen(() => k)();", `seen(${asked});`])} })`,
    `${receiver}.rank`,
    `${dice.pick(["Tools", "Kit.tools"])}.twice(${number(at)})`,
  ]);
}

export function generateMethods(random, without) {
  const dice = new Dice(random, without);
  const { year, target, module } = pickTarget(dice);
  const classes = ["A", "B", "C"].slice(0, dice.between(1, 3));
  const style = dice.pick(["class", "class", "function"]);
  const names = NAMES.filter((name) => name !== "has" || dice.chance(0.3));
  const walker = dice.pick(["forEach", "walkAll", "walkAll"]);
  const at = { dice, walker, classes, names, style, overriding: dice.pick([0, 0.1, 0.4]), numbers: ["i"] };
  const promises = dice.chance(0.75);
  const breaksPromise = promises && dice.chance(0.1);
  const library = [
    ...SUPPORT,
    "const later: any[] = [];",
    ...classes.map((name, index) => declaration(at, name, index)),
    `for (const ask of later) ${guarded("seen(ask());")}`,
    `export const held = new ${dice.pick(classes)}(5);`,
    "export const Tools = { twice(k: any) { return k * 2; } };",
    "export const Kit = { tools: Tools };",
  ];
  const victim = () => dice.pick(["held", "things[0]", "things[things.length - 1]", "(held.limb || held)"]);
  const isAtLoad = dice.chance(0.4);
  // The model follows a top level step by step, but not into a `try`.
  const meddle = (rules) =>
    (isAtLoad && dice.chance(0.7) ? String : guarded)(
      dice.choose(rules, at, victim(), dice.pick(names), dice.pick(classes)),
    );
  const meddling = breaksPromise ? [meddle(BREACHES)] : dice.several(0, dice.pick([1, 1, 2]), () => meddle(MISCHIEF));
  const turn = [
    `const local = new ${dice.pick(classes)}(i);`,
    ...dice.several(2, 5, () => guarded(`console.log(${question(at)});`)),
  ];
  const main = [
    `const things: any[] = [${classes.map((name, index) => `new ${name}(${index})`).join(", ")}];`,
    `/* @inline never */ function subject() { for (let i = 0; i < things.length; i++) ${braces(["let it = things[i];", ...turn])} }`,
    `/* @inline never */ function meddle() ${braces(isAtLoad ? [] : meddling)}`,
    "subject();",
    ...(isAtLoad ? meddling : []),
    "meddle(); subject();",
  ];
  const outside = breaksPromise ? ['import * as outside from "outside";'] : [];
  const isSplit = dice.chance(0.6);
  const imports = `import { ${[...classes, "held", "Tools", "Kit", "seen", "opaque"].join(", ")} } from "./lib.js";`;
  const files = isSplit
    ? { "lib.ts": library.join("\n"), "main.ts": [imports, ...outside, ...main].join("\n") }
    : { "main.ts": [...outside, ...library, ...main].join("\n") };
  const home = isSplit ? "lib.ts" : "main.ts";
  const hot = ["main.ts#subject", ...classes.flatMap((name) => names.map((key) => `${home}#${name}.${key}`))];
  const options = {
    target,
    module: breaksPromise ? "CommonJS" : module,
    useDefineForClassFields: dice.chance(0.5),
    ...(year === 5 && { downlevelIteration: true }),
    ...(promises && {
      wholeProgram: true,
      auto: dice.pick([true, "all", "all"]),
      verify: breaksPromise || dice.chance(0.3),
    }),
    ...((!promises || dice.chance(0.3)) && { hot }),
    ...(breaksPromise && { breaksPromise }),
    ...(isSplit && !breaksPromise && dice.chance(0.3) && { installs: module === "ESNext" ? module : "CommonJS" }),
  };
  return { options, files: breaksPromise ? { ...files, "node_modules/outside/index.js": OUTSIDE } : files };
}
