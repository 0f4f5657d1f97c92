import { ALWAYS, braces } from "../syntax.mjs";
import { callFunction } from "./calls.mjs";
import { constructorParts, fieldDeclarations, planConstructor, planFields } from "./constructors.mjs";
import {
  atTopLevel,
  insideFunction,
  marker,
  patch,
  planFunction,
  planParameters,
  signatureAndBody,
} from "./functions.mjs";
import { literal } from "./literals.mjs";
import { declare, isPrivate, NUMBER, pickIfAny, pickType } from "./places.mjs";
import { overwrite, statement } from "./statements.mjs";
import { constant } from "./values.mjs";

function insideMethod(module, type, { rank, returnsThis }) {
  const inherited = type.base?.methods.filter((method) => !isPrivate(method)) ?? [];
  const functions = [
    ...module.functions,
    ...inherited.map((each) => ({ ...each, name: `super.${each.name}`, isUnmarkable: true })),
  ];
  const at = insideFunction(module, { rank, owner: type, functions, result: returnsThis ? "this" : undefined });
  at.focus = declare(at, "this", type);
  return at;
}

function writeMethod(module, type, method, options) {
  const self = type.isFunction ? type.text : undefined;
  const { head, body } = signatureAndBody(insideMethod(module, type, method), method, { self, ...options });
  const isFinal = type.hasFinalMethods || (isPrivate(method) && module.dice.chance(0.5));
  const start = isFinal ? ALWAYS : module.dice.chance(0.2) ? "/* @inline */ " : "";
  return type.isFunction
    ? `${type.text}.prototype.${method.name} = function ${head} ${body};`
    : `${start}${method.name}${head} ${body}`;
}

/** Names differ from class to class, so that none can stand in for another by its shape. */
function addMethod(module, type, stem, signature, options) {
  const method = { name: module.nextName(stem), owner: type, rank: module.nextRank(), ...signature };
  const text = writeMethod(module, type, method, options);
  type.methods.push(method);
  return text;
}

function mutator(module, type) {
  if (type.isImmutable) return undefined;
  const opening = (at) => overwrite(at, "this", type, at.dice.chance(0.3));
  const signature = { parameters: planParameters(module, 1, 2, type), returns: type, returnsThis: true };
  return addMethod(module, type, "move", signature, { opening, size: module.dice.pick([0, 0, 1]) });
}

function setAll(module, type) {
  const fields = type.fields.filter((field) => !field.isReadonly && !field.isAccessor && !isPrivate(field));
  if (fields.length === 0) return undefined;
  const parameters = fields.map(({ name, type }) => ({ name, type }));
  const opening = () => fields.map(({ name }) => `this.${name} = ${name};`);
  return addMethod(
    module,
    type,
    "set",
    { parameters, returns: type, returnsThis: true, setsAll: true },
    { opening, size: 0 },
  );
}

function accessorPair(module, type, { name, rank, type: fieldType, isReadonly }) {
  const start = type.hasFinalMethods ? ALWAYS : "";
  const { head, body } = signatureAndBody(
    insideMethod(module, type, { rank }),
    { parameters: [], returns: fieldType },
    { size: module.dice.pick([0, 0, 1]) },
  );
  const getter = `${start}get ${name}${head} ${body}`;
  if (isReadonly) return getter;
  const at = insideMethod(module, type, { rank });
  declare(at, "to", fieldType);
  return `${getter}\nset ${name}(to: ${fieldType.text}) ${braces([...overwrite(at, "this", type, false).slice(0, 1), statement(at)])}`;
}

function accessor(module, type) {
  if (type.isFunction) return undefined;
  const isReadonly = type.isImmutable || module.dice.chance(0.5);
  const field = { name: module.nextName("size"), type: NUMBER, rank: module.nextRank(), isAccessor: true, isReadonly };
  const text = accessorPair(module, type, field);
  type.fields.push(field);
  return text;
}

function staticMethod(module, type) {
  if (type.isFunction) return undefined;
  const key = module.nextName("of");
  const callee = planFunction(module, `${type.text}.${key}`, { returns: module.dice.pick([type, type, NUMBER]) });
  const result =
    callee.returns === type && type.parameters.every((each) => each.type === NUMBER) && module.dice.chance(0.3)
      ? `new this(${type.parameters.map(() => constant(module)).join(", ")})`
      : undefined;
  const { head, body } = signatureAndBody(insideFunction(module, { owner: type, result }), callee);
  const start = module.dice.chance(0.4) ? "" : marker({ ...module, publishes: false });
  // Only a static that no marker names may be replaced, so its calls get none either.
  callee.isUnmarkable = start === "";
  module.functions.push(callee);
  type.statics.push({ ...callee, key });
  return `${start}static ${key}${head} ${body}`;
}

