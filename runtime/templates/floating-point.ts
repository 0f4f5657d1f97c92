// The logic of Double and Float; generator/specialize.mjs turns it into one module for each.
// `Self` becomes the type's name, and examples lose their `n` suffixes in Float.
import {
  BITS,
  EXPONENT_BITS,
  GREATEST,
  GREATEST_ULP,
  LEAST_NONZERO,
  LEAST_NORMAL,
  NUDGE,
  NUDGE_FLOOR,
  PI,
  readBits,
  readValue,
  round,
  SIGNIFICAND_BITS,
  SIGNIFICAND_MASK,
  ULP_OF_ONE,
  writeBits,
  writeValue,
  type Bits,
} from "./floating-point-parameters.js";

/**
 * The greatest finite value.
 * @example Self.nextDown(Infinity) // Self.greatestFiniteMagnitude
 */
/* @inlinable */
export const greatestFiniteMagnitude: number = GREATEST;

/**
 * The least positive value that has full precision.
 * @example Self.isSubnormal(Self.nextDown(Self.leastNormalMagnitude)) // true
 */
/* @inlinable */
export const leastNormalMagnitude: number = LEAST_NORMAL;

/**
 * The least positive value.
 * @example Self.nextUp(0) // Self.leastNonzeroMagnitude
 */
/* @inlinable */
export const leastNonzeroMagnitude: number = LEAST_NONZERO;

/**
 * The distance from 1 to the next greater value.
 * @example Self.ulp(1) // Self.ulpOfOne
 */
/* @inlinable */
export const ulpOfOne: number = ULP_OF_ONE;

/**
 * π, rounded toward zero.
 * @example Self.binade(Self.pi) // 2
 */
/* @inlinable */
export const pi: number = PI;

/**
 * The number of stored significand bits, without the implicit leading one.
 * @example 2 ** -Self.significandBitCount // Self.ulpOfOne
 */
/* @inlinable */
export const significandBitCount: number = SIGNIFICAND_BITS;

/**
 * The number of exponent bits.
 * @example Self.exponentBitPattern(Infinity) // 2 ** Self.exponentBitCount - 1
 */
/* @inlinable */
export const exponentBitCount: number = EXPONENT_BITS;

/**
 * The lesser operand. One NaN gives the other operand, and a tie, as between the zeros, gives `x`.
 * @example Self.minimum(NaN, 10) // 10
 */
/* @inlinable */
/* @effects(readnone) */
export function minimum(x: number, y: number): number {
  return x <= y || y !== y ? x : y;
}

/**
 * The greater operand. One NaN gives the other operand, and a tie, as between the zeros, gives `y`.
 * @example Self.maximum(10, NaN) // 10
 */
/* @inlinable */
/* @effects(readnone) */
export function maximum(x: number, y: number): number {
  return x > y || y !== y ? x : y;
}

/**
 * The operand nearer to zero, as in Swift: one NaN gives the other operand, and a tie gives `x`.
 * @example Self.minimumMagnitude(10, -25) // 10
 */
/* @inlinable */
/* @effects(readnone) */
export function minimumMagnitude(x: number, y: number): number {
  return Math.abs(x) <= Math.abs(y) || y !== y ? x : y;
}

/**
 * The operand farther from zero, as in Swift: one NaN gives the other operand, and a tie gives `y`.
 * @example Self.maximumMagnitude(10, -25) // -25
 */
/* @inlinable */
/* @effects(readnone) */
export function maximumMagnitude(x: number, y: number): number {
  return Math.abs(x) > Math.abs(y) || y !== y ? x : y;
}

/**
 * The operand nearer to zero, as in .NET: NaN propagates, and a tie gives the negative operand.
 * @example Self.minMagnitude(10, -10) // -10
 */
/* @inlinable */
/* @effects(readnone) */
export function minMagnitude(x: number, y: number): number {
  return Math.abs(x) < Math.abs(y) ? x : Math.abs(y) < Math.abs(x) ? y : Math.min(x, y);
}

