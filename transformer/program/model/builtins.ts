// The built-ins that later code may hand a thing to without giving it up. Any other may do anything with its arguments.
import { isUnderstood } from "../../analysis/builtins";
import { literal } from "../../ir/build";
import { Flow, OPEN } from "./flow";
import type { Heap, Values } from "./heap";
import { ANY_KEY, builtin, isThing, UNTRACKED, type Builtin, type Possible } from "./values";

/** The part of `Operations` that these need. */
interface Acting {
  readonly heap: Heap;
  open(flow: Values): void;
  read(owners: Values, key: string): Values;
  readComputed(owners: Values, keys: Values): Values;
  call(callees: Values, receiver: Values, args: Values[] | undefined): Values;
  construct(makers: Values, args: undefined): Values;
  convert(values: Values): void;
}

/** Gives what the call returns, or nothing if that is not tracked. */
type Effect = (acting: Acting, args: Values[], receiver: Values) => Values | void;

const onlyLooks: Effect = () => {};
const listsKeys: Effect = ({ heap }, [object = heap.nothing]) => heap.each(object, (item) => heap.noteListed(item));
const converts: Effect = (acting, args) => args.forEach((given) => acting.convert(given));
const takesPrototype: Effect = (acting, [object]) => object && acting.read(object, "__proto__");

const inherits: Effect = ({ heap, open }, [prototype = heap.nothing, ...others]) => {
  heap.each(prototype, (base) => heap.giveUpBase(base));
  others.forEach(open);
};

const setsPrototype: Effect = (acting, [object, ...others], receiver) => {
  if (object) rewrites("first argument")(acting, [object], acting.heap.nothing);
  inherits(acting, others, receiver);
};

const gets: Effect = (acting, [object = acting.heap.nothing, key = acting.heap.nothing, ...others]) => {
  acting.convert(key);
  others.forEach(acting.open);
  return acting.readComputed(object, key);
};

const freezes: Effect = ({ heap }, [object = heap.nothing]) => {
  heap.each(object, (item) => isThing(item) && (item.mayBeFrozenLater = true));
  return object;
};

/** A descriptor shows a getter, which may then be called on anything. */
const describes: Effect = (acting, [object = acting.heap.nothing, ...others], receiver) => {
  acting.open(gets(acting, [object, ...others], receiver) as Values);
  acting.heap.each(object, (item) => isThing(item) && !item.members && acting.heap.expose(item, OPEN));
};

/** It neither changes the array nor hands it to anyone, though it may hand on the elements. */
const readsArray: Effect = (acting, args, receiver) => {
  const handed = new Flow<Possible>();
  for (const part of [acting.heap.anything, acting.read(receiver, ANY_KEY)]) acting.heap.pipe(part, handed);
  acting.open(handed);
  converts(acting, args, receiver);
  return handed;
};

/** The callback is handed the array after `before` other arguments, and most have no parameter for it. */
const walksArray =
  (before: number): Effect =>
  (acting, [callback = acting.heap.nothing, ...others], receiver) => {
    const { heap } = acting;
    const { anything } = heap;
    // They are given up, but `[options].forEach((each) => Object.assign(each, given))` must still be seen.
    const handed = new Flow<Possible>();
    for (const part of [anything, acting.read(receiver, ANY_KEY), ...others]) heap.pipe(part, handed);
    acting.open(handed);
    const leading = [...Array.from({ length: before - 1 }, () => handed), anything];
    acting.open(acting.call(callback, anything, [...leading, receiver]));
    return handed;
  };

/** Like any function that is on no list, but for noting what it changes. */
const rewrites =
  (changed: "first argument" | "receiver"): Effect =>
  ({ heap, open }, args, receiver) => {
    const target = (changed === "receiver" ? receiver : args[0]) ?? heap.nothing;
    heap.each(target, (item) => heap.rewrite(item));
    [receiver, ...args].forEach(open);
  };

/** `Reflect.set({}, "call", fake, run)` stores on run. */
const sets: Effect = (acting, args, receiver) => {
  for (const target of args.slice(3)) acting.heap.each(target, (item) => acting.heap.rewrite(item));
  rewrites("first argument")(acting, args, receiver);
};

export const CHANGES_ARRAY = new Set("push pop shift unshift splice sort reverse fill copyWithin".split(" "));

export const WALKS_ARRAY = new Set(
  "forEach map filter some every find findIndex flatMap reduce reduceRight".split(" "),
);

