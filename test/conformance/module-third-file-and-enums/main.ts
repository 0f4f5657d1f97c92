// The body's enums and its import from a third file are unknown to the caller, whose own names differ in meaning.
// expect: inlined describeLevel
import { describeLevel } from "./log/level.js";

enum Level {
  Low = 50,
  High,
}
const pad = (text: string) => "caller " + text;
for (const bits of [0, 4, 5]) console.log(describeLevel(bits));
console.log(Level.High, pad("pad"));