/**
 * The operand farther from zero, as in .NET: NaN propagates, and a tie gives the positive operand.
 * @example Self.maxMagnitude(10, -10) // 10
 */
/* @inlinable */
/* @effects(readnone) */
export function maxMagnitude(x: number, y: number): number {
  return Math.abs(x) > Math.abs(y) ? x : Math.abs(y) > Math.abs(x) ? y : Math.max(x, y);
}

/**
 * The least value greater than `x`. NaN and `Infinity` give themselves.
 * @example Self.nextUp(1) // 1 + Self.ulpOfOne
 */
/* @inlinable */
/* @effects(readnone) */
export function nextUp(x: number): number {
  const size = Math.abs(x);
  // Adding just over half a step makes the sum round to the neighbour.
  if (size >= NUDGE_FLOOR) return x === -Infinity ? -GREATEST : round(x + size * NUDGE);
  if (BITS === 64) {
    // Here that amount would underflow, so the sum is taken at a larger scale.
    if (size >= 2 * LEAST_NORMAL) return (x * (2 / ULP_OF_ONE) + size * (1 + ULP_OF_ONE)) / (2 / ULP_OF_ONE);
  }
  return x === -LEAST_NONZERO ? -0 : x + LEAST_NONZERO;
}

/**
 * The greatest value less than `x`. NaN and `-Infinity` give themselves.
 * @example Self.nextDown(1) // 1 - Self.ulpOfOne / 2
 */
/* @inlinable */
/* @effects(readnone) */
export function nextDown(x: number): number {
  const size = Math.abs(x);
  // Subtracting just over half a step makes the difference round to the neighbour.
  if (size >= NUDGE_FLOOR) return x === Infinity ? GREATEST : round(x - size * NUDGE);
  if (BITS === 64) {
    // Here that amount would underflow, so the difference is taken at a larger scale.
    if (size >= 2 * LEAST_NORMAL) return (x * (2 / ULP_OF_ONE) - size * (1 + ULP_OF_ONE)) / (2 / ULP_OF_ONE);
  }
  return x - LEAST_NONZERO;
}

/**
 * The value of the last significand bit of `x`; NaN if `x` is not finite.
 * @example Self.ulp(-2) // 2 * Self.ulpOfOne
 */
/* @inlinable */
/* @effects(readnone) */
export function ulp(x: number): number {
  const size = Math.abs(x);
  // The step above the greatest value leads to infinity.
  if (size === GREATEST) return GREATEST_ULP;
  return /* @inline always */ nextUp(size) - size;
}

/**
 * The power of two with the sign and exponent of `x`. Zeros give themselves; NaN if `x` is not finite.
 * @example Self.binade(-21.5) // -16
 */
/* @inlinable */
/* @effects(readnone) */
export function binade(x: number): number {
  // Subnormals all share one ulp; scaled up, they are told apart.
  const scale = Math.abs(x) < LEAST_NORMAL ? 1 / ULP_OF_ONE : 1;
  const step = /* @inline always */ ulp(x * scale);
  return Math.sign(x) * step * (1 / ULP_OF_ONE / scale);
}

/**
 * The power of two in `x`, for subnormals too. Zeros give `Number.MIN_SAFE_INTEGER`; the infinities and NaN give
 * `Number.MAX_SAFE_INTEGER`.
 * @example Self.exponent(21.5) // 4
 */
/* @inlinable */
/* @effects(readnone) */
export function exponent(x: number): number {
  if (x === 0) return Number.MIN_SAFE_INTEGER;
  if (!Number.isFinite(x)) return Number.MAX_SAFE_INTEGER;
  const power = /* @inline always */ binade(Math.abs(x));
  // The language lets Math.log2 be approximate, even for a power of two.
  return Math.round(Math.log2(power)) | 0;
}

