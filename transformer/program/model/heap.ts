// Every change to a cell or an object goes through here, so that later code hears of it, and so that whatever code out
// of sight may touch is given up.
import type TS from "typescript";
import type { Variable } from "../../ir/variables";
import { cached } from "../../memo";
import { Crossings } from "./crossings";
import { EXPORTED, fixedFlow, Flow, OPEN, REACHED, STORED, WorkQueue, type Exposure } from "./flow";
import { KeyUses } from "./key-uses";
import { findProperty, inheritedFromBuiltin } from "./look-up";
import {
  ANY_KEY,
  builtin,
  isOwn,
  isThing,
  LISTED_KEY,
  mayBeAbsent,
  OTHER_SYMBOL,
  REFLECTIVE_KEYS,
  tracedBy,
  UNDEFINED,
  unknown,
  UNTRACKED,
  type Builtin,
  type Cell,
  type Home,
  type Possible,
  type Property,
  type Thing,
  type Unknown,
  type Value,
} from "./values";

export type Values = Flow<Possible>;

/** A flow that holds this many things tracks no more: what else arrives is given up. */
const MOST_IN_A_FLOW = 16;
/** The rows of a table are cheaper to follow than functions. */
const MOST_ROWS_IN_A_FLOW = 64;
const MOST_TRACES_IN_A_FLOW = 16;

export class Heap extends WorkQueue {
  current: Home | undefined;
  /** A call is being followed, and not just a top level or its wrappers. */
  isInFunction = false;
  readonly crossings = new Crossings(() => (this.isLoadingOwn ? undefined : this.current));
  readonly keys = new KeyUses();
  /** The keys under which some prototype of a package holds a constant. */
  readonly flags = new Set<string>();
  /** A line for each thing of a package that was given up, so that a change in what the project patches shows. */
  readonly losses: string[] = [];
  /** The cells of packages in which a package's own function, called while it loads, may find an earlier value. */
  readonly unsettled = new Set<Cell>();
  /** The exports of CommonJS files that a loading module took to be final. Absent if none may be. */
  believed: { owner: Thing; cell: Cell }[] | undefined;
  /** A number, a boolean, `null` or `undefined`. */
  readonly nothing: Values = fixedFlow();
  readonly anything: Values = fixedFlow<Possible>(UNTRACKED);
  /** What `instance.constructor`, `Object.getPrototypeOf(instance)` and `untracked.prototype` may give. */
  readonly classes = new Flow<Thing>();
  readonly prototypes = new Flow<Thing>();
  readonly storedPrototypes = new Flow<Thing>();
  /** The things that each piece of syntax makes. */
  readonly made = new Map<TS.Node, Thing[]>();
  /** The `prototype` of each generator function, shared by all the closures of its syntax. */
  readonly generators = new Map<TS.Node | undefined, { cell: Cell; prototype: Thing; closures: Thing[] }>();
  private readonly stored = new Set<Thing>();
  private readonly instantiated = new Set<Thing>();
  private readonly singles = new Map<Possible, Values>();

  /** `enter` lets code out of sight call a function, perhaps on `receiver`. */
  constructor(private readonly enter: (callee: Thing | Builtin, exposure: Exposure, receiver?: Thing) => void) {
    super();
  }

  get isLoadingOwn(): boolean {
    return !this.current?.packageName;
  }

  cell(name: string, value?: Value): Cell {
    return { name, value, home: this.current };
  }

  /** A `var` that may be read before it is set has two values. */
  cellFor({ name, kind, isMutable, isFixed, assignment }: Variable, value?: Value): Cell {
    const isConstant = !isMutable && !(kind === "var" && isFixed);
    return { name, value, home: this.current, isConstant, isSetOnce: !assignment && kind !== "import" };
  }

