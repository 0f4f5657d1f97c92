// A call is entered, worked out, or left to the residual code.
import { PREDICATES } from "../analysis/builtins";
import { TYPE } from "../analysis/types";
import type { Builtin, Held, HeldCode, Outer } from "../inline/loaded";
import { summaryOf } from "../inline/summary";
import { call, literal, member } from "../ir/build";
import type * as IR from "../ir/nodes";
import { find } from "../ir/traverse";
import { codeOfArrayMethod } from "./array-methods";
import { callModel, objectOf, plainElementsOf } from "./builtins";
import { isIndirect } from "./candidates";
import type { Code } from "./code";
import { codeOfHeld, takesAnyNumber } from "./compile";
import type { Machine } from "./machine";
import { fold } from "./operators";
import { findProperty, GIVES_ARRAY, type Outcome } from "./properties";
import { copyOfClosure, expressionOf, nameOf, OBJECT_PROTOTYPE } from "./residual";
import { current, isVirtual, UNDEFINED, type Value, type Virtual } from "./values";

const DEEPEST_CALL = 80;
/** A library's function that is given nothing known is entered only up to this size, if it can be called. */
const LARGEST_HELPER = 60;

/** An argument of the residual code: `...value`. */
export interface Spread {
  kind: "spread";
  value: Value;
}

/** Gives undefined if a frame was pushed, whose result will be the instruction's. */
export function settle(machine: Machine, outcome: Outcome): Value | undefined {
  return outcome.kind === "call" ? invoke(machine, outcome.callee, outcome.receiver, outcome.args) : outcome;
}

export function invoke(machine: Machine, target: Value, self: Value, given: (Value | Spread)[]): Value | undefined {
  const known = (value: Value): Value => machine.facts.resolve(current(value));
  const [callee, receiver] = [known(target), known(self)];
  if (!given.every((each) => each.kind !== "spread")) return emitCall(machine, callee, receiver, given);
  const args = given.map(known);
  if (callee.kind === "builtin") return callBuiltin(machine, callee, receiver, args);
  if (callee.kind === "virtual" && callee.form === "bound") {
    const [bound, boundReceiver, ...leading] = callee.items;
    machine.hasGained = true;
    return invoke(machine, bound, boundReceiver, [...leading, ...args]);
  }
  if (callee.kind === "virtual" && callee.template && entersClosure(machine, callee, receiver, args)) {
    machine.hasGained ||= !callee.template.isAtSite && callee.template.node.form !== "field";
    return push(machine, callee.template.code(), callee.outer as Outer, callee, receiver, args);
  }
  if (callee.kind === "held" && callee.code?.body && !callee.code.class && entersHeld(machine, callee, receiver, args))
    return push(machine, codeOfHeld(callee.code), callee.code.outer, callee, receiver, args);
  return emitCall(machine, callee, receiver, args);
}

function objectionTo(machine: Machine, body: IR.FunctionNode, receiver: Value): string | undefined {
  if (body.isAsync || body.isGenerator) return body.isAsync ? "is async" : "is a generator";
  return (
    machine.host.objectionTo(body) ??
    (body.receiver && !body.isStrict && !isObject(machine, receiver) ? "is sloppy code that uses 'this'" : undefined)
  );
}

function isObject(machine: Machine, value: Value): boolean {
  return !!machine.facts.hasType(value, TYPE.object | TYPE.function);
}

function isKnown(value: Value): boolean {
  return value.kind === "virtual" || (value.kind === "held" && value.type !== "symbol");
}

/** Whether residual code could make it, without any of the library's own objects. */
function isPlain(given: Value, depth = 0): boolean {
  const value = current(given);
  if (value.kind !== "virtual" || value.template?.isAtSite) return true;
  const isData = value.form === "array" || (value.form === "object" && value.prototype === OBJECT_PROTOTYPE);
  return (
    isData && depth < 4 && [...value.items, ...(value.fields?.values() ?? [])].every((part) => isPlain(part, depth + 1))
  );
}

