import { dottable, leading, tight } from "../syntax.mjs";
import { argumentList, call } from "./calls.mjs";
import { lie } from "./lies.mjs";
import { literal } from "./literals.mjs";
import {
  canMake,
  canUse,
  CLOSURE,
  fieldsOf,
  isA,
  isObject,
  isPrivate,
  NUMBER,
  pickIfAny,
  pickObjectType,
  pickPath,
  without,
} from "./places.mjs";

const SMALL = ["0", "1", "2", "3", "4", "5", "7", "-1"];
const EDGES = ["-0", "0.1", "300", "2147483648", "NaN"];
const ARITHMETIC = ["+", "+", "+", "-", "-", "*", "*", "/", "|", "^"];

const deeper = (at) => ({ ...at, depth: at.depth - 1 });
export const flat = (at) => ({ ...at, depth: 0 });
const operand = (at, type = NUMBER) => tight(value(at, type));
export const read = ({ text, isOptional }) => (isOptional ? `(${text} ?? 9)` : text);

export function constant({ dice }) {
  return dice.pick(dice.chance(0.93) ? SMALL : EDGES);
}

/** An expression of `type` that may stand as an argument. */
export function value(at, type) {
  const { dice } = at;
  const told = at.mayLie && dice.chance(at.dishonesty) && lie(at, type);
  if (told) return told;
  if (at.depth <= 0 || dice.chance(0.15)) return leaf(at, type);
  return (
    (dice.chance(0.4) && call(deeper(at), type)) || dice.choose(type === NUMBER ? NUMBERS : OBJECTS, deeper(at), type)
  );
}

function leaf(at, type) {
  const { dice } = at;
  if (type === NUMBER && dice.chance(at.busyness)) return effect(flat(at));
  const path = dice.chance(type === NUMBER ? 0.8 : 0.6) && pickPath(at, (each) => isA(each.type, type));
  return path ? read(path) : literal(flat(at), type);
}

export function numberTarget(at) {
  return pickPath(at, ({ type, isAssignable, isOptional }) => type === NUMBER && isAssignable && !isOptional)?.text;
}

function effect(at) {
  const serial = at.dice.between(10, 99);
  const target = at.dice.chance(0.5) && numberTarget(at);
  return target ? at.dice.pick([`${target}++`, `(${target} = ${serial})`]) : `(console.log(${serial}), ${serial})`;
}

/** `& 7` keeps TypeScript from narrowing, and from calling a comparison of constants unintended. */
export function rarely(at) {
  return `(${operand(flat(at))} & ${at.dice.pick([3, 3, 7])}) === ${at.dice.between(0, 3)}`;
}

export function condition(at) {
  const left = operand(flat(at));
  return at.dice.chance(0.5) ? `(${left} & 1) === ${at.dice.between(0, 1)}` : `${left} > ${operand(flat(at))}`;
}

export function assignment(at, accepts = () => true) {
  const path = pickPath(at, (each) => each.isAssignable && canMake(at, each.type) && accepts(each));
  if (!path) return undefined;
  const operator = path.type === NUMBER && !path.isOptional ? at.dice.pick(["=", "=", "+=", "+=", "*="]) : "=";
  return `${path.text} ${operator} ${value(at, path.type)}`;
}

/** A field of an object that need not have a name. */
function fieldOfValue(at, type) {
  const matching = (holder, text) => fieldsOf(at, text, holder).filter((field) => isA(field.type, type));
  const holder = pickObjectType(at, (each) => matching(each, "").length > 0);
  return holder && read(at.dice.pick(matching(holder, dottable(value(at, holder)))));
}

