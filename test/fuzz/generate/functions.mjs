import { expression } from "./expressions.mjs";
import { literal } from "./literals.mjs";
import { bindingPattern, planPattern } from "./patterns.mjs";
import { inNewScope, pickKind, Scope, withFocus } from "./scope.mjs";
import { statementList } from "./statements.mjs";
import { ALWAYS, braces, leading } from "./syntax.mjs";

/** The place where a function's parameters are written. `self` describes `this`; an arrow keeps the outer one. */
export function insideFunction(at, { isArrow = false, self = {} } = {}) {
  const inside = { ...inNewScope(at), returns: undefined, suspension: undefined, jumps: [] };
  if (!isArrow) inside.scope.declare({ ...self, name: "this" });
  if (!isArrow && !self.members) inside.scope.declare({ name: "super" });
  return inside;
}

/** Reserves every name first, since a default that mentions a later parameter does not see the outer name. */
function planParameter(at, kind, isLast) {
  const { dice, scope } = at;
  const properties = { isMutable: true };
  if (["record", "list", "holder"].includes(kind) && dice.chance(0.3)) {
    return { kind, pattern: planPattern(at, kind, properties) };
  }
  const isRest = isLast && kind === "value" && dice.chance(0.1);
  return { kind, isRest, binding: scope.declareAny(dice, { ...properties, kind: isRest ? "list" : kind }) };
}

function writeParameter(at, parameter) {
  const { kind, pattern, binding, isRest } = parameter;
  parameter.isOptional = !isRest && at.dice.chance(0.18);
  const initializer = parameter.isOptional ? ` = ${expression({ ...at, depth: 1 }, kind)}` : "";
  if (pattern) return bindingPattern(at, pattern) + initializer;
  binding.isReady = true;
  if (isRest) return `...${binding.name}`;
  // Often a lie, which an inliner must not believe.
  return binding.name + (kind === "value" && at.dice.chance(0.5) ? ": number" : "") + initializer;
}

const fuelOf = ({ name }) => `fuel_${name}`;
const declareFuel = (binding) => `let ${fuelOf(binding)} = 3;\n`;

/** Lets the rest of a body call its own function, and gives the statement that ends the recursion. */
function allowRecursion(at, binding, signature) {
  const last = literal({ ...at, scope: new Scope(), depth: 0, budget: { left: 0 } }, signature.returns);
  Object.assign(binding, signature, { kind: "function", isReady: true, isUnmarkable: true });
  // The literal knows no names, and the body may hide the globals among them.
  return `if (${fuelOf(binding)}-- <= 0) return ${last.replace(/\b(undefined|NaN|Infinity)\b/g, "0")};`;
}

/** The parameter list and body of any kind of function. `size` is the most statements that the body starts with. */
export function functionParts(at, { kinds, returns, size, isArrow, self, suspension, opening, itself }) {
  const { dice } = at;
  const head = insideFunction(at, { isArrow, self });
  const parameters = kinds.map((kind, index) => planParameter(head, kind, index === kinds.length - 1));
  const list = `(${parameters.map((parameter) => writeParameter(head, parameter)).join(", ")})`;

  const reserved = [...head.scope.bindings.keys()];
  const inside = { ...inNewScope(head, { isFunction: true, reserved }), returns, suspension };
  if (size === 0 && !itself) {
    const result = expression(inside, returns);
    return { parameters, list, body: isArrow ? leading(result) : braces([`return ${result};`]) };
  }
  for (const { binding } of parameters) if (binding) binding.varOwner = inside.scope;
  const statements = itself ? [allowRecursion(at, itself, { parameters, returns })] : [];
  statements.push(...statementList(inside, size, opening));
  if (returns !== "value" || dice.chance(0.9)) {
    statements.push(`return ${expression({ ...inside, budget: { left: 2 } }, returns)};`);
  }
  return { parameters, list, body: braces(statements) };
}

export function callback(at) {
  const { dice } = at;
  const isArrow = dice.chance(0.85);
  const isAffordable = at.budget.left-- > 0;
  const size = isAffordable && at.nesting > 0 && dice.chance(0.35) ? 2 : 0;
  const inner = { ...at, depth: isAffordable ? 2 : 0, nesting: Math.min(at.nesting - 1, 1) };
  const kinds = dice.several(0, 1, () => "value");
  const { list, body } = functionParts(inner, { kinds, returns: "value", size, isArrow });
  if (isArrow) return `${list} => ${body}`;
  return `function ${list} ${body.replace("{", "{\n  console.log(typeof this);")}`;
}

/** Statements that show whether a body ran, how often, and when. */
function visibleEffects(at) {
  const serial = at.dice.between(10, 99);
  const focused = at.scope
    .references()
    .find(({ binding }) => at.focus && binding.isMutable && binding.identity === at.focus);
  return [
    ...(at.dice.chance(0.35) ? [`console.log("in${serial}");`] : []),
    ...(focused && at.dice.chance(0.55) ? [`${focused.text} ${at.dice.pick(["=", "+="])} ${serial};`] : []),
  ];
}

