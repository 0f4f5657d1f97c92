// The logic of all eight integer types; generator/specialize.mjs turns it into one module for each.
// `Self` becomes the type's name, and examples lose their `n` suffixes where the type is a number.
import {
  big,
  BITS,
  int,
  integral,
  masked,
  MAX,
  MIN,
  MODULUS,
  ownBits,
  shiftedRight,
  shiftedRightUnsigned,
  SIGNED,
  wrap,
  wrapBitwise,
  wrapUnsigned,
  type Int,
  type Source,
} from "./integer-parameters.js";

/**
 * The number of bits in the type.
 * @example Self.nonzeroBitCount(Self.truncating(-1n)) // Self.bitWidth
 */
/* @inlinable */
export const bitWidth: number = BITS;

/**
 * The least value.
 * @example Self.clamping(-Infinity) // Self.min
 */
/* @inlinable */
export const min: Int = MIN;

/**
 * The greatest value.
 * @example Self.clamping(Infinity) // Self.max
 */
/* @inlinable */
export const max: Int = MAX;

/**
 * Whether the type has negative values.
 * @example Self.min < 0n // Self.isSigned
 */
/* @inlinable */
export const isSigned: boolean = SIGNED;

/**
 * The low bits of `value`, after dropping any fraction. NaN and the infinities give 0.
 * @example Self.truncating(Self.max + 1n) // Self.min
 */
/* @inlinable */
/* @effects(readnone) */
export function truncating(value: Source): Int {
  if (BITS === 64) {
    if (typeof value === "bigint") return wrap(value);
    return Number.isFinite(value) ? wrap(int(Math.trunc(value))) : int(0);
  } else {
    return wrap(value);
  }
}

/**
 * The value of the type nearest to `value`, after dropping any fraction. NaN gives 0.
 * @example Self.clamping(Self.max + 1n) // Self.max
 */
/* @inlinable */
/* @effects(readnone) */
export function clamping(value: Source): Int {
  if (value < MIN) return MIN;
  if (value > MAX) return MAX;
  if (BITS === 64) return /* @inline always */ truncating(value);
  else return integral(value);
}

/**
 * `value` if the type can hold it exactly, otherwise `undefined`.
 * @example Self.exactly(1.5) // undefined
 */
/* @inlinable */
/* @effects(readnone) */
export function exactly(value: Source): Int | undefined {
  if (BITS === 64) {
    const truncated = /* @inline always */ truncating(value);
    // Loose equality compares a bigint with a number exactly.
    return truncated == value ? truncated : undefined;
  } else {
    const truncated = wrap(value);
    return truncated === value ? truncated : undefined;
  }
}

/**
 * `a + b`, wrapping on overflow.
 * @example Self.wrappingAdd(Self.max, 1n) // Self.min
 */
/* @inlinable */
/* @effects(readnone) */
export function wrappingAdd(a: Int, b: Int): Int {
  return wrap(a + b);
}

/**
 * `a - b`, wrapping on overflow.
 * @example Self.wrappingSubtract(Self.min, 1n) // Self.max
 */
/* @inlinable */
/* @effects(readnone) */
export function wrappingSubtract(a: Int, b: Int): Int {
  return wrap(a - b);
}

/**
 * `a * b`, wrapping on overflow.
 * @example Self.wrappingMultiply(Self.max, Self.max) // 1n
 */
/* @inlinable */
/* @effects(readnone) */
export function wrappingMultiply(a: Int, b: Int): Int {
  return BITS === 64 ? wrap(a * b) : wrapBitwise(Math.imul(a, b));
}

/**
 * `-x`, wrapping on overflow.
 * @example Self.wrappingNegate(Self.max) // Self.min + 1n
 */
/* @inlinable */
/* @effects(readnone) */
export function wrappingNegate(x: Int): Int {
  return wrap(-x);
}

/**
 * `a + b`.
 * @throws RangeError on overflow.
 * @example Self.add(100n, 27n) // 127n
 */
/* @inlinable */
export function add(a: Int, b: Int): Int {
  const sum = wrap(a + b);
  if (sum !== a + b) throw new RangeError("Self.add: overflow");
  return sum;
}

/**
 * `a - b`.
 * @throws RangeError on overflow.
 * @example Self.subtract(100n, 27n) // 73n
 */
/* @inlinable */
export function subtract(a: Int, b: Int): Int {
  const difference = wrap(a - b);
  if (difference !== a - b) throw new RangeError("Self.subtract: overflow");
  return difference;
}

/**
 * `a * b`.
 * @throws RangeError on overflow.
 * @example Self.multiply(6n, 7n) // 42n
 */
