// The built-ins that are known to make no object and to call nothing back. Strings and numbers do not count.
import { MATH, PREDICATES, WRAPS_BIGINT } from "../../analysis/builtins";
import type * as IR from "../../ir/nodes";
import { staticKey } from "../../ir/traverse";

const words = (text: string): string[] => text.split(" ");
const membersOf = (owner: string, names: string): string[] => words(names).map((name) => `${owner}.${name}`);

const FUNCTIONS = new Set([
  ...MATH,
  ...PREDICATES,
  ...WRAPS_BIGINT,
  ...words("Number String Boolean BigInt isNaN isFinite parseInt parseFloat"),
  ...words("Array.isArray ArrayBuffer.isView Date.now performance.now"),
  ...membersOf("Math", "random asinh acosh atanh f16round"),
  ...membersOf("Number", "parseInt parseFloat"),
  ...membersOf("Object", "hasOwn getPrototypeOf isFrozen"),
  ...membersOf("String", "fromCharCode fromCodePoint"),
  ...membersOf("Atomics", "load store add sub and or xor exchange compareExchange notify"),
]);

const SEARCHES = "at includes indexOf lastIndexOf";
const VIEWED = words("Int8 Uint8 Int16 Uint16 Int32 Uint32 Float16 Float32 Float64 BigInt64 BigUint64");

/** By the interface that declares them. `push`, `add` and a map's `set` are missing, since they may grow the storage. */
const METHODS = new Set([
  ...membersOf("TypedArray", `${SEARCHES} fill set copyWithin reverse`),
  ...membersOf("Array", `${SEARCHES} fill copyWithin reverse pop shift`),
  ...membersOf("String", `${SEARCHES} charAt charCodeAt codePointAt startsWith endsWith slice substring`),
  ...membersOf("String", "toLowerCase toUpperCase trim trimStart trimEnd padStart padEnd repeat"),
  ...membersOf("Number", "toString toFixed toPrecision toExponential valueOf"),
  ...membersOf("BigInt", "toString valueOf"),
  ...membersOf("Date", "getTime valueOf"),
  ...["Map", "WeakMap"].flatMap((owner) => membersOf(owner, "get has delete")),
  ...["Set", "WeakSet"].flatMap((owner) => membersOf(owner, "has delete")),
  ...VIEWED.flatMap((type) => membersOf("DataView", `get${type} set${type}`)),
]);

function globalNameOf(called: IR.Expression): string {
  const [root, key] = called.kind === "Member" ? [called.object, `.${staticKey(called.key)}`] : [called, ""];
  return root.kind === "Identifier" && root.variable.kind === "global" ? root.variable.name + key : "";
}

export function isQuietFunction(called: IR.Expression): boolean {
  return FUNCTIONS.has(globalNameOf(called));
}

/** Whether a quiet function or method leaves an object that it is given as it is. `Math.abs` calls its `valueOf`. */
export function takesObjects(called: IR.Expression): boolean {
  const name = globalNameOf(called);
  if (!FUNCTIONS.has(name)) return called.kind === "Member";
  return PREDICATES.has(name) || /^(Boolean|Array|Object|Atomics)/.test(name);
}

/** `owner` is the name of an interface of TypeScript's library. */
export function isQuietMethod(owner: string, name: string): boolean {
  const kind = /\d+(Clamped)?Array$/.test(owner) ? "TypedArray" : owner.replace(/^Readonly|^RelativeIndexable$/, "");
  return METHODS.has(`${kind || "Array"}.${name}`);
}
