// The variables that stand for one holder of records, and the expressions that work on them.
import type { Holder } from "../analysis/object-groups";
import { isNullishLiteral } from "../analysis/presence";
import { isSameShape, type Shape } from "../analysis/records";
import { binary, bind, conditional, literal, member, reference } from "../ir/build";
import { spellingOf } from "../ir/classes";
import type * as IR from "../ir/nodes";
import { staticKey } from "../ir/traverse";
import { temporary, type Variable } from "../ir/variables";
import { isIdentifierName } from "../typescript";
import type { Form } from "./plan-records";

/** The field that tells which of several shapes a record has. No property has this key. */
const SHAPE = "\0#shape";

export class Scalars {
  readonly fields = new Map<string, Variable>();
  /** What the holder holds if that is no record of the group, and otherwise `true`. */
  readonly real: Variable | undefined;
  /** Truthy while it holds a record that does not exist. */
  readonly flag: Variable | undefined;

  /** `shapes` and `keys` are those of the whole group. */
  constructor(
    readonly holder: Holder,
    form: Form,
    private readonly shapes: Shape[],
    keys: string[],
    /** The reads that count on the fields of any other value having been read as it arrived. */
    readonly loadedReads: Set<IR.Member>,
  ) {
    const named = [holder.variable, ...holder.aliases].find(({ isIntroduced }) => !isIntroduced) ?? holder.variable;
    const isCaptured = holder.mentions.some(({ reference }) => reference.isNested);
    const make = (name: string): Variable =>
      temporary(name, { isMutable: true, isNameless: named.isNameless, isCaptured });
    for (const key of shapes.length > 1 ? [...keys, SHAPE] : keys) this.fields.set(key, make(fieldName(named, key)));
    this.real = form === "virtual" ? undefined : make(named.name);
    this.flag = form === "either" ? make(fieldName(named, "isUnmade")) : this.real;
  }

  get variables(): Variable[] {
    return [...new Set([...this.fields.values(), this.real, this.flag])].filter((variable) => !!variable);
  }

  read(key: string): IR.Identifier {
    return reference(this.fields.get(key) as Variable);
  }

  /** `ifVirtual`, or what `ifReal` makes of the real value when there is one. */
  either(ifVirtual: IR.Expression, ifReal: (real: IR.Identifier) => IR.Expression): IR.Expression {
    return this.real && this.flag
      ? conditional(reference(this.flag), ifVirtual, ifReal(reference(this.real)))
      : ifVirtual;
  }

  /** What `value` gives for the shape that the record has at run time. */
  byShape(value: (shape: Shape) => IR.Expression): IR.Expression {
    const cases = this.holder.shapes.map((shape) => ({ shape, then: value(shape) }));
    const isSame = (first: IR.Expression, second: IR.Expression): boolean =>
      first === second || (first.kind === "Literal" && second.kind === "Literal" && first.value === second.value);
    const countOf = (result: IR.Expression): number => cases.filter(({ then }) => isSame(then, result)).length;
    // The commonest result needs no test.
    const usual = cases.map(({ then }) => then).reduce((best, next) => (countOf(next) < countOf(best) ? best : next));
    return cases
      .filter(({ then }) => !isSame(then, usual))
      .reduceRight(
        (otherwise, { shape, then }) =>
          conditional(binary(this.read(SHAPE), "===", this.numberOf(shape)), then, otherwise),
        usual,
      );
  }

  private numberOf(shape: Shape): IR.Literal {
    return literal(this.shapes.findIndex((other) => isSameShape(shape, other)));
  }

  /** What each variable gets from a new record, in the order of evaluation. */
  valuesOfRecord(shape: Shape, given: Map<string, IR.Expression>): Map<Variable, IR.Expression> {
    const values = new Map<Variable, IR.Expression>();
    for (const [key, value] of given) {
      const isMethod = value.kind === "Function" && value.form === "method";
      values.set(this.fields.get(key) as Variable, isMethod ? { ...value, form: "function", twin: undefined } : value);
    }
    for (const [key, field] of this.fields) {
      // A key that this shape lacks must not keep the value that an earlier record gave it.
      const length = shape.isArray && key === "length" ? shape.keys.length : undefined;
      if (!given.has(key)) values.set(field, key === SHAPE ? this.numberOf(shape) : literal(length));
    }
    for (const variable of [this.real, this.flag]) if (variable) values.set(variable, literal(true));
    return values;
  }

  valuesOfCopy(source: Scalars): Map<Variable, IR.Expression> {
    const values = new Map<Variable, IR.Expression>([...this.fields].map(([key, field]) => [field, source.read(key)]));
    if (this.flag) values.set(this.flag, source.flag ? reference(source.flag) : literal(true));
    if (this.real) values.set(this.real, source.real ? reference(source.real) : literal(true));
    return values;
  }

  /** Appends to `before` what has to run first. */
  valuesOfOther(value: IR.Expression, before: IR.Statement[]): Map<Variable, IR.Expression> {
    const loads = new Map(
      isNullishLiteral(value) ? [] : [...this.loadedReads].map((read) => [staticKey(read.key), read]),
    );
    const saved = loads.size > 0 ? bind(before, "given", value) : undefined;
    const values = new Map([[this.real as Variable, saved ? reference(saved, value.origin) : value]]);
    for (const [key, { origin }] of loads) {
      // In `let best = list[0]` it may be missing, and never be read.
      const load = { ...member(reference(saved as Variable, value.origin), key as string), isOptional: true, origin };
      values.set(this.fields.get(key as string) as Variable, { kind: "Chain", expression: load });
    }
    return this.flag === this.real ? values : values.set(this.flag as Variable, literal(false));
  }
}

export function fieldName(holder: Variable, key: string): string {
  const spelling = spellingOf(key);
  const { isNameless, name } = holder;
  if (!isIdentifierName(spelling)) return `${isNameless ? "item" : name}${/^\d+$/.test(key) ? key : ""}`;
  return isNameless || name === "self" ? spelling : name + spelling[0].toUpperCase() + spelling.slice(1);
}