  thing(traits?: Partial<Thing>): Thing {
    const prototype = traits?.prototype ?? builtin("Object.prototype");
    const made: Thing = { kind: "object", properties: new Map(), home: this.current, ...traits, prototype };
    if (made.origin && this.isLoadingOwn) cached(this.made, made.origin, () => []).push(made);
    if (isThing(prototype) && !this.isLoadingOwn) (prototype.heirs ??= []).push(made);
    // Look-ups stop at a base that is not known.
    if (prototype.kind === "unknown" && prototype.flow) this.each(prototype.flow, (base) => this.giveUpBase(base));
    return made;
  }

  /** Marks an object or a function as made by the package that is loading, if one is. */
  loaded(thing: Thing): Thing {
    if (!this.isLoadingOwn) thing.trace = { kind: "unknown", traced: thing };
    return thing;
  }

  rewrite(item: Possible): void {
    const thing = tracedBy(item) ?? (isThing(item) ? item : undefined);
    if (!thing || thing.isRewritten) return;
    thing.isRewritten = true;
    if (!isOwn(thing)) this.losses.push(`rewritten ${thing.origin?.pos}`);
  }

  add(flow: Values, given: Possible): void {
    const item = isGivenUp(given) ? UNTRACKED : given;
    if (item !== given && (given as Thing).trace) this.add(flow, (given as Thing).trace as Unknown);
    if (flow.items.includes(item)) return;
    if (item.kind === "unknown" && item.traced) {
      if (flow.traces >= MOST_TRACES_IN_A_FLOW) return this.add(flow, UNTRACKED);
      flow.traces++;
    }
    if (!isThing(item) || item.members) return this.announce(flow, item);
    if (flow.items.length - flow.traces < (item.origin && !item.code ? MOST_ROWS_IN_A_FLOW : MOST_IN_A_FLOW))
      return this.announce(flow, item);
    this.expose(item, OPEN);
    this.add(flow, UNTRACKED);
  }

  pipe(from: Values, to: Values): void {
    if (from !== to) this.each(from, (item) => this.add(to, item));
  }

  /** What later code may take a value for. */
  flowOf(value: Value): Values {
    if (value.kind === "Literal" && typeof value.value !== "string") return this.nothing;
    if (value.kind === "Literal") {
      this.keys.noteString(value.value, value.origin ?? this.place);
      return REFLECTIVE_KEYS.has(value.value as string)
        ? fixedFlow<Possible>(builtin(value.value as string), UNTRACKED)
        : this.anything;
    }
    if (value.kind === "unknown") return value.flow ?? this.anything;
    if (isThing(value)) value.isSeen = true;
    return cached(this.singles, value, () => fixedFlow<Possible>(value));
  }

  flowIn(cell: Cell): Values {
    if (cell.flow) return cell.flow;
    const flow = (cell.flow = new Flow<Possible>());
    // In an import cycle, a `var` can be read before its module has started.
    cell.isSeen ||= !cell.isConstant || cell.home !== this.current;
    if (cell.value) this.pipe(this.flowOf(cell.value), flow);
    if (cell.exposure) this.exposeAll(flow, cell.exposure);
    return flow;
  }

  /** A write by the module that is loading. */
  write(cell: Cell, value: Value, owner?: Thing): void {
    this.crossings.noteWrite(cell, owner);
    // The project's modules run in an order that we do not know, and in the midst of one another.
    if (this.isLoadingOwn && cell.value && (cell.home !== this.current || cell.exposure)) this.vary(cell);
    if (!isOwn(cell) && wasSeenOtherwise(cell, value, owner, this.isInFunction)) this.unsettled.add(cell);
    cell.value = value;
    if (cell.flow) this.pipe(this.flowOf(value), cell.flow);
    else if (cell.exposure) this.expose(value, cell.exposure);
    this.drain();
  }

