import { origin } from "./third.js";

console.log("fourth");
/* @inline always */
export function offsetBy(n: number): number {
  return n + origin.offset;
}
