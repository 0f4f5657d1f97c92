import { classDeclaration, enumDeclaration, namespaceDeclaration, subclassDeclaration } from "./containers.mjs";
import { expression } from "./expressions.mjs";
import { calleeDeclaration, callerDeclaration, repeatedDeclaration } from "./functions.mjs";
import { iterable, primitive } from "./literals.mjs";
import { bindingPattern, planPattern } from "./patterns.mjs";
import { pureDeclaration } from "./pure.mjs";
import { pickKind, pickReference } from "./scope.mjs";

/**
 * Reserves a declaration's names in `at.scope` now, and gives `write(prefix)` to produce its text later.
 * Code generated in between then knows that those names hide outer ones and are not initialised yet.
 *
 * @returns {{ bindings: import("./scope.mjs").Binding[], write(prefix?: string): string }}
 */
export function planDeclaration(at, form) {
  const { bindings, write } = PLANNERS[form](at);
  return {
    bindings,
    write(prefix = "") {
      const text = write(prefix);
      for (const binding of bindings) binding.isReady = true;
      return text;
    },
  };
}

function planVariables(at) {
  const { dice, scope } = at;
  const isMutable = dice.chance(0.7);
  const bindings = dice.several(1, dice.chance(0.2) ? 2 : 1, () =>
    scope.declareAny(dice, { kind: pickKind(at), isMutable }),
  );
  const declarator = (binding) => {
    const isBare = isMutable && binding.kind === "value" && dice.chance(0.12);
    const text = isBare ? binding.name : `${binding.name} = ${expression(at, binding.kind)}`;
    binding.isReady = true;
    return text;
  };
  return {
    bindings,
    write: (prefix) => `${prefix}${isMutable ? "let" : "const"} ${bindings.map(declarator).join(", ")};`,
  };
}

function planState(at) {
  const binding = at.scope.declareAny(at.dice, { kind: "value", isMutable: true });
  return { bindings: [binding], write: (prefix) => `${prefix}let ${binding.name} = ${at.dice.between(1, 9)};` };
}

/** A record that a build may take for constant, until something writes to it or deletes from it. */
function planConstant(at) {
  const binding = at.scope.declareAny(at.dice, { kind: "record" });
  const write = (prefix) => `${prefix}const ${binding.name} = { x: ${primitive(at)}, y: ${primitive(at)} };`;
  return { bindings: [binding], write };
}

function planDestructuring(at) {
  const isMutable = at.dice.chance(0.5);
  const pattern = planPattern(at, at.dice.chance(0.08) ? "holder" : at.dice.pick(["record", "record", "list"]), {
    isMutable,
  });
  const write = (prefix) => {
    const initializer = pattern.kind === "list" ? iterable(at, 0.5) : expression(at, pattern.kind);
    return `${prefix}${isMutable ? "let" : "const"} ${bindingPattern(at, pattern)} = ${initializer};`;
  };
  return { bindings: pattern.bindings, write };
}

function instanceDeclaration(at, binding, prefix) {
  const found =
    pickReference(at, ({ isDerived }) => isDerived) ?? pickReference(at, ({ instanceMembers }) => instanceMembers);
  const initializer = found ? `new ${found.text}(${expression(at, "value")})` : expression(at, "record");
  Object.assign(binding, { kind: "record", members: found?.binding.instanceMembers });
  return `${prefix}const ${binding.name} = ${initializer};`;
}

/** The binding has no kind until it is written, so nothing uses it early: the one case that may differ. */
function planNamed(at, declare) {
  const binding = at.scope.declareAny(at.dice, {});
  return { bindings: [binding], write: (prefix) => declare(at, binding, prefix) };
}

const PLANNERS = {
  state: planState,
  variable: planVariables,
  constant: planConstant,
  destructuring: planDestructuring,
  instance: (at) => planNamed(at, instanceDeclaration),
  callee: (at) => planNamed(at, calleeDeclaration),
  closureFactory: (at) => planNamed(at, (...inputs) => calleeDeclaration(...inputs, "callback")),
  recordFactory: (at) => planNamed(at, (...inputs) => calleeDeclaration(...inputs, "record")),
  repeated: (at) => planNamed(at, repeatedDeclaration),
  pure: (at) => planNamed(at, pureDeclaration),
  caller: (at) => planNamed(at, callerDeclaration),
  class: (at) => planNamed(at, classDeclaration),
  subclass: (at) => planNamed(at, subclassDeclaration),
  namespace: (at) => planNamed(at, namespaceDeclaration),
  enum: (at) => planNamed(at, enumDeclaration),
};
