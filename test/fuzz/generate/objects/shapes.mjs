// The types that are not classes.
import { CLOSURE, isObject, NUMBER, pickObjectType } from "./places.mjs";

export function fieldType(at) {
  const nested = at.dice.chance(0.3) && pickObjectType(at, ({ fields }) => fields.every(({ type }) => !isObject(type)));
  return nested || NUMBER;
}

const members = (fields) =>
  fields.map(
    ({ name, type, isOptional, isReadonly }) =>
      `${isReadonly ? "readonly " : ""}${name}${isOptional ? "?" : ""}: ${type.text}`,
  );

function alias(module, stem, definition, properties) {
  const text = module.nextName(stem);
  module.types.push({ text, rank: module.nextRank(), fields: [], ...properties });
  return `${module.exported(text)}type ${text} = ${definition};`;
}

export function recordType(module) {
  const { dice } = module;
  const fields = [
    { name: "x", type: NUMBER },
    { name: "y", type: fieldType(module) },
  ];
  if (dice.chance(0.35)) fields.push({ name: "z", type: NUMBER, isOptional: true });
  if (dice.chance(0.12)) fields.push({ name: "next", type: CLOSURE, isReadonly: true });
  return alias(module, "Point", `{ ${members(fields).join("; ")} }`, { kind: "record", fields });
}

export function tupleType(module) {
  const fields = [NUMBER, fieldType(module)].map((type, index) => ({ name: String(index), type }));
  return alias(module, "Pair", `[${fields.map(({ type }) => type.text).join(", ")}]`, { kind: "tuple", fields });
}

export function typedArrayType(module) {
  const builtin = module.dice.pick(["Float64Array", "Float32Array", "Int32Array", "Uint8Array", "Uint8ClampedArray"]);
  const fields = module.dice.several(2, 3, (index) => ({ name: String(index), type: NUMBER }));
  return alias(module, "Lanes", builtin, { kind: "typedArray", builtin, fields });
}

export function unionType(module) {
  const { dice } = module;
  const arms = ["ok", "failed"].map((tag, index) => {
    const fields = [{ name: dice.chance(0.3) ? "x" : ["half", "rest"][index], type: NUMBER }];
    if (dice.chance(0.4)) fields.push({ name: "y", type: fieldType(module) });
    const text = `{ ${[`kind: "${tag}"`, ...members(fields)].join("; ")} }`;
    return { kind: "record", text, tag, fields, rank: module.nextRank() };
  });
  const empty = dice.pick(["null", "undefined", undefined]);
  const definition = [...arms.map(({ text }) => text), ...(empty ? [empty] : [])].join(" | ");
  return alias(module, "Result", definition, { kind: "union", arms, empty });
}

export function nullableType(module) {
  const inner = pickObjectType(module, isObject);
  const empty = module.dice.pick(["null", "undefined"]);
  return inner && alias(module, "Maybe", `${inner.text} | ${empty}`, { kind: "nullable", arms: [inner], empty });
}