function override(module, type) {
  const members =
    type.base && !type.base.isSealed
      ? [...type.base.methods, ...type.base.fields.filter(({ isAccessor }) => isAccessor)]
      : [];
  const member = pickIfAny(
    module,
    members.filter((each) => !isPrivate(each) && !type.overridden.includes(each)),
  );
  if (!member) return undefined;
  type.overridden.push(member);
  if (member.isAccessor) return accessorPair(module, type, member);
  const callsSuper = (at) => [`${callFunction(at, { ...member, name: `super.${member.name}`, isUnmarkable: true })};`];
  const opening = (at) => [`console.log("${type.text}");`, ...(module.dice.chance(0.5) ? callsSuper(at) : [])];
  return writeMethod(module, type, member, { opening });
}

/** It favours what the base overrides, where the wrong class would show. */
function callerOfSuper(module, type) {
  const { base } = type;
  const isMethod = (member) => member.parameters && !isPrivate(member);
  const method =
    base && (pickIfAny(module, base.overridden.filter(isMethod)) ?? pickIfAny(module, base.methods.filter(isMethod)));
  if (!method) return undefined;
  const opening = (at) => [`${callFunction(at, { ...method, name: `super.${method.name}`, isUnmarkable: true })};`];
  return addMethod(module, type, "more", { parameters: [], returns: NUMBER }, { opening, size: 0 });
}

const withSignature = (stem, returnsOf) => (module, type) =>
  stem.startsWith("#") && (type.isFunction || module.year === 5)
    ? undefined
    : addMethod(module, type, stem, {
        parameters: planParameters(module, 0, 2, type),
        returns: returnsOf(module, type),
      });

const MEMBERS = {
  derived: [8, withSignature("plus", (_, type) => type)],
  measure: [6, withSignature("dot", () => NUMBER)],
  other: [2, withSignature("to", (module) => pickType(module, 0))],
  helper: [2, withSignature("#help", (module, type) => module.dice.pick([NUMBER, type]))],
  mutator: [9, mutator],
  setAll: [2, setAll],
  accessor: [4, accessor],
  staticMethod: [3, staticMethod],
  override: [25, override],
  callerOfSuper: [10, callerOfSuper],
};

function planClass(module, base, isFunction) {
  const { dice } = module;
  const text = module.nextName(base ? "Sub" : "Vec");
  const isFrozen = !isFunction && dice.chance(module.chanceOfFrozen);
  // A promise holds for the whole family, since a subclass's instance also goes by its base's type.
  const hasFinalMethods = base ? base.hasFinalMethods : !isFunction && dice.chance(0.15);
  return {
    kind: "class",
    text,
    base,
    isFunction,
    isFrozen,
    hasFinalMethods,
    isSealed: isFrozen || hasFinalMethods || !!base?.isSealed,
    isImmutable: base ? base.isImmutable : dice.chance(0.4),
    fields: [...(base?.fields ?? [])],
    methods: [...(base?.methods ?? [])],
    statics: [],
    overridden: [],
  };
}

/** Fills in `type`, and gives the text of its parts. */
function classParts(module, type) {
  const { dice } = module;
  // It comes before the constructor in rank, so that the constructor may call it.
  const earlyRank = !type.base && dice.chance(0.2) && module.nextRank();
  type.rank = type.base?.rank ?? module.nextRank();
  const fields = planFields(module, type);
  type.fields.push(...fields);
  type.parameters = planConstructor(module, type, fields);
  const members = earlyRank
    ? [addMethod(module, type, "check", { parameters: [], returns: NUMBER, rank: earlyRank })]
    : [];
  const declarations = type.isFunction ? [] : fieldDeclarations(module, type, fields);
  const constructor = constructorParts(module, type, fields);
  module.types.push(type);
  members.push(...dice.several(type.base ? 1 : 2, type.base ? 2 : 3, () => dice.choose(MEMBERS, module, type)));
  const isImplicit = type.parameters.length === (type.base?.parameters.length ?? 0) && dice.chance(0.7);
  return { declarations, constructor: isImplicit && !type.isFunction ? undefined : constructor, members };
}