/** A field that is read, perhaps changed by what comes next, and read again. */
function readTwice(at) {
  const path = pickPath(at, ({ type, text }) => type === NUMBER && /[.[]/.test(text));
  if (!path) return undefined;
  const inner = { ...at, focus: at.dice.chance(0.5) ? /\w+/.exec(path.text)[0] : undefined };
  return `${read(path)} - ${tight(call(inner, NUMBER) ?? effect(inner))} * ${read(path)}`;
}

function identity(at) {
  const path = pickPath(at, ({ type }) => isObject(type));
  const other = path && pickPath(at, ({ type }) => type === path.type);
  const right = other && ((at.dice.chance(0.3) && call(at, path.type)) || other.text);
  return right && `${path.text} === ${right} ? 1 : 0`;
}

/** What looks at an object as a whole, or picks its key at run time. */
function reflection(at) {
  const { dice } = at;
  const path = pickPath(at, ({ type }) => isObject(type));
  if (!path) return undefined;
  const { text, type } = path;
  const members = [...type.fields, ...(type.methods ?? [])].filter((member) => !isPrivate(member));
  const numbers = type.fields.filter(
    (field) => field.type === NUMBER && !field.isOptional && !isPrivate(field) && canUse(at, field),
  );
  const key = () =>
    (type.kind === "record" || type.kind === "class" ? JSON.stringify : String)(dice.pick(numbers).name);
  const someClass = pickIfAny(
    at,
    at.types.filter(({ kind }) => kind === "class"),
  );
  return dice.pick([
    () => `"${pickIfAny(at, members)?.name ?? "z"}" in (${text} as object) ? 1 : 0`,
    () => `Object.keys(${text}).length`,
    () => someClass && `(${text} as object) instanceof ${someClass.text} ? 1 : 0`,
    () => (numbers.length > 0 ? `${text}[${condition(at)} ? ${key()} : ${key()}]` : undefined),
    () => (type.kind === "tuple" || type.kind === "typedArray" ? `${text}.length` : `(typeof ${text}).length`),
  ])();
}

function numberIn(at, text, type) {
  const field = pickIfAny(
    at,
    fieldsOf(at, text, type).filter((each) => each.type === NUMBER),
  );
  return field ? read(field) : constant(at);
}

function unionRead(at) {
  const path = pickPath(at, ({ type }) => type.kind === "union");
  if (!path) return undefined;
  const { text, type } = path;
  const [first, second] = type.arms.map((arm) => numberIn(at, text, arm));
  const inner = `${text}.kind === "${type.arms[0].tag}" ? ${first} : ${second}`;
  if (at.dice.chance(0.2)) return `${text}${type.empty ? "?" : ""}.kind.length ?? 0`;
  if (!type.empty) return inner;
  return `${at.dice.pick([`${text} === ${type.empty}`, `${text} == null`, `!${text}`])} ? -1 : ${inner}`;
}

function optionalChain(outer) {
  const path = pickPath(outer, ({ type }) => type.kind === "nullable");
  if (!path) return undefined;
  const at = without(outer, path);
  const [inner] = path.type.arms;
  const usable = (members) => members?.filter((member) => canUse(at, member) && !isPrivate(member)) ?? [];
  const method = pickIfAny(
    at,
    usable(inner.methods).filter(({ returns }) => returns === NUMBER),
  );
  const field = pickIfAny(
    at,
    usable(inner.fields).filter(({ type }) => type === NUMBER),
  );
  if (method && at.dice.chance(0.6)) return `${path.text}?.${method.name}${argumentList(at, method.parameters)} ?? -1`;
  return field && `${path.text}?.${/^\d/.test(field.name) ? `[${field.name}]` : field.name} ?? -1`;
}

function closureCall(at) {
  const callee = pickPath(at, ({ type }) => type === CLOSURE)?.text ?? call(at, CLOSURE);
  return callee && `${callee}(${value(at, NUMBER)})`;
}

function withFallback(at, type) {
  const path = pickPath(at, (each) => each.type.kind === "nullable" && each.type.arms[0] === type);
  return path && `${path.text} ?? ${operand(without(at, path), type)}`;
}

function assigned(at, type) {
  const text = assignment(at, (path) => path.type === type);
  return text && `(${leading(text)})`;
}

const ANY_TYPE = {
  conditional: [3, (at, type) => `${condition(at)} ? ${operand(at, type)} : ${operand(at, type)}`],
  assigned: [1, assigned],
  fieldOfValue: [5, fieldOfValue],
};

const NUMBERS = {
  ...ANY_TYPE,
  arithmetic: [14, (at) => `${operand(at)} ${at.dice.pick(ARITHMETIC)} ${operand(at)}`],
  builtin: [1, (at) => `Math.${at.dice.pick(["max", "min", "imul"])}(${value(at, NUMBER)}, ${value(at, NUMBER)})`],
  readTwice: [3, readTwice],
  identity: [1, identity],
  reflection: [2, reflection],
  unionRead: [12, unionRead],
  optionalChain: [12, optionalChain],
  closureCall: [10, closureCall],
};

const OBJECTS = {
  ...ANY_TYPE,
  literal: [18, (at, type) => literal(at, type)],
  withFallback: [8, withFallback],
};
