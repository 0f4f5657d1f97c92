import { describe, expect, test } from "vitest";
import { buildClient, callsLeft } from "./support/client.js";
import { expectBothForms, outcome, trap, type Case } from "./support/compare.js";
import { integerModels, type IntegerModel } from "./support/integer-model.js";
import { product, range } from "./support/samples.js";
import { instruction } from "./support/webassembly.js";

const client = await buildClient(integerModels.map(({ name }) => name));

const abs = (x: bigint) => (x < 0n ? -x : x);
const floorMod = (count: number, bits: number) => ((count % bits) + bits) % bits;

/** The cases of each member of `type`, with results from exact arithmetic. */
function casesByMember(type: IntegerModel): Record<string, () => Case[]> {
  const { bits, min, max } = type;
  const constant = (value: unknown) => (): Case[] => [[[], value]];
  const unary = (oracle: (x: bigint) => unknown) => () =>
    type.values.map((x): Case => [[type.represent(x)], oracle(x)]);
  const binary = (oracle: (a: bigint, b: bigint) => unknown) => () =>
    type.pairs.map(([a, b]): Case => [[type.represent(a), type.represent(b)], oracle(a, b)]);
  const counted = (oracle: (x: bigint, count: number) => unknown) => () =>
    product(type.values.slice(0, 256), counts(bits)).map(([x, count]): Case => [
      [type.represent(x), count],
      oracle(x, count),
    ]);
  const conversion =
    (oracle: (whole: bigint, source: number | bigint) => unknown, nonFinite: unknown[]) => (): Case[] => [
      ...sources(type).map((source): Case => [
        [source],
        oracle(BigInt(typeof source === "number" ? Math.trunc(source) : source), source),
      ]),
      ...[NaN, -Infinity, Infinity].map((source, index): Case => [[source], nonFinite[index]]),
    ];
  const shifted = (x: bigint, count: number) => type.wrapped(x << BigInt(Math.max(-200, Math.min(count, 200))));
  const rotated = (x: bigint, count: number) => {
    const start = floorMod(count, bits);
    return type.fromDigits(
      type
        .digits(x)
        .repeat(2)
        .slice(start, start + bits),
    );
  };
  const zero = type.represent(0n);
  return {
    bitWidth: constant(bits),
    min: constant(type.represent(min)),
    max: constant(type.represent(max)),
    isSigned: constant(type.isSigned),
    truncating: conversion((whole) => type.wrapped(whole), [zero, zero, zero]),
    clamping: conversion(
      (whole) => type.represent(whole < min ? min : whole > max ? max : whole),
      [zero, type.represent(min), type.represent(max)],
    ),
    exactly: conversion(
      (whole, source) => (Number.isInteger(Number(source)) && type.holds(whole) ? type.represent(whole) : undefined),
      [undefined, undefined, undefined],
    ),
    wrappingAdd: binary((a, b) => type.wrapped(a + b)),
    wrappingSubtract: binary((a, b) => type.wrapped(a - b)),
    wrappingMultiply: binary((a, b) => type.wrapped(a * b)),
    wrappingNegate: unary((x) => type.wrapped(-x)),
    add: binary((a, b) => type.checked(a + b)),
    subtract: binary((a, b) => type.checked(a - b)),
    multiply: binary((a, b) => type.checked(a * b)),
    divide: binary((a, b) => (b === 0n ? trap : type.checked(a / b))),
    remainder: binary((a, b) => (b === 0n || !type.holds(a / b) ? trap : type.checked(a % b))),
    addingReportingOverflow: binary((a, b) => type.report(a + b)),
    subtractingReportingOverflow: binary((a, b) => type.report(a - b)),
    multipliedReportingOverflow: binary((a, b) => type.report(a * b)),
    dividedReportingOverflow: binary((a, b) => (b === 0n ? type.report(a, true) : type.report(a / b))),
    remainderReportingOverflow: binary((a, b) =>
      b === 0n ? type.report(a, true) : type.report(a % b, !type.holds(a / b)),
    ),
    multipliedFullWidth: binary((a, b) => type.halves(a * b)),
    dividingFullWidth: () => fullWidthDivisions(type),
    leadingZeroBitCount: unary((x) => type.digits(x).split("1")[0].length),
    trailingZeroBitCount: unary((x) => bits - 1 - type.digits(x).lastIndexOf("1")),
    nonzeroBitCount: unary((x) => type.digits(x).replaceAll("0", "").length),
    byteSwapped: unary((x) => type.fromDigits(type.digits(x).match(/.{8}/g)!.reverse().join(""))),
    magnitude: unary((x) => type.represent(abs(x))),
    signum: unary((x) => type.represent(x === 0n ? 0n : x / abs(x))),
    isMultiple: binary((a, b) => a === (b === 0n ? 0n : (a / b) * b)),
    maskingShiftLeft: counted((x, count) => shifted(x, floorMod(count, bits))),
    maskingShiftRight: counted((x, count) => shifted(x, -floorMod(count, bits))),
    shiftLeft: counted(shifted),
    shiftRight: counted((x, count) => shifted(x, -count)),
    rotateLeft: counted(rotated),
    rotateRight: counted((x, count) => rotated(x, -count)),
    minMagnitude: binary((a, b) => type.represent(abs(a) < abs(b) || (abs(a) === abs(b) && a < 0n) ? a : b)),
    maxMagnitude: binary((a, b) => type.represent(abs(a) > abs(b) || (abs(a) === abs(b) && a > 0n) ? a : b)),
  };
}

