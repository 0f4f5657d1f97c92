// How each integer type spells the names of templates/integer-parameters.d.ts.

/** @typedef {import("./specialize.mjs").NumericType} NumericType */

/** @type {NumericType[]} */
export const integerTypes = [8, 16, 32, 64].flatMap((bits) => [integerType(bits, true), integerType(bits, false)]);

/**
 * @param {number} bits
 * @param {boolean} isSigned
 * @returns {NumericType}
 */
function integerType(bits, isSigned) {
  const usesBigInt = bits === 64;
  const represent = usesBigInt ? BigInt : Number;
  const modulus = 1n << BigInt(bits);
  const min = isSigned ? -modulus / 2n : 0n;
  return {
    name: `${isSigned ? "Int" : "UInt"}${bits}`,
    usesBigInt,
    types: usesBigInt ? { Int: "bigint", Source: "number | bigint" } : { Int: "number", Source: "number" },
    constants: {
      BITS: bits,
      SIGNED: isSigned,
      MIN: represent(min),
      MAX: represent(min + modulus - 1n),
      MODULUS: represent(modulus),
    },
    macros: usesBigInt ? bigIntMacros(isSigned) : numberMacros(bits, isSigned),
  };
}

/**
 * @param {number} bits
 * @param {boolean} isSigned
 * @returns {NumericType["macros"]}
 */
function numberMacros(bits, isSigned) {
  const spare = 32 - bits;
  /** @param {string} value */
  const wrapSigned = (value) => (spare ? `(${value} << ${spare}) >> ${spare}` : `${value} | 0`);
  /** @param {string} value */
  const wrapUnsigned = (value) => (spare ? `${value} & 0x${"f".repeat(bits / 4)}` : `${value} >>> 0`);
  /** @param {string} value */
  const ownBits = (value) => (isSigned && spare ? wrapUnsigned(value) : value);
  const wrap = isSigned ? wrapSigned : wrapUnsigned;
  return {
    int: (value) => value,
    wrap,
    wrapUnsigned,
    wrapBitwise: (value) => (isSigned && !spare ? value : wrap(value)),
    integral: (value) => (isSigned || spare ? `${value} | 0` : `${value} >>> 0`),
    ownBits,
    // JavaScript's shifts take their count modulo 32 already.
    masked: (count) => (spare ? `${count} & ${bits - 1}` : count),
    shiftedRight: (value, count) => `${value} ${isSigned ? ">>" : ">>>"} ${count}`,
    shiftedRightUnsigned: (value, count) => `(${ownBits(value)}) >>> ${count}`,
  };
}

/**
 * @param {boolean} isSigned
 * @returns {NumericType["macros"]}
 */
function bigIntMacros(isSigned) {
  /** @param {string} value */
  const wrapUnsigned = (value) => `BigInt.asUintN(64, ${value})`;
  /** @param {string} value */
  const wrap = (value) => (isSigned ? `BigInt.asIntN(64, ${value})` : wrapUnsigned(value));
  return {
    int: (value) => (/^\(+-?\d+\)+$/.test(value) ? value.replace(/\d+/, "$&n") : `BigInt(${value})`),
    big: (value) => value,
    wrap,
    wrapUnsigned,
    wrapBitwise: wrap,
    integral: (value) => value,
    masked: (count) => `BigInt(${count} & 63)`,
    shiftedRight: (value, count) => `${value} >> ${count}`,
    shiftedRightUnsigned: (value, count) => `${isSigned ? wrapUnsigned(value) : value} >> ${count}`,
  };
}
