import { planDeclaration } from "./declarations.mjs";
import { expression } from "./expressions.mjs";
import { calleeParts, functionParts, insideFunction } from "./functions.mjs";
import { inNewScope } from "./scope.mjs";
import { ALWAYS, braces } from "./syntax.mjs";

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
  if (dice.chance(0.25)) addField(instance, "#secret");
  if (dice.chance(0.3)) addMethod(dice.chance(0.7) ? instance : statics, "#help");
  if (dice.chance(0.4)) addGetter("size");
  addMethod(instance, "step");

  binding.kind = "class";
  binding.members = statics.members.filter(isPublic);
  binding.instanceMembers = instance.members.filter(isPublic);
  return `${prefix}class ${binding.name} ${braces(lines)}`;
}

/** How an exported binding looks from outside its module or namespace. */
export function seenFromOutside(binding, name = binding.name) {
  return { ...binding, name, isMutable: false, varOwner: undefined };
}

export function namespaceDeclaration(at, binding, prefix) {
  const inside = inNewScope(at, { isFunction: true, reserved: [binding.name] });
  const plans = ["state", "callee", at.dice.pick(["variable", "callee"])].map((form) => planDeclaration(inside, form));
  const exported = plans.filter((_, index) => index === 1 || at.dice.chance(0.6));
  const lines = plans.map((plan) => plan.write(exported.includes(plan) ? "export " : ""));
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
