// What the tests on one path have shown of the dynamic values.
import { ANY, NULLISH, OBJECTS, TYPE, type Types } from "../analysis/types";
import type { Builtin } from "../inline/loaded";
import { literal } from "../ir/build";
import { areIdentical, boolean, type Dynamic, type Term, type Value } from "./values";

interface Fact {
  types: Types;
  isTruthy?: boolean;
  isArray?: boolean;
  value?: Value;
  excluded?: Value[];
}

const BY_TYPEOF = new Map<unknown, Types>(Object.entries({ ...TYPE, null: 0, object: TYPE.object | TYPE.null }));

function typesOfBuiltin({ name }: Builtin): Types {
  const value = name.split(".").reduce<unknown>((owner, key) => Reflect.get(owner as object, key), globalThis);
  return TYPE[typeof value];
}

export class PathFacts {
  constructor(
    private readonly known = new Map<Dynamic, Fact>(),
    private readonly believes = false,
  ) {}

  /** What a build without `verify` would take to hold. */
  get believing(): PathFacts {
    return new PathFacts(this.known, true);
  }

  copy(): PathFacts {
    return new PathFacts(new Map(this.known));
  }

  private about(value: Dynamic): Fact {
    const fact = this.known.get(value) ?? { types: value.types ?? ANY, isArray: value.isArray };
    const { types = ANY, isArray } = (this.believes && value.promised) || {};
    return this.believes ? { ...fact, types: fact.types & types, isArray: fact.isArray ?? isArray } : fact;
  }

  isArray(value: Dynamic): boolean {
    return !!this.about(value).isArray;
  }

  private learn(value: Dynamic, more: Partial<Fact>): void {
    const fact = this.about(value);
    this.known.set(value, { ...fact, ...more, types: fact.types & (more.types ?? ANY) });
  }

  typesOf(value: Value): Types {
    switch (value.kind) {
      case "Literal":
        return value.value === null ? TYPE.null : TYPE[typeof value.value];
      case "dynamic":
        return this.about(value).types;
      case "builtin":
        return typesOfBuiltin(value);
      case "held":
        return value.type === "array" ? TYPE.object : TYPE[value.type];
      default:
        return value.form === "closure" || value.form === "bound" ? TYPE.function : TYPE.object;
    }
  }

  /** The constant that the value has been shown to be, or else the value. */
  resolve(value: Value): Value {
    if (value.kind !== "dynamic") return value;
    const { term } = value;
    if (!term) return this.known.get(value)?.value ?? value;
    if (term.test === "typeof") {
      const types = this.typesOf(term.operand);
      const [name] = [...BY_TYPEOF].find(([, allowed]) => types && !(types & ~allowed)) ?? [];
      return name ? literal(name as string) : (this.known.get(value)?.value ?? value);
    }
    const truth = this.truthOf(value);
    return truth === undefined ? value : boolean(truth);
  }

  truthOf(value: Value): boolean | undefined {
    if (value.kind === "Literal") return !!value.value;
    if (value.kind !== "dynamic") return true;
    const { types, isTruthy } = this.about(value);
    if (isTruthy !== undefined) return isTruthy;
    if (value.term) return this.truthOfTerm(value.term);
    return !(types & ~NULLISH) ? false : types & ~(OBJECTS | TYPE.symbol) ? undefined : true;
  }

  private truthOfTerm(term: Term): boolean | undefined {
    switch (term.test) {
      case "typeof":
        return true;
      case "truthy":
        return this.truthOf(term.operand);
      case "not":
        return negation(this.truthOf(term.operand));
      case "nullish":
        return this.hasType(term.operand, NULLISH);
      case "array": {
        // One that is typed as an array may yet be undefined.
        const isObject = this.hasType(term.operand, TYPE.object);
        return isObject !== false && this.about(term.operand).isArray && isObject;
      }
      case "equals":
        return this.areEqual(term.operand, term.other);
    }
  }

  hasType(value: Value, wanted: Types): boolean | undefined {
    const types = this.typesOf(value);
    return !(types & wanted) ? false : types & ~wanted ? undefined : true;
  }

  private areEqual(value: Dynamic, other: Value): boolean | undefined {
    if (value.term?.test === "typeof" && other.kind === "Literal")
      return this.hasType(value.term.operand, BY_TYPEOF.get(other.value) ?? 0);
    const { types, isTruthy, value: known, excluded } = this.about(value);
    if (!(types & this.typesOf(other)) || excluded?.some((each) => areIdentical(each, other))) return false;
    if (other.kind === "dynamic") return undefined;
    if (isTruthy !== undefined && isTruthy !== this.truthOf(other)) return false;
    if (types === TYPE.undefined || types === TYPE.null) return true;
    return known && areIdentical(known, other);
  }

  assume(value: Dynamic, isTruthy: boolean): void {
    const { term } = value;
    const isBoolean = this.typesOf(value) === TYPE.boolean;
    const types = isTruthy ? ~NULLISH : ~(TYPE.function | TYPE.symbol);
    this.learn(value, isBoolean ? { isTruthy, value: boolean(isTruthy) } : { isTruthy, types });
    if (term?.test === "truthy" || term?.test === "not")
      this.assume(term.operand, isTruthy === (term.test === "truthy"));
    if (term?.test === "nullish") this.learn(term.operand, { types: isTruthy ? NULLISH : ~NULLISH });
    if (term?.test === "array") {
      const others = this.isArray(term.operand) ? ~TYPE.object : ANY;
      this.learn(term.operand, { isArray: isTruthy, types: isTruthy ? TYPE.object : others });
    }
    if (term?.test === "equals") this.assumeEquality(term.operand, term.other, isTruthy);
  }

  private assumeEquality(value: Dynamic, other: Value, isEqual: boolean): void {
    if (value.term?.test === "typeof" && other.kind === "Literal") {
      const types = BY_TYPEOF.get(other.value) ?? 0;
      return this.learn(value.term.operand, { types: isEqual ? types : ~types });
    }
    const types = this.typesOf(other);
    if (other.kind === "dynamic") return;
    // What equals 0 may be -0.
    const isExact = other.kind !== "Literal" || other.value !== 0;
    if (isEqual) this.learn(value, { types, isTruthy: this.truthOf(other), value: isExact ? other : undefined });
    else if (types & NULLISH) this.learn(value, { types: ~types });
    else this.learn(value, { excluded: [...(this.about(value).excluded ?? []), other] });
  }

  /** Keeps only what holds on the other path too. */
  meet(other: PathFacts): void {
    for (const [value, own] of this.known) {
      const theirs = other.known.get(value);
      if (theirs === own) continue;
      if (!theirs) this.known.delete(value);
      else
        this.known.set(value, {
          types: own.types | theirs.types,
          isTruthy: own.isTruthy === theirs.isTruthy ? own.isTruthy : undefined,
          isArray: own.isArray === theirs.isArray ? own.isArray : undefined,
          value: own.value && theirs.value && areIdentical(own.value, theirs.value) ? own.value : undefined,
          excluded: own.excluded?.filter((each) => other.areEqual(value, each) === false),
        });
    }
  }
}

function negation(truth: boolean | undefined): boolean | undefined {
  return truth === undefined ? undefined : !truth;
}
