// The functions, classes, objects and arrays that a package makes while it loads.
import type TS from "typescript";
import { literal } from "../../ir/build";
import { fieldKey } from "../../ir/classes";
import type * as IR from "../../ir/nodes";
import { isTargetOf } from "../../ir/timing";
import { walk } from "../../ir/traverse";
import { ts } from "../../typescript";
import { isStatic, keyOfMember } from "../callees/class-parts";
import type { Machine } from "./machine";
import { getProperty, giveAway } from "./properties";
import { builtin, isThing, keyFrom, Scope, UNDEFINED, unknown, type Thing, type Value } from "./values";

const FUNCTION_PROTOTYPE = builtin("Function.prototype");
const HIDDEN = { isEnumerable: false };

export function makeFunction({ heap }: Machine, body: IR.FunctionNode, outer: Scope): Thing {
  const scope = body.self ? new Scope(outer) : outer;
  const made = heap.thing({ prototype: FUNCTION_PROTOTYPE, code: { body, scope } });
  if (body.self) scope.cells.set(body.self, heap.cell(body.self.name, made));
  if (body.form === "function" && !body.isAsync && !body.isGenerator) {
    const prototype = heap.thing();
    heap.define(prototype, "constructor", made, HIDDEN);
    heap.define(made, "prototype", prototype, HIDDEN);
  } else if (body.isGenerator) heap.define(made, "prototype", undefined, HIDDEN);
  return made;
}

export function makeArray({ heap }: Machine, elements: Value[]): Thing {
  const made = heap.thing({ prototype: builtin("Array.prototype"), isArray: true });
  elements.forEach((element, index) => heap.define(made, String(index), element));
  heap.define(made, "length", literal(elements.length), HIDDEN);
  return made;
}

export function evaluateKey(machine: Machine, key: IR.Expression, scope: Scope): string | undefined {
  if (key.kind === "PrivateName") return fieldKey(key);
  const value = machine.evaluate(key, scope);
  machine.heap.open(value);
  return keyFrom(value);
}

function defineMember(
  machine: Machine,
  owner: Thing,
  key: string | undefined,
  value: Value,
  form?: IR.FunctionNode["form"],
  isEnumerable = true,
): void {
  if (key === undefined) return void giveAway(machine, [owner, value]);
  if (!owner.constructors && isThing(value) && writesThroughSuper(value.code?.body)) giveAway(machine, [owner]);
  if (form !== "get" && form !== "set") return machine.heap.define(owner, key, value, { isEnumerable });
  const accessors = { ...owner.properties.get(key)?.accessors, [form]: value };
  machine.heap.define(owner, key, undefined, { accessors, isEnumerable });
}

/** `super.add = other` sets a property of `this`, without naming it. */
function writesThroughSuper(body: IR.FunctionNode | undefined): boolean {
  let isFound = false;
  if (body?.form !== "method" && body?.form !== "get" && body?.form !== "set") return false;
  walk(body, (node, parent) => {
    const isOfSuper = node.kind === "Member" && node.object.kind === "Meta" && node.object.word === "super";
    isFound ||= isOfSuper && !!parent && isTargetOf(parent, node);
  });
  return isFound;
}

export function makeObject(machine: Machine, { properties }: IR.ObjectLiteral, scope: Scope): Thing {
  const made = machine.heap.thing();
  for (const part of properties) {
    const key = part.kind === "Property" ? evaluateKey(machine, part.key, scope) : undefined;
    const value = machine.evaluate(part.value, scope);
    if (part.kind === "Spread" || part.form !== "prototype")
      defineMember(machine, made, key, value, part.value.kind === "Function" ? part.value.form : undefined);
    else made.prototype = isThing(value) || (value.kind === "Literal" && value.value === null) ? value : unknown();
  }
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
  const made = heap.thing({ prototype: base ?? FUNCTION_PROTOTYPE, code: { body, scope, class: { syntax, base } } });
  const prototype = heap.thing(base && { prototype: getProperty(machine, base, "prototype") });
  heap.define(prototype, "constructor", made, HIDDEN);
  heap.define(made, "prototype", prototype, { isEnumerable: false, isWritable: false });

  const keys = new Map<object, string | undefined>();
  for (const slot of syntax.slots.filter((each) => each.role === "value" && each !== heritage)) {
    const key = evaluateKey(machine, slot.value, scope);
    if (ts.isComputedPropertyName(slot.origin.parent)) keys.set(slot.origin.parent.parent, key);
    // A decorator.
    else giveAway(machine, [made]);
  }
  const codeOf = new Map(members.map(({ origin, value }) => [origin, value as IR.FunctionNode]));
  const elements = (syntax.origin as TS.ClassLikeDeclaration).members;
  const keyOf = (member: TS.ClassElement): string | undefined => {
    const written = keyOfMember(member);
    return written ? fieldKey(written) : keys.get(member);
  };
  for (const member of elements) {
    const code = codeOf.get(member);
    if (!code || code === body || !ts.isFunctionLike(member)) continue;
    const writtenOn = isStatic(member) ? made : prototype;
    const method = heap.thing({ prototype: FUNCTION_PROTOTYPE, code: { body: code, scope, writtenOn } });
    defineMember(machine, writtenOn, keyOf(member), method, code.form, false);
  }
  if (syntax.self) scope.cells.set(syntax.self, heap.cell(syntax.self.name, made));
  name?.(made);
  for (const member of elements.filter((each) => isStatic(each) && !ts.isFunctionLike(each))) {
    const code = codeOf.get(member);
    const value = code ? machine.call(heap.thing({ code: { body: code, scope } }), made, []) : UNDEFINED;
    if (ts.isPropertyDeclaration(member)) defineMember(machine, made, keyOf(member), value);
  }
  return made;
}
