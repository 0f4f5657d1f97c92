// Every change to a package's cells and objects goes through here, so that what unseen code may touch is given up.
import { isPrivateKey } from "../../ir/classes";
import {
  OTHER_SYMBOL,
  builtin,
  isInSight,
  isThing,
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
  /** Writes to what another module made. Whether they happen depends on which of the package's entries is loaded. */
  readonly crossings: { cell: Cell; home: object | undefined; writer: object | undefined }[] = [];
  /** The keys under which some prototype holds a constant. */
  readonly flags = new Set<string>();
  /** A line for each thing that was given up, so that a change in what the project patches shows. */
  readonly losses: string[] = [];

  /** What the packages stored on the global object, and the globals that they read. */
  private readonly globals = new Map<string, { values: Value[]; isRead: boolean }>();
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
    return settledValueOf(cell) ?? unknown();
  }

  write(cell: Cell, value: Value): void {
    if (cell.home !== this.current) this.crossings.push({ cell, home: cell.home, writer: this.current });
    cell.value = value;
    if (cell.exposure) this.expose(value, cell.exposure);
    this.notify(cell);
  }

  unsettle(cell: Cell): void {
    if (!cell.isUnsettled) this.losses.push(`${cell.name} ${placeOf(cell.value)}`);
    cell.isUnsettled = true;
    // After `current = other` in some function, `current.size = 0` may change either object.
    this.exposeCell(cell, "open");
  }

  define(owner: Thing, key: string, value: Value | undefined, traits?: Partial<Property>): void {
    const earlier = owner.properties.get(key);
    const cell = earlier?.cell ?? { name: key, home: owner.home };
    const property = { cell, isEnumerable: true, isWritable: true, ...traits };
    owner.properties.set(key, property);
    this.write(cell, value ?? unknown());
    if (key === OTHER_SYMBOL) this.unsettle(cell);
    if (value?.kind === "unknown" && !property.accessors) cell.mayHoldUnseenCode = true;
    if (key === "prototype" && owner.code && isThing(value)) (value.constructors ??= new Set()).add(owner);
    if (owner.constructors && value?.kind === "Literal") this.flags.add(key);
    if (owner.exposure) this.exposeProperty(owner, property, owner.exposure);
    this.notify(owner);
  }

  /** Notes that some code may add, change or delete the property. */
  unsettleProperty(owner: Thing, key: string | undefined, isSeen = false): void {
    if (isThing(owner.shows)) this.unsettleProperty(owner.shows, key);
    if (owner.isSealed) return;
    if (key === undefined) return this.open(owner);
    const property = owner.properties.get(key) ?? { cell: this.cell(key), isEnumerable: true, isWritable: true };
    owner.properties.set(key, property);
    this.unsettle(property.cell);
    if (!isSeen && !property.cell.mayHoldUnseenCode) this.notify(property.cell);
    property.cell.mayHoldUnseenCode ||= !isSeen;
    this.exposeProperty(owner, property, "open");
  }

  /** The keys in the engine's order, if they are all known. */
  keysOf(owner: Value, onlyEnumerable: boolean): string[] | undefined {
    if (!isThing(owner) || !isInSight(owner) || owner.code || owner.prototype.kind === "unknown" || owner.shows)
      return undefined;
    const entries = [...owner.properties].filter(([key]) => !isPrivateKey(key));
    if (entries.some(([, { cell }]) => cell.isUnsettled && !cell.value)) return undefined;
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
    this.expose(thing.shows, exposure);
    for (const part of [...(thing.entries ?? [])].flat()) if (typeof part !== "string") this.open(part);
    this.expose(thing.prototype, "reached");
    for (const property of thing.properties.values()) this.exposeProperty(thing, property, exposure);
  }

  private exposeProperty(owner: Thing, { cell, accessors }: Property, exposure: Exposure): void {
    const surveyor = this.surveyor();
    const forward = surveyor.ofForward(accessors?.get, exposure);
    if (forward) this.schedule(forward);
    this.exposeCell(cell, exposure);
    for (const member of [cell.value, forward ? undefined : accessors?.get, accessors?.set]) {
      this.expose(member, "reached");
      if (
        isThing(member) &&
        member.code?.body?.receiver &&
        !owner.constructors &&
        !owner.isNamespace &&
        !isConstructor(member)
      )
        this.schedule(surveyor.ofFunction(member.code, owner));
    }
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
