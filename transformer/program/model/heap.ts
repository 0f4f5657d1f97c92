// Every change to a package's cells and objects goes through here, so that what unseen code may touch is given up.
import { isPrivateKey } from "../../ir/classes";
import { Crossings } from "./crossings";
import {
  OTHER_SYMBOL,
  builtin,
  isInSight,
  isThing,
  mayBeAbsent,
  settledValueOf,
  unknown,
  type Cell,
  type Code,
  type Exposure,
  type Property,
  type Survey,
  type Thing,
  type Value,
} from "./values";

/** How the heap has the code that it holds looked through. */
export interface Surveyor {
  /** With `receiver`, as a method of that object. */
  ofFunction(code: Code, receiver?: Thing): Survey;
  /** Undefined unless the getter only passes a variable or a property on. */
  ofForward(getter: Value | undefined, exposure: Exposure): Survey | undefined;
}

const OBJECT_PROTOTYPE = builtin("Object.prototype");

export class Heap {
  /** The module that is loading. */
  current: object | undefined;
  readonly crossings = new Crossings(() => this.current);
  /** The keys under which some prototype holds a constant. */
  readonly flags = new Set<string>();
  /** A line for each thing that was given up, so that a change in what the project patches shows. */
  readonly losses: string[] = [];

  /** What the packages stored on the global object, and the globals that they read. */
  private readonly globals = new Map<string, { values: Value[]; isRead: boolean }>();
  /** The classes and prototypes that later code can reach, and the keys that it sets on some unknown one of them. */
  private readonly shared = { things: new Set<Thing>(), keys: new Set<string | undefined>() };
  private readonly waiting = new Set<Survey>();
  private readonly exposing: [Thing, Exposure][] = [];
  private isSurveying = false;

  constructor(private readonly surveyor: () => Surveyor) {}

  cell(name: string, value?: Value): Cell {
    return { name, value, home: this.current };
  }

  thing(traits?: Partial<Thing>): Thing {
    const made: Thing = {
      kind: "object",
      properties: new Map(),
      prototype: OBJECT_PROTOTYPE,
      home: this.current,
      ...traits,
    };
    if (isThing(made.prototype)) (made.prototype.heirs ??= []).push(made);
    return made;
  }

  read(cell: Cell): Value {
    if (!cell.value) cell.exposure ??= "reached";
    this.crossings.noteRead(cell);
    return settledValueOf(cell) ?? unknown();
  }

  write(cell: Cell, value: Value, owner?: Thing): void {
    this.crossings.noteWrite(cell, owner);
    cell.value = value;
    if (cell.exposure) this.expose(value, cell.exposure);
    this.notify(cell);
  }

  unsettle(cell: Cell): void {
    if (!cell.isUnsettled) this.losses.push(`${cell.name} ${placeOf(cell.value)}`);
    // A survey of `hook(ops)` has followed `ops` only into the function that `hook` held so far.
    if (!cell.isUnsettled) this.notify(cell);
    cell.isUnsettled = true;
    // After `current = other` in some function, `current.size = 0` may change either object.
    this.exposeCell(cell, "open");
  }

  define(owner: Thing, key: string, value: Value | undefined, traits?: Partial<Property>): void {
    const earlier = owner.properties.get(key);
    const cell = earlier?.cell ?? { name: key, home: owner.home };
    const property = { cell, isEnumerable: true, isWritable: true, ...traits };
    owner.properties.set(key, property);
    this.write(cell, value ?? unknown(), owner);
    if (key === OTHER_SYMBOL) this.unsettle(cell);
    if (value?.kind === "unknown" && !property.accessors) cell.mayHoldUnseenCode = true;
    if (key === "prototype" && owner.code && isThing(value)) (value.constructors ??= new Set()).add(owner);
    if (owner.constructors && value?.kind === "Literal") this.flags.add(key);
    if (owner.exposure) this.exposeProperty(owner, property, owner.exposure);
    this.notify(owner);
  }

  /** Notes that some code may add, change or delete the property. */
  unsettleProperty(owner: Thing, key: string | undefined, change?: "seen" | "delete"): void {
    if (isThing(owner.shows)) this.unsettleProperty(owner.shows, key, change);
    if (owner.isSealed) return;
    const earlier = key === undefined ? undefined : owner.properties.get(key);
    // A new element changes `length`, and a new `length` the elements.
    if (key === undefined || (owner.isArray && (!earlier || key === "length"))) return this.open(owner);
    const property = earlier ?? { cell: this.cell(key), isEnumerable: true, isWritable: true };
    const isSeen = change === "seen";
    owner.properties.set(key, property);
    if (!earlier) this.notify(owner);
    property.cell.mayBeDeleted ||= change === "delete";
    this.unsettle(property.cell);
    if (!isSeen && !property.cell.mayHoldUnseenCode) this.notify(property.cell);
    property.cell.mayHoldUnseenCode ||= !isSeen;
    this.exposeProperty(owner, property, "open");
  }

  /** The same for `this.constructor.key = value` or `Object.getPrototypeOf(instance).key = value`. */
  unsettleShared(key: string | undefined): void {
    const { things, keys } = this.shared;
    if (keys.size < keys.add(key).size) for (const thing of things) this.unsettleProperty(thing, key);
  }

  /** With `Vec.prototype.ops = ops`, any `instance.ops.add = other` changes `ops`. */
  inheritFrom(value: Value | undefined): void {
    for (let thing = value; isThing(thing) && !thing.isInherited; thing = thing.prototype) {
      thing.isInherited = true;
      this.expose(thing, "reached");
      if (!thing.exposure) continue;
      this.share(thing);
      for (const property of thing.properties.values()) this.exposeProperty(thing, property, thing.exposure);
    }
  }