function each(prefix: string, names: string, effect: Effect): [string, Effect][] {
  return names.split(" ").map((name) => [prefix + name, effect]);
}

const EFFECTS = new Map<string, Effect>([
  ...each("", "Object.keys Object.getOwnPropertyNames Reflect.ownKeys", listsKeys),
  ...each("Object.", "values entries", (acting, [object = acting.heap.nothing]) =>
    acting.open(acting.read(object, ANY_KEY)),
  ),
  ...each("Object.", "getOwnPropertySymbols is isFrozen", onlyLooks),
  ...each("", "Array.isArray Error.captureStackTrace Boolean", onlyLooks),
  ...each("Object.prototype.", "isPrototypeOf toString", onlyLooks),
  ...each("Object.prototype.", "hasOwnProperty propertyIsEnumerable", converts),
  ...each("", "Object.hasOwn Reflect.has String Number Symbol Symbol.for", converts),
  ...each("", "Object.getPrototypeOf Reflect.getPrototypeOf", takesPrototype),
  ...each("", "Object.setPrototypeOf Reflect.setPrototypeOf", setsPrototype),
  ...["Array", "Uint8Array"].flatMap((type) =>
    each(`${type}.prototype.`, "at slice join includes indexOf lastIndexOf keys values entries", readsArray),
  ),
  ...each("Array.prototype.", "forEach map filter some every find findIndex flatMap", walksArray(2)),
  ...each("Array.prototype.", "reduce reduceRight", walksArray(3)),
  ...each("", "Object.getOwnPropertyDescriptor Reflect.getOwnPropertyDescriptor", describes),
  [
    "Object.getOwnPropertyDescriptors",
    (acting, [object], receiver) => describes(acting, [object, acting.heap.flowOf(literal("prototype"))], receiver),
  ],
  ...each("Object.", "assign defineProperty defineProperties", rewrites("first argument")),
  ...each("Reflect.", "defineProperty deleteProperty", rewrites("first argument")),
  ["Reflect.set", sets],
  ...each("Array.prototype.", [...CHANGES_ARRAY].join(" "), rewrites("receiver")),
  ["Reflect.get", gets],
  ["Object.create", inherits],
  ["Object.freeze", freezes],
  ["Object.prototype.valueOf", (_acting, _args, receiver) => receiver],
  [
    "Function.prototype.call",
    (acting, [self = acting.heap.anything, ...args], callee) => acting.call(callee, self, args),
  ],
  [
    "Function.prototype.apply",
    (acting, [self = acting.heap.anything, list = acting.heap.nothing], callee) => {
      acting.open(acting.read(list, ANY_KEY));
      return acting.call(callee, self, undefined);
    },
  ],
  [
    "Reflect.construct",
    (acting, [maker = acting.heap.nothing, list = acting.heap.nothing, target = maker]) => {
      acting.open(acting.read(list, ANY_KEY));
      acting.construct(target, undefined);
      return acting.construct(maker, undefined);
    },
  ],
]);

/** Whether the built-in is on the list. */
export function callBuiltin(
  acting: Acting,
  { name }: Builtin,
  receiver: Values,
  args: Values[],
  result: Values,
): boolean {
  const effect = isUnderstood(name) ? converts : EFFECTS.get(name);
  if (effect) acting.heap.pipe(effect(acting, args, receiver) ?? acting.heap.anything, result);
  return !!effect;
}

/** A global that is on no list. Its `prototype` is none of the program's. */
const OTHER = builtin("other");
const PATHS = new Set([
  "Math",
  ...[...EFFECTS.keys()].flatMap((name) => [name, name.replace(/\.\w+$/, ""), name.split(".")[0]]),
]);

export function memberOfGlobal({ name }: Builtin, key: string): Builtin | typeof UNTRACKED {
  const isGlobal = name === "globalThis";
  const path = isGlobal ? key : `${name}.${key}`;
  if (PATHS.has(path) || isUnderstood(path)) return builtin(path);
  if ((key === "call" || key === "apply") && EFFECTS.has(name)) return builtin(`Function.prototype.${key}`);
  if (isGlobal && ["globalThis", "window", "self", "global"].includes(key)) return builtin("globalThis");
  return isGlobal ? OTHER : UNTRACKED;
}

/** Whether code that is handed the value can get at any object's prototype with it. */
export function takesPrototypes(value: Possible): boolean {
  return value.kind === "builtin" && EFFECTS.get(value.name) === takesPrototype;
}
