// Reads and writes of properties. What is not known of an object is left to the residual code.
import { isUnderstood, NUMBER_CONSTANTS } from "../analysis/builtins";
import { NULLISH, OBJECTS, TYPE } from "../analysis/types";
import { builtinNamed, type Builtin, type Held, type Key } from "../inline/loaded";
import { assign, binary, element, evaluate, literal, member, negate, when } from "../ir/build";
import { isPrivateKey } from "../ir/classes";
import type * as IR from "../ir/nodes";
import { arityOf } from "../ir/traverse";
import { codeOfArrayMethod } from "./array-methods";
import type { Machine } from "./machine";
import { expressionOf, keyExpressionOf, OBJECT_PROTOTYPE, wayTo } from "./residual";
import { boolean, current, indexIn, isList, UNDEFINED, type Value, type Virtual } from "./values";

/** A call whose result is the instruction's. */
export interface TailCall {
  kind: "call";
  callee: Value;
  receiver: Value;
  args: Value[];
}

export type Outcome = Value | TailCall;

export function tailCall(callee: Value, receiver: Value, args: Value[]): TailCall {
  return { kind: "call", callee, receiver, args };
}

interface Property {
  value?: Value;
  get?: Value;
  set?: Value;
  isWritable?: boolean;
  isEnumerable?: boolean;
}

export const ARRAY_PROTOTYPE = builtinNamed("Array.prototype");
export const FUNCTION_PROTOTYPE = builtinNamed("Function.prototype");
export const ITERATOR = builtinNamed("Symbol.iterator");

/** Every engine has these, so a test for one has a known answer. Any other is known only where it is called. */
const STANDARD =
  /^(Object\.(prototype|keys|assign|create|freeze|getPrototypeOf)|Array\.(prototype|isArray|from)|Function\.prototype|Reflect\.(ownKeys|apply)|Symbol\.(iterator|for|toStringTag))$/;

function realValueOf({ name }: Builtin): unknown {
  return name.split(".").reduce<unknown>((owner, key) => Reflect.get(owner as object, key), globalThis);
}

export function keyOf(machine: Machine, given: Value): Key | undefined {
  const value = machine.facts.resolve(given);
  if (value.kind === "Literal") return String(value.value);
  const isSymbol = (value.kind === "held" || value.kind === "builtin") && machine.facts.typesOf(value) === TYPE.symbol;
  return isSymbol ? value : undefined;
}

export function valueOfKey(key: Key): Value {
  return typeof key === "string" ? literal(key) : key;
}

/** Null if there is none, and undefined if that is not known. */
export function ownProperty(machine: Machine, owner: Value, key: Key): Property | null | undefined {
  if (owner.kind === "builtin") return ofBuiltin(owner, key, machine.instruction.word === "called");
  if (owner.kind === "held") return ofHeld(machine, owner, key);
  if (owner.kind !== "virtual") return undefined;
  const field = owner.fields?.get(key);
  const isWritable = !owner.isFrozen;
  if (field) return { value: field, isWritable, isEnumerable: true };
  if (isList(owner)) {
    const item = owner.items[indexIn(key) ?? -1];
    if (item) return { value: item, isWritable, isEnumerable: true };
    if (key === "length") return { value: literal(owner.items.length) };
    return owner.form === "arguments" && (key === "callee" || key === ITERATOR) ? undefined : null;
  }
  if (owner.form === "object") return null;
  return owner.template
    ? ofFunction(owner.template.node, key)
    : owner.form === "bound"
      ? ofFunction(undefined, key)
      : undefined;
}

function ofHeld(machine: Machine, owner: Held, key: Key): Property | null | undefined {
  const found = owner.type === "symbol" ? undefined : owner.own(key);
  if (!found) return found === null && owner.code ? ofFunction(owner.code.body, key) : found;
  const { value, get, set } = found;
  return {
    ...found,
    value: value && machine.valueOf(value),
    get: get && machine.valueOf(get),
    set: set && machine.valueOf(set),
  };
}

function ofFunction(node: IR.FunctionNode | undefined, key: Key): Property | null | undefined {
  if (key !== "length" || !node)
    return ["length", "name", "prototype", "caller", "arguments"].includes(key as string) ? undefined : null;
  const arity = arityOf(node);
  return arity === undefined ? undefined : { value: literal(arity) };
}

