// A class's fields and its constructor.
import { braces } from "../syntax.mjs";
import { argumentList } from "./calls.mjs";
import { insideFunction, parameterList } from "./functions.mjs";
import { CLOSURE, declare, isPrivate, NUMBER } from "./places.mjs";
import { fieldType } from "./shapes.mjs";
import { statement } from "./statements.mjs";
import { condition, flat, rarely, value } from "./values.mjs";

const STYLES = ["property", "property", "assigned", "assigned", "initialised", "both"];

/** The fields that `type` adds to its base's. `style` says how each gets its first value. */
export function planFields(module, type) {
  const { dice } = module;
  const at = { ...module, rank: type.rank };
  const suffix = type.base ? String(type.base.fields.length) : "";
  const plan = (name, fieldOfType, style) => ({
    name: name + suffix,
    type: fieldOfType,
    style,
    owner: type,
    isReadonly: type.isImmutable,
  });
  const style = () => (type.isFunction ? "assigned" : dice.pick(STYLES));
  const fields = [plan("x", NUMBER, style())];
  if (dice.chance(type.base ? 0.2 : 0.8)) fields.push(plan("y", fieldType(at), style()));
  if (dice.chance(0.15)) fields.push({ ...plan("z", NUMBER, "optional"), isOptional: true });
  if (type.isFunction) return fields;
  if (module.year > 5 && dice.chance(0.25))
    fields.push({ ...plan("#secret", fieldType(at), dice.pick(["assigned", "initialised"])), isReadonly: false });
  if (dice.chance(0.07)) fields.push({ ...plan("tick", CLOSURE, "initialised"), isReadonly: true });
  return fields;
}

/** A subclass takes its base's parameters and then optional ones, so `new this.constructor(...)` suits both. */
export function planConstructor({ dice }, type, fields) {
  const inherited = type.base?.parameters.map((parameter) => ({ ...parameter, modifier: "" })) ?? [];
  const given = fields.filter(({ style }) => ["property", "assigned", "both"].includes(style));
  const required = type.base ? 0 : dice.chance(0.3) ? dice.between(0, given.length) : given.length;
  const own = given.map((field, index) => ({
    name: field.name.replace("#", ""),
    type: field.type,
    isOptional: index >= required,
    modifier: field.style !== "property" ? "" : field.isReadonly ? "readonly " : "public ",
  }));
  return [...inherited, ...own];
}

export function fieldDeclarations(module, type, fields) {
  const at = insideFunction(module, { rank: type.rank, owner: type, depth: module.dice.between(0, 1) });
  const expose = (field) => declare(at, `this.${field.name}`, field.type, !field.isReadonly);
  const isData = (field) => !field.isAccessor && !field.isOptional;
  // An initialiser that reads a parameter property sees it or not, as `useDefineForClassFields` has it.
  const early = module.mayLie ? fields.filter((field) => field.type === NUMBER && !isPrivate(field)) : [];
  for (const field of [...(type.base?.fields.filter((each) => !isPrivate(each)) ?? []), ...early])
    if (isData(field)) expose(field);
  const lines = fields
    .filter(({ style }) => style !== "property")
    .map((field) => {
      const start = `${field.isReadonly ? "readonly " : ""}${field.name}${field.isOptional ? "?" : ""}: ${field.type.text}`;
      if (field.style === "assigned" || field.style === "optional") return `${start};`;
      const initializer = value(at, field.type);
      expose(field);
      return `${start} = ${initializer};`;
    });
  // Defining it again empties a field and hides an accessor. Assigning does neither.
  const again =
    module.mayLie && type.base && !type.isSealed && module.dice.chance(0.3) && module.dice.pick(type.base.fields);
  if (again && again.type === NUMBER && !isPrivate(again))
    lines.push(`${again.name}: number${module.dice.pick(["", " = 6"])};`);
  return lines;
}

function afterFields(at, type, fields) {
  const { dice } = at;
  // An override that a base's constructor calls would find its own fields missing, whatever their types say.
  if (at.mayLie || type.isSealed) at.focus = declare(at, "this", type);
  else
    for (const field of fields) if (!field.isOptional) declare(at, `this.${field.name}`, field.type, !field.isReadonly);
  const statements = dice.chance(0.35) ? [statement(at)] : [];
  if (dice.chance(0.2))
    statements.push(
      `console.log("new ${type.text}"${dice.chance(0.2) && !type.isFunction ? ", new.target === " + type.text : ""});`,
    );
  if (dice.chance(0.08)) statements.push(`${dice.chance(0.5) ? `if (${rarely(at)}) ` : ""}kept.push(this);`);
  if (dice.chance(0.04)) statements.push(`if (${condition(at)}) return;`);
  if (at.mayLie && !type.isSealed && dice.chance(at.dishonesty * 3))
    statements.push(`if (${condition(at)}) return Object.create(this);`);
  return statements;
}

export function constructorParts(module, type, fields) {
  const { dice } = module;
  const at = insideFunction(module, { rank: type.rank, owner: type, nesting: 0 });
  const list = parameterList(at, type.parameters, { mayHide: false });
  const statements = [];
  if (type.base) {
    if (dice.chance(0.2)) statements.push(`console.log(${value(flat(at), NUMBER)});`);
    const passed = type.base.parameters.map(({ name }) => name).join(", ");
    statements.push(`super${dice.chance(0.5) ? `(${passed})` : argumentList(at, type.base.parameters)};`);
  }
  const assigned = fields.filter(({ style }) => ["assigned", "both", "optional"].includes(style));
  for (const { name, type: fieldOfType, isOptional } of dice.chance(0.25) ? assigned.toReversed() : assigned) {
    if (!isOptional)
      statements.push(`this.${name} = ${dice.chance(0.75) ? name.replace("#", "") : value(at, fieldOfType)};`);
    else if (dice.chance(0.5)) statements.push(`if (${condition(at)}) this.${name} = ${value(flat(at), NUMBER)};`);
  }
  return { list, body: braces([...statements, ...afterFields(at, type, fields)]) };
}