  define(owner: Thing, key: string, value: Value | undefined, traits?: Partial<Property>): void {
    const cell = owner.properties.get(key)?.cell ?? { name: key, home: owner.home };
    if (key === "prototype" && owner.code && isThing(value)) (value.constructors ??= new Set()).add(owner);
    if (owner.constructors && value?.kind === "Literal" && !isOwn(owner)) this.flags.add(key);
    if (key === OTHER_SYMBOL) this.vary(cell);
    if (key === OTHER_SYMBOL) owner.symbols = undefined;
    this.attach(owner, key, { cell, isEnumerable: true, isWritable: true, ...traits });
    this.write(cell, value ?? unknown(), owner);
  }

  /** Gives the object a property, and tells those who have looked for it. */
  attach(owner: Thing, key: string, property: Property): void {
    owner.properties.set(key, property);
    this.keys.noteHolder(key, owner);
    for (const found of [owner.lookUps?.get(key), owner.lookUps?.get(ANY_KEY)]) if (found) this.feed(property, found);
    const listed = owner.lookUps?.get(LISTED_KEY);
    if (listed) this.feedListed(key, property, listed);
    if (owner.exposure) this.exposeProperty(owner, key, property, owner.exposure);
    if (owner.isInherited) this.inheritProperty(key, property);
  }

  /** Notes that later code may assign to the cell. */
  vary(cell: Cell): Values {
    if (!cell.varies && !isOwn(cell)) this.losses.push(`${cell.name} ${isThing(cell.value) && cell.value.origin?.pos}`);
    cell.varies = true;
    cell.changedAt ??= this.place;
    return this.flowIn(cell);
  }

  /** The same for a property, which it may add. */
  varyProperty(owner: Thing, key: string): Cell {
    if (!owner.properties.has(key))
      this.attach(owner, key, { cell: { name: key, home: owner.home }, isEnumerable: true, isWritable: true });
    const { cell } = owner.properties.get(key) as Property;
    this.vary(cell);
    return cell;
  }

  /** What later code may find under a key, on the object or on those that it inherits from. */
  lookUp(owner: Value, key: string): Values {
    if (key === LISTED_KEY) return this.lookUpListed(owner);
    if (!isThing(owner)) {
      const found = owner.kind === "builtin" ? inheritedFromBuiltin(owner, key) : owner.kind === "unknown" && UNTRACKED;
      return found ? this.flowOf(found) : this.nothing;
    }
    if (owner.contents) return owner.contents;
    if (key === ANY_KEY) this.noteListed(owner);
    // The prototype of a closure that later code makes is not tracked.
    if (key === "prototype" && owner.code && !owner.properties.has(key)) return this.anything;
    return cached((owner.lookUps ??= new Map<string, Values>()), key, () => {
      const found = new Flow<Possible>();
      const own = owner.properties.get(key);
      for (const property of key === ANY_KEY ? owner.properties.values() : own ? [own] : []) this.feed(property, found);
      if (!own || mayBeAbsent(own)) this.pipe(this.lookUp(owner.prototype, key), found);
      return found;
    });
  }

  /** It finds none of the built-in methods, which could do anything with the object. */
  private lookUpListed(owner: Value): Values {
    const all = this.lookUp(owner, ANY_KEY);
    if (!isThing(owner) || owner.contents || owner.prototype !== builtin("Object.prototype")) return all;
    return cached((owner.lookUps ??= new Map<string, Values>()), LISTED_KEY, () => {
      const found = new Flow<Possible>();
      for (const [key, property] of owner.properties) this.feedListed(key, property, found);
      return found;
    });
  }

  private feedListed(key: string, property: Property, found: Values): void {
    this.feed(property, found);
    // It may be deleted after it has been listed.
    if (key in Object.prototype) this.add(found, UNTRACKED);
  }

  /** Later code may come by the object's keys as strings, or by what they hold without naming them. */
  noteListed(thing: Value | Possible): void {
    if (isThing(thing) && !this.keys.listed.has(thing)) this.keys.listed.set(thing, this.place);
  }

  private feed({ cell, accessors }: Property, found: Values): void {
    if (accessors) this.add(found, accessors);
    else this.pipe(this.flowIn(cell), found);
  }

