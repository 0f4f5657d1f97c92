// The one function that `receiver.name` can run, given that the model has seen all code that defines members.
//
//   this.area()  scratch.add(v)  this.position.add(v)     the receiver's class has it, and no subclass another
//   Vec.zero()  Ops.add(a, b)                             the object is named, and nothing replaces the member
//   shape.area()                                          one object alone has that name
import type TS from "typescript";
import type { ValueOf } from "../../inline/world";
import type * as IR from "../../ir/nodes";
import { staticKey } from "../../ir/traverse";
import { cached } from "../../memo";
import { ts } from "../../typescript";
import { EXPORTED, STORED } from "../model/flow";
import type { Store } from "../model/key-uses";
import type { Doubt } from "../model/model";
import { finalValueOf, isThing, type Thing } from "../model/values";
import { chainOf, hasUnknownBase, isPrototype, type Definition, type Form, type Hierarchy } from "./hierarchy";
import type { OutsideNames } from "./outside-names";
import { GUESSED, OF_ANY_OBJECT, OR_DATA, overlap, PRESENT, type Bound, type Receivers } from "./receivers";

export interface Target extends Definition {
  /** What the call may still have to throw for. */
  mayLack: "nothing" | "receiver" | "member";
  /** A receiver that has this member has every other of its holder. */
  comesWithOthers?: boolean;
  /** As in `Receiver`. */
  byType?: string[];
}

export type Answer = Target | Doubt | undefined;

export function isTarget(answer: Answer): answer is Target {
  return !!answer && "value" in answer;
}

const DATA: object[] = [Array, String, Number, Boolean].map(({ prototype }) => prototype);

const REPLACED = "has a member that may be replaced or imitated";

/** The member's own syntax, or else its object's or its class's. */
function placeOf({ properties, origin, constructors }: Thing, key = ""): TS.Node | undefined {
  const { value, changedAt } = properties.get(key)?.cell ?? {};
  const written = isThing(value) ? value.code?.body?.origin : undefined;
  return changedAt ?? written ?? origin ?? [...(constructors ?? [])].at(0)?.origin;
}

/** Only a function can take a method's place, where a call of anything else throws. */
function isNoFunction({ value }: Store): boolean {
  if (value?.kind === "Binary") return value.operator !== ",";
  if (value?.kind === "Assign") return !/^(|\|\||&&|\?\?)=$/.test(value.operator);
  return !!value && ["Literal", "Array", "Object", "Unary", "Update", "RegExp"].includes(value.kind);
}

function isOfData(key: string, form: Form): boolean {
  return DATA.some((data) => key in data && (form !== "method" || typeof Reflect.get(data, key) === "function"));
}

export class Dispatch {
  private readonly byNames = new Map<string, Answer>();
  private readonly byBounds = new Map<Thing, Map<string, Definition | Doubt | undefined>>();

  constructor(
    private readonly hierarchy: Hierarchy,
    private readonly receivers: Receivers,
    private readonly outside: () => OutsideNames,
  ) {}

  /** Undefined if the program has no such member. */
  targetOf(object: IR.Expression, key: string, form: Form, valueOf: ValueOf): Answer {
    const named = this.objectNamedBy(object);
    if (named) return this.onObject(named, key, form);
    const { bounds, certainty, byType } = this.receivers.of(object, valueOf);
    // `JSON.parse(text).items.join()` is an array's. Other data has no getter, and reading it does not throw.
    const least = isOfData(key, form) ? OF_ANY_OBJECT : form === "method" ? GUESSED : OR_DATA;
    const isBounded = bounds.length > 0 && certainty > least;
    const found = isBounded ? this.within(bounds, key, form) : undefined;
    if (found && "value" in found)
      return certainty === OR_DATA
        ? this.unlessLacking(found)
        : { ...found, byType, mayLack: certainty === PRESENT ? "nothing" : "receiver" };
    const byName = form === "method" ? cached(this.byNames, key, () => this.byName(key)) : undefined;
    return isTarget(byName) ? byName : (found ?? byName);
  }

  /** `B.prototype.add = A.prototype.add`, a `for...in` and a spread may each copy one member and not the next. */
  private unlessLacking(found: Definition): Target {
    const { hierarchy } = this;
    const { key, holder } = found;
    const isAlone = hierarchy.holdersOf(key).length === 1 && !hierarchy.placeThatCopies(key);
    const comesWithOthers = isAlone && isPrototype(holder) && hierarchy.reparenting.length === 0;
    return { ...found, mayLack: "member", comesWithOthers };
  }

