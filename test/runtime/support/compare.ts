import { inspect } from "node:util";
import { expect } from "vitest";
import type { Forms } from "./client.js";

/** Stands for a thrown RangeError. */
export const trap = Symbol("RangeError");

export type Case = [operands: unknown[], expected: unknown];

/** Checks both forms of `member`. `expect` is too slow for millions of cases, so it sees only the first failure. */
export function expectBothForms(forms: Forms, member: string, cases: Case[]): void {
  expect(cases.length).toBeGreaterThan(0);
  for (const form of ["called", "inlined"] as const) {
    const outcomeOf = (operands: unknown[]) => outcome(forms[form][member], operands);
    const failure = cases.find(([operands, expected]) => !isSame(outcomeOf(operands), expected));
    if (!failure) continue;
    const [operands, expected] = failure;
    expect.fail(`${form} ${member} of ${inspect(operands)}: ${inspect(outcomeOf(operands))}, not ${inspect(expected)}`);
  }
}

export function outcome(member: (...operands: unknown[]) => unknown, operands: unknown[]): unknown {
  // Capturing stacks would take most of the time of the members that throw.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    return member(...operands);
  } catch (error) {
    return error instanceof RangeError ? trap : error;
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

/** Tells -0 from 0 and 1 from 1n, in fields too. */
function isSame(actual: unknown, expected: unknown): boolean {
  if (!isRecord(actual) || !isRecord(expected)) return Object.is(actual, expected);
  const keys = Object.keys(expected);
  return keys.length === Object.keys(actual).length && keys.every((key) => Object.is(actual[key], expected[key]));
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}
