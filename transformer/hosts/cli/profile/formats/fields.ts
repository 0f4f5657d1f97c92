// A profile is a file from anywhere. A field that is missing, or of the wrong type, reads as empty.

export type Fields = Partial<Record<string, unknown>>;

/** The file is of a known format and cannot be used. The message says why, and what to do. */
export class Unusable extends Error {}

export function fieldsOf(value: unknown): Fields {
  return typeof value === "object" && value !== null ? (value as Fields) : {};
}

export function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

export function textOf(value: unknown): string {
  return typeof value === "string" ? value : "";
}

/** A number that is not negative. Hermes writes its numbers as strings. */
export function numberOf(value: unknown, otherwise = 0): number {
  const number = typeof value === "string" ? Number.parseFloat(value) : value;
  return typeof number === "number" && number >= 0 && number <= Number.MAX_SAFE_INTEGER ? number : otherwise;
}

/** A line, a column or a row of a table. -1 for none. */
export function indexOf(value: unknown): number {
  return Math.floor(numberOf(value, -1));
}

export function keyOf(...values: unknown[]): string {
  return values.map((value) => (typeof value === "object" ? "" : String(value))).join(" ");
}