  /** The same for any instance of these classes. */
  within(bounds: Bound[], key: string, form: Form): Definition | Doubt | undefined {
    const [first, ...others] = bounds.map((bound) =>
      cached(
        cached(this.byBounds, bound.prototype, () => new Map()),
        `${form} ${bound.isExact} ${key}`,
        () => this.withinOne(bound, key, form),
      ),
    );
    if (!first || !("value" in first)) return first;
    const rival = others.find((other) => !other || !("value" in other) || other.value !== first.value);
    return others.every((other) => other && "value" in other && other.value === first.value)
      ? first
      : rival && "text" in rival
        ? rival
        : { text: "may be of several classes", place: rival?.value.code?.body?.origin };
  }

  private withinOne(bound: Bound, key: string, form: Form): Definition | Doubt | undefined {
    const { hierarchy } = this;
    const { prototype, isExact } = bound;
    const holder = chainOf(prototype).find(({ properties }) => properties.has(key));
    const found = holder && hierarchy.definitionOn(holder, key, form);
    const doubt = holder && hierarchy.doubtAbout(prototype, key);
    if (!found || doubt) return doubt;
    if (hasUnknownBase(prototype))
      return { text: "has a base class that is not part of the program", place: placeOf(prototype) };

    const mayInherit = (other: Thing): boolean =>
      chainOf(other).includes(prototype) || (hasUnknownBase(other) && (isPrototype(other) || !!other.origin));
    const mayOverride = (other: Thing): boolean =>
      (!isExact && mayInherit(other)) || (form === "method" && !isPrototype(other) && this.mayBeCopiedFrom(other, key));
    const rival = hierarchy
      .holdersOf(key)
      .find((other) => hierarchy.definitionOn(other, key, form)?.value !== found.value && mayOverride(other));
    if (rival) return { text: "has a member that is overridden", place: placeOf(rival, key) };
    const store = [
      // An assignment goes through a setter, and a field does not.
      ...this.storesOf(key).filter((each) =>
        form === "method" ? this.mayReach(each, bound, true) : each.isDefinition && this.mayReach(each, bound, false),
      ),
      ...hierarchy.reparenting.filter((each) => this.mayReach(each, bound, false)),
    ].at(0);
    if (store) return { text: REPLACED, place: store.place };
    const copier = hierarchy.holdersOf(key).filter(isPrototype).length > 1 && hierarchy.placeThatCopies(key);
    if (copier) return { text: "is enumerable, and a 'for...in' may copy another class's over it", place: copier };
    return hierarchy.doubtAboutKey(key) ?? (isExact ? undefined : hierarchy.doubtAboutHeirs(prototype)) ?? found;
  }

  private storesOf(key: string): Store[] {
    return this.hierarchy.keys.stores.get(key) ?? [];
  }

  private mayBeCopiedFrom(holder: Thing, key: string): boolean {
    const isInHand = !!holder.isSeen || !!holder.exposure;
    return isInHand && !!holder.properties.get(key)?.isEnumerable && !!this.hierarchy.listings.copying;
  }

  /** With `byCopy`, also by way of another object, as in `Object.assign(shape, { area() {} })`. */
  private mayReach({ target }: Store, bound: Bound | undefined, byCopy: boolean): boolean {
    if (!target || (byCopy && this.hierarchy.listings.copying)) return true;
    if (target === "literal") return false;
    const isClass = typeof target.kind === "number";
    const origin = isClass ? undefined : (target as IR.Expression).origin;
    if (!isClass && origin?.kind !== ts.SyntaxKind.ThisKeyword) return true;
    const { bounds, certainty } = origin
      ? this.receivers.ofThis(origin)
      : this.receivers.ofClass(target as TS.ClassLikeDeclaration);
    // The constructor of a built-in gives none of the program's other instances.
    const isConstructed = isClass || !!ts.findAncestor(origin, ts.isConstructorDeclaration);
    const isApart = bounds.length > 0 && (certainty === PRESENT || (isConstructed && bounds.every(extendsBuiltIn)));
    return !isApart || (!!bound && overlap(bounds, [bound]));
  }

