// Which classes a value is an instance of, told without types: by `this`, by a `new`, or by all that a field is given.
// Failing that, by what a package's types declare.
import type TS from "typescript";
import { outcomesOf } from "../../analysis/records";
import type { ValueOf } from "../../inline/world";
import { fieldKey } from "../../ir/classes";
import type * as IR from "../../ir/nodes";
import { walk } from "../../ir/traverse";
import { cached } from "../../memo";
import { ts } from "../../typescript";
import { isStatic } from "../callees/class-parts";
import type { Store } from "../model/key-uses";
import { peek } from "../model/look-up";
import type { Scope, Thing } from "../model/values";
import type { DeclaredFields } from "./declared-fields";
import { chainOf, isPrototype, ownerOfThis, type Hierarchy } from "./hierarchy";
import type { OutsideNames } from "./outside-names";

export interface Bound {
  prototype: Thing;
  /** Otherwise it may be of a subclass. */
  isExact: boolean;
}

/** It is an instance of one of the classes. */
export const PRESENT = 4;
/** It is that, null or undefined. */
export const NULLABLE = 3;
/** The same, unless the object that has the field is data from outside, where it may be a string or a list. */
export const OF_ANY_OBJECT = 2;
/** It may also be data that was copied in under keys from outside, as by `Object.assign(this, JSON.parse(text))`. */
export const OR_DATA = 1;
/** It may be anything. The classes are a guess. */
export const GUESSED = 0;

export interface Receiver {
  bounds: Bound[];
  certainty: number;
  /** Set if it rests on a package's types: the methods by which `verify` can tell. */
  byType?: string[];
  /** For an array, by the same. */
  elements?: Receiver;
}

export const BY_INITIALIZER: ValueOf = ({ isMutable, initializer }) => (isMutable ? undefined : initializer);

const UNKNOWN: Receiver = { bounds: [], certainty: GUESSED };
const MISSING: Receiver = { bounds: [], certainty: NULLABLE };
const DEEPEST = 12;
/** What makes objects with keys that the program does not spell, or copies an instance without its class. */
const READING_DATA = "parse json fromEntries structuredClone postMessage onmessage deserialize".split(" ");

function either(parts: Receiver[]): Receiver {
  if (parts.length === 1) return parts[0];
  const typed = parts.find(({ byType }) => byType)?.byType;
  const bounds = new Map<Thing, boolean>();
  for (const { prototype, isExact } of parts.flatMap((part) => part.bounds))
    bounds.set(prototype, isExact && bounds.get(prototype) !== false);
  return {
    bounds: [...bounds].map(([prototype, isExact]) => ({ prototype, isExact })),
    certainty: Math.min(PRESENT, ...parts.map(({ certainty }) => certainty)),
    byType: typed && parts.every(({ byType, bounds }) => byType === typed || bounds.length === 0) ? typed : typed && [],
  };
}

function atMost(certainty: number, receiver: Receiver): Receiver {
  return receiver.certainty > certainty ? { ...receiver, certainty } : receiver;
}

function isWithin(inner: Bound, outer: Bound): boolean {
  return outer.isExact ? inner.prototype === outer.prototype : chainOf(inner.prototype).includes(outer.prototype);
}

/** Whether one object can be within both. */
export function overlap(first: Bound[], second: Bound[]): boolean {
  return first.some((one) => second.some((other) => isWithin(one, other) || isWithin(other, one)));
}

export class Receivers {
  private readonly ofFunctions = new Map<TS.Node, Receiver>();
  private readonly fields = new Map<string, Receiver>();
  /** The fields that are being worked out. Each adds nothing to itself. */
  private readonly open = new Set<string>();

  constructor(
    private readonly hierarchy: Hierarchy,
    private readonly outside: () => OutsideNames,
    private readonly declared?: () => DeclaredFields,
  ) {}

