import { planDeclaration } from "./declarations.mjs";
import { expression } from "./expressions.mjs";
import { calleeParts, functionParts, insideFunction } from "./functions.mjs";
import { inNewScope, pickReference } from "./scope.mjs";
import { statement } from "./statements.mjs";
import { ALWAYS, braces, privatePrefix } from "./syntax.mjs";

const isPublic = ({ name }) => !name.startsWith("#");

/** Method and getter names differ from every record field, so that no assignment can replace one. */
export function classDeclaration(at, binding, prefix) {
  const { dice } = at;
  const statics = { name: binding.name, kind: "container", isReady: true, members: [] };
  const instance = { kind: "record", isReady: true, members: [] };
  const inside = inNewScope(at);
  inside.scope.declare(statics);
  const lines = [];
  const modifier = (owner) => (owner === statics ? "static " : "");

  const addField = (owner, name) => {
    lines.push(`${modifier(owner)}${name} = ${expression({ ...insideFunction(inside), depth: 1 }, "value")};`);
    owner.members.push({ name, kind: "value", isMutable: true, isReady: true });
  };
  const addMethod = (owner, name) => {
    const method = { name, isMethod: owner === instance, isMarked: owner === instance || dice.chance(0.6) };
    const { list, body } = calleeParts(inside, method, { self: owner });
    lines.push(`${method.isMarked ? ALWAYS : ""}${modifier(owner)}${name}${list} ${body}`);
    owner.members.push({ ...method, isReady: true });
  };
  const addGetter = (name) => {
    const options = { kinds: [], returns: "value", size: dice.between(0, 1), self: instance };
    const { body } = functionParts({ ...inside, depth: 2, nesting: 1, budget: { left: 3 } }, options);
    lines.push(`${ALWAYS}get ${name}() ${body}`);
    instance.members.push({ name, kind: "value", isReady: true });
  };

  if (dice.chance(0.4)) addField(statics, "total");
  if (dice.chance(0.4)) addMethod(statics, "make");
  addField(instance, "x");
  lines.push("constructor(public y) {}");
  if (at.year > 5 && dice.chance(0.25)) addField(instance, "#secret");
  if (at.year > 5 && dice.chance(0.3)) addMethod(dice.chance(0.7) ? instance : statics, "#help");
  if (dice.chance(0.4)) addGetter("size");
  if (dice.chance(0.4)) lines.push(openMethod(inside, instance));
  addMethod(instance, "step");

  binding.kind = "class";
  binding.members = statics.members.filter(isPublic);
  binding.instanceMembers = instance.members.filter(isPublic);
  return `${prefix}class ${binding.name} ${braces(lines)}`;
}

/** A method that a subclass may override, so no call of it is marked. */
function openMethod(at, instance) {
  const method = { name: "open", isMethod: true, isUnmarkable: true };
  const { list, body } = calleeParts(at, method, { self: instance, kinds: ["value"], returns: "value" });
  instance.members.push({ ...method, isReady: true });
  return `open${list} ${body}`;
}

/** Calls around `super(...)`, where the compiler puts the fields and `this` is not there yet. */
function derivedConstructor(at, instance) {
  const before = inNewScope(insideFunction(at), { isFunction: true, reserved: ["given"] });
  before.scope.parent.declare({ name: "given", kind: "value", isReady: true });
  const inner = { ...before, depth: 2, nesting: 1, budget: { left: 5 } };
  const statements = at.dice.several(0, 1, () => statement(inner));
  statements.push(`super(${expression(inner, "value")});`);
  before.scope.parent.declare({ ...instance, name: "this" });
  statements.push(...at.dice.several(0, 2, () => statement(inner)));
  return `constructor(${at.dice.pick(["", "public "])}given) ${braces(statements)}`;
}

export function subclassDeclaration(at, binding, prefix) {
  const { dice } = at;
  const base = pickReference(at, ({ instanceMembers, isDerived }) => instanceMembers && !isDerived);
  if (!base) return classDeclaration(at, binding, prefix);
  const { members, instanceMembers } = base.binding;
  const statics = { kind: "container", isReady: true, members: [...members] };
  const instance = { kind: "record", isReady: true, members: [...instanceMembers] };
  const withSuper = (inherited) => {
    const inside = inNewScope(at);
    const methods = inherited.filter(({ kind }) => kind === "function").map((each) => ({ ...each, isMethod: false }));
    inside.scope.declare({ name: "super", kind: "container", isReady: true, members: methods });
    return inside;
  };
  const lines = [];
  if (dice.chance(0.5))
    lines.push(`z = ${expression({ ...insideFunction(at, { self: instance }), depth: 1 }, "value")};`);
  if (dice.chance(0.6)) lines.push(derivedConstructor(at, instance));
  if (instanceMembers.some(({ name }) => name === "open") && dice.chance(0.7)) {
    // `step` may call it, so it must not call `step`.
    const earlier = instanceMembers.filter(({ name }) => name !== "step");
    lines.push(openMethod(withSuper(earlier), { ...instance, members: earlier.filter(({ name }) => name !== "open") }));
  }
  for (const [owner, inherited, modifier] of [
    [instance, instanceMembers, ""],
    [statics, members, "static "],
  ]) {
    if (dice.chance(0.4)) continue;
    const method = { name: "more", isMethod: owner === instance, isMarked: true };
    const { list, body } = calleeParts(withSuper(inherited), method, { self: owner });
    lines.push(`${ALWAYS}${modifier}more${list} ${body}`);
    owner.members.push({ ...method, isReady: true });
  }
  Object.assign(binding, {
    kind: "class",
    isDerived: true,
    members: statics.members,
    instanceMembers: instance.members,
  });
  return `${prefix}class ${binding.name} extends ${base.text} ${braces(lines)}`;
}

/** How an exported binding looks from outside its module or namespace. */
export function seenFromOutside(binding, name = binding.name) {
  return { ...binding, name, isMutable: false, varOwner: undefined };
}

export function namespaceDeclaration(at, binding, prefix) {
  const inside = inNewScope(at, { isFunction: true, reserved: [binding.name] });
  const plans = ["state", "callee", at.dice.pick(["variable", "callee"])].map((form) => planDeclaration(inside, form));
  const exported = plans.filter((_, index) => index === 1 || at.dice.chance(0.6));
  const lines = plans.map((plan) =>
    plan.write(exported.includes(plan) ? "export " : plan.bindings[0].kind ? privatePrefix(at) : ""),
  );
  binding.kind = "container";
  binding.members = exported.flatMap(({ bindings }) => bindings.map((member) => seenFromOutside(member)));
  return `${prefix}namespace ${binding.name} ${braces(lines)}`;
}

export function enumDeclaration({ dice }, binding, prefix) {
  binding.kind = "container";
  binding.members = ["A", "B", "C"].map((name) => ({ name, kind: "value", isReady: true }));
  const members = `A = ${dice.pick(["0", "-1", "4", "0.5"])}, B, C = ${dice.pick(['"s"', "A | 8", "-B"])}`;
  return `${prefix}${dice.chance(0.4) ? "const " : ""}enum ${binding.name} { ${members} }`;
}