function entersClosure(machine: Machine, { template }: Virtual, receiver: Value, args: Value[]): boolean {
  const { node, isAtSite } = template as NonNullable<typeof template>;
  const objection = objectionTo(machine, node, receiver);
  if (!isAtSite) return objection ? machine.stop(`a function that the call makes ${objection}`) : true;
  const { place } = machine;
  const isStraight = !find(
    node,
    ({ kind }) => kind === "Loop" || kind === "ForEach" || kind === "Try" || kind === "ClassDeclaration",
  );
  if (objection || place.isKept || node.isStrict !== machine.host.isStrict) return false;
  if (!isStraight && args.slice(0, node.parameters.length).every((each) => isPlain(each))) return false;
  place.mayBeKept = () => "with operands";
  return true;
}

function entersHeld(machine: Machine, callee: Held, receiver: Value, args: Value[]): boolean {
  const { place, frame, host, instruction } = machine;
  const body = callee.code?.body;
  const isMarked = instruction.node.kind === "Call" && !!instruction.node.marker;
  if (place.isKept || isMarked) return false;
  const objection = body && objectionTo(machine, body, receiver);
  if (objection) {
    if (!nameOf(machine, callee, true)) machine.stop(`'${callee.label}' ${objection}`);
    return false;
  }
  const operands = body?.receiver ? [receiver, ...args] : args;
  const isGivenKnown = operands.some(isKnown);
  if (body && !isGivenKnown && isFinalFailure(machine, body) && nameOf(machine, callee, true)) return false;
  const { node } = instruction;
  const isPromising = frame.code.isAtSite && node.kind === "Call" && host.isPromising(node) && !isIndirect([node]);
  if (body && !isGivenKnown && !isPromising && !callee.code?.class && !host.isBuilder(callee)) {
    const isHelper = !frame.code.isAtSite && summaryOf(body).size <= LARGEST_HELPER;
    const isUnderWay = machine.path.frames.some(({ code }) => code.node === body);
    // Recursion on a constant ends by itself.
    const isCounted = args.some(({ kind }) => kind === "Literal") && !frame.code.isAtSite;
    if (((!isHelper && !isCounted) || (isUnderWay && !isCounted)) && nameOf(machine, callee, !frame.code.isAtSite))
      return false;
  }
  const isFree = !operands.some(isVirtual);
  const mayBeKept = isFree || operands.every((each) => isPlain(each));
  const isNew = instruction.operation !== "call";
  place.mayBeKept = () =>
    mayBeKept && nameOf(machine, callee, isFree && !isNew) ? (isFree ? "freely" : "with operands") : undefined;
  return true;
}

/** The last step of a chain gives up through this function. As a call, that is shorter, and leaves an expression. */
function isFinalFailure({ path: { frames } }: Machine, { body }: IR.FunctionNode): boolean {
  const [{ code, next }] = frames;
  const isLastStep = code.instructions[next].node === (code.node.body[0] as IR.Return).value;
  return isLastStep && frames.length === 2 && body.length === 1 && body[0].kind === "Throw";
}

function push(
  machine: Machine,
  code: Code,
  outer: Outer,
  callee: Value,
  receiver: Value,
  args: Value[],
  constructs?: HeldCode,
): undefined {
  const { path, place, frame, instruction } = machine;
  const { node } = code;
  if (path.frames.length > DEEPEST_CALL) machine.stop("a recursion does not end on what is known");
  if (!code.isAtSite) {
    const isRecursive = !!node.origin && path.frames.some((each) => each.code === code);
    machine.hasGained ||= isRecursive || code.takesAnyNumber || (callee.kind === "held" && !!callee.code?.isMadeByCall);
    machine.bodies.add(node);
  }
  machine.callsBack ||= code.isAtSite;
  machine.callsBackInLoop ||= code.isAtSite && path.loops.length > 0;
  if (frame.code.isAtSite) machine.entered.set(instruction.node, node);
  const list = machine.virtual("arguments", args, { prototype: OBJECT_PROTOTYPE });
  const boxes = callee.kind === "virtual" ? callee.items : [];
  // A function that ignores `this` would otherwise keep it alive.
  const registers = [node.receiver || constructs ? receiver : UNDEFINED, list, callee, ...boxes];
  const start = place.child(code.number).child(0);
  const held = callee.kind === "held" ? callee : undefined;
  path.frames.push({ code, next: 0, place: start, registers, outer, callee: held, constructs });
  return undefined;
}