  of(node: IR.Expression, valueOf: ValueOf, scope = this.hierarchy.model.names, depth = 0): Receiver {
    if (depth > DEEPEST) return UNKNOWN;
    const inner = (part: IR.Expression): Receiver => this.of(part, valueOf, scope, depth + 1);
    const outcomes = outcomesOf(node);
    if (outcomes[0] !== node) return either(outcomes.map(inner));
    switch (node.kind) {
      case "Literal":
        return (node.value ?? null) === null ? MISSING : UNKNOWN;
      case "New":
        return this.madeBy(this.hierarchy.prototypeMadeBy(peek(node.callee, scope)), PRESENT);
      case "Logical":
        return node.operator === "&&" ? UNKNOWN : either([inner(node.left), inner(node.right)]);
      case "Assign":
        return node.operator === "=" ? inner(node.value) : UNKNOWN;
      case "Identifier": {
        const { variable } = node;
        if (node.origin?.kind === ts.SyntaxKind.ThisKeyword) {
          // `box.missing.weigh()` may be pasted with no check, in the trust that its `this.stir()` throws.
          const given = variable.kind === "this" ? undefined : valueOf(variable);
          const isPresent = variable.kind === "this" || (!!given && inner(given).certainty === PRESENT);
          return atMost(isPresent ? PRESENT : NULLABLE, this.ofThis(node.origin));
        }
        if (variable.module || scope.cellOf(variable)) return this.held(node, scope) ?? UNKNOWN;
        const value = node.isEarly ? undefined : valueOf(variable);
        return value ? atMost(variable.kind === "var" ? NULLABLE : PRESENT, inner(value)) : UNKNOWN;
      }
      case "Member":
        return this.held(node, scope) ?? this.inMember(node, inner(node.object));
      case "Call":
        return this.returnedBy(node, inner);
      default:
        return UNKNOWN;
    }
  }

  /** The copy of a method's `this` keeps its origin, and is the same object wherever it is pasted. */
  ofThis(syntax: TS.Node): Receiver {
    const owner = ownerOfThis(syntax);
    return owner && !isStatic(owner) ? this.inFunction(owner) : UNKNOWN;
  }

  /** What `this` is in a method, a constructor or a field's initialiser. */
  inFunction(syntax: TS.Node): Receiver {
    return cached(this.ofFunctions, syntax, () => {
      const { hierarchy } = this;
      const proved = hierarchy.prototypesBehind(syntax);
      const bounds = (proved ?? hierarchy.prototypesHolding(syntax)).map((prototype) => ({
        prototype,
        isExact: false,
      }));
      return { bounds, certainty: proved ? PRESENT : GUESSED };
    });
  }

  /** The instances of a class of which loading made the only ones. */
  ofClass(syntax: TS.ClassLikeDeclaration): Receiver {
    const member = syntax.members.find((each) => ts.isConstructorDeclaration(each) || ts.isPropertyDeclaration(each));
    return member ? this.inFunction(member) : UNKNOWN;
  }

  /** Whether instances seem to have the key: from their prototypes, or from their own methods and constructor. */
  isKeyOf(prototype: Thing, key: string): boolean {
    const chain = chainOf(prototype);
    const isOnInstance = ({ place }: Store): boolean =>
      !!place && this.ofThis(place).bounds.some((bound) => chain.includes(bound.prototype));
    return (
      chain.some(({ properties }) => properties.has(key)) || !!this.hierarchy.keys.stores.get(key)?.some(isOnInstance)
    );
  }

  private madeBy(prototype: Thing | undefined, certainty: number): Receiver {
    return prototype ? { bounds: [{ prototype, isExact: true }], certainty } : UNKNOWN;
  }

  /** `const scratch = new Vec()` at a top level. In an import cycle it may not be there yet. */
  private held(node: IR.Identifier | IR.Member, scope: Scope): Receiver | undefined {
    const value = peek(node, scope);
    if (value?.kind !== "unknown" || !value.madeBy) return undefined;
    const isDeclared = node.kind === "Identifier" && node.variable.kind === "const" && !node.variable.container;
    return this.madeBy(this.hierarchy.prototypeMadeBy(value.madeBy()), isDeclared ? PRESENT : NULLABLE);
  }

  private inMember(node: IR.Member, owner: Receiver): Receiver {
    const name = fieldKey(node.key);
    if (owner.elements && /^\d*$/.test(name ?? "")) return owner.elements;
    const given = this.inField(node, owner);
    return (given.certainty < NULLABLE && name !== undefined && this.byType(name, owner)) || given;
  }