/* @inlinable */
export function multiply(a: Int, b: Int): Int {
  const product = wrap(a * b);
  if (product !== a * b) throw new RangeError("Self.multiply: overflow");
  return product;
}

/**
 * `a / b`, rounded toward zero.
 * @throws RangeError if `b` is 0 or the quotient overflows.
 * @example Self.divide(17n, 5n) // 3n
 */
/* @inlinable */
export function divide(a: Int, b: Int): Int {
  if (b === int(0)) throw new RangeError("Self.divide: division by zero");
  if (SIGNED && a === MIN && b === int(-1)) throw new RangeError("Self.divide: overflow");
  return integral(a / b);
}

/**
 * The remainder of `a / b`, with the sign of `a`.
 * @throws RangeError if `b` is 0 or the quotient overflows.
 * @example Self.remainder(17n, 5n) // 2n
 */
/* @inlinable */
export function remainder(a: Int, b: Int): Int {
  if (b === int(0)) throw new RangeError("Self.remainder: division by zero");
  if (SIGNED && a === MIN && b === int(-1)) throw new RangeError("Self.remainder: overflow");
  return integral(a % b);
}

/**
 * The wrapped sum, and whether it overflowed.
 * @example Self.addingReportingOverflow(Self.max, 1n) // { partialValue: Self.min, overflow: true }
 */
/* @inlinable */
export function addingReportingOverflow(a: Int, b: Int): { partialValue: Int; overflow: boolean } {
  const partialValue = wrap(a + b);
  return { partialValue, overflow: partialValue !== a + b };
}

/**
 * The wrapped difference, and whether it overflowed.
 * @example Self.subtractingReportingOverflow(Self.min, 1n) // { partialValue: Self.max, overflow: true }
 */
/* @inlinable */
export function subtractingReportingOverflow(a: Int, b: Int): { partialValue: Int; overflow: boolean } {
  const partialValue = wrap(a - b);
  return { partialValue, overflow: partialValue !== a - b };
}

/**
 * The wrapped product, and whether it overflowed.
 * @example Self.multipliedReportingOverflow(Self.max, Self.max) // { partialValue: 1n, overflow: true }
 */
/* @inlinable */
export function multipliedReportingOverflow(a: Int, b: Int): { partialValue: Int; overflow: boolean } {
  const partialValue = BITS === 64 ? wrap(a * b) : wrapBitwise(Math.imul(a, b));
  return { partialValue, overflow: partialValue !== a * b };
}

/**
 * The wrapped quotient, and whether it overflowed. Dividing by zero gives `a` and reports overflow.
 * @example Self.dividedReportingOverflow(17n, 0n) // { partialValue: 17n, overflow: true }
 */
/* @inlinable */
export function dividedReportingOverflow(a: Int, b: Int): { partialValue: Int; overflow: boolean } {
  const overflow = b === int(0) || (SIGNED && a === MIN && b === int(-1));
  return { partialValue: integral(overflow ? a : a / b), overflow };
}

/**
 * The remainder, and whether the division overflowed. Dividing by zero gives `a` and reports overflow.
 * @example Self.remainderReportingOverflow(17n, 5n) // { partialValue: 2n, overflow: false }
 */
/* @inlinable */
export function remainderReportingOverflow(a: Int, b: Int): { partialValue: Int; overflow: boolean } {
  const overflow = b === int(0) || (SIGNED && a === MIN && b === int(-1));
  return { partialValue: integral(b === int(0) ? a : a % b), overflow };
}

/**
 * The exact product in two halves. `low` is always unsigned.
 * @example Self.multipliedFullWidth(Self.max, 1n) // { high: 0n, low: Self.max }
 */
/* @inlinable */
export function multipliedFullWidth(a: Int, b: Int): { high: Int; low: Int } {
  if (BITS === 32) {
    const low = Math.imul(a, b) >>> 0;
    // Past 2 ** 53 the product is inexact, but by far less than one unit of the high half.
    return { high: integral(Math.round((a * b - low) / MODULUS)), low };
  } else {
    const product = a * b;
    return { high: shiftedRight(product, int(BITS)), low: wrapUnsigned(product) };
  }
}

/**
 * Divides a double-width `dividend`, whose `low` half is unsigned, by `divisor`, rounding toward zero.
 * @throws RangeError if `divisor` is 0 or the quotient overflows.
 * @example Self.dividingFullWidth(100n, Self.multipliedFullWidth(Self.max, 100n)) // { quotient: Self.max, remainder: 0n }
 */
