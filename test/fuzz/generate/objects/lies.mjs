// What only a program with no promise may do: values that belie their types, and changes to an object's make-up.
import { tight } from "../syntax.mjs";
import { literal } from "./literals.mjs";
import { isObject, isPrivate, NUMBER, pickIfAny, pickPath } from "./places.mjs";
import { constant, flat, numberTarget } from "./values.mjs";

const SPY = `{ get(target, key) { console.log("get", key); return Reflect.get(target, key); }, set(target, key, to) { console.log("set", key); return Reflect.set(target, key, to); } }`;

/** Code that runs where no call is written, and changes something. */
function hook(at, label) {
  const serial = at.dice.between(10, 99);
  const target = numberTarget({
    ...at,
    rank: 1,
    variables: at.variables.filter(({ text }) => !text.startsWith("this")),
  });
  return `{ console.log("${label}"); ${target ? `${target} = ${serial}; ` : ""}return ${constant(at)}; }`;
}

const canPose = (type) => isObject(type) && !type.isSealed && type.kind !== "typedArray";

export function lie(at, type) {
  const { dice } = at;
  if (type === NUMBER) {
    const convertible = () => `{ valueOf() ${hook(at, "valueOf")} }`;
    return `${dice.pick([convertible, convertible, () => dice.pick(['"1"', "undefined", "null"])])()} as any`;
  }
  if (!canPose(type) || type.tag) return undefined;
  const honest = literal(flat(at), type);
  return dice.chance(0.5) ? `Object.create(${honest})` : `new Proxy(${honest}, ${SPY})`;
}

export function replacement(at) {
  return `function () ${hook(at, "replaced")}`;
}

export function tampering(at) {
  const path = at.mayLie && at.dishonesty > 0 && pickPath(at, ({ type }) => canPose(type));
  if (!path) return undefined;
  const { text, type } = path;
  const field =
    pickIfAny(
      at,
      type.fields.filter((each) => each.type === NUMBER && !isPrivate(each)),
    )?.name ?? "extra";
  const method = pickIfAny(at, type.methods?.filter((each) => each.returns === NUMBER && !isPrivate(each)) ?? [])?.name;
  const loose = tight(`${text} as any`);
  const changes = [
    () => `${loose}.extra = ${constant(at)};`,
    () => `delete ${loose}${at.dice.allows("optional-delete") ? at.dice.pick(["", "?."]) : ""}["${field}"];`,
    () => `console.log(${loose}.extra, ${loose}.toString === undefined);`,
    () => `Object.assign(${text}, { "${field}": ${constant(at)} });`,
    () => `Object.defineProperty(${text}, "${field}", { get() ${hook(at, "get")}, set(to) {}, configurable: true });`,
    () => `Object.freeze(${text});`,
  ];
  const changesOfMethod = [
    () => `${at.dice.pick([text, loose])}.${method} = ${replacement(at)};`,
    () => `Object.assign(${text}, { ${method}: ${replacement(at)} });`,
    () =>
      `Object.setPrototypeOf(${text}, { __proto__: Object.getPrototypeOf(${text}), ${method}: ${replacement(at)} });`,
  ];
  return at.dice.pick(method && at.dice.chance(0.5) ? changesOfMethod : changes)();
}