/**
 * The magnitude of `x` scaled into [1, 2), for subnormals too. Zeros, infinities and NaN give their magnitude.
 * @example Self.significand(-21.5) // 1.34375
 */
/* @inlinable */
/* @effects(readnone) */
export function significand(x: number): number {
  if (x === 0 || !Number.isFinite(x)) return Math.abs(x);
  const power = /* @inline always */ binade(x);
  return x / power;
}

/**
 * The number of fraction bits that the significand of `x` needs; -1 for zeros, infinities and NaN.
 * @example Self.significandWidth(10) // 2
 */
/* @inlinable */
/* @effects(readnone) */
export function significandWidth(x: number): number {
  if (x === 0 || !Number.isFinite(x)) return -1;
  const power = /* @inline always */ binade(x);
  const digits = (x / power) * (1 / ULP_OF_ONE);
  // `n & -n` keeps the lowest set bit of the low 32.
  if (BITS === 64) {
    if ((digits | 0) === 0) {
      const high = digits / 0x100000000;
      return Math.clz32(high & -high) - (63 - SIGNIFICAND_BITS);
    }
    return Math.clz32(digits & -digits) + (SIGNIFICAND_BITS - 31);
  } else {
    return Math.clz32(digits & -digits) - (31 - SIGNIFICAND_BITS);
  }
}

/**
 * `"minus"` for negative values and `-0`, otherwise `"plus"`. JavaScript's NaN has no sign, and gives `"plus"`.
 * @example Self.sign(-0) // "minus"
 */
/* @inlinable */
/* @effects(readnone) */
export function sign(x: number): "plus" | "minus" {
  return x < 0 || Object.is(x, -0) ? "minus" : "plus";
}

/**
 * Whether `x` is finite and has full precision. Zeros do not.
 * @example Self.isNormal(0) // false
 */
/* @inlinable */
/* @effects(readnone) */
export function isNormal(x: number): boolean {
  return Math.abs(x) >= LEAST_NORMAL && Math.abs(x) <= GREATEST;
}

/**
 * Whether `x` is nonzero and nearer to zero than `leastNormalMagnitude`.
 * @example Self.isSubnormal(Self.leastNonzeroMagnitude) // true
 */
/* @inlinable */
/* @effects(readnone) */
export function isSubnormal(x: number): boolean {
  return x !== 0 && Math.abs(x) < LEAST_NORMAL;
}

// Every use writes before it reads, so the functions that share it are still pure.
/* @usableFromInline */
const scratch: DataView = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(BITS / 8));

/**
 * The IEEE 754 encoding of `x`, as an unsigned integer. The engine chooses the sign and payload of a NaN.
 * @example Self.bitPattern(Self.leastNonzeroMagnitude) // 1n
 */
/* @inlinable */
/* @effects(readnone) */
export function bitPattern(x: number): Bits {
  writeValue(scratch, x);
  return readBits(scratch);
}

/**
 * The value whose IEEE 754 encoding is `bits`.
 * @example Self.fromBitPattern(Self.bitPattern(1) + 1n) // Self.nextUp(1)
 */
/* @inlinable */
/* @effects(readnone) */
export function fromBitPattern(bits: Bits): number {
  writeBits(scratch, bits);
  return readValue(scratch);
}

/**
 * The exponent field of the encoding of `x`, with its bias.
 * @example Self.exponentBitPattern(8) - Self.exponentBitPattern(1) // 3
 */
/* @inlinable */
/* @effects(readnone) */
export function exponentBitPattern(x: number): number {
  writeValue(scratch, x);
  return (scratch.getUint16(0) & 0x7fff) >>> (15 - EXPONENT_BITS);
}

/**
 * The significand field of the encoding of `x`, without the implicit leading one.
 * @example Self.significandBitPattern(Self.nextUp(1)) // 1n
 */
/* @inlinable */
/* @effects(readnone) */
export function significandBitPattern(x: number): Bits {
  writeValue(scratch, x);
  return readBits(scratch) & SIGNIFICAND_MASK;
}
