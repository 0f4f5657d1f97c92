// The built-in functions that are worked out on known values. Any other is left to the residual code.
import { OBJECTS, TYPE } from "../analysis/types";
import type { Builtin, Key } from "../inline/loaded";
import { literal } from "../ir/build";
import type * as IR from "../ir/nodes";
import type { Machine } from "./machine";
import { equals, test, toBoolean } from "./operators";
import {
  ARRAY_PROTOTYPE,
  elementsOf,
  FUNCTION_PROTOTYPE,
  iteratedBy,
  keyOf,
  ownKeysOf,
  ownProperty,
  prototypeOf,
  setVirtual,
  tailCall,
  TEXT_METHODS,
  valueOfKey,
  type Outcome,
} from "./properties";
import { OBJECT_PROTOTYPE } from "./residual";
import { boolean, current, UNDEFINED, type Value, type Virtual } from "./values";

/** Undefined, with nothing changed, if its operands are not known well enough. */
type Model = (machine: Machine, args: Value[], receiver: Value) => Outcome | undefined | false;

export function arrayOf(machine: Machine, items: Value[]): Virtual {
  return machine.virtual("array", items, { prototype: ARRAY_PROTOTYPE });
}

export function objectOf(machine: Machine, prototype: Value = OBJECT_PROTOTYPE): Virtual {
  return machine.virtual("object", [], { prototype, fields: new Map() });
}

export function entriesOf(machine: Machine, owner: Value): [Key, Value][] | undefined {
  if (owner.kind === "Literal" && typeof owner.value !== "string") return [];
  return ownKeysOf(machine, owner, true)?.map((key) => [key, ownProperty(machine, owner, key)?.value as Value]);
}

const listing =
  (pick: (machine: Machine, key: string, value: Value) => Value): Model =>
  (machine, [owner]) => {
    const entries = owner && owner.kind !== "Literal" ? entriesOf(machine, owner) : undefined;
    return (
      entries &&
      arrayOf(
        machine,
        entries.flatMap(([key, value]) => (typeof key === "string" ? [pick(machine, key, value)] : [])),
      )
    );
  };

const hasOwn: Model = (machine, [owner, name = UNDEFINED]) => {
  const key = keyOf(machine, name);
  const found = owner && key !== undefined && owner.kind !== "builtin" ? ownProperty(machine, owner, key) : undefined;
  return found !== undefined && boolean(!!found);
};

/** The method runs on a copy that has the elements' places for its elements. Its arguments must be constants. */
const rearranging =
  (name: "slice" | "pop" | "shift" | "reverse" | "at"): Model =>
  (machine, args, list) => {
    const changes = name !== "slice" && name !== "at";
    const items = changes && !isChangeable(list) ? undefined : plainElementsOf(machine, list);
    if (!items || !args.every((each) => each.kind === "Literal" && typeof each.value !== "bigint")) return undefined;
    const result: unknown = Reflect.apply(
      Array.prototype[name],
      items,
      args.map((each) => (each as IR.Literal).value),
    );
    return name === "reverse"
      ? list
      : Array.isArray(result)
        ? arrayOf(machine, result)
        : ((result as Value) ?? UNDEFINED);
  };

const adding =
  (name: "push" | "unshift"): Model =>
  (_machine, args, list) =>
    isChangeable(list) && literal(list.items[name](...args));

const searching =
  (name: "includes" | "indexOf"): Model =>
  (machine, args, list) => {
    const values = args.length === 1 ? [...args, ...(plainElementsOf(machine, list) ?? [list])] : [list];
    if (values.includes(list) || values.some((each) => each.kind === "dynamic" || each.kind === "builtin"))
      return undefined;
    const [sought, ...items] = values.map((each) => (each.kind === "Literal" ? each.value : current(each)));
    return literal(items[name](sought));
  };

const cursorOver =
  (yields: Virtual["yields"]): Model =>
  (machine, _args, list) =>
    plainElementsOf(machine, list) && machine.virtual("cursor", [list, literal(0)], { yields });

const onText =
  (name: string): Model =>
  (machine, args, text) => {
    const values = [text, ...args].map((each) => (each.kind === "Literal" ? each.value : undefined));
    if (typeof values[0] !== "string" || !values.every((each) => /^(string|number)$/.test(typeof each)))
      return undefined;
    const result: unknown = Reflect.apply(
      Reflect.get(String.prototype, name) as () => unknown,
      values[0],
      values.slice(1),
    );
    return Array.isArray(result)
      ? arrayOf(
          machine,
          result.map((part: string) => literal(part)),
        )
      : literal(result as IR.Primitive);
  };

function isChangeable(list: Value): list is Virtual {
  return list.kind === "virtual" && list.form === "array" && !list.isFrozen && !list.isSealed;
}

/** An array's own `constructor` would choose the class of its copies. */
export function plainElementsOf(machine: Machine, list: Value): Value[] | undefined {
  return ownProperty(machine, list, "constructor") === null ? elementsOf(machine, list) : undefined;
}

function argumentsIn(machine: Machine, list: Value = UNDEFINED): Value[] | undefined {
  return list.kind === "Literal" && (list.value ?? null) === null ? [] : elementsOf(machine, list)?.slice();
}

