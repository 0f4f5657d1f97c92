// Reads properties and globals without running anything.
import { isUnderstood, NUMBER_CONSTANTS } from "../../analysis/builtins";
import { literal } from "../../ir/build";
import { isPrivateKey } from "../../ir/classes";
import type * as IR from "../../ir/nodes";
import {
  builtin,
  forwardedBy,
  GLOBAL_OBJECT,
  isInSight,
  isThing,
  keyFrom,
  settledValueOf,
  UNDEFINED,
  type Builtin,
  type OnRead,
  type Property,
  type Scope,
  type Value,
} from "./values";

/** Every engine since ES2015 has these, so a package's test for one has a known answer. */
const STANDARD = new Set([
  ..."Object Function Array Symbol Math Number WeakMap Map Set Object.prototype Array.prototype".split(" "),
  ..."Int8 Uint8 Uint8Clamped Int16 Uint16 Int32 Uint32 Float32 Float64".split(" ").map((type) => `${type}Array`),
  ..."get set has".split(" ").map((name) => `Map.prototype.${name}`),
  ..."create assign freeze keys getPrototypeOf defineProperty defineProperties getOwnPropertyNames getOwnPropertyDescriptor"
    .split(" ")
    .map((name) => `Object.${name}`),
  ..."iterator toStringTag toPrimitive hasInstance species for".split(" ").map((name) => `Symbol.${name}`),
  "Object.prototype.hasOwnProperty",
  "Array.prototype.forEach",
  "Function.prototype.call",
]);

const INHERITED: Record<string, object | undefined> = {
  "Object.prototype": Object.prototype,
  "Array.prototype": Array.prototype,
  "Function.prototype": Function.prototype,
};

const LONGEST_FORWARD = 32;

export function globalValue(name: string): Value | undefined {
  return name === "globalThis" ? GLOBAL_OBJECT : STANDARD.has(name) ? builtin(name) : undefined;
}

function memberOfBuiltin({ name }: Builtin, key: string): Value | undefined {
  if (name === "globalThis") return globalValue(key);
  const path = `${name}.${key}`;
  if (NUMBER_CONSTANTS.has(path)) return literal(Reflect.get(name === "Math" ? Math : Number, key) as number);
  if (STANDARD.has(path) || isUnderstood(path)) return builtin(path);
  if (key === "call" && name.includes(".")) return builtin("Function.prototype.call");
  return INHERITED[name] && !(key in INHERITED[name]) && !isPrivateKey(key) ? UNDEFINED : undefined;
}

/** The property that `owner[key]` finds, or else the value that it has. Undefined if neither is known. */
export function findProperty(owner: Value, key: string, onRead?: OnRead): Property | Value | undefined {
  if (owner.kind === "builtin") return memberOfBuiltin(owner, key);
  if (!isThing(owner)) return undefined;
  onRead?.(owner);
  if (!isInSight(owner)) return undefined;
  const own = owner.properties.get(key);
  if (own) return own.cell.isUnsettled && own.accessors ? undefined : own;
  return owner.prototype.kind === "Literal" ? UNDEFINED : findProperty(owner.prototype, key, onRead);
}

/** The value that `owner[key]` will always have. */
export function peekProperty(owner: Value, key: string, onRead?: OnRead, depth = 0): Value | undefined {
  const found = findProperty(owner, key, onRead);
  if (!found || "kind" in found) return found;
  onRead?.(found.cell);
  if (!found.accessors) return settledValueOf(found.cell);
  const forward = depth < LONGEST_FORWARD ? forwardedBy(found.accessors.get) : undefined;
  return forward && peek(forward.path, forward.scope, onRead, depth + 1);
}

/** The same for a literal, a name, or a path of properties. */
export function peek(node: IR.Expression, scope: Scope, onRead?: OnRead, depth = 0): Value | undefined {
  if (node.kind === "Literal") return node;
  if (node.kind === "Identifier") {
    const cell = scope.cellOf(node.variable);
    if (cell) onRead?.(cell);
    return !cell && node.variable.kind === "global" ? globalValue(node.variable.name) : settledValueOf(cell);
  }
  if (node.kind !== "Member") return undefined;
  const [owner, key] = [peek(node.object, scope, onRead, depth), keyFrom(peek(node.key, scope, onRead, depth))];
  return owner && key !== undefined ? peekProperty(owner, key, onRead, depth) : undefined;
}
