// The functions, classes, objects and arrays that a module makes while it loads.
import type TS from "typescript";
import { literal } from "../../ir/build";
import { fieldKey } from "../../ir/classes";
import type * as IR from "../../ir/nodes";
import { ts } from "../../typescript";
import { isStatic, keyOfMember } from "../callees/class-parts";
import { OPEN } from "./flow";
import { closureOf, type Machine } from "./machine";
import { copiedKeys, getProperty, giveAway } from "./properties";
import { noteFields } from "./syntax-keys";
import {
  ANY_KEY,
  builtin,
  isThing,
  keyFrom,
  OTHER_SYMBOL,
  Scope,
  unknown,
  UNTRACKED,
  type Accessors,
  type Property,
  type Thing,
  type Value,
} from "./values";

const HIDDEN = { isEnumerable: false };

export function makeFunction({ heap }: Machine, body: IR.FunctionNode, outer: Scope): Thing {
  const scope = body.self ? new Scope(outer) : outer;
  const made = heap.loaded(closureOf(heap, { body, scope }, body.origin));
  if (body.self) scope.cells.set(body.self, heap.cellFor(body.self, made));
  if (body.form === "function" && !body.isAsync && !body.isGenerator) {
    const prototype = heap.thing();
    heap.define(prototype, "constructor", made, HIDDEN);
    heap.define(made, "prototype", prototype, HIDDEN);
    made.hasUnreadPrototype = true;
  }
  return made;
}

export function makeArray({ heap }: Machine, elements: Value[], origin?: TS.Node): Thing {
  const made = heap.loaded(heap.thing({ prototype: builtin("Array.prototype"), isArray: true, origin }));
  elements.forEach((element, index) => heap.define(made, String(index), element));
  heap.define(made, "length", literal(elements.length), HIDDEN);
  return made;
}

export function evaluateKey(machine: Machine, key: IR.Expression, scope: Scope): string | undefined {
  return key.kind === "PrivateName" ? fieldKey(key) : toKey(machine, machine.evaluate(key, scope));
}

function toKey(machine: Machine, value: Value): string | undefined {
  if (value.kind !== "Literal") convert(machine, [value]);
  return keyFrom(value);
}

/** Notes that the engine turns the values into primitives. */
export function convert({ heap, operations }: Machine, values: Value[]): Value {
  for (const value of values) operations.convert(heap.flowOf(value));
  heap.drain();
  return unknown();
}

function defineMember(
  machine: Machine,
  owner: Thing,
  key: string | undefined,
  value: Value,
  form?: IR.FunctionNode["form"],
  isEnumerable = true,
): void {
  const isAccessor = form === "get" || form === "set";
  if (key === undefined) return void (machine.heap.rewrite(owner), giveAway(machine, [owner, value]));
  // All symbols share one key, which has no room for the accessors of each.
  if (isAccessor && key === OTHER_SYMBOL) giveAway(machine, owner.constructors ? [value] : [owner, value]);
  if (!isAccessor) return machine.heap.define(owner, key, value, { isEnumerable });
  const accessors: Accessors = { kind: "accessors", ...owner.properties.get(key)?.accessors, [form]: value };
  machine.heap.define(owner, key, undefined, { accessors, isEnumerable });
}

export function makeObject(machine: Machine, { properties, origin }: IR.ObjectLiteral, scope: Scope): Thing {
  const { heap, operations } = machine;
  const made = heap.loaded(heap.thing({ origin }));
  let hasOtherKeys = false;
  let symbols: Thing["symbols"] = new Map();
  for (const part of properties) {
    const name = part.kind === "Property" ? machine.evaluate(part.key, scope) : undefined;
    const key = name && toKey(machine, name);
    const value = machine.evaluate(part.value, scope);
    const copied = part.kind === "Spread" && !heap.isLoadingOwn ? copiedKeys(machine, value) : undefined;
    const isData = part.value.kind !== "Function" || !["get", "set"].includes(part.value.form);
    if (key === OTHER_SYMBOL && name?.kind === "unknown" && name.symbol && isData) symbols?.set(name.symbol, value);
    else if (key === OTHER_SYMBOL || (key === undefined && (!copied || copied.includes(OTHER_SYMBOL))))
      symbols = undefined;
    if (copied) for (const each of copied) defineMember(machine, made, each, getProperty(machine, value, each));
    else if (part.kind === "Spread") {
      hasOtherKeys = true;
      operations.open(operations.read(heap.flowOf(value), ANY_KEY));
      for (const { cell, accessors } of made.properties.values()) {
        if (accessors) giveAway(machine, [made]);
        heap.add(heap.vary(cell), UNTRACKED);
      }
    } else if (part.form !== "prototype")
      defineMember(machine, made, key, value, part.value.kind === "Function" ? part.value.form : undefined);
    else if (isThing(value) || (value.kind === "Literal" && value.value === null)) made.prototype = value;
    else made.prototype = giveAway(machine, [value]);
  }
  if (symbols?.size) made.symbols = symbols;
  // A key that we have not listed then leads to something unknown.
  if (hasOtherKeys) made.prototype = giveAway(machine, [made.prototype]);
  return made;
}