  /** The keys in the engine's order, if they are all known. */
  keysOf(owner: Value, onlyEnumerable: boolean): string[] | undefined {
    if (!isThing(owner) || !isInSight(owner) || owner.code || owner.prototype.kind === "unknown" || owner.shows)
      return undefined;
    this.crossings.noteRead(owner);
    const entries = [...owner.properties].filter(([key]) => !isPrivateKey(key));
    if (entries.some(([, property]) => mayBeAbsent(property))) return undefined;
    return Object.keys(Object.fromEntries(entries.filter(([, { isEnumerable }]) => isEnumerable || !onlyEnumerable)));
  }

  open(value: Value | undefined): void {
    this.expose(value, "open");
  }

  expose(value: Value | undefined, exposure: Exposure): void {
    if (isThing(value) && value.exposure !== exposure && value.exposure !== "open")
      this.exposing.push([value, exposure]);
  }

  exposeCell(cell: Cell, exposure: Exposure): void {
    if (cell.exposure !== "open") cell.exposure = exposure;
    this.expose(cell.value, exposure);
  }

  /** `window.Lib = Lib` shows no more than an export does, unless the package goes on to use `window.Lib`. */
  useGlobal(name: string, stored?: Value): void {
    const entry = this.globals.get(name) ?? { values: [], isRead: false };
    this.globals.set(name, entry);
    if (stored) entry.values.push(stored);
    else entry.isRead = true;
    for (const value of entry.values) this.expose(value, entry.isRead ? "open" : "reached");
  }

  schedule(survey: Survey): void {
    this.waiting.add(survey);
  }

  /** A survey may come upon a `require`, whose module needs `settle` to work like any other. */
  load(module: object, run: () => void): void {
    const { current, isSurveying } = this;
    [this.current, this.isSurveying] = [module, false];
    run();
    [this.current, this.isSurveying] = [current, isSurveying];
  }

  /** Catches up with all that unseen code may have done by now. */
  settle(): void {
    if (this.isSurveying) return;
    this.isSurveying = true;
    do {
      for (let next = this.exposing.pop(); next; next = this.exposing.pop()) this.exposeThing(...next);
      for (const survey of this.waiting) {
        this.waiting.delete(survey);
        survey();
      }
    } while (this.exposing.length > 0);
    this.isSurveying = false;
  }

  private exposeThing(thing: Thing, exposure: Exposure): void {
    if (thing.exposure === exposure || thing.exposure === "open") return;
    if (!thing.exposure && thing.code) this.schedule(this.surveyor().ofFunction(thing.code));
    thing.exposure = exposure;
    if (exposure === "open" && !thing.isOwn) this.losses.push(`${thing.properties.size} ${placeOf(thing)}`);
    if (exposure === "open") this.notify(thing);
    this.expose(thing.shows, exposure);
    for (const part of [...(thing.entries ?? [])].flat()) if (typeof part !== "string") this.open(part);
    if (!thing.shows) this.inheritFrom(thing.prototype);
    if (thing.constructors || thing.isInherited || (thing.code && thing.properties.has("prototype"))) this.share(thing);
    for (const property of thing.properties.values()) this.exposeProperty(thing, property, exposure);
    for (let above = thing.prototype; isThing(above) && !thing.shows; above = above.prototype)
      for (const property of above.properties.values()) this.surveyAsMember(property, thing);
  }

  private share(thing: Thing): void {
    const { things, keys } = this.shared;
    if (things.size < things.add(thing).size) for (const key of keys) this.unsettleProperty(thing, key);
  }

  private exposeProperty(owner: Thing, property: Property, least: Exposure): void {
    const { cell, accessors } = property;
    const isInherited = (owner.constructors || owner.isInherited) && !/^(constructor|prototype)$/.test(cell.name);
    const exposure = isInherited ? "open" : least;
    const forward = this.surveyor().ofForward(accessors?.get, exposure);
    if (forward) this.schedule(forward);
    this.exposeCell(cell, exposure);
    for (const half of [forward ? undefined : accessors?.get, accessors?.set]) this.expose(half, "reached");
    const receivers = new Set([owner]);
    for (const receiver of receivers) {
      if (receiver.exposure) this.surveyAsMember(property, receiver);
      for (const heir of receiver.heirs ?? []) receivers.add(heir);
    }
  }

  /** `swap() { this.add = other; }` changes the object that holds it, or one that inherits it. */
  private surveyAsMember({ cell, accessors }: Property, receiver: Thing): void {
    if (receiver.constructors || receiver.isNamespace) return;
    for (const member of [cell.value, accessors?.get, accessors?.set])
      if (isThing(member) && member.code?.body?.receiver && !isConstructor(member))
        this.schedule(this.surveyor().ofFunction(member.code, receiver));
  }

  private notify({ readers }: Cell | Thing): void {
    for (const survey of readers ?? []) this.waiting.add(survey);
    readers?.clear();
  }
}

/** Its `this` is a new object, and not the one that holds it. */
function isConstructor({ code, properties }: Thing): boolean {
  const prototype = properties.get("prototype")?.cell.value;
  if (!isThing(prototype)) return !!prototype;
  return (
    !!code?.class ||
    isThing(prototype.prototype) ||
    [...prototype.properties.keys()].some((key) => key !== "constructor")
  );
}

function placeOf(value: Value | undefined): number | undefined {
  return isThing(value) ? (value.code?.class?.syntax ?? value.code?.body)?.origin?.pos : undefined;
}
