// Reads properties and globals without running anything.
import { isUnderstood, NUMBER_CONSTANTS } from "../../analysis/builtins";
import { literal } from "../../ir/build";
import { isPrivateKey, ITERATOR } from "../../ir/classes";
import type * as IR from "../../ir/nodes";
import { EXPORTED } from "./flow";
import {
  ANY_KEY,
  builtin,
  finalValueOf,
  forwardedBy,
  GLOBAL_OBJECT,
  isFixedPrototype,
  isThing,
  keyFrom,
  UNDEFINED,
  UNTRACKED,
  type Builtin,
  type OnRead,
  type Property,
  type Scope,
  type Thing,
  type Value,
} from "./values";

/** Every engine since ES2015 has these, so a test for one has a known answer. */
const STANDARD = new Set([
  ..."Object Function Array Symbol Math Number WeakMap Map Set Object.prototype Array.prototype".split(" "),
  ..."Int8 Uint8 Uint8Clamped Int16 Uint16 Int32 Uint32 Float32 Float64".split(" ").map((type) => `${type}Array`),
  ..."get set has".split(" ").map((name) => `Map.prototype.${name}`),
  ..."create assign freeze keys getPrototypeOf defineProperty defineProperties getOwnPropertyNames getOwnPropertyDescriptor"
    .split(" ")
    .map((name) => `Object.${name}`),
  ..."iterator toStringTag toPrimitive hasInstance species for".split(" ").map((name) => `Symbol.${name}`),
  "Object.prototype.hasOwnProperty",
  ..."forEach reduce reduceRight".split(" ").map((name) => `Array.prototype.${name}`),
  "Array.isArray",
  "Function.prototype.call",
  "Function.prototype.apply",
]);

const INHERITED: Record<string, object | undefined> = {
  "Object.prototype": Object.prototype,
  "Array.prototype": Array.prototype,
  "Function.prototype": Function.prototype,
  "Map.prototype": Map.prototype,
  "Uint8Array.prototype": Uint8Array.prototype,
};

/** The engine uses these only on an object that has been given up, if it has them at all. */
const OTHER_SYMBOLS =
  /^(asyncIterator|dispose|asyncDispose|isConcatSpreadable|unscopables|match|matchAll|replace|search|split)$/;

const LONGEST_FORWARD = 32;

export function globalValue(name: string): Value | undefined {
  return name === "globalThis" ? GLOBAL_OBJECT : STANDARD.has(name) ? builtin(name) : undefined;
}

function memberOfBuiltin({ name }: Builtin, key: string): Value | undefined {
  if (name === "globalThis") return globalValue(key);
  const path = `${name}.${key}`;
  if (NUMBER_CONSTANTS.has(path)) return literal(Reflect.get(name === "Math" ? Math : Number, key) as number);
  if (STANDARD.has(path) || isUnderstood(path)) return builtin(path);
  if (name === "Symbol" && OTHER_SYMBOLS.test(key)) return { kind: "unknown", isSymbol: true };
  if (key === "call" && name.includes(".")) return builtin("Function.prototype.call");
  return INHERITED[name] && !(key in INHERITED[name]) && !isPrivateKey(key) ? UNDEFINED : undefined;
}

/** What an object finds under a key on the built-in that it inherits from. Undefined if there is nothing. */
export function inheritedFromBuiltin({ name }: Builtin, key: string): Value | undefined {
  const real = INHERITED[name];
  if (!real || key === ANY_KEY) return UNTRACKED;
  if (key === ITERATOR) return Symbol.iterator in real ? builtin(`${name}.values`) : undefined;
  return key in real ? builtin(`${key in Object.prototype ? "Object.prototype" : name}.${key}`) : undefined;
}

/** Whether its own properties are exactly those listed. */
export function isInSight(thing: Thing): boolean {
  return (thing.exposure ?? 0) < EXPORTED || !!thing.isFrozen;
}

/**
 * The property that `owner[key]` finds, or else the value that it has. Undefined if neither is known.
 * `isKnown` is asked of each object on the way.
 */
export function findProperty(
  owner: Value,
  key: string,
  isKnown: (thing: Thing) => boolean = isInSight,
): Property | Value | undefined {
  if (owner.kind === "builtin") return memberOfBuiltin(owner, key);
  if (!isThing(owner) || key === "__proto__") return undefined;
  const own = owner.properties.get(key);
  if (!isKnown(owner) && !isFixedPrototype(owner, key)) return undefined;
  if (own) return own.cell.varies && own.accessors ? undefined : own;
  if (owner.hasName?.(key) === false) return undefined;
  return owner.prototype.kind === "Literal" ? UNDEFINED : findProperty(owner.prototype, key, isKnown);
}

/** The value that `owner[key]` will always have. */
export function peekProperty(owner: Value, key: string, onRead?: OnRead, depth = 0): Value | undefined {
  const found = findProperty(owner, key, (thing) => (onRead?.(thing), isInSight(thing)));
  if (!found || "kind" in found) return found;
  if (!found.accessors) return finalValueOf(found.cell, onRead);
  const forward = depth < LONGEST_FORWARD ? forwardedBy(found.accessors.get) : undefined;
  return forward && peek(forward.path, forward.scope, onRead, depth + 1);
}

/** The same for a literal, a name, or a path of properties. */
export function peek(node: IR.Expression, scope: Scope, onRead?: OnRead, depth = 0): Value | undefined {
  if (node.kind === "Literal") return node;
  if (node.kind === "Identifier") {
    const cell = scope.cellOf(node.variable);
    return !cell && node.variable.kind === "global" ? globalValue(node.variable.name) : finalValueOf(cell, onRead);
  }
  if (node.kind !== "Member") return undefined;
  const [owner, key] = [peek(node.object, scope, onRead, depth), keyFrom(peek(node.key, scope, onRead, depth))];
  return owner && key !== undefined ? peekProperty(owner, key, onRead, depth) : undefined;
}