function ofBuiltin(owner: Builtin, key: Key, isCalled: boolean): Property | null | undefined {
  const real = realValueOf(owner);
  const isPrototype = [OBJECT_PROTOTYPE, ARRAY_PROTOTYPE, FUNCTION_PROTOTYPE].includes(owner);
  if (typeof real === "symbol" || owner.name === "globalThis") return undefined;
  if (typeof key !== "string") {
    if (owner === ARRAY_PROTOTYPE && key === ITERATOR)
      return { value: builtinNamed("Array.prototype.values"), isWritable: true };
    return isPrototype && (key.kind === "held" || !((realValueOf(key) as symbol) in (real as object)))
      ? null
      : undefined;
  }
  const name = `${owner.name}.${key}`;
  const { value, writable } = Object.getOwnPropertyDescriptor(real, key) ?? {};
  if (NUMBER_CONSTANTS.has(name)) return { value: literal(value as number) };
  if (isPrototype && key === "constructor") return { value: builtinNamed(owner.name.split(".")[0]), isWritable: true };
  const isKnown =
    STANDARD.test(name) ||
    (typeof value === "function" &&
      (isCalled || isUnderstood(name) || (isPrototype && !/^(at|findLast|to[RS][eop]|with)/.test(key))));
  if (isKnown) return { value: builtinNamed(name), isWritable: writable };
  if (Object.hasOwn(real as object, key)) return undefined;
  // A later engine may give arrays more methods.
  if (owner === ARRAY_PROTOTYPE)
    return indexIn(key) !== undefined || key in Object.prototype || /^[^a-z]/.test(key) ? null : undefined;
  return isPrototype || (typeof real === "function" && ["call", "apply", "bind"].includes(key)) ? null : undefined;
}

export function prototypeOf(machine: Machine, owner: Value): Value | undefined {
  // In `const heir = Object.create(base); change(base)` the base is no longer known.
  if (owner.kind === "virtual") return owner.prototype && current(owner.prototype);
  if (owner.kind === "held") {
    const above = owner.type === "symbol" ? undefined : owner.prototype();
    return above && machine.valueOf(above);
  }
  if (owner === OBJECT_PROTOTYPE) return literal(null);
  if (owner === ARRAY_PROTOTYPE || owner === FUNCTION_PROTOTYPE) return OBJECT_PROTOTYPE;
  const isPlainFunction = owner.kind === "builtin" && /\.|^(Number|String|Boolean)$/.test(owner.name);
  return isPlainFunction && typeof realValueOf(owner) === "function" ? FUNCTION_PROTOTYPE : undefined;
}

export function findProperty(machine: Machine, owner: Value, key: Key): Property | null | undefined {
  for (let holder: Value | undefined = owner; holder; holder = prototypeOf(machine, holder)) {
    if (holder.kind === "Literal") return holder === owner ? undefined : null;
    const found = ownProperty(machine, holder, key);
    // `Object.create(box).#value` throws. Only private methods are kept with the prototype.
    const isPrivate = holder !== owner && typeof key === "string" && isPrivateKey(key);
    if (isPrivate && found?.value && machine.facts.typesOf(found.value) !== TYPE.function) return undefined;
    if (found !== null) return found;
  }
  return undefined;
}

/** In the engine's order. Undefined unless they are all known, and all data. */
export function ownKeysOf(machine: Machine, owner: Value, onlyEnumerable: boolean): Key[] | undefined {
  const isPlain =
    owner.kind === "virtual" ? owner.form === "object" || owner.form === "array" : owner.kind === "held" && !owner.code;
  const indexes = isList(owner) ? [...owner.items.map((_, index) => String(index)), "length"] : [];
  const listed = !isPlain
    ? undefined
    : owner.kind === "held"
      ? owner.keys()
      : [...indexes, ...((owner as Virtual).fields?.keys() ?? [])];
  if (!listed && isPlain && owner.kind === "held") machine.doubted ??= owner;
  const keys = listed?.filter((key) => typeof key !== "string" || !isPrivateKey(key));
  if (!keys?.every((key) => ownProperty(machine, owner, key)?.value)) return undefined;
  const shown = keys.filter((key) => !onlyEnumerable || ownProperty(machine, owner, key)?.isEnumerable);
  const names = Object.keys(Object.fromEntries(shown.flatMap((key) => (typeof key === "string" ? [[key, true]] : []))));
  return [...names, ...shown.filter((key) => typeof key !== "string")];
}

