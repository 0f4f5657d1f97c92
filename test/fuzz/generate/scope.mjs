/**
 * What the generator knows about a name. Kinds are loose types, there only so that most programs run to their end.
 *
 * @typedef {object} Binding
 * @property {string} name
 * @property {"value" | "bigint" | "record" | "list" | "holder" | "callback" | "function" | "class" | "container"} [kind]
 * @property {symbol} [identity] The same under every name that an import gives it.
 * @property {boolean} [isReady] False until the generator has passed the declaration.
 * @property {boolean} [isMutable]
 * @property {Scope} [varOwner] The function body in which `var` may declare it again.
 * @property {Binding[]} [members] What may follow a dot.
 * @property {{ kind: string, isOptional?: boolean, isRest?: boolean }[]} [parameters]
 * @property {string} [returns]
 * @property {symbol} [changes] The identity of an outer variable that this function is likely to assign.
 * @property {boolean} [isMarked] Whether calls of this function need no marker of their own.
 * @property {boolean} [isDerived] Whether this class extends another.
 * @property {object} [pureGroup] The inputs for which this `readnone` function is pure. No other call is written.
 * @property {boolean} [isFree] Whether this function needs no receiver, and so may be passed as a value.
 *
 * The place being generated, called `at` throughout.
 *
 * @typedef {object} Place
 * @property {import("./dice.mjs").Dice} dice
 * @property {Scope} scope
 * @property {number} year The edition of ECMAScript that the program is built for, or 5.
 * @property {boolean} hasIterators False for ES5 without `downlevelIteration`, where only lists can be iterated.
 * @property {object} theme See themes.mjs.
 * @property {"classic" | "automatic"} [jsx]
 * @property {boolean} publishes Whether the modules other than main.ts are built apart, as a library.
 * @property {number} depth How many more levels of expressions may open.
 * @property {number} nesting How many more levels of statements may open.
 * @property {{ left: number }} budget How many more compound pieces the enclosing declaration may have.
 * @property {number} busyness The chance that a leaf of an expression has an effect.
 * @property {number} recklessness The chance of a choice that probably throws.
 * @property {number} recklessnessInFunctions The same inside functions, where an error does not end the program.
 * @property {string} [returns] The kind that the enclosing function returns.
 * @property {"await" | "yield"} [suspension]
 * @property {boolean} [isGuarded] Whether a `catch` surrounds this place.
 * @property {boolean} [isHoistedOnly] Whether callees must be function declarations, which exist before a module runs.
 * @property {symbol} [focus] The identity of the variable that code here favours.
 * @property {string[]} jumps The `break` and `continue` statements that are legal here.
 */

const COMMON_NAMES = ["a", "b", "c", "x", "y", "f", "g", "result"];
// Names that an inliner might emit or invent by itself.
const AWKWARD_NAMES = ["Math", "undefined", "NaN", "Infinity", "a_1", "a1", "a2", "_a", "value", "self", "lib0"];

export const DATA_KINDS = ["value", "bigint", "record", "list", "holder", "callback"];

export class Scope {
  /** @type {Map<string, Binding>} */
  bindings = new Map();

  constructor(parent, { isFunction = false, reserved = [], riskyNames = [] } = {}) {
    this.parent = parent;
    this.owner = isFunction || !parent ? this : parent.owner;
    this.reserved = reserved;
    this.riskyNames = parent?.riskyNames ?? riskyNames;
  }

  declare(binding) {
    binding.identity ??= Symbol();
    this.bindings.set(binding.name, binding);
    return binding;
  }

  canDeclare(name) {
    return !this.bindings.has(name) && !this.reserved.includes(name);
  }

  /** The risky ones are those that TypeScript's own output reads under this program's options. */
  awkwardNames(dice) {
    return this.riskyNames.length > 0 && dice.chance(0.5) ? this.riskyNames : AWKWARD_NAMES;
  }

  /** Declares a name that is new here, and often hides an outer one. */
  declareAny(dice, properties) {
    for (let attempt = 0; ; attempt++) {
      const name = attempt > 30 ? `v${attempt}` : dice.pick(dice.chance(0.8) ? COMMON_NAMES : this.awkwardNames(dice));
      if (!this.canDeclare(name)) continue;
      // Hide functions less often than data, or little would be left to call.
      if (this.lookUp(name)?.kind === "function" && dice.chance(0.7)) continue;
      return this.declare({ ...properties, name });
    }
  }

  lookUp(name) {
    return this.bindings.get(name) ?? this.parent?.lookUp(name);
  }

  /** Everything that can be named here, innermost first, with the text that names it. */
  references() {
    const found = [];
    const add = (binding, receiver) => {
      const text = receiver ? `${receiver}.${binding.name}` : binding.name;
      found.push({ binding, text, receiver });
      if (binding.isReady) for (const member of binding.members ?? []) add(member, text);
    };
    const seen = new Set();
    for (const binding of this.#chain()) {
      if (!seen.has(binding.name)) add(binding);
      seen.add(binding.name);
    }
    return found;
  }

  #chain() {
    return [...this.bindings.values(), ...(this.parent ? this.parent.#chain() : [])];
  }
}

export function inNewScope(at, options) {
  return { ...at, scope: new Scope(at.scope, options) };
}

/** A reference that `accepts`, if there is one. Data is sometimes still in its temporal dead zone. */
export function pickReference(at, accepts) {
  const mayBeEarly = at.year > 5 && at.dice.chance(at.recklessness * 3);
  const candidates = at.scope
    .references()
    .filter(({ binding }) => binding.isReady || (mayBeEarly && DATA_KINDS.includes(binding.kind)))
    .filter(({ binding }) => accepts(binding));
  if (candidates.length === 0) return undefined;
  const focused = at.focus && candidates.find(({ binding }) => binding.identity === at.focus);
  if (focused && at.dice.chance(0.55)) return focused;
  const early = candidates.filter(({ binding }) => !binding.isReady);
  if (early.length > 0) return at.dice.pick(early);
  return at.dice.pick(at.dice.chance(0.5) ? candidates.slice(0, 3) : candidates);
}

/** Makes the code at a place keep returning to one variable. Order shows only where reads and writes meet. */
export function withFocus(at) {
  const found = pickReference({ ...at, focus: undefined }, ({ kind, isMutable }) => kind === "value" && isMutable);
  return found ? { ...at, focus: found.binding.identity } : at;
}

/** Favours what the functions in scope return, so that they get called. */
export function pickKind(at) {
  const callee = at.dice.chance(0.4) && pickReference(at, ({ returns }) => DATA_KINDS.includes(returns));
  if (callee) return callee.binding.returns;
  return at.dice.chance(0.25) ? "value" : at.dice.choose(KINDS);
}

const KINDS = {
  value: [14, () => "value"],
  record: [6, () => "record"],
  list: [3, () => "list"],
  callback: [3, () => "callback"],
  holder: [1, () => "holder"],
  bigint: [1, () => "bigint"],
};
