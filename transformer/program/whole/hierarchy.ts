// Which objects give which function to a key, as the model found them, and why that may not be the whole story.
import type TS from "typescript";
import { fieldKey, isPrivateKey } from "../../ir/classes";
import type * as IR from "../../ir/nodes";
import { find } from "../../ir/traverse";
import { outermost } from "../../markers/shapes";
import { cached } from "../../memo";
import { ts } from "../../typescript";
import { isStatic, keyOfMember } from "../callees/class-parts";
import { EXPORTED, STORED } from "../model/flow";
import type { KeyUses, Store } from "../model/key-uses";
import { prototypeOf, type Doubt, type Model } from "../model/model";
import { finalValueOf, isThing, OTHER_SYMBOL, type Property, type Thing, type Value } from "../model/values";
import { listingsIn, type Listings } from "./listings";

export type Form = "method" | "get" | "set";

/** A function, and the object that holds it under `key`. */
export interface Definition {
  key: string;
  holder: Thing;
  value: Thing;
}

export const NO_STRING = /^-?\d|^(true|false|null|undefined|NaN|-?Infinity)$/;
const DESCRIBING = ["value", "get", "set"];
const DEFINING = ["defineProperty", "defineProperties", "__defineGetter__", "__defineSetter__"];

export function isPrototype({ isInherited, constructors }: Thing): boolean {
  return !!isInherited || !!constructors;
}

/** The object and those that it inherits from, as far as they are known. */
export function chainOf(thing: Thing): Thing[] {
  return isThing(thing.prototype) ? [thing, ...chainOf(thing.prototype)] : [thing];
}

/** Whether it inherits from something that the model does not know, as after `extends Component`. */
export function hasUnknownBase(thing: Thing): boolean {
  return chainOf(thing).some(({ prototype }) => prototype.kind === "unknown");
}

function partOf({ cell, accessors }: Property, form: Form): Value | undefined {
  if (cell.varies) return undefined;
  return form === "method" ? (accessors ? undefined : finalValueOf(cell)) : accessors?.[form];
}

export class Hierarchy {
  readonly keys: KeyUses;
  readonly listings: Listings;
  private readonly strays = new Map<string, Doubt | undefined>();
  private readonly accessors = new Map<string, boolean>();
  private readonly openHeirs = new Map<Thing, Doubt | undefined>();
  private homes: Map<TS.Node | undefined, Definition[]> | undefined;

  constructor(readonly model: Model) {
    this.keys = model.loader.machine.heap.keys;
    this.listings = listingsIn(this.keys);
  }

  holdersOf(key: string): Thing[] {
    return [...(this.keys.holders.get(key) ?? [])].filter(({ properties, members }) => properties.has(key) && !members);
  }

  /** What the object itself holds under the key, if that is a function and always the same one. */
  definitionOn(holder: Thing, key: string, form: Form): Definition | undefined {
    const property = holder.properties.get(key);
    const value = property && partOf(property, form);
    return isThing(value) && value.code?.body && !value.code.class ? { key, holder, value } : undefined;
  }

  /** Why what the object, or one that it inherits from, has under the key may change. */
  doubtAbout(thing: Thing, key: string): Doubt | undefined {
    return chainOf(thing)
      .map((each) => this.model.doubtAbout(each, key))
      .find((doubt) => doubt);
  }

  /** Why an object that inherits from this one may gain members out of sight, as after `framework.register(Circle)`. */
  doubtAboutHeirs(prototype: Thing): Doubt | undefined {
    return cached(this.openHeirs, prototype, () => {
      const open = this.model.loader.machine.heap.prototypes.items.find(
        (heir) => (heir.exposure ?? 0) >= EXPORTED && !heir.isFrozen && chainOf(heir).includes(prototype),
      );
      return open && { text: "has a subclass that is handed to code that may change it", place: open.exposedAt };
    });
  }

  /** Why code that does not name the key may yet use it, as in `object[key] = value`. */
  doubtAboutKey(key: string): Doubt | undefined {
    if (isPrivateKey(key)) return undefined;
    // `list.reverse()` and `table[index] = value` need no string.
    if (NO_STRING.test(key)) return { text: "has a key that a number or another primitive can stand for" };
    return cached(this.strays, key, () => {
      const { keys, listings } = this;
      const proxy = keys.mentionOf("Proxy");
      if (proxy) return { text: "may be imitated or replaced by a Proxy", place: proxy };
      const spelled = keys.spellingOf(key);
      if (spelled) return { text: "has its name in a string, which may become a key", ...spelled };
      const namesake = this.functionNamed(key)?.code?.body;
      if (namesake) return { text: "has the name of a function, which may become a key", place: namesake.origin };
      const prototypes = this.holdersOf(key).filter(isPrototype);
      const isGroupOfPrototypes = ({ members }: Thing): boolean =>
        !!members && members !== this.model.loader.machine.heap.classes;
      for (const [thing, place] of prototypes.length > 0 ? keys.listed : [])
        if (isGroupOfPrototypes(thing) || prototypes.includes(thing))
          return { text: "belongs to a prototype whose keys are listed or computed", place };
      // The model has lost track of such a prototype, so any listing may be of it.
      const isListable = listings.ofHidden || (this.isEnumerable(key) && listings.copying);
      const open = isListable && prototypes.find(({ exposure = 0 }) => exposure >= EXPORTED);
      if (open) return { text: "has the name of a member of a class that is handed on", place: open.exposedAt };
      const byName = keys.read.has(key) && keys.storesByNameAt;
      const place =
        (this.isEnumerable(key) && listings.rewritingInherited) || (this.isOwnKey(key) && listings.rewriting) || byName;
      return place ? { text: "has a name that code which lists keys may use as one", place } : undefined;
    });
  }

