// The ways in which a value gets from one expression to another.
//
// A route takes a place, an expression and `next`, and gives statements. It asks `next` once, for the statements that go
// on from the expression, and the place, at which the value arrives.
import { braces } from "../syntax.mjs";

const block = (statements) => braces([statements]);

/** Gives the value a name, so that it can be used in a function with a `this` of its own. */
function named(at, value, next) {
  if (/^\w+$/.test(value) && value !== "this") return next(value);
  const name = at.modules.fresh("held");
  return `const ${name} = ${value};\n${next(name)}`;
}

/** A route that is one expression. */
const through = (write) => (at, value, next) => next(at, write(value, at));

/** A route of statements. `write` gets the value, a fresh name, and what goes on from an expression. */
const by = (write) => (at, value, next) => write(value, at.modules.fresh("via"), (arrived) => next(at, arrived), at);

/** As `by`, where the value is read inside a function. */
const enclosing = (write) => (at, value, next) => named(at, value, (name) => by(write)(at, name, next));

/** Declares a function at the top of this module or of another, and gives an expression for it. */
function helper(at, write) {
  const { dice, modules, module } = at;
  const home = dice.pick([module, module, modules.libTools, module.isInLibrary ? module : modules.tools]);
  const name = modules.fresh("helper");
  const declaration = write(name, { ...at, module: home });
  home.helpers.push(home === module ? declaration : `export ${declaration}`);
  return modules.refer(module, home, name);
}

/** A route into a function, which `call` hands the value as its `parameter`. */
const into = (parameter, call) => (at, value, next) => {
  const write = (name, inside) => `function ${name}(${parameter}: any) ${block(next(inside, parameter))}`;
  return call(helper(at, write), value, at);
};

/** A route into a member of the value's own declaration. `use` gets the value and the member's name. */
const ownMember = (write, use) => (at, value, next, members) => {
  if (!members) return undefined;
  const name = at.modules.fresh("own");
  const inside = { ...at, module: members.module };
  members.add(write(name, (arrived) => next(inside, arrived)));
  return use(value, name);
};

/** As `ownMember`, for a member that the engine calls. */
const ownHook = (symbol, write, use) => (at, value, next, members) => {
  if (!members || members.hooks.has(symbol)) return undefined;
  members.hooks.add(symbol);
  return ownMember((_name, go) => write(`[Symbol.${symbol}]`, go), use)(at, value, next, members);
};

const runs = (go) => block(go("this"));

