const EMPHASES = [0, 0, 1, 1, 1, 1, 4];

/** What a run may leave out, so that one fault does not hide the next. */
export const FEATURES = [
  "es5",
  "jsx",
  "using",
  "holes",
  "redeclarations",
  "optional-delete",
  "readnone",
  "shared-records",
  "hidden-builtins",
  "own-call",
  "computed-names",
  "missing-globals",
  "replaced-statics",
  "mixins",
];

/** The random choices behind one program. */
export class Dice {
  #random;
  #emphases = new Map();
  #without;

  /**
   * @param {import("fast-check").Random} random
   * @param {string[]} without The `FEATURES` to leave out.
   */
  constructor(random, without) {
    this.#random = random;
    this.#without = without;
  }

  allows(feature) {
    if (!FEATURES.includes(feature)) throw new Error(`There is no feature "${feature}".`);
    return !this.#without.includes(feature);
  }

  between(least, greatest) {
    return this.#random.nextInt(least, greatest);
  }

  chance(probability) {
    return this.between(0, 999) < probability * 1000;
  }

  pick(items) {
    return items[this.between(0, items.length - 1)];
  }

  several(least, greatest, make) {
    return Array.from({ length: this.between(least, greatest) }, (_, index) => make(index));
  }

  /**
   * Runs one of `{ name: [weight, produce] }`, and another if it does not apply and gives undefined.
   *
   * Each program mutes some rules and favours others. With every feature in every program, one closure or getter
   * would switch off most optimisations, and the rest would never meet each other.
   */
  choose(rules, ...inputs) {
    const candidates = Object.values(rules);
    const weights = candidates.map(([weight, produce]) => weight * (this.#emphasis(produce) * 100 + 1));
    let total = weights.reduce((sum, weight) => sum + weight);
    while (total > 0) {
      let index = 0;
      for (let roll = this.between(0, total - 1); roll >= weights[index]; index++) roll -= weights[index];
      const result = candidates[index][1](...inputs);
      if (result !== undefined) return result;
      total -= weights[index];
      weights[index] = 0;
    }
    throw new Error(`None of these rules applies: ${Object.keys(rules).join(", ")}.`);
  }

  #emphasis(produce) {
    if (!this.#emphases.has(produce)) this.#emphases.set(produce, this.pick(EMPHASES));
    return this.#emphases.get(produce);
  }
}