/** The elements of an array or of `arguments`, if they are all known. */
export function elementsOf(machine: Machine, list: Value): Value[] | undefined {
  if (isList(list)) return list.items;
  const length =
    list.kind === "held" && list.type === "array" ? ownProperty(machine, list, "length")?.value : undefined;
  if (length?.kind !== "Literal") return undefined;
  const items = Array.from(
    { length: length.value as number },
    (_, index) => ownProperty(machine, list, String(index))?.value,
  );
  return items.every((item) => !!item) ? items : undefined;
}

/** The same for what a loop or a spread would be given. */
export function iteratedBy(machine: Machine, source: Value): Value[] | undefined {
  const hasOwnWay =
    source.kind === "virtual" ? source.fields?.has(ITERATOR) : ownProperty(machine, source, ITERATOR) !== null;
  return hasOwnWay ? undefined : elementsOf(machine, source);
}

function accessOf(machine: Machine, owner: Value, given: Value): IR.Member {
  const key = given.kind === "Literal" && typeof given.value === "string" ? given.value : undefined;
  const { node } = machine.instruction;
  const access = element(
    expressionOf(machine, owner),
    key === undefined ? expressionOf(machine, given) : keyExpressionOf(machine, key),
  );
  return { ...access, origin: node.kind === "Member" ? node.origin : undefined };
}

/** Says more than `expressionOf` would. */
function requireName(machine: Machine, owner: Value, key: Key): void {
  const shown = typeof key === "string" ? key : key.kind === "held" ? key.label : key.name;
  if (owner.kind === "held" && typeof key !== "string") machine.doubted ??= owner;
  if (owner.kind === "held" && !wayTo(machine, owner))
    machine.stop(`'${shown}' of '${owner.label}' may change, or is defined in a way that cannot be followed`);
}

/** Called on an array that is no subclass's, each of these gives an array. */
export const GIVES_ARRAY = /^(map|filter|flatMap|slice|concat|sort|reverse)$/;

/** Each gives the same in every engine and locale. */
export const TEXT_METHODS = "split slice startsWith endsWith includes indexOf charAt charCodeAt".split(" ");

function isTrustedMethod(name: string): boolean {
  return GIVES_ARRAY.test(name) || !!codeOfArrayMethod(name, true);
}

export function getProperty(machine: Machine, owner: Value, given: Value): Outcome {
  const key = keyOf(machine, given);
  const found = key === undefined ? undefined : findProperty(machine, owner, key);
  if (found === null && typeof key === "string" && isPrivateKey(key)) machine.stop("an object lacks a private member");
  if (found === null) return UNDEFINED;
  const path = machine.names.get(owner);
  if (path && found?.value?.kind === "held" && typeof key === "string" && !isPrivateKey(key))
    machine.paths.set(found.value, member(path, key));
  if (found) return found.value ?? (found.get ? tailCall(found.get, owner, []) : UNDEFINED);
  // The prototypes of strings and numbers have none of the program's symbols.
  if (typeof key === "object" && key.kind === "held" && machine.facts.hasType(owner, OBJECTS | NULLISH) === false)
    return UNDEFINED;
  // Nor has a later engine a method whose name does not start with a small letter.
  const isForeign = typeof key === "string" && /^[A-Z_@~]/.test(key) && !key.startsWith("__");
  if (isForeign && machine.facts.hasType(owner, TYPE.number | TYPE.boolean | TYPE.string)) return UNDEFINED;
  if (key === "length" && owner.kind === "Literal" && typeof owner.value === "string")
    return literal(owner.value.length);
  const isText = owner.kind === "Literal" && typeof owner.value === "string";
  if (isText && machine.instruction.word === "called" && TEXT_METHODS.includes(key as string))
    return builtinNamed(`String.prototype.${key as string}`);
  if (key !== undefined) requireName(machine, owner, key);
  if (machine.instruction.word === "changed" && machine.facts.hasType(given, OBJECTS) === true)
    machine.stop("a key is an object");
  const { node } = machine.instruction;
  const isArray = owner.kind === "dynamic" && machine.facts.isArray(owner);
  const isMethod = machine.instruction.word === "called" && typeof key === "string" && isTrustedMethod(key);
  if (isMethod && owner.kind === "dynamic" && owner.isPlainArray) return builtinNamed(`Array.prototype.${key}`);
  if (isMethod && owner.kind === "dynamic" && owner.promised?.isPlainArray && machine.host.checks) {
    const access = accessOf(machine, owner, given);
    if (access.origin) machine.perform(machine.host.checks.checkArray(access.object, access));
  }
  const types = isArray && key === "length" ? { types: TYPE.number } : undefined;
  const promised = node.kind === "Member" ? machine.traitsOf(node) : undefined;
  return machine.compute(accessOf(machine, owner, given), { ...promised, ...types });
}