export const ROUTES = {
  alias: [
    4,
    by(
      (value, name, go, { dice }) => `${dice.pick(["const", "const", "let", "var"])} ${name} = ${value};\n${go(name)}`,
    ),
  ],
  aliases: [
    1,
    by((value, name, go) => `const ${name}A = ${value}, ${name}B = ${name}A, ${name} = ${name}B;\n${go(name)}`),
  ],
  assigned: [1, by((value, name, go) => `let ${name}: any = {};\n${name} = ${value};\n${go(name)}`)],
  assignedIfMissing: [1, by((value, name, go) => `let ${name}: any;\n${go(`(${name} ??= ${value})`)}`)],
  assignedInLoop: [
    1,
    by((value, name, go) => {
      const turn = braces([`if (${name}) ${block(go(name))}`, `${name} = ${value};`]);
      return `let ${name}: any;\nfor (let ${name}Turn = 0; ${name}Turn < 2; ${name}Turn++) ${turn}`;
    }),
  ],
  cast: [
    2,
    through((value, { dice }) => dice.pick([`(${value} as any)`, `${value}!`, `(${value} satisfies unknown)`])),
  ],

  objectPattern: [1, by((value, name, go) => `const { it: ${name} } = { it: ${value} };\n${go(name)}`)],
  arrayPattern: [1, by((value, name, go) => `const [, ${name}] = [0, ${value}];\n${go(name)}`)],
  restPattern: [
    1,
    by(
      (value, name, go) =>
        `const { other: ${name}Other, ...${name} } = { other: 0, it: ${value} };\n${go(`${name}.it`)}`,
    ),
  ],
  patternDefault: [1, by((value, name, go) => `const { ${name} = ${value} } = {} as any;\n${go(name)}`)],

  conditional: [
    1,
    through((value, { dice }) => dice.pick([`(Math.abs(1) ? ${value} : {})`, `(Math.abs(0) ? null : ${value})`])),
  ],
  logical: [
    1,
    through((value, { dice }) =>
      dice.pick([`(${value} || {})`, `(${value} ?? {})`, `(Math.abs(1) && ${value})`, `(0, ${value})`]),
    ),
  ],

  element: [1, by((value, name, go) => `const ${name} = [${value}];\n${go(`${name}[0]`)}`)],
  pushed: [
    1,
    by(
      (value, name, go) => `const ${name}: any[] = [];\n${name}.push(${value});\n${go(`${name}[${name}.length - 1]`)}`,
    ),
  ],
  loop: [1, by((value, name, go) => `for (const ${name} of [${value}]) ${block(go(name))}`)],
  loopOverKeys: [
    1,
    by(
      (value, name, go) =>
        `const ${name}: any = { it: ${value} };\nfor (const ${name}Key in ${name}) ${block(go(`${name}[${name}Key]`))}`,
    ),
  ],
  map: [
    1,
    by((value, name, go) => `const ${name} = new Map();\n${name}.set("it", ${value});\n${go(`${name}.get("it")`)}`),
  ],
  mapKey: [
    1,
    by((value, name, go) => `new Map([[${value}, 1]]).forEach((_: any, ${name}: any) => ${block(go(name))});`),
  ],
  field: [1, by((value, name, go) => `const ${name}: any = {};\n${name}.it = ${value};\n${go(`${name}.it`)}`)],
  instanceField: [
    1,
    by((value, name, go) => `class ${name} { constructor(public it: any) {} }\n${go(`new ${name}(${value}).it`)}`),
  ],
  staticField: [1, enclosing((value, name, go) => `class ${name} { static it = ${value}; }\n${go(`${name}.it`)}`)],
  inheritedField: [1, through((value) => `Object.create({ it: ${value} }).it`)],
  arraySpread: [1, through((value) => `[0, ...[${value}]][1]`)],
  objectSpread: [1, through((value) => `({ ...{ it: ${value} } }).it`)],

  parameter: [3, into("given", (callee, value) => `${callee}(${value});`)],
  spreadArgument: [1, into("given", (callee, value) => `${callee}(...[${value}]);`)],
  borrowedCall: [
    1,
    into("given", (callee, value, { dice }) =>
      dice.pick([
        `${callee}.call(null, ${value});`,
        `${callee}.apply(null, [${value}]);`,
        `${callee}.bind(null, ${value})();`,
        `Reflect.apply(${callee}, null, [${value}]);`,
      ]),
    ),
  ],
  receiver: [
    2,
    into("this", (callee, value, { dice }) =>
      dice.pick([
        `${callee}.call(${value});`,
        `${callee}.apply(${value}, []);`,
        `${callee}.bind(${value})();`,
        `[0].forEach(${callee}, ${value});`,
      ]),
    ),
  ],
  storedMethod: [
    1,
    into("this", (callee, value, at) =>
      named(at, value, (name) => `${name}.borrowed = ${callee};\n${name}.borrowed();`),
    ),
  ],
  constructorParameter: [
    1,
    by(
      (value, name, go) =>
        `class ${name} { constructor(${name}Given: any) ${block(go(`${name}Given`))} }\nnew ${name}(${value});`,
    ),
  ],
  restParameter: [1, by((value, name, go) => `((...${name}: any[]) => ${block(go(`${name}[0]`))})(${value});`)],
  argumentsObject: [
    1,
    by(
      (value, name, go) =>
        `function ${name}(_: any) ${braces([`const ${name}Given = arguments[0];`, go(`${name}Given`)])}\n${name}(${value});`,
    ),
  ],
  defaultParameter: [1, by((value, name, go) => `((${name} = ${value}) => ${block(go(name))})();`)],
  tagged: [
    1,
    by(
      (value, name, go) =>
        `const ${name}Tag = (_: any, ${name}: any) => ${block(go(name))};\n${name}Tag\`\${${value}}\`;`,
    ),
  ],
  setter: [1, by((value, name, go) => `({ set it(${name}: any) ${block(go(name))} }).it = ${value};`)],
  hasInstanceArgument: [
    1,
    by(
      (value, name, go) =>
        `class ${name}Test { static [Symbol.hasInstance](${name}: any) ${block(go(name))} }\n${value} instanceof ${name}Test;`,
    ),
  ],
  callback: [
    2,
    by(
      (value, name, go, { dice }) =>
        `[${value}].${dice.pick(["forEach", "map", "some", "filter"])}((${name}: any) => ${block(go(name))});`,
    ),
  ],
  reducer: [1, by((value, name, go) => `[0].reduce((${name}: any) => ${block(go(name))}, ${value});`)],

  returned: [
    2,
    through((value, at) => `${helper(at, (name) => `function ${name}(given: any) { return given; }`)}(${value})`),
  ],
  closure: [1, by((value, name, go) => `const ${name} = () => ${value};\n${go(`${name}()`)}`)],
  captured: [
    1,
    by(
      (value, name, go) =>
        `const ${name} = ((${name}Given: any) => () => ${block(go(`${name}Given`))})(${value});\n${name}();`,
    ),
  ],
  getter: [
    1,
    enclosing((value, name, go) => `const ${name} = { get it() { return ${value}; } };\n${go(`${name}.it`)}`),
  ],
  thrown: [1, by((value, name, go) => `try { throw ${value}; } catch (${name}: any) ${block(go(name))}`)],
  yielded: [
    1,
    enclosing(
      (value, name, go) =>
        `function* ${name}All() { yield ${value}; }\nfor (const ${name} of ${name}All()) ${block(go(name))}`,
    ),
  ],
  sent: [
    1,
    by((value, name, go) => {
      const generator = `function* ${name}Steps(): any ${braces([`const ${name} = yield;`, go(name)])}`;
      return `${generator}\nconst ${name}Run = ${name}Steps();\n${name}Run.next();\n${name}Run.next(${value});`;
    }),
  ],
  awaited: [1, by((value, name, go) => `Promise.resolve([${value}]).then(([${name}]: any) => ${block(go(name))});`)],
  valueOf: [1, through((value) => `${value}.valueOf()`)],
  builtIn: [
    2,
    through((value, { dice }) =>
      dice.pick([
        `Object(${value})`,
        `Object.assign(${value}, {})`,
        `Object.values({ it: ${value} })[0]`,
        `Array.of(${value}).pop()`,
        `new Proxy(${value}, {})`,
      ]),
    ),
  ],

  ownMethod: [
    3,
    ownMember(
      (name, go) => `${name}() ${runs(go)}`,
      (value, name) => `${value}.${name}();`,
    ),
  ],
  ownGetter: [
    1,
    ownMember(
      (name, go) => `get ${name}() ${braces([go("this"), "return 0;"])}`,
      (value, name) => `${value}.${name};`,
    ),
  ],
  ownSetter: [
    1,
    ownMember(
      (name, go) => `set ${name}(_: any) ${runs(go)}`,
      (value, name) => `${value}.${name} = 0;`,
    ),
  ],
  ownTag: [
    1,
    ownMember(
      (name, go) => `${name}() ${runs(go)}`,
      (value, name) => `${value}.${name}\`\`;`,
    ),
  ],
  ownIterator: [
    1,
    ownHook(
      "iterator",
      (key, go) => `*${key}() ${runs(go)}`,
      (value) => `[...${value}];`,
    ),
  ],
  ownToPrimitive: [
    1,
    ownHook(
      "toPrimitive",
      (key, go) => `${key}() ${braces([go("this"), "return 0;"])}`,
      (value) => `+${value};`,
    ),
  ],
  ownHasInstance: [
    1,
    ownHook(
      "hasInstance",
      (key, go) => `${key}() ${runs(go)}`,
      (value) => `[] instanceof ${value};`,
    ),
  ],
  ownResult: [
    2,
    (at, value, next, members) => {
      if (!members) return undefined;
      const name = at.modules.fresh("own");
      members.add(`${name}() { return this; }`);
      return next(at, `${value}.${name}()`);
    },
  ],
  ownBorrowed: [
    2,
    (at, value, next, members) => {
      if (!members) return undefined;
      const name = at.modules.fresh("own");
      const add = (callee) => {
        members.addValue(name, callee);
        return `${value}.${name}();`;
      };
      return into("this", add)({ ...at, module: members.module }, value, next);
    },
  ],
};