function counts(bits: number): number[] {
  const large = [2 * bits, 256, 2 ** 31, 2 ** 32 + 1, Number.MAX_SAFE_INTEGER];
  return [...range(-bits - 1, bits + 1), ...large, ...large.map((count) => -count)];
}

/** Values for the conversions: inside the range, just outside it, far outside it, and between integers. */
function sources(type: IntegerModel): (number | bigint)[] {
  const integers = type.values.flatMap((x) => [x, x - type.modulus, x + type.modulus, x * 3n ** 50n]);
  const numbers = integers.map(Number).flatMap((x) => [x, x + 0.5, x - 0.25]);
  return [...numbers, -0, Number.MIN_VALUE, Number.MAX_VALUE, -Number.MAX_VALUE, ...(type.bits === 64 ? integers : [])];
}

/** Dividends on and beside each product, where rounding and overflow change, and an unrelated one. */
function fullWidthDivisions(type: IntegerModel): Case[] {
  return type.pairs.flatMap(([a, divisor]) => {
    const dividends = [a * divisor, a * divisor - 1n, (a + 1n) * divisor, a * type.modulus + type.unsigned(a * 77n)];
    return dividends
      .filter((dividend) => type.holds(dividend >> BigInt(type.bits)))
      .map((dividend): Case => {
        const operands = [type.represent(divisor), type.halves(dividend)];
        if (divisor === 0n || !type.holds(dividend / divisor)) return [operands, trap];
        return [
          operands,
          { quotient: type.represent(dividend / divisor), remainder: type.represent(dividend % divisor) },
        ];
      });
  });
}

describe.each(integerModels)("$name against exact arithmetic", (type) => {
  const forms = client.forms(type.name);
  const cases = casesByMember(type);

  test("has these members and no others", () => {
    expect(Object.keys(forms.called).sort()).toEqual(Object.keys(cases).sort());
  });

  test.each(Object.keys(cases))("%s", (member) => expectBothForms(forms, member, cases[member]()));
});

test.each(integerModels.filter(({ bits }) => bits < 64))("$name reads -0 as 0", ({ name }) => {
  const forms = client.forms(name);
  const signed = (x: number) => (x === 0 ? -0 : x);
  for (const [member, called] of Object.entries(forms.called)) {
    const second = (x: number) => (member === "dividingFullWidth" ? { high: x, low: x } : x);
    const cases = product([0, 1], [0, 1]).map(([a, b]): Case => [
      [signed(a), second(signed(b))],
      outcome(called, [a, second(b)]),
    ]);
    expectBothForms(forms, member, cases);
  }
});

describe.each(integerModels.filter(({ bits }) => bits >= 32))("$name against WebAssembly", (type) => {
  const forms = client.forms(type.name);
  const bits = type.bits as 32 | 64;
  const suffix = type.isSigned ? "s" : "u";

  function expected(run: ReturnType<typeof instruction>, ...operands: bigint[]): unknown {
    try {
      return type.wrapped(BigInt(run(...operands.map((operand) => type.represent(operand)))));
    } catch (error) {
      if (error instanceof WebAssembly.RuntimeError) return trap;
      throw error;
    }
  }

  test.each([
    ["leadingZeroBitCount", "clz"],
    ["trailingZeroBitCount", "ctz"],
    ["nonzeroBitCount", "popcnt"],
  ])("%s is %s", (member, name) => {
    const run = instruction(bits, name, 1);
    expectBothForms(
      forms,
      member,
      type.values.map((x) => [[type.represent(x)], Number(expected(run, x))]),
    );
  });

  test.each([
    ["wrappingAdd", "add"],
    ["wrappingSubtract", "sub"],
    ["wrappingMultiply", "mul"],
    ["divide", `div_${suffix}`],
    ["remainder", `rem_${suffix}`],
  ])("%s is %s", (member, name) => {
    const run = instruction(bits, name, 2);
    // For min % -1 WebAssembly gives 0 where Swift traps.
    const pairs = type.pairs.filter(([a, b]) => name !== "rem_s" || a !== type.min || b !== -1n);
    expectBothForms(
      forms,
      member,
      pairs.map(([a, b]) => [[type.represent(a), type.represent(b)], expected(run, a, b)]),
    );
  });

  test.each([
    ["maskingShiftLeft", "shl"],
    ["maskingShiftRight", `shr_${suffix}`],
    ["rotateLeft", "rotl"],
    ["rotateRight", "rotr"],
  ])("%s is %s", (member, name) => {
    const run = instruction(bits, name, 2);
    const pairs = product(type.values.slice(0, 150), counts(bits));
    expectBothForms(
      forms,
      member,
      pairs.map(([x, count]) => [[type.represent(x), count], expected(run, x, BigInt(count))]),
    );
  });
});

describe("the emitted client", () => {
  test("keeps each call marked never", () => {
    expect(new Set(callsLeft(client.emitted.called)).size).toBe(8 * 34);
  });

  test("has no call and no import left where all are inlined", () => {
    expect(callsLeft(client.emitted.inlined)).toEqual([]);
    expect(client.emitted.inlined).not.toContain("ts-inlinable");
  });
});
