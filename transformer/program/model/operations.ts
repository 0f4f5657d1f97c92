// What an operation of later code does to every value that may reach it.
//
// Instances are not tracked, yet each leads to its class and its bases. So `untracked.constructor` gives a group that
// stands for every class with instances, and a write to a group is a write to each member.
import type TS from "typescript";
import { ITERATOR } from "../../ir/classes";
import { cached } from "../../memo";
import { callBuiltin, CHANGES_ARRAY, memberOfGlobal, takesPrototypes, WALKS_ARRAY } from "./builtins";
import { EXPORTED, Flow, OPEN, REACHED, STORED, type Exposure } from "./flow";
import { isGivenUp, type Heap, type Values } from "./heap";
import { noteMergeTargets } from "./merge-targets";
import {
  ANY_KEY,
  GLOBAL_OBJECT,
  isFixedPrototype,
  isThing,
  OTHER_SYMBOL,
  REFLECTIVE_KEYS,
  tracedBy,
  UNTRACKED,
  type Builtin,
  type Code,
  type Possible,
  type Thing,
} from "./values";

/** All the calls of one function at once. */
export interface Frame {
  receiver: Values;
  parameters: Values[];
  /** Whether it can reach more arguments than those. */
  takesMore: boolean;
  result: Values;
}

/** Undefined if they are not known one by one, and have been given up. */
export type Arguments = Values[] | undefined;

type GroupName = "classes" | "prototypes" | "storedPrototypes";

const CONVERSIONS = ["valueOf", "toString", "\0#Symbol.toPrimitive"];
/** Called on some prototype, these are taken for the built-in ones. */
const OF_EVERY_OBJECT = [...CONVERSIONS, "hasOwnProperty", "isPrototypeOf", "call", "apply", "\0#Symbol.hasInstance"];

export class Operations {
  /** The first `untracked.prototype = other`. */
  prototypeReplacedAt: TS.Node | undefined;
  /** By key, the classes that were stored in objects that we do not track, as by `this.type = Vec`. */
  private readonly fields = new Map<string, Values>();
  private readonly groups = new Map<string, Thing>();

  constructor(
    readonly heap: Heap,
    private readonly frameOf: (code: Code) => Frame,
    /** The package that the code in hand belongs to. */
    private readonly packageAtWork: () => string,
  ) {}

  readonly open = (flow: Values): void => this.heap.exposeAll(flow, OPEN);

  /** Each package has its own, since one that loses track of a prototype has promised not to change another's. */
  group(name: GroupName, packageName: string): Thing {
    return cached(this.groups, `${name} ${packageName}`, () =>
      this.heap.thing({ members: this.heap[name], home: { packageName } }),
    );
  }

  addGroup(name: GroupName, result: Values): void {
    this.heap.add(result, this.group(name, this.packageAtWork()));
    this.heap.add(result, UNTRACKED);
  }

  field(key: string): Values {
    return cached(this.fields, key, () => new Flow());
  }

  /** A write to an object that we do not track. */
  store(key: string, value: Values): void {
    if (key === "prototype" && !this.prototypeReplacedAt) this.replaceStoredPrototypes();
    if (value === this.heap.nothing || value === this.heap.anything) return;
    if (key === ANY_KEY) return this.open(value);
    this.heap.each(value, (item) => {
      if (item.kind === "builtin") this.heap.expose(item, OPEN);
      const trace = tracedBy(item)?.trace;
      if (trace) this.heap.add(this.field(key), trace);
      if (!isThing(item)) return;
      const isClass = !!(item.code?.class ?? item.code?.body?.receiver) && item.properties.has("prototype");
      this.heap.expose(item, isClass ? STORED : OPEN);
      if (isClass) this.heap.add(this.field(key), item);
    });
  }

  private replaceStoredPrototypes(): void {
    const { heap } = this;
    this.prototypeReplacedAt = heap.place;
    heap.each(heap.storedPrototypes, ({ constructors = [] }) => {
      for (const maker of constructors) this.writeTo(maker, "prototype", heap.anything, false);
    });
  }

  /** A package's `window.Lib = Lib` shows no more than an export does, and a later `Lib.add = other` is followed. */
  storeGlobal(name: string, value: Values): void {
    if (!this.packageAtWork() || name === ANY_KEY) return this.store(name, value);
    this.heap.exposeAll(value, REACHED);
    this.heap.each(value, (item) => isThing(item) && this.heap.add(this.field(name), item));
  }