  private byName(key: string): Answer {
    const { hierarchy } = this;
    const isData = ({ properties }: Thing): boolean => {
      const { cell, accessors } = properties.get(key) ?? {};
      const value = accessors ? undefined : finalValueOf(cell);
      return value?.kind === "Literal" || (isThing(value) && !value.code);
    };
    const holders = hierarchy.holdersOf(key).filter((holder) => !isData(holder));
    const definitions = holders.map((holder) => hierarchy.definitionOn(holder, key, "method"));
    const found =
      definitions.find((each) => each && isPrototype(each.holder)) ??
      definitions.find((each) => each && !each.holder.isNamespace);
    if (!found) return holders.map((holder) => hierarchy.model.doubtAbout(holder, key)).find((doubt) => doubt);
    const rival = holders.find((_, index) => definitions[index]?.value !== found.value);
    if (rival) return { text: "has a name that another member has too", place: placeOf(rival, key) };
    // The test for the member comes after the arguments and is not repeated, so `this.close = null` must not fall between.
    const mayHide = (each: Store): boolean =>
      holders.some((prototype) =>
        this.mayReach(each, isPrototype(prototype) ? { prototype, isExact: false } : undefined, true),
      );
    const store = this.storesOf(key).find((each) => !isNoFunction(each) || mayHide(each));
    const doubts = holders.map((holder) =>
      isPrototype(holder)
        ? (hierarchy.doubtAbout(holder, key) ?? hierarchy.doubtAboutHeirs(holder))
        : hierarchy.model.doubtAbout(holder, key, holder.isSeen || holder.exposure ? STORED : EXPORTED),
    );
    return (
      doubts.find((doubt) => doubt) ??
      (store && { text: REPLACED, place: store.place }) ??
      hierarchy.doubtAboutKey(key) ??
      this.outside().doubtAbout(key) ??
      this.unlessLacking(found)
    );
  }

  /** The class or the object of a top level that a name, or a path of members that nothing replaces, always gives. */
  objectNamedBy(node: IR.Expression): Thing | undefined {
    const { model } = this.hierarchy;
    if (node.kind === "Identifier") {
      const value = model.valueOf(node);
      return isThing(value) ? value : undefined;
    }
    const key = node.kind === "Member" ? staticKey(node.key) : undefined;
    const owner = key === undefined ? undefined : this.objectNamedBy((node as IR.Member).object);
    const property = owner?.properties.get(key as string);
    const value = property && !property.accessors ? finalValueOf(property.cell) : undefined;
    return isThing(value) && !this.doubtOnObject(owner as Thing, key as string) ? value : undefined;
  }

  private onObject(object: Thing, key: string, form: Form): Answer {
    const chain = chainOf(object);
    const index = chain.findIndex(({ properties }) => properties.has(key));
    const found = index < 0 ? undefined : this.hierarchy.definitionOn(chain[index], key, form);
    const doubts = chain.slice(0, index + 1).map((holder) => this.doubtOnObject(holder, key));
    // What it inherits goes with `Object.setPrototypeOf(heir, null)`, which names no member.
    const ofHeirs = chain.slice(0, Math.max(index, 0)).map((heir) => this.doubtAboutBaseOf(heir, key));
    return [...doubts, ...ofHeirs].find((doubt) => doubt) ?? (found && { ...found, mayLack: "receiver" });
  }

  private doubtAboutBaseOf(heir: Thing, key: string): Doubt | undefined {
    const { model, reparenting } = this.hierarchy;
    const store = heir.exposure ? reparenting.at(0) : undefined;
    return model.doubtAbout(heir, key, STORED) ?? (store && { text: REPLACED, place: store.place });
  }

  /** What is exported or handed on can come back as any argument, so a store that the model did not follow may be to it. */
  private doubtOnObject(object: Thing, key: string): Doubt | undefined {
    const { hierarchy } = this;
    // `for (const key of Object.keys(any)) any[key] = wrap(any[key])` replaces a member without naming it.
    const isNamedByAllStores = !object.code && !isPrototype(object) && !hierarchy.listings.rewriting;
    const isAssigned = !!object.properties.get(key)?.cell.varies;
    const doubt = isNamedByAllStores && !isAssigned ? undefined : hierarchy.model.doubtAbout(object, key, STORED);
    if (doubt || (object.exposure ?? 0) < EXPORTED || object.isFrozen) return doubt;
    const store = this.storesOf(key).find((each) => this.mayReach(each, undefined, true));
    const rival = hierarchy.holdersOf(key).find((other) => other !== object && this.mayBeCopiedFrom(other, key));
    if (store || rival) return { text: REPLACED, place: store ? store.place : placeOf(rival as Thing, key) };
    return hierarchy.doubtAboutKey(key);
  }
}

/** `class Failure extends Error`. */
function extendsBuiltIn({ prototype }: Bound): boolean {
  const [maker] = chainOf(prototype).at(-1)?.constructors ?? [];
  const heritage = maker?.code?.class?.syntax.slots.find(({ origin }) =>
    ts.isExpressionWithTypeArguments(origin.parent),
  );
  return heritage?.value.kind === "Identifier" && heritage.value.variable.kind === "global";
}
