/** The generated library. A part is written when it is first used, after the parts that it uses in turn. */
export class Library {
  #used = new Set();
  #declarations = [];
  #exported = new Set();
  #traits = new Map();

  constructor(dice, parts, mischief) {
    this.dice = dice;
    this.parts = parts;
    this.mischief = mischief;
  }

  /** One of `choices`, and the same one for every part that asks about `name`. */
  trait(name, choices) {
    if (!this.#traits.has(name)) this.#traits.set(name, this.dice.pick(choices));
    return this.#traits.get(name);
  }

  /** Rarely one of the statements that make a part harder to see through, and otherwise nothing. */
  rarely(...statements) {
    return this.dice.chance(this.mischief) ? this.dice.pick(statements) : "";
  }

  /** The name of a part, for another part. */
  use(name) {
    if (!this.#used.has(name)) {
      this.#used.add(name);
      this.#declarations.push(this.parts[name](this));
    }
    return name;
  }

  /** The name of a part, for the program. */
  exported(name) {
    this.#exported.add(this.use(name));
    return name;
  }

  /** Declares a function in one of the ways that libraries do. An arrow has no `arguments` and no `this`. */
  define(name, parameters, body) {
    const canBeArrow = !/\b(arguments|this)\b/.test(body);
    const form = this.dice.pick(["declared", "var", ...(canBeArrow ? ["arrow", "arrow"] : ["declared"])]);
    if (form === "declared") return `function ${name}(${parameters}): any { ${body} }`;
    if (form === "var") return `var ${name}: any = function (${parameters}) { ${body} };`;
    return `const ${name}: any = (${parameters}) => { ${body} };`;
  }

  get names() {
    return [...this.#exported];
  }

  get text() {
    return this.#declarations.join("\n");
  }
}