const MODELS: Record<string, Model | undefined> = {
  Boolean: (machine, [value = UNDEFINED]) => toBoolean(machine, value),
  String: (_machine, [value]) => value?.kind === "Literal" && literal(String(value.value)),
  "Object.is": (machine, [first = UNDEFINED, second = UNDEFINED]) => {
    // It differs from `===` only for NaN and the zeros.
    const isPlain = (value: Value): boolean =>
      value.kind === "Literal"
        ? value.value !== 0 && !Number.isNaN(value.value)
        : machine.facts.hasType(value, TYPE.number) === false;
    return (isPlain(first) || isPlain(second)) && equals(machine, first, second);
  },
  "Array.isArray": (machine, [value = UNDEFINED]) =>
    value.kind === "dynamic"
      ? test(machine, { test: "array", operand: value })
      : boolean(
          value === ARRAY_PROTOTYPE || (value.kind === "held" ? value.type : (value as Virtual).form) === "array",
        ),
  "Array.from": (machine, [source, ...others], maker) => {
    // `Stack.from(list)` makes a `Stack`.
    const makesArray = maker.kind === "Literal" || (maker.kind === "builtin" && maker.name === "Array");
    const items = makesArray && source && others.length === 0 ? iteratedBy(machine, source) : undefined;
    return items && arrayOf(machine, [...items]);
  },

  "Object.keys": listing((_machine, key) => literal(key)),
  "Object.values": listing((_machine, _key, value) => value),
  "Object.entries": listing((machine, key, value) => arrayOf(machine, [literal(key), value])),
  "Reflect.ownKeys": (machine, [owner]) => {
    const keys = owner && ownKeysOf(machine, owner, false);
    return keys && arrayOf(machine, keys.map(valueOfKey));
  },
  "Object.hasOwn": hasOwn,
  "Object.prototype.hasOwnProperty": (machine, [name], owner) => hasOwn(machine, [owner, name], owner),
  "Object.getPrototypeOf": (machine, [owner]) => owner && prototypeOf(machine, owner),
  "Object.create": (machine, [prototype, descriptors]) => {
    const isKnown =
      prototype?.kind === "Literal"
        ? prototype.value === null
        : prototype?.kind !== "dynamic" && !!prototype && machine.facts.hasType(prototype, OBJECTS);
    return isKnown && !descriptors && objectOf(machine, prototype);
  },
  "Object.freeze": (_machine, [owner]) =>
    owner?.kind === "virtual" &&
    (owner.form === "object" || owner.form === "array") &&
    !hasPrivateFields(owner) &&
    !owner.isSealed &&
    Object.assign(owner, { isFrozen: true }),
  "Object.assign": (machine, [owner, ...sources]) => {
    const entries = sources.map((source) => (source === owner ? undefined : entriesOf(machine, source)));
    if (owner?.kind !== "virtual" || owner.form === "array" || !entries.every((each) => !!each)) return undefined;
    if (!entries.flat().every(([key, value]) => setVirtual(machine, owner, key, value, true))) return undefined;
    for (const [key, value] of entries.flat()) setVirtual(machine, owner, key, value);
    return owner;
  },

  "Function.prototype.call": (_machine, [receiver = UNDEFINED, ...args], callee) => tailCall(callee, receiver, args),
  "Function.prototype.apply": (machine, [receiver = UNDEFINED, list], callee) => {
    const args = argumentsIn(machine, list);
    return args && tailCall(callee, receiver, args);
  },
  "Reflect.apply": (machine, [callee, receiver, list]) => {
    const args = list && elementsOf(machine, list)?.slice();
    return args && tailCall(callee, receiver, args);
  },
  "Function.prototype.bind": (machine, [receiver = UNDEFINED, ...args], callee) =>
    callee.kind !== "dynamic" &&
    machine.facts.typesOf(callee) === TYPE.function &&
    machine.virtual("bound", [callee, receiver, ...args], { prototype: FUNCTION_PROTOTYPE }),

  ...Object.fromEntries(TEXT_METHODS.map((name) => [`String.prototype.${name}`, onText(name)])),
  "Array.prototype.slice": rearranging("slice"),
  "Array.prototype.at": rearranging("at"),
  "Array.prototype.pop": rearranging("pop"),
  "Array.prototype.shift": rearranging("shift"),
  "Array.prototype.reverse": rearranging("reverse"),
  "Array.prototype.push": adding("push"),
  "Array.prototype.unshift": adding("unshift"),
  "Array.prototype.includes": searching("includes"),
  "Array.prototype.indexOf": searching("indexOf"),
  "Array.prototype.keys": cursorOver("keys"),
  "Array.prototype.values": cursorOver("values"),
  "Array.prototype.entries": cursorOver("entries"),
  "Array.prototype.concat": (machine, args, list) => {
    // A loaded or a dynamic object may have `Symbol.isConcatSpreadable`.
    const parts = [list, ...args.map(current)].map((part, index) => {
      if (part.kind === "virtual" && part.form === "array") return plainElementsOf(machine, part);
      const isSingle =
        part.kind === "virtual" ? part.prototype?.kind === "builtin" : machine.facts.hasType(part, OBJECTS) === false;
      return isSingle && index > 0 ? [part] : undefined;
    });
    return parts.every((part) => !!part) && arrayOf(machine, parts.flat());
  },
};

/** Freezing leaves those as they are. */
function hasPrivateFields({ prototype }: Virtual): boolean {
  return prototype?.kind === "held";
}

export function callModel(machine: Machine, { name }: Builtin, receiver: Value, args: Value[]): Outcome | undefined {
  return (Object.hasOwn(MODELS, name) && MODELS[name]?.(machine, args, receiver)) || undefined;
}