function patches(module, type) {
  const replaceable = (members) => members.filter((each) => each.returns === NUMBER && !isPrivate(each));
  const method =
    !type.isSealed &&
    pickIfAny(
      module,
      replaceable(type.methods).filter(({ owner }) => owner === type),
    );
  const maker =
    module.dice.allows("replaced-statics") &&
    pickIfAny(
      module,
      replaceable(type.statics).filter(({ isUnmarkable }) => isUnmarkable),
    );
  return [
    ...(method ? patch(module, `${type.text}.prototype`, method.name) : []),
    ...(maker ? patch(module, type.text, maker.key, maker) : []),
  ];
}

function promise(module, type) {
  const { dice } = module;
  const published = module.publishes && module.isLibrary && dice.chance(0.7) ? "/** @inlinable */ " : "";
  if (!type.isFrozen) return published + module.exported(type.text);
  if (module.publishes || dice.chance(0.75)) {
    return `${published}/* ${dice.chance(0.9) ? "@frozen" : "@_fixed_layout"} */ ${module.exported(type.text)}`;
  }
  module.frozen.push(`./${module.name}.ts#${type.text}`);
  return module.exported(type.text) || "export ";
}

/** The base is a value, and of a subclass of what its annotation says. */
function mixin(module, { text, base }, lines) {
  const [name, prefix] = [module.nextName("mixin"), module.exported(text)];
  return [
    `${module.hidden}function ${name}(Base: typeof ${base.base.text}) { return class extends Base ${braces(lines)}; }`,
    `${prefix}const ${text} = ${name}(${base.text});`,
    `${prefix}type ${text} = InstanceType<typeof ${text}>;`,
  ].join("\n");
}

export function classDeclaration(module, base, isMixin = false) {
  const { dice } = module;
  const type = planClass(module, base, false);
  const lines = [];
  if (dice.chance(0.2)) {
    const name = module.nextName("count");
    lines.push(`static ${name}: number = ${constant(module)};`);
    module.variables.push({ text: `${type.text}.${name}`, type: NUMBER, isAssignable: true, isExported: true });
  }
  const { declarations, constructor, members } = classParts(module, type);
  lines.push(
    ...declarations,
    ...(constructor ? [`constructor(${constructor.list}) ${constructor.body}`] : []),
    ...members,
  );
  if (!isMixin && dice.chance(0.12)) {
    const name = module.nextName("ZERO");
    lines.push(`static readonly ${name}: ${type.text} = ${literal(atTopLevel(module), type)};`);
    module.variables.push({ text: `${type.text}.${name}`, type, isExported: true });
  }
  // Through a subclass, `new this(...)` makes another class.
  for (const inherited of base?.statics ?? [])
    module.functions.push({ ...inherited, name: `${type.text}.${inherited.key}` });
  if (isMixin) return mixin(module, type, lines);
  const heritage = base ? ` extends ${base.text}` : "";
  return [`${promise(module, type)}class ${type.text}${heritage} ${braces(lines)}`, ...patches(module, type)].join(
    "\n",
  );
}

export function subclassDeclaration(module) {
  const base = pickIfAny(
    module,
    module.types.filter(({ kind, isFunction }) => kind === "class" && !isFunction),
  );
  return base && classDeclaration(module, base);
}

export function mixinDeclaration(module) {
  const isOpen = ({ kind, isFunction, isSealed }) => kind === "class" && !isFunction && !isSealed;
  const base = module.mayLie && module.dice.allows("mixins") && pickIfAny(module, module.types.filter(isOpen));
  return base ? `${classDeclaration(module, base)}\n${classDeclaration(module, module.types.at(-1), true)}` : undefined;
}

/** `function C() {}` with `C.prototype.m = function () {}`. */
export function constructorFunction(module) {
  const type = { ...planClass(module, undefined, true), isImmutable: false };
  const { constructor, members } = classParts(module, type);
  const signature = ({ name, parameters, returns }) =>
    `${name}(${parameters.map((each, index) => `p${index}${each.isOptional ? "?" : ""}: ${each.type.text}`).join(", ")}): ${returns.text};`;
  const fields = type.fields.map(({ name, type, isOptional }) => `${name}${isOptional ? "?" : ""}: ${type.text};`);
  const prefix = module.exported(type.text);
  return [
    `${prefix}interface ${type.text} ${braces([...fields, ...type.methods.map(signature)])}`,
    `${prefix}function ${type.text}(${[`this: ${type.text}`, constructor.list].join(", ")}) ${constructor.body}`,
    ...members,
    ...patches(module, type),
  ].join("\n");
}
