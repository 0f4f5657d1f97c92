import { padRight as pad } from "./text.js";

enum Level {
  Low,
  High,
}
const enum Bits {
  Urgent = 1 << 2,
  Penalty = -3,
}
/* @inline always */
export function describeLevel(bits: number): string {
  const level = bits & Bits.Urgent ? Level.High : Level.Low;
  return pad(Level[level]) + (bits - Bits.Penalty) + " " + Bits.Penalty * 2;
}