  read(owners: Values, key: string): Values {
    if (owners === this.heap.nothing) return owners;
    const earlier = owners.uses?.get(key);
    if (earlier) return earlier;
    const result = new Flow<Possible>();
    // Which group these give depends on who asks.
    if (!REFLECTIVE_KEYS.has(key)) (owners.uses ??= new Map()).set(key, result);
    this.heap.each(owners, (owner) => this.readFrom(owner, key, result));
    return result;
  }

  private readFrom(owner: Possible, key: string, result: Values): void {
    const { heap } = this;
    if (!isThing(owner) || isGivenUp(owner)) {
      const { properties } = tracedBy(owner) ?? {};
      // After `defaults.limits[name] = 0` the inner object has changed.
      for (const { cell } of (key === ANY_KEY ? properties?.values() : [properties?.get(key) ?? []].flat()) ?? [])
        if (isThing(cell.value) && cell.value.trace) heap.add(result, cell.value.trace);
      return this.readUntracked(owner, key, result);
    }
    if (owner.members) {
      if (key === ANY_KEY) heap.noteListed(owner);
      if (owner.members !== heap.classes) return this.readUntracked(UNTRACKED, key, result);
      if (key === "prototype") return this.addGroup("prototypes", result);
      if (key === "__proto__") return heap.add(result, owner);

      // `this.constructor[name]` would carry every static member of the program.
      if (key === ANY_KEY) return heap.expose(owner, STORED);
      return heap.each(owner.members, (member) => this.find(member, key, owner, result));
    }
    if (key === "__proto__") return heap.pipe(heap.flowOf(owner.prototype), result);
    if (owner.isTypedArray && key === "buffer") heap.add(result, owner);
    this.find(owner, key, owner, result);
    // The object's own `prototype` is followed wherever the object goes.
    if (key !== "prototype" || !owner.code) heap.whenExposed(owner, () => heap.add(result, UNTRACKED));
  }

  private readUntracked(owner: Possible, key: string, result: Values): void {
    this.heap.add(result, owner.kind === "builtin" ? memberOfGlobal(owner, key) : UNTRACKED);
    if (key === "constructor") this.addGroup("classes", result);
    else if (key === "__proto__") this.addGroup("prototypes", result);
    else if (key === "prototype" && owner.kind !== "builtin") this.addGroup("storedPrototypes", result);
    else if (key !== ANY_KEY) this.heap.pipe(this.field(key), result);
  }

  private find(holder: Thing, key: string, receiver: Thing, result: Values): void {
    const { heap } = this;
    heap.each(heap.lookUp(holder, key), (found) => {
      if (found.kind !== "accessors") heap.add(result, found);
      else if (found.get) heap.pipe(this.call(heap.flowOf(found.get), heap.flowOf(receiver), []), result);
    });
  }

  /** `owners[keys]`. A typed array stands for its own `buffer`, which any key but a number may name. */
  readComputed(owners: Values, keys: Values): Values {
    const { heap } = this;
    const elements = this.read(owners, ANY_KEY);
    if (keys === heap.nothing) return elements;
    const result = new Flow<Possible>();
    heap.pipe(elements, result);
    heap.each(
      keys,
      (key) =>
        key.kind === "builtin" && REFLECTIVE_KEYS.has(key.name) && heap.pipe(this.read(owners, key.name), result),
    );
    heap.each(
      owners,
      (owner) => isThing(owner) && owner.isTypedArray && heap.each(keys, () => heap.add(result, owner)),
    );
    return result;
  }

  write(owners: Values, key: string, value: Values): void {
    const { heap } = this;
    heap.each(owners, (owner) => {
      if (key === "__proto__") heap.each(value, (base) => heap.giveUpBase(base));
      else if (owner === GLOBAL_OBJECT) this.storeGlobal(key, value);
      else if (!isThing(owner)) this.store(key, value);
      const traced = tracedBy(owner);
      if (key === ANY_KEY || key === "__proto__" || traced?.isArray) heap.rewrite(owner);
      else if (traced && traced !== owner) heap.varyProperty(traced, key);
      if (key === OTHER_SYMBOL) for (const each of [traced, owner]) if (isThing(each)) each.symbols = undefined;
      if (!isThing(owner)) return;
      if (!owner.members) return this.writeTo(owner, key, value, true);
      this.open(value);
      if (key === ANY_KEY || key === "__proto__") return heap.expose(owner, OPEN);
      heap.varyProperty(owner, key);
      heap.each(owner.members, (member) => this.writeTo(member, key, heap.anything, false));
    });
  }