  /** Calls `hear` when code out of sight becomes able to change what a look-up on the object finds. */
  whenExposed(thing: Thing, hear: (exposure: Exposure, holder: Thing) => void): void {
    for (let holder: Value = thing; isThing(holder); holder = holder.prototype) {
      const exposed: Thing = holder;
      if (exposed.isFrozen) continue;
      if (!exposed.exposures) exposed.exposures = new Flow<Exposure>();
      if (exposed.exposure && exposed.exposures.items.length === 0) exposed.exposures.items.push(exposed.exposure);
      this.each(exposed.exposures, (exposure) => exposure >= EXPORTED && hear(exposure, exposed));
    }
  }

  exposeAll(flow: Values, exposure: Exposure): void {
    if (flow === this.nothing || flow === this.anything || flow.uses?.has(exposure)) return;
    (flow.uses ??= new Map()).set(exposure, undefined);
    this.each(flow, (item) => item.kind !== "accessors" && this.expose(item, exposure));
  }

  exposeCell(cell: Cell, exposure: Exposure): void {
    if ((cell.exposure ?? 0) >= exposure) return;
    cell.exposure = exposure;
    if (cell.flow) this.exposeAll(cell.flow, exposure);
    else this.expose(cell.value, exposure);
  }

  expose(value: Value | undefined, asked: Exposure): void {
    if (value?.kind === "unknown" && value.flow) this.exposeAll(value.flow, asked);
    if (value?.kind === "builtin") this.enter(value, asked);
    if (value?.kind === "Literal") this.keys.noteString(value.value, value.origin ?? this.place);
    if (!isThing(value)) return;
    // The promise that comes with listing a package covers its things, whoever exports them, and no others.
    const exposure = asked > EXPORTED ? asked : isOwn(value) && !value.isExports ? EXPORTED : REACHED;
    if ((value.exposure ?? 0) >= exposure) return;
    value.exposure = exposure;
    value.exposedAt = this.place;
    if (exposure > REACHED && !isOwn(value))
      this.losses.push(`${exposure} ${value.properties.size} ${value.origin?.pos}`);
    value.isSeen = true;
    if (value.exposures) this.announce(value.exposures, exposure);
    this.defer(() => this.spread(value, exposure));
  }

  /** Exposes all that a thing leads to. */
  private spread(thing: Thing, exposure: Exposure): void {
    // Code out of sight could get these from any instance, so handing it one changes nothing. Losing track of one does.
    if (thing.members) {
      const isAffected = ({ home }: Thing): boolean =>
        isOwn(thing) || thing.members === this.storedPrototypes || home?.packageName === thing.home?.packageName;
      if (exposure >= STORED) this.each(thing.members, (member) => isAffected(member) && this.expose(member, STORED));
      return;
    }
    if (thing.code) this.enter(thing, exposure);
    if (thing.contents) this.exposeAll(thing.contents, exposure);
    for (const part of [...(thing.entries ?? [])].flat()) if (typeof part !== "string") this.expose(part, OPEN);
    for (const [key, property] of thing.properties) this.exposeProperty(thing, key, property, exposure);
    const above = thing.prototype;
    if (thing.shows) this.expose(thing.shows, exposure);
    else if (isThing(above) && above.code) this.expose(above, exposure === OPEN ? STORED : exposure);
    else this.inherit(above);
  }

  private exposeProperty(owner: Thing, key: string, { cell, accessors }: Property, exposure: Exposure): void {
    if (key === "prototype" && owner.code?.body?.isGenerator) return;
    if (key === "prototype" && owner.code && exposure < OPEN) {
      return this.each(this.flowIn(cell), (prototype) => {
        this.inherit(prototype);
        if (exposure === STORED && isThing(prototype)) this.enrol(this.storedPrototypes, this.stored, prototype);
      });
    }
    this.exposeCell(cell, exposure);
    for (const half of [accessors?.get, accessors?.set]) this.expose(half, exposure);
    // `swap() { this.add = other; }` changes the object that holds it, which a module's namespace cannot be.
    for (const member of exposure === REACHED && !owner.constructors && !owner.isNamespace
      ? [cell.value, accessors?.get, accessors?.set]
      : [])
      if (isThing(member) && member.code?.body?.receiver && !isConstructor(member)) this.enter(member, REACHED, owner);
  }

