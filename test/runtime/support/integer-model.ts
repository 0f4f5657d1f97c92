import type { TypeName } from "./client.js";
import { trap } from "./compare.js";
import { product, range, seededIntegers } from "./samples.js";

/** An integer type in exact arithmetic and strings of binary digits, sharing no code with the runtime. */
export class IntegerModel {
  readonly name: TypeName;
  readonly modulus: bigint;
  readonly min: bigint;
  readonly max: bigint;
  /** Every value at 8 bits; otherwise the edges, and seeded values of every length. */
  readonly values: bigint[];
  readonly pairs: [bigint, bigint][];

  constructor(
    readonly bits: 8 | 16 | 32 | 64,
    readonly isSigned: boolean,
  ) {
    this.name = `${isSigned ? "Int" : "UInt"}${bits}`;
    this.modulus = 2n ** BigInt(bits);
    this.min = isSigned ? -this.modulus / 2n : 0n;
    this.max = this.min + this.modulus - 1n;
    if (bits === 8) {
      this.values = range(Number(this.min), Number(this.max)).map(BigInt);
      this.pairs = product(this.values, this.values);
      return;
    }
    const edges = this.around([0, 1, bits / 2 - 1, bits / 2, bits - 2, bits - 1, bits]);
    const full = seededIntegers(this.min, this.max, 60, bits);
    const shortened = full.map((value, index) => value >> BigInt(index % bits));
    const operands = [...edges, ...full, ...shortened];
    this.values = [...operands, ...this.around(range(0, bits))];
    this.pairs = product(operands, operands);
  }

  private around(exponents: number[]): bigint[] {
    const powers = exponents.flatMap((exponent) => [2n ** BigInt(exponent), -(2n ** BigInt(exponent))]);
    return [...new Set(powers.flatMap((power) => [power - 1n, power, power + 1n].map((value) => this.wrap(value))))];
  }

  /** `value` as the runtime holds it. */
  represent(value: bigint): number | bigint {
    return this.bits === 64 ? value : Number(value);
  }

  holds(value: bigint): boolean {
    return this.min <= value && value <= this.max;
  }

  unsigned(value: bigint): bigint {
    return ((value % this.modulus) + this.modulus) % this.modulus;
  }

  wrap(value: bigint): bigint {
    return this.unsigned(value - this.min) + this.min;
  }

  wrapped(value: bigint): number | bigint {
    return this.represent(this.wrap(value));
  }

  checked(value: bigint): number | bigint | typeof trap {
    return this.holds(value) ? this.represent(value) : trap;
  }

  report(value: bigint, overflow = !this.holds(value)): object {
    return { partialValue: this.wrapped(value), overflow };
  }

  halves(value: bigint): object {
    const low = this.unsigned(value);
    return { high: this.represent((value - low) / this.modulus), low: this.represent(low) };
  }

  digits(value: bigint): string {
    return this.unsigned(value).toString(2).padStart(this.bits, "0");
  }

  fromDigits(digits: string): number | bigint {
    return this.wrapped(BigInt(`0b${digits}`));
  }
}

export const integerModels = ([8, 16, 32, 64] as const).flatMap((bits) => [
  new IntegerModel(bits, true),
  new IntegerModel(bits, false),
]);