  private writeTo(owner: Thing, key: string, value: Values, isTargeted: boolean): void {
    const { heap } = this;
    heap.each(heap.lookUp(owner, key), (found) => {
      if (found.kind === "accessors" && found.set) this.call(heap.flowOf(found.set), heap.flowOf(owner), [value]);
    });
    if (isThing(owner.shows)) this.writeTo(owner.shows, key, value, isTargeted);
    if (owner.isFrozen || isFixedPrototype(owner, key)) return void (owner.isNamespace && this.open(value));
    // A new element changes `length`, and a new `length` the elements.
    const isOfList = (owner.isArray || owner.isTypedArray) && (key === "length" || !owner.properties.has(key));
    if (key === ANY_KEY || key === "__proto__" || owner.contents || isOfList) {
      heap.expose(owner, OPEN);
      return this.open(value);
    }
    const cell = heap.varyProperty(owner, key);
    if (isTargeted && !cell.isTargeted) Object.assign(cell, { isTargeted, changedAt: heap.place });
    heap.pipe(value, heap.flowIn(cell));
  }

  /** `owners[key](...args)`. */
  invoke(owners: Values, key: string, args: Arguments): Values {
    const { heap } = this;
    const result = new Flow<Possible>();
    // In `steps.reduce((state, step) => step(state), defaults)` the list is seldom tracked.
    if (/^reduce(Right)?$/.test(key) && args?.length === 2) this.call(args[0], heap.anything, [args[1]]);
    heap.each(owners, (owner) => {
      // The methods of `[options]` in a function are not looked up, but they hand on its elements all the same.
      if (isThing(owner) && owner.isArray && owner.contents && key in Array.prototype) {
        heap.pipe(owner.contents, result);
        if (args?.length && WALKS_ARRAY.has(key)) this.call(args[0], heap.anything, [owner.contents, owner.contents]);
      }
      if (CHANGES_ARRAY.has(key) && tracedBy(owner)?.isArray) heap.rewrite(owner);
      if (owner.kind === "builtin") this.callOne(memberOfGlobal(owner, key), heap.flowOf(owner), args, result);
      if (!isThing(owner)) return void (owner.kind !== "builtin" && this.callOne(owner, heap.anything, args, result));
      if (isGivenUp(owner) && !owner.code) return this.callOne(UNTRACKED, heap.anything, args, result);
      if (!owner.members) return this.invokeOn(owner, key, owner, args, result);
      if (key === "valueOf") heap.add(result, owner);
      if (owner.members === heap.classes)
        return heap.each(owner.members, (member) => this.invokeOn(member, key, owner, args, result));
      // `Object.getPrototypeOf(v).install()` has the prototype itself as `this`.
      if (!OF_EVERY_OBJECT.includes(key)) heap.expose(owner, OPEN);
    });
    return result;
  }

  private invokeOn(holder: Thing, key: string, receiver: Thing, args: Arguments, result: Values): void {
    const { heap } = this;
    const methods = new Flow<Possible>();
    this.find(holder, key, receiver, methods);
    heap.each(methods, (method) => {
      // Of all the classes, only one that has a method out of sight is handed to it.
      if (method.kind === "builtin" && receiver.members && OF_EVERY_OBJECT.includes(key)) return;
      this.callOne(method, heap.flowOf(isThing(method) ? receiver : holder), args, result);
    });
    // Whoever could replace the method gets what it is given.
    heap.whenExposed(holder, (exposure) => {
      for (const given of [heap.flowOf(holder), ...(args ?? [])]) heap.exposeAll(given, exposure);
      heap.add(result, UNTRACKED);
    });
  }

  call(callees: Values, receiver: Values, args: Arguments): Values {
    const result = new Flow<Possible>();
    this.heap.each(callees, (callee) => this.callOne(callee, receiver, args, result));
    return result;
  }

