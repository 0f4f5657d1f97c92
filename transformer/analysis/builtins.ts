// What we assume of the standard library. Replacing any of it at run time is outside the contract.
import type * as IR from "../ir/nodes";
import { staticKey } from "../ir/traverse";
import type { Variable } from "../ir/variables";

/** Globals whose own properties stay as they are. */
const NAMESPACES = new Set(
  "Math Number BigInt Object Array String Symbol JSON Reflect Promise Date console".split(" "),
);

const GLOBALS = new Set([
  ...NAMESPACES,
  ..."globalThis Boolean RegExp Map Set WeakMap WeakSet Proxy Function ArrayBuffer DataView".split(" "),
  ..."Error RangeError TypeError SyntaxError ReferenceError parseInt parseFloat isNaN isFinite".split(" "),
  ..."Int8 Uint8 Uint8Clamped Int16 Uint16 Int32 Uint32 Float32 Float64 BigInt64 BigUint64"
    .split(" ")
    .map((type) => `${type}Array`),
]);

export function isBuiltin(variable: Variable): boolean {
  return variable.kind === "global" && GLOBALS.has(variable.name);
}

/** `"Math.abs"` for the expression `Math.abs`, when it means the built-in. */
export function builtinName(node: IR.Node): string | undefined {
  if (node.kind === "Identifier") return isBuiltin(node.variable) ? node.variable.name : aliasedBy(node);
  if (node.kind !== "Member" || node.object.kind !== "Identifier") return undefined;
  const { variable } = node.object;
  const key = staticKey(node.key);
  return variable.kind === "global" && NAMESPACES.has(variable.name) && key ? `${variable.name}.${key}` : undefined;
}

/** For a module's `const floor = Math.floor`, or a `var` that keeps that value. */
function aliasedBy({ variable, isEarly }: IR.Identifier): string | undefined {
  const { module, kind, isMutable, assignment, initializer } = variable;
  const keepsItsValue = !!module && !isEarly && (kind === "var" ? !assignment : !isMutable);
  const name = keepsItsValue && initializer?.kind === "Member" ? builtinName(initializer) : undefined;
  return name && MATH.has(name) ? name : undefined;
}

/** `C` for `Object.create(C.prototype)`. */
export function createdClassOf(node: IR.Node): IR.Expression | undefined {
  const [given, another] = node.kind === "Call" && builtinName(node.callee) === "Object.create" ? node.args : [];
  return given?.kind === "Member" && !another && staticKey(given.key) === "prototype" ? given.object : undefined;
}

function named(prefix: string, names: string): string[] {
  return names.split(" ").map((name) => `${prefix}.${name}`);
}

/** Every engine gives the same result for these. */
export const EXACT_MATH = new Set(named("Math", "abs ceil floor round trunc sign min max imul clz32 fround sqrt"));

/** Each converts its arguments to numbers and does nothing else. */
export const MATH = new Set([
  ...EXACT_MATH,
  ...named("Math", "sin cos tan asin acos atan atan2 sinh cosh tanh exp expm1 log log2 log10 log1p pow cbrt hypot"),
]);

/** The name of one that costs enough to be worth a variable, such as `cos`. */
export function costlyMathOf(node: IR.Node): string | undefined {
  const name = node.kind === "Call" && !node.isOptional ? builtinName(node.callee) : undefined;
  return name && MATH.has(name) && (name === "Math.sqrt" || !EXACT_MATH.has(name))
    ? name.slice("Math.".length)
    : undefined;
}

/** Each returns a boolean and runs no other code. */
export const PREDICATES = new Set(["Object.is", ...named("Number", "isNaN isFinite isInteger isSafeInteger")]);

export const WRAPS_BIGINT = new Set(named("BigInt", "asIntN asUintN"));

/** A loop is often given to one of these, and need not come after it has been looked up. */
export const TAKES_LISTS = new Set([...named("Object", "keys values entries fromEntries"), "Array.from"]);

/** Whether the name is one of the functions and numbers whose meaning the passes know. */
export function isUnderstood(name: string): boolean {
  return MATH.has(name) || PREDICATES.has(name) || WRAPS_BIGINT.has(name) || NUMBER_CONSTANTS.has(name);
}

export const NUMBER_CONSTANTS = new Set([
  ...named("Math", "PI E LN2 LN10 LOG2E LOG10E SQRT2 SQRT1_2"),
  ...named(
    "Number",
    "EPSILON MAX_VALUE MIN_VALUE MAX_SAFE_INTEGER MIN_SAFE_INTEGER POSITIVE_INFINITY NEGATIVE_INFINITY NaN",
  ),
]);
