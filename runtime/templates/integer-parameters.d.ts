// What integer.ts may ask about its type. generator/integer-types.mjs gives each name its value or expansion.

/** `number`, or `bigint` at 64 bits. */
export type Int = number;
/** What the conversions accept: `number`, and also `bigint` at 64 bits. */
export type Source = number;

export const BITS: number;
export const SIGNED: boolean;
export const MIN: Int;
export const MAX: Int;
/** 2 to the power of `BITS`. */
export const MODULUS: Int;

/** A `number` as an `Int`: `int(0)` is `0` or `0n`. */
export function int(value: number): Int;
/** Expands to `value`. It tells the type checker what 64-bit branches know. */
export function big(value: Int): bigint;
/** The low `BITS` bits of `value`, read as this type. */
export function wrap(value: number | bigint): Int;
/** The low `BITS` bits of `value`, read as unsigned. */
export function wrapUnsigned(value: Int): Int;
/** `wrap` for the result of a bitwise operator or `Math.imul`, which is an `Int32` already. */
export function wrapBitwise(value: Int): Int;
/** Drops the fraction, and the sign of a zero, from a `value` known to be in range. */
export function integral(value: Int): Int;
/** An `Int` without the sign extension that a 32-bit or `bigint` operator would see above its `BITS` bits. */
export function ownBits(value: Int): Int;
/** `count` modulo `BITS`, as the right operand of a shift. */
export function masked(count: number): Int;
/** Shifts right, filling with the sign bit if the type has one. */
export function shiftedRight(value: Int, count: Int): Int;
/** Shifts right, filling with zeros. */
export function shiftedRightUnsigned(value: Int, count: Int): Int;