/* @inlinable */
export function dividingFullWidth(divisor: Int, dividend: { high: Int; low: Int }): { quotient: Int; remainder: Int } {
  if (divisor === int(0)) throw new RangeError("Self.dividingFullWidth: division by zero");
  const { high, low } = dividend;
  if (BITS === 32) {
    // Long division of the top 48 bits and then the last 16, so that every step is exact in a double.
    const top = high * 0x10000 + (low >>> 16);
    // Both steps round toward zero, so `rest` must be left with the sign of the dividend.
    const upper = Math.trunc((SIGNED && high < 0 ? top + 1 : top) / divisor);
    const rest = (top - upper * divisor) * 0x10000 + (low & 0xffff);
    const lower = Math.trunc(rest / divisor);
    const unwrapped = upper * 0x10000 + lower;
    const quotient = wrap(unwrapped);
    if (quotient !== unwrapped) throw new RangeError("Self.dividingFullWidth: overflow");
    return { quotient, remainder: integral(rest - lower * divisor) };
  } else {
    const whole = high * MODULUS + low;
    const unwrapped = BITS === 64 ? whole / divisor : Math.trunc(whole / divisor);
    const quotient = wrap(unwrapped);
    if (quotient !== unwrapped) throw new RangeError("Self.dividingFullWidth: overflow");
    return { quotient, remainder: integral(whole - quotient * divisor) };
  }
}

/**
 * The number of zeros above the highest set bit.
 * @example Self.leadingZeroBitCount(1n) // Self.bitWidth - 1
 */
/* @inlinable */
/* @effects(readnone) */
export function leadingZeroBitCount(x: Int): number {
  if (BITS === 64) {
    const high = Number(x >> int(32));
    return high === 0 ? 32 + Math.clz32(Number(x)) : Math.clz32(high);
  } else {
    return BITS === 32 ? Math.clz32(x) : Math.clz32(ownBits(x)) - (32 - BITS);
  }
}

/**
 * The number of zeros below the lowest set bit; `bitWidth` for 0.
 * @example Self.trailingZeroBitCount(40n) // 3
 */
/* @inlinable */
/* @effects(readnone) */
export function trailingZeroBitCount(x: Int): number {
  if (BITS === 64) {
    // A single bit converts to a number exactly.
    const lowestBit = Number(x & -x);
    if (lowestBit === 0) return 64;
    return lowestBit < 0x100000000 ? 31 - Math.clz32(lowestBit) : 63 - Math.clz32(lowestBit / 0x100000000);
  } else {
    return x === 0 ? BITS : 31 - Math.clz32(x & -x);
  }
}

/**
 * The number of set bits.
 * @example Self.nonzeroBitCount(0b1011n) // 3
 */
/* @inlinable */
/* @effects(readnone) */
export function nonzeroBitCount(x: Int): number {
  // Sums neighbouring bits, then pairs, then nibbles; the multiplication sums the bytes.
  if (BITS === 64) {
    let high = Number(x >> int(32));
    let low = Number(big(x) & 0xffffffffn);
    high -= (high >>> 1) & 0x55555555;
    low -= (low >>> 1) & 0x55555555;
    const nibbles = (high & 0x33333333) + ((high >>> 2) & 0x33333333) + (low & 0x33333333) + ((low >>> 2) & 0x33333333);
    return Math.imul((nibbles & 0x0f0f0f0f) + ((nibbles >>> 4) & 0x0f0f0f0f), 0x01010101) >>> 24;
  } else {
    const pairs = ownBits(x) - (shiftedRightUnsigned(x, 1) & 0x55555555);
    const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
    return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
  }
}

/**
 * `x` with its bytes in reverse order.
 * @example Self.byteSwapped(1n) // Self.shiftLeft(1n, Self.bitWidth - 8)
 */
/* @inlinable */
/* @effects(readnone) */
export function byteSwapped(x: Int): Int {
  if (BITS === 64) {
    const bytes = ((big(x) & 0x00ff00ff00ff00ffn) << 8n) | ((big(x) >> 8n) & 0x00ff00ff00ff00ffn);
    const pairs = ((bytes & 0x0000ffff0000ffffn) << 16n) | ((bytes >> 16n) & 0x0000ffff0000ffffn);
    return wrap((pairs << 32n) | (pairs >> 32n));
  } else if (BITS === 32) {
    return wrapBitwise((x << 24) | ((x & 0xff00) << 8) | ((x >>> 8) & 0xff00) | (x >>> 24));
  } else {
    return BITS === 16 ? wrapBitwise((x << 8) | shiftedRightUnsigned(x, 8)) : integral(x);
  }
}

