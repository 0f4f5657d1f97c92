// The modules of a program, and the ways in which one gets at a name of another.

/** The modules in the order in which they may import one another. Those named `lib...` can be built as a package. */
const NAMES = ["libTools", "libCore", "libSetUp", "lib", "tools", "setUp", "main"];

class Module {
  imports = [];
  /** Helpers that need nothing else of the module. */
  helpers = [];
  lines = [];

  constructor(name) {
    this.name = name;
    this.isInLibrary = name.startsWith("lib");
  }

  get text() {
    return [...this.imports, ...this.helpers, ...this.lines].join("\n");
  }
}

const from = ({ name }) => `from "./${name}.js";`;

/** Each gives the import, and the expression that then stands for `name`. */
const IMPORTS = {
  named: [4, (name, local, source) => [`import { ${name} as ${local} } ${from(source)}`, local]],
  namespace: [1, (name, local, source) => [`import * as ${local} ${from(source)}`, `${local}.${name}`]],
};

/** Each gives what the library's entry says, and the path to `name` among its exports. */
const RE_EXPORTS = {
  all: [3, (name, _local, source) => [`export * ${from(source)}`, name]],
  renamed: [2, (name, local, source) => [`export { ${name} as ${local} } ${from(source)}`, local]],
  namespace: [1, (name, local, source) => [`export * as ${local} ${from(source)}`, `${local}.${name}`]],
  passedOn: [
    1,
    (name, local, source) => [`import { ${name} as ${local} } ${from(source)} export { ${local} };`, local],
  ],
  constant: [
    1,
    (name, local, source) => [
      `import * as ${local}Of ${from(source)} export const ${local} = ${local}Of.${name};`,
      local,
    ],
  ],
};

export class Modules {
  #count = 0;

  constructor(dice) {
    this.dice = dice;
    for (const name of NAMES) this[name] = new Module(name);
  }

  fresh(stem) {
    return `${stem}${this.#count++}`;
  }

  /** An expression of `user` for what `home` exports as `name`. */
  refer(user, home, name) {
    if (user === home) return name;
    if (home.isInLibrary && !user.isInLibrary && this.dice.chance(0.8)) {
      const [line, path] = this.dice.choose(RE_EXPORTS, name, this.fresh("passed"), home);
      if (!this.lib.lines.includes(line)) this.lib.lines.push(line);
      return this.#import(user, this.lib, path);
    }
    return this.#import(user, home, name);
  }

  #import(user, home, path) {
    const [name, ...rest] = path.split(".");
    const [line, expression] = this.dice.choose(IMPORTS, name, this.fresh("imported"), home);
    user.imports.push(line);
    return [expression, ...rest].join(".");
  }

  /** The text of each module that has any. Those that set things up are loaded for that alone. */
  files() {
    if (this.libSetUp.text) (this.dice.chance(0.7) ? this.lib : this.main).imports.push('import "./libSetUp.js";');
    if (this.setUp.text) this.main.imports.push('import "./setUp.js";');
    if (this.lib.text) this.main.imports.push('import "./lib.js";');
    return Object.fromEntries(NAMES.filter((name) => this[name].text).map((name) => [`${name}.ts`, this[name].text]));
  }
}
