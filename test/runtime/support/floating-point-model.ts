import { range, seededIntegers } from "./samples.js";

/** An IEEE 754 encoding, taken apart. */
export interface Encoding {
  value: number;
  pattern: bigint;
  isNegative: boolean;
  exponentField: number;
  fraction: bigint;
  kind: "zero" | "subnormal" | "normal" | "infinite" | "nan";
}

/** A floating-point type as bit patterns, sharing no code with the runtime. */
export class FloatingPointModel {
  readonly bias: number;
  readonly signBit: bigint;
  readonly topExponentField: number;

  constructor(
    readonly name: "Double" | "Float",
    readonly exponentBits: number,
    readonly fractionBits: number,
  ) {
    this.bias = 2 ** (exponentBits - 1) - 1;
    this.signBit = 1n << BigInt(exponentBits + fractionBits);
    this.topExponentField = 2 ** exponentBits - 1;
  }

  /** Every exponent with both signs, and fractions at the edges, of one bit, and seeded. */
  encodings(): Encoding[] {
    const unit = 1n << BigInt(this.fractionBits);
    const singleBits = range(0, this.fractionBits - 1).map((bit) => 1n << BigInt(bit));
    const seeded = seededIntegers(0n, unit - 1n, 4 * (this.topExponentField + 1), this.fractionBits);
    return range(0, this.topExponentField).flatMap((field) => {
      const ofOneBit =
        field <= 1
          ? singleBits.flatMap((bit) => [bit, bit + 1n, 2n * bit - 1n])
          : [singleBits[field % this.fractionBits]];
      const fractions = [0n, 1n, unit - 2n, unit - 1n, ...ofOneBit, ...seeded.slice(4 * field, 4 * field + 4)];
      return fractions.flatMap((fraction) =>
        [false, true].map((isNegative) => this.encode(isNegative, field, fraction)),
      );
    });
  }

  encode(isNegative: boolean, exponentField: number, fraction: bigint): Encoding {
    const pattern = (isNegative ? this.signBit : 0n) | (BigInt(exponentField) << BigInt(this.fractionBits)) | fraction;
    let kind: Encoding["kind"] = "normal";
    if (exponentField === 0) kind = fraction === 0n ? "zero" : "subnormal";
    if (exponentField === this.topExponentField) kind = fraction === 0n ? "infinite" : "nan";
    return { value: this.decode(pattern), pattern, isNegative, exponentField, fraction, kind };
  }

  decode(pattern: bigint): number {
    return this.name === "Double"
      ? new Float64Array(BigUint64Array.of(pattern).buffer)[0]
      : new Float32Array(Uint32Array.of(Number(pattern)).buffer)[0];
  }

  /** An unsigned integer as the runtime holds it for this type. */
  represent(bits: bigint): number | bigint {
    return this.name === "Double" ? bits : Number(bits);
  }

  /** The significand's binary digits from its leading one, and that digit's exponent. */
  normalize({ exponentField, fraction }: Encoding): { digits: string; exponent: number } {
    const digits = (exponentField === 0 ? fraction : fraction | (1n << BigInt(this.fractionBits))).toString(2);
    return { digits, exponent: Math.max(exponentField, 1) - this.bias - this.fractionBits + digits.length - 1 };
  }

  powerOfTwo(exponent: number): number {
    const field = exponent + this.bias;
    return field > 0 ? this.encode(false, field, 0n).value : this.decode(1n << BigInt(this.fractionBits + field - 1));
  }

  /** The neighbour toward negative or positive infinity: patterns of one sign are in order of magnitude. */
  neighbour({ kind, value, pattern, isNegative }: Encoding, towardNegative: boolean): number {
    if (kind === "nan") return NaN;
    if (kind === "zero") return this.encode(towardNegative, 0, 1n).value;
    if (isNegative !== towardNegative) return this.decode(pattern - 1n);
    return kind === "infinite" ? value : this.decode(pattern + 1n);
  }
}

export const floatingPointModels = [new FloatingPointModel("Double", 11, 52), new FloatingPointModel("Float", 8, 23)];