  private byType(key: string, owner: Receiver): Receiver | undefined {
    const fields = owner.certainty >= NULLABLE ? this.declared?.() : undefined;
    const [field, ...others] = owner.bounds.map(({ prototype }) => fields?.of(prototype, key));
    if (!field || others.some((other) => other?.prototypes[0] !== field.prototypes[0] || other.isList !== field.isList))
      return undefined;
    const bounds = field.prototypes.map((prototype) => ({ prototype, isExact: false }));
    const found: Receiver = { bounds, certainty: NULLABLE, byType: field.telling };
    if (field.isList) return { ...UNKNOWN, elements: found };
    // Types that were written apart from the code can be wrong, and `this.origin = new Other()` shows it.
    const belies = ({ place, value, scope }: Store): boolean => {
      if (!place || !value || !overlap(owner.bounds, this.ofThis(place).bounds)) return false;
      const made = value.kind === "New" ? this.of(value, BY_INITIALIZER, scope).bounds : [];
      return value.kind === "Object" || made.some((each) => !bounds.some((bound) => isWithin(each, bound)));
    };
    return this.hierarchy.keys.stores.get(key)?.some(belies) ? undefined : found;
  }

  /** An object from outside may have a field of the same name, which the program's stores say nothing of. */
  private inField({ key }: IR.Member, owner: Receiver): Receiver {
    const name = fieldKey(key);
    const given = name === undefined ? UNKNOWN : this.givenTo(name);
    if (given.certainty === GUESSED || key.kind === "PrivateName") return atMost(NULLABLE, given);
    const isOfInstance = owner.certainty > GUESSED && owner.bounds.length > 0;
    if (!isOfInstance && this.outside().doubtAbout(name as string)) return atMost(GUESSED, given);
    const readsData = this.hierarchy.keys.mentionOf(...READING_DATA) || this.outside().importsData;
    return atMost(readsData ? OR_DATA : isOfInstance ? Math.min(owner.certainty, NULLABLE) : OF_ANY_OBJECT, given);
  }

  /** All that any object of the program is given under the key, since one may be copied into another. */
  private givenTo(key: string): Receiver {
    const { hierarchy, open } = this;
    if (open.has(key)) return open.size > 1 ? UNKNOWN : MISSING;
    return cached(this.fields, key, () => {
      open.add(key);
      const given = (hierarchy.keys.stores.get(key) ?? []).map(({ value, scope }) =>
        value && scope ? this.of(value, BY_INITIALIZER, scope) : UNKNOWN,
      );
      open.delete(key);
      const isDefault = ({ properties }: Thing): boolean => {
        const { value, varies } = properties.get(key)?.cell ?? {};
        return !varies && value?.kind === "Literal" && (value.value ?? null) === null;
      };
      const isFollowed = hierarchy.holdersOf(key).every(isDefault) && !hierarchy.doubtAboutKey(key);
      return either([...given, isFollowed ? MISSING : UNKNOWN]);
    });
  }

  /** `a.clone().add(b)`. Only a guess, since which function the call runs is another question. */
  private returnedBy({ callee }: IR.Call, inner: (node: IR.Expression) => Receiver): Receiver {
    const key = callee.kind === "Member" ? fieldKey(callee.key) : undefined;
    if (callee.kind !== "Member" || key === undefined) return UNKNOWN;
    const { hierarchy } = this;
    const { bounds } = inner(callee.object);
    const holders = hierarchy
      .holdersOf(key)
      .filter((holder) => bounds.length === 0 || overlap(bounds, [{ prototype: holder, isExact: false }]));
    const code = holders.length === 1 ? hierarchy.definitionOn(holders[0], key, "method")?.value.code : undefined;
    const results: Receiver[] = [UNKNOWN];
    if (code?.body && isPrototype(holders[0])) {
      walk(code.body, (node) => {
        const value = node.kind === "Return" ? node.value : undefined;
        if (value?.kind === "Identifier" || value?.kind === "New")
          results.push(this.of(value, () => undefined, code.scope));
        return node === code.body || node.kind !== "Function";
      });
    }
    return either(results);
  }
}