/**
 * The absolute value, as the unsigned type of the same width, so that `min` does not overflow.
 * @example Self.magnitude(Self.min) // 0n - Self.min
 */
/* @inlinable */
/* @effects(readnone) */
export function magnitude(x: Int): Int {
  if (!SIGNED) return integral(x);
  else if (BITS === 64) return x < int(0) ? -x : x;
  else return Math.abs(x);
}

/**
 * -1, 0 or 1, as `x` is negative, zero or positive.
 * @example Self.signum(42n) // 1n
 */
/* @inlinable */
/* @effects(readnone) */
export function signum(x: Int): Int {
  return x > int(0) ? int(1) : SIGNED && x < int(0) ? int(-1) : int(0);
}

/**
 * Whether `x` is `divisor` times some integer. Only 0 is a multiple of 0.
 * @example Self.isMultiple(42n, 7n) // true
 */
/* @inlinable */
/* @effects(readnone) */
export function isMultiple(x: Int, divisor: Int): boolean {
  return divisor === int(0) ? x === int(0) : x % divisor === int(0);
}

/**
 * Shifts left by `count` modulo `bitWidth`.
 * @example Self.maskingShiftLeft(1n, Self.bitWidth + 2) // 4n
 */
/* @inlinable */
/* @effects(readnone) */
export function maskingShiftLeft(x: Int, count: number): Int {
  return wrapBitwise(x << masked(count));
}

/**
 * Shifts right by `count` modulo `bitWidth`, keeping the sign.
 * @example Self.maskingShiftRight(16n, Self.bitWidth + 2) // 4n
 */
/* @inlinable */
/* @effects(readnone) */
export function maskingShiftRight(x: Int, count: number): Int {
  return shiftedRight(x, masked(count));
}

/**
 * Shifts left, or right if `count` is negative. A count of `bitWidth` or more shifts every bit out.
 * @example Self.shiftLeft(1n, Self.bitWidth) // 0n
 */
/* @inlinable */
/* @effects(readnone) */
export function shiftLeft(x: Int, count: number): Int {
  if (count >= 0) return count < BITS ? wrapBitwise(x << int(count)) : int(0);
  return count > -BITS ? shiftedRight(x, int(-count)) : SIGNED ? x >> int(BITS - 1) : int(0);
}

/**
 * Shifts right, keeping the sign, or left if `count` is negative. A count of `bitWidth` or more shifts every bit out.
 * @example Self.shiftRight(1n, -2) // 4n
 */
/* @inlinable */
/* @effects(readnone) */
export function shiftRight(x: Int, count: number): Int {
  if (count >= 0) return count < BITS ? shiftedRight(x, int(count)) : SIGNED ? x >> int(BITS - 1) : int(0);
  return count > -BITS ? wrapBitwise(x << int(-count)) : int(0);
}

/**
 * Rotates the bits left by `count` modulo `bitWidth`.
 * @example Self.rotateLeft(6n, Self.bitWidth - 1) // 3n
 */
/* @inlinable */
/* @effects(readnone) */
export function rotateLeft(x: Int, count: number): Int {
  return wrapBitwise((x << masked(count)) | shiftedRightUnsigned(x, masked(-count)));
}

/**
 * Rotates the bits right by `count` modulo `bitWidth`.
 * @example Self.rotateRight(3n, Self.bitWidth - 1) // 6n
 */
/* @inlinable */
/* @effects(readnone) */
export function rotateRight(x: Int, count: number): Int {
  return wrapBitwise(shiftedRightUnsigned(x, masked(count)) | (x << masked(-count)));
}

/**
 * The operand nearer to zero; of two opposites, the negative one.
 * @example Self.minMagnitude(10n, 25n) // 10n
 */
/* @inlinable */
/* @effects(readnone) */
export function minMagnitude(a: Int, b: Int): Int {
  if (SIGNED) {
    // The sum has the sign of the operand farther from zero.
    return integral((a + b < int(0) ? a > b : a < b) ? a : b);
  } else {
    return integral(a < b ? a : b);
  }
}

/**
 * The operand farther from zero; of two opposites, the positive one.
 * @example Self.maxMagnitude(10n, 25n) // 25n
 */
/* @inlinable */
/* @effects(readnone) */
export function maxMagnitude(a: Int, b: Int): Int {
  if (SIGNED) {
    // The sum has the sign of the operand farther from zero.
    return integral((a + b < int(0) ? a < b : a > b) ? a : b);
  } else {
    return integral(a > b ? a : b);
  }
}
