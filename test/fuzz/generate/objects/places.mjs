/**
 * This family's types are exact, so that a program which makes a promise keeps it.
 *
 * Every function, method and type has a rank, and code uses only ranks below its own, so no program recurses. An
 * override takes the rank of what it overrides, and a subclass's constructor that of its base's.
 *
 * @typedef {object} Type
 * @property {"number" | "closure" | "record" | "tuple" | "typedArray" | "class" | "union" | "nullable"} kind
 * @property {string} text
 * @property {number} rank
 * @property {Field[]} fields Accessors too.
 * @property {Callable[]} [methods]
 * @property {Parameter[]} [parameters] Those of the constructor.
 * @property {Type} [base]
 * @property {boolean} [isSealed] Whether a promise forbids overriding or replacing its members.
 * @property {Type[]} [arms] What a union or a nullable type may hold, beside `empty`.
 * @property {"null" | "undefined"} [empty]
 *
 * @typedef {{ name: string, type: Type, rank?: number, isReadonly?: boolean, isOptional?: boolean, owner?: Type }} Field
 * @typedef {{ name: string, type: Type, isOptional?: boolean }} Parameter
 * @typedef {{ name: string, parameters: Parameter[], returns: Type, rank: number, owner?: Type }} Callable
 * @typedef {{ text: string, type: Type, isAssignable?: boolean, isOptional?: boolean }} Path
 *
 * @typedef {object} Place Called `at` throughout.
 * @property {import("../dice.mjs").Dice} dice
 * @property {number} year
 * @property {boolean} mayLie Whether the program promises nothing, so that its types may be false.
 * @property {boolean} trustsTypes
 * @property {number} dishonesty The chance that a value belies its type, where it may.
 * @property {number} busyness The chance that a leaf of an expression has an effect.
 * @property {Type[]} types
 * @property {Callable[]} functions
 * @property {Path[]} variables
 * @property {Set<string>} names Those that the enclosing function has taken.
 * @property {number} rank
 * @property {number} depth How many more levels of expressions may open.
 * @property {number} nesting How many more levels of statements may open.
 * @property {Type} [owner] The class whose `#private` names are in scope.
 * @property {Type} [returns]
 * @property {string} [result] What the function must return, if that is fixed.
 * @property {string} [focus] The variable that code here favours.
 * @property {boolean} [isInLoop]
 */

export const NUMBER = { kind: "number", text: "number", rank: 0, fields: [] };
export const CLOSURE = { kind: "closure", text: "((n: number) => number)", rank: 0, fields: [] };

const LOCAL_NAMES = ["a", "b", "c", "p", "q", "x", "y", "self", "result", "p_x", "a_1"];

export const isObject = ({ fields }) => fields.length > 0;
export const isPrivate = ({ name }) => name.startsWith("#");
export const isA = (type, wanted) => type === wanted || (!!type.base && isA(type.base, wanted));
export const access = (text, name) => (/^\d/.test(name) ? `${text}[${name}]` : `${text}.${name}`);
export const canMake = (at, type) => type.rank < at.rank;

export function canUse(at, member) {
  return (member.rank ?? 0) < at.rank && (!isPrivate(member) || member.owner === at.owner);
}

export function pickIfAny({ dice }, items) {
  return items.length > 0 ? dice.pick(items) : undefined;
}

/** A name that is new to the function. Other functions use the same few. */
export function freshName({ dice, names }) {
  const free = LOCAL_NAMES.filter((name) => !names.has(name));
  const name = free.length > 0 ? dice.pick(free.slice(0, dice.chance(0.8) ? 4 : undefined)) : `v${names.size}`;
  names.add(name);
  return name;
}

export function inBlock(at, changes) {
  return { ...at, variables: [...at.variables], ...changes };
}

export function declare(at, text, type, isAssignable = false) {
  at.variables = [{ text, type, isAssignable }, ...at.variables.filter((other) => other.text !== text)];
  return text;
}

/** For code in which TypeScript has narrowed the variable that `path` starts with. */
export function without(at, path) {
  const [root] = /\w+/.exec(path.text);
  return { ...at, variables: at.variables.filter(({ text }) => /\w+/.exec(text)[0] !== root) };
}

export function fieldsOf(at, text, type) {
  return type.fields
    .filter((field) => canUse(at, field))
    .map(({ name, type, isReadonly, isOptional }) => ({
      text: access(text, name),
      type,
      isAssignable: !isReadonly,
      isOptional,
    }));
}

function pathsFrom(at, path) {
  return [path, ...fieldsOf(at, path.text, path.type).flatMap((field) => pathsFrom(at, field))];
}

/** A variable or a part of one that `accepts`. The nearest are the likeliest, since they are the ones that can vanish. */
export function pickPath(at, accepts) {
  const { dice, variables } = at;
  const groups = variables.map((each) => pathsFrom(at, each).filter(accepts));
  const focused = groups[variables.findIndex(({ text }) => text === at.focus)];
  if (focused?.length > 0 && dice.chance(0.6)) return dice.pick(focused);
  const filled = groups.filter((group) => group.length > 0);
  return pickIfAny(at, pickIfAny(at, dice.chance(0.75) ? filled.slice(0, 3) : filled) ?? []);
}

export function pickObjectType(at, accepts = () => true) {
  const types = at.types.filter((type) => canMake(at, type) && accepts(type));
  const classes = types.filter(({ kind }) => kind === "class");
  return pickIfAny(at, classes.length > 0 && at.dice.chance(0.35) ? classes : types);
}

export function pickType(at, chanceOfNumber) {
  if (at.dice.chance(0.06)) return CLOSURE;
  return (!at.dice.chance(chanceOfNumber) && pickObjectType(at)) || NUMBER;
}