/** The parts of a function meant for inlining. Fills in `binding`, which stays unready unless `options.itself` is set. */
export function calleeParts(at, binding, options) {
  const { dice } = at;
  const size = dice.pick([0, 0, 1, 1, 1, 2, 3]);
  const kinds = dice.several(0, dice.pick([2, 2, 3]), () => pickKind(at));
  const returns = options.returns ?? (dice.chance(0.45) ? "value" : pickKind(at));
  const inner = { ...withFocus(at), depth: 2, nesting: Math.min(at.nesting, 2), budget: { left: 2 + size * 2 } };
  const parts = functionParts(
    { ...inner, recklessness: at.recklessnessInFunctions },
    { kinds, size, opening: visibleEffects, ...options, returns },
  );
  Object.assign(binding, { kind: "function", parameters: parts.parameters, returns, changes: inner.focus });
  return parts;
}

const MARKERS = [ALWAYS, ALWAYS, ALWAYS, ALWAYS, "/** @inline(__always) */ ", "// @inline always\n", "/* @inline */ "];

/** A function that reads what only a real call has. It may be kept, but must not be miscompiled. */
function withCallContext(at, body) {
  const probe = at.dice.pick(["typeof this", "arguments.length", "arguments[0]", "typeof new.target"]);
  return body.replace("{", `{\n  console.log(${probe});`);
}

function recursiveDeclaration(at, binding, prefix) {
  const { list, body } = calleeParts(at, binding, { itself: binding });
  Object.assign(binding, { isFree: true, isUnmarkable: at.dice.chance(0.5) });
  return `${declareFuel(binding)}${at.dice.pick(["", "/* @inline */ "])}${prefix}function ${binding.name}${list} ${body}`;
}

const POLICIES = ["/** @inlinable */ ", "/** @inlinable */ ", "/** @inlinable */ ", ""];
const FORMS = ["function", "function", "function", "arrow", "arrow", "expression"];

export function calleeDeclaration(at, binding, prefix, returns) {
  const { dice } = at;
  if (!at.isHoistedOnly && dice.chance(0.05)) return recursiveDeclaration(at, binding, prefix);
  const form = at.isHoistedOnly ? "function" : dice.pick(FORMS);
  const { list, body } = calleeParts(at, binding, { isArrow: form === "arrow", returns });
  Object.assign(binding, { isFree: true, isMarked: dice.chance(0.6), isHoisted: form === "function" });
  const policy = at.publishes && prefix === "export " ? dice.pick(POLICIES) : "";
  const start = policy + (binding.isMarked ? dice.pick(MARKERS) : "") + prefix;
  if (form === "arrow") return `${start}const ${binding.name} = ${list} => ${body};`;
  if (form === "expression") return `${start}const ${binding.name} = function ${list} ${body};`;
  const signature = `function ${binding.name}${dice.chance(0.1) ? "<T>" : ""}`;
  const overload = dice.chance(0.05) ? `${prefix}${signature}(...all: any[]): any;\n` : "";
  return `${overload}${start}${signature}${list} ${dice.chance(0.03) ? withCallContext(at, body) : body}`;
}

/** Of two declarations the later one counts. Only a function's body may have both. */
export function repeatedDeclaration(at, binding) {
  const earlier = `function ${binding.name}() { console.log("replaced"); }`;
  const { list, body } = calleeParts(at, binding, {});
  Object.assign(binding, { isFree: true, isHoisted: true });
  return `${at.dice.pick([earlier, earlier, `var ${binding.name};`])}\nfunction ${binding.name}${list} ${body}`;
}

/** A larger function that stays a function, in which calls are expanded and the result is optimised. */
export function callerDeclaration(at, binding) {
  const { dice } = at;
  const suspension = dice.chance(0.8) ? undefined : dice.pick(["await", "yield"]);
  const isArrow = suspension !== "yield" && dice.chance(0.2);
  const kinds = dice.several(0, 2, () => pickKind(at));
  // A temporary that two activations shared would show here.
  const itself = !suspension && dice.chance(0.15) ? binding : undefined;
  const inner = {
    ...withFocus(at),
    depth: 3,
    nesting: 2,
    budget: { left: 16 },
    recklessness: at.recklessnessInFunctions,
  };
  const { parameters, list, body } = functionParts(inner, {
    kinds,
    returns: pickKind(at),
    size: 4,
    isArrow,
    suspension,
    itself,
  });
  const returns = { await: "promise", yield: "iterator" }[suspension] ?? "unknown";
  Object.assign(binding, { kind: "function", parameters, returns, isUnmarkable: true, isCoroutine: !!suspension });

  const marker = (itself ? declareFuel(binding) : "") + (dice.chance(0.7) ? "/* @inline never */ " : "");
  const modifier = suspension === "await" ? "async " : "";
  if (isArrow) return `${marker}const ${binding.name} = ${modifier}${list} => ${body};`;
  return `${marker}${modifier}function${suspension === "yield" ? "*" : ""} ${binding.name}${list} ${body}`;
}