/** `name` is told the class before its static members run, since they may mention it. */
export function makeClass(machine: Machine, syntax: IR.Verbatim, outer: Scope, name?: (made: Thing) => void): Thing {
  const { heap } = machine;
  const scope = new Scope(outer);
  const isHeritage = ({ origin }: IR.Slot): boolean => ts.isExpressionWithTypeArguments(origin.parent);
  const heritage = syntax.slots.find(isHeritage);
  const base = heritage && machine.evaluate(heritage.value, scope);
  const members = syntax.slots.filter(({ role }) => role === "member");
  const body = members.find(({ origin }) => ts.isConstructorDeclaration(origin))?.value as IR.FunctionNode | undefined;
  const code = { body, scope, class: { syntax, base } };
  const made = heap.thing({ prototype: base ?? builtin("Function.prototype"), code, origin: syntax.origin });
  const prototype = heap.thing(base && { prototype: getProperty(machine, base, "prototype") });
  heap.define(prototype, "constructor", made, HIDDEN);
  // For ES5 a class becomes a function, and `Shape.prototype = other` no longer throws.
  const isWritable = heap.isLoadingOwn && (scope.module?.target ?? Infinity) < ts.ScriptTarget.ES2015;
  heap.define(made, "prototype", prototype, { isEnumerable: false, isWritable });
  if (!isWritable) (made.properties.get("prototype") as Property).cell.isConstant = true;

  const keys = new Map<TS.Node, string | undefined>();
  const decorators: Value[] = syntax.mentions.map((mention) => machine.evaluate(mention, scope));
  for (const slot of syntax.slots.filter((each) => each.role === "value" && each !== heritage)) {
    const { parent } = slot.origin;
    if (ts.isComputedPropertyName(parent)) keys.set(parent.parent, evaluateKey(machine, slot.value, scope));
    else decorators.push(machine.evaluate(slot.value, scope));
  }

  const codeOf = new Map(members.map(({ origin, value }) => [origin, value as IR.FunctionNode]));
  const elements = (syntax.origin as TS.ClassLikeDeclaration).members;
  const keyOf = (member: TS.ClassElement): string | undefined => {
    const written = keyOfMember(member);
    return written ? fieldKey(written) : keys.get(member);
  };
  for (const member of elements) {
    const method = codeOf.get(member);
    if (!method || method === body || !ts.isFunctionLike(member)) continue;
    const writtenOn = isStatic(member) ? made : prototype;
    defineMember(
      machine,
      writtenOn,
      keyOf(member),
      closureOf(heap, { body: method, scope, writtenOn }),
      method.form,
      false,
    );
  }
  noteFields(heap.keys, syntax, scope);
  for (const [member, key] of keys) if (ts.isPropertyDeclaration(member)) heap.keys.noteString(key, member);
  if (decorators.length > 0) giveAway(machine, [made, ...decorators]);
  if (syntax.self) scope.cells.set(syntax.self, heap.cellFor(syntax.self, made));
  name?.(made);
  for (const member of elements.filter((each) => isStatic(each) && !ts.isFunctionLike(each))) {
    const [initializer, key] = [codeOf.get(member), keyOf(member)];
    const value = initializer && machine.call(closureOf(heap, { body: initializer, scope }), made, []);
    if (!ts.isPropertyDeclaration(member)) continue;
    // Unless fields are defined, `static count = 0` runs a setter that the class inherits.
    if (base && value)
      heap.each(
        heap.lookUp(base, key ?? ANY_KEY),
        ({ kind }) => kind === "accessors" && [made, value].forEach((each) => heap.expose(each, OPEN)),
      );
    // Whether `static count;` defines anything depends on the compiler's options.
    if (!value) heap.varyProperty(made, key ?? OTHER_SYMBOL);
    else defineMember(machine, made, key, value);
    // An earlier initialiser may have found the base's member, or nothing.
    const defined = made.isSeen ? made.properties.get(key ?? "") : undefined;
    if (defined && heap.isLoadingOwn) defined.cell.isConstant = false;
  }
  return made;
}