  /** `handlers[handler.name] = handler`. Code comes by a prototype's method only if it reads the key. */
  private functionNamed(key: string): Thing | undefined {
    const { functions, read } = this.keys;
    const methods = this.holdersOf(key)
      .filter(isPrototype)
      .map(({ properties }) => properties.get(key)?.cell.value);
    const mayBeAsked = ({ lookUps, exposure }: Thing): boolean =>
      !!lookUps?.has("name") || ((exposure ?? 0) >= STORED && read.has("name"));
    return functions.get(key)?.find((each) => !methods.includes(each) && mayBeAsked(each));
  }

  /** The code that may give an object another prototype. */
  get reparenting(): Store[] {
    const { keys } = this;
    const unfollowed = keys.read.get("setPrototypeOf");
    return [...(keys.stores.get("__proto__") ?? []), ...(unfollowed ? [{ place: unfollowed, target: undefined }] : [])];
  }

  /** Whether any object of the program may have a getter or a setter under the key. */
  mayBeAccessor(key: string): boolean {
    const { keys } = this;
    const isAccessor = ({ value, place }: Store): boolean =>
      value?.kind === "Function"
        ? value.form === "get" || value.form === "set"
        : !!place && (ts.isAccessor(place) || ts.isAutoAccessorPropertyDeclaration(place));
    return cached(
      this.accessors,
      key,
      () =>
        this.holdersOf(key).some(({ properties }) => properties.get(key)?.accessors) ||
        !!keys.stores.get(key)?.some(isAccessor) ||
        !!keys.mentionOf("Proxy") ||
        (!!keys.mentionOf(...DEFINING) && !!this.doubtAboutKey(key)),
    );
  }

  /** Whether some object that is no prototype has the key, so that a listing can find it. */
  private isOwnKey(key: string): boolean {
    const isListable = (holder: Thing): boolean =>
      !isPrototype(holder) &&
      (!!holder.properties.get(key)?.isEnumerable || !!this.listings.ofHidden) &&
      (!!holder.isSeen || !!holder.exposure);
    return this.holdersOf(key).some(isListable) || this.keys.stores.has(key);
  }

  /** Where the key's function may be copied to an object of another class, by `for (key in from) to[key] = from[key]`. */
  placeThatCopies(key: string): TS.Node | undefined {
    return this.isEnumerable(key) ? this.listings.copyingInherited : undefined;
  }

  private isEnumerable(key: string): boolean {
    return this.holdersOf(key).some((holder) => isPrototype(holder) && holder.properties.get(key)?.isEnumerable);
  }

  /** The prototypes that have the method, or whose class has the constructor or the field. */
  prototypesHolding(syntax: TS.Node): Thing[] {
    return this.homesOf(isConstructing(syntax) ? syntax.parent : syntax)
      .map(({ holder }) => holder)
      .filter(isPrototype);
  }

  /** The prototypes of which `this` is an heir in the function, if nothing can call it on another object. */
  prototypesBehind(syntax: TS.Node): Thing[] | undefined {
    const { keys } = this;
    const made = isConstructing(syntax) ? syntax.parent : syntax;
    // Each `function` is the `constructor` of a prototype of its own, but to say `new shape.area()` is to borrow it.
    const isUnused = ({ key, holder }: Definition): boolean =>
      !isConstructing(syntax) && key === "constructor" && holder.properties.size === 1;
    const homes = this.homesOf(made).filter((home) => !this.isForgotten(home) && !isUnused(home));
    if (
      homes.length === 0 ||
      keys.madeLater.has(made) ||
      keys.ranOnOthers.has(made) ||
      !homes.every(({ holder }) => isPrototype(holder))
    )
      return undefined;
    const isSafe = isConstructing(syntax)
      ? !keys.mentionOf("construct") && homes.every(({ value }) => makesOwnInstances(value))
      : hasNoOtherName(syntax, homes[0].value) &&
        homes.every(({ key, holder }) => !this.mayBeBorrowed(key, !!holder.properties.get(key)?.accessors));
    return isSafe ? homes.map(({ holder }) => holder) : undefined;
  }