  private callOne(callee: Possible, receiver: Values, args: Arguments, result: Values): void {
    const { heap } = this;
    if (isThing(callee) && callee.code) return heap.pipe(this.pass(callee.code, receiver, args), result);
    if (callee.kind === "builtin" && args && callBuiltin(this, callee, receiver, args, result)) return;
    if (takesPrototypes(callee)) this.addGroup("prototypes", result);
    for (const given of [receiver, ...(args ?? [])]) this.open(given);
    heap.add(result, UNTRACKED);
  }

  /** Gives what the function returns. */
  private pass(code: Code, receiver: Values, args: Arguments): Values {
    const { heap } = this;
    const frame = this.frameOf(code);
    heap.pipe(receiver, frame.receiver);
    frame.parameters.forEach((parameter, index) =>
      heap.pipe(args ? (args[index] ?? heap.nothing) : heap.anything, parameter),
    );
    if (frame.takesMore) args?.forEach(this.open);
    // A class with no constructor passes its arguments on.
    const base = code.body ? undefined : code.class?.base;
    if (base) this.construct(isThing(base) ? heap.flowOf(base) : heap.anything, args);
    return frame.result;
  }

  construct(makers: Values, args: Arguments): Values {
    const { heap } = this;
    const result = new Flow<Possible>();
    heap.add(result, UNTRACKED);
    heap.each(makers, (maker) => {
      if (!isThing(maker) || !maker.code) return args?.forEach(this.open);
      heap.each(heap.lookUp(maker, "prototype"), (prototype) => heap.inherit(prototype));
      heap.pipe(this.pass(maker.code, heap.anything, args), result);
    });
    return result;
  }

  /** Lets code out of sight call the function. What it returns there is out of our hands. */
  enter(callee: Thing | Builtin, exposure: Exposure, receiver?: Thing): void {
    const { heap } = this;
    // `list.map(Object.getPrototypeOf)` gives prototypes that we do not track. A package has promised to leave those alone.
    if (takesPrototypes(callee) && exposure >= STORED && !this.packageAtWork())
      this.open(this.read(heap.anything, "__proto__"));
    if (!isThing(callee)) return;
    const result = this.pass(callee.code as Code, receiver ? heap.flowOf(receiver) : heap.anything, undefined);
    // No trace leads from an instance to what its getter gives: `Object.assign(client.defaults, given)`.
    if (callee.code?.body?.form === "get" && callee.code.writtenOn) noteMergeTargets(heap, result);
    heap.exposeAll(result, exposure > EXPORTED ? OPEN : exposure);
  }

  /** Arithmetic on an object calls its `valueOf`, with the object as `this`. */
  convert(values: Values): void {
    this.once(values, "\0convert", (thing) => {
      for (const key of CONVERSIONS) this.callHook(thing, key, []);
      if (thing.isArray) this.convert(this.read(this.heap.flowOf(thing), ANY_KEY));
    });
  }

  /** Gives the elements. */
  iterate(values: Values): Values {
    this.once(values, "\0iterate", (thing) => this.callHook(thing, ITERATOR, []));
    return this.read(values, ANY_KEY);
  }

  instanceOf(values: Values, makers: Values): void {
    this.heap.each(makers, (maker) => {
      if (isThing(maker)) this.callHook(maker, "\0#Symbol.hasInstance", [values]);
      else if (maker.kind !== "builtin") this.open(values);
    });
  }

  /** A method that the engine calls by itself. The built-in ones change nothing. */
  private callHook(thing: Thing, key: string, args: Values[]): void {
    const { heap } = this;
    if (isGivenUp(thing)) return args.forEach(this.open);
    if (thing.isArray && thing.contents) return;
    heap.each(this.read(heap.flowOf(thing), key), (hook) => {
      if (isThing(hook)) this.open(this.call(heap.flowOf(hook), heap.flowOf(thing), args));
    });
    heap.each(heap.lookUp(thing, key), (hook) => {
      if (hook === UNTRACKED) [heap.flowOf(thing), ...args].forEach(this.open);
    });
    heap.whenExposed(thing, (exposure) => args.forEach((given) => heap.exposeAll(given, exposure)));
  }

  private once(values: Values, use: string, act: (thing: Thing) => void): void {
    if (values === this.heap.nothing || values === this.heap.anything || values.uses?.has(use)) return;
    (values.uses ??= new Map()).set(use, undefined);
    this.heap.each(values, (item) => isThing(item) && act(item));
  }

  global(name: string): Values {
    return this.read(this.heap.flowOf(GLOBAL_OBJECT), name);
  }
}
