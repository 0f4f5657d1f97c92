// How Double and Float spell the names of templates/floating-point-parameters.d.ts.

/** @typedef {import("./specialize.mjs").NumericType} NumericType */

/** @type {NumericType[]} */
export const floatingPointTypes = [floatingPointType("Double", 11, 52), floatingPointType("Float", 8, 23)];

/**
 * @param {string} name
 * @param {number} exponentBits
 * @param {number} significandBits
 * @returns {NumericType}
 */
function floatingPointType(name, exponentBits, significandBits) {
  const bits = 1 + exponentBits + significandBits;
  const isDouble = bits === 64;
  const greatestBinade = powerOfTwo(powerOfTwo(exponentBits - 1) - 1);
  const leastNormal = 2 / greatestBinade;
  const ulpOfOne = 1 / powerOfTwo(significandBits);
  const unsigned = isDouble ? "BigUint64" : "Uint32";
  return {
    name,
    usesBigInt: isDouble,
    types: { Bits: isDouble ? "bigint" : "number" },
    constants: {
      BITS: bits,
      EXPONENT_BITS: exponentBits,
      SIGNIFICAND_BITS: significandBits,
      SIGNIFICAND_MASK: (isDouble ? BigInt : Number)(powerOfTwo(significandBits) - 1),
      GREATEST: greatestBinade * (2 - ulpOfOne),
      GREATEST_ULP: greatestBinade * ulpOfOne,
      LEAST_NORMAL: leastNormal,
      LEAST_NONZERO: leastNormal * ulpOfOne,
      ULP_OF_ONE: ulpOfOne,
      // Math.PI is just below π. The nearest Float is above it, so the one before that is taken.
      PI: isDouble ? Math.PI : Math.fround(Math.PI) - 2 * ulpOfOne,
      NUDGE: (ulpOfOne / 2) * (1 + ulpOfOne),
      // A Float is nudged in double arithmetic, where the product cannot underflow.
      NUDGE_FLOOR: isDouble ? (2 * leastNormal) / ulpOfOne : leastNormal,
    },
    macros: {
      round: (value) => (isDouble ? value : `Math.fround(${value})`),
      writeValue: (view, value) => `${view}.setFloat${bits}(0, ${value})`,
      readValue: (view) => `${view}.getFloat${bits}(0)`,
      writeBits: (view, pattern) => `${view}.set${unsigned}(0, ${pattern})`,
      readBits: (view) => `${view}.get${unsigned}(0)`,
    },
  };
}

/**
 * Exact on every engine, which `**` need not be.
 * @param {number} exponent
 * @returns {number}
 */
function powerOfTwo(exponent) {
  return Number(1n << BigInt(exponent));
}
