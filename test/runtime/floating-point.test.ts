import { describe, expect, test } from "vitest";
import { buildClient, callsLeft } from "./support/client.js";
import { expectBothForms, type Case } from "./support/compare.js";
import { floatingPointModels, type Encoding, type FloatingPointModel } from "./support/floating-point-model.js";
import { product } from "./support/samples.js";

const client = await buildClient(["Double", "Float"]);

const isFinite = ({ kind }: Encoding) => kind !== "infinite" && kind !== "nan";
const hasLeadingOne = ({ kind }: Encoding) => kind === "normal" || kind === "subnormal";

/** The cases of each member of `type`, with results worked out from bit patterns. */
function casesByMember(type: FloatingPointModel): Record<string, () => Case[]> {
  const { bias, fractionBits, signBit, topExponentField } = type;
  const encodings = type.encodings();
  // The engine chooses the pattern of a NaN.
  const numbers = encodings.filter(({ kind }) => kind !== "nan");
  const operands = encodings.filter(
    ({ exponentField, fraction }) => fraction <= 1n && [0, 1, bias, bias + 4, topExponentField].includes(exponentField),
  );
  const constant = (value: number) => (): Case[] => [[[], value]];
  const unary =
    (oracle: (x: Encoding) => unknown, inputs = encodings) =>
    () =>
      inputs.map((x): Case => [[x.value], oracle(x)]);

  const size = (x: Encoding) => x.pattern % signBit;
  const rank = (x: Encoding) => (x.isNegative ? -size(x) : size(x));
  const sizeThenSign = (x: Encoding) => 2n * size(x) + (x.isNegative ? 0n : 1n);
  /** Sorts the two operands, stably, and takes one of them. */
  const pick = (which: "first" | "last", key: (x: Encoding) => bigint, nan: "ignored" | "propagated") => () =>
    product(operands, operands).map((pair): Case => {
      const sorted = pair.filter(({ kind }) => kind !== "nan").sort((x, y) => Number(key(x) - key(y)));
      const isNan = sorted.length < (nan === "ignored" ? 1 : 2);
      return [pair.map(({ value }) => value), isNan ? NaN : sorted[which === "first" ? 0 : sorted.length - 1].value];
    });

  return {
    greatestFiniteMagnitude: constant(type.decode(type.encode(false, topExponentField, 0n).pattern - 1n)),
    leastNormalMagnitude: constant(type.encode(false, 1, 0n).value),
    leastNonzeroMagnitude: constant(type.decode(1n)),
    ulpOfOne: constant(type.powerOfTwo(-fractionBits)),
    pi: constant(type.decode(type.name === "Double" ? 0x400921fb54442d18n : 0x40490fdan)),
    significandBitCount: constant(fractionBits),
    exponentBitCount: constant(type.exponentBits),
    minimum: pick("first", rank, "ignored"),
    maximum: pick("last", rank, "ignored"),
    minimumMagnitude: pick("first", size, "ignored"),
    maximumMagnitude: pick("last", size, "ignored"),
    minMagnitude: pick("first", sizeThenSign, "propagated"),
    maxMagnitude: pick("last", sizeThenSign, "propagated"),
    nextUp: unary((x) => type.neighbour(x, false)),
    nextDown: unary((x) => type.neighbour(x, true)),
    ulp: unary((x) => (isFinite(x) ? type.powerOfTwo(Math.max(x.exponentField, 1) - bias - fractionBits) : NaN)),
    binade: unary((x) => {
      if (!hasLeadingOne(x)) return x.kind === "zero" ? x.value : NaN;
      return (x.isNegative ? -1 : 1) * type.powerOfTwo(type.normalize(x).exponent);
    }),
    exponent: unary((x) => {
      if (hasLeadingOne(x)) return type.normalize(x).exponent;
      return x.kind === "zero" ? Number.MIN_SAFE_INTEGER : Number.MAX_SAFE_INTEGER;
    }),
    significand: unary((x) => {
      if (!hasLeadingOne(x)) return type.decode(size(x));
      const fraction = type.normalize(x).digits.slice(1).padEnd(fractionBits, "0");
      return type.encode(false, bias, BigInt(`0b${fraction}`)).value;
    }),
    significandWidth: unary((x) => (hasLeadingOne(x) ? type.normalize(x).digits.lastIndexOf("1") : -1)),
    sign: unary((x) => (x.isNegative && x.kind !== "nan" ? "minus" : "plus")),
    isNormal: unary((x) => x.kind === "normal"),
    isSubnormal: unary((x) => x.kind === "subnormal"),
    bitPattern: unary((x) => type.represent(x.pattern), numbers),
    fromBitPattern: () => encodings.map((x) => [[type.represent(x.pattern)], x.value]),
    exponentBitPattern: unary((x) => x.exponentField),
    significandBitPattern: unary((x) => type.represent(x.fraction), numbers),
  };
}

describe.each(floatingPointModels)("$name against bit patterns", (type) => {
  const forms = client.forms(type.name);
  const cases = casesByMember(type);

  test("has these members and no others", () => {
    expect(Object.keys(forms.called).sort()).toEqual(Object.keys(cases).sort());
  });

  test.each(Object.keys(cases))("%s", (member) => expectBothForms(forms, member, cases[member]()));

  test("the pattern of NaN is that of some NaN", () => {
    for (const { bitPattern, significandBitPattern } of [forms.called, forms.inlined]) {
      expect(type.decode(BigInt(bitPattern(NaN) as number | bigint))).toBeNaN();
      expect(significandBitPattern(NaN)).toBeGreaterThan(0);
    }
  });
});

test("Float.pi needs 22 fraction bits", () => {
  const forms = client.forms("Float");
  expectBothForms(forms, "significandWidth", [[[forms.called.pi()], 22]]);
});

describe("the emitted client", () => {
  test("keeps each call marked never", () => {
    expect(new Set(callsLeft(client.emitted.called)).size).toBe(2 * 20);
  });

  test("has no call left where all are inlined, and an import only for bit patterns", () => {
    expect(callsLeft(client.emitted.inlined)).toEqual([]);
    expect(callsLeft(client.emitted.bitPatterns)).toEqual([]);
    expect(client.emitted.inlined).not.toContain("ts-inlinable");
  });
});