  /** Notes that an object which we do not track may inherit from this one. */
  inherit(prototype: Value | Possible): void {
    if (!isThing(prototype) || prototype.isInherited || prototype.members) return;
    prototype.isInherited = prototype.isSeen = true;
    this.announce(this.prototypes, prototype);
    this.defer(() => {
      if (prototype.contents) this.exposeAll(prototype.contents, OPEN);
      for (const [key, property] of prototype.properties) this.inheritProperty(key, property);
      this.inherit(prototype.prototype);
    });
  }

  /** With `Vec.prototype.ops = ops`, any `instance.ops.add = other` changes `ops`. */
  private inheritProperty(key: string, { cell, accessors }: Property): void {
    for (const half of [accessors?.get, accessors?.set]) this.expose(half, OPEN);
    // No trace leads from an instance to it: `this.options[name] = value`.
    if (isThing(cell.value) && !cell.value.code) this.rewrite(cell.value);
    if (key !== "constructor") return this.exposeCell(cell, OPEN);
    this.each(this.flowIn(cell), (maker) => {
      if (!isThing(maker) || !maker.code) return void (isThing(maker) && this.expose(maker, OPEN));
      this.enrol(this.classes, this.instantiated, maker);
      this.enter(maker, REACHED);
    });
  }

  /** What is done to an heir that we do not track may be done to its base. */
  giveUpBase(base: Value | Possible): void {
    if (isThing(base) && (base.code || base.members === this.classes)) this.expose(base, STORED);
    else this.inherit(base);
  }

  private enrol(group: Flow<Thing>, enrolled: Set<Thing>, thing: Thing): void {
    if (enrolled.size < enrolled.add(thing).size) this.announce(group, thing);
  }

  /** Runs `load` as the top level of a module. */
  load(home: Home, load: () => void): void {
    const { current, place } = this;
    this.current = home;
    load();
    this.drain();
    [this.current, this.place] = [current, place];
  }

  at(place: TS.Node | undefined): void {
    if (place) this.place = place;
  }
}

/**
 * After `let size = 1; const first = area(); size = 2;` the function `area` has seen both values. To use a function or
 * an object that is not there yet throws, so its arrival counts only in the midst of a function, as with
 * `const before = cache; cache ??= {};`. A `?.` does not throw, so it is never taken for granted in a package.
 */
function wasSeenOtherwise(cell: Cell, value: Value, owner: Thing | undefined, isInFunction: boolean): boolean {
  const { name, value: earlier } = cell;
  const countsAfterNothing = !isThing(value) || isInFunction;
  if (earlier) {
    const wasNothing = earlier.kind === "Literal" && earlier.value === undefined;
    const differs = wasNothing && isThing(value) ? countsAfterNothing : earlier !== value;
    return differs && (!!cell.isSeen || !!cell.exposure);
  }
  const wasSought = (key: string): boolean => !!(owner?.missed?.has(key) || owner?.lookUps?.has(key));
  if (!owner || !(owner.isInherited || wasSought(name) || wasSought(ANY_KEY))) return false;
  // It may hide an inherited one.
  const above = owner.prototype;
  return countsAfterNothing || (above.kind !== "Literal" && findProperty(above, name, () => true) !== UNDEFINED);
}

/**
 * Whether a thing that is open need not be tracked either. What was defined at load is, since to call an untracked
 * `Vec.from`, as after `list.map(Vec.from)`, would give up `Vec`.
 */
export function isGivenUp(item: Possible): boolean {
  if (!isThing(item) || item.exposure !== OPEN || item.members || item.constructors) return false;
  return !item.code || !(item.origin || item.code.writtenOn || item.code.body?.isGenerator);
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