/** Runs code of ours that spells out what the engine does. */
export function enter(machine: Machine, code: HeldCode, receiver: Value, args: Value[]): undefined {
  return push(machine, codeOfHeld(code), code.outer, UNDEFINED, receiver, args);
}

function callBuiltin(machine: Machine, callee: Builtin, receiver: Value, args: Value[]): Value | undefined {
  const modelled = callModel(machine, callee, receiver, args);
  if (modelled) {
    machine.hasGained ||= /^(Object\.(?!is)|Reflect|Function|String.*split)/.test(callee.name);
    return settle(machine, modelled);
  }
  const [, owner, name] = /^(.*?)\.?(\w+)$/.exec(callee.name) as string[];
  const isTrusted = receiver.kind === "dynamic" && !!receiver.isPlainArray;
  const method = owner === "Array.prototype" ? codeOfArrayMethod(name, isTrusted) : undefined;
  const items = method && plainElementsOf(machine, receiver);
  const [callback, first] = args;
  const reduces = name.startsWith("reduce");
  // A callback that is not known would be handed the array itself.
  const isCalled =
    !!items && !!callback && callback.kind !== "dynamic" && machine.facts.typesOf(callback) === TYPE.function;
  // The author's own callback is left to the passes that fuse such methods.
  const isLooped = isTrusted && !!callback && isOfLibrary(machine, callback);
  if (method && (isCalled || isLooped) && (reduces ? !!first || !!items?.length : !first)) {
    const start = first ?? (reduces ? items?.at(name === "reduce" ? 0 : -1) : UNDEFINED);
    machine.hasGained = true;
    return enter(machine, method, receiver, [callback, literal(reduces && !first ? 1 : 0), start as Value]);
  }
  const operands = (): IR.Expression[] => args.map((each) => expressionOf(machine, each));
  if (!owner.includes("prototype")) {
    // `Array.from.call(Other, list)` makes another class.
    const isOnOwner =
      !owner || (receiver.kind === "builtin" && receiver.name === owner) || /^(Math|Number|Object)$/.test(owner);
    if (!isOnOwner) return emitCall(machine, callee, receiver, args);
    const made = call(expressionOf(machine, callee), operands(), !!owner);
    const types =
      PREDICATES.has(callee.name) || callee.name === "Object.hasOwn"
        ? TYPE.boolean
        : owner === "Math"
          ? TYPE.number
          : undefined;
    const isArray = /^(Object\.(keys|values|entries)|Reflect\.ownKeys)$/.test(callee.name) || undefined;
    return fold(made) ?? machine.compute(made, { types: isArray ? TYPE.object : types, isArray });
  }
  const givesArray = isTrusted && owner === "Array.prototype" && GIVES_ARRAY.test(name);
  const isOnText = owner === "String.prototype" && machine.facts.typesOf(receiver) === TYPE.string;
  const isInherited =
    givesArray || isOnText || (isTrusted && !!method) || findProperty(machine, receiver, name)?.value === callee;
  const object = expressionOf(machine, receiver);
  return machine.compute(
    isInherited
      ? call(member(object, name), operands(), true)
      : call(member(expressionOf(machine, callee), "call"), [object, ...operands()], true),
    givesArray ? { types: TYPE.object, isArray: true, isPlainArray: name !== "concat" || !args.length } : undefined,
  );
}

function isOfLibrary(machine: Machine, callback: Value): boolean {
  if (callback.kind === "held") return !!callback.code?.body && !nameOf(machine, callback, false);
  return callback.kind === "virtual" && !!callback.template && !callback.template.isAtSite;
}

function operandsOf(machine: Machine, args: (Value | Spread)[]): IR.Call["args"] {
  return args.map((each) =>
    each.kind === "spread" ? { kind: "Spread", value: expressionOf(machine, each.value) } : expressionOf(machine, each),
  );
}