  /** The literal of `Object.assign(Shape.prototype, { area() {} })` holds the function too, as a descriptor does. */
  private isForgotten({ key, holder }: Definition): boolean {
    const isInHand = isPrototype(holder) || holder.isSeen || holder.lookUps || holder.code;
    return !isInHand && (!this.keys.read.has(key) || (DESCRIBING.includes(key) && isArgument(holder.origin)));
  }

  /** `const { area } = shape` and `Shape.prototype.area.call(other)`. To read an accessor runs it instead. */
  private mayBeBorrowed(key: string, isAccessor: boolean, asked = new Set<TS.Node>()): boolean {
    const { keys, listings } = this;
    const isTaken = !isAccessor && (keys.read.has(key) || (!!listings.copying && this.isOwnKey(key)));
    // After `Circle.prototype.size.call(other)`, its `super.area()` runs on `other` too.
    const isHandedOn = (place: TS.Node | undefined): boolean => {
      const user = place && ownerOfThis(place);
      if (!user || !ts.isClassElement(user) || !ts.isClassLike(user.parent)) return true;
      if (isConstructing(user) || isStatic(user) || asked.has(user)) return false;
      const written = keyOfMember(user);
      return !written || this.mayBeBorrowed(fieldKey(written) as string, ts.isAccessor(user), asked.add(user));
    };
    return (
      isTaken ||
      key === OTHER_SYMBOL ||
      !!(this.doubtAboutKey(key) ?? this.placeThatCopies(key) ?? keys.mentionOf("Proxy")) ||
      !!keys.afterSuper.get(key)?.some(isHandedOn)
    );
  }

  private homesOf(syntax: TS.Node): Definition[] {
    if (!this.homes) {
      this.homes = new Map();
      for (const key of this.keys.holders.keys()) {
        for (const holder of this.holdersOf(key)) {
          const { cell, accessors } = holder.properties.get(key) as Property;
          for (const value of [cell.value, accessors?.get, accessors?.set].filter(isThing)) {
            const made = value.code?.class ? key === "constructor" && value.code.class.syntax : value.code?.body;
            if (made) cached(this.homes, made.origin, () => []).push({ key, holder, value });
          }
        }
      }
    }
    return this.homes.get(syntax) ?? [];
  }

  /** The prototype of what `new` gives. */
  prototypeMadeBy(maker: Value | undefined): Thing | undefined {
    if (!isThing(maker) || !makesOwnInstances(maker) || this.model.doubtAboutPrototypeOf(maker)) return undefined;
    return prototypeOf(maker);
  }
}

/** The member or function whose `this` the syntax has. A computed key or a decorator has that of no member. */
export function ownerOfThis(syntax: TS.Node): TS.Node | undefined {
  const isOwner = (outer: TS.Node): boolean =>
    ts.isComputedPropertyName(outer) ||
    ts.isDecorator(outer) ||
    ts.isClassElement(outer) ||
    (ts.isFunctionLike(outer) && !ts.isArrowFunction(outer));
  return ts.findAncestor(syntax, isOwner);
}

/** Whether the literal is written inside the arguments of a call, and so has no name. */
function isArgument(literal: TS.Node | undefined): boolean {
  const isPart = (node: TS.Node): boolean =>
    ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node) || ts.isPropertyAssignment(node);
  const user = ts.findAncestor(literal, (node) => !isPart(node));
  return !!user && ts.isCallExpression(user);
}

function isConstructing(syntax: TS.Node): boolean {
  return ts.isConstructorDeclaration(syntax) || ts.isPropertyDeclaration(syntax);
}

/** A constructor may return another object, and a base that is not known may do anything. */
function makesOwnInstances({ code }: Thing): boolean {
  if (!code || (code.body && find(code.body, (node) => node.kind === "Return" && !!node.value))) return false;
  const base = code.class?.base;
  return !base || (isThing(base) && makesOwnInstances(base));
}

/** After `function area() {}` or `const area = function () {}`, any code may say `area.call(other)`. */
function hasNoOtherName(syntax: TS.Node, { code }: Thing): boolean {
  const body = code?.body as IR.FunctionNode;
  if (body.self && find(body, (node) => node.kind === "Identifier" && node.variable === body.self, true)) return false;
  if (!ts.isFunctionExpression(syntax)) return !ts.isFunctionDeclaration(syntax);
  const { parent } = outermost(syntax);
  const isStored = ts.isBinaryExpression(parent) && !ts.isIdentifier(parent.left);
  return ts.isPropertyAssignment(parent) || (isStored && ts.isExpressionStatement(parent.parent));
}
