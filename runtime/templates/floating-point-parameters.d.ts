// What floating-point.ts may ask about its type. generator/floating-point-types.mjs gives each name its value or expansion.

/** An unsigned integer as wide as the type: `number`, or `bigint` at 64 bits. */
export type Bits = number;

export const BITS: number;
export const EXPONENT_BITS: number;
/** Stored bits only, without the implicit leading one. */
export const SIGNIFICAND_BITS: number;
export const SIGNIFICAND_MASK: Bits;
export const GREATEST: number;
export const GREATEST_ULP: number;
export const LEAST_NORMAL: number;
export const LEAST_NONZERO: number;
export const ULP_OF_ONE: number;
export const PI: number;
/**
 * Just over half of `ULP_OF_ONE`, so that `x ± |x| * NUDGE` rounds to a neighbour of `x`. The method is due to Rump,
 * Zimmermann, Boldo and Melquiond, "Computing predecessor and successor in rounding to nearest" (2009).
 */
export const NUDGE: number;
/** The least magnitude from which `NUDGE` works unscaled. */
export const NUDGE_FLOOR: number;

/** Rounds to the nearest value of this type. */
export function round(value: number): number;
/** Stores a value at the start of `view`, big-endian. */
export function writeValue(view: DataView, value: number): void;
export function readValue(view: DataView): number;
export function writeBits(view: DataView, bits: Bits): void;
export function readBits(view: DataView): Bits;