/** Stores the value if that only changes a virtual object. */
export function setVirtual(machine: Machine, owner: Value, key: Key, value: Value, isTrial = false): boolean {
  if (
    owner.kind !== "virtual" ||
    owner.isFrozen ||
    owner.isSealed ||
    !["object", "array", "closure", "bound"].includes(owner.form)
  )
    return false;
  const index = owner.form === "array" ? indexIn(key) : undefined;
  if (index !== undefined) return index <= owner.items.length && (isTrial || !!(owner.items[index] = value));
  const found = findProperty(machine, owner, key);
  const isMissingPrivate =
    !found && typeof key === "string" && isPrivateKey(key) && machine.instruction.word !== "field";
  if (found === undefined || (found && !(found.value && found.isWritable)) || isMissingPrivate) return false;
  if (!isTrial) (owner.fields ??= new Map()).set(key, value);
  return true;
}

export function setProperty(machine: Machine, owner: Value, given: Value, value: Value): Outcome {
  const key = keyOf(machine, given);
  if (key !== undefined && setVirtual(machine, owner, key, value)) return value;
  if (machine.instruction.word === "field") machine.stop("a field is set on an object that is not known");
  const setter = key !== undefined && owner.kind === "virtual" ? findProperty(machine, owner, key)?.set : undefined;
  if (setter) return tailCall(setter, owner, [value]);
  // A write to a frozen object throws in strict code, and does nothing in sloppy code.
  if (machine.frame.code.node.isStrict !== machine.host.isStrict || (machine.instruction.node as IR.Member).isSloppy)
    machine.stop("code that writes a property is not in the caller's mode");
  machine.perform(assign(accessOf(machine, owner, given), expressionOf(machine, value)));
  return value;
}

export function hasProperty(machine: Machine, owner: Value, given: Value): Value {
  const key = keyOf(machine, given);
  const found = key === undefined ? undefined : findProperty(machine, owner, key);
  if (found !== undefined) return boolean(!!found);
  if (key === "length" && owner.kind === "dynamic" && owner.isPlainArray) return boolean(true);
  const isPromised =
    owner.kind === "dynamic" && owner.written && typeof key === "string" && machine.host.hasField(owner.written, key);
  if (isPromised && machine.facts.hasType(owner, OBJECTS) && !machine.host.checks) return boolean(true);
  if (key !== undefined) requireName(machine, owner, key);
  const name = key === undefined ? expressionOf(machine, given) : keyExpressionOf(machine, key);
  const isThere = machine.compute(binary(name, "in", expressionOf(machine, owner)), { types: TYPE.boolean });
  const failure = isPromised && machine.host.checks?.failureOfType(owner.written as IR.Node);
  if (failure) machine.emit(when(negate(expressionOf(machine, isThere)), [evaluate(failure)]));
  return isThere;
}

export function deleteProperty(machine: Machine, owner: Value, given: Value): Value {
  const key = keyOf(machine, given);
  if (key !== undefined && owner.kind === "virtual" && owner.form === "object" && !owner.isFrozen && !owner.isSealed) {
    owner.fields?.delete(key);
    return boolean(true);
  }
  if (machine.frame.code.node.isStrict !== machine.host.isStrict)
    machine.stop("code that deletes a property is not in the caller's mode");
  const operand = accessOf(machine, owner, given);
  return machine.compute({ kind: "Unary", operator: "delete", operand }, { types: TYPE.boolean });
}