function emitCall(machine: Machine, callee: Value, receiver: Value, given: (Value | Spread)[]): Value {
  machine.awaitTurn();
  const { node } = machine.instruction;
  const body =
    callee.kind === "held" ? callee.code?.body : callee.kind === "virtual" ? callee.template?.node : undefined;
  const isSimple = !!body && !body.dynamicScope;
  const takesAll = !isSimple || takesAnyNumber(body) || given.some(({ kind }) => kind === "spread");
  const args = takesAll ? given : given.slice(0, body.parameters.length);
  // Only its own name lets a function literal tell a copy from itself.
  const isCopied = callee.kind === "virtual" && callee.template?.isAtSite && !body?.self && isSimple;
  const called = isCopied
    ? copyOfClosure(machine, callee)
    : (callee.kind === "held" && nameOf(machine, callee, true)) || expressionOf(machine, callee);
  const isReceived =
    !(receiver.kind === "Literal" && receiver.value === undefined) &&
    !(isSimple && !body.receiver && !find(body, ({ kind }) => kind === "Meta", true));
  const self = isReceived ? expressionOf(machine, receiver) : undefined;
  const isWritten = node.kind === "Call" && machine.frame.code.isAtSite;
  const made: IR.Call = { kind: "Call", callee: called, args: operandsOf(machine, args), origin: node.origin };
  if (isWritten)
    Object.assign(made, { marker: node.marker, keepsShape: node.keepsShape, isDroppable: node.isDroppable });
  machine.usesInstance ||= isReceived && receiver.kind === "dynamic" && !!receiver.isInstance;
  if (self) machine.made.receivers.set(made, self);
  else made.hasReceiver = called.kind === "Member" && isSimple && !body.receiver;
  if (callee.kind === "held" && body && isFinalFailure(machine, body)) made.isDecided = true;
  machine.kept.add(made);
  return machine.compute(made, isWritten ? machine.traitsOf(node) : undefined);
}

/** `object` is the one that a subclass has begun. */
export function construct(
  machine: Machine,
  callee: Value,
  given: (Value | Spread)[],
  object?: Value,
): Value | undefined {
  const code = callee.kind === "held" ? callee.code : undefined;
  const isConstructor = code?.class ? startsFromObject(code) : code?.body?.form === "function";
  const prototype = isConstructor ? findProperty(machine, callee, "prototype")?.value : undefined;
  const args = given.every((each) => each.kind !== "spread") ? given.map(current) : undefined;
  const made = object ?? objectOf(machine, prototype);
  if (
    code &&
    args &&
    prototype?.kind === "held" &&
    !(machine.place.isKept && !object) &&
    entersConstructor(machine, callee as Held, made, args, !!object)
  ) {
    machine.entersConstructor ||= (callee as Held).isInstalled;
    machine.hasGained ||= !nameOf(machine, callee as Held, false);
    return push(machine, codeOfHeld(code), code.outer, callee, made, args, code);
  }
  if (object) machine.stop("a base class is not known");
  const { node } = machine.instruction;
  const marker = machine.frame.code.isAtSite ? (node as IR.New).marker : undefined;
  const emitted: IR.New = {
    kind: "New",
    callee: expressionOf(machine, callee),
    args: operandsOf(machine, given),
    origin: node.origin,
    marker,
  };
  return machine.compute(emitted, { types: TYPE.object | TYPE.function, isInstance: callee.kind === "held" });
}

function entersConstructor(machine: Machine, callee: Held, made: Value, args: Value[], isBase: boolean): boolean {
  const body = callee.code?.body;
  if ((body && objectionTo(machine, body, made)) || (machine.instruction.node as IR.New).marker) return false;
  const mayBeKept = !isBase && args.every((each) => isPlain(each));
  machine.place.mayBeKept = () => (mayBeKept && nameOf(machine, callee, false) ? "with operands" : undefined);
  return true;
}

/** An `Error` or a `Map` is more than its properties. */
function startsFromObject(code: HeldCode): boolean {
  const base = code.class?.base;
  return !base || (base.kind === "held" && !!base.code && startsFromObject(base.code));
}