// A step is written as a route is, but leads on to another object.

const member = (value, key) => (/^\d/.test(key) ? `${value}[${key}]` : `${value}.${key}`);

const READS = {
  plain: [12, (key) => through((value) => member(value, key))],
  optional: [1, (key) => through((value) => `(${value}?.["${key}"])`)],
  computed: [1, (key) => by((value, name, go) => `const ${name} = "${key}";\n${go(`${value}[${name}]`)}`)],
  pattern: [2, (key) => by((value, name, go) => `const { ${key}: ${name} } = ${value};\n${go(name)}`)],
  parameterPattern: [
    1,
    (key) => by((value, name, go) => `(({ ${key}: ${name} }: any) => ${block(go(name))})(${value});`),
  ],
  reflected: [1, (key) => through((value) => `Reflect.get(${value}, "${key}")`)],
  descriptor: [1, (key) => through((value) => `Object.getOwnPropertyDescriptor(${value}, "${key}").value`)],
  heir: [1, (key) => through((value) => member(`Object.create(${value})`, key))],
  viaSuper: [
    1,
    (key) =>
      by((value, _name, go) => `Object.setPrototypeOf({ run() ${block(go(member("super", key)))} }, ${value}).run();`),
  ],
  copy: [1, (key) => (key === "prototype" ? undefined : through((value) => member(`({ ...${value} })`, key)))],
  iterated: [
    2,
    (key) =>
      key === "0"
        ? by((value, name, go) => `for (const ${name} of ${value}) ${braces([go(name), "break;"])}`)
        : undefined,
  ],
  sliced: [1, (key) => (key === "0" ? through((value) => `${value}.slice()[0]`) : undefined)],
};

export const property = (key) => (at, value, next) => at.dice.choose(READS, key)(at, value, next);

export const prototypeOf = through((value, { dice }) =>
  dice.pick([`Object.getPrototypeOf(${value})`, `Reflect.getPrototypeOf(${value})`, `${value}.__proto__`]),
);

export const constructorOf = through((value) => `${value}.constructor`);

export const instanceOf = through((value) => `new (${value})(1)`);

export const resultOf = through((value) => `${value}(1)`);

export const subclassOf = by((value, name, go) => `class ${name} extends (${value}) {}\n${go(name)}`);

/** From a class to itself, by way of a subclass's `super`. */
export const superConstructor = by(
  (value, name, go) =>
    `class ${name} extends (${value}) { run() ${block(go("super.constructor"))} }\nnew ${name}(1).run();`,
);

/** From a class to itself, by way of its constructor, to which `statements` belong. */
export const whileConstructing = (module, statements) => (at, value, next) => {
  const mark = at.modules.fresh("mark");
  const arrived = at.dice.pick(["new.target", "this.constructor"]);
  statements.push(`if (x === "${mark}") ${block(next({ ...at, module }, arrived))}`);
  return `new (${value})("${mark}");`;
};
